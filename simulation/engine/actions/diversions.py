"""The ATS's new way for a train: by another route, as another service, or back."""

from simulation.engine.onboard import Onboard
from simulation.engine.way import Leg
from simulation.engine.world import World
from simulation.scenario.schema import Action
from stations.spec import InvalidInputError
from stations.spec.checks import turn_problem
from stations.spec.paths import Plan, Planner


def divert(world: World, onboard: Onboard, action: Action) -> str | None:
    """Returns why not. The way stays as it is as far as the train is committed to it."""
    train, eis, way = onboard.train, onboard.eis, onboard.train.motion.way
    last = _last_kept(onboard)
    if onboard.other_cab_at_ms is not None:
        return "the train is changing ends"
    try:
        plan = _new_plan(world, onboard, action, last)
    except InvalidInputError as error:
        return error.problems[0].message
    car = train.working.car_type
    if problem := next(filter(None, (turn_problem(car, way.network, step) for step in plan.steps if step.turns)), None):
        return problem
    if plan.steps[0].turns != last.step.turns and (last.step.turns or last.start_mm < eis.committed_mm()):
        return "the train is too near the place where it would turn back, or not"
    if plan.service is not way.plan.service:
        onboard.duty.departures_s = ()
    eis.give_up_from(last.end_mm - way.network.area_at_mm(way.network.end_node(last.step.heading), last.track.slug))
    eis.cancelled = False
    way.divert(last, plan, car.nose_mm)
    return None


def _last_kept(onboard: Onboard) -> Leg:
    """The first leg at whose end the train could still be sent another way."""
    way, committed_mm = onboard.train.motion.way, onboard.eis.committed_mm()
    alongside = onboard.train.alongside
    for leg in way.legs:
        area_mm = way.network.area_at_mm(way.network.end_node(leg.step.heading), leg.track.slug)
        if leg.end_mm - area_mm >= committed_mm and not (alongside and leg.end_mm < alongside.mark_mm):
            return leg
    return way.legs[-1]


def _new_plan(world: World, onboard: Onboard, action: Action, last: Leg) -> Plan:
    way, plans = onboard.train.motion.way, world.setup.roster.plans
    planner, own = Planner(way.network), plans[way.plan.service.slug]
    if action.route:
        route = next(route for route in world.setup.line.routes if route.slug == action.route)
        return planner.by_route(last.step, way.stops_after(last), own, route)
    # Unless it is named, the service after a turn is another one, or the train's own if that turns back too.
    others = [plan for plan in plans.values() if plan is not own or any(step.turns for step in plan.steps)]
    candidates = [plans[action.service]] if action.service else others
    return planner.joining(last.step, own.service.stops, candidates, turning=action.do == "turn_back")
