"""Finds where the logger's clock was set back or forward, and undoes it."""

from collections.abc import Sequence
from datetime import timedelta
from functools import reduce
from itertools import pairwise
from operator import attrgetter, or_
from statistics import median_low

from simulation.field.clock import DAY_MS, EPOCH, HOUR_MS, Clock, Kind
from simulation.field.forms import sequence
from simulation.field.forms.samples import Sample
from simulation.field.forms.sequence import CODE, roughness, states_of

# With more rows out of order than this, they are shuffled.
MOST_DESCENTS = 400
MOST_ROWS_WEIGHED = 2_000_000
CONTEXT_ROWS = 50
MOST_STEPS_NAMED = 5
# A jump is daylight saving's hour if no more than this is left over for the time between the two rows.
MOST_LEFT_OVER_MS = 900_000
MOST_DWELL_MS = 120_000
LEAST_STEP_FORWARD_MS = 30_000
# Three edges within this time are those of a train that cannot stop before the next.
AT_SPEED_MS = 500
# A train can stand for long on these codes, between edges that it passes at speed.
STEADY_CODES = (0x00, 0x0F, 0xF0, 0xFF)
SUNDAY = 6

_time_of = attrgetter("at_ms")


def without_steps(samples: list[Sample], clock: Clock, warnings: list[str]) -> tuple[list[Sample], Clock]:
    """The samples on a clock that only runs on, and how to show their times as the log has them."""
    gaps_ms = [b.at_ms - a.at_ms for a, b in pairwise(samples)]
    usual_ms = median_low([gap_ms for gap_ms in gaps_ms[: sequence.SAMPLE_ROWS] if gap_ms > 0] or [1000])
    steps = _steps_back(samples, gaps_ms, usual_ms)
    if not any(gap_ms < 0 and at not in steps for at, gap_ms in enumerate(gaps_ms, 1)):
        steps |= _steps_forward(samples, gaps_ms, usual_ms, clock)
    if not steps:
        return samples, clock
    for at in sorted(steps)[:MOST_STEPS_NAMED]:
        way, before, after = "back" if steps[at] > 0 else "forward", samples[at - 1].at_ms, samples[at].at_ms
        warnings.append(
            f"The clock steps {way} from {clock.text(before)} to {clock.text(after)}. "
            "The rows keep their order, and the time between those two is unknown."
        )
    shifted, shifts = _shifted(samples, steps)
    return shifted, clock._replace(shifts=tuple(shifts))


def _shifted(samples: list[Sample], steps: dict[int, int]) -> tuple[list[Sample], list[tuple[int, int]]]:
    shift_ms, shifted, shifts = 0, [], []
    for at, (at_ms, changes, _) in enumerate(samples):
        if at in steps:
            shift_ms += steps[at]
            shifts.append((at_ms + shift_ms, shift_ms))
        shifted.append(Sample(at_ms + shift_ms, changes, at in steps))
    return shifted, shifts


def _steps_back(samples: list[Sample], gaps_ms: list[int], usual_ms: int) -> dict[int, int]:
    """Late rows make more sense when they are sorted. Rows after a step make more sense as they stand."""
    descents = [at for at, gap_ms in enumerate(gaps_ms, 1) if gap_ms < 0]
    if not descents or len(descents) > min(MOST_DESCENTS, max(3, len(samples) // 10)):
        return {}
    edges, longest_ms = sequence.are_edges(samples), max(gaps_ms)
    steps, first, weighed = dict[int, int](), 0, 0
    for at in descents:
        start, stop = _overlap(samples, at, first)
        if (weighed := weighed + stop - start) > MOST_ROWS_WEIGHED:
            break
        before = sorted(samples[max(first, start - CONTEXT_ROWS) : at], key=_time_of)
        seen = set(before)
        if all(sample in seen for sample in samples[at:stop]):
            continue
        after = sorted(samples[at : stop + CONTEXT_ROWS], key=_time_of)
        is_last, back_ms = stop + CONTEXT_ROWS >= len(samples), -gaps_ms[at - 1]
        together = sorted(before + [sample for sample in after if sample not in seen], key=_time_of)
        gain = roughness(together, edges, is_last) - roughness(before + after, edges, is_last)
        whole_ms = _whole_step_ms(back_ms, samples[at])
        # Sorted, a late block would close a gap. After a step it would open one.
        opens_gap = back_ms <= HOUR_MS and before[0].at_ms - after[-1].at_ms > 2 * longest_ms
        # Late polls would fill a hole among the others.
        is_crowded = first < start < at - 2 and max(gaps_ms[start - 1 : at - 1]) <= usual_ms * 3 / 2
        is_likely = len(descents) <= 2 and min(at, stop - at) > 2 and (whole_ms or opens_gap or is_crowded)
        if gain > 0 or (gain == 0 and is_likely):
            steps[at], first = whole_ms or back_ms + usual_ms, at
    if len(descents) > 1 and steps:
        # Blocks that are shuffled can look like a step where two meet, but not over the whole log.
        orders = (_shifted(samples, steps)[0], samples)
        stepped, plain = (roughness(sorted(dict.fromkeys(each), key=_time_of), edges, True) for each in orders)
        return steps if stepped <= plain else {}
    return steps


def _whole_step_ms(back_ms: int, after: Sample) -> int:
    """Daylight saving's hour, or a day where the date is a service day's and stays the same at midnight."""
    whole_ms = DAY_MS if back_ms > HOUR_MS and after.at_ms % DAY_MS < HOUR_MS else HOUR_MS
    return whole_ms if 0 <= whole_ms - back_ms <= MOST_LEFT_OVER_MS else 0


def _overlap(samples: list[Sample], at: int, first: int) -> tuple[int, int]:
    """The rows around a descent that sorting would move."""
    start, stop = at - 1, at
    while start > first and samples[start - 1].at_ms >= samples[at].at_ms:
        start -= 1
    while stop < len(samples) and samples[stop].at_ms <= samples[at - 1].at_ms:
        stop += 1
    return start, stop


def _steps_forward(samples: list[Sample], gaps_ms: list[int], usual_ms: int, clock: Clock) -> dict[int, int]:
    """A gap is a silent logger, unless it is daylight saving's hour, or the signals run on through it."""
    steps = {}
    for at, gap_ms in enumerate(gaps_ms, 1):
        if gap_ms < LEAST_STEP_FORWARD_MS or (gap_ms < HOUR_MS and gaps_ms[at - 2] > AT_SPEED_MS):
            continue
        states = states_of(samples[max(0, at - CONTEXT_ROWS) : at + 4])
        seam = min(at, CONTEXT_ROWS)
        before, after, left_ms = states[:seam][-4:], states[seam:], gap_ms - HOUR_MS
        runs_on = bool(before[-1]) and (before[-1] ^ after[0]).bit_count() <= 1
        if 0 <= left_ms <= MOST_LEFT_OVER_MS and (
            left_ms == usual_ms or (runs_on and left_ms <= MOST_DWELL_MS) or _is_spring_night(samples[at], clock)
        ):
            steps[at] = -HOUR_MS
        elif (
            runs_on
            and before[-1] & CODE not in STEADY_CODES
            and _is_at_speed(before, samples[max(0, at - 3) : at])
            and _is_at_speed([before[-1], *after[:3]], samples[at : at + 3])
        ):
            steps[at] = usual_ms - gap_ms
    return steps


def _is_at_speed(states: Sequence[int], samples: Sequence[Sample]) -> bool:
    sensors = reduce(or_, (a ^ b for a, b in pairwise(states)), 0) & CODE
    return sensors.bit_count() >= 3 and samples[-1].at_ms - samples[0].at_ms <= AT_SPEED_MS


def _is_spring_night(after: Sample, clock: Clock) -> bool:
    """Whether the gap covers one whole hour in the night of a Sunday on which clocks go forward somewhere."""
    moment = EPOCH + timedelta(milliseconds=after.at_ms)
    is_the_day = moment.weekday() == SUNDAY and (moment.month, (moment.day + 6) // 7) in ((3, 2), (10, 1))
    is_the_day = is_the_day or (moment.weekday() == SUNDAY and moment.month == 3 and moment.day >= 25)
    return clock.kind is Kind.LOCAL and is_the_day and moment.hour in (2, 3, 4) and moment.minute < 15
