"""The track that a feed's trips ask for, and the trains that work them."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stations.importers.linking import Layovers, Working, link_trips
from stations.importers.running_times import LATE_S
from stations.spec.timetable import seconds_of
from tests.imports import CASES, imported, mapped, stations_of, zipped
from tests.runs import run


def both_ways(*runs):
    return [each for stops in runs for each in (stops, stops[::-1])]


# Each with the points and the diamonds that it needs.
LAYOUTS = {
    "a branch": (both_ways("ABCDE", "ABCPQ"), 8, 1),
    "a branch that is served one way": (["ABCDE", "ABCPQ"], 8, 1),
    "branches at both ends": (both_ways("ABCDE", "XWBCPQ"), 12, 2),
    "three branches": (both_ways("BCDE", "BCPQ", "BCUV"), 12, 3),
    "a shuttle on a branch": (both_ways("ABCDE", "CPQ"), 8, 1),
    "an express": (both_ways("ABCDEF", "ADF"), 4, 0),
    "skip-stop": (both_ways("ABDF", "ACDEF"), 4, 0),
    "an express from further out": (both_ways("BCDE", "ADE"), 4, 0),
    "short turns": (both_ways("ABCDE", "BCD"), 4, 0),
    "two ways between two stations": (both_ways("BCDE", "BCPQE"), 8, 2),
    "a lasso": (["ABCPUCBA"], 2, 0),
    "a lasso both ways round": (["ABCPUCBA", "ABCUPCBA"], 4, 1),
    "out and back": (["ABCBA"], 6, 0),
    "a reversal on the way": ([*both_ways("ABCD"), "ABCDCB"], 6, 0),
    "a ring": (both_ways("BCPWB"), 0, 0),
    "a ring in stretches": (["BCPW", "PWBC", "BPWB"], 0, 0),
    "a ring with a tail": (both_ways("ABCPWB"), 6, 1),
    "a ring with a shuttle": (both_ways("BCPWB", "CDE"), 6, 1),
}


def laid(*runs, **more):
    found = imported(zipped(mapped(*runs, **more)))
    return found.line, found.line.timetables[0].trips, found.warnings


def run_whole(line):
    table = line.timetables[0]
    times_s = [seconds_of(time) for trip in table.trips for time in trip.times]
    outcome = run(line=line, trains=[], timetable=table.slug, duration_s=max(times_s) - min(times_s) + 240)
    assert (outcome.hazards, outcome.result["not_entered"]) == ([], [])
    assert all(train["finished"] for train in outcome.result["trains"])
    return outcome.result["calls"]


def worst_s(calls):
    return max(call["late_s"] or 0 for call in calls)


@pytest.mark.parametrize("directions", [False, True])
@pytest.mark.parametrize("name", LAYOUTS)
def test_every_trip_keeps_its_stations_on_the_track_that_is_laid(name, directions):
    runs, points, diamonds = LAYOUTS[name]
    line, trips, warnings = laid(*runs, every_s=7_200 * len(runs), directions=directions)
    assert [stations_of(line, trip) for trip in trips] == runs
    assert (len(line.points), len(line.crossings)) == (points, diamonds)
    assert [service.slug for service in line.services[:2]] == ["forward", "reverse"]
    assert len(line.stations) == len({*"".join(runs)})
    assert [text for text in warnings if "dwell" not in text and "straight lines" not in text] == []


@settings(max_examples=40)
@given(st.lists(st.lists(st.sampled_from("ABCDEPQUW"), min_size=2, max_size=7), min_size=1, max_size=5))
def test_any_trips_are_kept_with_their_stations_or_counted(drawn):
    runs = ["".join(stop for stop, last in zip(own, ["", *own], strict=False) if stop != last) for own in drawn]
    runs = ["ABC", *(stops for stops in runs if len(stops) > 1)]
    line, trips, warnings = laid(*runs, every_s=1_800)
    assert all(stations_of(line, trip) == trip.number.partition("-")[0] for trip in trips)
    assert len(trips) == len(runs) or f"Left out {len(runs) - len(trips)} trip" in " ".join(warnings)
    assert [text for text in warnings if text.startswith("On service")] == []


def test_a_warning_counts_each_run_of_a_trip_that_is_left_out():
    frequencies = ["trip_id,start_time,end_time,headway_secs,exact_times", "YZ-1-0,06:00:00,06:30:00,600,1"]
    _, trips, warnings = laid("ABCDEF", "YZ", "FEDCBA", frequencies=frequencies)
    assert len(trips) == 2
    assert "Left out 3 trips that share no station with the line: Y – Z (3)." in warnings


@pytest.mark.parametrize("name", ["a branch", "skip-stop", "out and back", "a ring with a shuttle"])
def test_the_timetable_runs_to_its_end_on_time(name):
    runs = LAYOUTS[name][0]
    calls = run_whole(laid(*runs)[0])
    assert worst_s(calls) < LATE_S
    opened = Counter(call["trip"] for call in calls if call["train_doors_opened_s"] is not None)
    assert opened.total() >= sum(map(len, runs)) - len(runs) // 2


@pytest.mark.parametrize("case", ["pass-through", "lasso"])
def test_a_case_runs_with_the_doors_open_only_at_its_calls(case):
    line = imported(CASES / case).line
    calls = run_whole(line)
    for trip in line.timetables[0].trips:
        opened = [call for call in calls if call["trip"] == trip.number and call["train_doors_opened_s"] is not None]
        assert "".join(call["platform"][4].upper() for call in opened) == stations_of(line, trip)
    assert worst_s(calls) < LATE_S


@pytest.mark.parametrize("block", ["", "21A"])
@pytest.mark.parametrize(
    ("layover_s", "service", "enters"),
    [(60, "forward-turning", False), (240, "forward", False), (880, "forward", False)],
)
def test_one_train_works_both_trips_on_time(layover_s, service, enters, block):
    line, (out, back), _ = laid(("AB", 0, block), ("BA", 120 + layover_s, block))
    assert (out.train, out.service, bool(back.enters)) == (back.train, service, enters)
    assert worst_s(run_whole(line)) < 15


def test_a_blocks_train_leaves_the_line_for_a_long_layover_and_a_short_one_is_counted():
    _, trips, warnings = laid(("AB", 0, "7"), ("BA", 3_600, "7"), ("AB", 3_730, "7"))
    assert [(trip.train, bool(trip.enters)) for trip in trips] == [("7", True), ("7", True), ("7", False)]
    assert any(text.startswith("1 layover is shorter") and "at A" in text for text in warnings)


def test_spare_trains_do_not_queue_and_the_others_leave_in_order():
    arrivals = [Working(f"in{n}", "a", "b", "up", 0, at_s) for n, at_s in enumerate((100, 200, 300))]
    departures = [Working(f"out{n}", "b", "a", "down", at_s, 2_000) for n, at_s in enumerate((500, 600))]
    links = link_trips([*arrivals, *departures], Layovers())
    assert [(link.train, link.runs_on) for link in links[3:]] == [("in1", True), ("in2", True)]


def test_a_train_goes_on_round_a_loop_under_another_number():
    laps = [Working("1", "a", "a", "inner", 0, 900), Working("2", "a", "a", "inner", 930, 1_800)]
    other_way = Working("3", "a", "a", "outer", 1_830, 2_700)
    assert [link.train for link in link_trips([*laps, other_way], Layovers(turns_at=()))] == ["1", "1", "3"]


def test_an_express_overtakes_on_a_track_of_its_own():
    line, trips, warnings = laid(("ABCDEF", 0, ""), ("AF", 120, ""))
    assert [(trip.service, stations_of(line, trip)) for trip in trips] == [
        ("forward", "ABCDEF"),
        ("forward-express", "AF"),
    ]
    assert (len(line.points), line.crossings, [text for text in warnings if "trips" in text]) == (6, (), [])
    assert worst_s(run_whole(line)) < 15


def test_trips_that_are_in_each_others_way_are_counted():
    warnings = laid(("ABC", 0, ""), ("ABC", 40, ""), ("ABC", 200, ""))[2]
    assert any(text.startswith("1 trip is timed too close") and "ABC-1-0 at B" in text for text in warnings)


def test_a_train_does_not_wait_in_the_platform_that_an_earlier_departure_needs():
    line, trips, _ = laid(("AB", 0, "1"), ("AB", 150, "2"), ("BA", 330, "2"), ("BA", 700, "1"))
    assert [(trip.train, bool(trip.enters)) for trip in trips[2:]] == [("2", False), ("1", True)]
    assert worst_s(run_whole(line)) < 15
