"""The files of real operators, with the figures that are right for them."""

import pytest

from stations.spec import InvalidInputError
from tests.imports import SHARED, imported, needs_shared_data

pytestmark = needs_shared_data
SEOUL = "station-lists/seoul-metro-lines-1-8.csv"


@pytest.mark.parametrize(
    ("file", "options", "figures", "warned_of"),
    [
        (SEOUL, {"route": "3"}, {"stations": 34, "length_m": 38_200, "loop": False}, ""),
        (SEOUL, {"route": "2"}, {"stations": 43, "length_m": 48_800, "loop": True, "run_time_s": 3_900}, "8 rows"),
        ("station-lists/shinbundang.csv", {}, {"stations": 16, "length_m": 33_400}, "columns disagree"),
        ("station-lists/line-2-to-next.csv", {"loop": True}, {"stations": 43, "loop": True}, "rows"),
        ("gtfs/hyderabad", {"route": "RED"}, {"stations": 27, "length_m": 27_956, "trips": 425}, ""),
        ("gtfs/hyderabad", {"route": "GREEN"}, {"stations": 9, "length_m": 8_448}, ""),
        ("gtfs/hyderabad", {"route": "BLUE"}, {"stations": 23}, ""),
        *(
            ("gtfs/cairo_metro.zip", {"route": f"L{n}"}, {"stations": count}, "")
            for n, count in enumerate((35, 20, 9), 1)
        ),
    ],
)
def test_a_file_gives_its_line(file, options, figures, warned_of):
    summary = imported(SHARED / file, **options).summary()
    assert {key: summary[key] for key in figures} == figures
    assert warned_of in " ".join(summary["warnings"])


def test_a_workbook_has_two_routes_whose_track_ends_are_no_stations():
    with pytest.raises(InvalidInputError) as refused:
        imported(SHARED / "station-lists/gtx-a.xlsx")
    routes = str(refused.value).rpartition(": ")[2].split(", ")
    assert sorted(len(imported(SHARED / "station-lists/gtx-a.xlsx", route=r).line.stations) for r in routes) == [4, 5]


def test_times_past_midnight_are_kept_and_a_dwell_of_nothing_gets_the_default():
    line = imported(SHARED / "gtfs/bart.zip", route="01").line
    assert max(trip.departures[-1] for trip in line.timetables[0].trips) > "25:"
    assert {platform.dwell_s for platform in line.platforms} == {30}


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (SEOUL, "--route.*1, 2, 3, 4, 5, 6, 7, 8"),
        ("station-lists/line-2-to-next.csv", "--loop"),
        ("station-lists/no-distances.csv", "distance"),
        ("station-lists/transfer-walks.csv", "walks"),
    ],
)
def test_a_file_is_refused_with_the_cause(file, message):
    with pytest.raises(InvalidInputError, match=message):
        imported(SHARED / file)
