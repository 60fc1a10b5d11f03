"""What stops a line, or a train on it, from running. `advice.py` has what merely deserves a warning."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import combinations, pairwise
from typing import Final

from stations.spec.car_type import CarTypeSpec
from stations.spec.line import LineSpec, ServiceSpec
from stations.spec.network import Network, place_of
from stations.spec.paths import Plan, Planner, Step
from stations.spec.problems import InvalidInputError, Problem, unknown, within
from stations.spec.survey import STANDING_ROOM_MM, TURN_SHORT_MM, Survey

GRAVITY_MPS2: Final = 9.81
KMH_PER_MPS: Final = 3.6
# A train needs this much of its traction and brake left over on the steepest track.
SPARE_EFFORT_SHARE = 0.2
# At a platform the odometer is sure of itself, so the tail needs only this much to prove that it is clear.
TAIL_ROOM_MM = 3_000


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
            found = list(_service_problems(planner.network, service, planner.plan(line, service)))
        except InvalidInputError as error:
            found = list(error.problems)
        problems += within(f"services[{service.slug}]", found)
    return problems


def reference_problems(line: LineSpec) -> list[Problem]:
    return [*_duplicates(line), *_broken_references(line)]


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
    stops, last_door_mm = set(plan.service.stops), car_type.door_positions_mm[-1]
    for passed in survey.platforms:
        platform = network.platforms[passed.slug]
        laser = platform.laser
        if passed.slug in stops and last_door_mm < platform.start_mm:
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
    endless = plan.repeat_from is not None and not any(step.turns for step in plan.steps)
    if endless and all(
        end - start < car_type.length_mm + STANDING_ROOM_MM for start, end in survey.clear_stretches(False)
    ):
        yield f"{name} can stand nowhere on the loop clear of points and two-way track"


def turn_problems(car_type: CarTypeSpec, network: Network, plan: Plan) -> Iterator[str]:
    for step in plan.steps:
        stables = step is plan.steps[-1] and network.is_buffer_stop(step.heading)
        if (step.turns or stables) and (problem := _turn_problem(car_type, network, step)):
            yield problem


def _turn_problem(car_type: CarTypeSpec, network: Network, step: Step) -> str | None:
    """A train turns back only where it stands wholly on one track, clear of points, with room for ATP ahead."""
    slug = step.track.slug
    first_mm = network.area_at_mm(network.end_node((slug, not step.forward)), slug)
    last_mm = step.track.length_mm - network.area_at_mm(network.end_node(step.heading), slug)
    if step.stops:
        mark_mm = round(network.platforms[step.stops[-1]].stop_mark_m * 1000)
        lacking_mm = max(
            first_mm + TAIL_ROOM_MM - (mark_mm + car_type.tail_mm), mark_mm + car_type.nose_mm + TURN_SHORT_MM - last_mm
        )
    else:
        lacking_mm = car_type.length_mm + STANDING_ROOM_MM + TURN_SHORT_MM - (last_mm - first_mm)
    if lacking_mm <= 0:
        return None
    purpose = "turn back" if step.turns else "stop"
    return (
        f"{car_type.slug!r} lacks {lacking_mm / 1000:.1f} m to {purpose} on track {slug!r}: "
        f"it must stand on that track, clear of points, with {TURN_SHORT_MM // 1000} m ahead of it"
    )


def start_problems(survey: Survey, nose_mm: int, length_mm: int) -> Iterator[str]:
    for stretch in (*survey.platforms, *survey.contested):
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


def _duplicates(line: LineSpec) -> Iterator[Problem]:
    devices = ("balises", "points", "slips", "crossings", "platforms")
    fields = ("tracks", "stations", "services", "car_types", *devices, "routes", "timetables")
    slugs = {field: [part.slug for part in getattr(line, field)] for field in fields}
    for field, names in slugs.items():
        yield from (Problem(field, f"{slug!r} is used {n} times") for slug, n in Counter(names).items() if n > 1)
    yield from (Problem(f, "there must be at least one") for f in ("tracks", "services", "car_types") if not slugs[f])
    for one, other in combinations(devices, 2):
        for slug in sorted(set(slugs[one]) & set(slugs[other])):
            yield Problem(one, f"{slug!r} is also among the {other}, and an action could not tell them apart")


def _broken_references(line: LineSpec) -> Iterator[Problem]:
    def refers(place: str, what: str, name: str | None, names: Collection[str]) -> Iterator[Problem]:
        if name is not None and name not in names:
            yield Problem(place, unknown(what, name, names))

    tracks = {track.slug: track for track in line.tracks}
    nodes = dict.fromkeys(node for track in line.tracks for node in (track.from_node, track.to_node))
    platforms, services = [platform.slug for platform in line.platforms], {s.slug: s for s in line.services}
    placed = [(f"platforms[{p.slug}]", p.track, "stop_mark_m", p.stop_mark_m) for p in line.platforms]
    placed += [(f"balises[{b.slug}]", b.track, "position_m", b.position_m) for b in line.balises]
    for place, slug, field, at_m in placed:
        yield from refers(f"{place}.track", "track", slug, tracks)
        if slug in tracks and at_m > tracks[slug].length_m:
            yield Problem(f"{place}.{field}", f"is past the end of its track, at {tracks[slug].length_m:g} m")
    for keyed in line.keyed:
        for field, slug in keyed:
            yield from refers(f"{place_of(keyed)}.{field}", "track", slug if field.endswith("track") else None, tracks)
    for route in line.routes:
        for setting in route.settings:
            yield from refers(f"routes[{route.slug}].settings", "PM", setting.points, [p.slug for p in line.points])
    for service in line.services:
        place = f"services[{service.slug}]"
        yield from refers(f"{place}.origin", "node", service.origin, nodes)
        yield from refers(f"{place}.destination", "node", service.destination, nodes)
        yield from refers(f"{place}.route", "route", service.route, [route.slug for route in line.routes])
        for stop in service.stops:
            yield from refers(f"{place}.stops", "platform", stop, platforms)
    for timetable in line.timetables:
        for trip in timetable.trips:
            place = f"timetables[{timetable.slug}].trips[{trip.train}]"
            yield from refers(f"{place}.service", "service", trip.service, services)
            yield from refers(f"{place}.car_type", "car type", trip.car_type, [car.slug for car in line.car_types])
            worked = services.get(trip.service)
            if worked is None:
                continue
            yield from refers(f"{place}.first_stop", "stop", trip.first_stop, worked.stops)
            left = len(worked.stops) - (worked.stops.index(trip.first_stop) if trip.first_stop in worked.stops else 0)
            if not worked.is_loop and len(trip.departures) > left:
                yield Problem(f"{place}.departures", f"has more times than the service has stops, {left}")


def _service_problems(network: Network, service: ServiceSpec, plan: Plan) -> Iterator[Problem]:
    for field, node in (("origin", service.origin), ("destination", service.destination)):
        if node in network.junction_at:
            yield Problem(field, f"is at points {network.junction_at[node].spec.slug!r}; choose a node clear of them")
    if service.is_loop and plan.steps[0].heading not in network.onward(plan.steps[-1].heading):
        yield Problem("destination", "is the origin, which makes a loop, but the train comes back facing the other way")
    survey = Survey.of(network, plan)
    for passed in survey.platforms:
        if passed.start_mm < 0 or passed.end_mm > survey.length_mm:
            yield Problem(
                "",
                f"platform {passed.slug!r} sticks out past its origin or destination; "
                "move its stop mark, or lengthen the track",
            )
    for first, second in pairwise(survey.platforms):
        if second.start_mm < first.end_mm:
            yield Problem("", f"platforms {first.slug!r} and {second.slug!r} overlap; move a stop mark")
