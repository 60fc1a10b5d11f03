"""What would fail on site is named, with how to mend it; and whatever passes runs."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from stations.importers.double_track import lay_line
from stations.importers.itinerary import Halt, Itinerary
from stations.spec import CarTypeSpec, InvalidInputError, LineSpec
from stations.spec.advice import line_warnings
from stations.spec.checks import line_problems
from tests.runs import hapjeong, line_of, run


def said_of(document):
    try:
        line = LineSpec.parse(document)
    except InvalidInputError as error:
        return str(error)
    return " ".join(map(str, line_problems(line) or line_warnings(line)))


def changed(slug, change):
    line = line_of(slug).model_dump(mode="json")
    change(line)
    return line


def platform(line):
    return line["stations"][0]["platforms"][0]


def overlap(line):
    for points in line["points"]:
        points["area_end_m"] += 60


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (
            changed("hapjeong", lambda line: platform(line)["sensors"][3].update(offset_mm=700)),
            "Move them to the tolerance",
        ),
        (changed("hapjeong", lambda line: line["car_types"][0].update(cars=11)), "lengthen it by"),
        (
            changed("hapjeong", lambda line: platform(line)["psds"][1].update(position_mm=-4_000)),
            "clear width of 230 mm",
        ),
        (hapjeong(balises=[]), "too far to stop accurately; lay one"),
        (changed("junction", overlap), "switching area overlaps"),
        (hapjeong(tracks={"inner-platform": {"to_node": "elsewhere"}}), "no track leads"),
        (
            hapjeong(
                timetables=[
                    {
                        "slug": "a",
                        "trips": [{"train": "1", "service": "inner", "enters": "06:00", "departures": ["05:00"]}],
                    }
                ]
            ),
            "past midnight, count on",
        ),
    ],
    ids=range(7),
)
def test_a_fault_of_the_layout_is_named(document, words):
    assert words in said_of(document)


def test_the_standard_platform_earns_no_warning():
    assert said_of(hapjeong()) == ""


@st.composite
def lines(draw):
    car = CarTypeSpec(
        slug="car",
        cars=draw(st.integers(2, 12)),
        car_pitch_mm=draw(st.integers(20_000, 24_000)),
        nose_mm=draw(st.integers(2_000, 3_500)),
        max_speed_kmh=draw(st.integers(40, 130)),
        acceleration_kmhps=draw(st.floats(2, 4.5)),
        service_brake_kmhps=draw(st.floats(2.5, 4.5)),
    )
    gaps_m = draw(st.lists(st.integers(car.length_mm // 1000 + 25, 900), min_size=2, max_size=4))
    is_loop = len(gaps_m) > 2 and draw(st.booleans())
    halts = [Halt(f"s{n}", "", gap_m if n or is_loop else 0, dwell_s=8) for n, gap_m in enumerate(gaps_m)]
    line = lay_line(Itinerary("random", "a test", halts, is_loop), "random", car).model_dump(mode="json")
    for track in line["tracks"]:
        track.update(gradient_permille=draw(st.integers(-35, 35)), speed_limit_kmh=draw(st.integers(25, 120)))
    line["door_link"] = draw(st.sampled_from(["transponder", "loop", "radio"]))
    return LineSpec.parse(line)


@settings(max_examples=15)
@given(lines(), st.sampled_from([400, 500, 600]), st.integers(0, 999))
def test_a_random_line_that_passes_the_checks_runs_without_a_hazard(line, tolerance_mm, seed):
    assume(not line_problems(line) and not line_warnings(line))
    count = 1 if line.services[0].is_loop else 2
    fleet = [
        {"service": service, "count": count, "driving": driving, "headway_s": 30}
        for service, driving in (("forward", "manual"), ("reverse", "driverless"))
    ]
    outcome = run(line=line, trains=[], fleet=fleet, duration_s=240, seed=seed, options={"tolerance_mm": tolerance_mm})
    assert outcome.hazards == []
    assert {call["platform"].rpartition("-")[2] for call in outcome.result["calls"] if call["psd_opened_s"]} == {
        "forward",
        "reverse",
    }
