"""Warnings: what would fail on site, or refuse some train, although the line can run. Each says how to mend it."""

from collections.abc import Collection, Iterator
from itertools import combinations, cycle, islice, pairwise

from stations.spec.berths import berth_of
from stations.spec.car_type import CarTypeSpec
from stations.spec.checks import standing_problems, start_problems, stock_problems
from stations.spec.equipment import LEAST_CLEAR_WIDTH_MM, clear_width_at_tolerance_mm
from stations.spec.line import LineSpec
from stations.spec.network import Network
from stations.spec.paths import Plan, Planner
from stations.spec.platform import FRONT_GROUP, MIDDLE_GROUP, SENSOR_NAMES, PlatformSpec
from stations.spec.standing import Standing
from stations.spec.survey import Survey
from stations.spec.timetable import PASS, TripSpec, seconds_of
from stations.spec.track import PointsSpec, TrackSpec
from stations.spec.units import KMH_PER_MPS

# With more doubt than this, a train cannot prove itself clear in the room that the checks leave it.
MOST_DOUBT_MM = 25_000


def line_warnings(line: LineSpec, services: Collection[str] | None = None, network: Network | None = None) -> list[str]:
    """For a line with no problems, or for some of its services. What is true of many platforms is said once."""
    network = network or Network.of(line)
    planner, standing, found = Planner(network), Standing.of(network), list(_bare_scissors(network))
    for service in (service for service in line.services if services is None or service.slug in services):
        plan = planner.plan(line, service)
        survey = Survey.of(network, plan)
        trips = [trip for table in line.timetables for trip in table.trips if trip.service == service.slug]
        causes = [*islice(_balise_gaps(line, network, plan, survey), 1), *_too_quick(line, plan, survey, trips)]
        for car in line.car_types:
            own = Survey.of(network, plan, car.cars)
            misfits = [*stock_problems(car, network, plan, own), *standing_problems(car, standing, plan)]
            misfits += start_problems(own, car.length_mm, car.length_mm, True) if plan.repeat_from is None else []
            causes += misfits[:1] or [*islice(_tight_places(car, own), 1), *_slow_climb(car, plan)]
        found += [f"On service {service.slug}, {cause}." for cause in causes]
    places: dict[str, list[str]] = {}
    for platform in line.platforms:
        for warning in platform_warnings(platform, line):
            places.setdefault(warning, []).append(platform.slug)
    for warning, slugs in places.items():
        where = slugs[0] if len(slugs) == 1 else f"{slugs[0]} and {len(slugs) - 1} more"
        found.append(f"At {where}: {warning}")
    return list(dict.fromkeys(found))


def platform_warnings(platform: PlatformSpec, line: LineSpec) -> Iterator[str]:
    for group in (MIDDLE_GROUP, FRONT_GROUP):
        low, high = pair = platform.deciding_pair(group)
        if platform.misfit_mm(pair):
            offsets_mm = platform.sensor_offsets_mm
            yield (
                f"No sensor pair stands at ±{platform.tolerance_mm} mm: {SENSOR_NAMES[low]} and {SENSOR_NAMES[high]} "
                f"decide, at {offsets_mm[low]:+} and {offsets_mm[high]:+} mm. Move them to the tolerance."
            )
    if platform.laser is None:
        yield "There is no laser: the boards show no distance, and the TCU has no cross-check. Add one."
    zones_mm = platform.transponder_zone_mm, platform.loop_zone_mm, platform.plate_zone_mm
    if max(zones_mm) > platform.tolerance_mm:
        yield "A PSC zone is wider than the tolerance, so a driverless train can open out of position. Narrow it."
    reach_mm = min(zones_mm) * 100 / line.signalling.odometry_growth_percent
    if all(marker.before_mm > reach_mm for marker in platform.markers):
        yield (
            f"No precision stop marker lies within {reach_mm / 1000:.1f} m of the mark, so driverless trains may "
            "miss the PSC zone. Add one there."
        )
    for car_type in line.car_types:
        yield from _fit_warnings(platform, car_type)


def _fit_warnings(platform: PlatformSpec, car: CarTypeSpec) -> Iterator[str]:
    if (gap_mm := car.body_ends_mm[1]) != platform.middle_group_mm:
        yield (
            f"Car 1 of {car.slug} ends {gap_mm - platform.middle_group_mm:+} mm from the middle sensor group, so the "
            f"TCU misjudges its stops by as much. Move the group to {gap_mm} mm, or take this stock off the line."
        )
    platform = berth_of(platform, True, car.cars).platform
    width_mm, door = clear_width_at_tolerance_mm(platform, car)
    if width_mm < min(LEAST_CLEAR_WIDTH_MM, car.door_width_mm) and car.door_positions_mm[-1] >= platform.start_mm:
        yield (
            f"Door {door} of {car.slug} has a clear width of {width_mm} mm at the edge of the tolerance. Centre a PSD "
            f"at {car.door_positions_mm[door - 1]} mm, widen it, or choose a tighter tolerance."
        )


def _bare_scissors(network: Network) -> Iterator[str]:
    """Two crossovers between the same two tracks, each from before the other's end, must cross."""
    points = {node: each.spec for node, each in network.junction_at.items() if isinstance(each.spec, PointsSpec)}
    between = [track for track in network.tracks.values() if all(node in points for node in _ends(track))]
    links = [t for t in between if all(points[node].reverse_track == t.slug for node in _ends(t))]
    straight = {frozenset(_ends(t)) for t in between if all(points[node].normal_track == t.slug for node in _ends(t))}
    for one, other in combinations(links, 2):
        is_declared = any(
            other.slug in (d.spec.track, d.spec.other_track) for d in network.diamonds_on.get(one.slug, ())
        )
        for near, far in (_ends(other), _ends(other)[::-1]):
            if {frozenset((one.from_node, near)), frozenset((one.to_node, far))} <= straight and not is_declared:
                yield (
                    f"Tracks {one.slug} and {other.slug} look like the diagonals of a scissors crossover, but two "
                    "trains can use them at once. If they cross, add a crossing."
                )


def _ends(track: TrackSpec) -> tuple[str, str]:
    return track.from_node, track.to_node


def _tight_places(car: CarTypeSpec, survey: Survey) -> Iterator[str]:
    """Platforms where the train runs, but holds up others."""
    areas = [area for area in survey.contested if area.kind == "points"]
    for passed in survey.calls:
        tail_mm, nose_mm = passed.mark_mm + car.tail_mm, passed.mark_mm + car.nose_mm
        if fouled := next((area for area in areas if area.start_mm < nose_mm and tail_mm < area.end_mm), None):
            yield (
                f"{car.slug!r} stands on {fouled.slug!r} while it calls at {passed.slug!r}, so no train can pass it "
                "there; move the stop mark, or lengthen the track"
            )


def _slow_climb(car: CarTypeSpec, plan: Plan) -> Iterator[str]:
    """The steepest track, if a full train cannot hold half of its limit."""
    step = max(plan.steps, key=lambda step: step.track.gradient_permille * (1 if step.forward else -1))
    track = step.track
    climb_permille = track.gradient_permille * (1 if step.forward else -1)
    speeds_kmh = range(int(min(track.speed_limit_kmh, car.max_speed_kmh) / 2))
    if kmh := next((kmh for kmh in speeds_kmh if car.climbs_permille(kmh + 1) < climb_permille), None):
        yield f"{car.slug!r} can hold only {kmh} km/h on track {track.slug!r} in a crush; check its mass and its effort"


def _balise_gaps(line: LineSpec, network: Network, plan: Plan, survey: Survey) -> Iterator[str]:
    """The odometer's doubt grows between balises. It must stay less than the way that is left to the next stop."""
    places, marks_mm = [(0, plan.steps[0].track.slug), (survey.length_mm, "")], []
    for step, start_mm in zip(plan.steps, survey.starts_mm, strict=False):
        for balise in network.balises_on.get(step.track.slug, []):
            at_mm = round(balise.position_m * 1000)
            places.append((start_mm + (at_mm if step.forward else step.track.length_mm - at_mm), balise.slug))
        for along_mm, berth in network.berths_along(step.heading):
            platform, mark_mm = berth.platform, start_mm + along_mm
            places += [(mark_mm - m.before_mm, f"{platform.slug}/psm-{m.number}") for m in platform.markers]
            marks_mm += [mark_mm] if platform.slug in step.stops else []
    growth = line.signalling.odometry_growth_percent / 100
    for (from_mm, name), (to_mm, _) in pairwise(sorted(place for place in places if place[0] >= 0)):
        left_mm = min((mark_mm - to_mm for mark_mm in marks_mm if mark_mm >= to_mm), default=MOST_DOUBT_MM)
        is_marker = (
            any(at_mm == to_mm and "/" in other for at_mm, other in places) if left_mm < MOST_DOUBT_MM else False
        )
        most_mm = left_mm if is_marker else MOST_DOUBT_MM
        if (to_mm - from_mm) * growth > most_mm:
            yield (
                f"there is no balise for {(to_mm - from_mm) / 1000:.0f} m after {name!r}, too far to stop accurately; "
                f"lay one at least every {most_mm / growth / 1000:.0f} m there"
            )


def _too_quick(line: LineSpec, plan: Plan, survey: Survey, trips: list[TripSpec]) -> Iterator[str]:
    stops = [passed.slug for passed in survey.calls]
    top_kmh = min(
        max(step.track.speed_limit_kmh for step in plan.steps), max(car.max_speed_kmh for car in line.car_types)
    )
    quick = []
    for trip in trips if stops else ():
        called = islice(cycle(survey.calls), stops.index(trip.first_stop) if trip.first_stop in stops else 0, None)
        calls = [(stop, seconds_of(time)) for stop, time in zip(called, trip.departures, strict=False) if time != PASS]
        for (here, from_s), (there, to_s) in pairwise(calls):
            if (there.end_mm - here.end_mm) / 1000 * KMH_PER_MPS > top_kmh * (to_s - from_s):
                quick.append((trip.train, here.slug, there.slug))
                break
    if quick:
        train, first, second = quick[0]
        yield (
            f"{len(quick)} trips would need more than {top_kmh:g} km/h, first {train!r} from {first!r} to {second!r}; "
            "allow more time, or raise the speed limits and the stock's top speed"
        )
