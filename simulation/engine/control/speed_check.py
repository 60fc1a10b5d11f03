"""The odometer's first stage: compares the two tachometers, and watches for wheels that slip or slide.

A train's speed cannot jump, and a wheel's can. A sudden drop under the brake is a slide, and a sudden rise under
traction a slip; the jump measures how deep it is, and the jump back ends it.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.signals import LEFT, RIGHT, Notice, Wheel
from stations.spec import Side, SignallingSpec

# The two may differ by this and a share of the speed, which the tightest curve stays inside.
AGREE_MPS: Final = 0.3
AGREE_SHARE: Final = 0.04
# A change that no jerk explains: this, and so much for each second squared of the cycle.
JUMP_MPS: Final = 0.04
JUMP_MPS3: Final = 2.5
# The emergency brake cuts traction and builds up with no jerk limit.
EMERGENCY_JUMP_MPS2: Final = 1.5
# Below this, pulses come too seldom to show a jump.
LEAST_JUMP_MPS: Final = 0.7
DEEPEST_SKID: Final = 2.0
NO_MOTION_S: Final = 10.0


@dataclass(slots=True, eq=False)
class SpeedCheck:
    spec: SignallingSpec
    pulse_mm: float
    speed_mps: float = 0.0
    acceleration_mps2: float = 0.0
    # In the last cycle: the best guess of the distance run, and its bounds.
    run_mm: float = 0.0
    least_mm: float = 0.0
    most_mm: float = 0.0
    both_agree: bool = True
    is_skidding: bool = False
    has_fault: bool = False
    # Why the wheels tell nothing, in the cycle that finds it out.
    is_blind: str | None = None
    isolated: list[Side] = field(default_factory=list)

    isolated_in_other_cab: list[Side] = field(default_factory=list)
    left_pulses: int = 0
    right_pulses: int = 0
    rim_mps: float = 0.0
    # The train's speed over the rim's.
    ratio: float = 1.0
    disagreed_s: float = 0.0
    unmoved_s: float = 0.0

    def isolate(self, side: Side, isolated: bool) -> str | None:
        """Returns why not, if that cannot be done."""
        if (side in self.isolated) == isolated:
            return f"the tachometer is already {'isolated' if isolated else 'in use'}"
        if isolated and self.isolated:
            return "the other tachometer is isolated"
        self.isolated = [side] if isolated else []
        return None

    def reset(self) -> None:
        self.has_fault, self.is_blind, self.disagreed_s, self.unmoved_s = False, None, 0.0, 0.0

    def change_cab(self, left: Wheel, right: Wheel) -> None:
        self.isolated, self.isolated_in_other_cab = self.isolated_in_other_cab, self.isolated
        self.left_pulses, self.right_pulses = left.pulses, right.pulses

    def step(self, elapsed_s: float, left: Wheel, right: Wheel, effort: int, notices: list[Notice]) -> None:
        pulse_mm = self.pulse_mm
        left_mm, right_mm = (left.pulses - self.left_pulses) * pulse_mm, (right.pulses - self.right_pulses) * pulse_mm
        self.left_pulses, self.right_pulses = left.pulses, right.pulses
        left_mps = pulse_mm / 1000 / left.period_s if left.period_s else 0.0
        right_mps = pulse_mm / 1000 / right.period_s if right.period_s else 0.0
        if self.isolated and LEFT in self.isolated:
            left_mm, left_mps = right_mm, right_mps
        elif self.isolated:
            right_mm, right_mps = left_mm, left_mps

        agreed, self.is_blind = self.both_agree, None
        self.both_agree = abs(left_mps - right_mps) <= AGREE_MPS + AGREE_SHARE * max(left_mps, right_mps)
        if self.both_agree:
            self.disagreed_s = max(0.0, self.disagreed_s - elapsed_s / 2) if self.disagreed_s else 0.0
            self.run_mm = self.least_mm = self.most_mm = (left_mm + right_mm) / 2
            self._follow_rim((left_mps + right_mps) / 2, elapsed_s, effort, agreed and not self.disagreed_s, notices)
        else:
            self.run_mm, self.least_mm, self.most_mm = (
                max(left_mm, right_mm, key=abs),
                min(left_mm, right_mm),
                max(left_mm, right_mm),
            )
            self._follow_rim(max(left_mps, right_mps), elapsed_s, effort, False, notices)
            self._note_disagreement(elapsed_s, left_mps, right_mps, notices)
        self.unmoved_s = self.unmoved_s + elapsed_s if effort > 0 and not self.rim_mps else 0.0
        if self.unmoved_s >= NO_MOTION_S:
            self.is_blind = "traction gives no pulses: either it or both tachometers have failed"

    def _note_disagreement(self, elapsed_s: float, left_mps: float, right_mps: float, notices: list[Notice]) -> None:
        self.disagreed_s = min(self.disagreed_s + elapsed_s, self.spec.tachometer_fault_s)
        if self.disagreed_s >= self.spec.tachometer_fault_s and not self.has_fault:
            self.has_fault = True
            # One that gives nothing is dead; otherwise it is the higher, since noise only adds pulses.
            left_is_faulty = left_mps == 0 or (right_mps != 0 and left_mps > right_mps)
            notices.append(Notice("tachometer_fault", LEFT if left_is_faulty else RIGHT))

    def _follow_rim(
        self, rim_mps: float, elapsed_s: float, effort: int, is_steady: bool, notices: list[Notice]
    ) -> None:
        before, expected_mps = self.ratio, self.rim_mps + self.acceleration_mps2 / self.ratio * elapsed_s
        jump_mps = rim_mps - expected_mps
        most_mps = JUMP_MPS + (JUMP_MPS3 * elapsed_s + (EMERGENCY_JUMP_MPS2 if effort < -1 else 0.0)) * elapsed_s
        jumped = is_steady and expected_mps > LEAST_JUMP_MPS and abs(jump_mps) > most_mps
        if jumped and before == 1 and not expected_mps / DEEPEST_SKID < rim_mps < expected_mps * DEEPEST_SKID:
            self.is_blind = "the wheels' speed has nothing to do with the train's"
        elif jumped and before == 1 and jump_mps * effort > 0:
            self.ratio = expected_mps / rim_mps
            notices.append(Notice("skid_detected", details={"skid": "slip" if effort > 0 else "slide"}))
        elif before != 1 and (jumped or not rim_mps or (1 - before) * effort <= 0):
            self.ratio = 1.0

        self.is_skidding = jumped or before != 1 or self.ratio != 1
        if self.is_skidding:
            ends_mm = [self.run_mm * share for share in (1, before, self.ratio)] + [self.least_mm, self.most_mm]
            self.run_mm, self.least_mm, self.most_mm = self.run_mm * self.ratio, min(ends_mm), max(ends_mm)
        speed_mps = rim_mps * self.ratio
        if self.is_blind:
            self.acceleration_mps2 = 0.0
        elif not jumped and before == self.ratio:
            self.acceleration_mps2 = (speed_mps - self.speed_mps) / elapsed_s if is_steady or not rim_mps else 0.0
        self.rim_mps, self.speed_mps = rim_mps, speed_mps
