"""Seeded randomness. Each device has a stream of its own, so one more fault does not reshuffle the rest."""

from dataclasses import dataclass
from hashlib import blake2b
from statistics import NormalDist


@dataclass(slots=True)
class Stream:
    """Hashes a counter, so its whole state is one integer and it is the same in every Python."""

    seed: int
    device: str
    draws: int = 0

    def uniform(self) -> float:
        """Strictly between 0 and 1."""
        self.draws += 1
        digest = blake2b(f"{self.seed}/{self.device}/{self.draws}".encode(), digest_size=6).digest()
        return (int.from_bytes(digest, "big") + 0.5) / 2**48

    def happens(self, rate: float) -> bool:
        return rate > 0 and self.uniform() < rate

    def normal_mm(self, mean_mm: float, sd_mm: float) -> int:
        # Whole millimetres hide the last-bit differences between the logarithms of different machines.
        return round(mean_mm + sd_mm * NormalDist().inv_cdf(self.uniform()))
