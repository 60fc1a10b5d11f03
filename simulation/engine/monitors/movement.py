"""Hazards of a moving train."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import LEFT, RIGHT
from simulation.engine.monitors.doors import is_beside
from simulation.engine.plant.motion import MPS2_PER_PERMILLE
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.points import PointMachine
from simulation.engine.plant.traffic import Traffic
from simulation.engine.plant.train import Train
from stations.spec.units import KMH_PER_MPS

# ATP brakes at up to 5 km/h over the limit, and full traction adds 3 more before it is cut off.
OVERSPEED_GRACE_MPS: Final = 8 / KMH_PER_MPS
# A train that is told of a limit too late to brake for it must slow with at least this share of its brake.
SLOWING_SHARE: Final = 0.3
ROLLED_AWAY_MM: Final = 2_000


@dataclass(slots=True, eq=False)
class MovementMonitor:
    """Reports each hazard when it begins, and not again while it lasts.

    It judges from the plant alone. Only the odometer's interval comes in, as a claim to be held against the truth.
    """

    train: Train
    last_nose_mm: float
    separation_mm: float = 0.0
    doors_open: bool = False
    onto_track: bool = False
    too_fast: bool = False
    too_near: bool = False
    # Since the train last stood, and whether it has overrun its authority since.
    stood_ms: int = 0
    has_overrun: bool = False
    has_rolled_away: bool = False
    out_of_bounds: bool = False
    moving_under: list[str] = field(default_factory=list)
    # By track: the temporary limit, when it reached the train, and its speed then.
    restricted: dict[str, tuple[float, int, float]] = field(default_factory=dict)

    def watch_doors(self, platform: Platform | None, log: EventLog, opposite: Platform | None = None) -> None:
        doors = self._open_doors(platform, opposite) if self.train.motion.speed_mps > 0 else None
        if doors and not self.doors_open:
            log.emit("moved_with_doors_open", self.train.id, doors=doors)
        self.doors_open = doors is not None

    def watch_door_side(self, log: EventLog) -> None:
        train = self.train
        served = train.alongside.side if train.alongside else None
        side = next((side for side in (LEFT, RIGHT) if side is not served and train.doors(side).unlocked), None)
        if side and not self.onto_track and not train.motion.speed_mps:
            self.onto_track = True
            log.emit("doors_opened_onto_track", train.id, side=side)
        elif side is None:
            self.onto_track = False

    def watch_speed(self, log: EventLog) -> None:
        motion = self.train.motion
        limit_mps = allowed_mps = motion.limit_mps
        if self.restricted or self.train.restrictions_kmh:
            limit_mps, allowed_mps = self._restricted_mps(log.now_ms)
        too_fast = motion.speed_mps > allowed_mps + OVERSPEED_GRACE_MPS
        if too_fast and not self.too_fast:
            speed_kmh, limit_kmh = round(motion.speed_mps * KMH_PER_MPS, 1), round(limit_mps * KMH_PER_MPS, 1)
            log.emit("overspeed", self.train.id, speed_kmh=speed_kmh, limit_kmh=limit_kmh)
        self.too_fast = too_fast
        has_rolled_away = motion.rolled_mm > ROLLED_AWAY_MM
        if has_rolled_away and not self.has_rolled_away:
            log.emit("rolled_away", self.train.id, direction="forward" if motion.direction > 0 else "back")
        self.has_rolled_away = has_rolled_away

    def watch_interval(self, valid: bool, low_mm: float, high_mm: float, log: EventLog) -> None:
        at_mm = self.train.motion.position_mm
        outside = valid and not low_mm <= at_mm <= high_mm
        if outside and not self.out_of_bounds:
            log.emit("position_outside_bounds", self.train.id, by_mm=round(max(low_mm - at_mm, at_mm - high_mm)))
        self.out_of_bounds = outside

    def watch_track(self, traffic: Traffic, machines: dict[str, PointMachine], log: EventLog) -> None:
        """No authority can lead onto points not locked and detected for the train, near another, or off the track."""
        train, motion = self.train, self.train.motion
        was_mm, nose_mm = self.last_nose_mm, motion.nose_mm
        self.last_nose_mm = nose_mm
        overruns, other = was_mm <= motion.way.barrier_mm < nose_mm, None
        if nose_mm == was_mm:
            self.stood_ms, self.has_overrun = log.now_ms, False
        else:
            near = traffic.ahead_of(train, nose_mm + self.separation_mm)
            if near and not self.too_near and nose_mm > was_mm:
                overruns, other = True, near[0][1].id
            self.too_near = bool(near)
        if train.is_off_the_track and not motion.wrecked:
            log.emit("ran_off_track", train.id, speed_kmh=round(motion.speed_mps * KMH_PER_MPS, 1))
        moving = []
        for points in motion.way.points:
            if points.start_mm <= nose_mm and motion.tail_mm <= points.end_mm:
                machine = machines[points.slug]
                if was_mm <= points.start_mm < nose_mm:
                    overruns = overruns or machine.detected is not points.lie or machine.locked_for != train.id
                if was_mm < points.node_mm <= nose_mm:
                    if machine.lie is not points.lie:
                        lie, stood_s = points.lie, self.stood_ms / 1000
                        log.emit("ran_through_points", train.id, points=points.slug, needed=lie, stood_s=stood_s)
                    elif machine.detected is not points.lie and not self.has_overrun:
                        overruns = True
                if machine.is_moving:
                    moving.append(points.slug)
                    if points.slug not in self.moving_under:
                        log.emit("points_moved_under_train", points.slug, train=train.id)
        self.moving_under = moving
        if overruns:
            self.has_overrun, speed_kmh = True, round(motion.speed_mps * KMH_PER_MPS, 1)
            log.emit("authority_overrun", train.id, speed_kmh=speed_kmh, other=other, stood_s=self.stood_ms / 1000)

    def _restricted_mps(self, now_ms: int) -> tuple[float, float]:
        """The limit under the train, and the most that it may be doing while it slows to a new one."""
        motion, known = self.train.motion, self.restricted
        self.restricted = {
            track: known[track] if track in known and known[track][0] == kmh else (kmh, now_ms, motion.speed_mps)
            for track, kmh in self.train.restrictions_kmh.items()
        }
        limit_mps = allowed_mps = motion.limit_mps
        for leg in motion.under:
            if leg.slug in self.restricted:
                kmh, since_ms, from_mps = self.restricted[leg.slug]
                ceiling_mps = motion.dynamics.ceiling_mps(from_mps, (now_ms - since_ms) / 1000, self._slowing_mps2())
                limit_mps = min(limit_mps, kmh / KMH_PER_MPS)
                allowed_mps = min(allowed_mps, max(kmh / KMH_PER_MPS, ceiling_mps))
        return limit_mps, allowed_mps

    def _slowing_mps2(self) -> float:
        motion, car = self.train.motion, self.train.motion.car_type
        brake_mps2 = min(car.service_brake_kmhps, car.guaranteed_brake_kmhps) / KMH_PER_MPS
        steepest_permille = max(0.0, *[-leg.gradient_permille for leg in motion.way.legs])
        return SLOWING_SHARE * max(0.0, brake_mps2 - steepest_permille * MPS2_PER_PERMILLE)

    def _open_doors(self, platform: Platform | None, opposite: Platform | None) -> str | None:
        if self.train.doors_unlocked:
            return "a train door"
        if (
            platform
            and platform.psds.unlocked
            and any(p.opening and is_beside(self.train, p) for p in platform.psds.doors)
        ):
            return "a PSD"
        if opposite and opposite.psds.unlocked:
            for train, passed in opposite.passing:
                if train is self.train and any(p.opening and is_beside(train, p, passed) for p in opposite.psds.doors):
                    return "a PSD"
        return None
