"""Checks that need the whole line: problems stop a run, warnings do not."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from stations.spec.car_type import CarTypeSpec
from stations.spec.line import LineSpec
from stations.spec.paths import ServicePath, find_path
from stations.spec.platform import FRONT_GROUP, MIDDLE_GROUP, SENSOR_NAMES, PlatformSpec
from stations.spec.problems import InvalidInputError, Problem, unknown, within

GRAVITY_MPS2 = 9.81
KMH_PER_MPS = 3.6
# A train needs this much of its traction and brake left over on the steepest track.
SPARE_EFFORT_SHARE = 0.2


def line_problems(line: LineSpec) -> list[Problem]:
    if problems := [*_duplicates(line), *_broken_references(line)]:
        return problems
    for service in line.services:
        try:
            found = list(_path_problems(find_path(line, service)))
        except InvalidInputError as error:
            found = list(error.problems)
        problems += within(f"services[{service.slug}]", found)
    return problems


def stock_problems(car_type: CarTypeSpec, path: ServicePath) -> Iterator[str]:
    """Why a car type cannot work a service."""
    if car_type.length_mm >= path.length_mm:
        yield f"{car_type.slug!r} is longer than the whole way of service {path.service.slug!r}"
    steepest = max((leg.track for leg in path.legs), key=lambda track: abs(track.gradient_permille))
    effort_mps2 = min(car_type.acceleration_kmhps, car_type.service_brake_kmhps) / KMH_PER_MPS
    if abs(steepest.gradient_permille) / 1000 * GRAVITY_MPS2 > effort_mps2 * (1 - SPARE_EFFORT_SHARE):
        yield f"{car_type.slug!r} has too little traction or brake for the gradient of track {steepest.slug!r}"
    for passed in path.platforms:
        laser = passed.platform.laser
        if laser and laser.position_mm <= laser.last_mm + car_type.nose_mm:
            yield f"the nose of {car_type.slug!r} passes the laser of {passed.platform.slug!r} while still in its range"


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


def _duplicates(line: LineSpec) -> Iterator[Problem]:
    slugs = {
        "tracks": [track.slug for track in line.tracks],
        "stations": [station.slug for station in line.stations],
        "platforms": [platform.slug for platform in line.platforms],
        "services": [service.slug for service in line.services],
        "car_types": [car_type.slug for car_type in line.car_types],
    }
    for field, names in slugs.items():
        yield from (Problem(field, f"{slug!r} is used {n} times") for slug, n in Counter(names).items() if n > 1)
    yield from (Problem(f, "there must be at least one") for f in ("tracks", "services", "car_types") if not slugs[f])


def _broken_references(line: LineSpec) -> Iterator[Problem]:
    tracks = {track.slug: track for track in line.tracks}
    nodes = dict.fromkeys(node for track in line.tracks for node in (track.from_node, track.to_node))
    platforms = {platform.slug: platform for platform in line.platforms}
    for slug, platform in platforms.items():
        if (track := tracks.get(platform.track)) is None:
            yield Problem(f"platforms[{slug}].track", unknown("track", platform.track, tracks))
        elif platform.stop_mark_m > track.length_m:
            yield Problem(f"platforms[{slug}].stop_mark_m", f"is past the end of its track, at {track.length_m:g} m")
    for service in line.services:
        for field, node in (("origin", service.origin), ("destination", service.destination)):
            if node not in nodes:
                yield Problem(f"services[{service.slug}].{field}", f"no track meets it: {unknown('node', node, nodes)}")
        for stop in service.stops:
            if stop not in platforms:
                yield Problem(f"services[{service.slug}].stops", unknown("platform", stop, platforms))


def _path_problems(path: ServicePath) -> Iterator[Problem]:
    for passed in path.platforms:
        if passed.start_mm < 0 or passed.end_mm > path.length_mm:
            yield Problem("", f"platform {passed.platform.slug!r} sticks out past its origin or destination")
    for first, second in pairwise(path.platforms):
        if second.start_mm < first.end_mm:
            yield Problem("", f"platforms {first.platform.slug!r} and {second.platform.slug!r} overlap")
