"""Made-up files that each stand for a way to misread one, and the flags that must never be ignored."""

from collections import Counter

import pytest

from stations.importers.options import ImportOptions
from stations.line_file import line_file
from stations.spec import InvalidInputError
from tests.imports import CASES, LIST, calls_of, feed, imported, mapped, stations_of, zipped
from tests.stations.test_station_lists import workbook


def trips_of(found):
    return found.line.timetables[0].trips


@pytest.mark.parametrize(
    ("case", "options", "figures", "warned_of"),
    [
        ("long-calendar", {"day": "2026-12-22"}, {"trips": 7}, ""),
        ("long-calendar", {"day": "2027-03-02"}, {"trips": 6}, ""),
        ("long-calendar", {"day": "2099-12-31"}, {"trips": 6}, ""),
        ("dates-only", {}, {"trips": 6}, "2026-01-06"),
        ("dates-only", {"day": "2026-01-01"}, {"trips": 1}, ""),
        ("namesakes", {}, {"stations": 3, "length_m": 2_002}, ""),
        ("ring-open", {"loop": True}, {"stations": 4, "loop": True, "length_m": 3_955, "trips": 3}, ""),
        ("ring-open", {}, {"stations": 4, "loop": False}, ""),
        ("no-routes", {}, {"stations": 2, "trips": 1}, "routes.txt"),
        ("route-ignored.csv", {"route": "Red"}, {"stations": 3, "length_m": 2_100}, ""),
        ("long-heading.csv", {}, {"stations": 3, "length_m": 2_100}, ""),
    ],
)
def test_a_case_gives_its_figures(case, options, figures, warned_of):
    summary = imported(CASES / case, **options).summary()
    assert {key: summary[key] for key in figures} == figures
    assert warned_of in " ".join(summary["warnings"])


def test_one_hold_stays_in_its_trip_and_is_no_dwell():
    held, plain = imported(CASES / "dwell-one-hold"), imported(CASES / "dwell-none")
    assert held.line.stations == plain.line.stations
    assert {platform.dwell_s for platform in held.line.platforms} == {30}
    spans_s = [calls[-1][1] - calls[0][1] for calls in (calls_of(held.line, trip) for trip in trips_of(held))]
    assert sorted(spans_s) == [600] * 5 + [900]


def test_nobody_stops_where_nobody_may_board_or_alight():
    found = imported(CASES / "pass-through")
    assert [station.name[-1] for station in found.line.stations] == [*"ABCDF"]
    assert {trip.number: stations_of(found.line, trip) for trip in trips_of(found)} == {
        "local": "ABCDF",
        "express": "ADF",
    }


def test_a_route_is_the_one_that_riders_call_so():
    found = imported(CASES / "route-id", route="2")
    assert (found.line.name, stations_of(found.line, trips_of(found)[0])) == ("Metro Two", "ABC")


def test_stations_of_one_name_keep_their_own_places():
    tracks = {track.slug: track.length_m for track in imported(CASES / "namesakes").line.tracks}
    assert [round(tracks[f"to-{name}-forward"]) for name in ("market", "south")] == [1_001, 1_001]


def test_a_station_that_is_served_one_way_has_one_platform():
    found = imported(CASES / "one-way-stations")
    assert [(station.name[0], len(station.platforms)) for station in found.line.stations] == [
        *zip("ABCDE", (2, 1, 1, 2, 2), strict=True)
    ]
    worked = Counter((trip.service, stations_of(found.line, trip)) for trip in trips_of(found))
    assert worked == {("forward", "ABDE"): 48, ("reverse", "EDCA"): 48}


@pytest.mark.parametrize(
    ("case", "worked"), [("terminal-loop", {"ABCDECBA": 10, "ABCD": 1}), ("lasso", {"ABCDECBA": 3})]
)
def test_trips_go_out_round_and_back(case, worked):
    found = imported(CASES / case)
    assert Counter(stations_of(found.line, trip) for trip in trips_of(found)) == worked
    assert [len(station.platforms) for station in found.line.stations] == [2, 2, 2, 1, 1]
    assert found.summary()["services"] == ["forward", "reverse"]


FILES = {
    "line file": line_file(imported(LIST).line),
    "list": LIST,
    "marks": "station,cumulative_km\nAlder,0\nBirch,1\nCedar,2\n",
    "workbook": workbook([["station", "distance_km"], ["Alder", 0], ["Birch", 1], ["Cedar", 1]]),
    "feed": zipped(feed()),
    "ring": zipped(mapped("BCPWB")),
    "branches": zipped(mapped("ABCD", "ABCP")),
}
FLAGS = {
    "slug": "other",
    "name": "Other",
    "route": "Other",
    "day": "sunday",
    "distances": "next",
    "loop": True,
    "last": "Birch",
    "unit": "mi",
    "encoding": "utf-16",
    "car_type": "gec",
    "replace_car_types": True,
}


@pytest.mark.parametrize("flag", sorted({*ImportOptions.model_fields} - {"replace"}))
@pytest.mark.parametrize("kind", FILES)
def test_a_flag_has_its_effect_or_is_refused(kind, flag):
    plain = imported(FILES[kind])
    try:
        flagged = imported(FILES[kind], **{flag: FLAGS[flag]})
    except InvalidInputError:
        return
    # The first acts when the line is saved, and the second says what is so.
    assert flagged.line != plain.line or (kind, flag) in {("line file", "replace_car_types"), ("ring", "loop")}


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("line file", {"loop": False, "unit": "km"}, "(?s)--no-loop: cannot apply to a line file.*--unit"),
        ("list", {"route": "Red"}, "--route: cannot apply: the file names no routes"),
        ("feed", {"last": "Stop 1"}, "--last: is for a station list"),
        ("ring", {"loop": False}, "--no-loop: .*go round a loop"),
        ("ring", {"unit": "km"}, "--unit: .*shape_dist_traveled"),
        ("ring", {"day": "monday"}, "--day: .*no calendar"),
        ("branches", {"loop": True}, "--loop: .*branches"),
    ],
)
def test_a_refused_flag_is_named_with_the_reason(kind, options, message):
    with pytest.raises(InvalidInputError, match=message):
        imported(FILES[kind], **options)
