import pytest

from stations.spec import InvalidInputError
from tests.imports import METRES_APART, feed, imported, zipped
from tests.runs import run


@pytest.mark.parametrize("per_m", [1, 1 / 1_000, 1 / 1_609.344, None], ids=["m", "km", "miles", "coordinates"])
def test_distances_come_in_any_unit_or_from_the_coordinates(per_m):
    summary = imported(zipped(feed(per_m=per_m))).summary()
    assert (summary["stations"], summary["trips"]) == (3, 2)
    assert summary["length_m"] == pytest.approx(2 * METRES_APART, abs=2)


def test_a_folder_gives_what_its_zip_gives_in_a_subfolder_and_another_encoding(tmp_path):
    for name, text in feed().items():
        (tmp_path / name).write_text(text)
    nested = {f"feed/{name}": text.replace("\n", "\r\n").encode("utf-16") for name, text in feed().items()}
    assert imported(tmp_path).line == imported(zipped(nested)).line


def test_the_main_pattern_is_taken_with_a_warning_of_the_branch():
    branch = [f"b,07:0{n}:00,07:0{n}:20,s{stop},{n}," for n, stop in enumerate((0, 3))]
    found = imported(zipped(feed(trips=4, stop_times=branch) | more_trips("r0,week,b,0", trips=4)))
    assert found.summary()["stations"] == 3
    assert any("Stop 3" in warning for warning in found.warnings)


def more_trips(row, **sizes):
    return {"trips.txt": feed(**sizes)["trips.txt"] + row + "\n"}


def test_the_timetable_runs_with_a_trip_that_covers_only_a_part():
    short = [f"short,06:0{2 * n + 2}:00,06:0{2 * n + 2}:20,s{n + 1},{n}," for n in range(2)]
    line = imported(zipped(feed(stations=4, stop_times=short) | more_trips("r0,week,short,0"))).line
    outcome = run(line=line, trains=[], timetable=line.timetables[0].slug, duration_s=600)
    opened = [call["train"] for call in outcome.result["calls"] if call["train_doors_opened_s"]]
    assert ([opened.count(name) for name in ("r0t0", "r0t1", "short")], outcome.hazards) == ([4, 4, 2], [])
    assert all(train["finished"] for train in outcome.result["trains"])


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        (feed(routes=2), {}, "--route.*R0.*R1"),
        (feed(), {"route": "R9"}, "R0"),
        (feed(), {"day": "sunday"}, "--day"),
        ({name: text for name, text in feed().items() if name != "stops.txt"}, {}, "stops.txt"),
        (feed(stop_times=["r0t0,noon,noon,s3,4,"]), {}, "stop_times.txt"),
    ],
    ids=range(5),
)
def test_a_bad_or_ambiguous_feed_is_refused_with_the_cause(files, options, message):
    with pytest.raises(InvalidInputError, match=message):
        imported(zipped(files), **options)
