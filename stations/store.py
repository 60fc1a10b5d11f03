"""Moves lines between the database and the line spec."""

from django.db import transaction

from stations import bundled
from stations.models import CarType, Crew, Laser, Line, PhotoSensor, Platform, Psd, Service, Station, Stop, Track
from stations.spec import CarTypeSpec, LineSpec, PlatformSpec
from stations.spec.problems import refusal, unknown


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
    if line is None:
        raise refusal("", unknown("line", slug, Line.objects.values_list("slug", flat=True)))
    return line_spec(line)


@transaction.atomic
def create_line(spec: LineSpec) -> Line:
    line = Line.objects.create(**Line.values_of(spec))
    Crew.objects.create(line=line, **Crew.values_of(spec.crew))
    tracks = {track.slug: Track.objects.create(line=line, **Track.values_of(track)) for track in spec.tracks}
    platforms = {}
    for station_spec in spec.stations:
        station = Station.objects.create(line=line, **Station.values_of(station_spec))
        for platform in station_spec.platforms:
            values = Platform.values_of(platform)
            platforms[platform.slug] = Platform.objects.create(station=station, track=tracks[platform.track], **values)
            equip(platforms[platform.slug], platform)
    for service_spec in spec.services:
        service = Service.objects.create(line=line, **Service.values_of(service_spec))
        stops = enumerate(service_spec.stops, 1)
        Stop.objects.bulk_create(Stop(service=service, order=10 * n, platform=platforms[slug]) for n, slug in stops)
    return line


def equip(platform: Platform, spec: PlatformSpec) -> None:
    """Gives a bare platform the spec's sensors, laser and PSDs."""
    PhotoSensor.objects.bulk_create(PhotoSensor(platform=platform, **PhotoSensor.values_of(s)) for s in spec.sensors)
    Psd.objects.bulk_create(Psd(platform=platform, **Psd.values_of(psd)) for psd in spec.psds)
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
