"""Joins a scenario to its line, and checks the one against the other."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from simulation.scenario.journeys import Journeys
from simulation.scenario.placing import at_origin
from simulation.scenario.roster import Roster
from simulation.scenario.schema import Action, FleetPlan, Options, Scenario, TrainPlan
from simulation.scenario.targets import target_problems
from simulation.scenario.working import Working
from stations.spec import InvalidInputError, LineSpec, PlatformSpec, Problem
from stations.spec.checks import line_problems, standing_problems, start_problems, stock_problems
from stations.spec.network import Network
from stations.spec.paths import Planner
from stations.spec.problems import raise_any, unknown, within
from stations.spec.standing import Standing
from stations.spec.survey import Survey


@dataclass(frozen=True, slots=True)
class Setup:
    """All that a run depends on, and that never changes while it runs."""

    scenario: Scenario
    line: LineSpec
    network: Network
    roster: Roster
    journeys: Journeys | None = None

    def is_under_way(self, working: Working) -> bool:
        """Whether a warm start has it in service from before the run began."""
        is_first = self.scenario.warm_start and not working.depart_s
        return is_first and any(each is working for _, each in self.roster.workings)


def prepare(scenario: Scenario, given: Iterable[object] = (), is_stored: bool = False) -> Setup:
    """Takes a scenario whose line is written in place, and any live actions that its own may rest on.

    Raises InvalidInputError. A stored run has passed the checks of its own day, and must open whatever they are now.
    """
    if isinstance(scenario.line, str):
        raise TypeError("look the scenario's line up first")
    try:
        line = _with_options(scenario.line, scenario.options)
    except InvalidInputError as error:
        raise InvalidInputError(within("options.tolerance_mm", error.problems)) from None
    if is_stored:
        return _joined(scenario, line)
    raise_any(within("line", line_problems(line)))
    problems = list(_name_problems(scenario, line))
    by_key: dict[str, Sequence[TrainPlan | FleetPlan]] = {"trains": scenario.trains, "fleet": scenario.fleet}
    for key, plans in by_key.items():
        for index, plan in enumerate(plans):
            problems += within(
                f"{key}[{index}]", list(_name_problems(plan, line)) or _run_problems(plan, scenario, line)
            )
    raise_any(problems)

    setup = _joined(scenario, line)
    raise_any(dict.fromkeys(_roster_problems(setup)))
    roster = setup.roster
    for live in map(Action.parse, given):
        roster = roster.after(live)
    # Added trains first, since an action for a train may stand before the one that adds it.
    for index, action in sorted(enumerate(scenario.actions), key=lambda entry: entry[1].do != "add_train"):
        found = within(f"actions[{index}]", action_problems(action, setup, roster))
        problems += found
        roster = roster if found else roster.after(action)
    raise_any(problems)
    return setup


def action_problems(action: Action, setup: Setup, roster: Roster) -> list[Problem]:
    """`roster` has the trains that earlier actions added."""
    if problems := list(_name_problems(action, setup.line)):
        return problems
    if action.do != "add_train":
        return list(target_problems(action, setup.line, roster))
    if roster.find(action.target) or action.target in equipment_names(setup.line):
        return [Problem("target", f"{action.target!r} is already the name of a train or a device")]
    return list(working_problems(roster.added_by(action), setup))


def _joined(scenario: Scenario, line: LineSpec) -> Setup:
    planner = Planner(Network.of(line))
    ways = {service.slug: planner.plan(line, service) for service in line.services}
    roster = Roster.of(scenario, line, planner.network, ways)
    return Setup(scenario, line, planner.network, roster, Journeys.of(scenario, roster))


def _with_options(line: LineSpec, options: Options) -> LineSpec:
    def adjusted(platform: PlatformSpec) -> PlatformSpec:
        platform = platform.with_tolerance(options.tolerance_mm or platform.tolerance_mm)
        return platform.model_copy(update={"stop_detection": options.stop_detection or platform.stop_detection})

    stations = tuple(s.model_copy(update={"platforms": tuple(map(adjusted, s.platforms))}) for s in line.stations)
    of_line = {name: value for name, value in options if value is not None and name in LineSpec.model_fields}
    forces = {"mass_t": options.mass_t, "power_kw": options.power_kw}
    cars = tuple(car.model_copy(update=forces) if options.mass_t and not car.mass_t else car for car in line.car_types)
    return line.model_copy(update={"stations": stations, "car_types": cars} | of_line)


def _name_problems(given: Scenario | TrainPlan | FleetPlan | Action, line: LineSpec) -> Iterator[Problem]:
    for key in ("service", "car_type", "route", "timetable", "demand"):
        names = [part.slug for part in getattr(line, f"{key}s")]
        if (name := getattr(given, key, None)) is not None and name not in names:
            yield Problem(key, unknown(key.replace("_", " "), name, names))


def _run_problems(plan: TrainPlan | FleetPlan, scenario: Scenario, line: LineSpec) -> Iterator[Problem]:
    service = next(service for service in line.services if service.slug == plan.service)
    legs = max(0, len(service.stops) - (not service.is_loop))
    if isinstance(plan.run_s, tuple) and len(plan.run_s) not in (0, legs):
        yield Problem("run_s", f"has {len(plan.run_s)} times, but the service has {legs} runs from stop to stop")
    if plan.load_percent and scenario.demand:
        yield Problem("load_percent", "cannot stand beside a `demand`, whose passengers are the load")


def equipment_names(line: LineSpec) -> list[str]:
    return [part.slug for parts in (line.platforms, line.keyed, line.balises) for part in parts]


def _roster_problems(setup: Setup) -> Iterator[Problem]:
    roster, equipment = setup.roster, equipment_names(setup.line)
    taken = dict.fromkeys(equipment, "")
    judged = set()
    for place, working in roster.workings:
        # A timetable's train may enter several times.
        is_taken = working.id in taken and not taken[working.id] == place == "timetable"
        if is_taken or roster.find_in_fleets(working.id):
            key = f"{place}.id" if place.startswith("trains") else place
            yield Problem(key, f"{working.id!r} is already the name of a train or a device")
        taken[working.id] = place
        # A timetable has thousands of trips that are alike.
        alike = (place, id(working.plan), working.car_type.slug, working.first_step, working.start_mm)
        if alike not in judged:
            judged.add(alike)
            yield from within(place, working_problems(working, setup))
    for slug in filter(roster.find_in_fleets, equipment):
        yield Problem("fleet", f"one of its trains would have the name of {slug!r}")
    for place, fleet in roster.fleets:
        for turn in range(len(fleet.car_types)):
            yield from within(place, working_problems(fleet.working(turn), setup))


def working_problems(working: Working, setup: Setup) -> Iterator[Problem]:
    car, plan = working.car_type, working.plan
    survey = Survey.of(setup.network, plan, car.cars)
    if causes := list(stock_problems(car, setup.network, plan, survey)) or list(
        standing_problems(car, Standing.of(setup.network), plan)
    ):
        yield from (Problem("car_type", cause) for cause in causes)
        return
    if working.load_percent > car.crush_percent:
        yield Problem("load_percent", f"is more than the crush load of {car.slug!r}, {car.crush_percent:g}%")
    nose_mm = survey.starts_mm[working.first_step] + working.start_mm
    is_chosen = not working.calls and nose_mm != at_origin(survey, car)
    key = "start_m" if is_chosen else ""
    if working.first_step == 0 and not car.length_mm <= nose_mm < survey.first_run_mm:
        span = f"from {car.length_mm / 1000:g} to below {survey.first_run_mm / 1000:g}"
        yield Problem(key, f"should be {span}, so that the train is on the line")
    yield from (Problem(key, cause) for cause in start_problems(survey, nose_mm, car.length_mm, not is_chosen))
