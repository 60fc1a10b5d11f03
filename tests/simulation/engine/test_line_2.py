import pytest

from tests.line_2 import HELD_FOR_S, HELD_FROM_S, LAP_S, lap_running_s, two_hours
from tests.runs import run_on


@pytest.mark.long
def test_thirty_trains_run_for_two_hours_and_the_queue_behind_a_held_one_clears():
    outcome = two_hours()
    assert outcome.hazards == outcome.alarms == []
    assert all(LAP_S[0] <= lap_running_s(outcome, f"inner-{n}") <= LAP_S[1] for n in range(1, 31))

    held = [
        call["departed_s"] - call["arrived_s"]
        for call in outcome.result["calls"]
        if call["train"] == "inner-1" and call["departed_s"]
    ]
    assert max(held) >= HELD_FOR_S
    queued = [event for event in outcome.of("waiting") if event["other"]]
    assert {"inner-30", "inner-29"} <= {event["subject"] for event in queued}
    assert all(HELD_FROM_S < event["t_s"] < HELD_FROM_S + 1_200 for event in queued)
    assert all(
        train["speed_mps"] or outcome.simulation.picture()["trains"][train["id"]]["platform"]
        for train in outcome.result["trains"]
    )


@pytest.mark.parametrize("hour", range(6, 24))
def test_any_hour_of_the_weekday_starts_warm(hour):
    start = {"timetable": "weekday", "start_time": f"{hour:02}:00", "warm_start": True}
    outcome = run_on("seoul-line-2", trains=[], duration_s=20, **start)
    due = {working.id for _, working in outcome.simulation.world.setup.roster.workings if working.depart_s == 0}
    assert len(due) > 3
    assert due <= set(outcome.simulation.world.trains)
    assert (outcome.hazards, outcome.alarms) == ([], [])
