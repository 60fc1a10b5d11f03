"""What a controller needs to know of each alarm and hazard: how urgent it is, and what recovers from it."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Final


class Priority(StrEnum):
    """The most urgent first."""

    # A hazard: someone may be hurt.
    CRITICAL = "critical"
    # A train cannot go on, or a protection is set aside.
    HIGH = "high"
    # Service goes on, but will suffer.
    MEDIUM = "medium"
    LOW = "low"


@dataclass(frozen=True, slots=True)
class AlarmKind:
    priority: Priority
    title: str
    remedy: str


def _kinds(priority: Priority, **kinds: tuple[str, str]) -> dict[str, AlarmKind]:
    return {kind: AlarmKind(priority, title, remedy) for kind, (title, remedy) in kinds.items()}


ALARM_KINDS: Final = {
    **_kinds(
        Priority.CRITICAL,
        departed_psd_unopened=("Left with PSDs unopened", "Stop the train, and have the platform edge checked."),
        departed_train_doors_unopened=(
            "Left with doors unopened",
            "Hold the train at its next stop, and repair its doors.",
        ),
        doors_opened_out_of_position=("Doors open out of position", "Hold the train, and have the doorways cleared."),
        doors_opened_onto_track=("Doors open onto the track", "Close the doors, and stop trains on the next track."),
        door_opened_onto_panel=("Door open onto a panel", "Isolate those doors, or take this stock off the line."),
        psd_locked_at_open_door=("PSD locked at an open door", "Hold the train, and have the gap checked."),
        moved_with_person_trapped=("Moving with someone trapped", "Apply the emergency brake, and send help."),
        ran_off_track=("Off the end of the track", "Remove the train."),
        rolled_away=("Rolling away", "Stop the trains nearby, and repair the brakes."),
        psd_open_without_train=("PSD open onto the track", "Close or isolate the PSD, and stop the next train."),
        moved_with_doors_open=("Moving with doors open", "Apply the emergency brake, then close or isolate the door."),
        overspeed=("Overspeed", "Apply the emergency brake, and have the brakes and wheels checked."),
        collision=("Collision", "Stop the trains nearby, and remove the two once they are empty."),
        door_opened_against_dmc=("Door opened against DMC", "Hold the train, and repair its door signals."),
        position_outside_bounds=("Position outside its interval", "Stop the train, and confirm its position."),
        authority_overrun=("Authority overrun", "Apply the emergency brake, and stop the trains nearby."),
        points_moved_under_train=("Points moved under a train", "Stop the train, and repair the point machine."),
        ran_through_points=("Derailment", "Remove the train, and repair the point machine."),
        deadlock=("Deadlock", "Force the release of points, or reroute or remove one of the trains."),
    ),
    **_kinds(
        Priority.HIGH,
        psd_not_opened=("PSDs did not open", "Repair or isolate them. A train that waits can be bypassed."),
        platform_stopped=("Platform emergency stop", "Have the platform checked, then reset the stop."),
        gap_occupied=("Gap occupied", "Have the gap cleared, or the detector repaired."),
        order_not_delivered=("Order not delivered", "Repair the radio, and give the order again."),
        train_standing=("Train standing", "Repair what it waits for, or remove the train."),
        restricted_manual=("Restricted manual driving", "Repair the radio, and end it at a standstill."),
        position_confirmed=("Position keyed in", "It ends at the next balise."),
        confirmed_clear=("Train confirmed clear", "Repair its radio, or remove it."),
        psd_not_closed=("PSDs not closed", "Repair or isolate them."),
        door_blocked=("Door blocked", "Remove the obstacle, or isolate the door."),
        bypass_on=("Bypass on", "Have the platform edge watched. It resets when the train has left."),
        door_lamp_dark=("Door lamp dark", "Repair the fault and cycle the doors, or bypass a PSD fault."),
        train_held=("No good stop", "Repair the fault, or skip the stop."),
        emergency_brake=(
            "Emergency brake",
            "Repair the cause, then release the brake. ATP releases its own at a standstill.",
        ),
        tachometer_fault=("Tachometer fault", "Repair or isolate it, then release the brake."),
        position_invalid=("Position invalid", "Release the brake to creep on, or confirm the position."),
        psc_failed=("No PSC", "Repair the link or skip the stop, then release the brake."),
        doors_waiting=("Doors hold the train", "Repair or isolate, take over at the WCC, skip the stop, or bypass."),
        train_radio_lost=(
            "Train radio lost",
            "Repair it, drive in restricted manual, or confirm that the train stands clear.",
        ),
        points_not_detected=("Points not detected", "Repair them, or reroute trains clear of them."),
        route_cancelled=("Route cancelled", "Set the route, or reroute the train."),
        tcu_disagrees=("Real TCU disagrees", "Have the TCU checked, and the platform's settings in the admin."),
    ),
    **_kinds(
        Priority.MEDIUM,
        train_not_entered=("Train not entered", "It enters in the next safe gap. Move on the train that it names."),
        platform_overcrowded=("Platform overcrowded", "Get trains to it, and have staff hold people at the gates."),
        sensor_fault=("Sensor fault", "Repair it, or have trains skip the stop."),
        car_type_unknown=("Car type unknown", "Repair the train's radio, and have the shut PSDs watched."),
        platform_sensor_fault=("Platform sensor fault", "Repair it."),
        sensor_stuck=("Sensor stuck", "Have it cleaned, aligned or replaced."),
        sensor_chattering=("Sensor chattering", "Have its wiring and its alignment checked."),
        feed_silent=("Feed silent", "Check the logger and its link. The platform is not watched meanwhile."),
        unit_failed=("Unit failed", "Repair or replace it."),
        radio_lost=("Door radio lost", "Repair the radio, or bypass once the PSDs are seen to be closed."),
        atp_intervention=("ATP intervention", "It releases at a standstill. If it repeats, have the train checked."),
        oc_down=("OC down", "Wait for its restart. Trains wait before the points meanwhile."),
        force_release_unanswered=("Forced release unanswered", "Confirm that the train stands clear."),
    ),
    **_kinds(
        Priority.LOW,
        door_isolated=("Door isolated", "Restore it once it is repaired."),
        doors_slowing=("Doors growing slower", "Have their drives and tracks serviced."),
        balise_missed=("Balise missed", "Have the balise and the reader checked. A second miss stops the train."),
        stop_missed=("Stop missed", "Tell the passengers, and have the brakes checked."),
        wcc_in_control=("WCC in control", "Work the PSDs from the WCC, and hand them back afterwards."),
    ),
}
