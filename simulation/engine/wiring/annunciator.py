"""Says when an alarm is back to normal. One that marks a moment, and no lasting state, is so at once."""

from collections.abc import Collection, Iterable

from simulation.engine.common.events import Event
from simulation.engine.common.signals import Berthing, DoorCommand
from simulation.engine.control.atc import PATIENCE_MS
from simulation.engine.monitors.crowds import EASED_PERCENT, crowding_percent
from simulation.engine.monitors.traffic import TrafficMonitor
from simulation.engine.plant.crew import Stage
from simulation.engine.plant.doors import Door
from simulation.engine.wiring.lineside import Lineside
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.wiring.surroundings import Surroundings
from simulation.engine.wiring.wayside import Wayside
from simulation.scenario.targets import BASE_STATION


def clear_alarms(
    around: Surroundings, trains: dict[str, Onboard], traffic: TrafficMonitor, due: Collection[str] = ()
) -> None:
    """`due` are the trains that wait to enter."""
    log = around.log
    for key, event in list(log.standing_alarms.items()):
        kind, subject, unit = key
        owner, _, part = subject.partition("/")
        if kind == "deadlock":
            stands = any(circle[0] == owner for circle in traffic.circles)
        elif kind == "train_not_entered":
            stands = owner in due
        elif subject == BASE_STATION:
            stands = around.radio.base_loss_rate == 1
        elif kind == "order_not_delivered":
            stands = owner in trains and (
                trains[owner].eis.is_silent or trains[owner].train.restrictions_kmh != around.ats.limits_kmh
            )
        elif kind == "platform_overcrowded" and around.passengers:
            stands = crowding_percent(around.passengers, around.passengers.crowds[owner]) > EASED_PERCENT
        elif owner in around.waysides:
            stands = _at_platform(around.waysides[owner], kind, part, unit)
        elif owner in around.linesides:
            stands = _at_points(around.linesides[owner], event)
        else:
            stands = owner in trains and _on_train(trains[owner], kind, part)
        if not stands:
            log.clear(kind, subject, unit)


def _at_door(doors: Iterable[Door], kind: str, name: str) -> bool:
    return any(door.name == name and (door.blocked if kind == "door_blocked" else door.isolated) for door in doors)


def _at_platform(wayside: Wayside, kind: str, part: str, unit: str) -> bool:
    psds, lmcu, suspects = wayside.platform.psds, wayside.lmcu, wayside.tcu.named_suspects
    match kind:
        case "sensor_fault":
            return suspects[:1] == [part] if part else bool(suspects)
        case "unit_failed":
            return unit in wayside.platform.failed_units
        case "psd_not_opened":
            return bool(lmcu.unopened(psds.reports))
        case "car_type_unknown":
            return lmcu.order is DoorCommand.OPEN and lmcu.is_unsure
        case "platform_stopped":
            return wayside.guard is not None and wayside.guard.is_stopped
        case "gap_occupied":
            return wayside.guard is not None and wayside.guard.gap_occupied
        case "psd_not_closed":
            return lmcu.reported_open
        case "door_blocked" | "door_isolated":
            return _at_door(psds.doors, kind, part)
        case "wcc_in_control":
            return wayside.wpcs.wcc_has_control
        case "psd_open_without_train":
            return wayside.monitor.reported
    return False


def _at_points(lineside: Lineside, event: Event) -> bool:
    oc = lineside.oc
    match event["kind"]:
        case "points_not_detected":
            return oc.detected is not oc.commanded
        case "oc_down":
            return oc.down_until_ms > 0
        case "force_release_unanswered":
            return oc.grant is not None and oc.grant.train == event["train"]
        case "points_moved_under_train":
            return lineside.machine.is_moving
    return False


def _on_train(onboard: Onboard, kind: str, part: str) -> bool:
    train, cab, odometer, monitor = onboard.train, onboard.cab, onboard.atp.odometer, onboard.monitor
    if kind in ("door_blocked", "door_isolated"):
        return _at_door((*train.left_doors.doors, *train.right_doors.doors), kind, part)
    watch = onboard.eis.platforms
    states = {
        "emergency_brake": train.motion.emergency_brake,
        "atp_intervention": onboard.atp.tripped,
        "tachometer_fault": odometer.speed.has_fault,
        "balise_missed": odometer.missed > 0,
        "position_invalid": not odometer.valid,
        "train_radio_lost": onboard.eis.is_silent,
        "train_standing": onboard.waits.is_overdue,
        "restricted_manual": onboard.atp.is_restricted,
        "position_confirmed": odometer.is_keyed_in,
        "confirmed_clear": onboard.eis.is_secured,
        "bypass_on": cab.is_bypassed or (watch is not None and watch.bypassed_at is not None),
        "rolled_away": monitor.has_rolled_away and train.motion.speed_mps > 0,
        "route_cancelled": onboard.eis.cancelled,
        "doors_opened_onto_track": monitor.onto_track,
        "doors_opened_out_of_position": train.doors_unlocked > 0,
        "moved_with_doors_open": monitor.doors_open,
        "overspeed": monitor.too_fast,
        "position_outside_bounds": monitor.out_of_bounds,
        "collision": train.motion.wrecked,
        "ran_off_track": train.motion.wrecked,
        "ran_through_points": train.motion.wrecked,
    }
    if isinstance(cab, ManualCab):
        states |= {
            "radio_lost": cab.lamp.alongside and cab.radio.psds_closed is None,
            "platform_sensor_fault": cab.enable.disagrees,
            "door_lamp_dark": not train.lamp_lit,
            "train_held": cab.stage == Stage.HELD,
        }
    else:
        is_overdue = cab.atc.stage_ms >= PATIENCE_MS or cab.atc.stage is Berthing.RUNNING
        states |= {
            "psc_failed": cab.atc.stage is Berthing.NO_PSC,
            "doors_waiting": is_overdue and not (cab.is_dwelling or cab.is_free_to_go),
        }
    return states.get(kind, False)
