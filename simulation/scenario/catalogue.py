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
    # These two are trains as well.
    MANUAL_TRAIN = "manual_train"
    DRIVERLESS_TRAIN = "driverless_train"
    TACHOMETER = "tachometer"
    BALISE = "balise"
    POINTS = "points"
    CROSSING = "crossing"
    TRACK = "track"
    BASE_STATION = "base_station"


@dataclass(frozen=True, slots=True)
class Entry:
    label: str
    effect: str
    devices: tuple[Device, ...]
    # The field of the action that says how severe a fault is, and its value when left out.
    parameter: str | None = None
    default: float = 0
    # The further fields of an action: those that it must have, and those that it may.
    needs: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()


_PLATFORM = (Device.PLATFORM,)
_TRAIN = (Device.TRAIN,)
_MANUAL = (Device.MANUAL_TRAIN,)
_DRIVERLESS = (Device.DRIVERLESS_TRAIN,)
_BALISE = (Device.BALISE,)
_POINTS = (Device.POINTS,)
_KEYED = (Device.POINTS, Device.CROSSING)
_BASE = (Device.BASE_STATION,)
_ANY_DOOR = (Device.PSD, Device.TRAIN_DOOR)

ON_A_TRAIN = (*_TRAIN, *_MANUAL, *_DRIVERLESS, Device.TRAIN_DOOR, Device.RELAY, Device.TACHOMETER)

FAULTS = {
    "psd_fails_to_open": Entry("PSD fails to open", "Stays shut on an open command.", (Device.PLATFORM, Device.PSD)),
    "psd_only_one_opens": Entry("Only this PSD opens", "All the platform's other PSDs stay shut.", (Device.PSD,)),
    "psd_forced_open": Entry("PSD forced open", "Opens with no command, train or no train.", (Device.PSD,)),
    "train_doors_fail_to_open": Entry(
        "Train doors fail to open", "Stay shut on an open command.", (Device.TRAIN, Device.TRAIN_DOOR)
    ),
    "door_obstacle": Entry("Obstacle", "The closing door meets something, and reopens.", _ANY_DOOR),
    "door_fails_to_close": Entry("Fails to close", "Stays where it is on a close command.", _ANY_DOOR),
    "doors_slow": Entry(
        "Doors slow", "They take that much longer to open and close.", (Device.PLATFORM, Device.TRAIN), "percent", 50
    ),
    "door_wearing": Entry(
        "Wearing out", "Every 100 closings add that share to its times.", (Device.PSD,), "percent", 3
    ),
    "door_switch_open": Entry("Closed switch broken", "The door always reports open.", _ANY_DOOR),
    "door_switch_bridged": Entry("Closed switch bridged", "The door always reports closed.", _ANY_DOOR),
    "person_trapped": Entry(
        "Person trapped", "When the PSDs lock, someone is left between them and the train.", _PLATFORM
    ),
    "gap_detector_failed": Entry("Gap detector failed", "Always sees something between train and PSDs.", _PLATFORM),
    "sensor_stuck_on": Entry("Stuck ON", "Always sees a car body.", (Device.SENSOR,)),
    "sensor_stuck_off": Entry("Stuck OFF", "Never sees a car body.", (Device.SENSOR,)),
    "sensor_chatter": Entry("Chatters", "Gives the wrong state every other quarter second.", (Device.SENSOR,)),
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
    "door_lamp_failed": Entry("Door lamp blown", "Dark whatever the relays do.", _MANUAL),
    "platform_sensor_dead": Entry("Platform sensor dead", "The train never senses a platform alongside.", _MANUAL),
    "platform_sensor_stuck": Entry("Platform sensor stuck", "The train always senses a platform alongside.", _MANUAL),
    "brake_switch_stuck": Entry("Brake switch stuck", "Always says that the holding brake is on.", _TRAIN),
    "brakes_weak": Entry("Weak brakes", "Every brake loses that share of its force.", _TRAIN, "percent", 40),
    "traction_lost": Entry("Traction lost", "The train can coast and brake, but not pull.", _TRAIN),
    "crew_ignores_board": Entry("Crew ignores the board", "Opens the doors wherever the train halts.", _MANUAL),
    "tachometer_dead": Entry("Dead", "Gives no pulses.", (Device.TACHOMETER,)),
    "tachometer_noisy": Entry("Noisy", "Adds up to that share of false pulses.", (Device.TACHOMETER,), "percent", 40),
    "wheel_wear": Entry("Worn wheels", "They are that much smaller than the odometer believes.", _TRAIN, "percent", 3),
    "wheel_slide": Entry(
        "Wheels slide", "At each braking they turn that much too slowly for 3 s.", _TRAIN, "percent", 15
    ),
    "wheel_slip": Entry("Wheels slip", "At each start they turn that much too fast for 3 s.", _TRAIN, "percent", 15),
    "balise_reader_failed": Entry("Balise reader failed", "The cab that now leads reads no balise.", _TRAIN),
    "balise_missing": Entry("Missing", "No train reads it.", _BALISE),
    "balise_misplaced": Entry("Misplaced", "Lies that much further along its track.", _BALISE, "offset_mm", 30_000),
    "balise_wrong_id": Entry("Wrongly numbered", "Sends an ID that is not in the database.", _BALISE),
    "ato_runaway": Entry("ATO runs away", "Asks for full traction, whatever the limit.", _DRIVERLESS),
    "cpcs_failed": Entry("CPCS failed", "The train neither sends frames nor takes any.", _DRIVERLESS),
    "doc_stuck_on": Entry("DOC stuck high", "The open command is always given.", _DRIVERLESS),
    "psc_lost": Entry("PSC lost", "The door link carries nothing, either way.", _PLATFORM),
    "link_corruption": Entry("Door link corrupts", "That share of frames has bits flipped.", _PLATFORM, "rate", 0.2),
    "link_replay": Entry("Door link replays", "An old frame follows that share of frames.", _PLATFORM, "rate", 0.2),
    "link_delay": Entry("Door link late", "Every frame takes that much longer.", _PLATFORM, "delay_s", 3),
    "berthing_plate_failed": Entry("Berthing plate failed", "No train senses it. Only `radio` needs it.", _PLATFORM),
    "wpcs_stuck": Entry("WPCS stuck", "Answers the train, but works no PSD.", _PLATFORM),
    "radio_repeats": Entry("Radio repeats messages", "That share of messages arrives twice.", _TRAIN, "rate", 0.3),
    "radio_delay": Entry("Radio delays messages", "Each takes up to that much longer.", _TRAIN, "delay_s", 2),
    "base_station_failed": Entry("Base station failed", "No message passes between the trains and the centre.", _BASE),
    "base_station_loses": Entry("Base station loses messages", "That share is lost, both ways.", _BASE, "rate", 0.5),
    "points_jammed": Entry("Jammed", "The blades unlock on a throw, but do not move.", _POINTS),
    "points_detection_lost": Entry("Detection lost", "Neither position is detected.", _POINTS),
    "points_run_away": Entry("Runs away", "The machine throws against its command.", _POINTS),
    "oc_restart": Entry("OC restarts", "It answers nothing for its restart time, and keeps the key.", _KEYED),
}

ACTIONS = {
    "inject": Entry(
        "Inject a fault",
        "Starts the fault, until it is cleared or its time is up.",
        (),
        needs=("fault",),
        takes=("for_s",),
    ),
    "clear": Entry(
        "Clear a fault", "Ends the fault. Repairing a sensor or the laser also resets the TCU.", (), needs=("fault",)
    ),
    "repair": Entry(
        "Repair",
        "Clears every fault of the device and of its parts.",
        tuple(kind for kind in Device if kind not in (Device.TRACK, *_MANUAL, *_DRIVERLESS)),
    ),
    "bypass": Entry(
        "Bypass", "Lets the train leave this platform without proof of its PSDs: DIRM on manual stock.", _TRAIN
    ),
    "cycle_doors": Entry("Cycle the doors", "A crew that waits on a dark lamp opens and closes again now.", _MANUAL),
    "skip_stop": Entry("Skip the stop", "Runs through the next stop, or leaves this one with the doors shut.", _TRAIN),
    "emergency_brake": Entry("Emergency brake", "Stops the train and holds it.", _TRAIN),
    "release_brake": Entry(
        "Release the brake", "Also after lost PSC, rolling, a tachometer fault or an invalid position.", _TRAIN
    ),
    "isolate": Entry(
        "Isolate",
        "Takes it out of use. A door is pushed shut, locked and cut out of the loop.",
        (*_ANY_DOOR, Device.TACHOMETER),
    ),
    "restore": Entry("Restore", "Puts it back in use.", (*_ANY_DOOR, Device.TACHOMETER)),
    "reset_tcu": Entry("Reset the TCU", "It forgets the order of edges and finds the train anew.", _PLATFORM),
    "confirm_position": Entry("Confirm the position", "Staff read where the standing train is, and key it in.", _TRAIN),
    "drive_by_hand": Entry(
        "Drive by hand", "An attendant drives, with the side selector and door buttons.", _DRIVERLESS
    ),
    "drive_automatically": Entry("Drive automatically", "ATO takes over again.", _DRIVERLESS),
    "drive_restricted": Entry(
        "Restricted manual driving", "The crew drives slowly, on an authority passed by telephone.", _TRAIN
    ),
    "end_restricted": Entry("End restricted driving", "ATP supervises the authority again.", _TRAIN),
    "take_over": Entry("Take over", "Puts the cab's controls in your hands. ATP still protects the train.", _TRAIN),
    "hand_back": Entry("Hand back", "The crew or ATO drives again. The doors must be shut.", _TRAIN),
    "set_notch": Entry("Set the notch", "Power is 1 to 4, the brake -1 to -7, and 0 coasts.", _TRAIN, needs=("notch",)),
    "set_reverser": Entry(
        "Set the reverser", "A train can set back 10 m within a platform, at 5 km/h.", _TRAIN, needs=("direction",)
    ),
    "select_side": Entry("Select the side", "Chooses the doors that the open button works.", _TRAIN, needs=("side",)),
    "open_doors": Entry("Open the doors", "Presses the open button.", _TRAIN),
    "close_doors": Entry("Close the doors", "On driverless stock the side selector must be off.", _TRAIN),
    "wcc_takeover": Entry("WCC takes over", "The PSDs obey the WCC, and no driverless train.", _PLATFORM),
    "wcc_open": Entry("WCC opens the PSDs", "After a takeover. Nothing checks that a train is there.", _PLATFORM),
    "wcc_close": Entry("WCC closes the PSDs", "After a takeover.", _PLATFORM),
    "wcc_hand_back": Entry("WCC hands back", "The WPCS works the PSDs again.", _PLATFORM),
    "platform_stop": Entry("Platform emergency stop", "Stops trains there. It needs platform protection.", _PLATFORM),
    "reset_platform_stop": Entry("Reset the emergency stop", "Trains may move there again.", _PLATFORM),
    "hold": Entry("Hold", "Keeps the train at this stop or the next, with its doors open.", _TRAIN, takes=("for_s",)),
    "release_hold": Entry("Release the hold", "Lets a held train go.", _TRAIN),
    "reroute": Entry("Reroute", "Goes on by a named route, or as another service.", _TRAIN, takes=("route", "service")),
    "turn_back": Entry("Turn back", "Reverses at the next place that allows it.", _TRAIN, takes=("service",)),
    "set_route": Entry("Set the route", "Lets the train ask for its points again after a forced release.", _TRAIN),
    "force_release": Entry("Force release", "Asks the holder to give it up. It refuses if it could not stop.", _KEYED),
    "confirm_clear": Entry(
        "Confirm clear", "Staff secure a silent train and confirm that it stands clear, which frees its keys.", _TRAIN
    ),
    "speed_limit": Entry(
        "Temporary speed limit", "Lowers the track's limit.", (Device.TRACK,), needs=("limit_kmh",), takes=("for_s",)
    ),
    "lift_speed_limit": Entry("Lift the speed limit", "Ends a temporary limit.", (Device.TRACK,)),
    "add_train": Entry(
        "Add a train", "The target is its new name.", (), needs=("service",), takes=("car_type", "driving", "start_m")
    ),
    "remove_train": Entry("Remove the train", "Takes a standing train with closed doors off the line.", _TRAIN),
}

# The centre's orders to a train. The others are given on the spot.
BY_RADIO = (
    "emergency_brake",
    "release_brake",
    "hold",
    "release_hold",
    "skip_stop",
    "reroute",
    "turn_back",
    "set_route",
)
# Only these set a protection aside.
OVERRIDES = ("bypass", "wcc_open", "wcc_close", "confirm_clear", "confirm_position", "drive_restricted")

HAZARDS = {
    "departed_psd_unopened": "The train left after opening its doors onto a PSD that stayed shut.",
    "departed_train_doors_unopened": "The train left a stop at which none of its doors opened on the crew's command.",
    "doors_opened_out_of_position": "A door unlocked with the train more than 10 mm outside the tolerance.",
    "doors_opened_onto_track": "The train opened its doors on a side with no platform.",
    "door_opened_onto_panel": "A train door opened where a fixed panel faces it, and no PSD.",
    "psd_locked_at_open_door": "A PSD locked in front of a train door that was open by 300 mm or more.",
    "moved_with_person_trapped": "The train moved with someone between it and the PSDs.",
    "ran_off_track": "The train ran through a buffer stop, or rolled back off the line.",
    "rolled_away": "The train rolled more than 2 m with its holding brake on.",
    "psd_open_without_train": "A PSD stood open with no train behind it.",
    "moved_with_doors_open": "The train moved with one of its doors open, or a PSD open beside it.",
    "overspeed": "The train ran more than 8 km/h over its limit, which is past what ATP allows for.",
    "collision": "Two trains touched, or met in one switching area.",
    "door_opened_against_dmc": "A locked door of either kind opened while the train's DMC was high.",
    "position_outside_bounds": "The train was outside the interval that its odometer called valid.",
    "authority_overrun": "The train came onto points not locked and detected for it, or too near a train or buffer.",
    "points_moved_under_train": "Points moved with a train in their switching area.",
    "ran_through_points": "The train reached points that did not lie for it, and derailed.",
    "deadlock": "Standing trains have waited for each other, in a circle, for 30 s.",
}

POWER_NOTCHES, BRAKE_NOTCHES = 4, 7
RELAYS = ("DOR1", "DOR2", "K2", "K2T", "DIR")
DRIVERLESS_RELAYS = ("ZVR",)
BOARDS = ("driver-board", "conductor-board")
