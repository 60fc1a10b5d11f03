"""Which trains are on which track, so that a train finds its neighbour without looking at all the others."""

from dataclasses import dataclass, field

from simulation.engine.plant.train import Train
from stations.spec.paths import ServicePath


@dataclass(slots=True, eq=False)
class Traffic:
    # For each track, its trains, each with the track's start on that train's own path.
    occupants: dict[str, list[tuple[Train, int]]] = field(default_factory=dict)
    spans: dict[str, tuple[int, int]] = field(default_factory=dict)

    def place(self, train: Train) -> None:
        span = (train.motion.tail_leg, train.motion.nose_leg)
        if self.spans.get(train.id) != span:
            self.remove(train)
            self.spans[train.id] = span
            for leg in train.working.path.legs[span[0] : span[1] + 1]:
                self.occupants.setdefault(leg.track.slug, []).append((train, leg.start_mm))

    def stop_on_impact(self, train: Train) -> None:
        if (ahead := self.ahead_of(train, 0)) and ahead[1] <= 0:
            train.motion.wreck()
            ahead[0].motion.wreck()

    def remove(self, train: Train) -> None:
        if span := self.spans.pop(train.id, None):
            for leg in train.working.path.legs[span[0] : span[1] + 1]:
                self.occupants[leg.track.slug].remove((train, leg.start_mm))

    def ahead_of(self, train: Train, sight_mm: float) -> tuple[Train, float] | None:
        """The next train on this one's path, and the gap to it. A negative gap is an overlap."""
        motion = train.motion
        legs, nose_mm = train.working.path.legs, motion.nose_mm
        for index in range(motion.nose_leg, len(legs)):
            leg = legs[index]
            if leg.start_mm > nose_mm + sight_mm:
                break
            nearest = None
            for other, start_mm in self.occupants.get(leg.track.slug, ()):
                shift_mm = leg.start_mm - start_mm
                if other is not train and other.motion.nose_mm + shift_mm >= nose_mm:
                    gap_mm = max(leg.start_mm, other.motion.tail_mm + shift_mm) - nose_mm
                    if nearest is None or gap_mm < nearest[1]:
                        nearest = (other, gap_mm)
            if nearest:
                return nearest
        return None

    def is_clear(self, path: ServicePath, from_mm: float, to_mm: float) -> bool:
        return not any(
            other.motion.tail_mm + leg.start_mm - start_mm < to_mm
            and other.motion.nose_mm + leg.start_mm - start_mm > from_mm
            for leg in path.legs
            if leg.start_mm < to_mm and leg.end_mm > from_mm
            for other, start_mm in self.occupants.get(leg.track.slug, ())
        )
