"""What a row says, and the readings that rows make when each builds on those before."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from simulation.engine.common.reading import UNKNOWN_INTERVAL, Reading
from simulation.field.signals import Signals, Value

# After a signal's name, it names the signal's quality, which may change while the value stays.
QUALITY = "?"

Changes = tuple[tuple[str, Value], ...]


class Sample(NamedTuple):
    at_ms: int
    # The signals that the row gives. The others are unchanged.
    changes: Changes
    follows_step: bool = False

    @property
    def is_silence(self) -> bool:
        return False


def folded(samples: Iterable[Sample], names: Collection[str], before: Reading | None = None) -> list[Reading]:
    """A reading for each sample. They come in the order of their times."""
    signals, readings, last = Signals(names), list[Reading](), None
    if before:
        signals.resume(before)
    held, flags, rest = signals.values, {name + QUALITY: name for name in names}, before[1:] if before else ()
    for at_ms, changes, follows_step in samples:
        # A polled log repeats itself.
        if changes is not last:
            held.update(last := changes)
            is_flagged = not flags.keys().isdisjoint(held)
            bad = {name: None for flag, name in flags.items() if held.get(flag) is False} if is_flagged else None
            signals.values = held | bad if bad else held
            rest = signals.reading(at_ms)[1:]
        reading = Reading._make((at_ms, *rest))
        readings.append(reading._replace(unknown=reading.unknown | UNKNOWN_INTERVAL) if follows_step else reading)
    return readings
