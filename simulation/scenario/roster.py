"""The trains of a run: those named one by one, those of the timetable, and those that fleets supply."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from math import inf

from simulation.scenario.diagrams import DOORS_S, Diagrams
from simulation.scenario.flows import busiest_hour
from simulation.scenario.placing import at_origin
from simulation.scenario.schema import Action, FleetPlan, Scenario, TrainPlan
from simulation.scenario.working import Working
from stations.spec import CarTypeSpec, Driving, LineSpec
from stations.spec.network import Network
from stations.spec.paths import STANDING_ROOM_MM, Plan, Planner
from stations.spec.problems import refusal
from stations.spec.survey import Survey
from stations.spec.timetable import TripSpec, seconds_of
from stations.spec.units import KMH_PER_MPS

# About what braking, the doors and starting again add to a stop's dwell.
STOP_COST_S = 38
DAY_S = 86_400
CLEAR_OF_EQUIPMENT_MM = 10_000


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
    # For each car type, where its nose starts. By default its tail is at the origin.
    starts_mm: tuple[int, ...] = ()
    run_s: float | tuple[float, ...] = ()
    load_percent: float = 0

    def has(self, index: int) -> bool:
        return self.count is None or index < self.count

    def working(self, index: int) -> Working:
        turn = index % len(self.car_types)
        car_type = self.car_types[turn]
        start_mm = self.starts_mm[turn] if self.starts_mm else car_type.length_mm
        depart_s = self.depart_s + index * self.headway_s
        working = Working(f"{self.name}-{index + 1}", car_type, self.driving, self.plan, depart_s, start_mm)
        return replace(
            working, fleet=self.name, headway_s=self.headway_s, run_s=self.run_s, load_percent=self.load_percent
        )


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
    network: Network | None = None
    # The trips that their train cannot run to from its trip before.
    unjoined: list[str] = field(default_factory=list)

    @staticmethod
    def of(scenario: Scenario, line: LineSpec, network: Network, plans: dict[str, Plan]) -> "Roster":
        """Raises InvalidInputError if a fleet does not fit on its loop."""
        roster = Roster(line, plans, {slug: Survey.of(network, plan) for slug, plan in plans.items()}, network=network)
        roster.workings.extend((f"trains[{i}]", roster.working(plan)) for i, plan in enumerate(scenario.trains))
        if trips := _timetabled(line, scenario):
            diagrams = _diagrams(line, Planner(network), plans)
            zero_s = start_time_s(line, scenario, diagrams) or 0
            roster.workings.extend(("timetable", w) for w in diagrams.workings(trips, zero_s, scenario.warm_start))
            roster.unjoined.extend(diagrams.unjoined)
        for index, plan in enumerate(scenario.fleet):
            earlier = sum(other.service == plan.service for other in scenario.fleet[:index])
            fleet = roster._fleet(plan, f"{plan.service}.{earlier + 1}" if earlier else plan.service)
            roster._add_fleet(f"fleet[{index}]", fleet)
        return roster

    def working(self, plan: TrainPlan) -> Working:
        car_type = self._car_types(plan.car_type)[0]
        start_mm = self._start_mm(plan.service, car_type) if plan.start_m is None else round(plan.start_m * 1000)
        working = Working(
            plan.id, car_type, plan.driving, self.plans[plan.service], plan.depart_s, start_mm, 0, plan.halts_mm
        )
        return self._with_first_leg(replace(working, run_s=plan.run_s, load_percent=plan.load_percent))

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

    @property
    def samples(self) -> list[Working]:
        """Every train but those that actions add; of a fleet that enters in turn, one of each car type."""
        of_fleets = (fleet.working(n) for _, fleet in self.fleets for n in range(len(fleet.car_types)) if fleet.has(n))
        return [*(working for _, working in self.workings), *of_fleets]

    @property
    def services(self) -> set[str]:
        """Those that these trains run."""
        workings = self.samples
        return {w.plan.service.slug for w in workings} | {call.service for w in workings for call in w.calls}

    def some_ids(self) -> list[str]:
        first_of_fleets = (fleet.working(0) for _, fleet in self.fleets if fleet.has(0))
        return [working.id for working in (*(w for _, w in self.workings), *self.added, *first_of_fleets)]

    def _with_first_leg(self, working: Working) -> Working:
        if not working.run_s:
            return working
        survey = self.surveys[working.plan.service.slug]
        nose_mm = survey.starts_mm[working.first_step] + working.start_mm
        return replace(working, first_leg=sum(passed.end_mm < nose_mm for passed in survey.calls))

    def _car_types(self, slug: str | None) -> tuple[CarTypeSpec, ...]:
        """The one named, or else the real ones."""
        every = self.line.car_types
        return tuple(car for car in every if (car.slug == slug if slug else not car.synthetic)) or every

    def _fleet(self, plan: FleetPlan, name: str) -> Fleet:
        way = self.plans[plan.service]
        headway_s = plan.headway_s or way.service.headway_s
        cars = self._car_types(plan.car_type)
        starts_mm = tuple(self._start_mm(plan.service, car) for car in cars)
        return Fleet(
            name,
            cars,
            plan.driving,
            way,
            plan.depart_s,
            headway_s,
            plan.count,
            starts_mm,
            plan.run_s,
            plan.load_percent,
        )

    def _add_fleet(self, place: str, fleet: Fleet) -> None:
        if fleet.plan.repeat_from is None:
            self.fleets.append((place, fleet))
            return
        lap_s = self._lap_s(fleet)
        count = max(1, round(lap_s / fleet.headway_s)) if fleet.count is None else fleet.count
        fleet = replace(fleet, count=count, headway_s=min(fleet.headway_s, lap_s / max(1, count)))
        spread = self._spread(fleet, count)
        if len(spread) == count:
            self.workings.extend((place, self._with_first_leg(working)) for working in spread)
        elif any(step.turns or (step.track.two_way and not step.track.turn_back) for step in fleet.plan.steps):
            # On a shuttle or on two-way track, they enter one after another, where the ATS lets them.
            self.fleets.append((place, replace(fleet, headway_s=lap_s / count)))
        else:
            cause = f"only {len(spread)} of {count} trains find room on the loop, clear of platforms and points"
            raise refusal(f"{place}.count", cause)

    def _start_mm(self, service: str, car_type: CarTypeSpec) -> int:
        survey = self.surveys[service]
        if any(platform.stop_marks for platform in self.line.platforms) and self.network:
            survey = Survey.of(self.network, self.plans[service], car_type.cars)
        return at_origin(survey, car_type)

    def _spread(self, fleet: Fleet, count: int) -> list[Working]:
        """Evenly round a loop, each train standing where it is clear of platforms and points; as many as find room."""
        survey = self.surveys[fleet.plan.service.slug]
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
                break
            even_mm = index * survey.length_mm // count
            after = bisect_left(free, even_mm)
            tail_mm = min(free[max(0, after - 1) : after + 1], key=lambda at_mm: abs(at_mm - even_mm))
            del free[bisect_right(free, tail_mm - apart_mm) : bisect_left(free, tail_mm + apart_mm)]
            step, working = survey.step_at(tail_mm), fleet.working(index)
            start_mm = tail_mm - survey.starts_mm[step] + working.car_type.length_mm
            workings.append(replace(working, depart_s=fleet.depart_s, first_step=step, start_mm=start_mm))
        return workings

    def _lap_s(self, fleet: Fleet) -> float:
        top_kmh = fleet.car_types[0].max_speed_kmh
        dwells_s = {platform.slug: platform.dwell_s for platform in self.line.platforms}
        flat_out_s = sum(
            step.track.length_m * KMH_PER_MPS / min(top_kmh, step.track.speed_limit_kmh)
            + sum(dwells_s[stop] + STOP_COST_S for stop in step.stops)
            for step in fleet.plan.steps
        )
        stops, first = fleet.plan.service.stops, fleet.working(0)
        return max(
            flat_out_s, sum((first.running_s(leg) or -inf) + dwells_s[stop] + DOORS_S for leg, stop in enumerate(stops))
        )


def start_time_s(line: LineSpec, scenario: Scenario, diagrams: Diagrams | None = None) -> float | None:
    """The time of day at which the run begins; None with no start time, timetable or demand."""
    trips = _timetabled(line, scenario)
    if scenario.start_time:
        start_s, times_s = seconds_of(scenario.start_time), [seconds_of(time) for trip in trips for time in trip.times]
        # At 00:10 the trains that are under way are those of the evening before.
        is_past_midnight = scenario.warm_start and start_s < min(times_s, default=0) and start_s + DAY_S <= max(times_s)
        return start_s + DAY_S * is_past_midnight
    if not trips and (demand := next((each for each in line.demands if each.slug == scenario.demand), None)):
        return busiest_hour(demand) * 3_600
    if all(trip.enters for trip in trips):
        return min((seconds_of(trip.times[0]) for trip in trips), default=None)
    if diagrams is None:
        planner = Planner(Network.of(line))
        diagrams = _diagrams(line, planner, {service.slug: planner.plan(line, service) for service in line.services})
    return diagrams.first_entry_s(trips)


def _diagrams(line: LineSpec, planner: Planner, plans: dict[str, Plan]) -> Diagrams:
    usual = min(line.car_types, key=lambda car: car.synthetic)
    return Diagrams(planner, plans, {None: usual} | {car.slug: car for car in line.car_types})


def _timetabled(line: LineSpec, scenario: Scenario) -> tuple[TripSpec, ...]:
    return next((table.trips for table in line.timetables if table.slug == scenario.timetable), ())
