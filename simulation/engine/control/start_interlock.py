"""The start interlock: the two train lines, forward and back, without which the brakes stay on and no motor pulls.

It stands between every driver and the wheels: the crew, ATO, or a person at a screen.

    from rest   the doors proved, nothing barring the start, and room to move that way
    moving      driverless stock brakes if it loses START ENABLE; any train brakes if it sets back too fast or too far
"""

from dataclasses import dataclass
from typing import Final

from simulation.engine.common.signals import LEAST_SET_BACK_MM
from simulation.engine.control.atp import Atp

BACK_LEEWAY_MPS: Final = 0.1


@dataclass(slots=True, eq=False)
class StartInterlock:
    atp: Atp
    # What the cab shows while the doors are not proved, and whether a moving train then brakes.
    doors_open: str
    doors_brake: bool
    forward: bool = False
    back: bool = False
    # Why there is no traction, each way.
    not_forward: str | None = None
    not_back: str | None = None

    def why_not(self, direction: int) -> str | None:
        return self.not_forward if direction > 0 else self.not_back

    def step(self, doors_proved: bool, is_held: bool, barred: str | None) -> None:
        atp, advice = self.atp, self.atp.advice
        both = barred if doors_proved else self.doors_open
        least_mm = LEAST_SET_BACK_MM if is_held else 1
        self.not_forward = both or (None if atp.forward_mps > 0 else "the authority ends here")
        self.not_back = both or (None if advice.back_room_mm >= least_mm else "it can set back no further")
        if is_held:
            self.forward, self.back = self.not_forward is None, self.not_back is None
        else:
            self.forward = doors_proved or not self.doors_brake
            self.back = self.not_back is None and atp.odometer.speed.speed_mps <= advice.back_mps + BACK_LEEWAY_MPS
