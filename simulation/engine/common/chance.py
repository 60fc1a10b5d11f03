"""Seeded randomness. Each device has a stream of its own, so one more fault does not reshuffle the rest."""

from dataclasses import dataclass
from hashlib import blake2b
from statistics import NormalDist
from typing import Final

# Knuth's 64-bit linear congruential generator. Only its high bits are used, which are the good ones.
MULTIPLIER: Final = 6364136223846793005
INCREMENT: Final = 1442695040888963407
MASK: Final = 2**64 - 1


@dataclass(slots=True)
class Stream:
    """Its whole state is one integer, and it is the same in every Python."""

    state: int

    @staticmethod
    def of(seed: int, device: str) -> "Stream":
        return Stream(int.from_bytes(blake2b(f"{seed}/{device}".encode(), digest_size=8).digest(), "big"))

    def uniform(self) -> float:
        """Strictly between 0 and 1."""
        self.state = (self.state * MULTIPLIER + INCREMENT) & MASK
        return ((self.state >> 24) + 0.5) / 2**40

    def within(self, reach: float) -> float:
        """Evenly between minus and plus the reach."""
        return (2 * self.uniform() - 1) * reach

    def happens(self, rate: float) -> bool:
        return rate > 0 and self.uniform() < rate

    def normal_mm(self, mean_mm: float, sd_mm: float) -> int:
        # Whole millimetres hide the last-bit differences between the logarithms of different machines.
        return round(mean_mm + sd_mm * NormalDist().inv_cdf(self.uniform()))
