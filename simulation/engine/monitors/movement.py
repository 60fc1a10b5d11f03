"""Hazards of a moving train."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import LEFT, RIGHT
from simulation.engine.monitors.doors import is_beside
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.points import PointMachine
from simulation.engine.plant.train import Train
from stations.spec.checks import KMH_PER_MPS

# ATP brakes at up to 5 km/h over the limit, and full traction adds 3 more before it is cut off.
OVERSPEED_GRACE_MPS: Final = 8 / KMH_PER_MPS


@dataclass(slots=True, eq=False)
class MovementMonitor:
    """Reports each hazard when it begins, and not again while it lasts.

    A controller's interval and authority come in as claims, to be held against the truth.
    """

    train: Train
    last_nose_mm: float
    doors_open: bool = False
    onto_track: bool = False
    too_fast: bool = False
    out_of_bounds: bool = False
    moving_under: list[str] = field(default_factory=list)

    def watch_doors(self, platform: Platform | None, log: EventLog) -> None:
        doors = self._open_doors(platform) if self.train.motion.speed_mps > 0 else None
        if doors and not self.doors_open:
            log.emit("moved_with_doors_open", self.train.id, doors=doors)
        self.doors_open = doors is not None

    def watch_door_side(self, log: EventLog) -> None:
        train, beside = self.train, self.train.alongside
        served = None
        if beside and train.motion.tail_mm < beside.end_mm:
            # A train that has changed ends here has the platform on its other side.
            served = LEFT if (beside.platform.side is LEFT) == (beside.sense > 0) else RIGHT
        side = next((side for side in (LEFT, RIGHT) if side is not served and train.doors(side).unlocked), None)
        if side and not self.onto_track and not train.motion.speed_mps:
            self.onto_track = True
            log.emit("doors_opened_onto_track", train.id, side=side)
        elif side is None:
            self.onto_track = False

    def watch_speed(self, log: EventLog) -> None:
        motion = self.train.motion
        too_fast = motion.speed_mps > OVERSPEED_GRACE_MPS and motion.speed_mps > motion.limit_mps + OVERSPEED_GRACE_MPS
        if too_fast and not self.too_fast:
            speed_kmh, limit_kmh = round(motion.speed_mps * KMH_PER_MPS, 1), round(motion.limit_mps * KMH_PER_MPS, 1)
            log.emit("overspeed", self.train.id, speed_kmh=speed_kmh, limit_kmh=limit_kmh)
        self.too_fast = too_fast

    def watch_interval(self, valid: bool, low_mm: float, high_mm: float, log: EventLog) -> None:
        at_mm = self.train.motion.position_mm
        outside = valid and not low_mm <= at_mm <= high_mm
        if outside and not self.out_of_bounds:
            log.emit("position_outside_bounds", self.train.id, by_mm=round(max(low_mm - at_mm, at_mm - high_mm)))
        self.out_of_bounds = outside

    def watch_track(self, authority_mm: float, machines: dict[str, PointMachine], log: EventLog) -> None:
        train, motion = self.train, self.train.motion
        was_mm, nose_mm = self.last_nose_mm, motion.nose_mm
        self.last_nose_mm = nose_mm
        if was_mm <= authority_mm < nose_mm:
            log.emit("authority_overrun", train.id, speed_kmh=round(motion.speed_mps * KMH_PER_MPS, 1))
        moving = []
        for points in motion.way.points:
            if points.start_mm <= nose_mm and motion.tail_mm <= points.end_mm:
                machine = machines[points.slug]
                if was_mm < points.node_mm <= nose_mm and machine.lie is not points.lie:
                    log.emit("ran_through_points", train.id, points=points.slug, needed=points.lie)
                if machine.is_moving:
                    moving.append(points.slug)
                    if points.slug not in self.moving_under:
                        log.emit("points_moved_under_train", points.slug, train=train.id)
        self.moving_under = moving

    def _open_doors(self, platform: Platform | None) -> str | None:
        if self.train.doors_unlocked:
            return "a train door"
        if (
            platform
            and platform.psds.unlocked
            and any(p.opening and is_beside(self.train, p) for p in platform.psds.doors)
        ):
            return "a PSD"
        return None
