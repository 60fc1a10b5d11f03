"""A platform's log, read as the options say."""

from simulation.field.log_reader import Log, read_log
from simulation.field.options import ShadowOptions
from simulation.field.point_map import PointMap
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import refusal


def log_in(
    content: bytes, line: LineSpec, platform: PlatformSpec, options: ShadowOptions, point_map: PointMap | None
) -> Log:
    log = read_log(content, [car.slug for car in line.car_types], options.encoding)
    if not log.readings:
        raise refusal("", "has no rows")
    return log
