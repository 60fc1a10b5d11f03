"""Samples that are pushed one by one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulation.links.gathering import Gatherer, Sample
from simulation.links.samples import Clock, LinkError

NOW_MS = 1_800_000_000_000


def gathered(deliveries):
    """Each is the time at which it comes, and its samples. Batches are asked for after each."""
    gatherer, batches = Gatherer(150, 0, NOW_MS), []
    for came_ms, *samples in [*deliveries, [10**7]]:
        gatherer.add([Sample(*sample) for sample in samples], NOW_MS + came_ms)
        batches += gatherer.batches(NOW_MS + came_ms)
    assert [batch.at_ms for batch in batches] == sorted(batch.at_ms for batch in batches)
    return [(batch.at_ms - NOW_MS, batch.samples) for batch in batches if batch.samples]


def test_a_burst_is_one_change_and_a_pulse_is_two():
    deliveries = [[10, ("a", 1)], [11, ("b", 1)], [200, ("a", 0)], [200, ("a", 1)]]
    assert gathered(deliveries) == [(11, {"a": 1, "b": 1}), (200, {"a": 0}), (200, {"a": 1})]


def test_two_changes_that_run_into_each_other_part_at_the_pause():
    assert gathered([[10, ("a", 1)], [40, ("b", 2)], [41, ("a", 2)]]) == [(10, {"a": 1}), (41, {"a": 2, "b": 2})]


@pytest.mark.parametrize("error_ms", [0, 9 * 3_600_000, -NOW_MS])
def test_timestamps_give_the_order_and_the_intervals_whatever_their_clock(error_ms):
    zero = NOW_MS + error_ms
    first = [100, ("a", 1, zero + 5), ("a", 2, zero + 100), ("b", 1, zero + 5)]
    late = [900, ("b", 3, zero + 400)]
    assert gathered([first, [200, ("b", 2, zero + 100)], late]) == [
        *((5, {"a": 1, "b": 1}), (100, {"a": 2, "b": 2}), (400, {"b": 3}))
    ]


def test_a_clock_that_is_coarse_or_has_stopped_gives_way_to_the_time_of_arrival():
    assert [at_ms for at_ms, _ in gathered([[n, ("a", n, NOW_MS)] for n in (100, 700)])] == [100, 700]
    stopped = [[100, ("a", 1, 7)], [5_000], [5_500, ("a", 2, 7)]]
    assert [at_ms for at_ms, _ in gathered(stopped)] == [100, 5_500]


@given(st.lists(st.tuples(st.integers(0, 300), st.sampled_from("abc"), st.none() | st.integers(-3_000, 3_000))))
def test_no_value_is_lost_or_overtaken_whatever_its_timestamp(drawn):
    came_ms, deliveries = 0, []
    for number, (pause_ms, name, error_ms) in enumerate(drawn):
        came_ms += pause_ms
        deliveries.append([came_ms, (name, number, None if error_ms is None else NOW_MS + came_ms + error_ms)])
    changes = [samples for _, samples in gathered(deliveries)]
    for name in "abc":
        assert [each[name] for each in changes if name in each] == [n for n, one in enumerate(drawn) if one[1] == name]


def test_a_clock_that_is_put_back_is_not_followed_and_one_put_forward_is_a_gap():
    clock = Clock()
    clock.set(ahead_ms := clock.now_ms() + 3_600_000)
    clock.check()
    assert clock.now_ms() >= ahead_ms
    clock.offset_ms -= 2 * 3_600_000
    with pytest.raises(LinkError, match="put forward"):
        clock.check()
