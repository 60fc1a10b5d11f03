"""Whether a door, or a whole platform, is slower than at its baseline."""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from simulation.health.robust import Array, median, spread
from simulation.health.series import WINDOWS, Series, weighted, windows_of

# A line's doors are judged a million times a year, so chance has to be very unlikely.
STANDARD_ERRORS = 5.0
# In their first fortnight they have been judged far less often.
FIRST_PERIODS, STANDARD_ERRORS_AT_FIRST = 14, 4.5
FEWEST_CALLS = 3
# The calls may be as scattered as only one sample in a hundred would hide.
DOUBT = 0.01
# A few polled times may agree by luck. Each window's scatter counts this many calls that were a whole poll off.
UNLUCKY_POLLS = 1.5
FEWEST_DOORS_TO_SPREAD, FEWEST_STEPS_TO_WANDER = 8, 5
# The window shown for a door with no finding.
USUAL_WINDOW = WINDOWS.index(3)


class Limits(NamedTuple):
    # A smaller change is not worth a visit, however sure.
    change_s: float
    # What is taken for granted from one day to the next.
    wander_s: float


AGAINST_NEIGHBOURS = Limits(0.1, 0.005)
# With nothing to hold it against, the weather and the supply are in it.
ALONE = Limits(0.2, 0.03)


class Trend(NamedTuple):
    """For each column. The figures are NaN where there are too few calls."""

    is_slowing: Array
    baseline_s: Array
    change_s: Array
    # The periods that those two rest on.
    baseline: Array
    recent: Array


def trend_of(series: Series, steps_s: Array, limits: Limits) -> Trend:
    """`steps_s` is each period's resolution. Periods before a column's repair have no calls."""
    calls = series.calls
    baseline, recent = windows_of(calls)
    least_variance = _least_variance(series)
    wander = max(limits.wander_s**2, _wander(series))
    # Only the rows that some window has: a year has hundreds of others.
    rows = baseline.any(1) | recent[-1].any(1)
    own = Series(*(table[rows] for table in series))
    masks = np.concatenate([baseline[None, rows], recent[:, rows]])
    weights = own.calls * masks
    counts, means_s = weights.sum(1), weighted(own.mean_s, weights, 1)
    scatter = np.maximum(weighted(own.variance, np.maximum(weights - 1, 0), 1), least_variance)
    scatter += UNLUCKY_POLLS * weighted(steps_s[rows, None] ** 2, weights, 1) / np.maximum(counts, 1)
    errors = (scatter * counts + wander * (weights**2).sum(1)) / np.maximum(counts, 1) ** 2
    changes_s = np.where((counts[1:] >= FEWEST_CALLS) & (counts[0] >= FEWEST_CALLS), means_s[1:] - means_s[0], np.nan)
    errors_s = np.sqrt(errors[1:] + errors[0])
    if np.isfinite(changes_s[-1]).sum() >= FEWEST_DOORS_TO_SPREAD:
        # Whatever else moves doors about has moved the neighbours too.
        errors_s = np.fmax(errors_s, spread(changes_s - median(changes_s, 1)[:, None], 1)[:, None])
    has_recovered = changes_s[0] + 2 * errors_s[0] < changes_s / 2
    sure_s = errors_s * (STANDARD_ERRORS if len(calls) > FIRST_PERIODS else STANDARD_ERRORS_AT_FIRST)
    is_slower = (changes_s >= np.maximum(limits.change_s, sure_s)) & ~has_recovered
    is_slowing, columns = is_slower.any(0), np.arange(calls.shape[1])
    shown = np.where(is_slowing, is_slower.argmax(0), USUAL_WINDOW)
    baseline_s = np.where(counts[0] > 0, means_s[0], np.nan)
    return Trend(is_slowing, baseline_s, changes_s[shown, columns], baseline, recent[shown, :, columns].T)


def _least_variance(series: Series) -> float:
    """That of the middle door. A door whose few calls happen to agree is no steadier than the rest."""
    freedom = np.maximum(series.calls - 1, 0)
    if not (total := float(freedom.sum())):
        return 0.0
    own = weighted(series.variance, freedom, 0)[freedom.any(0)]
    return float(np.median(own) * total / chdtri(total, 1 - DOUBT))


def _wander(series: Series) -> float:
    """The variance from one period to the next beyond that of the calls. A steady drift or a step adds nothing."""
    calls, mean_s, variance = series
    both = (calls[1:] > 1) & (calls[:-1] > 1)
    if both.sum() < FEWEST_STEPS_TO_WANDER:
        return 0.0
    steps_s, errors = np.diff(mean_s, axis=0)[both], variance / np.maximum(calls, 1)
    expected = median((errors[1:] + errors[:-1])[both], 0)
    return float(spread(steps_s - median(steps_s, 0), 0) ** 2 - expected) / 2
