"""Checks that need the whole line: problems stop a run, warnings do not."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import pairwise

from stations.spec.car_type import CarTypeSpec
from stations.spec.line import LineSpec, ServiceSpec
from stations.spec.network import Network
from stations.spec.paths import Plan, Planner, Step
from stations.spec.platform import FRONT_GROUP, MIDDLE_GROUP, SENSOR_NAMES, PlatformSpec
from stations.spec.problems import InvalidInputError, Problem, unknown, within
from stations.spec.survey import STANDING_ROOM_MM, TURN_SHORT_MM, Survey

GRAVITY_MPS2 = 9.81
KMH_PER_MPS = 3.6
# A train needs this much of its traction and brake left over on the steepest track.
SPARE_EFFORT_SHARE = 0.2
# At a platform the odometer is sure of itself, so the tail needs only this much to prove that it is clear.
TAIL_ROOM_MM = 3_000


def line_problems(line: LineSpec) -> list[Problem]:
    if problems := [*_duplicates(line), *_broken_references(line)]:
        return problems
    try:
        planner = Planner(Network.of(line))
    except InvalidInputError as error:
        return list(error.problems)
    for node, tracks in planner.network.tracks_at.items():
        if len(tracks) > 2 and node not in planner.network.junction_at:
            problems.append(
                Problem("tracks", f"{len(tracks)} tracks meet at node {node!r}; points must join three there")
            )
    for service in line.services:
        try:
            found = list(_service_problems(planner.network, service, planner.plan(line, service)))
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
    for passed in survey.platforms:
        platform = network.platforms[passed.slug]
        laser = platform.laser
        if passed.slug in plan.service.stops and car_type.door_positions_mm[-1] < platform.start_mm:
            yield f"the last doors of {name} would stand beyond the end of platform {passed.slug!r}"
        if laser and laser.position_mm <= laser.last_mm + car_type.nose_mm:
            yield f"the nose of {name} passes the laser of {passed.slug!r} while still in its range"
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


def line_warnings(line: LineSpec) -> list[str]:
    """For a line with no problems: what would refuse or mislead some train on it."""
    planner, found = Planner(Network.of(line)), []
    for service in line.services:
        plan = planner.plan(line, service)
        survey = Survey.of(planner.network, plan)
        for car_type in line.car_types:
            causes = [*stock_problems(car_type, planner.network, plan, survey)]
            causes += [] if service.is_loop else start_problems(survey, car_type.length_mm, car_type.length_mm)
            found += [f"On service {service.slug}, {cause}." for cause in causes[:1]]
    for car_type in line.car_types:
        gap_mm = car_type.body_ends_mm[1]
        if odd := next((platform for platform in line.platforms if platform.middle_group_mm != gap_mm), None):
            found.append(
                f"Car 1 of {car_type.slug} ends {gap_mm - odd.middle_group_mm:+} mm from the middle sensor group of "
                f"{odd.slug}, so the TCU misjudges its stops by as much."
            )
    return list(dict.fromkeys(found))


def start_problems(survey: Survey, nose_mm: int, length_mm: int) -> Iterator[str]:
    for stretch in (*survey.platforms, *survey.contested):
        if stretch.kind != "two-way track" and nose_mm >= stretch.start_mm and nose_mm - length_mm <= stretch.end_mm:
            where = f"{stretch.slug!r}, which begins {stretch.start_mm / 1000:g} m from the origin"
            if stretch.kind == "platform":
                yield f"the train would start alongside platform {where}; the sensors must see it come in"
            else:
                yield f"the train would start in the switching area of {where}"


def platform_warnings(platform: PlatformSpec) -> Iterator[str]:
    for group in (MIDDLE_GROUP, FRONT_GROUP):
        low, high = pair = platform.deciding_pair(group)
        if platform.misfit_mm(pair):
            offsets_mm = platform.sensor_offsets_mm
            yield (
                f"No sensor pair stands at ±{platform.tolerance_mm} mm: {SENSOR_NAMES[low]} and {SENSOR_NAMES[high]} "
                f"decide, at {offsets_mm[low]:+} and {offsets_mm[high]:+} mm."
            )
    if platform.laser is None:
        yield "There is no laser: the boards show no distance, and the TCU has no cross-check."
    if max(platform.transponder_zone_mm, platform.loop_zone_mm, platform.plate_zone_mm) > platform.tolerance_mm:
        yield "A PSC zone is wider than the tolerance: a driverless train can open its doors out of position."
    if all(marker.before_mm > 10_000 for marker in platform.markers):
        yield "No precision stop marker lies within 10 m of the mark: driverless trains may miss it."


def _duplicates(line: LineSpec) -> Iterator[Problem]:
    fields = ("tracks", "stations", "platforms", "services", "car_types", "balises", "points", "routes", "timetables")
    slugs = {field: [part.slug for part in getattr(line, field)] for field in fields}
    slugs |= {f"timetables[{table.slug}].trips": [trip.train for trip in table.trips] for table in line.timetables}
    for field, names in slugs.items():
        yield from (Problem(field, f"{slug!r} is used {n} times") for slug, n in Counter(names).items() if n > 1)
    yield from (Problem(f, "there must be at least one") for f in ("tracks", "services", "car_types") if not slugs[f])
    for one, other in (("points", "platforms"), ("balises", "platforms"), ("balises", "points")):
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
    for points in line.points:
        for field in ("toe_track", "normal_track", "reverse_track"):
            yield from refers(f"points[{points.slug}].{field}", "track", getattr(points, field), tracks)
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
            if worked and not worked.is_loop and len(trip.departures) > len(worked.stops):
                yield Problem(f"{place}.departures", f"has more times than the service has stops, {len(worked.stops)}")


def _service_problems(network: Network, service: ServiceSpec, plan: Plan) -> Iterator[Problem]:
    for field, node in (("origin", service.origin), ("destination", service.destination)):
        if node in network.junction_at:
            yield Problem(field, f"is at points {network.junction_at[node].spec.slug!r}; choose a node clear of them")
    if service.is_loop and plan.steps[0].heading not in network.onward(plan.steps[-1].heading):
        yield Problem("destination", "is the origin, which makes a loop, but the train comes back facing the other way")
    survey = Survey.of(network, plan)
    for passed in survey.platforms:
        if passed.start_mm < 0 or passed.end_mm > survey.length_mm:
            yield Problem("", f"platform {passed.slug!r} sticks out past its origin or destination")
    for first, second in pairwise(survey.platforms):
        if second.start_mm < first.end_mm:
            yield Problem("", f"platforms {first.slug!r} and {second.slug!r} overlap")
