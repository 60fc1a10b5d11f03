"""A slice of `make bench ARGS=loads`: Line 2's simulated loads against the published congestion."""

import pytest

from tests.passengers import miscounts
from tests.ridership import CONGESTION, loads_at


@pytest.mark.skipif(not CONGESTION.exists(), reason="../shared/data is absent")
@pytest.mark.parametrize(("time", "least_r"), [("08:00", 0.85), ("18:00", 0.8)])
def test_loads_in_the_peaks_follow_the_published_ones(time, least_r):
    loads = loads_at(time, lead_s=600)
    assert len(loads.published) == 86
    assert loads.r >= least_r
    assert loads.means[0] == pytest.approx(loads.means[1], abs=15)
    assert miscounts(loads.result) == loads.result["hazards"] == []
