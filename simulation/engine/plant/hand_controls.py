"""The cab's controls while a person at a screen has them: the master controller, the reverser and the door desk."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.signals import Desk
from simulation.engine.plant.train import Train
from simulation.scenario.catalogue import BRAKE_NOTCHES, POWER_NOTCHES
from stations.spec.checks import KMH_PER_MPS

# ATP does not look behind a train, so it may set back only so far and so fast, and only in a platform.
FURTHEST_BACK_MM: Final = 10_000
BACK_MPS: Final = 5 / KMH_PER_MPS
NOSE_INSIDE_MM: Final = 20_000


@dataclass(slots=True, eq=False)
class HandControls:
    train: Train
    furthest_mm: float
    # Power is positive and the brake negative.
    notch: int = 0
    desk: Desk = field(default_factory=Desk)
    # After an emergency brake, the controller must come out of power before it gives any.
    needs_reset: bool = False
    # Why the train would not pull if it were asked to.
    no_power: str | None = None

    @staticmethod
    def of(train: Train) -> "HandControls":
        """A moving train coasts, and a standing one keeps its brake on."""
        motion = train.motion
        return HandControls(train, motion.position_mm, 0 if motion.speed_mps else -BRAKE_NOTCHES)

    def set_reverser(self, direction: int) -> str | None:
        """Returns why not, if it cannot move."""
        motion = self.train.motion
        if motion.speed_mps or self.notch > 0:
            return "the reverser moves only at a standstill, out of power"
        motion.face(direction)
        return None

    def drive(self, interlock: str | None, permitted_mps: float) -> None:
        """Works the train for a tick. `interlock` is why the doors allow no traction, if they do not."""
        motion = self.train.motion
        self.needs_reset = self.notch > 0 and (self.needs_reset or motion.emergency_brake)
        self.furthest_mm = max(self.furthest_mm, motion.position_mm)
        overdue = motion.direction < 0 and not self._may_set_back()
        self.no_power = "it can set back no further" if overdue else interlock or self._cut_off(permitted_mps)
        if overdue or (motion.direction < 0 and motion.speed_mps > BACK_MPS):
            demand_mps2 = -motion.dynamics.service_brake_mps2
        elif self.notch < 0:
            demand_mps2 = motion.dynamics.service_brake_mps2 * self.notch / BRAKE_NOTCHES
        else:
            demand_mps2 = 0.0 if self.no_power else motion.dynamics.traction_mps2 * self.notch / POWER_NOTCHES
        if motion.speed_mps or demand_mps2 > 0:
            motion.step(demand_mps2)
        if not motion.speed_mps and demand_mps2 <= 0 and motion.demand_mps2:
            # The holding brake takes over.
            motion.face(motion.direction)

    def _cut_off(self, permitted_mps: float) -> str | None:
        motion = self.train.motion
        if motion.emergency_brake:
            return "the emergency brake is on"
        if self.needs_reset:
            return "the controller has not been out of power since the emergency brake"
        return "the authority ends here" if permitted_mps <= 0 < motion.direction else None

    def _may_set_back(self) -> bool:
        motion, beside = self.train.motion, self.train.alongside
        if beside is None or beside.sense < 0 or motion.nose_mm < beside.start_mm + NOSE_INSIDE_MM:
            return False
        return self.furthest_mm - motion.position_mm < FURTHEST_BACK_MM
