"""ATO's sequence: when to set off and which way, when the train has come to rest, and when that is its arrival."""

from dataclasses import dataclass
from typing import Final

from simulation.engine.common.signals import LEAST_SET_BACK_MM, Berthing
from simulation.engine.control.atc import Atc
from simulation.engine.control.ato import Ato
from simulation.engine.control.atp import Atp
from simulation.engine.control.start_interlock import StartInterlock

# A halt this near the mark is the arrival.
ARRIVED_MM: Final = 1_000


@dataclass(slots=True, eq=False)
class Autopilot:
    atp: Atp
    ato: Ato
    atc: Atc
    interlock: StartInterlock
    # From when it sets off until it has brought the train to rest.
    under_way: bool = False
    reverser: int = 1
    # How long the brake has held a train whose wheels give no pulses.
    held_s: float | None = None

    def engage(self, is_moving: bool) -> None:
        """It can take a moving train from a driver."""
        self.under_way, self.reverser, self.held_s = is_moving, 1, None
        self.ato.rest()

    def why_not_switch(self, is_by_hand: bool, by_hand: bool, is_held: bool) -> str | None:
        if is_by_hand == by_hand:
            return f"it is already driven {'by hand' if by_hand else 'automatically'}"
        if self.atp.is_restricted:
            return "the train is in restricted manual driving"
        return "the mode can change only at a standstill" if self.under_way or not is_held else None

    def step(self, elapsed_s: float, emergency_brake: bool) -> bool:
        """Returns whether it has just set the reverser, to set off or having stopped."""
        atc, atp, ato = self.atc, self.atp, self.ato
        stop, correcting = atp.odometer.way.stop, atc.stage is Berthing.CORRECTING
        aim_mm = stop.mark_mm + atc.offset_mm if stop else None
        standing, was_under_way = not atp.odometer.speed.speed_mps, self.under_way
        # At a gentle start the pulses come so seldom that the train seems to stand between them.
        if standing and self.under_way and (ato.wanted_mps2 <= 0 or emergency_brake or not self._may_go(self.reverser)):
            self._confirm_standstill(elapsed_s, correcting and not emergency_brake)
            return not self.under_way
        if standing and not self.under_way and atc.may_move and not emergency_brake:
            self._consider_starting(aim_mm, correcting)
        if self.under_way and atc.may_move and self.held_s is None and (correcting or self.reverser > 0):
            curves = atp.descents.to(stop.mark_mm + atp.nose_mm) if stop else atp.curves
            ato.step(elapsed_s, atp.advice, curves.comfort_mps2, aim_mm, self.reverser, correcting)
        elif self.under_way:
            ato.brake()
        return self.under_way and not was_under_way

    def _may_go(self, direction: int) -> bool:
        return self.interlock.why_not(direction) is None

    def _consider_starting(self, aim_mm: float | None, correcting: bool) -> None:
        advice = self.atp.advice
        left_mm = None if aim_mm is None else aim_mm - self.atp.odometer.estimate_mm
        direction = -1 if correcting and left_mm is not None and left_mm < 0 else 1
        has_arrived = left_mm is not None and left_mm < ARRIVED_MM and not correcting
        if has_arrived or (direction < 0 and advice.back_room_mm < LEAST_SET_BACK_MM):
            self.atc.arrive()
        elif (correcting or not advice.stay) and self._may_go(direction):
            self.under_way, self.reverser = True, direction
            self.ato.rest()

    def _confirm_standstill(self, elapsed_s: float, has_corrected: bool) -> None:
        """A train can creep between two pulses, so it stands only once the full brake has had time to come on."""
        self.held_s = 0.0 if self.held_s is None else self.held_s + elapsed_s
        self.ato.brake()
        if self.held_s >= self.atp.dynamics.late_s:
            self.engage(False)
            if has_corrected:
                self.atc.arrive()
