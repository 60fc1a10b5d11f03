"""Which doors are named. `make bench ARGS=door-health` takes the same measures over many seeds."""

from datetime import timedelta

import numpy as np
import pytest
from msgspec.structs import replace

from simulation.health.figures import End, Figures, Start, Stroke
from simulation.health.sums import day_of
from tests.door_health import EVERYDAY, POLLS_S, WEARING, named_each_day, named_in, summed, wearing
from tests.door_logs import MONDAY, Doors, by_day, from_day

WEEK = range(7)
SLOWING = {WEARING: "slowing"}


def named(doors, days=WEEK, repairs=()):
    return named_in(summed(doors, days), repairs)


@pytest.mark.parametrize("poll_s", POLLS_S)
def test_a_door_that_slows_by_60_ms_a_day_is_named_within_a_week_and_no_other_is(poll_s):
    days = named_each_day(wearing(1, poll_s), WEEK)
    assert days[-1] == SLOWING
    assert all(day in ({}, SLOWING) for day in days)


@pytest.mark.parametrize("poll_s", [0, 1])
def test_a_month_of_everyday_life_names_no_door(poll_s):
    assert named_each_day(Doors(seed=2, poll_s=poll_s, **EVERYDAY), range(30)) == [{}] * 30


def test_a_poll_that_the_shadow_has_not_seen_neither_hides_a_slow_door_nor_names_one_that_is_half_a_poll_late():
    doors = wearing(1, 1, slower={3: from_day(0, 0.47), 4: from_day(0, 0.5), 5: from_day(0, 0.53)})
    days = [[replace(call, resolution_ms=0) for call in doors.figures(day)] for day in WEEK]
    assert named_in([(MONDAY + timedelta(day), day_of(calls, 7)) for day, calls in enumerate(days)]) == SLOWING


def test_a_step_is_named_on_its_day_and_no_longer_once_it_has_gone():
    days = named_each_day(Doors(slower={WEARING: lambda day: 0.4 * (8 <= day < 11)}), range(12))
    assert days == [{}] * 8 + [SLOWING] * 3 + [{}]


def test_a_door_that_is_seconds_slower_is_slowing_and_not_reopening():
    assert named(Doors(slower={WEARING: from_day(4, 3.0)})) == SLOWING


def test_a_drift_too_slow_to_see_in_a_fortnight_is_seen_against_the_first_days():
    assert named(Doors(calls=10, slower={WEARING: by_day(0.002)}), range(0, 120, 2)) == SLOWING


def test_two_logs_are_enough():
    assert named(wearing(3), days=(0, 4)) == SLOWING


def test_a_quarter_of_the_doors_can_be_named_at_once():
    worn = dict.fromkeys(range(1, 41, 4), by_day(0.06))
    assert named(Doors(slower=worn, poll_s=0.5)) == dict.fromkeys(worn, "slowing")


def test_all_doors_slowing_alike_is_the_platforms_finding():
    assert named(Doors(slower={0: by_day(0.06)})) == {0: "slowing"}
    assert named(wearing(0, slower={0: from_day(4, 0.5)})) == {0: "slowing"} | SLOWING


@pytest.mark.parametrize("count", [1, 2, 3])
def test_with_few_doors_logged_each_has_its_own_past(count):
    assert named(Doors(count=count, slower={1: from_day(4, 0.35)})).keys() - {0} == {1}


@pytest.mark.parametrize("poll_s", [0, 1])
def test_a_day_of_few_calls_names_no_sound_door(poll_s):
    for seed in range(5):
        week, last = (Doors(seed=seed, calls=calls, poll_s=poll_s, **EVERYDAY) for calls in (60, 3))
        assert named_in([*summed(last, [0]), *summed(week, [1, 2]), *summed(last, [3])]) == {}


def test_a_door_that_reopens_is_named_against_its_neighbours_or_its_past():
    assert named(Doors(reopened=0.01, reopens={5: from_day(0, 0.3)}), [0]) == {5: "reopening"}
    rises = Doors(reopened=0.01, reopens={5: from_day(14, 0.09), 30: from_day(0, 0.09)})
    assert named(rises, range(28)) == {5: "reopening"}


def test_a_crowded_day_at_every_door_names_none():
    assert named(Doors(reopens={0: from_day(5, 0.15, 0.01)})) == {}


def test_a_door_that_has_stopped_reopening_is_no_longer_named():
    days = named_each_day(Doors(reopens={5: from_day(4, 0, 0.4)}), WEEK)
    assert (days[3], days[-1]) == ({5: "reopening"}, {})


def test_a_repair_starts_a_new_baseline_for_its_door_or_for_all():
    sums = summed(Doors(slower={1: from_day(4, 0.4), 2: from_day(4, 0.4), 0: from_day(4, 0.4)}), range(9))
    assert named_in(sums).keys() == {0, 1, 2}
    assert named_in(sums, [(1, 4)]).keys() == {0, 2}
    assert named_in(sums, [(1, 1)]).keys() == {0, 1, 2}
    assert named_in(sums, [(None, 4)]) == named_in(sums, [(None, 20)]) == {}


def test_a_door_that_wears_again_is_named_though_it_is_quicker_than_before_its_repair():
    doors = Doors(slower={WEARING: lambda day: 0.8 if day <= 5 else 0.06 * (day - 6)})
    assert (named(doors, range(12)), named(doors, range(12), [(WEARING, 5)])) == ({}, SLOWING)


def test_a_log_that_times_the_doors_in_another_way_is_not_held_against_the_earlier_ones():
    doors = Doors(build_s=0.3)
    unlocking = Stroke(Start.COMMAND, End.UNLOCKED, [200] * 40)
    later = [replace(call, opening=unlocking) for call in doors.figures(3)]
    assert named_in([*summed(doors, range(3)), (MONDAY + timedelta(3), day_of(later, 4))]) == {}


def lumped(day, lags_s, late_share=0.0):
    """A day of a log with only `psd_closed`. `lags_s` has each call's car type and lag behind the train's doors."""
    rng, calls = np.random.default_rng(day), []
    for car_type, lag_s in lags_s:
        lag_ms = round(1000 * (rng.normal(lag_s, 0.05) + 5.8 * (rng.random() < late_share)))
        strokes = Stroke(Start.TRAIN_DOORS, End.UNLOCKED, [100]), Stroke(Start.TRAIN_DOORS, End.LOCKED, [lag_ms])
        calls.append(Figures(False, *strokes, [0], car_type=car_type))
    return MONDAY + timedelta(day), day_of(calls, 1)


def test_a_friday_with_slower_doors_than_mondays_is_said_but_one_with_other_trains_is_not():
    gec, melco = ("gec", 0.5), ("melco", 1.2)
    monday = lumped(0, [gec, gec, gec, melco] * 8)
    assert named_in([monday, lumped(4, [("gec", 0.8), ("melco", 1.5)] * 15)]) == {0: "slowing"}
    assert named_in([monday, lumped(4, [gec, melco, melco, melco] * 8)]) == {}


def test_a_platform_whose_last_door_is_often_a_cycle_late_is_reopening():
    days = [lumped(day, [("gec", 0.5)] * 60, 0.3 if day > 3 else 0.02) for day in WEEK]
    assert (named_in(days[:4]), named_in(days)) == ({}, {0: "reopening"})
