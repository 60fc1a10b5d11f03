"""The ATS shares a gap out among the trains ahead of it, and leaves an even service alone."""

from functools import cache

from tests.imports import imported
from tests.passengers import with_demand
from tests.runs import order, run

STOPS = 8


@cache
def line():
    return imported("station,distance_m\n" + "".join(f"S{n},{700 * bool(n)}\n" for n in range(STOPS))).line


def departures_s(outcome, stop):
    return [call["departed_s"] for call in outcome.result["calls"] if call["platform"] == f"s{stop}-forward"]


def three_trains(is_regulated, *actions, last_s=300, **fields):
    times_s = enumerate((0, 150, last_s), 1)
    trains = [{"id": f"{n}", "service": "forward", "driving": "driverless", "depart_s": at_s} for n, at_s in times_s]
    usual = {"line": line(), "trains": trains, "options": {"even_headways": is_regulated}, "duration_s": 2_200}
    outcome = run(*actions, **usual | fields)
    assert outcome.hazards == []
    assert all(train["finished"] for train in outcome.result["trains"])
    return outcome


def gaps_s(outcome):
    first, second, third = departures_s(outcome, STOPS - 2)
    return second - first, third - second


def test_an_even_service_is_left_alone():
    assert three_trains(True).result["digest"] == three_trains(False).result["digest"]


def test_the_train_ahead_of_a_held_one_waits_until_it_is_midway():
    hold = order("hold", "3", 400, for_s=240)
    ahead_s, behind_s = gaps_s(three_trains(False, hold))
    assert behind_s - ahead_s > 120
    ahead_s, behind_s = gaps_s(three_trains(True, hold))
    assert 0 <= behind_s - ahead_s < 30


def test_a_crowded_train_is_held_less_than_an_empty_one():
    def held_s(people):
        own = with_demand({("s0", f"s{STOPS - 1}"): people}, line().model_dump(mode="json"), {"dwell_s": 90})
        regulated, free = (gaps_s(three_trains(flag, last_s=600, line=own, demand="day")) for flag in (True, False))
        return regulated[0] - free[0]

    assert held_s(0) - held_s(30_000) > 30


def test_trains_that_enter_unevenly_are_evened_out():
    ahead_s, behind_s = gaps_s(three_trains(True, last_s=420))
    assert 0 <= behind_s - ahead_s < 30


def test_no_hold_is_longer_than_a_minute_and_a_half_and_none_is_for_a_train_that_has_gone():
    actions = order("emergency_brake", "3", 410), order("remove_train", "3", 800)
    trains = [
        {"id": f"{n}", "service": "forward", "driving": "driverless", "depart_s": 150 * n - 150} for n in (1, 2, 3)
    ]
    calls = run(*actions, line=line(), trains=trains, options={"even_headways": True}, duration_s=1_200).result["calls"]
    stood_s = {
        call["arrived_s"]: call["departed_s"] - call["arrived_s"]
        for call in calls
        if call["train"] == "2" and call["departed_s"]
    }
    usual_s = min(stood_s.values())
    assert usual_s + 60 < max(stood_s.values()) <= usual_s + 91
    assert max(each_s for at_s, each_s in stood_s.items() if at_s > 800) < usual_s + 1


def test_a_timetables_own_uneven_headways_are_kept():
    def timetabled(is_regulated):
        trips = [
            {"train": f"{n}", "service": "forward", "driving": "driverless"}
            | {"departures": [f"06:{first + 2 * stop:02}" for stop in range(STOPS)]}
            for n, first in enumerate((2, 5, 12))
        ]
        own = line().parse(dict(line()) | {"timetables": [{"slug": "day", "trips": trips}]})
        return run(line=own, trains=[], timetable="day", options={"even_headways": is_regulated}, duration_s=1_500)

    assert timetabled(True).result["digest"] == timetabled(False).result["digest"]
