"""Every kind of event, with its level and wording. The wording is no part of the digest."""

from typing import Any, Final

from simulation.engine.common.alarm_kinds import ALARM_KINDS
from simulation.scenario.catalogue import ACTIONS, FAULTS

TRACE: Final = {
    "relay": "Relay {state}",
    "signal": "Signal {state}",
    "balise_read": "Reads balise {balise}, and corrects by {correction_mm:+} mm",
    "key_requested": "Train {train} asks for the key",
    "key_rejected": "Ignores key {key} from train {train}",
    "message_lost": "The {what} to the {to} is lost (train {train})",
}

INFO: Final = {
    "train_entered": "Enters the line on service {service}, as {car_type}",
    "train_finished": "Leaves the line",
    "train_removed": "Is taken off the line",
    "changed_ends": "Has changed ends on track {track}",
    "trip_began": "Begins trip {trip}, on service {service}",
    "run_time_too_short": "Has {run_s} s to reach {platform} and needs {least_s} s, so it runs flat out",
    "waiting": "Waits for {cause}",
    "platform_entered": "Enters {platform}",
    "platform_left": "Has left {platform}",
    "halted": "Halts at {error_mm:+} mm",
    "correcting": "{direction} to correct the stop",
    "departed": "Departs from {platform}",
    "people_exchanged": "{alighted} alighted and {boarded} boarded: {on_board} on board, {left_behind} left behind",
    "people_put_off": "Staff lead its {count} people to {station}",
    "verdict": "TCU verdict: {verdict}",
    "car_type_identified": "Car type {car_type}, from the {source}",
    "door_command": "The crew presses {command}",
    "psd_opened": "PSDs unlock",
    "psd_closed": "All PSDs closed and locked",
    "train_doors_opened": "Train doors unlock",
    "train_doors_closed": "All train doors closed and locked",
    "door_reopened": "Meets an obstacle and reopens (closing {attempt})",
    "door_lamp": "Door lamp {state}",
    "psc_requested": "Stands, and asks for PSC (try {attempt})",
    "skid_detected": "Wheel {skid} detected",
    "position_valid": "The position is valid again, at balise {balise}",
    "train_radio_restored": "The train radio is back",
    "key_granted": "Key {key} granted to train {train}",
    "key_refused": "Key refused to train {train}: train {other} comes first",
    "key_released": "Key {key} of train {train} released {how}",
    "points_ordered": "Ordered {position} by train {train}",
    "points_detected": "Detected {position}",
    "route_set": "Route set: {route}",
    "force_release_granted": "Train {train} grants the forced release",
    "force_release_refused": "Train {train} refuses the forced release: {reason}",
    "oc_up": "The OC is up again",
    "train_sensed": "Train {train} covers the sensors",
    "opening_judged": "Doors open while our verdict is {verdict}",
    "train_gone": "Train {train} has left the sensors",
    "alarm_cleared": "Back to normal: {alarm}",
    "fault_injected": "Fault injected: {fault}",
    "fault_cleared": "Fault cleared: {fault}",
    "action": "Operator: {do}",
    "action_refused": "Operator: {do}. It had no effect, because {reason}",
}

# The wording is the cause. `alarm_kinds.py` has the priority and the remedy.
ALARMS: Final = {
    "sensor_fault": "No train can produce these signals; suspect: {suspects}",
    "unit_failed": "The {unit} has failed",
    "psd_not_opened": "{count} of {total} PSDs did not open",
    "psd_not_closed": "{count} of {total} PSDs report open with no open command, first PSD {first}",
    "door_blocked": "Stays open after {attempts} closings on an obstacle",
    "door_isolated": "Isolated, and out of use",
    "radio_lost": "No radio message from the platform, so K2 is down",
    "bypass_on": "The bypass is on: the train can leave with no proof of the PSDs",
    "door_lamp_dark": "The door lamp stays dark, so the train is held",
    "train_held": "The board does not show good, so the doors stay shut",
    "emergency_brake": "Emergency brake applied, after {cause}",
    "atp_intervention": "ATP brakes for {cause}, at {speed_kmh} km/h",
    "tachometer_fault": "The tachometers disagree, and this one is suspect",
    "balise_missed": "Balise {balise} was not read, so the interval widens",
    "position_invalid": "The position is invalid: {reason}",
    "psc_failed": "No PSC at {platform} after {tries} tries",
    "stop_missed": "Too far past the mark at {platform} to set back, so it goes on",
    "train_not_entered": "Is due, and cannot enter the line: {reason}",
    "doors_waiting": "Cannot go on: {cause}",
    "wcc_in_control": "The WCC has the PSDs, and no driverless train works them",
    "train_radio_lost": "The train radio is silent, so the authority cannot grow",
    "points_not_detected": "Not detected {position}, so it gives no authority",
    "oc_down": "The OC is down. It keeps its key, and answers nothing",
    "route_cancelled": "Its route is cancelled from points {points} on",
    "force_release_unanswered": "Train {train} does not answer the forced release",
    "car_type_unknown": "The train may be {car_types}, so only the PSDs that suit each have opened",
    "platform_sensor_fault": "The platform sensor and the odometer disagree",
    "platform_stopped": "The emergency stop is on, so no train may move here",
    "platform_overcrowded": "{count} people wait here, {per_m2} to a square metre",
    "gap_occupied": "Something is between the train and the PSDs, so no train may start",
    "order_not_delivered": "An order has not reached the train: {do}",
    "train_standing": "Has stood for long, and waits for {cause}",
    "restricted_manual": "In restricted manual driving, ATP supervises the speed alone",
    "position_confirmed": "The position rests on the word of staff, until the next balise",
    "confirmed_clear": "Its keys are freed on the word of staff, and it must not move",
    "sensor_stuck": "Stuck {state}: it stays so while the other sensors say otherwise",
    "sensor_chattering": "Changed {edges} times within {within_s} s, far more than its neighbours",
    "tcu_disagrees": "The real TCU shows {real_verdict} where ours gives {verdict}",
    "doors_slowing": "The {doors} lock {by_s} s later than at first",
    "feed_silent": "Nothing has come since the row at {since_s} s",
}

HAZARDS: Final = {
    "departed_psd_unopened": "Left {platform} after opening its doors onto {count} of {total} PSDs that stayed shut",
    "departed_train_doors_unopened": "Left {platform} although none of its doors had opened",
    "doors_opened_out_of_position": "Doors opened at {error_mm:+} mm at {platform}, outside ±{tolerance_mm} mm",
    "doors_opened_onto_track": "Doors opened on the {side}, where no platform is beside them",
    "door_opened_onto_panel": "At {platform}, {count} doors opened onto fixed panels, first {door}",
    "psd_locked_at_open_door": "At {platform}, PSD {psd} locked while {door} was open",
    "moved_with_person_trapped": "Moved at {platform} with someone between it and the PSDs",
    "ran_off_track": "Ran off the end of the track at {speed_kmh} km/h",
    "rolled_away": "Rolls {direction} with its brake on",
    "psd_open_without_train": "PSD {psd} is open with no train behind it",
    "moved_with_doors_open": "Moved with {doors} open",
    "overspeed": "{speed_kmh} km/h where the limit is {limit_kmh:g} km/h",
    "collision": "Ran into train {other}",
    "door_opened_against_dmc": "At {platform}, {door} opened while DMC was high",
    "position_outside_bounds": "The train is {by_mm} mm outside its confidence interval",
    "authority_overrun": "Ran past its end of authority at {speed_kmh} km/h",
    "points_moved_under_train": "Moved under train {train}",
    "ran_through_points": "Derailed at points {points}, which did not lie {needed}",
    "deadlock": "Trains {trains} wait for each other",
}

# For a hazard that a field log shows without a figure.
UNMEASURED: Final = {
    "departed_psd_unopened": "Left {platform} after opening its doors onto PSDs that stayed shut",
    "doors_opened_out_of_position": "Doors opened at {platform} with the train outside ±{tolerance_mm} mm",
    "psd_open_without_train": "A PSD is open with no train at the sensors",
}

# For one that it shows with each PSD by itself.
NAMED: Final = {
    "departed_psd_unopened": "Left {platform} after opening its doors onto PSDs that stayed shut: {psd_names}",
    "psd_open_without_train": "PSDs are open with no train at the sensors: {psd_names}",
    "moved_with_doors_open": "Moved with PSDs open: {psd_names}",
}
# For one that it shows with the PSDs' command.
COMMANDED: Final = {
    True: "Left {platform} after opening its doors onto PSDs that stayed shut, though they were told to open",
    False: "Left {platform} after opening its doors onto PSDs that were never told to open",
}

# Its own time says since when, and nobody who watches counts from the feed's first row.
LIVE_SILENCE: Final = "No rows are coming"

CARRIED_ON: Final = ". It carries on {carried_on} who wanted to alight"

# Each kind's level and wording.
KINDS: Final = {
    kind: (level, wording)
    for level, table in (("trace", TRACE), ("info", INFO), ("alarm", ALARMS), ("hazard", HAZARDS))
    for kind, wording in table.items()
}
# These details are codes, which a message spells out.
LABELS: Final = {
    "fault": {name: entry.label for name, entry in FAULTS.items()},
    "do": {name: entry.label for name, entry in ACTIONS.items()},
    "alarm": {name: known.title for name, known in ALARM_KINDS.items()},
}


def message_of(kind: str, details: dict[str, Any]) -> str:
    labels = {name: LABELS[name][code] for name, code in details.items() if name in LABELS}
    wording = UNMEASURED[kind] if kind in UNMEASURED and None in details.values() else KINDS[kind][1]
    if "psd_names" in details:
        wording = NAMED[kind]
    elif "commanded" in details:
        wording = COMMANDED[details["commanded"]]
    elif "is_live" in details:
        wording = LIVE_SILENCE
    message = wording.format_map(details | labels)
    if details.get("carried_on"):
        message += CARRIED_ON.format_map(details)
    return message[0].upper() + message[1:]
