"""Two hours of Line 2, for the tests and the benchmarks."""

from itertools import pairwise

from tests.runs import order, run_on

HELD_FROM_S = 1_200
HELD_FOR_S = 300
# Flat out at the assumed rates, and 5% over the published running time.
LAP_S = (3_264, 3_900 * 1.05)


def two_hours():
    """30 driverless trains on the inner circle, one of them held for five minutes."""
    fleet = {"service": "inner", "count": 30, "driving": "driverless"}
    return run_on(
        "seoul-line-2",
        order("hold", "inner-1", HELD_FROM_S, for_s=HELD_FOR_S + 120),
        trains=[],
        fleet=fleet,
        duration_s=7_200,
    )


def lap_running_s(outcome, train):
    """From departure to arrival, summed over the train's first 43 runs between stations."""
    calls = [call for call in outcome.result["calls"] if call["train"] == train][:44]
    assert calls[0]["platform"] == calls[43]["platform"]
    return sum(there["arrived_s"] - here["departed_s"] for here, there in pairwise(calls))
