"""The ATS's new way for a train: by another route, as another service, or back."""

from dataclasses import replace
from typing import Final

from simulation.engine.common.on_way import Leg
from simulation.engine.common.way import Way
from simulation.engine.control.regulator import Regulator
from simulation.engine.control.schedule import Schedule
from simulation.scenario.schema import Action
from simulation.scenario.setup import Setup
from stations.spec import InvalidInputError
from stations.spec.checks import standing_problems, turn_problems
from stations.spec.paths import Plan, Planner, Step

# After a reversal, a train is back on a running line within so many tracks.
STEPS_OF_A_TURN: Final = 4


def divert(
    setup: Setup, schedule: Schedule, action: Action, others: list[Schedule], regulator: Regulator | None = None
) -> str | None:
    """Returns why not. The way stays as it is as far as the train is committed to it."""
    eis, odometer = schedule.eis, schedule.eis.atp.odometer
    way, car, last = odometer.way, eis.atp.car_type, _last_kept(schedule)
    if schedule.other_cab_at_ms is not None:
        return "the train is changing ends"
    try:
        plan = _new_plan(setup, way, action, last)
        is_sudden = plan.steps[0].turns and not last.step.turns and last.start_mm < eis.committed_mm()
        if is_sudden and odometer.speed.speed_mps:
            if last is way.legs[-1]:
                return f"the train is too near track {last.track.slug} to turn back on it"
            last = way.legs[way.legs.index(last) + 1]
            plan = _new_plan(setup, way, action, last)
    except InvalidInputError as error:
        return error.problems[0].message
    misfits = [*turn_problems(car, way.network, plan), *standing_problems(car, way.standing, plan)]
    if problem := misfits[0] if misfits else _crossing(plan, others):
        return problem
    # Up to the next place where ways can part, the authority holds for the new way too.
    fork = next((leg for leg in way.legs if leg.start_mm >= last.start_mm and _may_fork(way, leg)), way.legs[-1])
    if regulator and (other := regulator.who_is_stranded(eis, way.clear_to_mm(fork), last, plan)):
        return f"it and train {other} would leave each other no way out"
    if plan.service is not way.plan.service:
        schedule.duty.departures_s = ()
    eis.give_up_from(way.clear_to_mm(fork))
    eis.cancelled = False
    way.divert(last, plan, car.nose_mm)
    return None


def _crossing(plan: Plan, others: list[Schedule]) -> str | None:
    """Two trains that turn back at the two ends of one crossover would each stand in the other's way."""
    own = _next_turn(list(plan.steps))
    for other in others:
        theirs = _turn_to_come(other) if own else []
        if theirs and own[0] != theirs[0] and own[0] in theirs and theirs[0] in own:
            return f"train {other.eis.train} turns back on track {theirs[0]}, and each would block the other"
    return None


def _turn_to_come(schedule: Schedule) -> list[str]:
    atp = schedule.eis.atp
    way = atp.odometer.way
    steps = [*(leg.step for leg in way.legs if leg.end_mm > atp.rear_mm), *way.plan.steps[way.next_step :]]
    # One that has turned, and is still on that track, has yet to come out.
    has_turned = not steps[0].forward and steps[0].track.turn_back
    return _next_turn([replace(steps[0], turns=True), *steps] if has_turned else steps)


def _next_turn(steps: list[Step]) -> list[str]:
    """The track of the first reversal, and those that follow it."""
    first = next((index for index, step in enumerate(steps) if step.turns), len(steps))
    return [step.track.slug for step in steps[first : first + 1 + STEPS_OF_A_TURN]]


def _may_fork(way: Way, leg: Leg) -> bool:
    return leg.track.turn_back or way.network.end_node(leg.step.heading) in way.network.junction_at


def _last_kept(schedule: Schedule) -> Leg:
    """The first leg at whose end the train could still be sent another way."""
    atp, committed_mm = schedule.eis.atp, schedule.eis.committed_mm()
    way = atp.odometer.way
    alongside = way.platform_at(atp.front_mm, atp.rear_mm)
    for leg in way.legs:
        if way.clear_to_mm(leg) >= committed_mm and not (alongside and leg.end_mm < alongside.mark_mm):
            return leg
    return way.legs[-1]


def _new_plan(setup: Setup, way: Way, action: Action, last: Leg) -> Plan:
    plans = setup.roster.plans
    planner, own = Planner(way.network), plans[way.plan.service.slug]
    start = replace(last.step, turns=False)
    if action.route:
        route = next(route for route in setup.line.routes if route.slug == action.route)
        return planner.by_route(start, way.stops_after(last), own, route)
    # Unless it is named, the service after a turn is another one, or the train's own if that turns back too.
    others = [plan for plan in plans.values() if plan is not own or any(step.turns for step in plan.steps)]
    candidates = [plans[action.service]] if action.service else others
    # An earlier diversion may have put it on another service's track.
    stops = [*own.service.stops, *(stop for step in way.plan.steps for stop in step.stops)]
    return planner.joining(start, stops, candidates, turning=action.do == "turn_back")
