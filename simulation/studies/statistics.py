"""Means, percentiles and rates, with 95% confidence intervals. Samples come in a list for each case."""

from itertools import chain
from statistics import fmean, stdev
from typing import Any

CONFIDENCE = 0.95
PERCENTILES = (5, 50, 95)


def of_rate(by_case: list[list[float]]) -> dict[str, Any]:
    """Wilson's interval, which stays honest at 0% and 100%."""
    # SciPy takes a second to import, which no other command should pay.
    from scipy.stats import binomtest

    count, n = int(sum(map(sum, by_case))), sum(map(len, by_case))
    low, high = binomtest(count, n).proportion_ci(CONFIDENCE, "wilson")
    return {"n": n, "count": count} | _rounded({"rate": count / n, "low": low, "high": high}, 6)


def of_quantity(by_case: list[list[float]]) -> dict[str, Any]:
    """Student's interval. Samples of one run are not independent, so each case counts as one cluster."""
    from numpy import percentile
    from scipy.stats import t

    samples, cases = list(chain.from_iterable(by_case)), len(by_case)
    mean, low, high = fmean(samples), None, None
    if cases > 1:
        spread = stdev([sum(own) - mean * len(own) for own in by_case]) * cases**0.5 / len(samples)
        half = t.ppf((1 + CONFIDENCE) / 2, cases - 1) * spread
        low, high = mean - half, mean + half
    figures = {"mean": mean, "low": low, "high": high, "sd": stdev(samples) if len(samples) > 1 else None}
    ranks = {f"p{rank}": value for rank, value in zip(PERCENTILES, percentile(samples, PERCENTILES), strict=True)}
    return {"n": len(samples)} | _rounded(figures | {"min": min(samples), **ranks, "max": max(samples)}, 3)


def _rounded(figures: dict[str, Any], digits: int) -> dict[str, Any]:
    return {name: None if value is None else round(float(value), digits) + 0.0 for name, value in figures.items()}
