"""Load and energy by section and time. A section runs from one station to the next that a train passes."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import chain, pairwise
from statistics import fmean
from typing import Any

from simulation.engine.readout.calls import CALL_KINDS, CallBook
from simulation.engine.readout.running import ENERGY_FIELDS
from simulation.models import Run
from simulation.runs.archive import event_count_at, events_of, setup_of
from simulation.scenario.roster import start_time_s
from simulation.scenario.setup import Setup
from stations.spec.paths import Plan

STEP_S = 300
FIGURES = ("trains", "people", "load_percent", "fullest_percent", *ENERGY_FIELDS)
# Events are read from so long before a span, for the reading of each train's meter at its last call.
BEFORE_S = 600

Section = tuple[str, str]


@dataclass(slots=True)
class _Ride:
    section: Section
    left_s: float
    on_board: int | None
    capacity: int
    # The one that ends it; None where its energy would not be that of the whole ride.
    call: dict[str, Any] | None


def sections_of(
    run: Run, to_s: float | None = None, span_s: float | None = None, step_s: int = STEP_S
) -> dict[str, Any]:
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
    metered = [ride.call for ride in rides if ride.call and ride.call["traction_kwh"] is not None]
    return {
        "trains": len(rides),
        "people": sum(on_board for on_board, _ in loads) if loads else None,
        "load_percent": round(fmean(percent for _, percent in loads), 1) if loads else None,
        "fullest_percent": round(max(percent for _, percent in loads), 1) if loads else None,
        **{name: round(fmean(call[name] for call in metered), 2) if metered else None for name in ENERGY_FIELDS},
    }


def _rides(run: Run, setup: Setup, from_s: float, to_s: float) -> list[_Ride]:
    """Those that began and ended in a span."""
    after, last = (event_count_at(run, round(t_s * 1000)) for t_s in (from_s - BEFORE_S, to_s))
    station_of = {slug: station.slug for slug, station in setup.network.station_of.items()}
    capacities = {car.slug: car.people_at(100) for car in setup.line.car_types}
    book, rides = CallBook(), list[_Ride]()
    # By train: the station that it has left, when, and whether the book has that call.
    left: dict[str, tuple[str, float, bool]] = {}
    for event in chain(
        events_of(run.id, kind="train_entered", seq__lte=after),
        events_of(run.id, after, kind__in=(*CALL_KINDS, "platform_left"), seq__lte=last),
    ):
        book.note(event)
        kind, train = event["kind"], event["subject"]
        if kind == "train_entered":
            left.pop(train, None)
        elif kind == "platform_left":
            left[train] = station_of[event["platform"]], event["t_s"], train in book.latest
        elif kind == "platform_entered" and train in left:
            (before, left_s, is_known), here, call = left.pop(train), station_of[event["platform"]], book.latest[train]
            if before != here and left_s >= from_s:
                capacity = capacities[call["car_type"]]
                rides.append(_Ride((before, here), left_s, event.get("on_board"), capacity, call if is_known else None))
    for ride in rides:
        if (end := ride.call) and not end["halts"] and book.latest[end["train"]] is end and end["train"] not in left:
            # It is still braking.
            ride.call = None
    return rides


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
