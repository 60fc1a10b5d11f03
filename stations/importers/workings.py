"""Gives an imported line's trips to trains, and says how each train gets from one trip to its next."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache
from typing import Any

from stations.importers.itinerary import Itinerary, Journey, Side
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
# With no blocks, trips that leave time for the tail track and at most this much more are linked first.
EASY_TURN_S = 300


class Change(Enum):
    ENTERS = auto()
    GOES_ON = auto()
    BY_TAIL = auto()
    IN_PLATFORM = auto()


@dataclass(slots=True)
class Workings:
    itinerary: Itinerary
    dwells_s: Sequence[float]
    services: list[Service]
    _trips: list[Working] = field(default_factory=list)
    _layovers: Layovers = field(default_factory=Layovers)
    _links: list[Link] = field(default_factory=list)
    _changes: list[Change] = field(default_factory=list)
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
        leaving_s = defaultdict[Side, list[int]](list)
        for journey in journeys:
            for side, time_s in zip(journey.sides, journey.departures_s, strict=True):
                if side in termini and time_s is not None:
                    insort(leaving_s[side], time_s)
        self._changes = [self._change(index, termini, leaving_s) for index in range(len(journeys))]
        service_of = cache(lambda sides: next(service for service in self.services if service.takes_in(sides)))
        self._worked = [service_of(journey.sides) for journey in journeys]
        for link, change in zip(self._links, self._changes, strict=True):
            if change is Change.IN_PLATFORM and link.after is not None:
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
                times_s[-1] = self._trips[index].arrives_s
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

    def _change(self, index: int, termini: set[Side], leaving_s: dict[Side, list[int]]) -> Change:
        link, trip, side = self._links[index], self._trips[index], self.itinerary.journeys[index].sides[0]
        if link.after is None or not link.runs_on:
            return Change.ENTERS
        if self.itinerary.journeys[link.after].sides[-1] == side:
            return Change.GOES_ON
        if side not in termini:
            return Change.ENTERS
        arrives_s = self._trips[link.after].arrives_s
        change = Change.BY_TAIL
        if trip.departs_s - arrives_s < self._needs_s(change, side):
            change = Change.IN_PLATFORM
        # A train that waited here would stand in the way of one that is due out before it.
        needs_platform_s = arrives_s + (TAIL_WAIT_S if change is Change.BY_TAIL else 0)
        is_in_the_way = bisect_right(leaving_s[side], needs_platform_s) < bisect_left(leaving_s[side], trip.departs_s)
        return Change.ENTERS if is_in_the_way else change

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
                layover_s = journey.times_s[0] - self._trips[link.after].arrives_s
                if (lacking_s := self._needs_s(change, journey.sides[0]) - layover_s) > 0:
                    short.append((lacking_s, self.itinerary.halts[journey.first].name))
        if short:
            lacking_s, name = max(short)
            self.itinerary.warnings.append(
                f"{len(short)} layovers are shorter than the twin needs to turn a train, by up to {lacking_s:.0f} s at "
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
