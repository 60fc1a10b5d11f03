"""Platform protection: each of its parts with the setting on, beside the papers' design with it off."""

import pytest

from tests.runs import INNER, inject, order, run, train

ON = {"platform_protection": True}
PSD = f"{INNER}/psd-12"
each_stock = pytest.mark.parametrize("driving", ["manual", "driverless"])


def open_doors(outcome):
    picture = outcome.simulation.picture()
    sets = picture["platforms"][INNER]["psds"], picture["trains"]["2001"]["doors"]["right"]
    return [{number for number, percent in enumerate(doors["open_percent"], 1) if percent} for doors in sets]


@each_stock
@pytest.mark.parametrize(
    ("danger", "end"),
    [
        (inject("psd_forced_open", PSD), order("repair", PSD, 100)),
        (inject("door_switch_open", PSD), order("isolate", PSD, 100)),
        (order("platform_stop", INNER, 0), order("reset_platform_stop", INNER, 100)),
    ],
    ids=["open", "not proved", "emergency stop"],
)
def test_a_train_waits_outside_until_the_platform_is_safe(danger, end, driving):
    trains = [train(driving=driving, start_m=300)]
    outcome = run(danger, end, trains=trains, options=ON, duration_s=260)
    assert (outcome.of("platform_entered")[0]["t_s"] > 100, outcome.result["trains"][0]["finished"]) == (True, True)
    assert "emergency_brake" not in outcome.alarms
    assert run(danger, trains=trains, duration_s=60).of("platform_entered") != []


@each_stock
@pytest.mark.parametrize("at_s", [20, 78], ids=["coming in", "leaving"])
def test_the_emergency_stop_halts_a_train_within_the_platform(at_s, driving):
    outcome = run(order("platform_stop", INNER, at_s), trains=[train(driving=driving)], options=ON)
    assert 0 < outcome.of("emergency_brake")[0]["t_s"] - at_s < 1
    assert (outcome.result["trains"][0]["speed_mps"], outcome.of("platform_left"), outcome.hazards) == (0, [], [])


def test_without_the_setting_there_is_no_emergency_stop():
    assert (
        run(order("platform_stop", INNER, 0), duration_s=1).of("action_refused")[0]["reason"]
        == "platform protection is off"
    )


@each_stock
@pytest.mark.parametrize("isolated", [PSD, "2001/door-right-12"])
def test_an_isolated_door_keeps_the_one_that_faces_it_shut(isolated, driving):
    fields = {"trains": [train(driving=driving)], "duration_s": 55}
    others = set(range(1, 41)) - {12}
    assert open_doors(run(order("isolate", isolated, 0), options=ON, **fields)) == [others, others]
    assert set(range(1, 41)) in open_doors(run(order("isolate", isolated, 0), **fields))


@each_stock
def test_someone_in_the_gap_withholds_the_start(driving):
    trapped, trains = inject("person_trapped", INNER, for_s=120), [train(driving=driving)]
    outcome = run(trapped, trains=trains, options=ON)
    assert (outcome.alarms, outcome.hazards, 120 < outcome.call["departed_s"] < 125) == (["gap_occupied"], [], True)
    assert run(trapped, trains=trains).hazards == ["moved_with_person_trapped"]


@each_stock
def test_a_failed_gap_detector_holds_the_train_until_it_is_bypassed(driving):
    actions = inject("gap_detector_failed", INNER), order("bypass", "2001", 120)
    outcome = run(*actions, trains=[train(driving=driving)], options=ON)
    assert (outcome.hazards, 120 < outcome.call["departed_s"] < 125) == ([], True)


@each_stock
def test_it_costs_a_sound_call_under_a_second(driving):
    on, off = (run(trains=[train(driving=driving)], options=options) for options in (ON, {}))
    assert (on.alarms, on.call["departed_s"]) == ([], pytest.approx(off.call["departed_s"], abs=1))
