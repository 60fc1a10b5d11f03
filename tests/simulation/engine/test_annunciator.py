"""An alarm stands for as long as its cause, and no longer."""

import pytest

from simulation.engine.common.alarm_kinds import ALARM_KINDS, Priority
from simulation.engine.common.event_kinds import ALARMS, HAZARDS
from tests.runs import INNER, driverless, inject, line_of, order, run

PSD = f"{INNER}/psd-12"
DRIVERLESS = {"trains": [driverless()]}
JUNCTION = {"line": line_of("junction"), "trains": [{"id": "A", "service": "a"}]}
BALISE = {"trains": [driverless(start_m=300)]}


def until_100(fault, target, at_s=0, **fields):
    return [inject(fault, target, at_s, for_s=100 - at_s, **fields)]


def released(*actions):
    return [*actions, order("release_brake", "2001", 100)]


# Each cause is mended at 100 s.
LASTING = {
    "sensor_fault": (until_100("sensor_stuck_off", f"{INNER}/M2"), {}),
    "train_held": (until_100("tcu_failed", INNER), {}),
    "unit_failed": (until_100("laser_failed", INNER), {}),
    "psd_not_opened": (until_100("psd_fails_to_open", PSD), DRIVERLESS),
    "psd_not_closed": (until_100("door_switch_open", PSD), {"trains": []}),
    "door_blocked": ([inject("door_obstacle", PSD), order("isolate", PSD, 100)], {}),
    "door_isolated": (
        [order("isolate", "2001/door-left-3", 0), order("restore", "2001/door-left-3", 100)],
        DRIVERLESS | {"duration_s": 101},
    ),
    "radio_lost": (until_100("platform_radio_failed", INNER), {}),
    "door_lamp_dark": (until_100("door_lamp_failed", "2001", 50), {}),
    "emergency_brake": (released(order("emergency_brake", "2001", 5)), {}),
    "tachometer_fault": (released(*until_100("tachometer_dead", "2001/left")), {}),
    "position_invalid": ([inject("balise_reader_failed", "2001"), order("confirm_position", "2001", 100)], BALISE),
    "psc_failed": (released(*until_100("psc_lost", INNER)), DRIVERLESS),
    "doors_waiting": (until_100("wpcs_stuck", INNER), DRIVERLESS),
    "wcc_in_control": ([order("wcc_takeover", INNER, 0), order("wcc_hand_back", INNER, 100)], {}),
    "train_radio_lost": (until_100("radio_loss", "A"), JUNCTION),
    "points_not_detected": (until_100("points_jammed", "23"), JUNCTION),
    "oc_down": (until_100("oc_restart", "23"), JUNCTION),
    "route_cancelled": ([order("force_release", "23", 12), order("set_route", "A", 100)], JUNCTION),
    "psd_open_without_train": (until_100("psd_forced_open", PSD), {"trains": []}),
}


def test_every_alarm_and_hazard_has_a_remedy_and_only_hazards_are_critical():
    assert set(ALARM_KINDS) == {*ALARMS, *HAZARDS}
    assert {kind for kind, known in ALARM_KINDS.items() if known.priority is Priority.CRITICAL} == set(HAZARDS)


@pytest.mark.parametrize("kind", LASTING)
def test_an_alarm_clears_when_its_cause_is_mended(kind):
    actions, fields = LASTING[kind]
    outcome = run(*actions, **{"duration_s": 110} | fields)
    assert outcome.of(kind)[0]["t_s"] < 100
    [cleared_s] = [event["t_s"] for event in outcome.of("alarm_cleared") if event["alarm"] == kind]
    assert 100 <= cleared_s < 108


def test_two_failed_units_of_one_platform_clear_one_by_one():
    outcome = run(inject("laser_failed", INNER, for_s=5), inject("tcu_failed", INNER, for_s=10), duration_s=11)
    assert [(round(event["t_s"]), event["unit"]) for event in outcome.of("alarm_cleared")] == [
        (5, "laser"),
        (10, "TCU"),
    ]


def test_a_hazard_of_one_moment_clears_at_once_and_a_trains_alarms_leave_with_it():
    outcome = run(
        inject("psd_fails_to_open", INNER),
        order("isolate", "2001/door-left-1", 0),
        options={"door_lamp_circuit": "legacy"},
        duration_s=200,
    )
    cleared_s = {event["alarm"]: event["t_s"] for event in outcome.of("alarm_cleared")}
    assert cleared_s["departed_psd_unopened"] - outcome.of("departed_psd_unopened")[0]["t_s"] <= 0.25
    assert cleared_s["door_isolated"] == outcome.of("train_finished")[0]["t_s"]
