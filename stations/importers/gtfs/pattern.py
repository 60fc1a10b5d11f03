"""The main pattern of a route: the row of stations that takes in the most of its calls."""

from collections import Counter
from dataclasses import dataclass, field

from stations.importers.gtfs.stops import Stop
from stations.importers.gtfs.trips import Trip
from stations.spec.problems import refusal

MOST_CANDIDATES = 100


@dataclass(slots=True)
class Pattern:
    stops: tuple[Stop, ...]
    is_loop: bool
    places: dict[tuple[Stop, ...], tuple[bool, int] | None] = field(default_factory=dict)

    @staticmethod
    def main(trips: list[Trip]) -> "Pattern":
        """Forward is the feed's direction 0."""
        counts = Counter(trip.stops for trip in trips)
        example = {trip.stops: trip for trip in trips}
        candidates = []
        for stops in sorted(counts, key=lambda stops: -counts[stops] * len(stops))[:MOST_CANDIDATES]:
            is_loop = stops[0] == stops[-1]
            ordered = stops[::-1] if example[stops].direction == "1" else stops
            if len(set(stops)) == len(stops) - is_loop:
                candidates.append(Pattern(ordered[: len(stops) - is_loop], is_loop))
        if not candidates:
            raise refusal("stop_times.txt", "every trip of the route calls somewhere twice, so it is no line or loop")
        return max(candidates, key=lambda p: sum(n * len(s) for s, n in counts.items() if p.place_of(example[s])))

    def place_of(self, trip: Trip) -> tuple[bool, int] | None:
        """Whether it runs forward, and its first station's index; or None if it is not a stretch of the pattern."""
        if trip.stops not in self.places:
            self.places[trip.stops] = self._find(trip.stops)
        return self.places[trip.stops]

    def _find(self, stops: tuple[Stop, ...]) -> tuple[bool, int] | None:
        if stops[0] in self.stops:
            first, count = self.stops.index(stops[0]), len(self.stops)
            for sense in (1, -1):
                indices = range(first, first + sense * len(stops), sense)
                if (self.is_loop or 0 <= indices[-1] < count) and stops == tuple(
                    self.stops[i % count] for i in indices
                ):
                    return sense > 0, first
        return None
