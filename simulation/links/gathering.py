"""Puts samples that come one by one in order, and joins those that changed together."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from simulation.links.samples import Batch

# Samples no further apart than this are of one change, unless a signal comes twice. TCP's delayed acknowledgements
# can open 40 ms in a burst that has no timestamps.
TOGETHER_STAMPED_MS = 20
TOGETHER_UNSTAMPED_MS = 45
LONGEST_CHANGE_MS = 200
# A timestamp this long before what has been handed on is from a clock that cannot be followed.
MOST_EARLY_MS = 1_000
LAGS_KEPT = 40


class Sample(NamedTuple):
    name: str
    value: object
    # By the source's own clock, in epoch milliseconds.
    stamp_ms: int | None = None


class _Held(NamedTuple):
    at_ms: int
    came_ms: int
    is_stamped: bool
    sample: Sample


@dataclass(slots=True, eq=False)
class Gatherer:
    # How long the rest of a change may take to come.
    hold_ms: int
    within_ms: int
    # The time of the last batch.
    told_ms: int
    _held: list[_Held] = field(default_factory=list)
    _lags: deque[int] = field(default_factory=lambda: deque(maxlen=LAGS_KEPT))
    _stamps: dict[str, int | None] = field(default_factory=dict)
    # A clock of whole seconds says less than the time of arrival does.
    _has_fine_clock: bool = False
    _alive_ms: int | None = None

    @property
    def due_ms(self) -> int | None:
        """When to ask for batches again, if nothing comes."""
        return min(each.came_ms for each in self._held) + self.hold_ms if self._held else None

    def add(self, samples: Iterable[Sample], came_ms: int) -> None:
        """Takes one delivery, which may be empty. The source's clock gives the intervals, and ours the time of day."""
        samples, self._alive_ms = list(samples), came_ms
        if stamps := [sample.stamp_ms for sample in samples if sample.stamp_ms is not None]:
            self._has_fine_clock |= any(stamp_ms % 1000 for stamp_ms in stamps)
            self._lags.append(came_ms - max(stamps))
        lag_ms, latest = min(self._lags, default=0), {each.sample.name: each.at_ms for each in self._held}
        for sample in samples:
            at_ms, is_stamped = came_ms, False
            # One that has not moved is of a clock that stands, or of an old change told again.
            is_fresh = self._has_fine_clock and sample.stamp_ms != self._stamps.get(sample.name)
            stamp_ms = sample.stamp_ms if is_fresh else None
            if stamp_ms is not None and stamp_ms + lag_ms >= self.told_ms - MOST_EARLY_MS:
                at_ms, is_stamped = stamp_ms + lag_ms, True
            # Whatever the timestamps say, one signal's values are in the order in which they came.
            at_ms = latest[sample.name] = max(at_ms, latest.get(sample.name, at_ms))
            self._held.append(_Held(at_ms, came_ms, is_stamped, sample))
        self._stamps |= {sample.name: sample.stamp_ms for sample in samples}

    def batches(self, now_ms: int) -> list[Batch]:
        """Those that are whole by now."""
        batches: list[Batch] = []
        self._held.sort(key=lambda each: each.at_ms)
        while self._held:
            change = self._held[: _length_of_change(self._held)]
            if max(each.came_ms for each in change) + self.hold_ms > now_ms:
                return batches
            del self._held[: len(change)]
            first_ms, last_ms = change[0].at_ms, change[-1].at_ms
            self.told_ms, self._alive_ms = max(self.told_ms, last_ms), None
            samples = {each.sample.name: each.sample.value for each in change}
            batches.append(Batch(self.told_ms, samples, self.within_ms + last_ms - first_ms))
        if self._alive_ms is not None:
            # A change from just before may yet come.
            self.told_ms, self._alive_ms = max(self.told_ms, self._alive_ms - self.hold_ms), None
            batches.append(Batch(self.told_ms, {}, self.within_ms))
        return batches


def _length_of_change(held: list[_Held]) -> int:
    places: dict[str, int] = {}
    for place, each in enumerate(held):
        together_ms = TOGETHER_STAMPED_MS if each.is_stamped else TOGETHER_UNSTAMPED_MS
        if place and each.at_ms - held[place - 1].at_ms > together_ms:
            return place
        before = places.get(each.sample.name)
        if before is not None or each.at_ms - held[0].at_ms > LONGEST_CHANGE_MS:
            # Two changes have run into each other, and part where the pause is longest.
            cuts = range(place, before or 0, -1)
            return max(cuts, key=lambda cut: held[cut].at_ms - held[cut - 1].at_ms)
        places[each.sample.name] = place
    return len(held)
