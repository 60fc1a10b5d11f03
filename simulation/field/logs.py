"""A platform's log, read as the options say."""

from simulation.engine.shadow.door_names import door_names
from simulation.field.forms.hints import Hints
from simulation.field.log_reader import Log, read_log
from simulation.field.options import ShadowOptions
from simulation.field.point_map import PointMap
from simulation.field.saved_maps import remembered
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import refusal


def log_in(
    content: bytes, line: LineSpec, platform: PlatformSpec, options: ShadowOptions, point_map: PointMap | None
) -> Log:
    """With no point map, the platform's remembered one serves where the log's own names do not."""
    hints = hints_for(line, platform, options, point_map, None if point_map else remembered(line.slug, platform.slug))
    log = read_log(content, car_types_of(line), options.encoding, hints=hints)
    if not log.readings:
        raise refusal("", "has no rows")
    return log


def hints_for(
    line: LineSpec, platform: PlatformSpec, options: ShadowOptions, point_map: PointMap | None, saved: PointMap | None
) -> Hints:
    return Hints(
        point_map,
        saved,
        options.date_order,
        options.time_zone or "",
        platform.slug,
        {psd.number for psd in platform.psds},
        {name: number for number, name in door_names(line.car_types, platform).items()},
    )


def car_types_of(line: LineSpec) -> list[str]:
    return [car.slug for car in line.car_types]
