"""Every action, fault and hazard, declared once for scenarios, the API and the dashboard."""

from dataclasses import dataclass
from enum import StrEnum


class Device(StrEnum):
    PLATFORM = "platform"
    SENSOR = "sensor"
    PSD = "psd"
    BOARD = "board"
    TRAIN = "train"
    TRAIN_DOOR = "train_door"
    RELAY = "relay"


@dataclass(frozen=True, slots=True)
class Entry:
    label: str
    effect: str
    devices: tuple[Device, ...]
    # The field of the action that says how severe a fault is, and its value when left out.
    parameter: str | None = None
    default: float = 0


_PLATFORM = (Device.PLATFORM,)
_TRAIN = (Device.TRAIN,)
_ANY_DOOR = (Device.PSD, Device.TRAIN_DOOR)

FAULTS = {
    "psd_fails_to_open": Entry("PSD fails to open", "Stays shut on an open command.", (Device.PLATFORM, Device.PSD)),
    "psd_only_one_opens": Entry("Only this PSD opens", "All the platform's other PSDs stay shut.", (Device.PSD,)),
    "psd_forced_open": Entry("PSD forced open", "Opens with no command, train or no train.", (Device.PSD,)),
    "train_doors_fail_to_open": Entry(
        "Train doors fail to open", "Stay shut on an open command.", (Device.TRAIN, Device.TRAIN_DOOR)
    ),
    "door_obstacle": Entry("Obstacle", "The closing door meets something, and reopens.", _ANY_DOOR),
    "door_fails_to_close": Entry("Fails to close", "Stays where it is on a close command.", _ANY_DOOR),
    "door_switch_open": Entry("Closed switch broken", "The door always reports open.", _ANY_DOOR),
    "door_switch_bridged": Entry("Closed switch bridged", "The door always reports closed.", _ANY_DOOR),
    "sensor_stuck_on": Entry("Stuck ON", "Always sees a car body.", (Device.SENSOR,)),
    "sensor_stuck_off": Entry("Stuck OFF", "Never sees a car body.", (Device.SENSOR,)),
    "laser_failed": Entry("Laser failed", "Gives no reading, and reports so.", _PLATFORM),
    "laser_offset": Entry(
        "Laser out of adjustment", "Sees the train further on than it is.", _PLATFORM, "offset_mm", 300
    ),
    "dmu_failed": Entry("DMU failed", "Gives no distance to the boards or the TCU.", _PLATFORM),
    "tcu_failed": Entry("TCU failed", "The verdict is unknown and both boards are dark.", _PLATFORM),
    "lmcu_failed": Entry("LMCU failed", "Commands no PSD and answers no train.", _PLATFORM),
    "platform_radio_failed": Entry("Platform radio failed", "No message passes either way.", _PLATFORM),
    "board_failed": Entry("Board dark", "The crew relies on the other board.", (Device.BOARD,)),
    "car_type_radio_lost": Entry("Car type not sent", "The platform must work the car type out.", _TRAIN),
    "radio_loss": Entry("Radio loses messages", "That share of messages is lost, both ways.", _TRAIN, "rate", 1),
    "relay_stuck_up": Entry("Welded up", "The relay stays picked up.", (Device.RELAY,)),
    "relay_stuck_down": Entry("Coil open", "The relay stays dropped.", (Device.RELAY,)),
    "door_lamp_failed": Entry("Door lamp blown", "Dark whatever the relays do.", _TRAIN),
    "brakes_weak": Entry("Weak brakes", "Every brake loses that share of its force.", _TRAIN, "percent", 40),
    "traction_lost": Entry("Traction lost", "The train can coast and brake, but not pull.", _TRAIN),
    "crew_ignores_board": Entry("Crew ignores the board", "Opens the doors wherever the train halts.", _TRAIN),
}

ACTIONS = {
    "inject": Entry("Inject a fault", "Starts `fault`, until cleared or for `for_s` seconds.", ()),
    "clear": Entry("Clear a fault", "Ends `fault`. Mending a sensor or the laser also resets the TCU.", ()),
    "bypass": Entry("Bypass (DIRM)", "Completes the door lamp circuit until the train has left the platform.", _TRAIN),
    "cycle_doors": Entry("Cycle the doors", "A crew that waits on a dark lamp opens and closes again now.", _TRAIN),
    "skip_stop": Entry("Skip the stop", "Runs through the next stop, or leaves this one with the doors shut.", _TRAIN),
    "emergency_brake": Entry("Emergency brake", "Stops the train and holds it.", _TRAIN),
    "release_brake": Entry("Release the brake", "Releases the emergency brake.", _TRAIN),
    "isolate": Entry("Isolate", "Staff push the door shut, lock it and cut it out of the closed loop.", _ANY_DOOR),
    "restore": Entry("Restore", "Puts an isolated door back in use.", _ANY_DOOR),
    "reset_tcu": Entry("Reset the TCU", "It forgets the order of edges and finds the train anew.", _PLATFORM),
}

HAZARDS = {
    "departed_psd_unopened": "The train left after opening its doors onto a PSD that stayed shut.",
    "departed_train_doors_unopened": "The train left a stop at which none of its doors opened on the crew's command.",
    "doors_opened_out_of_position": "A door unlocked with the train more than 10 mm outside the tolerance.",
    "psd_open_without_train": "A PSD stood open with no train behind it.",
    "moved_with_doors_open": "The train moved with one of its doors open, or a PSD open beside it.",
    "overspeed": "The train ran more than 1 km/h over its limit.",
    "collision": "Two trains touched.",
}

PARAMETERS = ("rate", "percent", "offset_mm")
RELAYS = ("DOR1", "DOR2", "K2", "K2T", "DIR")
BOARDS = ("driver-board", "conductor-board")
