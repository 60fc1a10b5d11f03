"""Simulated time: whole milliseconds, in fixed ticks."""

from typing import Final

TICK_MS: Final = 50
TICK_S: Final = TICK_MS / 1000


def to_tick_ms(seconds: float) -> int:
    """The first tick at or after a time."""
    return -(-round(seconds * 1000) // TICK_MS) * TICK_MS
