"""What a screen needs to draw the real platform. A log tells of all doors at once, so all are drawn alike."""

from typing import Any

from simulation.engine.readout.picture import stop_position
from simulation.engine.shadow.shadow import Shadow
from simulation.engine.shadow.stay import Stay
from stations.spec import Side


def picture(shadow: Shadow) -> dict[str, Any]:
    tcu, stay, reading = shadow.units.tcu, shadow.stay, shadow.last
    platform = {
        "train": str(stay.number) if stay else None,
        **stop_position(tcu, tcu.verdict, tcu.face, tcu.face),
        "rear_sensor": None,
        "laser_range_mm": None if shadow.units.laser_gives_error else reading.laser_mm,
        "car_type_by_radio": reading.car_type is not None,
        "real_verdict": reading.verdict,
        "psds": _doors(reading.psd_closed, len(shadow.spec.psds)),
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


def _train(shadow: Shadow, stay: Stay) -> dict[str, Any]:
    car, spec, reading = shadow.units.tcu.car_types[0], shadow.spec, shadow.last
    count = len(car.door_positions_mm)
    return {
        "car_type": car.slug,
        "driving": "manual",
        "speed_mps": None,
        "errors_mm": {spec.slug: round(shadow.units.position_mm)},
        "platform": spec.slug,
        "backs_out": False,
        "changed_ends": False,
        "doors": {side: _doors(reading.train_doors_closed or side is not spec.side, count) for side in Side},
        "relays": stay.lamp.relays(),
        "psds_closed": reading.psd_closed,
        "lamp_lit": stay.lamp.lit,
    }


def _doors(closed: bool, count: int) -> dict[str, list[int]]:
    return {"open_percent": [] if closed else [100] * count, "isolated": [], "blocked": []}
