"""Which trains are really on which track, so that only those that share one are checked for a collision."""

from dataclasses import dataclass, field
from itertools import combinations

from simulation.engine.common.on_way import Leg
from simulation.engine.plant.train import Train


@dataclass(slots=True, eq=False)
class Traffic:
    occupants: dict[str, list[tuple[Train, Leg]]] = field(default_factory=dict)
    placed_on: dict[str, list[Leg]] = field(default_factory=dict)

    def place(self, train: Train) -> None:
        if self.placed_on.get(train.id) is not train.motion.under:
            self.remove(train)
            self.placed_on[train.id] = train.motion.under
            for leg in train.motion.under:
                self.occupants.setdefault(leg.slug, []).append((train, leg))

    def remove(self, train: Train) -> None:
        for leg in self.placed_on.pop(train.id, ()):
            self.occupants[leg.slug].remove((train, leg))
            if not self.occupants[leg.slug]:
                del self.occupants[leg.slug]

    def ahead_of(self, train: Train, to_mm: float) -> list[tuple[float, Train]]:
        """Each other train between its nose and a place on its way, with where it begins."""
        found, nose_mm = [], train.motion.nose_mm
        for leg in train.motion.way.legs:
            if leg.start_mm >= to_mm:
                break
            if leg.end_mm > nose_mm and leg.slug in self.occupants:
                for other, theirs in self.occupants[leg.slug]:
                    if other is not train:
                        one = leg.on_way(theirs.on_track(max(theirs.start_mm, other.motion.tail_mm)))
                        two = leg.on_way(theirs.on_track(min(theirs.end_mm, other.motion.nose_mm)))
                        if max(one, two) > nose_mm and min(one, two) < to_mm:
                            found.append((min(one, two), other))
        return found

    def touching(self, trains_by_area: dict[str, list[Train]]) -> list[tuple[Train, Train]]:
        """Each pair that overlaps on a track, or is in one switching area, where two tracks are too close for two."""
        pairs = [(one, other) for trains in trains_by_area.values() for one, other in combinations(trains, 2)]
        for sharing in self.occupants.values():
            if len(sharing) > 1:
                ends = [
                    (sorted((leg.on_track(t.motion.tail_mm), leg.on_track(t.motion.nose_mm))), t) for t, leg in sharing
                ]
                pairs += [
                    (one, other) for (a, one), (b, other) in combinations(ends, 2) if a[0] <= b[1] and b[0] <= a[1]
                ]
        return [(one, other) for one, other in pairs if one is not other]
