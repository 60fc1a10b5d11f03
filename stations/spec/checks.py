"""What stops a line, or a train on it, from running. `advice.py` has what merely deserves a warning."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf

from stations.spec.car_type import CarTypeSpec
from stations.spec.line import LineSpec, ServiceSpec
from stations.spec.network import Network, place_of
from stations.spec.paths import STANDING_ROOM_MM, TURN_SHORT_MM, Plan, Planner, Step
from stations.spec.platform import Side
from stations.spec.problems import InvalidInputError, Problem, within
from stations.spec.references import reference_problems
from stations.spec.standing import Room, Standing
from stations.spec.survey import Survey
from stations.spec.units import GRAVITY_MPS2, KMH_PER_MPS

# A train needs this much of its traction and brake left over on the steepest track.
SPARE_EFFORT_SHARE = 0.2
# With a mass, it must gather this speed there, with enough in hand for the odometer to see it start.
STARTED_KMH = 5
LEAST_SPARE_PERMILLE = 5
# At a platform the odometer is sure of itself, so the tail needs only this much to prove that it is clear.
TAIL_ROOM_MM = 3_000
# The cab signal must end this far past the nose, for a train to run in to the mark.
BERTHING_MM = 4_000


def line_problems(line: LineSpec) -> list[Problem]:
    if problems := reference_problems(line):
        return problems
    try:
        planner = Planner(Network.of(line))
    except InvalidInputError as error:
        return list(error.problems)
    for node, tracks in planner.network.tracks_at.items():
        if len(tracks) > 2 and node not in planner.network.junction_at:
            problems.append(
                Problem("tracks", f"{len(tracks)} tracks meet at node {node!r}; points join three, and a slip four")
            )
    problems += _overlapping_areas(planner.network)
    for service in line.services:
        try:
            plan = planner.plan(line, service)
            found = list(_service_problems(planner.network, service, plan))
            problems += _surplus_times(line, plan)
        except InvalidInputError as error:
            found = list(error.problems)
        problems += within(f"services[{service.slug}]", found)
    return problems


def stock_problems(car_type: CarTypeSpec, network: Network, plan: Plan, survey: Survey) -> Iterator[str]:
    """Why a car type cannot work a service."""
    name = repr(car_type.slug)
    if car_type.length_mm >= survey.first_run_mm:
        yield f"{name} is longer than the whole way of service {plan.service.slug!r}"
    steepest = max((step.track for step in plan.steps), key=lambda track: abs(track.gradient_permille))
    effort_mps2 = (
        min(car_type.acceleration_kmhps, car_type.service_brake_kmhps, car_type.guaranteed_brake_kmhps) / KMH_PER_MPS
    )
    if abs(steepest.gradient_permille) / 1000 * GRAVITY_MPS2 > effort_mps2 * (1 - SPARE_EFFORT_SHARE):
        yield f"{name} has too little traction or brake for the gradient of track {steepest.slug!r}"
    elif abs(steepest.gradient_permille) + LEAST_SPARE_PERMILLE > _starts_on_permille(car_type):
        yield (
            f"{name} has too little tractive effort to start on track {steepest.slug!r} in a crush; "
            "raise the effort, or lower the mass or the crush load"
        )
    last_door_mm = car_type.door_positions_mm[-1]
    met = {(passed.slug, plan.steps[passed.step].forward, passed.is_stop): passed for passed in survey.platforms}
    for (slug, forward, is_stop), passed in met.items():
        platform = network.berth(slug, forward, car_type.cars).platform
        laser = platform.laser
        if is_stop and last_door_mm < platform.start_mm:
            lacking_m = (platform.start_mm - car_type.tail_mm) / 1000
            yield (
                f"the last doors of {name} would stand beyond the end of platform {passed.slug!r}; "
                f"lengthen it by {lacking_m:.1f} m, or run fewer cars"
            )
        if laser and laser.position_mm <= laser.last_mm + car_type.nose_mm:
            yield (
                f"the nose of {name} passes the laser of {passed.slug!r} while still in its range; "
                "move the laser further on"
            )
    yield from turn_problems(car_type, network, plan)


def _starts_on_permille(car_type: CarTypeSpec) -> float:
    return min(map(car_type.climbs_permille, range(STARTED_KMH + 1))) * (1 - SPARE_EFFORT_SHARE)


def standing_problems(car_type: CarTypeSpec, standing: Standing, plan: Plan) -> Iterator[str]:
    """A train takes a whole route at once, so it must be able to stand clear before it needs the same key again."""
    # Each key since the last standing place, with the least that a section since then has lacked.
    network, held = standing.network, dict[str, float]()
    for step in (*plan.steps, *(plan.steps[plan.repeat_from :] if plan.repeat_from is not None else ())):
        junction = None if step.turns else network.junction_at.get(network.end_node(step.heading))
        length_mm = step.track.length_mm
        met: list[tuple[int, Room | str]] = [*standing.along(step.heading, car_type)]
        met += [
            (diamond.at_mm if step.forward else length_mm - diamond.at_mm, diamond.spec.slug)
            for diamond in network.diamonds_on.get(step.track.slug, ())
        ]
        met += [(length_mm, junction.spec.slug)] if junction else []
        for _, place in sorted(met, key=lambda each: each[0]):
            if isinstance(place, Room):
                lacking_mm = place.need_mm - place.length_mm
                held = {slug: min(least_mm, lacking_mm) for slug, least_mm in held.items() if not place.stands}
            elif place in held:
                lacking = (
                    f"; the longest place between lacks {held[place] / 1000:.1f} m" if 0 < held[place] < inf else ""
                )
                yield f"{car_type.slug!r} can stand nowhere clear of points before it comes to {place!r} again{lacking}"
                return
            else:
                held[place] = inf
        held = {} if step.turns else held
    endless = plan.repeat_from is not None and not any(step.turns for step in plan.steps)
    if endless and not any(room.stands for step in plan.steps for _, room in standing.along(step.heading, car_type)):
        yield f"{car_type.slug!r} can stand nowhere on the loop clear of points and two-way track"


def turn_problems(car_type: CarTypeSpec, network: Network, plan: Plan) -> Iterator[str]:
    standing = Standing.of(network)
    for index, step in enumerate(plan.steps):
        stables = index == len(plan.steps) - 1 and plan.repeat_from is None and network.is_buffer_stop(step.heading)
        if (step.turns or stables) and (problem := _turn_problem(car_type, standing, plan.steps, index)):
            yield problem


def _turn_problem(car_type: CarTypeSpec, standing: Standing, steps: Sequence[Step], index: int) -> str | None:
    """A train turns back only where it stands wholly on two-way track, clear of points, with room for ATP ahead."""
    network, step, first = standing.network, steps[index], index
    while first and steps[first].is_overrun:
        first -= 1
    end_mm, behind_mm = network.clear_end(step.heading)
    rooms = [room for _, room in standing.along(step.heading, car_type)]
    purpose, place = "turn back" if step.turns else "stop", f"track {step.track.slug!r}"
    if steps[first].stops:
        ahead_mm = end_mm + sum(each.track.length_mm for each in steps[first:index])
        ahead_mm -= _mark_mm(network, steps[first], steps[first].stops[-1], car_type)
        overrun_mm = min([TURN_SHORT_MM, *(room.short_mm + BERTHING_MM for room in rooms[-1:])])
        tail_mm = ahead_mm - car_type.tail_mm + TAIL_ROOM_MM - behind_mm
        if (lacking_mm := max(tail_mm, car_type.nose_mm + overrun_mm - ahead_mm)) > 0:
            return (
                f"{car_type.slug!r} lacks {lacking_mm / 1000:.1f} m to {purpose} on {place}: at the mark it must "
                f"stand on two-way track, clear of points, with {overrun_mm / 1000:.1f} m ahead of it for ATP"
            )
    else:
        ahead_mm = car_type.nose_mm + TURN_SHORT_MM
        need_mm = min([car_type.length_mm + STANDING_ROOM_MM + TURN_SHORT_MM, *(room.need_mm for room in rooms[-1:])])
        if need_mm > behind_mm:
            return (
                f"{car_type.slug!r} lacks {(need_mm - behind_mm) / 1000:.1f} m to {purpose} on {place}: with ATP's "
                f"margin and its odometer's doubt, it needs {need_mm / 1000:.1f} m of two-way track clear of points"
            )
    # Where the first door of the other cab then stands, from the end of the track.
    door_mm = step.track.length_mm - end_mm + ahead_mm - car_type.tail_mm - car_type.nose_mm
    for back in steps[index + 1 :]:
        if back.stops and _mark_mm(network, back, back.stops[0], car_type) < door_mm:
            return (
                f"{car_type.slug!r} stands past the mark of {back.stops[0]!r} once it has turned back; call there first"
            )
        door_mm -= back.track.length_mm
        if door_mm < 0 or back.turns:
            break
    return None


def _mark_mm(network: Network, step: Step, stop: str, car_type: CarTypeSpec) -> int:
    return next(mm for mm, berth in network.berths_along(step.heading, car_type.cars) if berth.platform.slug == stop)


def start_problems(survey: Survey, nose_mm: int, length_mm: int, may_be_beside: bool = False) -> Iterator[str]:
    for stretch in (*(() if may_be_beside else survey.platforms), *survey.contested):
        if stretch.kind != "two-way track" and nose_mm >= stretch.start_mm and nose_mm - length_mm <= stretch.end_mm:
            where = f"{stretch.slug!r}, which begins {stretch.start_mm / 1000:g} m from the origin"
            if stretch.kind == "platform":
                yield f"the train would start alongside platform {where}; the sensors must see it come in"
            else:
                yield f"the train would start in the switching area of {where}"


def _overlapping_areas(network: Network) -> Iterator[Problem]:
    for track in network.tracks.values():
        ends = [network.junction_at.get(node) for node in (track.from_node, track.to_node)]
        if (
            ends[0]
            and ends[1]
            and (over_mm := sum(end.area_on_mm(track.slug) for end in ends if end) - track.length_mm) > 0
        ):
            yield Problem(
                place_of(ends[1].spec),
                f"its switching area overlaps that of {ends[0].spec.slug!r} by {over_mm / 1000:g} m on track "
                f"{track.slug!r}; lengthen that track, or shorten an area",
            )


def _surplus_times(line: LineSpec, plan: Plan) -> Iterator[Problem]:
    stops = plan.service.stops
    for timetable in line.timetables if plan.repeat_from is None else ():
        for trip in (trip for trip in timetable.trips if trip.service == plan.service.slug):
            left = len(stops) - (stops.index(trip.first_stop) if trip.first_stop else 0)
            if len(trip.departures) > left:
                place = f"timetables[{timetable.slug}].trips[{trip.number or trip.train}].departures"
                yield Problem(place, f"has more times than the service has stops, {left}")


def _service_problems(network: Network, service: ServiceSpec, plan: Plan) -> Iterator[Problem]:
    for field, node in (("origin", service.origin), ("destination", service.destination)):
        if node in network.junction_at:
            yield Problem(field, f"is at points {network.junction_at[node].spec.slug!r}; choose a node clear of them")
    if plan.repeat_from is not None and plan.steps[0].heading not in network.onward(plan.steps[-1].heading):
        yield Problem("destination", "is the origin, which makes a loop, but the train comes back facing the other way")
    survey = Survey.of(network, plan)
    met = [passed for passed in survey.platforms if passed.is_stop or plan.steps[passed.step].forward]
    for passed in met:
        if passed.start_mm < 0 or passed.end_mm > survey.length_mm:
            yield Problem(
                "",
                f"platform {passed.slug!r} sticks out past its origin or destination; "
                "move its stop mark, or lengthen the track",
            )
    for side in Side:
        for first, second in pairwise(passed for passed in met if passed.side is side):
            if second.start_mm < first.end_mm and not any(step.turns for step in plan.steps[first.step : second.step]):
                yield Problem(
                    "", f"platforms {first.slug!r} and {second.slug!r} overlap; move a stop mark, or change a side"
                )
