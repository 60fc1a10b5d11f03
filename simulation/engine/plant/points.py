"""A point machine (PM): a motor, two blades, and the contacts that detect them."""

from dataclasses import dataclass

from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.plant.faults import Faults
from stations.spec import Lie
from stations.spec.track import KeyedSpec


@dataclass(slots=True, eq=False)
class PointMachine:
    spec: KeyedSpec
    stroke_ms: int
    # From 0, which is normal, to the whole stroke.
    travelled_ms: int = 0
    commanded: Lie = Lie.NORMAL
    # The train in whose name the OC has locked it.
    locked_for: str | None = None
    is_moving: bool = False
    jammed: bool = False
    detection_lost: bool = False
    runs_away: bool = False

    @staticmethod
    def of(spec: KeyedSpec) -> "PointMachine":
        return PointMachine(spec, max(2 * TICK_MS, to_tick_ms(spec.throw_s)))

    @property
    def lie(self) -> Lie | None:
        """None while the blades are open."""
        return Lie.NORMAL if self.travelled_ms == 0 else Lie.REVERSE if self.travelled_ms == self.stroke_ms else None

    @property
    def detected(self) -> Lie | None:
        return None if self.detection_lost else self.lie

    def step(self) -> None:
        goal_ms = self.stroke_ms if (self.commanded is Lie.REVERSE) != self.runs_away else 0
        # The first tick of a stroke only draws the lock, which a jam does not prevent.
        self.is_moving = goal_ms != self.travelled_ms and not (self.jammed and self.lie is None)
        if self.is_moving:
            self.travelled_ms += TICK_MS if goal_ms > self.travelled_ms else -TICK_MS

    def read_faults(self, faults: Faults) -> None:
        slug = self.spec.slug
        self.jammed = faults.has("points_jammed", slug)
        self.detection_lost = faults.has("points_detection_lost", slug)
        self.runs_away = faults.has("points_run_away", slug)
