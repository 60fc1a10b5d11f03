"""How well rows follow one another. A platform's signals change a few at a time, which shows their true order."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from operator import attrgetter

from simulation.field.forms.samples import Changes, Sample
from simulation.field.signals import SENSORS

SAMPLE_ROWS = 20_000
# Shuffled rows go down half of the time.
LEAST_SHARE_DESCENDING = 0.75
CODE = 0xFF
# Past the sensors, a bit is set while a train is there or a door is open, so an empty platform is 0.
_BITS = {name: 1 << at for at, name in enumerate((*SENSORS, "in_position", "train_present", "psd_command"))}
_DOORS = {name: 1 << at for at, name in enumerate(("psd_closed", "train_doors_closed", "psd_1_closed"), len(_BITS))}


@lru_cache(maxsize=4_096)
def _bits(changes: Changes) -> tuple[int, int]:
    """A mask of the signals that are given, and their values."""
    mask = bits = 0
    for name, value in changes:
        if value is not None and name == "sensor_code":
            mask, bits = mask | CODE, bits | int(value)
        elif value is not None and (bit := _BITS.get(name) or _DOORS.get(name)):
            mask, bits = mask | bit, bits | (bit if bool(value) == (name in _BITS) else 0)
    return mask, bits


def states_of(samples: Iterable[Sample]) -> list[int]:
    state, states = 0, []
    for sample in samples:
        mask, bits = _bits(sample.changes)
        states.append(state := state & ~mask | bits)
    return states


def roughness(samples: Sequence[Sample], are_edges: bool, is_last: bool = False) -> int:
    """How many signals change, from an empty platform on. Among edges, a row that changes none is as odd as two."""
    states = states_of(samples)
    flips = [(a ^ b).bit_count() for a, b in pairwise([0, *states])]
    return sum(abs(count - are_edges) for count in flips) + (states[-1].bit_count() if is_last else 0)


def are_edges(samples: Sequence[Sample]) -> bool:
    """Whether a row mostly gives one signal, and only because it has changed."""
    top = [sample for sample in samples[:SAMPLE_ROWS] if _bits(sample.changes)[0]]
    masks = {_bits(sample.changes)[0] for sample in top}
    return len(masks) > 2 and sum(a != b for a, b in pairwise(states_of(top))) * 2 > len(top)


def is_newest_first(times_ms: Sequence[int]) -> bool:
    descents = [b < a for a, b in pairwise(times_ms) if a != b]
    return bool(descents) and sum(descents) >= len(descents) * LEAST_SHARE_DESCENDING


def oldest_first(samples: list[Sample], has_tags: bool) -> list[Sample]:
    """Turns a log round. Rows of one time turn too, unless they were sorted in a way that kept their order."""
    if not has_tags and len(samples[0].changes) > len(samples[-1].changes):
        # Only the top row is whole, so a blank stands for the cell above it.
        held = dict(samples[0].changes)
        samples = [Sample(each.at_ms, tuple((held := held | dict(each.changes)).items())) for each in samples]
    turned = samples[::-1]
    kept = [each for _, group in groupby(turned, attrgetter("at_ms")) for each in reversed(list(group))]
    edges = are_edges(turned)
    return min(turned, kept, key=lambda order: roughness(order[:SAMPLE_ROWS], edges))
