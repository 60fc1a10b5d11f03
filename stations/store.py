"""Moves lines between the database and the line spec."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction

from stations import bundled
from stations.models import (
    Balise,
    CarType,
    Crew,
    Laser,
    Line,
    PhotoSensor,
    Platform,
    PointMachine,
    Psd,
    Route,
    Service,
    Setting,
    Signalling,
    Station,
    Stop,
    StopMarker,
    Timetable,
    Track,
    Trip,
)
from stations.spec import CarTypeSpec, LineSpec, PlatformSpec, TrackSpec
from stations.spec.base import Spec
from stations.spec.problems import refusal, unknown
from stations.spec.track import standard_balises


def car_types() -> tuple[CarTypeSpec, ...]:
    # Sorted here, because the order decides a fleet's make-up and databases collate differently.
    specs = (CarTypeSpec.parse(car_type.spec_data()) for car_type in CarType.objects.all())
    return tuple(sorted(specs, key=lambda spec: spec.slug))


def line_spec(line: Line) -> LineSpec:
    return LineSpec.parse(line.spec_data() | {"car_types": car_types()})


@transaction.atomic
def find_line(slug: str) -> LineSpec:
    """Raises InvalidInputError, with the nearest slug, if there is no such line."""
    line = Line.objects.filter(slug=slug).first()
    if line is None and slug in bundled.line_slugs():
        raise refusal("", f"the bundled line {slug!r} has been deleted; the next start brings it back")
    if line is None:
        raise refusal("", unknown("line", slug, Line.objects.values_list("slug", flat=True)))
    return line_spec(line)


@transaction.atomic
def create_line(spec: LineSpec) -> Line:
    line = Line.objects.create(**Line.values_of(spec))
    Crew.objects.create(line=line, **Crew.values_of(spec.crew))
    Signalling.objects.create(line=line, **Signalling.values_of(spec.signalling))
    made: dict[type, dict[str, Any]] = {CarType: {car_type.slug: car_type for car_type in CarType.objects.all()}}

    def create(model: Any, specs: Iterable[Spec], **owner: Any) -> list[Any]:
        rows = [model(**model.values_of(each), **links_of(model, each), **owner) for each in specs]
        made.setdefault(model, {}).update({getattr(row, "slug", ""): row for row in model.objects.bulk_create(rows)})
        return rows

    def links_of(model: Any, each: Spec) -> dict[str, Any]:
        slugs = {name: getattr(each, name) for name in model.links()}
        return {name: slug and made[model._meta.get_field(name).related_model][slug] for name, slug in slugs.items()}

    for model, specs in ((Track, spec.tracks), (Balise, spec.balises), (PointMachine, spec.points)):
        create(model, specs, line=line)
    for route, route_spec in zip(create(Route, spec.routes, line=line), spec.routes, strict=True):
        create(Setting, route_spec.settings, route=route)
    for station, station_spec in zip(create(Station, spec.stations, line=line), spec.stations, strict=True):
        platforms = station_spec.platforms
        for platform, platform_spec in zip(create(Platform, platforms, station=station), platforms, strict=True):
            equip(platform, platform_spec)
    for service, service_spec in zip(create(Service, spec.services, line=line), spec.services, strict=True):
        stops = enumerate(service_spec.stops, 1)
        Stop.objects.bulk_create(
            Stop(service=service, order=10 * n, platform=made[Platform][slug]) for n, slug in stops
        )
    for timetable, table_spec in zip(create(Timetable, spec.timetables, line=line), spec.timetables, strict=True):
        for trip in table_spec.trips:
            create(Trip, [trip], timetable=timetable, times=" ".join(trip.departures))
    return line


def lay_balises(track: Track) -> int:
    """Lays the standard ones whose names are free, and says how many."""
    taken = set(track.line.balises.values_list("slug", flat=True))
    specs = [spec for spec in standard_balises(TrackSpec.parse(track.spec_data())) if spec.slug not in taken]
    return len(Balise.objects.bulk_create(Balise(line=track.line, track=track, **Balise.values_of(s)) for s in specs))


def equip(platform: Platform, spec: PlatformSpec) -> None:
    """Gives a bare platform the spec's sensors, PSDs, markers and laser."""
    PhotoSensor.objects.bulk_create(PhotoSensor(platform=platform, **PhotoSensor.values_of(s)) for s in spec.sensors)
    Psd.objects.bulk_create(Psd(platform=platform, **Psd.values_of(psd)) for psd in spec.psds)
    StopMarker.objects.bulk_create(StopMarker(platform=platform, **StopMarker.values_of(m)) for m in spec.markers)
    if spec.laser:
        Laser.objects.create(platform=platform, **Laser.values_of(spec.laser))


@transaction.atomic
def load_bundled() -> None:
    """Adds each bundled line and car type whose slug is free. Users' edits stay; deleting one brings it back new."""
    present = set(CarType.objects.values_list("slug", flat=True))
    CarType.objects.bulk_create(CarType(**CarType.values_of(c)) for c in bundled.car_types() if c.slug not in present)
    for slug in bundled.line_slugs():
        if not Line.objects.filter(slug=slug).exists():
            create_line(bundled.line(slug))
