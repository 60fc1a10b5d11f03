"""The lines of a time-distance diagram. Distances are along the schematic, so all services share one axis."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from math import ceil
from typing import Any

from simulation.models import Run
from simulation.runs.archive import event_count_at, events_of, reels_of, setup_of
from simulation.runs.reels import PLACES_EVERY_MS, places_in
from simulation.scenario.setup import Setup
from simulation.scenario.working import Working
from stations.schematic import Corner, schematic_of, spot_on

MOST_MOMENTS = 720
# A planned call is drawn as its dwell and this much for the doors.
DOORS_S = 8
# A plan is drawn from so far outside the span, so that its line comes in from the edge.
BEYOND_S = 600

Point = tuple[float, int]


class _Axis:
    def __init__(self, setup: Setup) -> None:
        self._corners: dict[str, list[Corner]] = schematic_of(setup.network)["tracks"]
        self._network = setup.network

    def line_m(self, track: str, forward: bool, along_m: float) -> int:
        corners = self._corners[track]
        return round(spot_on(corners, along_m if forward else corners[-1][0] - along_m)[0])

    def call(
        self, slug: str, departs_s: float, not_before_s: float, forward: bool = True, cars: int | None = None
    ) -> list[Point]:
        platform = self._network.berth(slug, forward, cars).platform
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
    timetabled: dict[str, list[Point]] = defaultdict(list)
    plan_breaks: dict[str, list[int]] = defaultdict(list)
    for _, working in setup.roster.workings:
        last_s = next((call.due_s for call in reversed(working.calls) if call.due_s is not None), None)
        if last_s is not None and working.depart_s <= to_s + BEYOND_S and last_s >= from_s:
            if earlier := timetabled[working.id]:
                plan_breaks[working.id].append(len(earlier))
            timetabled[working.id] += _around(list(_timetabled(working, axis)), from_s, to_s + BEYOND_S)
            services.setdefault(working.id, next(c.service for c in working.calls if (c.due_s or 0) >= from_s))
    planned |= timetabled
    breaks = _entries_among(actual, run, from_s, to_s)
    return [
        {
            "train": train,
            "service": service,
            "actual": actual[train],
            "planned": planned.get(train, []),
            "breaks": {"actual": sorted(breaks[train]), "planned": plan_breaks[train]},
        }
        for train, service in services.items()
    ]


def _entries_among(actual: dict[str, list[Point]], run: Run, from_s: float, to_s: float) -> dict[str, set[int]]:
    """The points before which a train entered the line again. It may have left and come back between two."""
    after, last = (event_count_at(run, round(t_s * 1000)) for t_s in (from_s, to_s))
    found: dict[str, set[int]] = defaultdict(set)
    for event in events_of(run.id, after, kind="train_entered", seq__lte=last):
        points = actual.get(event["subject"], [])
        if 0 < (at := bisect_left(points, event["t_s"], key=lambda point: point[0])) < len(points):
            found[event["subject"]].add(at)
    return found


def _nominal(run: Run, axis: _Axis, from_s: float, to_s: float) -> dict[str, list[Point]]:
    """A train with no timetable has a plan only for the departures that it has made."""
    after, last = (event_count_at(run, round(t_s * 1000)) for t_s in (from_s - BEYOND_S, to_s))
    planned: dict[str, list[Point]] = defaultdict(list)
    for event in events_of(run.id, after, kind="departed", seq__lte=last):
        points, due_s = planned[event["subject"]], round(event["t_s"] - event.get("late_s", 0), 2)
        points += axis.call(event["platform"], due_s, points[-1][0] if points else 0)
    return planned


def _timetabled(working: Working, axis: _Axis) -> Iterator[Point]:
    """From where the train enters, or is placed by a warm start, through the timed calls of all its trips."""
    steps, before_s = working.plan.steps[working.first_step :], working.depart_s
    yield before_s, axis.line_m(steps[0].track.slug, steps[0].forward, working.start_mm / 1000)
    # A plan has no stop where its train runs through.
    facings = (step.forward for step in working.plan.steps for _ in step.stops)
    for call, forward in zip(working.calls, facings, strict=False):
        if call.due_s is not None:
            yield from axis.call(call.platform, call.due_s, before_s, forward, working.car_type.cars)
            before_s = call.due_s


def _around(points: list[Point], from_s: float, to_s: float) -> list[Point]:
    """Those of the span, and one more at each end, so that the line reaches the edges."""
    times_s = [t_s for t_s, _ in points]
    return points[max(0, bisect_left(times_s, from_s) - 1) : bisect_right(times_s, to_s) + 1]
