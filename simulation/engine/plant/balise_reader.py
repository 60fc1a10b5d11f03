"""One cab's balise reader, under the first door behind it."""

from bisect import bisect_left
from dataclasses import dataclass, field
from math import inf
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.signals import BaliseReading
from simulation.engine.plant.faults import Faults
from simulation.engine.plant.motion import Motion

# It finds a balise's centre to within this.
SCATTER_MM: Final = 40
WRONG_ID: Final = "?"


@dataclass(slots=True, eq=False)
class BaliseReader:
    motion: Motion
    chance: Stream
    faults: Faults
    sampled_mm: float
    failed: bool = False
    # Where the balises really lie, and what they really send.
    at_mm: list[float] = field(default_factory=list)
    ids: list[str] = field(default_factory=list)
    versions: tuple[int, int] = (-1, -1)
    # No balise lies between these.
    clear_from_mm: float = 0.0
    clear_to_mm: float = 0.0

    def sample(self) -> list[BaliseReading]:
        """Those passed since the last sample, in order."""
        from_mm, to_mm = self.sampled_mm, self.motion.position_mm
        self.sampled_mm = to_mm
        if from_mm == to_mm or self.failed:
            return []
        if self.versions[0] != self.motion.way.version or self.versions[1] != self.faults.version:
            self._find_balises()
        if self.clear_from_mm < min(from_mm, to_mm) and max(from_mm, to_mm) <= self.clear_to_mm:
            return []
        first, last = bisect_left(self.at_mm, from_mm), bisect_left(self.at_mm, to_mm)
        self.clear_from_mm = self.at_mm[last - 1] if last else -inf
        self.clear_to_mm = self.at_mm[last] if last < len(self.at_mm) else inf
        passed = range(first, last) if first <= last else range(first - 1, last - 1, -1)
        return [
            BaliseReading(
                self.ids[i],
                min(1.0, max(0.0, (to_mm - self.at_mm[i] + self.chance.within(SCATTER_MM)) / (to_mm - from_mm))),
            )
            for i in passed
        ]

    def _find_balises(self) -> None:
        faults, way = self.faults, self.motion.way
        found = (
            [
                (
                    balise.at_mm + balise.sense * faults.value("balise_misplaced", balise.id),
                    WRONG_ID if faults.has("balise_wrong_id", balise.id) else balise.id,
                )
                for balise in way.balises
                if not faults.has("balise_missing", balise.id)
            ]
            if faults.active
            else [(balise.at_mm, balise.id) for balise in way.balises]
        )
        found.sort(key=lambda balise: balise[0])
        self.at_mm, self.ids = [at_mm for at_mm, _ in found], [name for _, name in found]
        self.versions, self.clear_from_mm, self.clear_to_mm = (way.version, faults.version), 0.0, 0.0
