"""The load on each section by time. A section runs from one station to the next that a train passes, in that order."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise
from statistics import fmean
from typing import Any

from simulation.engine.readout.calls import CALL_KINDS, CallBook
from simulation.models import Run
from simulation.runs.archive import event_count_at, events_of, setup_of
from simulation.scenario.roster import start_time_s
from simulation.scenario.setup import Setup
from stations.spec.paths import Plan

STEP_S = 300
FIGURES = ("trains", "people", "load_percent", "fullest_percent")

Section = tuple[str, str]


@dataclass(frozen=True, slots=True)
class _Ride:
    section: Section
    left_s: float
    on_board: int | None
    capacity: int
    # The one that ends it.
    call: dict[str, Any]


def sections_of(run: Run, to_s: float | None = None, span_s: float | None = None, step_s: int = STEP_S) -> Any:
    """Steps begin at round times of day. The first is whole, even if the span begins within it."""
    setup = setup_of(run.id)
    zero_s = start_time_s(setup.line, setup.scenario) or 0

    def step_at(t_s: float) -> float:
        return (zero_s + t_s) // step_s * step_s - zero_s

    to_s = run.sim_ms / 1000 if to_s is None else min(to_s, run.sim_ms / 1000)
    from_s = step_at(0 if span_s is None else max(0, to_s - span_s))
    rides: dict[tuple[Section, float], list[_Ride]] = defaultdict(list)
    for ride in _rides(run, setup, from_s, to_s):
        rides[ride.section, step_at(ride.left_s)].append(ride)
    return {
        "from_s": from_s,
        "to_s": to_s,
        "step_s": step_s,
        "directions": _directions(setup, [section for section, _ in rides]),
        "cells": [
            {"from_station": section[0], "to_station": section[1], "from_s": at_s} | _figures(group)
            for (section, at_s), group in rides.items()
        ],
    }


def _figures(rides: list[_Ride]) -> dict[str, Any]:
    loads = [(ride.on_board, 100 * ride.on_board / ride.capacity) for ride in rides if ride.on_board is not None]
    return {
        "trains": len(rides),
        "people": sum(on_board for on_board, _ in loads) if loads else None,
        "load_percent": round(fmean(percent for _, percent in loads), 1) if loads else None,
        "fullest_percent": round(max(percent for _, percent in loads), 1) if loads else None,
    }


def _rides(run: Run, setup: Setup, from_s: float, to_s: float) -> Iterator[_Ride]:
    """Those that began and ended in a span."""
    after = event_count_at(run, round(from_s * 1000) - 1)
    station_of = {p.slug: station.slug for station in setup.line.stations for p in station.platforms}
    capacities = {car.slug: car.cars * car.people_per_car for car in setup.line.car_types}
    book, left = CallBook(), dict[str, tuple[str, float]]()
    for event in chain(
        events_of(run.id, kind="train_entered", seq__lte=after),
        events_of(
            run.id, after, kind__in=(*CALL_KINDS, "platform_left"), seq__lte=event_count_at(run, round(to_s * 1000))
        ),
    ):
        book.note(event)
        kind, train = event["kind"], event["subject"]
        if kind == "train_entered":
            left.pop(train, None)
        elif kind == "platform_left":
            left[train] = station_of[event["platform"]], event["t_s"]
        elif kind == "platform_entered" and train in left:
            (before, left_s), here, call = left.pop(train), station_of[event["platform"]], book.latest[train]
            if before != here:
                yield _Ride((before, here), left_s, event.get("on_board"), capacities[call["car_type"]], call)


def _directions(setup: Setup, ridden: list[Section]) -> list[dict[str, Any]]:
    """The run's services, but for those that only repeat a longer one; then whatever else was ridden."""
    used = setup.roster.services
    by_service = {slug: _along(plan, setup) for slug, plan in setup.roster.plans.items()}
    kept, covered = {}, set[Section]()
    for slug in sorted(by_service, key=lambda slug: (slug not in used, -len(by_service[slug]))):
        new = set(by_service[slug]) - covered
        if new and (slug in used or not new.isdisjoint(ridden)):
            kept[slug] = by_service[slug]
            covered |= new
    others = [section for section in dict.fromkeys(ridden) if section not in covered]
    directions = [{"service": slug, "sections": kept[slug]} for slug in by_service if slug in kept]
    return [*directions, *([{"service": None, "sections": others}] if others else [])]


def _along(plan: Plan, setup: Setup) -> list[Section]:
    """With the stations that it runs through."""
    marks: dict[str, list[tuple[float, str]]] = defaultdict(list)
    for station in setup.line.stations:
        for platform in station.platforms:
            marks[platform.track].append((platform.stop_mark_m, station.slug))
    steps = [step for step in plan.steps if not step.is_overrun]
    steps += () if plan.repeat_from is None else plan.steps[plan.repeat_from :]
    passed = [slug for step in steps for _, slug in sorted(marks[step.track.slug], reverse=not step.forward)]
    return list(dict.fromkeys(pair for pair in pairwise(passed) if pair[0] != pair[1]))
