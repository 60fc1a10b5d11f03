"""A quick slice of what `make bench` measures."""

from statistics import stdev

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.runs import driverless, hapjeong
from tests.stops import YIZHUANG, first_stops_mm, hapjeong_stop_mm, yizhuang_stops_mm


@pytest.mark.parametrize(("first_seed", "link"), [(0, "transponder"), (25, "loop"), (50, "radio")])
def test_first_stops_are_within_300_mm_and_are_not_all_alike(first_seed, link):
    errors_mm = [hapjeong_stop_mm(seed, link) for seed in range(first_seed, first_seed + 25)]
    assert max(map(abs, errors_mm)) <= 300
    assert stdev(errors_mm) > 10


@pytest.mark.skipif(not YIZHUANG.exists(), reason="the Yizhuang profile is not beside the project")
@pytest.mark.parametrize("seed", range(2))
def test_the_same_over_a_real_lines_gradients_and_limits(seed):
    assert max(map(abs, yizhuang_stops_mm(seed))) <= 300


@settings(max_examples=40)
@given(st.lists(st.tuples(st.integers(-35, 35), st.integers(20, 100)), min_size=2, max_size=2), st.integers(0, 999))
def test_the_same_on_any_profile(profile, seed):
    parts = zip(("approach", "platform"), profile, strict=True)
    tracks = {
        f"inner-{part}": {"gradient_permille": gradient, "speed_limit_kmh": kmh} for part, (gradient, kmh) in parts
    }
    [error_mm] = first_stops_mm(
        1, seed=seed, line=hapjeong(tracks=tracks), trains=[driverless(start_m=500)], duration_s=300
    )
    assert abs(error_mm) <= 300


def test_the_error_comes_out_of_the_loop():
    def spread_mm(**car):
        line = hapjeong(car_types=[{"slug": "gec"} | car])
        return stdev(first_stops_mm(1, seed=seed, line=line, trains=[driverless()])[0] for seed in range(12))

    assert spread_mm(brake_delay_s=0.8, brake_lag_s=1, load_spread_percent=20) > 2 * spread_mm()
