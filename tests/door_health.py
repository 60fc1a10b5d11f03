"""Judges simulated doors day by day, as their calls come in."""

from datetime import timedelta

from simulation.health.standing import standing_of
from simulation.health.sums import day_of
from tests.door_logs import MONDAY, Doors, by_day, from_day

WEARING = 17
POLLS_S = (0, 0.1, 0.25, 0.5, 1)
# All that a sound platform does: one door has always been slow, and one is by the stairs.
EVERYDAY = {
    "slower": {3: from_day(0, 0.5)},
    "reopens": {10: from_day(0, 0.06)},
    "held": 0.02,
    "reopened": 0.01,
    "wander_s": 0.015,
    "weather_s": 0.03,
}


def wearing(seed, poll_s=0, **more):
    return Doors(seed=seed, poll_s=poll_s, **more | {"slower": more.get("slower", {}) | {WEARING: by_day(0.06)}})


def summed(doors, days):
    return [(MONDAY + timedelta(day), day_of(doors.figures(day), count)) for count, day in enumerate(days, 1)]


def named_in(sums, repairs=()):
    """The findings by door. 0 is the platform."""
    standing = standing_of(sums, [(door, MONDAY + timedelta(day)) for door, day in repairs])
    doors = range(standing.doors.closings.shape[1]) if standing.doors else ()
    found = {0: standing.whole.finding(0)} | {column + 1: standing.doors.finding(column) for column in doors}
    return {door: finding for door, finding in found.items() if finding}


def named_each_day(doors, days):
    sums = summed(doors, days)
    return [named_in(sums[:count]) for count in range(1, len(sums) + 1)]
