"""Which platform a log is from, how to read it, and when its feed counts as silent."""

from typing import Annotated
from zoneinfo import available_timezones

from pydantic import AfterValidator, Field

from simulation.field.clock import zone_in
from simulation.field.forms.dates import ORDERS
from stations import store
from stations.models import Platform
from stations.spec import LineSpec, PlatformSpec
from stations.spec.base import Name, Slug, Spec, number, refuse
from stations.spec.problems import refusal, unknown


def _date_order(text: str) -> str:
    return text.lower() if text.lower() in ORDERS else refuse(unknown("date order", text, ORDERS))


def _time_zone(text: str) -> str:
    return text if zone_in(text) else refuse(unknown("time zone", text, available_timezones()))


class ShadowOptions(Spec):
    platform: Slug = Field(description="The platform that the log is from.")
    line: Slug | None = Field(None, description="Its line, where several have a platform of that name.")
    silence_s: float = number(900, 15, 1e9, "A longer gap between two rows is a silent feed.")
    encoding: Name | None = Field(None, description="Of a CSV file, where it cannot be worked out.")
    date_order: Annotated[str, AfterValidator(_date_order)] | None = Field(
        None, description="dmy, mdy or ymd, where the log's dates can be read in more than one way."
    )
    time_zone: Annotated[Name, AfterValidator(_time_zone)] | None = Field(
        None, description="The site's, such as Asia/Seoul or +09:00: of timestamps with none, and for showing times."
    )


def find_platform(options: ShadowOptions) -> tuple[LineSpec, PlatformSpec]:
    slug = options.platform
    line = store.find_line(options.line or _only_line_with(slug))
    return line, platform_on(line, slug)


def platform_on(line: LineSpec, slug: str, field: str = "platform") -> PlatformSpec:
    platforms = {platform.slug: platform for platform in line.platforms}
    if slug not in platforms:
        raise refusal(field, unknown("platform", slug, platforms))
    return platforms[slug]


def _only_line_with(slug: str) -> str:
    lines = sorted(Platform.objects.filter(slug=slug).values_list("station__line__slug", flat=True))
    if not lines:
        raise refusal("platform", unknown("platform", slug, Platform.objects.values_list("slug", flat=True)))
    # `hapjeong-inner` is on Line 2 too, but bears the name of the line `hapjeong`.
    lines = [line for line in lines if slug.startswith(f"{line}-")] or lines
    if len(lines) > 1:
        raise refusal("platform", f"{slug!r} is on the lines {', '.join(lines)}; choose one with --line")
    return str(lines[0])
