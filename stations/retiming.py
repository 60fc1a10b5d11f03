"""A trip lists its times by place, so they have to move when its service's stops do."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from stations.models import Platform, Service, Trip
from stations.spec.timetable import PASS


@contextmanager
def keeping_times(service: Service) -> Iterator[None]:
    """Each time stays with its station: trips run through a new stop, and lose the time of one that is taken out."""
    old = _stops_of(service)
    yield
    new = _stops_of(service)
    places = {visit: at for at, visit in enumerate(_visits(new))}
    moved = [places.get(visit) for visit in _visits(old)]
    kept = [at for at in moved if at is not None]
    is_loop = service.origin == service.destination
    # With stops in another order, no time can be sure of its station. A loop may begin anywhere.
    order = [*kept, *kept[:1]] if is_loop else kept
    if old == new or not kept or sum(later < earlier for earlier, later in pairwise(order)) > is_loop:
        return
    trips = [trip for trip in Trip.objects.filter(service=service) if trip.departures]
    for trip in trips:
        _move(trip, old, new, moved)
    Trip.objects.bulk_update(trips, ["times", "first_stop", "enters"], batch_size=100)


def _stops_of(service: Service) -> list[Platform]:
    return [stop.platform for stop in service.stops.select_related("platform")]


def _visits(stops: list[Platform]) -> Iterator[tuple[int, int]]:
    seen = Counter[int]()
    for platform in stops:
        seen[platform.station_id] += 1
        yield platform.station_id, seen[platform.station_id]


def _move(trip: Trip, old: list[Platform], new: list[Platform], moved: list[int | None]) -> None:
    first = next((at for at, platform in enumerate(old) if platform.pk == trip.first_stop_id), 0)
    calls = [(to, time) for at, time in enumerate(trip.departures, first) if (to := moved[at % len(old)]) is not None]
    while calls and calls[-1][1] == PASS:
        calls.pop()
    if not calls:
        trip.enters = trip.enters or next((time for time in trip.departures if time != PASS), "")
        trip.times, trip.first_stop = "", None
        return
    times = [calls[0][1]]
    for (here, _), (there, time) in pairwise(calls):
        times += [*[PASS] * ((there - here - 1) % len(new)), time]
    if trip.first_stop_id is None:
        times[:0] = [PASS] * calls[0][0]
    else:
        trip.first_stop = new[calls[0][0]]
    trip.times = " ".join(times)
