"""Works out a trip's service, and its direction, from the order of its stations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from stations.sheets.table import key_of
from stations.spec import LineSpec, PlatformSpec, ServiceSpec
from stations.spec.network import Heading, Network
from stations.spec.paths import Plan, Planner


@dataclass(slots=True)
class Call:
    # The stations that have its name: nearly always one.
    stations: frozenset[str]
    name: str
    place: str
    arrives_s: int | None
    departs_s: int | None
    platform: str = ""

    @property
    def first_s(self) -> int:
        return (self.departs_s or 0) if self.arrives_s is None else self.arrives_s

    @property
    def last_s(self) -> int:
        return (self.arrives_s or 0) if self.departs_s is None else self.departs_s


@dataclass(frozen=True, slots=True)
class Visit:
    """A service may call at several platforms of a station in turn: on both sides of a track, or round a siding."""

    station: str
    platforms: tuple[PlatformSpec, ...]
    # How a train faces at the first of them, and at the last.
    comes_by: Heading
    leaves_by: Heading


@dataclass(frozen=True, slots=True)
class Way:
    service: ServiceSpec
    visits: tuple[Visit, ...]
    is_loop: bool

    def visit(self, at: int) -> Visit:
        return self.visits[at % len(self.visits)]

    def is_called(self, label: str) -> bool:
        """내선 names 내선순환."""
        key, service = key_of(label), self.service
        names = [key_of(name) for name in (service.slug, service.name, service.name_ko) if name]
        return key in names or (len(key) > 1 and any(name.startswith(key) or key.startswith(name) for name in names))


@dataclass(frozen=True, slots=True)
class Fit:
    way: Way
    calls: Sequence[Call]
    # Each call's visit. On a loop they count on from lap to lap.
    places: list[int]
    # The stations that it runs through although the file has no mark for them.
    unmarked: list[str]
    # All that it runs through.
    passed: int
    # Another service fits as well.
    is_tied: bool = False


class Ways:
    def __init__(self, line: LineSpec, only: str | None = None) -> None:
        self.network = network = Network.of(line)
        planner = Planner(network)
        self.all: list[Way] = []
        for service in line.services:
            if service.stops and only in (None, service.slug):
                plan = planner.plan(line, service)
                self.all.append(Way(service, tuple(_visits(plan, network)), plan.repeat_from is not None))
        self._starts: dict[str, list[tuple[Way, int]]] = {}
        for way in self.all:
            for at, visit in enumerate(way.visits):
                # A trip names its first stop by its platform, which means the service's first call there.
                if visit.platforms[0] not in (p for earlier in way.visits[:at] for p in earlier.platforms):
                    self._starts.setdefault(visit.station, []).append((way, at))

    def fit(self, calls: Sequence[Call], marked: frozenset[str], direction: str) -> Fit | None:
        """The service that goes furthest with these calls. None if none stops at the first."""

        def merit(fit: Fit) -> tuple[int, ...]:
            way = fit.way
            platforms = sum(
                key_of(call.platform) in _names_of(platform)
                for call, at in zip(fit.calls, fit.places, strict=True)
                if call.platform
                for platform in way.visit(at).platforms
            )
            unused = 0 if way.is_loop else len(way.visits) - (fit.places[-1] - fit.places[0] + 1)
            return len(fit.calls), way.is_called(direction), platforms, -len(fit.unmarked), -fit.passed, -unused

        starts = (start for station in sorted(calls[0].stations) for start in self._starts.get(station, ()))
        fits = sorted((_follow(way, at, calls, marked, direction) for way, at in starts), key=merit, reverse=True)
        if len(fits) > 1 and merit(fits[0]) == merit(fits[1]) and fits[0].way is not fits[1].way:
            best = fits[0]
            return Fit(best.way, best.calls, best.places, best.unmarked, best.passed, True)
        return fits[0] if fits else None

    def pieces(self, calls: Sequence[Call], marked: frozenset[str], direction: str) -> list[Fit]:
        """Where it turns back, one ends and the next begins. They stop short at a call that no service leads to."""
        found: list[Fit] = []
        while (fit := self.fit(calls, marked, direction)) and (len(fit.calls) > 1 or not found):
            found.append(fit)
            if len(fit.calls) in (1, len(calls)):
                break
            calls = calls[len(fit.calls) - 1 :]
        return found


def _visits(plan: Plan, network: Network) -> Iterator[Visit]:
    stops = ((network.platforms[stop], step.heading) for step in plan.steps for stop in step.stops)
    for station, group in groupby(stops, lambda stop: network.station_of[stop[0].slug].slug):
        platforms, headings = zip(*group, strict=True)
        yield Visit(station, platforms, headings[0], headings[-1])


def _names_of(platform: PlatformSpec) -> Iterator[str]:
    for name in map(key_of, (platform.slug, platform.name, platform.name_ko)):
        yield from (name, "".join(filter(str.isdigit, name)))


def _follow(way: Way, start: int, calls: Sequence[Call], marked: frozenset[str], direction: str) -> Fit:
    count, is_named = len(way.visits), way.is_called(direction)
    places, passed = [start], 0
    unmarked: list[str] = []
    for call in calls[1:]:
        here = places[-1]
        ahead = range(here + 1, here + count + 1 if way.is_loop else count)
        there = next((at for at in ahead if way.visit(at).station in call.stations), None)
        if there is None:
            break
        between = [way.visit(at).station for at in range(here + 1, there)]
        # Every station of a loop lies ahead. One that is nearer the other way means that the train has turned back.
        if way.is_loop and len(between) >= count / 2 and not (is_named and len(between) < count - 2):
            break
        places.append(there)
        unmarked += [station for station in between if station not in marked]
        passed += len(between)
    return Fit(way, calls[: len(places)], places, unmarked, passed)
