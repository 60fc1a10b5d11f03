"""The health of a line or a platform, from the days that are kept."""

from collections.abc import Iterator
from dataclasses import dataclass

import msgspec
from django.db.models import Count, Exists, Max, Min, OuterRef, Q, QuerySet

from simulation.engine.shadow.door_names import door_names
from simulation.health.days import day_text
from simulation.health.report import Report, details_of, platform_report, worst_first
from simulation.health.standing import MOST_DAYS, Standing, standing_of
from simulation.health.sums import Sums
from simulation.models.health import HealthDay, HealthPlatform, Repair
from stations import store
from stations.models import Line
from stations.spec import LineSpec

# Of each platform, in a line's ranking, besides all that have a finding.
WORST_DOORS = 3
MOST_LOGS = 500
_SUMS = msgspec.msgpack.Decoder(Sums)


@dataclass(frozen=True, slots=True)
class Names:
    """A line's names as they are now. Figures outlive a platform, which then has only its slug and numbers."""

    line: LineSpec | None

    @staticmethod
    def of(slug: str) -> "Names":
        line = Line.objects.filter(slug=slug).first()
        return Names(store.bare_line_spec(line) if line else None)

    def platform(self, slug: str) -> Report:
        for station in self.line.stations if self.line else ():
            for platform in station.platforms:
                if platform.slug == slug:
                    return {"platform": slug, "name": platform.name, "name_ko": platform.name_ko}
        return {"platform": slug, "name": "", "name_ko": ""}

    def doors(self, slug: str) -> dict[int, str]:
        platform = next((each for each in self.line.platforms if each.slug == slug), None) if self.line else None
        return door_names(self.line.car_types, platform) if self.line and platform else {}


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


def ranking(line: str) -> list[Report]:
    """Worst first."""
    names = Names.of(line)
    reports = [
        heading(platform, names) | platform_report(own, names.doors(platform.slug), WORST_DOORS)
        for platform, own in standings(line)
    ]
    return sorted(reports, key=worst_first)


def standings(line: str) -> Iterator[tuple[HealthPlatform, Standing]]:
    for platform in with_figures().filter(line=line).order_by("slug", "is_simulated"):
        yield platform, standing(platform)


def heading(platform: HealthPlatform, names: Names) -> Report:
    return {"line": platform.line, **names.platform(platform.slug), "is_simulated": platform.is_simulated}


def whole_report(platform: HealthPlatform, own: Standing, names: Names, repairs: list[Repair]) -> Report:
    doors = names.doors(platform.slug)
    noted = {"repairs": [repair_report(repair, doors) for repair in repairs]}
    return heading(platform, names) | platform_report(own, doors) | details_of(own) | noted


def repair_report(repair: Repair, names: dict[int, str]) -> Report:
    name = None if repair.door is None else names.get(repair.door, str(repair.door))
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
    repeats = Count("id", filter=Q(is_counted=False))
    calls = platform.calls.values("log").annotate(first=Min("day"), last=Max("day"), count=Count("id"), repeats=repeats)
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
