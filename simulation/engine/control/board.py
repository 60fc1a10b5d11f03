"""The display boards of the driver and the conductor: a verdict, and one of 32 steps."""

from functools import cache
from typing import Final

from simulation.engine.common.signals import BoardFace, Verdict

ENTRY_STEPS_MM: Final = (-20_000, -15_000, *range(-10_000, -3_000, 1_000))
NEAR_STEPS_MM: Final = (-3_000, -2_000, *range(-1_000, 1_001, 100))


@cache
def band_mm(verdict: Verdict, tolerance_mm: int) -> tuple[int, ...]:
    match verdict:
        case Verdict.ENTRY:
            return ENTRY_STEPS_MM
        case Verdict.SHORT:
            return tuple(step for step in NEAR_STEPS_MM if step < -tolerance_mm)
        case Verdict.GOOD:
            return tuple(step for step in NEAR_STEPS_MM if abs(step) <= tolerance_mm)
        case Verdict.OVER:
            return tuple(step for step in NEAR_STEPS_MM if step > tolerance_mm)
        case Verdict.UNKNOWN:
            return ()


def board_face(verdict: Verdict, distance_mm: int | None, tolerance_mm: int) -> BoardFace:
    """The nearest step inside the verdict's band, so that the two never disagree. Ties go away from zero."""
    if distance_mm is None:
        return _face(verdict, None)
    nearest: int | None = None
    least_mm = 0
    for step in band_mm(verdict, tolerance_mm):
        apart_mm = abs(step - distance_mm)
        if nearest is None or apart_mm < least_mm or (apart_mm == least_mm and abs(step) > abs(nearest)):
            nearest, least_mm = step, apart_mm
    return _face(verdict, nearest)


@cache
def _face(verdict: Verdict, step_mm: int | None) -> BoardFace:
    return BoardFace(verdict, step_mm)
