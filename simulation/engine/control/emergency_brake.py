"""The emergency brake's latch. ATP's own intervention ends at a standstill; every other cause waits for a release."""

from dataclasses import dataclass, field

from simulation.engine.common.signals import Notice
from simulation.engine.control.atp import Atp


@dataclass(slots=True, eq=False)
class EmergencyBrake:
    atp: Atp
    latched_for: str | None = None
    is_applied: bool = False
    was_valid: bool = True
    # The latch that the operator has been told of.
    told: str | None = None
    notices: list[Notice] = field(default_factory=list)

    def apply(self) -> str | None:
        """Returns why not, as `release` does."""
        if self.latched_for:
            return "the emergency brake is already on"
        self.latched_for = "the operator's order"
        return None

    def release(self) -> str | None:
        atp = self.atp
        if not self.latched_for:
            return "ATP releases it at a standstill" if self.is_applied else "the emergency brake is already off"
        if atp.odometer.speed.speed_mps:
            return "the train has not stopped yet"
        self.latched_for, atp.rolled_mm = None, 0.0
        atp.odometer.speed.reset()
        return None

    def step(self, has_no_psc: bool) -> None:
        atp, odometer = self.atp, self.atp.odometer
        if self.latched_for is None:
            if (self.was_valid and not odometer.valid) or odometer.speed.is_blind:
                self.latched_for = "an invalid position"
            elif odometer.speed.has_fault:
                self.latched_for = "a tachometer fault"
            elif atp.is_rolling:
                self.latched_for = "rolling"
            elif has_no_psc:
                self.latched_for = "no PSC"
        applied = self.latched_for is not None or atp.tripped
        # A latch on top of ATP's intervention is news too, since it needs a release.
        if (applied and not self.is_applied) or (self.latched_for and self.latched_for != self.told):
            self.notices.append(Notice("emergency_brake", details={"cause": self.latched_for or "ATP's intervention"}))
        self.is_applied, self.was_valid, self.told = applied, odometer.valid, self.latched_for
