"""What a screen needs to draw one moment of a run."""

from collections.abc import Collection
from typing import Any, Final

from simulation.engine.common.messages import Report
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import BoardFace, Verdict
from simulation.engine.common.way import Way
from simulation.engine.control import link_frames
from simulation.engine.control.oc import key_hint
from simulation.engine.control.tcu import Tcu
from simulation.engine.plant.doors import DoorSet
from simulation.engine.plant.hand_controls import HandControls
from simulation.engine.readout import people
from simulation.engine.wiring.driverless_cab import SIGNALS, DriverlessCab
from simulation.engine.wiring.lineside import Lineside
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.wiring.wayside import Wayside
from simulation.engine.world import World
from stations.spec.berths import Berth

# A train tells where it is to each platform this near.
NEAR_MM: Final = 1_400_000
# A train this far from its last report has parted from it. A sound report lags by less.
PARTED_MM: Final = 30_000
# The parts of a picture that hold an entry for each device. Only a run with a demand has the last.
GROUPS: Final = ("platforms", "trains", "points", "crowds")


def picture(world: World, only: Collection[str] | None = None) -> dict[str, Any]:
    """With `only`, just those platforms, trains and points; and None for one that a whole picture leaves out."""
    around, now_ms = world.around, world.around.log.now_ms
    if only is None:
        groups = (
            {slug: _platform(wayside) for slug, wayside in around.waysides.items() if not wayside.is_plain},
            {train_id: _train(onboard, world) for train_id, onboard in world.trains.items()},
            {slug: _points(lineside) for slug, lineside in around.linesides.items()},
        )
    else:
        platforms = {slug: around.waysides[slug] for slug in only if slug in around.waysides}
        others = [name for name in only if name not in platforms and name not in around.linesides]
        groups = (
            {slug: None if wayside.is_plain else _platform(wayside) for slug, wayside in platforms.items()},
            {name: _train(world.trains[name], world) if name in world.trains else None for name in others},
            {slug: _points(around.linesides[slug]) for slug in only if slug in around.linesides},
        )
    crowds = [people.crowds(around.passengers, only)] if around.passengers else []
    return {
        "t_s": now_ms / 1000,
        "event_count": around.log.count,
        **dict(zip(GROUPS if crowds else GROUPS[:-1], [*groups, *crowds], strict=True)),
        "faults": [{"fault": f.name, "target": f.target, "value": f.value} for f in around.faults.active.values()],
        "speed_limits_kmh": dict(around.ats.limits_kmh),
    }


def stop_position(tcu: Tcu, verdict: Verdict | None, drivers: BoardFace, conductors: BoardFace) -> dict[str, Any]:
    return {
        "verdict": verdict,
        "sensor_code": tcu.tracker.code,
        "rear_sensor": tcu.rear_on,
        "suspects": tcu.named_suspects,
        "distance_mm": tcu.distance_mm,
        "car_types": [car_type.slug for car_type in tcu.car_types] if verdict else [],
        "driver_board": _board(drivers),
        "conductor_board": _board(conductors),
    }


def _platform(wayside: Wayside) -> dict[str, Any] | None:
    platform = wayside.platform
    berth = platform.train.alongside.berth if platform.train and platform.train.alongside else None
    return {
        "train": platform.train.id if platform.train else None,
        **({"berth": _berth(berth)} if berth else {}),
        **stop_position(wayside.tcu, wayside.verdict, platform.driver_board, platform.conductor_board),
        "laser_range_mm": platform.laser.range_mm,
        "car_type_by_radio": wayside.lmcu.radio_type is not None,
        "psd_order": wayside.lmcu.order,
        "psds": _doors(platform.psds),
        "failed_units": platform.failed_units,
        "wcc": wayside.wpcs.wcc_has_control,
        "emergency_stop": wayside.guard is not None and wayside.guard.is_stopped,
        "gap_occupied": wayside.guard is not None and wayside.guard.gap_occupied,
        "frames": _counts(wayside.wpcs.receiver),
    }


def _train(onboard: Onboard, world: World) -> dict[str, Any] | None:
    now_ms = world.around.log.now_ms
    train, motion, cab, atp = onboard.train, onboard.train.motion, onboard.cab, onboard.atp
    way, odometer, at_mm, curves = motion.way, atp.odometer, motion.position_mm, atp.stop_curves
    authority_mm, wait, sampled_mm = onboard.eis.authority_mm, onboard.waits_for(), onboard.wheels.sampled_mm
    call = onboard.duty.call
    near = _platforms_near(way, at_mm)
    berths = {slug: _berth(p.berth) for slug, p in near.items() if p.berth}
    shown_to_mm = max(authority_mm, atp.front_mm + atp.braking_mm, motion.nose_mm)
    return {
        "service": call.service if call else way.plan.service.slug,
        "trip": call.trip if call else None,
        "car_type": train.working.car_type.slug,
        "driving": train.working.driving,
        "position_mm": round(at_mm),
        "speed_mps": round(motion.speed_mps * motion.direction, 2) + 0.0,
        "legs": [
            (leg.slug, leg.forward, round(leg.start_mm))
            for leg in way.legs
            if leg.end_mm > min(atp.rear_mm, motion.tail_mm) and leg.start_mm < shown_to_mm
        ],
        "errors_mm": {slug: round(p.sense * (at_mm - p.mark_mm)) for slug, p in near.items()},
        **({"berths": berths} if berths else {}),
        "platform": train.alongside.platform.slug if train.alongside else None,
        "backs_out": train.alongside is not None and train.alongside.sense < 0,
        "changed_ends": train.has_changed_ends,
        "next_stop": way.next_call(),
        "stage": cab.stage,
        "waits_for": wait[0] if wait else people.wait_of(onboard),
        "late_s": round(onboard.duty.lateness_s(now_ms, onboard.schedule.planned_s)),
        "headway_s": None if onboard.duty.headway_s is None else round(onboard.duty.headway_s),
        **(people.load(onboard.visits.boarding) if onboard.visits.boarding else {}),
        "held": now_ms < onboard.duty.held_until_ms,
        "controls": _controls(cab.controls) if cab.controls else None,
        "emergency_brake": motion.emergency_brake,
        "restricted": atp.is_restricted,
        "last_report": _last_report(onboard, world.around.radio.reports[train.id], now_ms),
        "doors": {"left": _doors(train.left_doors), "right": _doors(train.right_doors)},
        # From where the train truly was at the odometer's last cycle.
        "odometer": {
            "valid": odometer.valid,
            "error_mm": round(odometer.estimate_mm - sampled_mm),
            "low_mm": round(odometer.low_mm - sampled_mm),
            "high_mm": round(odometer.high_mm - sampled_mm),
            "speed_mps": round(odometer.speed.speed_mps, 2),
            "skidding": odometer.speed.is_skidding,
            "isolated": odometer.speed.isolated,
            "curve_radius_m": odometer.curve_radius_m,
        },
        "atp": {
            "authority_mm": round(authority_mm) if authority_mm > onboard.eis.rear_mm else None,
            "braking_mm": round(atp.braking_mm),
            "limit_mps": round(atp.limit_mps, 2),
            "permitted_mps": round(atp.permitted_mps, 2),
            "advised_mps": round(atp.advice.speed_mps, 2),
            "curve": [
                round(term, 3) for term in (curves.guaranteed_mps2, curves.gain_mps, curves.delay_s, curves.gain_m)
            ],
        },
        **(_manual(cab) if isinstance(cab, ManualCab) else _driverless(cab)),
    }


def _platforms_near(way: Way, at_mm: float) -> dict[str, PlatformOnWay]:
    """Of two passes by one platform, the nearer."""
    near: dict[str, PlatformOnWay] = {}
    for each in way.platforms:
        if abs(at_mm - each.mark_mm) < (abs(at_mm - near[each.slug].mark_mm) if each.slug in near else NEAR_MM):
            near[each.slug] = each
    return near


def _berth(berth: Berth) -> dict[str, Any]:
    return {"forward": berth.forward, "shift_mm": berth.shift_mm}


def _last_report(onboard: Onboard, report: Report, now_ms: int) -> dict[str, Any] | None:
    """Where the centre believes the train to be; None while that is fresh, and about right."""
    motion, age_ms = onboard.train.motion, now_ms - report.seq
    body = [span for span in report.spans if span.is_body]
    leg = motion.way.leg_at(motion.nose_mm)
    on_track_mm = leg.on_track(motion.nose_mm)
    is_near = any(s.track == leg.slug and s.low_mm - PARTED_MM <= on_track_mm <= s.high_mm + PARTED_MM for s in body)
    # Just over a joint, the last report ends on the track before.
    is_near = is_near or (motion.nose_mm - leg.start_mm < PARTED_MM and age_ms <= onboard.eis.silence_ms)
    if is_near and age_ms <= onboard.eis.silence_ms:
        return None
    spans = [(span.track, round(span.low_mm), round(span.high_mm), span.forward) for span in body]
    return {"t_s": report.seq / 1000, "spans": spans, "parted": not is_near}


def _controls(controls: HandControls) -> dict[str, Any]:
    desk = controls.desk
    return {
        "notch": controls.notch,
        "direction": "forward" if controls.train.motion.reverser > 0 else "back",
        "side": desk.selector or "off",
        "button": "open" if desk.open_button else "close" if desk.close_button else None,
        "no_power": controls.no_power,
    }


def _manual(cab: ManualCab) -> dict[str, Any]:
    return {"relays": cab.lamp.relays(), "psds_closed": cab.radio.psds_closed, "lamp_lit": cab.train.lamp_lit}


def _driverless(cab: DriverlessCab) -> dict[str, Any]:
    atc, cpcs = cab.atc, cab.atc.cpcs
    return {
        "by_hand": cab.by_hand,
        "bypassed": atc.bypassed,
        "psc_tries": atc.tries,
        "signals": [name for bit, name in enumerate(SIGNALS) if cab.signals >> bit & 1],
        "frames": _counts(cpcs.receiver),
        "sent": _decoded(cpcs.last_sent, link_frames.UP_FLAGS) if cab.train.alongside else None,
        "received": _decoded(cpcs.receiver.last_data, link_frames.DOWN_FLAGS) if cab.train.alongside else None,
    }


def _points(lineside: Lineside) -> dict[str, Any] | None:
    oc = lineside.oc
    return {
        "commanded": oc.commanded,
        "detected": lineside.machine.detected,
        # A throw that is not yet overdue.
        "throwing": oc.detection_due_ms is not None,
        "holder": oc.grant.train if oc.grant else None,
        "key": key_hint(oc.grant.key) if oc.grant else None,
        "queue": [train for train in oc.waiting() if not oc.grant or train != oc.grant.train],
        "oc_down": oc.down_until_ms > 0,
        "forcing": oc.forced is not None,
    }


def _decoded(data: bytes, flag_names: tuple[str, ...]) -> dict[str, Any] | None:
    frame = link_frames.decode(data)
    if frame is None:
        return None
    flags = [name for bit, name in enumerate(flag_names) if frame.flags >> bit & 1]
    t_s = frame.time * link_frames.TIME_STEP_MS / 1000
    return {"hex": data.hex(), "platform": frame.platform, "train": frame.train, "t_s": t_s, "flags": flags}


def _counts(receiver: link_frames.Receiver) -> dict[str, int]:
    return {"accepted": receiver.accepted, **receiver.dropped}


def _board(face: BoardFace) -> dict[str, Any]:
    return {"verdict": face.verdict, "text": face.text, "colour": face.colour}


def _doors(doors: DoorSet) -> dict[str, Any]:
    stroke = doors.stroke
    return {
        # Empty while all are locked, which is most of the time.
        "open_percent": [-(-door.opening * 100 // stroke) for door in doors.doors] if doors.unlocked else [],
        "isolated": doors.isolated,
        "blocked": [door.number for door in doors.doors if door.blocked] if doors.unlocked else [],
    }
