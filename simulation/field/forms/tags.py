"""Gathers the rows of single tags into moments of the whole platform."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, groupby, pairwise

from simulation.field.forms.samples import Changes, Sample

SAMPLE_ROWS = 50_000
# So many moments with each tag's rows side by side are no accident.
LEAST_SORTED_MOMENTS = 5


def is_grouped(samples: Sequence[Sample]) -> bool:
    """Whether the file has all the rows of one tag, and then those of the next."""
    runs = [tag for tag, _ in groupby(samples, _tag_of)]
    return 1 < len(runs) == len(set(runs)) and any(b.at_ms < a.at_ms for a, b in pairwise(samples))


def goes_back(samples: Sequence[Sample]) -> bool:
    """Whether the time goes back from one row of a tag to its next."""
    return any(b.at_ms < a.at_ms and _tag_of(a) == _tag_of(b) for a, b in pairwise(samples))


def gathered(samples: Sequence[Sample], was_grouped: bool) -> list[Sample]:
    """Tags of one time change together, so no state arises that never was. One that changes twice keeps both edges."""
    moments = list(_moments(samples, _poll_spread_ms(samples[:SAMPLE_ROWS])))
    is_unordered = was_grouped or _are_sorted_by_tag(moments)
    shared: dict[Changes, Changes] = {}
    whole = []
    for moment in moments:
        follows_step = any(sample.follows_step for sample in moment)
        for part in [moment] if len(moment) == 1 else _in_layers(moment) if is_unordered else _in_order(moment):
            changes = tuple(chain.from_iterable(sample.changes for sample in part))
            whole.append(Sample(moment[-1].at_ms, shared.setdefault(changes, changes), follows_step))
            follows_step = False
    return whole


def _tag_of(sample: Sample) -> str:
    return sample.changes[0][0]


def _poll_spread_ms(samples: Sequence[Sample]) -> int:
    """How far apart the rows of one poll may be, where the logger reads every tag in turn and stamps each."""
    last: dict[str, Sample] = {}
    gaps_ms, repeats = [], 0
    for sample in samples:
        if earlier := last.get(tag := _tag_of(sample)):
            gaps_ms.append(sample.at_ms - earlier.at_ms)
            repeats += sample.changes == earlier.changes
        last[tag] = sample
    gaps_ms.sort()
    is_polled = repeats * 2 > len(gaps_ms) and gaps_ms[len(gaps_ms) // 200] * 2 > gaps_ms[len(gaps_ms) // 2]
    return gaps_ms[0] // 2 if is_polled else 0


def _moments(samples: Sequence[Sample], spread_ms: int) -> Iterator[list[Sample]]:
    moment: list[Sample] = []
    for sample in samples:
        if moment and sample.at_ms - moment[0].at_ms > spread_ms:
            yield moment
            moment = []
        moment.append(sample)
    yield moment


def _are_sorted_by_tag(moments: list[list[Sample]]) -> bool:
    tagged = (list(map(_tag_of, moment)) for moment in moments if len(moment) > 2)
    mixed = [tags for tags in tagged if 1 < len(set(tags)) < len(tags)]
    return len(mixed) >= LEAST_SORTED_MOMENTS and all(len(list(groupby(tags))) == len(set(tags)) for tags in mixed)


def _in_order(moment: list[Sample]) -> list[list[Sample]]:
    parts: list[dict[str, Sample]] = [{}]
    for sample in moment:
        if parts[-1].get(tag := _tag_of(sample), sample).changes != sample.changes:
            parts.append({})
        parts[-1][tag] = sample
    return [list(part.values()) for part in parts]


def _in_layers(moment: list[Sample]) -> list[list[Sample]]:
    """The file does not say which tag changed first: each tag's first value, then each one's second."""
    seen, parts = Counter[str](), dict[int, list[Sample]]()
    for sample in moment:
        seen[tag := _tag_of(sample)] += 1
        parts.setdefault(seen[tag], []).append(sample)
    return list(parts.values())
