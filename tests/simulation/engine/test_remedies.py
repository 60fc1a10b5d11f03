"""Every remedy that an alarm offers gets the service going, for each kind of stock that can raise the alarm."""

from dataclasses import dataclass, field

import pytest

from simulation.engine.common.alarm_kinds import ALARM_KINDS
from simulation.engine.common.remedies import REMEDIES, remedies_of
from simulation.studies.campaign.trial import Trial
from tests.runs import INNER, hapjeong, inject, line_of, order, setup, train

PSD, DOOR = f"{INNER}/psd-12", "A/door-right-7"
MANUAL, DRIVERLESS = ("manual",), ("driverless",)
PROTECTED = {"options": {"platform_protection": True}}
JUNCTION = {"line": line_of("junction"), "service": "a", "start_m": None}
# With no call, since a crew with no radio could not work the PSDs either.
DEAD_RADIO = [order("skip_stop", "A", 0), inject("radio_loss", "A")]
ROLLS_OFF = [inject("brakes_weak", "A", 55, percent=85, for_s=6), order("release_brake", "A", 70)]
MISLED = [inject("wheel_wear", "A", percent=4), inject("balise_missing", f"{INNER}/psm-4")]
RUN_IN = {"start_m": 300}
EQUALLY_LONG = hapjeong(car_types=[{"slug": "gec"}, {"slug": "two-door", "doors_per_side": 2, "door_pitch_mm": 14_460}])
HILL = hapjeong(tracks={track.slug: {"gradient_permille": 30} for track in line_of("hapjeong").tracks})


@dataclass
class Trouble:
    alarm: str
    actions: list
    stock: tuple = (*MANUAL, *DRIVERLESS)
    fields: dict = field(default_factory=dict)
    # Remedies that rightly leave the train standing here, since they are for another cause.
    unsuited: tuple = ()
    # The overrides, and the faults, that can bring one.
    may_be_hazardous: bool = False


TROUBLES = [
    Trouble("psd_not_opened", [inject("psd_fails_to_open", INNER)], may_be_hazardous=True),
    Trouble("psd_not_opened", [inject("psd_fails_to_open", PSD)], may_be_hazardous=True),
    Trouble("psd_not_closed", [inject("door_switch_open", PSD, 50)]),
    Trouble("psd_not_closed", [inject("door_fails_to_close", PSD)]),
    Trouble("door_blocked", [inject("door_obstacle", PSD)]),
    Trouble("door_blocked", [inject("door_obstacle", DOOR)], may_be_hazardous=True),
    Trouble("door_isolated", [order("isolate", PSD, 0)]),
    Trouble("door_lamp_dark", [inject("relay_stuck_down", "A/K2", 50)], MANUAL),
    Trouble("door_lamp_dark", [inject("door_switch_open", DOOR, 50)], MANUAL, unsuited=("Bypass",)),
    Trouble("door_lamp_dark", [inject("door_switch_open", DOOR, 80)], MANUAL, unsuited=("Bypass",)),
    Trouble(
        "door_lamp_dark",
        [inject("door_switch_open", DOOR, 5), order("emergency_brake", "A", 6), order("release_brake", "A", 20)],
        MANUAL,
        RUN_IN,
    ),
    Trouble("radio_lost", [inject("platform_radio_failed", INNER, 71)], MANUAL, may_be_hazardous=True),
    Trouble("train_held", [inject("tcu_failed", INNER)], MANUAL),
    Trouble("emergency_brake", [order("emergency_brake", "A", 5)]),
    Trouble("atp_intervention", [inject("ato_runaway", "A")], DRIVERLESS, RUN_IN),
    Trouble("tachometer_fault", [inject("tachometer_dead", "A/left")], fields=RUN_IN),
    Trouble("position_invalid", [inject("balise_reader_failed", "A", for_s=35)], fields=RUN_IN),
    Trouble("psc_failed", [inject("psc_lost", INNER)], DRIVERLESS),
    Trouble("doors_waiting", [inject("wpcs_stuck", INNER)], DRIVERLESS),
    Trouble("doors_waiting", [inject("train_doors_fail_to_open", "A")], DRIVERLESS, may_be_hazardous=True),
    Trouble("doors_waiting", [inject("psc_lost", INNER, 50)], DRIVERLESS),
    Trouble("doors_waiting", [inject("door_switch_open", DOOR, 50)], DRIVERLESS),
    Trouble("psc_failed", MISLED, DRIVERLESS, unsuited=("Repair, and try again",)),
    Trouble("doors_waiting", ROLLS_OFF, DRIVERLESS, {"line": HILL}),
    Trouble("train_radio_lost", DEAD_RADIO, fields=JUNCTION),
    Trouble("train_radio_lost", [inject("base_station_failed", "radio/base-station")], fields=JUNCTION),
    Trouble("order_not_delivered", [*DEAD_RADIO, order("hold", "A", 10)], fields=JUNCTION),
    Trouble("confirmed_clear", [inject("radio_loss", "A"), order("confirm_clear", "A", 20)], fields=JUNCTION),
    Trouble("restricted_manual", [inject("radio_loss", "A"), order("drive_restricted", "A", 0)], fields=JUNCTION),
    Trouble(
        "force_release_unanswered",
        [
            order("emergency_brake", "A", 8),
            inject("radio_loss", "A", 9, for_s=70),
            order("force_release", "23", 20),
            order("release_brake", "A", 90),
        ],
        fields=JUNCTION,
    ),
    Trouble("route_cancelled", [order("force_release", "23", 12)], fields=JUNCTION),
    Trouble("points_not_detected", [inject("points_jammed", "23")], fields=JUNCTION),
    Trouble("oc_down", [inject("oc_restart", "23", for_s=5_000)], fields=JUNCTION),
    Trouble("sensor_fault", [inject("sensor_stuck_off", f"{INNER}/M2")]),
    Trouble("unit_failed", [inject("lmcu_failed", INNER)]),
    Trouble("unit_failed", [inject("base_station_failed", "radio/base-station")]),
    Trouble("car_type_unknown", [inject("car_type_radio_lost", "A")], MANUAL, {"line": EQUALLY_LONG}, (), True),
    Trouble("platform_sensor_fault", [inject("platform_sensor_stuck", "A")], MANUAL, RUN_IN),
    Trouble("platform_stopped", [order("platform_stop", INNER, 0)], fields=PROTECTED | RUN_IN),
    Trouble("gap_occupied", [inject("person_trapped", INNER)], fields=PROTECTED),
    Trouble("wcc_in_control", [order("wcc_takeover", INNER, 0)]),
    Trouble(
        "train_standing",
        [inject("points_detection_lost", "21B")],
        fields=JUNCTION,
        unsuited=("Repair the train and the platform",),
    ),
    Trouble(
        "psd_open_without_train", [inject("psd_forced_open", PSD)], fields=PROTECTED | RUN_IN, may_be_hazardous=True
    ),
    Trouble(
        "rolled_away",
        [order("emergency_brake", "A", 0), inject("brakes_weak", "A", 5, percent=85)],
        fields={"line": HILL},
        may_be_hazardous=True,
    ),
    Trouble("ran_through_points", [inject("points_run_away", "21B", 35)], fields=JUNCTION, may_be_hazardous=True),
    Trouble("points_moved_under_train", [inject("points_run_away", "21B", 40)], fields=JUNCTION, may_be_hazardous=True),
]
# These stop no train, or come from a field log.
ADVISORY = {
    *("departed_psd_unopened", "departed_train_doors_unopened", "doors_opened_out_of_position", "overspeed"),
    *("doors_opened_onto_track", "door_opened_onto_panel", "psd_locked_at_open_door", "moved_with_person_trapped"),
    *("moved_with_doors_open", "door_opened_against_dmc", "position_outside_bounds", "authority_overrun"),
    *("position_confirmed", "bypass_on", "balise_missed", "stop_missed", "train_not_entered", "platform_overcrowded"),
    *("tcu_disagrees", "sensor_stuck", "sensor_chattering", "feed_silent", "doors_slowing"),
}
# Their one remedy takes the trains off the line.
WRECKS = {"collision", "ran_off_track", "deadlock"}
REACTION_MS = 20_000


def until_the_alarm(trouble, driving):
    fields = dict(trouble.fields)
    own = {key: fields.pop(key) for key in ("service", "start_m") if key in fields}
    trial = Trial.of(setup(*trouble.actions, trains=[train(id="A", driving=driving, **own)], **fields))
    while not (raised := [event for event in trial.events if event["kind"] == trouble.alarm]):
        assert trial.simulation.now_ms < 400_000, "the alarm never came"
        trial.advance(trial.simulation.now_ms + 1_000)
    trial.advance(trial.simulation.now_ms + REACTION_MS)
    return trial, raised[0]


def after(trial, remedy):
    """The hazards from there on, and whether the line has emptied."""
    simulation, now_s = trial.simulation, trial.simulation.now_ms / 1000
    trial.queue([{"at_s": now_s + each["after_s"], "do": each["do"], "target": each["target"]} for each in remedy])
    while simulation.world.trains and simulation.now_ms < now_s * 1000 + 600_000:
        trial.advance(simulation.now_ms + 5_000)
    hazards = [event["kind"] for event in trial.events if event["level"] == "hazard" and event["t_s"] > now_s]
    return hazards, not simulation.world.trains


def test_every_alarm_that_can_stop_a_train_has_a_remedy_that_is_tried_here():
    assert set(ALARM_KINDS) - set(REMEDIES) == ADVISORY
    assert set(REMEDIES) - {trouble.alarm for trouble in TROUBLES} == WRECKS


@pytest.mark.parametrize(
    ("trouble", "driving"),
    [(trouble, driving) for trouble in TROUBLES for driving in trouble.stock],
    ids=lambda given: given if isinstance(given, str) else f"{given.alarm}-{given.actions[0].get('fault', 'order')}",
)
def test_each_remedy_that_it_offers_gets_the_train_to_the_end(trouble, driving):
    offered = remedies_of(until_the_alarm(trouble, driving)[1])
    outcomes = {each["label"]: after(until_the_alarm(trouble, driving)[0], each["orders"]) for each in offered}
    assert outcomes
    assert {label for label, (_, has_emptied) in outcomes.items() if not has_emptied} <= set(trouble.unsuited)
    assert trouble.may_be_hazardous or [hazards for hazards, _ in outcomes.values() if hazards] == []
