"""Builds a day of trips round a loop from its pattern: trains an hour, running times and dwells."""

from collections import deque
from dataclasses import dataclass, field
from itertools import accumulate, count, pairwise
from typing import Any

from stations.spec import LineSpec, ServiceSpec, TimetableSpec
from stations.spec.base import Spec
from stations.spec.timetable import PASS, seconds_of, time_of

HOUR_S = 3_600
STEP_S = 30
# A train waits at a depot's station for a departure that is no later than this. Otherwise it leaves service.
MOST_HOLD_S = 120
LEAST_HEADWAY_S = 150


class Loop(Spec):
    service: str
    # The numbers rise in twos.
    first_number: int
    trains_an_hour: dict[str, list[int]]
    # In running order. Each lap is a trip from the first.
    stations: dict[str, tuple[int, int]]


class Pattern(Spec):
    name: str
    name_ko: str
    first: str
    last: str
    stabled_at: list[str]
    loops: list[Loop]


@dataclass(slots=True)
class _Train:
    # The index of the station where it enters service, and its departure from each station since.
    first: int
    departures_s: list[int] = field(default_factory=list)

    def hold_until(self, time_s: int) -> int:
        """Its last departure, made no earlier than that. It loses the time a little at each of the stations before."""
        hold_s = time_s - self.departures_s[-1]
        for back, lost_s in zip(range(1, len(self.departures_s)), range(hold_s, 0, -STEP_S), strict=False):
            self.departures_s[-back] += lost_s
        return self.departures_s[-1]


def timetable_of(pattern: Pattern, slug: str, line: LineSpec) -> TimetableSpec:
    """For the line as it is now: trains run through stops that the pattern lacks, and a lost service has no trips."""
    trips = []
    for loop in pattern.loops:
        if service := _service_for(loop, line):
            trips += _trips(_trains(pattern, loop), loop, service, _stations_of(loop, service, line))
    trips.sort(key=lambda trip: trip["departures"][0])
    return TimetableSpec.parse({"slug": slug, "name": pattern.name, "name_ko": pattern.name_ko, "trips": trips})


def _stations_of(loop: Loop, service: ServiceSpec, line: LineSpec) -> list[int | None]:
    """Each stop's index in the pattern: by its station's slug, or by its own if the station has been renamed."""
    indices = {slug: index for index, slug in enumerate(loop.stations)}
    homes = {platform.slug: station.slug for station in line.stations for platform in station.platforms}
    return [indices.get(homes[stop], indices.get(stop.rpartition("-")[0])) for stop in service.stops]


def _service_for(loop: Loop, line: LineSpec) -> ServiceSpec | None:
    """One that goes once round in the pattern's order, whatever it is called now."""

    def fits(service: ServiceSpec) -> bool:
        known = [index for index in _stations_of(loop, service, line) if index is not None]
        descents = sum(later <= earlier for earlier, later in pairwise([*known, *known[:1]]))
        return service.is_loop and len(known) > len(loop.stations) / 2 and descents == 1

    return max(filter(fits, line.services), key=lambda s: (s.slug == loop.service, len(s.stops)), default=None)


def _slots_s(pattern: Pattern, counts: list[int]) -> list[int]:
    """Evenly through each hour."""
    first_s, slots_s = seconds_of(pattern.first), []
    for hour, trains in enumerate(counts, first_s // HOUR_S):
        from_s, to_s = max(first_s, hour * HOUR_S), (hour + 1) * HOUR_S
        slots_s += [from_s + (to_s - from_s) * n // trains // STEP_S * STEP_S for n in range(trains)]
    return slots_s


def _trains(pattern: Pattern, loop: Loop) -> list[_Train]:
    """At a depot's station each departure goes to a train that has come round for it, or else to one that enters."""
    stations = list(loop.stations)
    legs_s = [sum(loop.stations[station]) for station in stations]
    depots = {stations.index(station): _slots_s(pattern, counts) for station, counts in loop.trains_an_hour.items()}
    stabling = {stations.index(station) for station in pattern.stabled_at}
    coming: dict[int, deque[_Train]] = {depot: deque() for depot in depots}
    last_s = seconds_of(pattern.last)

    def send(train: _Train, departs_s: int) -> None:
        """On to the next depot; or, late at night, to the last place to stable that it reaches in time."""
        at = train.first + max(0, len(train.departures_s) - 1)
        end = next(index for index in count(at + 1) if index % len(stations) in depots)
        times_s = list(
            accumulate((legs_s[index % len(stations)] for index in range(at + 1, end + 1)), initial=departs_s)
        )
        in_time = [n for n, time_s in enumerate(times_s) if (at + n) % len(stations) in stabling and time_s <= last_s]
        train.departures_s[-1:] = times_s[: max(in_time, default=0) + 1]
        if times_s[-1] <= last_s:
            coming[end % len(stations)].append(train)

    trains = [_Train(index) for index in sorted(stabling - depots.keys(), reverse=True)]
    for train in trains:
        send(train, seconds_of(pattern.first))
    left_s = dict.fromkeys(depots, 0)
    slots = [(s, depot, after_s) for depot, own in depots.items() for s, after_s in pairwise([*own, last_s])]
    for slot_s, depot, after_s in sorted(slots):
        queue = coming[depot] = deque(sorted(coming[depot], key=lambda train: train.departures_s[-1]))
        while queue and queue[0].departures_s[-1] < slot_s - MOST_HOLD_S:
            left_s[depot] = queue.popleft().hold_until(left_s[depot] + LEAST_HEADWAY_S)
        departs_s = max(slot_s, left_s[depot] + LEAST_HEADWAY_S)
        # One that is too early for the next departure takes this one, late.
        if queue and queue[0].departures_s[-1] < max(after_s - MOST_HOLD_S, departs_s + STEP_S):
            train = queue.popleft()
            departs_s = train.hold_until(departs_s)
        else:
            trains.append(train := _Train(depot))
        send(train, departs_s)
        left_s[depot] = departs_s
    for depot, queue in coming.items():
        for train in queue:
            left_s[depot] = train.hold_until(left_s[depot] + LEAST_HEADWAY_S)
    return trains


def _trips(trains: list[_Train], loop: Loop, service: ServiceSpec, indices: list[int | None]) -> list[dict[str, Any]]:
    size, laps = len(loop.stations), []
    places = {index: at for at, index in enumerate(indices) if index is not None}
    for owner, train in enumerate(trains):
        times_s = dict(enumerate(train.departures_s, train.first))
        last = max(times_s)
        for start, end in pairwise(dict.fromkeys([train.first, *range(size, last, size), last])):
            if len(calls := [at for at in range(start, end + 1) if at % size in places]) > 1:
                laps.append((times_s[calls[0]], owner, [(places[at % size], times_s[at]) for at in calls]))
    trips, names = [], dict[int, str]()
    for number, (_, owner, lap) in zip(count(loop.first_number, 2), sorted(laps), strict=False):
        departures = [time_of(lap[0][1])]
        for (here, _), (there, time_s) in pairwise(lap):
            departures += [*[PASS] * ((there - here - 1) % len(indices)), time_of(time_s)]
        names.setdefault(owner, str(number))
        first_stop = service.stops[lap[0][0]]
        trip = {"train": names[owner], "number": str(number), "service": service.slug, "first_stop": first_stop}
        trips.append(trip | {"departures": departures})
    return trips
