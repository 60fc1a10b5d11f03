"""The equipment that a platform gets when its file names none."""

from itertools import product

import pytest

from simulation.runs.lookup import setup_for
from simulation.scenario.schema import Scenario
from stations import bundled, store
from stations.documents import read_document
from stations.line_file import line_file
from stations.spec import CarTypeSpec, InvalidInputError, LineSpec, PlatformSpec
from stations.spec.advice import line_warnings
from stations.spec.equipment import FITTED, standard_platform
from tests.runs import run

SIX = {"slug": "six", "cars": 6}
TWELVE = {"slug": "twelve", "cars": 12}
THREE_DOORS = {"slug": "three", "cars": 6, "doors_per_side": 3, "door_pitch_mm": 7_230}
SHORT_CARS = {"slug": "short", "cars": 8, "car_pitch_mm": 18_000, "doors_per_side": 3, "door_pitch_mm": 6_000}
TRAM = {
    "slug": "tram",
    "cars": 2,
    "car_pitch_mm": 12_000,
    "doors_per_side": 2,
    "door_pitch_mm": 6_000,
    "nose_mm": 3_500,
}
STANDARD = PlatformSpec(slug="p", track="t", stop_mark_m=700)


def document(*stock, **platform):
    return {
        "slug": "case",
        "tracks": [{"slug": "t", "from_node": "a", "to_node": "b", "length_m": 1200}],
        "stations": [{"slug": "p", "platforms": [{"slug": "p", "track": "t", "stop_mark_m": 700} | platform]}],
        "services": [{"slug": "s", "origin": "a", "destination": "b", "stops": ["p"]}],
        "car_types": list(stock),
    }


def platform_of(*stock, **platform):
    return LineSpec.parse(document(*stock, **platform)).platforms[0]


@pytest.mark.parametrize(
    ("car", "given", "length_m", "psds"),
    [
        (SIX, {"length_m": 125}, 125, 24),
        (SIX, {"length_m": 120, "tolerance_mm": 500}, 120, 24),
        (TWELVE, {}, 245, 48),
        (TWELVE, {"length_m": 250}, 250, 48),
        (THREE_DOORS, {}, 125, 18),
        (THREE_DOORS | {"cars": 10}, {"length_m": 205}, 205, 30),
        (SHORT_CARS, {}, 149, 24),
        (SHORT_CARS, {"beyond_mark_m": 15.27}, 159, 24),
        (SHORT_CARS, {"length_m": 200, "tolerance_mm": 400}, 200, 24),
        (TRAM, {"length_m": 32}, 32, 4),
    ],
)
@pytest.mark.parametrize("driving", ["manual", "driverless"])
def test_a_train_makes_a_sound_call_at_a_platform_fitted_to_it(car, given, length_m, psds, driving):
    line = LineSpec.parse(document(car, **given))
    assert (line.platforms[0].length_m, len(line.platforms[0].psds), line_warnings(line)) == (length_m, psds, [])
    train = {"id": "1", "service": "s", "driving": driving, "start_m": 680 - length_m, "halts_mm": [0]}
    outcome = run(line=line, trains=[train], duration_s=110)
    assert (outcome.hazards, outcome.alarms, outcome.halts[-1]["verdict"]) == ([], [], "good")
    assert outcome.call["psd_opened_s"] < outcome.call["departed_s"]


@pytest.mark.parametrize(
    "stock",
    [
        [],
        [SIX],
        [{"slug": "ten"}, SHORT_CARS],
        [{"slug": "ten"}, TWELVE],
        [{"slug": "two-doors", "cars": 4, "doors_per_side": 2, "door_pitch_mm": 14_460}],
        [THREE_DOORS | {"cars": 10}],
    ],
)
def test_the_standard_platform_stays_while_it_is_the_right_one_for_any_stock(stock):
    assert platform_of(*stock) == STANDARD


def test_what_the_file_names_is_kept():
    own = standard_platform(CarTypeSpec.parse(SHORT_CARS))
    written = {key: own[key] for key in ("psds", "middle_group_mm")}
    assert platform_of(SHORT_CARS, **written) == PlatformSpec.parse(dict(STANDARD) | written)
    for more in ({"length_m": 195}, {"beyond_mark_m": 15}):
        assert platform_of(SHORT_CARS, **written, **more) == PlatformSpec.parse(dict(STANDARD) | written | more)
    platform = platform_of(SHORT_CARS, laser=None, front_group_mm=2_500, psds=None)
    assert (platform.laser, platform.front_group_mm, len(platform.psds)) == (None, 2_500, 24)


def test_a_platform_that_is_too_short_for_its_stock_is_refused_for_that():
    with pytest.raises(InvalidInputError, match="lengthen it by"):
        run(line=document(SHORT_CARS, length_m=100), trains=[{"id": "1", "service": "s"}])


@pytest.mark.parametrize(
    ("given", "place"), [({"length_m": "long"}, "length_m"), ({"length_m": 1e9}, "length_m"), ({"psds": 3}, "psds")]
)
def test_a_bad_value_is_refused_at_its_own_place(given, place):
    with pytest.raises(InvalidInputError, match=rf"stations\[0\].platforms\[0\].{place}"):
        platform_of(SHORT_CARS, **given)


def test_a_scenario_that_leaves_its_stock_to_the_admin_gets_a_platform_for_that_stock(bundled_lines):
    store.save_car_type(CarTypeSpec.parse(SHORT_CARS))
    train = {"id": "1", "service": "s", "car_type": "short"}
    scenario = Scenario.parse({"line": document(length_m=150), "duration_s": 1, "trains": [train]})
    assert len(scenario.line.platforms[0].psds) == 28
    assert setup_for(scenario).line.platforms[0] == platform_of(SHORT_CARS, length_m=150)


def test_an_export_reads_back_as_the_same_line_whatever_its_platform_was_built_for():
    cars = [CarTypeSpec.parse(car) for car in (SIX, TWELVE, THREE_DOORS, SHORT_CARS, TRAM)] + [bundled.car_types()[0]]
    for built_for, stock, tolerance_mm in product(cars, [*([car] for car in cars), cars, []], (500, 600)):
        own = standard_platform(built_for, tolerance_mm)
        line = LineSpec.parse(document(*stock, tolerance_mm=tolerance_mm, **{key: own[key] for key in FITTED}))
        assert LineSpec.parse(read_document(line_file(line).encode())) == line
