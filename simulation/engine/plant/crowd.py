"""The people who wait on one platform: a count for each PSD and destination."""

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.chance import Stream
from stations.spec import PlatformSpec

# Steps of these sizes round a circle fall evenly, and apart from each other. So each destination soon has its share,
# and so has each queue: people do not join a long one beside a short one.
DESTINATION_STEP: Final = 0.41421356237309515
QUEUE_STEP: Final = 0.6180339887498949
# So far from any stairs, a door is a far one.
STAIRS_REACH_MM: Final = 50_000


def add(people: dict[int, int], destination: int) -> None:
    people[destination] = people.get(destination, 0) + 1


def take(people: dict[int, int], wanted: list[bool]) -> int:
    """Takes away one whose destination is wanted, and returns that; or -1."""
    for destination, count in people.items():
        if wanted[destination]:
            if count > 1:
                people[destination] = count - 1
            else:
                del people[destination]
            return destination
    return -1


def count_of(people: dict[int, int], wanted: list[bool]) -> int:
    total = 0
    for destination, count in people.items():
        if wanted[destination]:
            total += count
    return total


@dataclass(slots=True, eq=False)
class Crowd:
    spec: PlatformSpec
    station: int
    # In the order of the platform's PSDs.
    queues: list[dict[int, int]]
    due: float
    # Places on those circles. Newcomers have their own, so that two runs that differ by a fault get the same people.
    destination_turn: float
    newcomer_turn: float
    changer_turn: float
    waiting: int = 0
    # Whether journeys begin and end here. A train that an order brings only lets people change.
    is_in_service: bool = False
    # The PSDs that trains open, and each PSD's draw as a running total. Empty while no train calls here.
    faced: list[int] = field(default_factory=list)
    draws: list[float] = field(default_factory=list)
    # The present destinations, and the people a second as a running total.
    destinations: list[int] = field(default_factory=list)
    per_s: list[float] = field(default_factory=list)

    @staticmethod
    def of(spec: PlatformSpec, station: int, seed: int) -> "Crowd":
        chance = Stream.of(seed, f"{spec.slug}/people")
        queues: list[dict[int, int]] = [{} for _ in spec.psds]
        return Crowd(spec, station, queues, chance.uniform(), chance.uniform(), chance.uniform(), chance.uniform())

    @property
    def floor_m2(self) -> float:
        return self.spec.length_m * self.spec.width_m

    def expect(self, psds: tuple[int, ...], stairs_factor: float) -> None:
        """Lets people wait at these PSDs too."""
        new = [number for number in psds if number and number not in self.faced]
        if new:
            spec, total = self.spec, 0.0
            stairs_mm = [
                spec.end_mm - at_m * 1000 for at_m in spec.stairs_m or (spec.length_m / 4, spec.length_m * 0.75)
            ]
            self.faced, self.draws = self.faced + new, []
            for psd in spec.psds:
                nearness = max(0.0, 1 - min([abs(at_mm - psd.position_mm) for at_mm in stairs_mm]) / STAIRS_REACH_MM)
                total += 1 + (stairs_factor - 1) * nearness if psd.number in self.faced else 0.0
                self.draws.append(total)

    def gather(self, for_s: float) -> int:
        """Returns how many came."""
        if not self.per_s:
            return 0
        self.due += self.per_s[-1] * for_s
        count = int(self.due)
        self.due -= count
        for _ in range(count):
            self.destination_turn = (self.destination_turn + DESTINATION_STEP) % 1
            self.newcomer_turn = (self.newcomer_turn + QUEUE_STEP) % 1
            self._queue(self.destinations[_drawn(self.per_s, self.destination_turn)], self.newcomer_turn)
        return count

    def take_in(self, destination: int) -> None:
        """One who has left a train, or another platform."""
        self.changer_turn = (self.changer_turn + QUEUE_STEP) % 1
        self._queue(destination, self.changer_turn)

    def _queue(self, destination: int, turn: float) -> None:
        add(self.queues[_drawn(self.draws, turn)], destination)
        self.waiting += 1


def _drawn(totals: list[float], share: float) -> int:
    return min(bisect_right(totals, share * totals[-1]), len(totals) - 1)
