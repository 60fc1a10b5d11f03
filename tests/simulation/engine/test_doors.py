"""Single doors: timing, obstacles and isolation, and the monitors that watch them."""

import pytest

from tests.runs import INNER, clear, hapjeong, inject, order, run

PSD = f"{INNER}/psd-12"
TRAIN_DOOR = "2001/door-right-12"


def test_a_call_takes_the_lines_own_times():
    call = run(line=hapjeong({"dwell_s": 20, "psd_close_s": 6})).call
    assert call["train_doors_closed_s"] - call["train_doors_opened_s"] == pytest.approx(20 + 2.5, abs=0.1)
    assert call["psd_closed_s"] - call["psd_opened_s"] == pytest.approx(20 + 6, abs=0.3)
    assert call["arrived_s"] < call["train_doors_opened_s"] < call["psd_closed_s"] < call["departed_s"]


@pytest.mark.parametrize("side", ["left", "right"])
def test_forty_psds_and_the_forty_train_doors_on_the_platforms_side_open(side):
    picture = run(line=hapjeong({"side": side}), duration_s=50).simulation.picture()
    assert picture["platforms"][INNER]["psds"]["open_percent"] == [100] * 40
    doors = picture["trains"]["2001"]["doors"]
    assert {name: doors[name]["open_percent"] for name in doors} == {"left": [], "right": [], side: [100] * 40}


@pytest.mark.parametrize("door", [PSD, TRAIN_DOOR])
def test_an_obstacle_gets_three_retries_and_then_holds_the_train(door):
    outcome = run(inject("door_obstacle", door), line=hapjeong(crew={"lamp_wait_s": 200}))
    assert [(event["subject"], event["attempt"]) for event in outcome.of("door_reopened")] == [
        (door, n) for n in (1, 2, 3, 4)
    ]
    assert [event["subject"] for event in outcome.of("door_blocked")] == [door]
    assert outcome.call["departed_s"] is None


@pytest.mark.parametrize("door", [PSD, TRAIN_DOOR])
def test_with_the_crews_own_timing_a_blocked_door_still_raises_its_alarm(door):
    assert "door_blocked" in run(inject("door_obstacle", door)).alarms


@pytest.mark.parametrize("door", [PSD, TRAIN_DOOR])
@pytest.mark.parametrize("fault", ["door_obstacle", "door_fails_to_close", "door_switch_open"])
@pytest.mark.parametrize("remedy", ["isolate", "clear"])
def test_isolating_or_repairing_the_door_lets_the_train_go(door, fault, remedy):
    action = order("isolate", door, 110) if remedy == "isolate" else clear(fault, door, 110)
    outcome = run(inject(fault, door, 50), action, duration_s=220)
    assert outcome.call["departed_s"] > 110
    # The crew's one button closes both kinds of door together.
    stays_open = door == TRAIN_DOOR and fault != "door_switch_open"
    assert set(outcome.hazards) == ({"psd_locked_at_open_door"} if stays_open else set())


def test_an_isolated_psd_stays_shut_until_it_is_restored():
    def opening(*actions):
        return run(*actions, duration_s=50).simulation.picture()["platforms"][INNER]["psds"]["open_percent"][10:13]

    assert opening(order("isolate", PSD, 0)) == [100, 0, 100]
    assert opening(order("isolate", PSD, 0), order("restore", PSD, 10)) == [100, 100, 100]
    assert run(order("isolate", PSD, 0)).hazards == []


def test_one_psd_that_stays_shut_is_an_alarm_and_a_hazard():
    outcome = run(inject("psd_fails_to_open", PSD))
    assert [(alarm["kind"], alarm["count"]) for alarm in outcome.result["alarms"]] == [("psd_not_opened", 1)]
    assert outcome.hazards == ["departed_psd_unopened"]


def test_a_psd_forced_open_onto_the_track_is_a_hazard():
    outcome = run(inject("psd_forced_open", PSD), trains=[], duration_s=10)
    assert outcome.hazards == ["psd_open_without_train"]
    assert outcome.alarms == ["psd_not_closed"]


@pytest.mark.parametrize(("door", "named"), [(PSD, "a PSD"), (TRAIN_DOOR, "a train door")])
def test_a_bridged_switch_lets_the_train_move_with_the_door_open(door, named):
    outcome = run(inject("door_switch_bridged", door), inject("door_fails_to_close", door))
    assert [event["doors"] for event in outcome.of("moved_with_doors_open")] == [named]


def test_a_psd_that_stands_open_does_not_hide_the_opening_of_the_others():
    call = run(inject("psd_forced_open", PSD, 0, for_s=50)).call
    assert call["psd_opened_s"] == pytest.approx(call["train_doors_opened_s"], abs=0.3)


def test_a_lamp_that_goes_dark_after_the_start_stops_the_train_with_an_alarm():
    outcome = run(inject("psd_forced_open", PSD, 75))
    assert "door_lamp_dark" in outcome.alarms
    assert outcome.simulation.picture()["trains"]["2001"]["waits_for"] == "the door lamp"


def test_a_sensor_that_fails_in_the_dwell_does_not_hold_the_psds_open():
    outcome = run(inject("sensor_stuck_off", f"{INNER}/M3", 45))
    assert "sensor_fault" in outcome.alarms
    assert outcome.call["departed_s"] is not None
    assert outcome.hazards == []


def test_psds_behind_a_short_train_stay_shut():
    line = hapjeong(car_types=[{"slug": "gec", "cars": 6}])
    assert (
        run(line=line, duration_s=50).simulation.picture()["platforms"][INNER]["psds"]["open_percent"]
        == [100] * 24 + [0] * 16
    )
    assert run(line=line).hazards == run(line=line).alarms == []
