"""Trains that work several trips, trips that start, end and pass part-way, and warm starts."""

import pytest

from simulation.engine.simulation import Simulation
from stations.spec import InvalidInputError
from tests.layouts import calls, case, first_s, play, runs_to_its_end, setup_of
from tests.runs import inject, order


def with_trips(name, *trips, **fields):
    scenario = case(name)
    scenario["line"]["timetables"] = [{"slug": "t", "trips": list(trips)}]
    return scenario | {"timetable": "t", "trains": [], "fleet": [], "actions": []} | fields


def ring(*trips, **fields):
    """Four stations, a kilometre apart."""
    return with_trips("added-train-never-enters", *({"service": "loop"} | trip for trip in trips), **fields)


def lap(number, minute, train="A"):
    """From s1 round to s1, two minutes a station."""
    departures = [f"08:{minute + 2 * n:02}" for n in range(5)]
    return {"train": train, "number": number, "first_stop": "s1", "departures": departures}


def test_one_train_works_two_trips_and_enters_for_each():
    outcome = runs_to_its_end(case("one-train-two-trips"))
    assert [(call["trip"], round(call["departed_s"])) for call in calls(outcome)] == [("101.1", 120), ("101.2", 720)]
    assert [train["id"] for train in outcome.result["trains"]] == ["101"]


def test_lateness_carries_over_to_a_trip_that_enters_again():
    outcome = runs_to_its_end(case("one-train-two-trips"), actions=[order("hold", "101", 0, for_s=700)], duration_s=950)
    assert [call["late_s"] > 100 for call in calls(outcome)] == [True, True]


def test_a_train_with_a_trip_to_come_has_not_finished_and_keeps_its_faults():
    scenario = case("one-train-two-trips") | {"actions": [inject("wheel_wear", "101", percent=2)]}
    outcome = play(scenario, duration_s=400)
    assert [train["finished"] for train in outcome.result["trains"]] == [False]
    assert [fault["target"] for fault in outcome.simulation.picture()["faults"]] == ["101"]


def test_a_train_runs_on_under_another_number_and_makes_one_call_of_the_two():
    outcome = runs_to_its_end(ring(lap("2002", 9), lap("2001", 0)), duration_s=1200)
    assert len(outcome.of("train_entered")) == 1
    assert [event["trip"] for event in outcome.of("trip_began")] == ["2001", "2002"]
    assert [call["platform"] for call in calls(outcome)] == ["s1", "s2", "s3", "s0"] * 2 + ["s1"]
    assert max(call["late_s"] or 0 for call in calls(outcome)) < 3


def test_lateness_carries_over_to_a_trip_that_runs_on():
    held = [order("hold", "A", 450, for_s=300)]
    outcome = runs_to_its_end(ring(lap("2001", 0), lap("2002", 9)), actions=held, duration_s=1500)
    assert next(call for call in calls(outcome) if call["trip"] == "2002")["late_s"] > 60


def test_a_train_turns_in_the_platform_between_two_trips():
    out = {"train": "A", "service": "out", "departures": ["08:00", "08:03"]}
    back = {"train": "A", "service": "back", "departures": ["08:04", "08:07"]}
    scenario = with_trips("shuttle-fleet-refused", out, back, duration_s=700)
    scenario["line"]["services"] = [
        {"slug": "out", "origin": "a", "destination": "b", "stops": ["a-1", "b-1"]},
        {"slug": "back", "origin": "b", "destination": "a", "stops": ["b-1", "a-1"]},
    ]
    outcome = runs_to_its_end(scenario)
    assert [call["platform"] for call in calls(outcome)] == ["a-1", "b-1", "a-1"]
    assert len(outcome.of("changed_ends")) == 1
    assert abs(calls(outcome)[1]["late_s"]) < 5


def test_a_train_that_no_track_brings_to_its_next_trip_enters_again_with_a_warning():
    scenario = case("one-train-two-trips")
    for trip in scenario["line"]["timetables"][0]["trips"]:
        del trip["enters"]
    scenario["line"]["stations"].append({"slug": "q", "platforms": [{"slug": "q", "track": "t", "stop_mark_m": 1150}]})
    scenario["line"]["services"][0]["stops"] = ["p", "q"]
    outcome = runs_to_its_end(scenario, duration_s=900)
    assert len(outcome.of("train_entered")) == 2
    assert "first to 101.2" in outcome.result["warnings"][-1]


def test_a_trip_starts_and_ends_part_way_and_passes_a_station():
    outcome = runs_to_its_end(ring({"train": "A", "first_stop": "s2", "departures": ["08:00", "pass", "08:04"]}))
    assert [call["platform"] for call in calls(outcome)] == ["s2", "s0"]
    assert calls(outcome)[0]["late_s"] < 3


def test_a_train_that_is_due_lets_an_earlier_one_go_first():
    joining = {"train": "B", "first_stop": "s2", "departures": ["08:04", "08:06"]}
    outcome = runs_to_its_end(ring(lap("2001", 0), joining), actions=[order("hold", "A", 0, for_s=260)])
    assert first_s(outcome, "departed", "A", platform="s2") < first_s(outcome, "departed", "B", platform="s2")


def test_a_train_keeps_its_stock_all_day():
    with pytest.raises(InvalidInputError, match=r"trips\[A\]: is gec on one trip and new on another"):
        setup_of(ring(lap("1", 0) | {"car_type": "gec"}, lap("2", 9) | {"car_type": "new"}))


@pytest.mark.parametrize("driving", ["manual", "driverless"])
@pytest.mark.parametrize("second", range(0, 120, 20))
def test_a_warm_start_has_the_trains_in_place_and_on_time(second, driving):
    trips = [lap("1", 0), lap("2", 9), lap("3", 3, "B"), lap("4", 30, "C")]
    scenario = ring(
        *(trip | {"driving": driving} for trip in trips), start_time=f"08:0{6 + second // 60}:{second % 60:02}"
    )
    outcome = play(scenario, warm_start=True, duration_s=260)
    assert [(event["t_s"], event["subject"]) for event in outcome.of("train_entered")] == [(0, "A"), (0, "B")]
    assert (outcome.hazards, outcome.alarms) == ([], [])
    assert all(calls(outcome, train) for train in "AB")
    assert max(abs(call["late_s"] or 0) for call in calls(outcome)) < 25


def test_a_cold_start_takes_up_a_train_from_its_next_trip():
    outcome = runs_to_its_end(ring(lap("1", 0), lap("2", 9), start_time="08:06"))
    assert [event["trip"] for event in outcome.of("trip_began")] == ["2"]


def test_a_cold_start_after_the_last_trip_has_begun_points_to_warm_start():
    (warning,) = play(ring(lap("1", 0), start_time="08:03"), duration_s=10).result["warnings"]
    assert "warm_start" in warning


def test_a_start_time_needs_no_timetable_but_a_warm_start_does():
    assert setup_of(case("platform-both-sides"), start_time="08:00").scenario.start_time == "08:00"
    with pytest.raises(InvalidInputError, match="warm_start: needs a `timetable`"):
        setup_of(case("platform-both-sides"), start_time="08:00", warm_start=True)


def test_a_restored_run_of_joined_trips_equals_an_unbroken_one():
    scenario = ring(lap("1", 0), lap("2", 9), lap("3", 3, "B"), start_time="08:05", warm_start=True, duration_s=400)
    first = Simulation(setup_of(scenario))
    first.advance(150_000)
    second = Simulation(setup_of(scenario), first.save())
    second.advance(second.end_ms)
    assert second.digest == play(scenario).simulation.digest


def test_a_train_enters_behind_one_that_waits_in_its_first_platform():
    waiting = {"train": "A", "first_stop": "s2", "enters": "08:00", "departures": ["08:05", "08:07"]}
    joining = {"train": "B", "first_stop": "s2", "enters": "08:02", "departures": ["08:07"]}
    assert first_s(runs_to_its_end(ring(waiting, joining)), "train_entered", "B") == 120


def test_a_warm_start_after_midnight_finds_the_trains_of_the_evening_before():
    late = {"train": "A", "first_stop": "s1", "departures": ["23:59", "24:01", "24:03", "24:05"]}
    outcome = runs_to_its_end(ring(late, start_time="00:02", warm_start=True))
    assert [call["platform"] for call in calls(outcome)] == ["s3", "s0"]
