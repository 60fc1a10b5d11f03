import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils import timezone
from rich.console import Console

from simulation.field.logs import log_in
from simulation.field.options import ShadowOptions, find_platform
from simulation.field.point_map import PointMap
from simulation.health import files, stored
from simulation.health.keeping import keep_files
from simulation.health.report import Report
from simulation.health.standing import Standing, standing_of
from simulation.health.terminal import print_health
from simulation.health.workbook import workbook_of
from simulation.models import HealthPlatform, Repair
from stations.documents import read_file
from stations.sheets.archives import read_path
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import refusal
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, naming


class Command(TwinCommand):
    help = "Ranks a platform's doors by how they are wearing, from logs or from the figures that are kept."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("logs", metavar="LOG", type=Path, nargs="*", help="a CSV or xlsx file; with none, what is kept is shown")
        for name, field in ShadowOptions.model_fields.items():
            add(f"--{name.replace('_', '-')}", help=field.description, required=field.is_required())
        add("--map", metavar="FILE", type=Path, help="A point map, where the logs have a site's own names.")
        add("--keep", action="store_true", help="Adds the logs' calls to the figures that are kept.")
        add("--simulated", action="store_true", help="With no LOG: the simulated figures, though there are real ones.")
        add("--xlsx", metavar="FILE", type=Path, help="Writes the figures to FILE as a workbook.")
        add("--json", action="store_true", dest="as_json", help="Prints one JSON document.")

    def handle(self, logs: list[Path], keep: bool, simulated: bool, xlsx: Path | None, **given: Any) -> None:
        options = ShadowOptions.parse({name: given[name] for name in ShadowOptions.model_fields})
        if keep and not logs:
            raise refusal("--keep", "needs a LOG")
        if simulated and logs:
            raise refusal("--simulated", "is for the figures that are kept; a log says so in its column source")
        prepare_database()
        line, platform = find_platform(options)
        if logs:
            read, warnings = _read(logs, line, platform, options, given["map"])
            report, standing = _of_files(read, warnings, line, platform, keep)
        else:
            report, standing = _of_kept(line, platform, simulated)
        if xlsx:
            try:
                xlsx.write_bytes(workbook_of([report], standing))
            except OSError as error:
                raise refusal("--xlsx", f"{xlsx} cannot be written: {error.strerror}") from None
        if given["as_json"]:
            self.print_json(report)
        else:
            print_health(Console(), report)
        if report["finding"] or report["doors_found"]:
            sys.exit(1)


def _read(
    paths: list[Path], line: LineSpec, platform: PlatformSpec, options: ShadowOptions, map_path: Path | None
) -> tuple[list[files.File], list[str]]:
    with naming(map_path):
        point_map = PointMap.parse(read_file(map_path)) if map_path else None
    read, warned = [], dict[str, list[str]]()
    for path in paths:
        with naming(path):
            log = log_in(read_path(path), line, platform, options, point_map)
        file = files.file_of(path.name, log, line, platform, options.silence_s)
        read += [file] if file.calls else []
        for warning in (*log.warnings, *(() if file.calls else ["It has no call."])):
            warned.setdefault(warning, []).append(path.name)
    if not read:
        raise refusal(", ".join(map(str, paths)), "no train's doors open in the logs, so there is nothing to judge")
    return read, [f"{', '.join(sorted(set(names)))}: {warning}" for warning, names in sorted(warned.items())]


def _of_files(
    read: list[files.File], warnings: list[str], line: LineSpec, platform: PlatformSpec, keep: bool
) -> tuple[Report, Standing]:
    is_undated, is_simulated = any(file.lacks_a_day for file in read), all(file.is_simulated for file in read)
    read = files.on_days(read, timezone.localdate() if keep else None)
    if is_undated and (keep or len(read) > 1):
        in_order = " Unless their times run on over days, the logs are taken as a day each, in the order given."
        today = " The last call is taken to be today's."
        warnings.append(f"Neither the rows nor the names have a date.{in_order * (len(read) > 1)}{today * keep}")
    if left_out := sorted(file.name for file in read if file.is_simulated != is_simulated):
        warnings.append(f"{', '.join(left_out)}: Simulated logs are not judged together with real ones.")
    if keep:
        keep_files(read, line, platform)
    days, repeats = files.days_of([file for file in read if file.is_simulated == is_simulated])
    own = {"line": line.slug, "slug": platform.slug, "is_simulated": is_simulated}
    # One after these logs has no bearing on them.
    repairs = list(Repair.objects.filter(platform__in=HealthPlatform.objects.filter(**own), day__lte=days[-1][0]))
    standing = standing_of(days, [(repair.door, repair.day) for repair in repairs])
    report = stored.whole_report(HealthPlatform(**own, **stored.names_of(line, platform)), standing, repairs)
    return report | {"repeated_calls": repeats, "warnings": warnings + report["warnings"]}, standing


def _of_kept(line: LineSpec, spec: PlatformSpec, simulated: bool) -> tuple[Report, Standing]:
    try:
        platform = stored.find(line.slug, spec.slug, simulated or None)
    except HealthPlatform.DoesNotExist:
        raise refusal("platform", f"no such figures are kept for {spec.slug!r}; give a LOG") from None
    standing = stored.standing(platform)
    report = stored.whole_report(platform, standing, platform.repairs.all())
    return report | {"logs": stored.logs_of(platform)}, standing
