"""The trains of a run: those named one by one, those of the timetable, and those that fleets supply."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace

from simulation.scenario.schema import Action, FleetPlan, Scenario, TrainPlan
from stations.spec import CarTypeSpec, Driving, LineSpec
from stations.spec.checks import KMH_PER_MPS
from stations.spec.network import Network
from stations.spec.paths import Plan
from stations.spec.problems import refusal
from stations.spec.survey import STANDING_ROOM_MM, Survey
from stations.spec.timetable import TripSpec, seconds_of

# About what braking, the doors and starting again add to a stop's dwell.
STOP_COST_S = 38
CLEAR_OF_EQUIPMENT_MM = 10_000


@dataclass(frozen=True, slots=True)
class Working:
    """One train's trip."""

    id: str
    car_type: CarTypeSpec
    driving: Driving
    plan: Plan
    depart_s: float
    # Where its nose starts, from the beginning of the plan's step `first_step`.
    start_mm: int
    first_step: int = 0
    halts_mm: tuple[float, ...] = ()
    # From each stop in turn, in the run's time.
    departures_s: tuple[float, ...] = ()
    # It leaves the line at the last of those.
    terminates: bool = False
    fleet: str | None = None
    headway_s: float = 0


@dataclass(frozen=True, slots=True)
class Fleet:
    """On a line with two ends, trains enter one after another."""

    name: str
    car_types: tuple[CarTypeSpec, ...]
    driving: Driving
    plan: Plan
    depart_s: float
    headway_s: float
    count: int | None

    def has(self, index: int) -> bool:
        return self.count is None or index < self.count

    def working(self, index: int) -> Working:
        car_type = self.car_types[index % len(self.car_types)]
        depart_s = self.depart_s + index * self.headway_s
        working = Working(f"{self.name}-{index + 1}", car_type, self.driving, self.plan, depart_s, car_type.length_mm)
        return replace(working, fleet=self.name, headway_s=self.headway_s)


@dataclass(frozen=True, slots=True)
class Roster:
    line: LineSpec
    plans: dict[str, Plan]
    surveys: dict[str, Survey]
    # Each with the place in the scenario that asks for it.
    workings: list[tuple[str, Working]] = field(default_factory=list)
    fleets: list[tuple[str, Fleet]] = field(default_factory=list)
    # Those that actions add.
    added: tuple[Working, ...] = ()

    @staticmethod
    def of(scenario: Scenario, line: LineSpec, network: Network, plans: dict[str, Plan]) -> "Roster":
        """Raises InvalidInputError if a fleet does not fit on its loop."""
        roster = Roster(line, plans, {slug: Survey.of(network, plan) for slug, plan in plans.items()})
        roster.workings.extend((f"trains[{i}]", roster.working(plan)) for i, plan in enumerate(scenario.trains))
        roster.workings.extend(("timetable", working) for working in roster._trips(scenario))
        for index, plan in enumerate(scenario.fleet):
            earlier = sum(other.service == plan.service for other in scenario.fleet[:index])
            fleet = roster._fleet(plan, f"{plan.service}.{earlier + 1}" if earlier else plan.service)
            if fleet.plan.repeat_from is None:
                roster.fleets.append((f"fleet[{index}]", fleet))
            else:
                roster.workings.extend((f"fleet[{index}]", w) for w in roster._spread(fleet, f"fleet[{index}].count"))
        return roster

    def working(self, plan: TrainPlan) -> Working:
        car_type = self._car_types(plan.car_type)[0]
        start_mm = car_type.length_mm if plan.start_m is None else round(plan.start_m * 1000)
        return Working(
            plan.id, car_type, plan.driving, self.plans[plan.service], plan.depart_s, start_mm, 0, plan.halts_mm
        )

    def added_by(self, action: Action) -> Working:
        fields = action.model_dump(include={"service", "car_type", "driving", "start_m"}, exclude_none=True)
        return self.working(TrainPlan(id=action.target, **fields))

    def after(self, action: Action) -> "Roster":
        """The roster that later actions are checked against."""
        return replace(self, added=(*self.added, self.added_by(action))) if action.do == "add_train" else self

    def find(self, train_id: str) -> Working | None:
        named = (*(working for _, working in self.workings), *self.added)
        return next((working for working in named if working.id == train_id), self.find_in_fleets(train_id))

    def find_in_fleets(self, train_id: str) -> Working | None:
        if match := re.fullmatch(r"(.+)-([1-9][0-9]{0,8})", train_id):
            for _, fleet in self.fleets:
                if fleet.name == match[1] and fleet.has(int(match[2]) - 1):
                    return fleet.working(int(match[2]) - 1)
        return None

    def some_ids(self) -> list[str]:
        first_of_fleets = (fleet.working(0) for _, fleet in self.fleets if fleet.has(0))
        return [working.id for working in (*(w for _, w in self.workings), *self.added, *first_of_fleets)]

    def _car_types(self, slug: str | None) -> tuple[CarTypeSpec, ...]:
        """The one named, or else the real ones."""
        every = self.line.car_types
        return tuple(car for car in every if (car.slug == slug if slug else not car.synthetic)) or every

    def _fleet(self, plan: FleetPlan, name: str) -> Fleet:
        way = self.plans[plan.service]
        headway_s = plan.headway_s or way.service.headway_s
        return Fleet(name, self._car_types(plan.car_type), plan.driving, way, plan.depart_s, headway_s, plan.count)

    def _trips(self, scenario: Scenario) -> list[Working]:
        """Those that enter from the start time on."""
        zero_s, workings = start_time_s(self.line, scenario) or 0, []
        for trip in _timetabled(self.line, scenario):
            if (enters_s := seconds_of(trip.enters) - zero_s) >= 0:
                plan = TrainPlan(id=trip.train, service=trip.service, car_type=trip.car_type, driving=trip.driving)
                times_s = tuple(seconds_of(time) - zero_s for time in trip.departures)
                working = replace(
                    self.working(plan), depart_s=enters_s, departures_s=times_s, terminates=trip.terminates
                )
                if trip.first_stop:
                    step, start_mm = self.surveys[trip.service].joining_at(trip.first_stop, working.car_type.length_mm)
                    working = replace(working, first_step=step, start_mm=start_mm)
                workings.append(working)
        return workings

    def _spread(self, fleet: Fleet, place: str) -> list[Working]:
        """Evenly round a loop, each train standing where it is clear of platforms and points."""
        survey, lap_s = self.surveys[fleet.plan.service.slug], self._lap_s(fleet)
        count = max(1, round(lap_s / fleet.headway_s)) if fleet.count is None else fleet.count
        length_mm = max(car.length_mm for car in fleet.car_types)
        apart_mm = length_mm + STANDING_ROOM_MM + round(self.line.signalling.separation_m * 1000)
        taken = [
            survey.starts_mm[w.first_step] + w.start_mm - w.car_type.length_mm
            for _, w in self.workings
            if w.plan is fleet.plan and w.depart_s == fleet.depart_s
        ]
        free = [
            tail_mm
            for start_mm, end_mm in survey.clear_stretches(of_platforms=True)
            for tail_mm in range(start_mm + CLEAR_OF_EQUIPMENT_MM, end_mm - length_mm - CLEAR_OF_EQUIPMENT_MM, 20_000)
            if all(abs(tail_mm - other_mm) >= apart_mm for other_mm in taken)
        ]
        free.sort()
        workings = []
        for index in range(count):
            if not free:
                raise refusal(
                    place, f"only {index} of {count} trains find room on the loop, clear of platforms and points"
                )
            even_mm = index * survey.length_mm // count
            after = bisect_left(free, even_mm)
            tail_mm = min(free[max(0, after - 1) : after + 1], key=lambda at_mm: abs(at_mm - even_mm))
            del free[bisect_right(free, tail_mm - apart_mm) : bisect_left(free, tail_mm + apart_mm)]
            step, working = survey.step_at(tail_mm), fleet.working(index)
            start_mm = tail_mm - survey.starts_mm[step] + working.car_type.length_mm
            headway_s = min(fleet.headway_s, lap_s / count)
            workings.append(
                replace(working, depart_s=fleet.depart_s, first_step=step, start_mm=start_mm, headway_s=headway_s)
            )
        return workings

    def _lap_s(self, fleet: Fleet) -> float:
        top_kmh = fleet.car_types[0].max_speed_kmh
        dwells_s = {platform.slug: platform.dwell_s for platform in self.line.platforms}
        return sum(
            step.track.length_m * KMH_PER_MPS / min(top_kmh, step.track.speed_limit_kmh)
            + sum(dwells_s[stop] + STOP_COST_S for stop in step.stops)
            for step in fleet.plan.steps
        )


def start_time_s(line: LineSpec, scenario: Scenario) -> float | None:
    """The time of day at which the run begins; None without a timetable."""
    if scenario.start_time:
        return seconds_of(scenario.start_time)
    return min((seconds_of(trip.enters) for trip in _timetabled(line, scenario)), default=None)


def _timetabled(line: LineSpec, scenario: Scenario) -> tuple[TripSpec, ...]:
    return next((table.trips for table in line.timetables if table.slug == scenario.timetable), ())
