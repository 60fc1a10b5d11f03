"""Whether a door reopens more than passengers explain."""

from typing import NamedTuple

import numpy as np
from scipy.special import bdtr, betainc

from simulation.health.figures import FEWEST_NEIGHBOURS
from simulation.health.robust import Array
from simulation.health.series import WINDOWS, windows_of

FEWEST_REOPENINGS, LEAST_SHARE = 4, 0.05
# The share of the doors, those that reopen most, that say nothing of the usual one.
BUSIEST = 0.1
# How unlikely a count must be: even for a door by the stairs; or for any of the platform's doors on a busy day.
CHANCE_BY_THE_STAIRS, CHANCE_BY_ITS_PAST = 1e-3, 4e-4
BUSY_DAY = 1.5
# Reopenings are rare, so their baseline takes more of the calls than that of the times.
BASELINE_SHARE = 0.4
# A newest day with so unlikely few has left the others behind.
CHANCE_OF_A_QUIET_DAY = 3e-3
# Added to a share that may be nought.
RARE = 0.005


class Reopenings(NamedTuple):
    """For each column, in the window that is shown."""

    is_reopening: Array
    calls: Array
    reopened: Array
    usual_share: Array
    # NaN until it has later calls.
    baseline_share: Array


def reopenings_of(calls: Array, reopened: Array) -> Reopenings:
    """Periods before a column's repair have no calls."""
    baseline, recent = windows_of(calls, BASELINE_SHARE)
    has_calls = calls > 0
    # A door is held against its neighbours from its first day on, and so these windows reach into the baseline.
    newest = has_calls & (has_calls.sum(0) - has_calls.cumsum(0) < np.array(WINDOWS)[:, None, None])
    masks = np.concatenate([baseline[None], recent, newest])
    rows = masks.any((0, 2))
    closings, counts = ((table[rows] * masks[:, rows]).sum(1) for table in (calls, reopened))
    shares = np.where(closings > 0, counts / np.maximum(closings, 1), np.nan)
    usual = _usual(shares)
    past, late, last = 0, slice(1, 1 + len(WINDOWS)), slice(1 + len(WINDOWS), None)
    is_frequent = (counts >= FEWEST_REOPENINGS) & (shares >= LEAST_SHARE)

    # Its baseline, and one reopening at the neighbours' rate, predict a negative binomial count.
    expected = BUSY_DAY * closings[late] * np.maximum(1, (usual[late] + RARE) / (usual[past] + RARE))
    has_neighbours = has_calls.any(0).sum() >= FEWEST_NEIGHBOURS
    known = closings[past] + (1 / (usual[past] + RARE) if has_neighbours else 1)
    by_past = betainc(np.maximum(counts[late], 1), counts[past] + 1, expected / (expected + known))
    has_risen = is_frequent[late] & (by_past * has_calls.any(0).sum() < CHANCE_BY_ITS_PAST)

    beside = np.pad(np.nan_to_num(shares[last]), ((0, 0), (1, 1)), "reflect" if has_neighbours else "constant")
    crowded = np.maximum(_by_the_stairs(usual[last]), 2 * np.minimum(beside[:, :-2], beside[:, 2:]))
    by_crowd = betainc(np.maximum(counts[last], 1), closings[last] - counts[last] + 1, np.minimum(crowded, 1))
    stands_out = is_frequent[last] & (by_crowd < CHANCE_BY_THE_STAIRS) & has_neighbours

    # One that was put right without a note no longer reopens.
    by_now = bdtr(counts[last][0], closings[last][0].astype(int), np.nan_to_num(shares))
    found = np.concatenate([has_risen, stands_out]) & (by_now[1:] > CHANCE_OF_A_QUIET_DAY)
    is_reopening, columns = found.any(0), np.arange(calls.shape[1])
    surest = np.where(found, np.concatenate([by_past, by_crowd]), 1).argmin(0)
    shown = 1 + np.where(is_reopening, surest, len(found) - 1)
    return Reopenings(
        is_reopening,
        closings[shown, columns],
        counts[shown, columns],
        usual[shown, 0] if has_neighbours else np.full(len(columns), np.nan),
        np.where(recent[-1].any(0), shares[past], np.nan),
    )


def _by_the_stairs(usual: Array) -> Array:
    """The most that a crowd is taken to cause: 4% where the others never reopen, 10% at 1%, and 20% at 5%."""
    return np.asarray(0.04 + usual + np.sqrt(usual) / 2)


def _usual(shares: Array) -> Array:
    ordered, count = np.sort(shares, 1), np.isfinite(shares).sum(1, keepdims=True)
    is_kept = np.arange(shares.shape[1]) < (count * (1 - BUSIEST)).astype(int)
    return np.asarray(
        np.where(is_kept, ordered, 0).sum(1, keepdims=True) / np.maximum(is_kept.sum(1, keepdims=True), 1)
    )
