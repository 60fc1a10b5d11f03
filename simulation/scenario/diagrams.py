"""Turns a timetable into workings. A train's trips are joined into one way for as long as it stays on the line."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count, pairwise
from math import ceil

from simulation.scenario.placing import at_origin, before_first_call
from simulation.scenario.working import Call, Working
from stations.spec import CarTypeSpec, TripSpec
from stations.spec.checks import turn_problems
from stations.spec.paths import Plan, Planner, Step, turns_in_place
from stations.spec.survey import Survey
from stations.spec.timetable import PASS, seconds_of
from stations.spec.units import KMH_PER_MPS

# About what starting and braking add to a run, what the doors add to a dwell, and what a reversal takes.
START_AND_STOP_S = 30
DOORS_S = 10
TURN_S = 60
USUAL_KMH = 70
# A train's way begins so far behind it, for the platform that it stands in and the room that it needs to enter.
BEHIND_MM = 250_000
# Of the way before a call, among which a place to enter is sought.
MOST_STEPS_BEHIND = 30
# A train enters this much sooner than it must.
IN_HAND_S = 15
# A train that starts from rest is about this far behind one that is already under way.
STARTING_S = 12
# So near its departure, a train has left at a warm start: it could not make its call in time.
AS_GOOD_AS_GONE_S = 20


@dataclass(slots=True)
class _Spell:
    """From the origin of its first trip. Times are of the day."""

    trip: TripSpec
    steps: list[Step]
    calls: list[Call]
    plan: Plan
    terminates: bool


@dataclass(slots=True)
class Diagrams:
    planner: Planner
    plans: dict[str, Plan]
    # Under None, the one for trips that name none.
    car_types: dict[str | None, CarTypeSpec]
    # The trips that their train was to run on to, and cannot.
    unjoined: list[str] = field(default_factory=list)

    def workings(self, trips: tuple[TripSpec, ...], zero_s: float, is_warm: bool) -> list[Working]:
        """Those that enter from `zero_s` on; and at a warm start, those under way."""
        found = []
        for own, car in self._trains(trips):
            names = [trip.number or (f"{trip.train}.{n}" if len(own) > 1 else None) for n, trip in enumerate(own, 1)]
            named = list(zip(own, names, strict=True))
            if not is_warm:
                first = next((n for n, trip in enumerate(own) if self.enters_s(trip, car) >= zero_s), len(own))
                named = named[first:]
            not_before_s = 0.0
            for spell in self._spells(named, car):
                if working := self._working(spell, car, zero_s):
                    not_before_s = max(not_before_s, working.depart_s)
                    found.append(replace(working, depart_s=not_before_s))
        return found

    def first_entry_s(self, trips: tuple[TripSpec, ...]) -> float:
        return min(self.enters_s(own[0], car) for own, car in self._trains(trips))

    def enters_s(self, trip: TripSpec, car: CarTypeSpec) -> float:
        if trip.enters:
            return seconds_of(trip.enters)
        spell = self._spell(trip, None)
        plan, survey, nose_mm = self._start(spell, car, 0, None)
        return max(0, ceil(self._times_s(plan, survey, spell.calls[:1], nose_mm, None)[0] - IN_HAND_S))

    def _trains(self, trips: tuple[TripSpec, ...]) -> Iterator[tuple[list[TripSpec], CarTypeSpec]]:
        by_train: dict[str, list[TripSpec]] = {}
        for trip in trips:
            by_train.setdefault(trip.train, []).append(trip)
        for own in by_train.values():
            own.sort(key=lambda trip: seconds_of(trip.times[0]))
            yield own, self.car_types[next((trip.car_type for trip in own if trip.car_type), None)]

    def _spells(self, trips: list[tuple[TripSpec, str | None]], car: CarTypeSpec) -> Iterator[_Spell]:
        spell = None
        for trip, name in trips:
            following = self._spell(trip, name)
            if spell is None or trip.enters or not self._join(spell, following, car):
                if spell:
                    self.unjoined += [] if trip.enters else [name or trip.train]
                    yield spell
                spell = following
        if spell:
            yield spell

    def _spell(self, trip: TripSpec, name: str | None) -> _Spell:
        """Its steps keep the stops after its last call, as the place to turn back may depend on them."""
        plan, times = self.plans[trip.service], trip.departures
        stops, is_loop = plan.service.stops, plan.repeat_from is not None
        skipped = stops.index(trip.first_stop) if trip.first_stop else 0
        terminates = bool(times) and (trip.terminates or is_loop)
        wanted = len(times) if terminates else len(stops) - skipped
        laps = ceil((skipped + wanted) / len(stops)) if is_loop else 1
        steps, calls, numbers = [], [], count(-skipped)
        for step in plan.steps * laps:
            kept: list[str] = []
            for stop, n in zip(step.stops, numbers, strict=False):
                time = times[n] if 0 <= n < len(times) else None
                # A train that has made its last call must not begin another on its other side.
                if n >= 0 and time != PASS and not (n >= wanted and n - len(kept) < wanted):
                    kept.append(stop)
                    calls += [Call(stop, seconds_of(time) if time else None, name, trip.service)] * (n < wanted)
            steps.append(step if len(kept) == len(step.stops) else replace(step, stops=tuple(kept)))
        return _Spell(trip, steps, calls, plan, terminates)

    def _join(self, spell: _Spell, following: _Spell, car: CarTypeSpec) -> bool:
        """Returns whether the train can run from the one's last call to the other's first."""
        if not (spell.calls and following.calls):
            return False
        last, kept = _place_of(spell.steps, len(spell.calls) - 1)
        first, _ = _place_of(following.steps, 0)
        here, there = replace(spell.steps[last], stops=spell.steps[last].stops[: kept + 1]), following.steps[first]
        marks_mm = {berth.platform.slug: at_mm for at_mm, berth in self.planner.network.berths_along(here.heading)}
        ahead_mm = marks_mm[there.stops[0]] - marks_mm[here.stops[-1]] if here.heading == there.heading else None
        is_behind = ahead_mm is not None and ahead_mm < 0
        link = self.planner.link(here, there, is_behind)
        if link is None:
            return False
        # A platform where the train already stands is one call: it arrives as the one trip, and leaves as the other.
        made = [stop for stop in there.stops if stop in here.stops] if not link else []
        made += [stop for stop in there.stops[:1] if stop == here.stops[-1] and turns_in_place(link)]
        onward = tuple(stop for stop in there.stops if stop not in made)
        calls_there, there = len(there.stops), replace(there, stops=onward if link else (*here.stops, *onward))
        turning = Plan(spell.plan.service, (*link, replace(there, turns=False)), 0)
        if any(turn_problems(car, self.planner.network, turning)):
            return False
        for index, call in enumerate(following.calls):
            if index < calls_there and call.platform in made:
                spell.calls[-1] = replace(spell.calls[-1], due_s=call.due_s)
            else:
                spell.calls.append(call)
        spell.steps = [*spell.steps[:last], *link, there, *following.steps[first + 1 :]]
        spell.plan, spell.terminates = following.plan, following.terminates
        return True

    def _working(self, spell: _Spell, car: CarTypeSpec, zero_s: float) -> Working | None:
        trip, enters_s, first = spell.trip, self.enters_s(spell.trip, car), 0
        plan, survey, nose_mm = self._start(spell, car, 0, None)
        if enters_s < zero_s:
            times_s = self._times_s(plan, survey, spell.calls, nose_mm, enters_s)
            first = next((n for n, time_s in enumerate(times_s[1:]) if time_s > zero_s + AS_GOOD_AS_GONE_S), -1)
            if first < 0:
                return None
            marks_mm = [nose_mm, *(passed.mark_mm + car.nose_mm for passed in survey.calls)]
            dwell_s = self.planner.network.platforms[spell.calls[first].platform].dwell_s + DOORS_S
            left_s = times_s[first + 1] - dwell_s - zero_s - STARTING_S
            share = max(0.0, min(1.0, left_s / max(1.0, times_s[first + 1] - dwell_s - times_s[first])))
            plan, survey, nose_mm = self._start(spell, car, first, share * (marks_mm[first + 1] - marks_mm[first]))
        calls = [
            replace(call, due_s=None if call.due_s is None else call.due_s - zero_s) for call in spell.calls[first:]
        ]
        step = max(0, survey.step_at(nose_mm - car.length_mm - BEHIND_MM))
        return Working(
            trip.train,
            car,
            trip.driving,
            plan,
            max(0, enters_s - zero_s),
            nose_mm - survey.starts_mm[step],
            step,
            departures_s=tuple(call.due_s for call in calls),
            terminates=spell.terminates,
            calls=tuple(calls),
        )

    def _start(self, spell: _Spell, car: CarTypeSpec, first: int, before_mm: float | None) -> tuple[Plan, Survey, int]:
        """The way from a call on, and where the nose starts: so far before that call, or where its trip enters."""
        steps, own = spell.steps, self.plans[spell.trip.service]
        from_origin = before_mm is None and spell.trip.first_stop is None
        if not from_origin:
            at, skipped = _place_of(steps, first)
            lap = own.steps if own.repeat_from is not None else ()
            behind = [
                replace(step, stops=()) if step.stops else step for step in (*lap, *steps[:at])[-MOST_STEPS_BEHIND:]
            ]
            turned = max((n + 1 for n, step in enumerate(behind) if step.turns), default=0)
            steps = [*behind[turned:], replace(steps[at], stops=steps[at].stops[skipped:]), *steps[at + 1 :]]
        if tuple(steps) == spell.plan.steps:
            plan = spell.plan
        elif spell.plan.repeat_from is None:
            plan = Plan(spell.plan.service, tuple(steps))
        else:
            plan = Plan(spell.plan.service, (*steps, *spell.plan.steps), len(steps))
        survey = Survey.of(self.planner.network, plan, car.cars)
        if from_origin:
            return plan, survey, at_origin(survey, car)
        if before_mm is None:
            return plan, survey, before_first_call(survey, car)
        wished_mm = survey.calls[0].mark_mm + car.nose_mm - before_mm
        return plan, survey, before_first_call(survey, car, max(0, round(wished_mm) - 3 * car.length_mm), wished_mm)

    def _times_s(
        self, plan: Plan, survey: Survey, calls: list[Call], nose_mm: int, enters_s: float | None
    ) -> list[float]:
        """When it enters, and leaves each stop; by a rough running time where the timetable does not say."""
        marks_mm = [nose_mm, *(passed.mark_mm for passed in survey.calls[: len(calls)])]
        takes_s = [
            _running_s(plan, survey, from_mm, to_mm) + self.planner.network.platforms[call.platform].dwell_s + DOORS_S
            for (from_mm, to_mm), call in zip(pairwise(marks_mm), calls, strict=True)
        ]
        if enters_s is None:
            enters_s = (calls[0].due_s or 0) - takes_s[0]
        times_s = [enters_s]
        for call, more_s in zip(calls, takes_s, strict=True):
            times_s.append(times_s[-1] + more_s if call.due_s is None else call.due_s)
        return times_s


def _running_s(plan: Plan, survey: Survey, from_mm: int, to_mm: int) -> float:
    if to_mm <= from_mm:
        return 0.0
    total_s = float(START_AND_STOP_S)
    for index in range(max(0, survey.step_at(from_mm)), min(len(plan.steps) - 1, survey.step_at(to_mm)) + 1):
        step, (start_mm, end_mm) = plan.steps[index], survey.starts_mm[index : index + 2]
        run_m = (min(to_mm, end_mm) - max(from_mm, start_mm)) / 1000
        total_s += run_m * KMH_PER_MPS / min(step.track.speed_limit_kmh, USUAL_KMH) + TURN_S * (
            step.turns and end_mm < to_mm
        )
    return total_s


def _place_of(steps: list[Step], call: int) -> tuple[int, int]:
    """The step of a call, and its place among that step's stops."""
    for index, step in enumerate(steps):
        if call < len(step.stops):
            return index, call
        call -= len(step.stops)
    raise IndexError(call)
