"""Edits that take several steps: placing a platform, and copying a line."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count

from django.db import transaction

from stations import store
from stations.models import Line, Platform, Service, Station, Stop, Track, Trip
from stations.retiming import keeping_times
from stations.slugs import free_slug
from stations.spec import InvalidInputError, PlatformSpec, Problem
from stations.spec.checks import line_problems
from stations.spec.network import Network
from stations.spec.paths import Planner
from stations.spec.problems import raise_any
from stations.spec.references import reference_problems

# Before and after a platform that gets a track of its own.
OWN_TRACK_M = 1_000


@dataclass(frozen=True, slots=True)
class Site:
    # With none, the platform gets a track and a service of its own.
    track: Track | None = None
    # With none, the platform stands in the middle of its track.
    stop_mark_m: float | None = None


def problems_of(line: Line) -> list[Problem]:
    try:
        return line_problems(store.line_spec(line))
    except InvalidInputError as error:
        return list(error.problems)


@contextmanager
def keeping_sound(line: Line) -> Iterator[None]:
    """A transaction that is refused if it stops a line from running that could."""
    with transaction.atomic():
        could_run = not problems_of(line)
        yield
        raise_any(problems_of(Line.objects.get(pk=line.pk)) if could_run else [])


def add_station(line: Line, name: str, name_ko: str) -> Station:
    slug = free_slug(name or name_ko, line.stations.values_list("slug", flat=True), 28)
    return line.stations.create(slug=slug, name=name, name_ko=name_ko)


def add_platform(station: Station, model: PlatformSpec, site: Site) -> tuple[Platform, list[str]]:
    """One like the model. Services that pass it call there; returns those whose timed trips run through."""
    line = station.line
    taken = {
        slug
        for parts in (
            Platform.objects.filter(station__line=line),
            line.tracks,
            line.services,
            line.points,
            line.slips,
            line.crossings,
            line.balises,
        )
        for slug in parts.values_list("slug", flat=True)
    }
    slug = next(own for n in count(1) if (own := f"{station.slug[:40]}-{n}") not in taken)
    track = site.track or _own_track(line, slug, model.length_m)
    middle_m = round((track.length_m + model.length_m) / 2 - model.beyond_mark_m, 3)
    stop_mark_m = middle_m if site.stop_mark_m is None or not site.track else site.stop_mark_m
    spec = PlatformSpec.parse(dict(model) | {"slug": slug, "track": track.slug, "stop_mark_m": stop_mark_m})
    passing = _passing(line, spec)
    platform = station.platforms.create(track=track, **Platform.values_of(spec))
    store.equip(platform, spec)
    if site.track is None:
        its_own = line.services.create(
            slug=slug, name=station.name, name_ko=station.name_ko, origin=track.from_node, destination=track.to_node
        )
        passing = {its_own: 0}
    timed = [service for service in passing if Trip.objects.filter(service=service).exclude(times="").exists()]
    for service in passing:
        platforms = [stop.platform for stop in service.stops.all()]
        platforms.insert(passing[service], platform)
        with keeping_times(service):
            service.stops.all().delete()
            Stop.objects.bulk_create(
                Stop(service=service, order=10 * n, platform=p) for n, p in enumerate(platforms, 1)
            )
    return platform, [service.slug for service in timed]


def copy_line(line: Line, slug: str, name: str, name_ko: str) -> Line:
    spec = store.line_spec(line)
    raise_any(reference_problems(spec))
    return store.save_line(spec.parse(dict(spec) | {"slug": slug, "name": name, "name_ko": name_ko}))


def _own_track(line: Line, slug: str, platform_m: float) -> Track:
    track = line.tracks.create(
        slug=slug, from_node=f"{slug}-in", to_node=f"{slug}-out", length_m=2 * OWN_TRACK_M + platform_m
    )
    store.lay_balises(track)
    return track


def _passing(line: Line, platform: PlatformSpec) -> dict[Service, int]:
    """The services that run past a place, each with how many stops it has made by then."""
    if problems_of(line):
        return {}
    spec, found = store.line_spec(line), {}
    planner = Planner(Network.of(spec))
    for service in spec.services:
        made = 0
        for step in planner.plan(spec, service).steps:
            if step.heading == (platform.track, True):
                made += sum(planner.network.platforms[stop].stop_mark_m < platform.stop_mark_m for stop in step.stops)
                found[line.services.get(slug=service.slug)] = made
                break
            made += len(step.stops)
    return found
