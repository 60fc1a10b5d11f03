"""Finds ways through the track graph: the shortest, reversing only where a track allows it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import networkx

from stations.spec.line import LineSpec, ServiceSpec
from stations.spec.network import Heading, Network
from stations.spec.platform import PlatformSpec
from stations.spec.problems import refusal
from stations.spec.track import Lie, RouteSpec, TrackSpec

# A reversal takes about as long as running this far.
TURN_COST_M = 2_000


@dataclass(frozen=True, slots=True)
class Step:
    """One track of a way. After a step that `turns` comes the same track the other way."""

    track: TrackSpec
    forward: bool
    stops: tuple[str, ...] = ()
    turns: bool = False

    @property
    def heading(self) -> Heading:
        return self.track.slug, self.forward


@dataclass(frozen=True, slots=True)
class Plan:
    service: ServiceSpec
    steps: tuple[Step, ...]
    # On a loop, the step that follows the last.
    repeat_from: int | None = None


class Planner:
    """Its methods raise InvalidInputError where no track leads."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._graph = networkx.DiGraph()
        for track in network.tracks.values():
            for heading in [(track.slug, True), (track.slug, False)][: 1 + track.two_way]:
                self._graph.add_node(heading)
                for following in network.onward(heading):
                    self._graph.add_edge(heading, following, weight=network.tracks[following[0]].length_m)
                if track.turn_back:
                    self._graph.add_edge(heading, (track.slug, not heading[1]), weight=TURN_COST_M)

    def plan(self, line: LineSpec, service: ServiceSpec) -> Plan:
        """From the origin, through the stops in order, to the destination."""
        if service.is_loop and not service.stops:
            raise refusal("destination", "is the origin, and there is no stop between them")
        route = next((route for route in line.routes if route.slug == service.route), None)
        starts = list(self.network.leaving(service.origin))
        if not starts:
            raise refusal("origin", f"no track leads away from node {service.origin!r}")
        if len(starts) > 1:
            first = self._goals(service.stops[0], False) if service.stops else self._arrivals(service.destination)
            starts.sort(key=lambda start: self._shortest(start, first, {})[0])
        steps = [Step(self.network.tracks[starts[0][0]], starts[0][1])]
        steps = self._through(steps, service.stops, service, route, may_swap=False)
        return Plan(service, tuple(steps), 0 if service.is_loop else None)

    def by_route(self, start: Step, stops: Sequence[str], plan: Plan, route: RouteSpec) -> Plan:
        """On from a step that stays as it is, taking another platform of a station where the route leads to one."""
        laps = plan.steps[plan.repeat_from :] if plan.repeat_from is not None else ()
        steps = self._through([start], [*stops, *(stop for s in laps for stop in s.stops)], plan.service, route, True)
        return Plan(plan.service, (*steps, *laps), len(steps) if laps else None)

    def joining(self, start: Step, own_stops: Iterable[str], plans: Iterable[Plan], turning: bool) -> Plan:
        """On from a step to the nearest stop of any of the plans, and then along that plan."""
        options = []
        for plan in plans:
            for index, step in enumerate(plan.steps):
                if step.stops or index == len(plan.steps) - 1:
                    length_m, headings = self._shortest(start.heading, [step.heading], {})
                    if len(headings) > 1 and (not turning or _reverses(headings)):
                        options.append((length_m, headings, plan, index))
        if not options:
            raise refusal("", "there is no place ahead to turn back" if turning else "no track leads to that service")
        _, headings, plan, index = min(options, key=lambda option: option[0])
        steps, calls = self._extended([start], headings)[:-1], {*own_stops, *plan.service.stops}
        steps[1:] = [
            replace(step, stops=tuple(p.slug for p in self.platforms(step) if p.slug in calls)) for step in steps[1:]
        ]
        steps += plan.steps[index:]
        if plan.repeat_from is None:
            return Plan(plan.service, tuple(steps))
        return Plan(plan.service, (*steps, *plan.steps), len(steps))

    def platforms(self, step: Step) -> list[PlatformSpec]:
        """A platform serves only trains that run in its track's direction."""
        return self.network.platforms_on.get(step.track.slug, []) if step.forward else []

    def _through(
        self, steps: list[Step], stops: Sequence[str], service: ServiceSpec, route: RouteSpec | None, may_swap: bool
    ) -> list[Step]:
        # Each setting holds until the train has passed those points once.
        settings = {setting.points: setting.lie for setting in route.settings} if route else {}
        count = len(settings)
        for stop in stops:
            goals = self._goals(stop, may_swap and bool(settings))
            steps = self._hop(steps, goals, settings, f"platform {stop!r}")
            here = {platform.slug: platform for platform in self.platforms(steps[-1])}
            station = self.network.station_of
            slug = stop if stop in here else next(slug for slug in here if station[slug] is station[stop])
            if steps[-1].stops and here[steps[-1].stops[-1]].stop_mark_m >= here[slug].stop_mark_m:
                raise refusal(
                    "stops",
                    f"{stop!r} is out of order: the train has already passed it; list the stops in running order",
                )
            steps[-1] = replace(steps[-1], stops=(*steps[-1].stops, slug))
        steps = self._hop(steps, self._arrivals(service.destination), settings, f"node {service.destination!r}")
        if route and len(settings) == count:
            raise refusal("route", f"none of the points of route {route.slug!r} lie on the way")
        return steps

    def _hop(self, steps: list[Step], goals: list[Heading], settings: dict[str, Lie], goal: str) -> list[Step]:
        headings = self._shortest(steps[-1].heading, goals, settings)[1]
        if not headings:
            by = " with the route's points" if settings else ""
            raise refusal(
                "",
                f"no track leads from track {steps[-1].track.slug!r} to {goal}{by}; "
                "join the tracks by giving them the same node, or check their directions",
            )
        for here, there in pairwise(headings):
            if here[0] != there[0] and (junction := self.network.junction_at.get(self.network.end_node(here))):
                settings.pop(junction.spec.slug, None)
        return self._extended(steps, headings)

    def _extended(self, steps: list[Step], headings: list[Heading]) -> list[Step]:
        for slug, forward in headings[1:]:
            if slug == steps[-1].track.slug:
                steps[-1] = replace(steps[-1], turns=True)
            steps.append(Step(self.network.tracks[slug], forward))
        return steps

    def _goals(self, stop: str, or_beside: bool) -> list[Heading]:
        platforms = [self.network.platforms[stop], *(self.network.station_of[stop].platforms if or_beside else ())]
        return [(platform.track, True) for platform in platforms]

    def _arrivals(self, node: str) -> list[Heading]:
        return [(track.slug, track.to_node == node) for track in self.network.tracks_at[node]]

    def _shortest(self, start: Heading, goals: list[Heading], settings: dict[str, Lie]) -> tuple[float, list[Heading]]:
        """The length and the headings; none, if there is no way."""

        def weight(here: Heading, there: Heading, edge: dict[str, float]) -> float | None:
            junction = self.network.junction_at.get(self.network.end_node(here)) if here[0] != there[0] else None
            wanted = settings.get(junction.spec.slug) if junction else None
            return None if junction and wanted and wanted != junction.lie_between(here[0], there[0]) else edge["weight"]

        best: tuple[float, list[Heading]] = (float("inf"), [])
        for goal in filter(self._graph.has_node, goals):
            try:
                best = min(
                    best, networkx.single_source_dijkstra(self._graph, start, goal, weight=weight), key=lambda b: b[0]
                )
            except networkx.NetworkXNoPath:
                continue
        return best


def _reverses(headings: list[Heading]) -> bool:
    return any(here[0] == there[0] for here, there in pairwise(headings))
