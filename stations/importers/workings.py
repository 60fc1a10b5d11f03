"""Gives an imported line's trips to trains, and says how each train gets from one trip to its next."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from stations.importers.itinerary import Itinerary, Journey, Side, counted
from stations.importers.linking import Layovers, Link, Working, link_trips
from stations.importers.running_times import PLATFORM_TURN_S
from stations.importers.services import SLUGS, Service, stopping
from stations.spec.timetable import PASS, time_of

# A trip enters the line this long before its first dwell begins.
RUN_IN_S = 70
# Measured with the standard train, from a trip's last time to the next trip's first, and without the second dwell: by
# way of the tail track, and by leaving the line and entering again.
TAIL_TURN_S = 145
ENTER_AGAIN_S = 45
# From its trip's last time until a train that turns in the tail track needs the departure platform.
TAIL_WAIT_S = 80
# From one departure to the next that turns in the same platform, without its dwell.
PLATFORM_CYCLE_S = 115
LAST_RUN_MPS = 12
# With no blocks, trips that leave time for the tail track and at most this much more are linked first.
EASY_TURN_S = 300


class Change(Enum):
    ENTERS = auto()
    GOES_ON = auto()
    BY_TAIL = auto()
    IN_PLATFORM = auto()


class _Departure(NamedTuple):
    leaves_s: float
    # When its train reaches the terminus.
    comes_s: float


@dataclass(slots=True)
class Workings:
    itinerary: Itinerary
    dwells_s: Sequence[float]
    services: list[Service]
    _trips: list[Working] = field(default_factory=list)
    _layovers: Layovers = field(default_factory=Layovers)
    _links: list[Link] = field(default_factory=list)
    _changes: list[Change] = field(default_factory=list)
    # Each trip's last time, if another follows it.
    _ends_s: list[int] = field(default_factory=list)
    _worked: list[Service] = field(default_factory=list)

    def plan(self) -> None:
        """Adds the services of trains that turn in a platform, and warns of layovers that are too short."""
        journeys, ways = self.itinerary.journeys, self.itinerary.ways_m
        dwell_s = sorted(self.dwells_s)[len(self.dwells_s) // 2]
        tail_s = TAIL_TURN_S + dwell_s
        self._trips = [_working(journey, self.dwells_s) for journey in journeys]
        self._layovers = Layovers(PLATFORM_TURN_S, preferred_s=(tail_s, tail_s + EASY_TURN_S))
        self._links = link_trips(self._trips, self._layovers)
        lasts = {there for _, there in ways} - {here for here, _ in ways}
        firsts = {here for here, _ in ways} - {there for _, there in ways}
        termini = {side for side in firsts if side.opposite in lasts}
        leaving = defaultdict[Side, list[_Departure]](list)
        for journey, link in zip(journeys, self._links, strict=True):
            for call, (side, time_s) in enumerate(zip(journey.sides, journey.departures_s, strict=True)):
                if side in termini and time_s is not None:
                    comes_s = (
                        self._comes_s(link.after) if link.runs_on and link.after is not None and not call else None
                    )
                    insort(leaving[side], _Departure(time_s, comes_s or time_s))
        self._changes = [self._change(index, termini, leaving) for index in range(len(journeys))]
        service_of = cache(lambda sides: next(service for service in self.services if service.takes_in(sides)))
        self._worked = [service_of(journey.sides) for journey in journeys]
        self._ends_s = [trip.arrives_s for trip in self._trips]
        for journey, link, change in zip(journeys, self._links, self._changes, strict=True):
            if link.after is None:
                continue
            layover_s = journey.times_s[0] - self._ends_s[link.after]
            if change is Change.ENTERS and layover_s < self._needs_s(change, journey.sides[0]):
                # It has no time to spare, so it leaves the line as soon as it is in.
                in_s = self._comes_s(link.after) + self.dwells_s[journey.first]
                self._ends_s[link.after] = min(self._ends_s[link.after], round(in_s))
            if change is Change.IN_PLATFORM:
                self._worked[link.after] = self._worked[link.after].turning()
        self.services += [service for service in dict.fromkeys(self._worked) if service not in self.services]
        self._warn_of_short_layovers()

    def trips(self, platforms: dict[Side, str], devices: Iterable[str]) -> list[dict[str, Any]]:
        """No train takes the name of a device."""
        trips = []
        links = link_trips(self._trips, self._layovers, devices)
        next_changes = {link.after: change for link, change in zip(links, self._changes, strict=True)}
        for index, (journey, link) in enumerate(zip(self.itinerary.journeys, links, strict=True)):
            change, service, then = self._changes[index], self._worked[index], next_changes.get(index)
            times_s = [journey.departures_s[call] for call in stopping(journey.sides)]
            if then not in (None, Change.GOES_ON):
                times_s[-1] = self._ends_s[index]
            first = service.stops.index(journey.sides[0])
            ends_early = first + len(times_s) < len(service.stops) or then is Change.ENTERS
            earliest_s = 0 if link.after is None else self._trips[link.after].departs_s + 1
            enters_s = max(earliest_s, round(journey.times_s[0] - self.dwells_s[journey.first] - RUN_IN_S))
            trips.append(
                {
                    "train": link.train,
                    "number": "".join(filter(str.isprintable, journey.name))[:120],
                    "service": service.slug,
                    "enters": time_of(min(enters_s, journey.times_s[0])) if change is Change.ENTERS else None,
                    "first_stop": platforms[journey.sides[0]] if first or service.is_loop else None,
                    "departures": [PASS if time_s is None else time_of(time_s) for time_s in times_s],
                    "terminates": ends_early and not service.is_loop,
                }
            )
        return trips

    def _change(self, index: int, termini: set[Side], leaving: dict[Side, list[_Departure]]) -> Change:
        link, trip, side = self._links[index], self._trips[index], self.itinerary.journeys[index].sides[0]
        if link.after is None or not link.runs_on:
            return Change.ENTERS
        if self.itinerary.journeys[link.after].sides[-1] == side:
            return Change.GOES_ON
        if side not in termini:
            return Change.ENTERS
        arrives_s, comes_s = self._trips[link.after].arrives_s, self._comes_s(link.after)
        is_quick = trip.departs_s - arrives_s < self._needs_s(Change.BY_TAIL, side)
        # Where the departure platform is still wanted by another train, this one would block it or be held up.
        free_by_s = (
            trip.departs_s - PLATFORM_CYCLE_S - self.dwells_s[side.halt] if is_quick else arrives_s + TAIL_WAIT_S
        )
        own = bisect_left(leaving[side], (trip.departs_s,))
        before = leaving[side][bisect_left(leaving[side], (min(comes_s, free_by_s),)) : own]
        if any(other.leaves_s > free_by_s or other.comes_s > comes_s for other in before):
            return Change.ENTERS
        return Change.IN_PLATFORM if is_quick else Change.BY_TAIL

    def _comes_s(self, index: int) -> float:
        """When a trip can be at its last platform. A feed may hide a long wait there in the last running time."""
        journey = self.itinerary.journeys[index]
        before = max(call for call, time_s in enumerate(journey.departures_s[:-1]) if time_s is not None)
        gap_m = sum(self.itinerary.ways_m.get(way, 0) for way in pairwise(journey.sides[before:]))
        return min(self._trips[index].arrives_s, journey.times_s[-2] + gap_m / LAST_RUN_MPS)

    def _needs_s(self, change: Change, side: Side) -> float:
        dwell_s = self.dwells_s[side.halt]
        return {
            Change.ENTERS: ENTER_AGAIN_S + dwell_s,
            Change.GOES_ON: 0,
            Change.BY_TAIL: TAIL_TURN_S + dwell_s,
            Change.IN_PLATFORM: PLATFORM_TURN_S,
        }[change]

    def _warn_of_short_layovers(self) -> None:
        short = []
        for journey, link, change in zip(self.itinerary.journeys, self._links, self._changes, strict=True):
            if link.after is not None:
                layover_s = journey.times_s[0] - self._ends_s[link.after]
                if (lacking_s := self._needs_s(change, journey.sides[0]) - layover_s) > 0:
                    short.append((lacking_s, self.itinerary.halts[journey.first].name))
        if short:
            lacking_s, name = max(short)
            self.itinerary.warnings.append(
                f"{counted(len(short), 'layover is', 'layovers are')}"
                f" shorter than the twin needs to turn a train, by up to {lacking_s:.0f} s at "
                f"{name}: the next trip leaves late unless the train comes in early."
            )


def _working(journey: Journey, dwells_s: Sequence[float]) -> Working:
    """It is over after its last dwell, even if the feed counts the layover in its last departure."""
    first, last, times_s = journey.sides[0], journey.sides[-1], journey.times_s
    arrives_s = (
        times_s[-1] if journey.arrives_s is None else min(times_s[-1], journey.arrives_s + round(dwells_s[last.halt]))
    )
    trip = Working(journey.name, str(first.halt), str(last.halt), SLUGS[first.is_forward], times_s[0], arrives_s)
    return replace(trip, block=journey.block, last_direction=SLUGS[last.is_forward])
