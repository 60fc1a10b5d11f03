"""Says what a standing train waits for, and raises an alarm when no order and no other train explains a long wait."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.signals import Notice
from simulation.engine.control.emergency_brake import EmergencyBrake
from simulation.engine.control.schedule import Schedule

# A shorter wait is no news, nor is a cause that gives way to another so soon.
TELL_WAIT_AFTER_MS: Final = 5_000


@dataclass(slots=True, eq=False)
class Waits:
    schedule: Schedule
    brake: EmergencyBrake
    alarm_after_ms: int
    wait: str | None = None
    since_ms: int = 0
    told: str | None = None
    unexplained_ms: int = 0
    notices: list[Notice] = field(default_factory=list)

    @property
    def is_overdue(self) -> bool:
        return self.unexplained_ms >= self.alarm_after_ms

    def cause(self, doors: str | None, is_dwelling: bool, is_free_to_go: bool) -> tuple[str, str | None] | None:
        """With the train to blame, if there is one. `doors` is what the cab waits for."""
        schedule, eis = self.schedule, self.schedule.eis
        atp = eis.atp
        if atp.odometer.speed.speed_mps:
            return None
        if self.brake.latched_for:
            return f"the operator to release the brake, after {self.brake.latched_for}", None
        own = doors or (schedule.held_for if is_dwelling or (is_free_to_go and schedule.berth) else None)
        if own or not is_free_to_go or not atp.advice.stay:
            return (own, None) if own else None
        if schedule.is_at_the_turn:
            locks = eis.keys.in_order()
            return (f"proof that it is clear of {locks[0].points.name}" if locks else "the change of ends"), None
        if not atp.odometer.valid and eis.cause[1] is None:
            return f"{eis.cause[0]}, or the operator to confirm its invalid position", None
        return (schedule.kept_for, eis.cause[1]) if schedule.kept_for else eis.cause

    def step(
        self, now_ms: int, elapsed_ms: int, doors: str | None, is_dwelling: bool, is_free_to_go: bool, is_taken: bool
    ) -> None:
        """`is_taken` is whether a person at a screen has the train."""
        schedule = self.schedule
        if schedule.eis.atp.odometer.speed.speed_mps:
            self.wait = self.told = None
            self.unexplained_ms = 0
            return
        wait = self.cause(doors, is_dwelling, is_free_to_go)
        if wait is None:
            self.wait = self.told = None
        elif wait[0] != self.wait:
            self.wait, self.since_ms = wait[0], now_ms
        elif wait[0] != self.told and now_ms - self.since_ms >= TELL_WAIT_AFTER_MS:
            self.told = wait[0]
            # The doors have alarms of their own, and waiting for its time is what a train should do.
            if now_ms < schedule.duty.held_until_ms or (is_free_to_go and schedule.held_for is None):
                self.notices.append(Notice("waiting", details={"cause": wait[0], "other": wait[1]}))
        # The brake, the doors, the radio and a cancelled route have raised alarms of their own.
        is_known = is_taken or self.brake.latched_for or doors or schedule.eis.is_silent or schedule.eis.cancelled
        is_due = is_dwelling or schedule.held_for is not None or schedule.other_cab_at_ms is not None
        if not (is_known or is_due or (wait and wait[1]) or self.is_overdue):
            self.unexplained_ms += elapsed_ms
            if self.is_overdue:
                cause = wait[0] if wait else "nothing that it knows of"
                self.notices.append(Notice("train_standing", details={"cause": cause}))
