"""Every kind of event, with its level and wording. The wording is no part of the digest."""

from typing import Final

INFO: Final = {
    "train_entered": "Enters the line on service {service}, as {car_type}",
    "train_finished": "Leaves the line",
    "platform_entered": "Enters {platform}",
    "platform_left": "Has left {platform}",
    "halted": "Halts at {error_mm:+} mm",
    "correcting": "{direction} to correct the stop",
    "departed": "Departs from {platform}",
    "verdict": "TCU verdict: {verdict}",
    "car_type_identified": "Car type {car_type}, from the {source}",
    "door_command": "The crew presses {command}",
    "psd_opened": "PSDs unlock",
    "psd_closed": "All PSDs closed and locked",
    "train_doors_opened": "Train doors unlock",
    "train_doors_closed": "All train doors closed and locked",
    "door_reopened": "Meets an obstacle and reopens (closing {attempt})",
    "relay": "Relay {state}",
    "door_lamp": "Door lamp {state}",
    "fault_injected": "Fault injected: {fault}",
    "fault_cleared": "Fault cleared: {fault}",
    "action": "Operator: {do}",
    "action_refused": "Operator: {do} had no effect, because {reason}",
}

ALARMS: Final = {
    "sensor_fault": "No train can produce these signals; suspect: {suspects}. Mend it, or skip the stop",
    "unit_failed": "The {unit} has failed",
    "psd_not_opened": "{count} of {total} PSDs did not open",
    "psd_not_closed": "{count} of {total} PSDs report open with no open command, first PSD {first}. Isolate or mend it",
    "door_blocked": "Stays open after {attempts} closings on an obstacle. Remove it, or isolate the door",
    "door_isolated": "Isolated, and out of use",
    "radio_lost": "No radio message from the platform, so K2 is down",
    "bypass_on": "DIRM is on: the door lamp no longer proves the PSDs",
    "door_lamp_dark": "The door lamp stays dark, so the train cannot leave. Mend the fault, or bypass",
    "train_held": "The board does not show good, so the doors stay shut. Mend the fault, or skip the stop",
    "emergency_brake": "Emergency brake applied",
}

HAZARDS: Final = {
    "departed_psd_unopened": "Left {platform} after opening its doors onto {count} of {total} PSDs that stayed shut",
    "departed_train_doors_unopened": "Left {platform} although none of its doors had opened",
    "doors_opened_out_of_position": "Doors opened at {error_mm:+} mm at {platform}, outside ±{tolerance_mm} mm",
    "psd_open_without_train": "PSD {psd} is open with no train behind it",
    "moved_with_doors_open": "Moved with {doors} open",
    "overspeed": "{speed_kmh} km/h where the limit is {limit_kmh:g} km/h",
    "collision": "Ran into train {other}",
}

# Each kind's level and wording.
KINDS: Final = {
    kind: (level, wording)
    for level, table in (("info", INFO), ("alarm", ALARMS), ("hazard", HAZARDS))
    for kind, wording in table.items()
}
