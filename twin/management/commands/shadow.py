import sys
from argparse import ArgumentParser
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rich.console import Console

from simulation.field.findings import judge
from simulation.field.log_reader import Log
from simulation.field.logs import log_in
from simulation.field.options import ShadowOptions, find_platform
from simulation.field.point_map import PointMap
from simulation.links.address import is_url
from simulation.links.default_map import default_map
from simulation.links.map_files import map_in
from simulation.links.points import code_problems, map_problems
from simulation.links.recording import Recording
from simulation.links.spec import LinkSpec
from simulation.reports.terminal import print_shadow
from stations.documents import read_file
from stations.sheets.archives import read_path
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import raise_any, refusal
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, naming
from twin.management.linking import CREDENTIALS, add_credentials, connection_from, flag_of, note, run_until_stopped

# The other options say how a file is read.
FOR_LINKS_TOO = ("platform", "line", "silence_s", "time_zone")


class Command(TwinCommand):
    help = "Holds a real platform's signals, from a log or a live link, against the twin's controllers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("log", metavar="SOURCE", help="a CSV or xlsx file, or a modbus://, opc.tcp://, mqtt:// or mqtts:// URL")
        for name, field in ShadowOptions.model_fields.items():
            add(flag_of(name), help=field.description, required=field.is_required())
        add("--map", metavar="FILE", type=Path, help="A point map. Without one, a URL is read as `emulate` serves.")
        add("--for-s", metavar="N", type=float, help="Reads a URL for N seconds, and not until Ctrl-C.")
        add("--json", action="store_true", dest="as_json", help="Prints one JSON document.")
        add_credentials(parser)

    def handle(self, log: str | Path, as_json: bool, **given: Any) -> None:
        options = ShadowOptions.parse({name: given[name] for name in ShadowOptions.model_fields})
        prepare_database()
        line, platform = find_platform(options)
        read = (_from_link if is_url(str(log)) else _from_file)(str(log), line, platform, options, given)
        result = judge(read, line, platform, options.silence_s)
        if as_json:
            self.print_json(result)
        else:
            print_shadow(Console(), result)
        if result["findings"]:
            sys.exit(1)


def _from_file(
    path: str, line: LineSpec, platform: PlatformSpec, options: ShadowOptions, given: Mapping[str, Any]
) -> Log:
    for name in ("for_s", *CREDENTIALS):
        if given[name] is not None:
            raise refusal(flag_of(name), "is for a live link, not for a file")
    with naming(given["map"]):
        point_map = PointMap.parse(read_file(given["map"])) if given["map"] else None
    with naming(path):
        return log_in(read_path(Path(path)), line, platform, options, point_map)


def _from_link(
    url: str, line: LineSpec, platform: PlatformSpec, options: ShadowOptions, given: Mapping[str, Any]
) -> Log:
    for name in ShadowOptions.model_fields:
        if name not in FOR_LINKS_TOO and given[name] is not None:
            raise refusal(flag_of(name), "is for a file, not for a live link")
    if given["for_s"] is not None and not 0 < given["for_s"] <= 1e9:
        raise refusal("--for-s", "should be a number of seconds above 0")
    connection = connection_from(url, "SOURCE", given)
    protocol = connection.address.protocol
    if given["map"]:
        with naming(given["map"]):
            point_map = map_in(read_file(given["map"]), platform.slug, protocol)
            car_types = [car.slug for car in line.car_types]
            raise_any([*map_problems(point_map, protocol), *code_problems(point_map, car_types)])
    else:
        point_map = default_map(protocol, line, platform)
    spec = LinkSpec(**dict(connection), point_map=point_map)
    recording = Recording(spec, line, platform, options, note)
    run_until_stopped(recording.record(given["for_s"]))
    with naming(spec.url):
        return recording.log()
