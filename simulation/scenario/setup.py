"""Joins a scenario to its line, and checks the one against the other."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from simulation.scenario.roster import Roster, Working, make_roster
from simulation.scenario.schema import FleetPlan, Options, Scenario, TrainPlan
from simulation.scenario.targets import action_problems
from stations.spec import InvalidInputError, LineSpec, PlatformSpec, Problem
from stations.spec.checks import line_problems, stock_problems
from stations.spec.paths import ServicePath, find_path
from stations.spec.problems import raise_any, unknown, within


@dataclass(frozen=True, slots=True)
class Setup:
    """All that a run depends on, and that never changes while it runs."""

    scenario: Scenario
    line: LineSpec
    roster: Roster


def prepare(scenario: Scenario) -> Setup:
    """Takes a scenario whose line is written in place. Raises InvalidInputError."""
    if isinstance(scenario.line, str):
        raise TypeError("look the scenario's line up first")
    try:
        line = _with_options(scenario.line, scenario.options)
    except InvalidInputError as error:
        raise InvalidInputError(within("options.tolerance_mm", error.problems)) from None
    raise_any(within("line", line_problems(line)))
    raise_any(_name_problems(scenario, line))
    paths = {service.slug: find_path(line, service) for service in line.services}
    roster = make_roster(scenario, line, paths)
    raise_any(_roster_problems(roster, line))
    raise_any(
        problem
        for index, action in enumerate(scenario.actions)
        for problem in within(f"actions[{index}]", action_problems(action, line, roster))
    )
    return Setup(scenario, line, roster)


def _with_options(line: LineSpec, options: Options) -> LineSpec:
    def adjusted(platform: PlatformSpec) -> PlatformSpec:
        platform = platform.with_tolerance(options.tolerance_mm or platform.tolerance_mm)
        return platform.model_copy(update={"stop_detection": options.stop_detection or platform.stop_detection})

    stations = tuple(s.model_copy(update={"platforms": tuple(map(adjusted, s.platforms))}) for s in line.stations)
    circuit = options.door_lamp_circuit or line.door_lamp_circuit
    return line.model_copy(update={"stations": stations, "door_lamp_circuit": circuit})


def _name_problems(scenario: Scenario, line: LineSpec) -> Iterator[Problem]:
    services = [service.slug for service in line.services]
    car_types = [car_type.slug for car_type in line.car_types]
    by_field: dict[str, Sequence[TrainPlan | FleetPlan]] = {"trains": scenario.trains, "fleet": scenario.fleet}
    for field, plans in by_field.items():
        for index, plan in enumerate(plans):
            if plan.service not in services:
                yield Problem(f"{field}[{index}].service", unknown("service", plan.service, services))
            if plan.car_type is not None and plan.car_type not in car_types:
                yield Problem(f"{field}[{index}].car_type", unknown("car type", plan.car_type, car_types))


def _roster_problems(roster: Roster, line: LineSpec) -> Iterator[Problem]:
    platforms = {platform.slug for platform in line.platforms}
    seen: Counter[str] = Counter()
    for index, working in enumerate(roster.workings):
        seen[working.id] += 1
        if seen[working.id] > 1 or working.id in platforms or roster.find_in_fleets(working.id):
            yield Problem(f"trains[{index}].id", f"{working.id!r} is already the name of a train or a platform")
        yield from within(f"trains[{index}]", _working_problems(working))
    for slug in sorted(platforms):
        if roster.find_in_fleets(slug):
            yield Problem("fleet", f"one of its trains would have the name of platform {slug!r}")
    for index, fleet in enumerate(roster.fleets):
        for turn in range(len(fleet.car_types)):
            yield from within(f"fleet[{index}]", _working_problems(fleet.working(turn)))


def _working_problems(working: Working) -> Iterator[Problem]:
    if causes := list(stock_problems(working.car_type, working.path)):
        yield from (Problem("car_type", cause) for cause in causes)
    elif cause := _start_problem(working.path, working.start_mm, working.car_type.length_mm):
        yield Problem("" if working.start_mm == working.car_type.length_mm else "start_m", cause)


def _start_problem(path: ServicePath, nose_mm: int, length_mm: int) -> str | None:
    if not length_mm <= nose_mm < path.length_mm:
        return (
            f"should be from {length_mm / 1000:g} to below {path.length_mm / 1000:g}, so that the train is on the line"
        )
    for passed in path.platforms:
        if nose_mm >= passed.start_mm and nose_mm - length_mm <= passed.end_mm:
            return (
                f"the train would start alongside platform {passed.platform.slug!r}, which begins "
                f"{passed.start_mm / 1000:g} m from the origin; the sensors must see it come in"
            )
    return None
