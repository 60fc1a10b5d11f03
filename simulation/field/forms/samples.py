"""What a row says, and the readings that rows make when each builds on those before."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from simulation.engine.common.reading import UNKNOWN_INTERVAL, Reading
from simulation.field.signals import Signals, Value

# After a signal's name, it names the signal's quality, which may change while the value stays.
QUALITY = "?"
MOST_STATES_KEPT = 20_000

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
    signals, readings, given = Signals(names), list[Reading](), None
    if before:
        signals.resume(before)
    held, flags = signals.values, {name + QUALITY: name for name in names}
    # A platform goes through the same few states again and again. Each is a reading without its time.
    states: dict[object, tuple[Any, ...]] = {}
    state = signals.last[1:]
    for at_ms, changes, follows_step in samples:
        if changes is not given:
            held.update(given := changes)
            if (known := states.get(key := (*held.values(), state[:3]))) is None:
                signals.values = held | {flags[flag]: None for flag in flags.keys() & held if held[flag] is False}
                signals.last = Reading._make((at_ms, *state))
                if len(states) >= MOST_STATES_KEPT:
                    states.clear()
                known = states[key] = signals.reading(at_ms)[1:]
            state = known
        reading = Reading._make((at_ms, *state))
        readings.append(reading._replace(unknown=reading.unknown | UNKNOWN_INTERVAL) if follows_step else reading)
    return readings
