"""The health of a line or a platform, from the days that are kept."""

from collections.abc import Iterable
from importlib.metadata import version

import msgspec
from django.db.models import Count, Exists, Max, Min, OuterRef, Q, QuerySet

from simulation.engine.shadow.door_names import door_names
from simulation.health.days import day_text
from simulation.health.figures import NO_CALL
from simulation.health.report import Report, details_of, platform_report, worst_first
from simulation.health.standing import MOST_DAYS, Standing, standing_of
from simulation.health.sums import Sums
from simulation.models import HealthDay, HealthPlatform, Repair
from stations.spec import LineSpec, PlatformSpec

# Of each platform, in a line's ranking, besides all that have a finding.
WORST_DOORS = 3
MOST_LOGS = 500
MOST_NAME = 120
_VERSION = version("station-twin")
_SUMS = msgspec.msgpack.Decoder(Sums)


def with_figures() -> QuerySet[HealthPlatform]:
    return HealthPlatform.objects.filter(Exists(HealthDay.objects.filter(platform=OuterRef("pk"))))


def find(line: str, slug: str, is_simulated: bool | None) -> HealthPlatform:
    """By default the real figures, if there are any. Raises DoesNotExist."""
    own = with_figures().filter(line=line, slug=slug)
    return (own if is_simulated is None else own.filter(is_simulated=is_simulated)).earliest("is_simulated")


def standing(platform: HealthPlatform) -> Standing:
    rows = platform.days.order_by("-day").values_list("day", "sums")[:MOST_DAYS]
    if not (days := [(day, _SUMS.decode(sums)) for day, sums in rows]):
        raise HealthPlatform.DoesNotExist
    return standing_of(days[::-1], list(platform.repairs.values_list("door", "day")))


def names_of(line: LineSpec, spec: PlatformSpec) -> Report:
    """The fields of a `HealthPlatform` that come from its line."""
    doors = {str(number): name for number, name in door_names(line.car_types, spec).items()}
    station = next(each for each in line.stations if any(own.slug == spec.slug for own in each.platforms))
    names = {key: _with_station(getattr(station, key), getattr(spec, key), spec.slug) for key in ("name", "name_ko")}
    return names | {"door_names": doors}


def judge_anew(platform: HealthPlatform) -> None:
    """Call it with the platform locked, whenever its days or its repairs have changed."""
    platform.ranked = msgspec.msgpack.encode((_VERSION, _ranked(platform))) if platform.days.exists() else b""
    platform.save(update_fields=["ranked"])


def ranking(line: str) -> list[Report]:
    """Worst first."""
    reports = []
    for platform in platforms_of(line):
        judged_by, report = msgspec.msgpack.decode(platform.ranked) if platform.ranked else ("", {})
        reports.append(_heading(platform) | (report if judged_by == _VERSION else _ranked(platform)))
    return sorted(reports, key=worst_first)


def platforms_of(line: str) -> QuerySet[HealthPlatform]:
    return with_figures().filter(line=line).order_by("slug", "is_simulated")


def whole_report(platform: HealthPlatform, own: Standing, repairs: Iterable[Repair]) -> Report:
    noted = {"repairs": [repair_report(repair, platform) for repair in repairs]}
    return _heading(platform) | platform_report(own, platform.door_names) | details_of(own) | noted


def repair_report(repair: Repair, platform: HealthPlatform) -> Report:
    name = None if repair.door is None else platform.door_names.get(str(repair.door), str(repair.door))
    return {
        "id": repair.id,
        "door": repair.door,
        "name": name,
        "day": str(repair.day),
        "note": repair.note,
        "by": repair.by,
    }


def logs_of(platform: HealthPlatform) -> list[Report]:
    """The newest first."""
    count, repeats = (Count("id", filter=Q(merit__gt=NO_CALL, **more)) for more in ({}, {"is_counted": False}))
    calls = platform.calls.values("log").annotate(first=Min("day"), last=Max("day"), count=count, repeats=repeats)
    by_log = {row["log"]: row for row in calls.order_by("-log")[:MOST_LOGS]}
    return [
        {
            "id": log.id,
            "name": log.name,
            "run_id": log.run_id and str(log.run_id),
            "has_dates": log.first_day is None,
            "first_day": day_text(by_log[log.id]["first"]),
            "last_day": day_text(by_log[log.id]["last"]),
            "calls": by_log[log.id]["count"],
            "repeated_calls": by_log[log.id]["repeats"],
        }
        for log in platform.logs.filter(id__in=by_log).order_by("-id")
    ]


def _with_station(station: str, platform: str, slug: str) -> str:
    """A platform's own name is often only its direction."""
    return (platform if platform.startswith(station) else f"{station}, {platform or slug}")[:MOST_NAME]


def _ranked(platform: HealthPlatform) -> Report:
    return platform_report(standing(platform), platform.door_names, WORST_DOORS)


def _heading(platform: HealthPlatform) -> Report:
    names = {"name": platform.name, "name_ko": platform.name_ko}
    return {"line": platform.line, "platform": platform.slug, **names, "is_simulated": platform.is_simulated}
