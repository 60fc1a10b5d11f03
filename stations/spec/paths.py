"""Finds ways through the track graph: the shortest, reversing only where a track allows it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import networkx

from stations.spec.line import LineSpec, ServiceSpec
from stations.spec.network import Heading, Network
from stations.spec.platform import PlatformSpec
from stations.spec.problems import InvalidInputError, refusal
from stations.spec.track import Lie, RouteSpec, TrackSpec

# A reversal takes about as long as running this far.
TURN_COST_M = 2_000
# What a train needs beyond its own length to stand clear: the room that ATP leaves, and the odometer's doubt.
STANDING_ROOM_MM = 60_000
# Where there is no platform, a train that turns back stops with its nose this far from the end of the track.
TURN_SHORT_MM = 30_000
LONGEST_NOSE_MM = 5_000


@dataclass(frozen=True, slots=True)
class Step:
    """One track of a way. After a step that `turns` comes the same track the other way."""

    track: TrackSpec
    forward: bool
    stops: tuple[str, ...] = ()
    turns: bool = False
    # The train turns back or stables at the stop before. Only its authority runs on over this track.
    is_overrun: bool = False

    @property
    def heading(self) -> Heading:
        return self.track.slug, self.forward


@dataclass(frozen=True, slots=True)
class Plan:
    service: ServiceSpec
    steps: tuple[Step, ...]
    # On a loop, the step that follows the last.
    repeat_from: int | None = None


@dataclass(frozen=True, slots=True)
class _Draft:
    """A way so far, with the route's settings that it has yet to use."""

    steps: list[Step]
    settings: dict[str, Lie]
    length_m: float = 0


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
        firsts = [Step(self.network.tracks[slug], forward) for slug, forward in starts]
        steps = self._through(firsts, service.stops, service, route, may_swap=False)
        # From a depot and back into it is no loop.
        is_loop = service.is_loop and len(self.network.tracks_at[service.origin]) > 1
        return Plan(service, tuple(steps), 0 if is_loop else None)

    def link(self, here: Step, there: Step, is_behind: bool) -> list[Step] | None:
        """The shortest way from the end of one trip to the start of the next, ending before `there`; None without one.

        `is_behind` is for a start that the train has already passed on its own track.
        """
        here = replace(here, turns=False)
        firsts = list(self._graph.successors(here.heading)) if is_behind else [here.heading]
        _, headings = min((self._shortest(first, [there.heading], {}) for first in firsts), default=(0, []))
        return self._extended([here], [here.heading] * is_behind + headings)[:-1] if headings else None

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
                    turns_twice = step.turns and _reverses(headings[-2:])
                    if len(headings) > 1 and not turns_twice and (not turning or _reverses(headings)):
                        options.append((length_m, headings, plan, index))
        if not options:
            raise refusal("", "there is no place ahead to turn back" if turning else "no track leads to that service")
        _, headings, plan, index = min(options, key=lambda option: option[0])
        steps, calls = self._extended([start], headings)[:-1], {*own_stops, *plan.service.stops}
        steps[1:] = [
            replace(step, stops=tuple(p.slug for p in self.platforms(step) if p.slug in calls)) for step in steps[1:]
        ]
        steps = _calling_once([*steps, *plan.steps[index:]])
        if plan.repeat_from is None:
            return Plan(plan.service, tuple(steps))
        return Plan(plan.service, (*steps, *plan.steps), len(steps))

    def platforms(self, step: Step) -> list[PlatformSpec]:
        """In the order that a train meets them."""
        return [self.network.platforms[berth.platform.slug] for _, berth in self.network.berths_along(step.heading)]

    def _through(
        self, firsts: list[Step], stops: Sequence[str], service: ServiceSpec, route: RouteSpec | None, may_swap: bool
    ) -> list[Step]:
        """A train calls in the track's own direction, unless it would run through a stop to come back to it."""
        tracks = {self.network.platforms[stop].track for stop in stops}
        may_face_back = any(self.network.tracks[track].two_way for track in tracks)
        try:
            draft = self._draft(firsts[:1], stops, service, route, may_swap, False)
        except InvalidInputError:
            if not may_face_back:
                raise
            return self._draft(firsts, stops, service, route, may_swap, True).steps
        if any(step.track.slug in tracks and not step.forward for step in draft.steps):
            either = self._draft(firsts, stops, service, route, may_swap, True)
            draft = either if either.length_m < draft.length_m - 1 else draft
        return draft.steps

    def _draft(
        self,
        firsts: list[Step],
        stops: Sequence[str],
        service: ServiceSpec,
        route: RouteSpec | None,
        may_swap: bool,
        may_face_back: bool,
    ) -> _Draft:
        # Each setting holds until the train has passed those points once.
        settings = {setting.points: setting.lie for setting in route.settings} if route else {}
        drafts = [_Draft([first], settings, first.track.length_m) for first in firsts]
        for stop in stops:
            # The shortest way to a stop may face away from the next, so the best in each direction is kept.
            sides = (True, False)[: 1 + may_face_back]
            found = [_each(drafts, partial(self._call, stop=stop, may_swap=may_swap, forward=side)) for side in sides]
            drafts = [best for best in found if isinstance(best, _Draft)]
            if not drafts:
                raise next(error for error in found if isinstance(error, InvalidInputError))
        draft = _each(drafts, partial(self._arrive, service=service))
        if isinstance(draft, InvalidInputError):
            raise draft
        if route and len(draft.settings) == len(settings):
            raise refusal("route", f"none of the points of route {route.slug!r} lie on the way")
        return draft

    def _call(self, draft: _Draft, stop: str, may_swap: bool, forward: bool) -> _Draft:
        goals = [(track, forward) for track, _ in self._goals(stop, may_swap and bool(draft.settings))]
        after = self._hop(draft, goals, f"platform {stop!r}")
        *steps, last = after.steps
        here = {berth.platform.slug: mark_mm for mark_mm, berth in self.network.berths_along(last.heading)}
        station = self.network.station_of
        slug = stop if stop in here else next(slug for slug in here if station[slug] is station[stop])
        is_passed = bool(last.stops) and (slug in last.stops or here[last.stops[-1]] > here[slug])
        if is_passed or (draft.steps[-1].stops[-1:] == (slug,) and turns_in_place(steps[len(draft.steps) - 1 :])):
            raise refusal(
                "stops", f"{stop!r} is out of order: the train has already passed it; list the stops in running order"
            )
        return replace(after, steps=[*steps, replace(last, stops=(*last.stops, slug))])

    def _arrive(self, draft: _Draft, service: ServiceSpec) -> _Draft:
        network, goals = self.network, self._arrivals(service.destination)
        onward = [goal for goal in goals if draft.steps[0].heading in network.onward(goal)] if service.is_loop else []
        if self._shortest(draft.steps[-1].heading, onward, draft.settings)[1]:
            goals = onward
        after = self._hop(draft, goals, f"node {service.destination!r}")
        beyond = after.steps[len(draft.steps) :]
        is_overrun = (
            network.is_buffer_stop(after.steps[-1].heading)
            and bool(draft.steps[-1].stops)
            and all(step.track.two_way and not step.turns for step in (draft.steps[-1], *beyond))
            and sum(step.track.length_mm for step in beyond) < network.longest_mm + STANDING_ROOM_MM + TURN_SHORT_MM
            and not any(network.end_node(step.heading) in network.junction_at for step in (draft.steps[-1], *beyond))
            and not after.steps[len(draft.steps) - 1].turns
        )
        if is_overrun:
            return replace(after, steps=[*draft.steps, *(replace(step, is_overrun=True) for step in beyond)])
        return after

    def _hop(self, draft: _Draft, goals: list[Heading], goal: str) -> _Draft:
        last, settings = draft.steps[-1], dict(draft.settings)
        length_m, headings = self._shortest(last.heading, goals, settings)
        if not headings:
            by = " with the route's points" if settings else ""
            raise refusal(
                "",
                f"no track leads from track {last.track.slug!r} to {goal}{by}; "
                "join the tracks by giving them the same node, or check their directions",
            )
        for here, there in pairwise(headings):
            if here[0] != there[0] and (junction := self.network.junction_at.get(self.network.end_node(here))):
                settings.pop(junction.spec.slug, None)
        # The graph counts a reversal in place of the track that is run again.
        again_m = sum(
            self.network.tracks[here[0]].length_m for here, there in pairwise(headings) if here[0] == there[0]
        )
        return _Draft(self._extended(list(draft.steps), headings), settings, draft.length_m + length_m + again_m)

    def _extended(self, steps: list[Step], headings: list[Heading]) -> list[Step]:
        for slug, forward in headings[1:]:
            if slug == steps[-1].track.slug:
                further = self._room_to_turn(steps[-1])
                steps += further
                steps[-1] = replace(steps[-1], turns=True)
                steps += [Step(step.track, not step.forward) for step in reversed(further)]
            steps.append(Step(self.network.tracks[slug], forward))
        return steps

    def _room_to_turn(self, step: Step) -> list[Step]:
        """The tracks beyond a step that a train needs too, to turn back there."""
        network, heading, further = self.network, step.heading, list[Step]()
        end_mm, behind_mm = network.clear_end(heading)
        lacking_mm = network.longest_mm + STANDING_ROOM_MM + TURN_SHORT_MM - behind_mm
        if step.stops:
            marks_mm = {berth.platform.slug: mark_mm for mark_mm, berth in network.berths_along(heading)}
            lacking_mm = marks_mm[step.stops[-1]] + LONGEST_NOSE_MM + TURN_SHORT_MM - end_mm
        while lacking_mm > 0 and network.end_node(heading) not in network.junction_at:
            following = next(network.onward(heading), None)
            if following is None or not network.tracks[following[0]].turn_back or following[0] in network.diamonds_on:
                break
            heading = following
            further.append(Step(network.tracks[heading[0]], heading[1], is_overrun=bool(step.stops)))
            lacking_mm -= network.clear_end(heading)[0]
        return further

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


def turns_in_place(steps: Sequence[Step]) -> bool:
    """Whether these steps, from a call on, only turn the train back where it stands."""
    turn = next((index for index, step in enumerate(steps) if step.turns), None)
    return turn is not None and len(steps) == 2 * turn + 1 and all(step.is_overrun for step in steps[1 : turn + 1])


def _calling_once(steps: list[Step]) -> list[Step]:
    """A train that turns back in a platform does not call there again."""
    called = 0
    for index, step in enumerate(steps):
        if step.stops and steps[called].stops and turns_in_place(steps[called:index]):
            steps[index] = replace(step, stops=tuple(stop for stop in step.stops if stop not in steps[called].stops))
        called = index if steps[index].stops else called
    return steps


def _each(drafts: list[_Draft], go_on: Callable[[_Draft], _Draft]) -> _Draft | InvalidInputError:
    """The shortest that can go on, or else why the first cannot."""
    found, errors = [], []
    for draft in drafts:
        try:
            found.append(go_on(draft))
        except InvalidInputError as error:
            errors.append(error)
    return min(found, key=lambda draft: draft.length_m) if found else errors[0]


def _reverses(headings: list[Heading]) -> bool:
    return any(here[0] == there[0] for here, there in pairwise(headings))
