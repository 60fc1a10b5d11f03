"""What a screen needs to draw the real platform. Where a log tells of all doors at once, all are drawn alike."""

from typing import Any

from simulation.engine.common.reading import PSD_FULLY_OPEN, PSD_UNKNOWN, PSD_UNLOCKED, PSD_UNLOGGED, UNKNOWN_SENSORS
from simulation.engine.control.board import board_face
from simulation.engine.readout.picture import stop_position
from simulation.engine.shadow.logged_tcu import is_blind
from simulation.engine.shadow.shadow import Shadow
from simulation.engine.shadow.stay import Stay
from stations.spec import Side
from stations.spec.platform import CODE_BITS, SENSOR_NAMES


def picture(shadow: Shadow) -> dict[str, Any]:
    tcu, stay, reading, verdict = shadow.units.tcu, shadow.stay, shadow.last, shadow.verdict
    face = tcu.face
    if verdict is not None and verdict is not tcu.verdict:
        face = board_face(verdict, tcu.distance_mm, tcu.spec.tolerance_mm)
    platform = {
        "train": str(stay.number) if stay else None,
        **stop_position(tcu, verdict, face, face),
        "rear_sensor": None,
        "laser_range_mm": None if shadow.units.laser_gives_error else reading.laser_mm,
        "car_type_by_radio": reading.car_type is not None,
        "real_verdict": reading.verdict,
        "in_position": reading.in_position,
        "psd_command": reading.psd_command,
        "psds": _psds(shadow),
        "has_sensors": shadow.has_sensors or not shadow.has_read,
        "each_psd": bool(reading.psds),
        "unknown": _unknown(shadow),
        "failed_units": [],
    }
    return {
        "t_s": shadow.log.now_ms / 1000,
        "event_count": shadow.log.count,
        "platforms": {shadow.spec.slug: platform},
        "trains": {str(stay.number): _train(shadow, stay)} if stay else {},
        "points": {},
        "faults": [],
    }


def _unknown(shadow: Shadow) -> list[str]:
    """The signals that have no good sample. A log that goes by `in_position` does not lack its sensors."""
    reading, doors = shadow.last, shadow.calls.doors
    if not shadow.has_read:
        return ["sensor_code", "psd_closed", "train_doors_closed"]
    names = [SENSOR_NAMES[bit].value for bit in range(CODE_BITS) if reading.unknown >> bit & 1]
    if reading.unknown & UNKNOWN_SENSORS == UNKNOWN_SENSORS:
        names = ["sensor_code"] if shadow.has_sensors else []
    if is_blind(reading.unknown) and not shadow.has_sensors and reading.in_position is None:
        names.append("in_position")
    names += ["psd_closed"] if doors.psds_closed is None else []
    names += ["train_doors_closed"] if doors.train_closed is None else []
    return names + [f"psd_{number}_closed" for number in doors.unknown]


def _psds(shadow: Shadow) -> dict[str, list[int]]:
    calls, letters, psds = shadow.calls, shadow.last.psds, shadow.spec.psds
    together = PSD_UNKNOWN if calls.doors.psds_closed is None else PSD_UNLOGGED
    shown = [letters[psd.number - 1] if psd.number <= len(letters) else PSD_UNLOGGED for psd in psds]
    shown = [together if letter == PSD_UNLOGGED else letter for letter in shown]
    opened = PSD_UNLOCKED + PSD_FULLY_OPEN + ("" if calls.psds_closed else PSD_UNLOGGED)
    # Where the log has the switch at the end of a door's travel, a door that is short of it is drawn half open.
    moving = 50 if PSD_FULLY_OPEN in letters else 100
    percents = [
        (moving if letter == PSD_UNLOCKED else 100) if letter in opened and not psd.isolated else 0
        for psd, letter in zip(psds, shown, strict=True)
    ]
    return {
        "open_percent": percents if any(percents) else [],
        "isolated": list(calls.plan.isolated),
        "blocked": [],
        "unknown": [psd.number for psd, letter in zip(psds, shown, strict=True) if letter == PSD_UNKNOWN],
    }


def _train(shadow: Shadow, stay: Stay) -> dict[str, Any]:
    car, spec, calls = shadow.units.tcu.car_types[0], shadow.spec, shadow.calls
    count, closed = len(car.door_positions_mm), calls.doors.train_closed
    return {
        "car_type": car.slug,
        "driving": "manual",
        "speed_mps": None,
        "errors_mm": {spec.slug: round(shadow.units.position_mm)},
        "platform": spec.slug,
        "backs_out": False,
        "changed_ends": False,
        "doors": {side: _doors(closed if side is spec.side else True, count) for side in Side},
        "relays": stay.lamp.relays(),
        "psds_closed": calls.doors.psds_closed,
        "lamp_lit": stay.lamp.lit,
    }


def _doors(closed: bool | None, count: int) -> dict[str, list[int]]:
    unknown = list(range(1, count + 1)) if closed is None else []
    return {"open_percent": [100] * count if closed is False else [], "isolated": [], "blocked": [], "unknown": unknown}
