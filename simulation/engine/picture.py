"""What a screen needs to draw one moment of a run."""

from typing import Any, Final

from simulation.engine.onboard import Onboard
from simulation.engine.plant.doors import DoorSet
from simulation.engine.signals import BoardFace
from simulation.engine.wayside import Wayside
from simulation.engine.world import World

PICTURE_FORMAT: Final = 1


def picture(world: World) -> dict[str, Any]:
    return {
        "t_s": world.log.now_ms / 1000,
        "event_count": world.log.count,
        "platforms": {slug: _platform(wayside) for slug, wayside in world.waysides.items()},
        "trains": {train_id: _train(onboard) for train_id, onboard in world.trains.items()},
        "faults": [{"fault": f.name, "target": f.target, "value": f.value} for f in world.faults.active.values()],
    }


def _platform(wayside: Wayside) -> dict[str, Any]:
    platform, tcu = wayside.platform, wayside.tcu
    return {
        "train": platform.train.id if platform.train else None,
        "verdict": wayside.verdict,
        "sensor_code": tcu.tracker.code,
        "rear_sensor": tcu.rear_on,
        "suspects": tcu.named_suspects,
        "laser_range_mm": platform.laser.range_mm,
        "distance_mm": tcu.distance_mm,
        "car_types": [car_type.slug for car_type in tcu.car_types] if wayside.verdict else [],
        "car_type_by_radio": wayside.lmcu.radio_type is not None,
        "driver_board": _board(platform.driver_board),
        "conductor_board": _board(platform.conductor_board),
        "psd_order": wayside.lmcu.order,
        "psds": _doors(platform.psds),
        "failed_units": platform.failed_units,
    }


def _train(onboard: Onboard) -> dict[str, Any]:
    train, motion = onboard.train, onboard.train.motion
    return {
        "service": train.working.path.service.slug,
        "car_type": train.working.car_type.slug,
        "position_mm": round(motion.position_mm),
        "speed_mps": round(motion.speed_mps * motion.direction, 2) + 0.0,
        "emergency_brake": motion.emergency_brake,
        "stage": onboard.crew.stage,
        "platform": train.alongside.platform.slug if train.alongside else None,
        "doors": {"left": _doors(train.left_doors), "right": _doors(train.right_doors)},
        "relays": onboard.lamp.relays(),
        "psds_closed": onboard.radio.psds_closed,
        "lamp_lit": train.lamp_lit,
    }


def _board(face: BoardFace) -> dict[str, Any]:
    return {"verdict": face.verdict, "text": face.text, "colour": face.colour}


def _doors(doors: DoorSet) -> dict[str, Any]:
    stroke = doors.stroke
    return {
        # Empty while all are locked, which is most of the time.
        "open_percent": [-(-door.opening * 100 // stroke) for door in doors.doors] if doors.unlocked else [],
        "isolated": [door.number for door in doors.doors if door.isolated],
        "blocked": [door.number for door in doors.doors if door.blocked],
    }
