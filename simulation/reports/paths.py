"""The lines of a time-distance diagram. Distances are along the schematic, so all services share one axis."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import cycle
from math import ceil
from typing import Any

from simulation.models import Run
from simulation.runs.archive import event_count_at, events_of, reels_of, setup_of
from simulation.runs.reels import PLACES_EVERY_MS, places_in
from simulation.scenario.roster import Working
from simulation.scenario.setup import Setup
from stations.schematic import schematic_of

MOST_MOMENTS = 720
# A planned call is drawn as its dwell and this much for the doors.
DOORS_S = 8
# A plan is drawn from so far outside the span, so that its line comes in from the edge.
BEYOND_S = 600

Point = tuple[float, int]


class _Axis:
    def __init__(self, setup: Setup) -> None:
        self._corners: dict[str, list[tuple[float, float, int]]] = schematic_of(setup.network)["tracks"]
        self._platforms = {platform.slug: platform for platform in setup.line.platforms}

    def line_m(self, track: str, forward: bool, along_m: float) -> int:
        (_, first_m, _), *_, (length_m, last_m, _) = self._corners[track]
        return round(first_m + (last_m - first_m) * (along_m if forward else length_m - along_m) / length_m)

    def call(self, slug: str, departs_s: float, not_before_s: float) -> list[Point]:
        platform = self._platforms[slug]
        at_m = self.line_m(platform.track, True, platform.stop_mark_m)
        return [(max(not_before_s, departs_s - platform.dwell_s - DOORS_S), at_m), (departs_s, at_m)]


def paths_of(run: Run, from_s: float, to_s: float) -> list[dict[str, Any]]:
    setup = setup_of(run.id)
    axis, services = _Axis(setup), {}
    actual: dict[str, list[Point]] = defaultdict(list)
    every_ms = PLACES_EVERY_MS * max(1, ceil((to_s - from_s) * 1000 / PLACES_EVERY_MS / MOST_MOMENTS))
    for t_s, trains in places_in(reels_of(run, "places", from_s, to_s)):
        if from_s <= t_s <= to_s and round(t_s * 1000) % every_ms == 0:
            for train, (service, track, forward, along_m) in trains.items():
                services[train] = service
                actual[train].append((t_s, axis.line_m(track, forward, along_m)))
    planned = _nominal(run, axis, from_s, to_s)
    for _, working in setup.roster.workings:
        if working.departures_s and working.depart_s <= to_s + BEYOND_S and working.departures_s[-1] >= from_s:
            planned[working.id] = list(_timetabled(working, axis))
            services.setdefault(working.id, working.plan.service.slug)
    return [
        {"train": train, "service": service, "actual": actual[train], "planned": planned.get(train, [])}
        for train, service in services.items()
    ]


def _nominal(run: Run, axis: _Axis, from_s: float, to_s: float) -> dict[str, list[Point]]:
    """A train with no timetable has a plan only for the departures that it has made."""
    after, last = (event_count_at(run, round(t_s * 1000)) for t_s in (from_s - BEYOND_S, to_s))
    planned: dict[str, list[Point]] = defaultdict(list)
    for event in events_of(run.id, after, kind="departed", seq__lte=last):
        points, due_s = planned[event["subject"]], round(event["t_s"] - event.get("late_s", 0), 2)
        points += axis.call(event["platform"], due_s, points[-1][0] if points else 0)
    return planned


def _timetabled(working: Working, axis: _Axis) -> Iterator[Point]:
    first, before_s = working.plan.steps[0], working.depart_s
    yield before_s, axis.line_m(first.track.slug, first.forward, working.start_mm / 1000)
    stops = cycle(stop for step in working.plan.steps for stop in step.stops)
    for slug, departs_s in zip(stops, working.departures_s, strict=False):
        yield from axis.call(slug, departs_s, before_s)
        before_s = departs_s
