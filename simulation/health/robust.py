"""Statistics that a few wild values do not move, over tables in which NaN is no sample."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# A normal distribution's standard deviation, in median absolute deviations.
SIGMAS = 1.4826
FENCE_SIGMAS = 4.5
LEAST_FENCE_S = 0.15


def median(values: Array, axis: int) -> Array:
    """As `nanmedian`, which warns of an empty row, and is slow on many short ones."""
    ordered, count = np.sort(values, axis), np.isfinite(values).sum(axis, keepdims=True)
    low, high = (np.take_along_axis(ordered, np.maximum(at, 0), axis) for at in ((count - 1) // 2, count // 2))
    return np.asarray((low + high) / 2).squeeze(axis)


def spread(deviations: Array, axis: int) -> Array:
    return SIGMAS * median(np.abs(deviations), axis)


def sound(times_s: Array, steps_s: Array) -> Array:
    """Without each column's outliers. A polled time may be a whole step off, and is none the worse for it."""
    off_s = times_s - median(times_s, 0)
    fence_s = np.maximum(FENCE_SIGMAS * spread(off_s, 0), LEAST_FENCE_S) + 1.1 * steps_s
    return np.where(np.abs(off_s) <= fence_s, times_s, np.nan)
