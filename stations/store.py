"""Moves lines between the database and the line spec."""

from collections.abc import Callable, Iterable
from typing import Any

from django.db import transaction

from stations import bundled
from stations.models import (
    Balise,
    BundledPart,
    CarType,
    Change,
    Count,
    Crew,
    Crossing,
    Demand,
    Flow,
    Laser,
    Line,
    Means,
    Passengers,
    PhotoSensor,
    Platform,
    PointMachine,
    Psd,
    Route,
    Service,
    Setting,
    Signalling,
    Slip,
    Station,
    Stop,
    StopMark,
    StopMarker,
    Timetable,
    Track,
    Trip,
)
from stations.spec import CarTypeSpec, DemandSpec, LineSpec, PlatformSpec, StationSpec, TimetableSpec, TrackSpec
from stations.spec.base import Spec
from stations.spec.problems import InvalidInputError, refusal, unknown
from stations.spec.references import reference_problems
from stations.spec.track import standard_balises

MOST_TIMETABLES: int = LineSpec.model_fields["timetables"].metadata[0].max_length
MOST_DEMANDS: int = LineSpec.model_fields["demands"].metadata[0].max_length
# So that the line's file stays within what can be read again. A row's names take as much room there as ten figures.
MOST_FIGURES_OF_LINE = 400_000
FIGURES_OF_NAMES = 10


def car_types(rows: Iterable[CarType] | None = None) -> tuple[CarTypeSpec, ...]:
    """By default the shared ones."""
    # Sorted here, because the order decides a fleet's make-up and databases collate differently.
    chosen = CarType.objects.filter(shared=True) if rows is None else rows
    return tuple(sorted((CarTypeSpec.parse(car_type.spec_data()) for car_type in chosen), key=lambda spec: spec.slug))


def stock_of(line: Line) -> tuple[CarTypeSpec, ...]:
    return car_types(line.stock.all() or None)


def line_spec(line: Line) -> LineSpec:
    return LineSpec.parse(line.spec_data() | {"car_types": stock_of(line)})


def bare_line_spec(line: Line) -> LineSpec:
    """Without timetables and demands: a faulty one must not stand in the way of its replacement."""
    return LineSpec.parse(line.spec_data() | {"timetables": [], "demands": [], "car_types": stock_of(line)})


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
def save_line(spec: LineSpec, replace: bool = False, replace_car_types: bool = False) -> Line:
    """All or nothing. The line's references must be sound."""
    old = Line.objects.filter(slug=spec.slug).first()
    if old and not replace:
        raise refusal("", f"there is already a line {spec.slug!r}; choose another --slug, or give --replace")
    stock = [_keep_car_type(car_type, replace_car_types) for car_type in spec.car_types]
    key = old.pk if old else None
    if old:
        old.delete()
    line = create_line(spec, key)
    line.stock.set([] if {*spec.car_types} == {*car_types()} else stock)
    return line


def _keep_car_type(spec: CarTypeSpec, replace: bool) -> CarType:
    """One that comes with a line is not shared, so that no other line's fleet changes."""
    row, _ = CarType.objects.get_or_create(slug=spec.slug, defaults=CarType.values_of(spec) | {"shared": False})
    if odd := [name for name, value in CarType.values_of(spec).items() if getattr(row, name) != value]:
        if not replace:
            raise refusal(
                f"car_types[{spec.slug}]",
                f"differs from the admin's in {', '.join(odd)}; give it another slug, or give --replace-car-types",
            )
        CarType.objects.filter(pk=row.pk).update(**CarType.values_of(spec))
    return row


@transaction.atomic
def create_line(spec: LineSpec, key: int | None = None) -> Line:
    line = Line.objects.create(pk=key, **Line.values_of(spec))
    Crew.objects.create(line=line, **Crew.values_of(spec.crew))
    Passengers.objects.create(line=line, **Passengers.values_of(spec.passengers))
    Signalling.objects.create(line=line, **Signalling.values_of(spec.signalling))
    made: dict[type, dict[str, Any]] = {CarType: {car_type.slug: car_type for car_type in CarType.objects.all()}}

    def create(model: Any, specs: Iterable[Spec], **owner: Any) -> list[Any]:
        rows = [model(**model.values_of(each), **links_of(model, each), **owner) for each in specs]
        made.setdefault(model, {}).update({getattr(row, "slug", ""): row for row in model.objects.bulk_create(rows)})
        return rows

    def links_of(model: Any, each: Spec) -> dict[str, Any]:
        slugs = {name: getattr(each, name) for name in model.links()}
        return {name: slug and made[model._meta.get_field(name).related_model][slug] for name, slug in slugs.items()}

    laid = (Track, spec.tracks), (Balise, spec.balises), (PointMachine, spec.points)
    for model, specs in (*laid, (Slip, spec.slips), (Crossing, spec.crossings)):
        create(model, specs, line=line)
    for route, route_spec in zip(create(Route, spec.routes, line=line), spec.routes, strict=True):
        Setting.objects.bulk_create(
            Setting(route=route, points=made[PointMachine].get(s.points), slip=made[Slip].get(s.points), lie=s.lie)
            for s in route_spec.settings
        )
    for station, station_spec in zip(create(Station, spec.stations, line=line), spec.stations, strict=True):
        platforms = station_spec.platforms
        for platform, platform_spec in zip(create(Platform, platforms, station=station), platforms, strict=True):
            equip(platform, platform_spec)
    for service, service_spec in zip(create(Service, spec.services, line=line), spec.services, strict=True):
        stops = enumerate(service_spec.stops, 1)
        Stop.objects.bulk_create(
            Stop(service=service, order=10 * n, platform=made[Platform][slug]) for n, slug in stops
        )
    for timetable in spec.timetables:
        write_timetable(line, timetable)
    for demand in spec.demands:
        write_demand(line, demand)
    return line


def write_timetable(line: Line, spec: TimetableSpec) -> None:
    """Adds or replaces it. Its references must be sound."""
    timetable, _ = line.timetables.update_or_create(slug=spec.slug, defaults=Timetable.values_of(spec))
    timetable.trips.all().delete()
    services, cars, platforms = (
        dict(rows.values_list("slug", "pk"))
        for rows in (line.services.all(), CarType.objects.all(), Platform.objects.filter(station__line=line))
    )
    Trip.objects.bulk_create(
        Trip(
            timetable=timetable,
            service_id=services[trip.service],
            car_type_id=trip.car_type and cars[trip.car_type],
            first_stop_id=trip.first_stop and platforms[trip.first_stop],
            times=" ".join(trip.departures),
            **Trip.values_of(trip),
        )
        for trip in spec.trips
    )


def write_demand(line: Line, spec: DemandSpec) -> None:
    """Adds or replaces it. Its references must be sound."""
    demand, _ = line.demands.update_or_create(slug=spec.slug, defaults=Demand.values_of(spec))
    demand.counts.all().delete()
    demand.flows.all().delete()
    keys = dict(line.stations.values_list("slug", "pk"))
    Count.objects.bulk_create(
        Count(demand=demand, station_id=keys[c.station], **Count.values_of(c)) for c in spec.counts
    )
    Flow.objects.bulk_create(
        Flow(demand=demand, origin_id=keys[flow.origin], destination_id=keys[flow.destination], **Flow.values_of(flow))
        for flow in spec.flows
    )


def refuse_if_too_large(line: Line) -> None:
    calls = sum(len(trip.departures) for trip in Trip.objects.filter(timetable__line=line))
    rows = [
        *Flow.objects.filter(demand__line=line).values_list("people"),
        *Count.objects.filter(demand__line=line).values_list("entering", "leaving"),
    ]
    if calls + sum(FIGURES_OF_NAMES + sum(map(len, row)) for row in rows) > MOST_FIGURES_OF_LINE:
        raise refusal("", f"the line's timetables and demands would have more than {MOST_FIGURES_OF_LINE:,} figures")


def save_car_type(spec: CarTypeSpec) -> None:
    CarType.objects.update_or_create(slug=spec.slug, defaults=CarType.values_of(spec))


def save_track(line: Line, spec: TrackSpec) -> None:
    track, is_new = line.tracks.update_or_create(slug=spec.slug, defaults=Track.values_of(spec))
    if is_new:
        lay_balises(track)


def save_part(model: Any, line: Line, spec: Spec) -> None:
    """A balise, points, a slip or a crossing. What it names must be on the line."""
    links = {}
    for name in model.links():
        related = model._meta.get_field(name).related_model
        rows, slug = {row.slug: row for row in related.objects.filter(line=line)}, getattr(spec, name)
        if slug not in rows:
            raise refusal(name, unknown(str(related._meta.model_name), slug, rows))
        links[name] = rows[slug]
    values = model.values_of(spec) | links
    model.objects.update_or_create(line=line, slug=values["slug"], defaults=values)


def save_station(line: Line, spec: StationSpec) -> None:
    """Platforms that keep their slugs stay the stops that they are."""
    tracks, spec = {track.slug: track for track in line.tracks.all()}, spec.with_stock(stock_of(line))
    station, _ = line.stations.update_or_create(slug=spec.slug, defaults=Station.values_of(spec))
    station.platforms.exclude(slug__in=[platform.slug for platform in spec.platforms]).delete()
    taken = set(Platform.objects.filter(station__line=line).exclude(station=station).values_list("slug", flat=True))
    for index, own in enumerate(spec.platforms):
        if own.track not in tracks:
            raise refusal(f"platforms[{index}].track", unknown("track", own.track, tracks))
        if own.slug in taken:
            raise refusal(f"platforms[{index}].slug", "Another platform of this line has this slug.")
        taken.add(own.slug)
        values = Platform.values_of(own) | {"track": tracks[own.track]}
        platform, _ = station.platforms.update_or_create(slug=own.slug, defaults=values)
        for model in (PhotoSensor, Psd, StopMark, StopMarker, Laser):
            model.objects.filter(platform=platform).delete()
        equip(platform, own)


def lay_balises(track: Track) -> int:
    """Lays the standard ones whose names are free, and says how many."""
    taken = set(track.line.balises.values_list("slug", flat=True))
    specs = [spec for spec in standard_balises(TrackSpec.parse(track.spec_data())) if spec.slug not in taken]
    return len(Balise.objects.bulk_create(Balise(line=track.line, track=track, **Balise.values_of(s)) for s in specs))


def equip(platform: Platform, spec: PlatformSpec) -> None:
    """Gives a bare platform the spec's sensors, PSDs, stop marks, markers and laser."""
    PhotoSensor.objects.bulk_create(PhotoSensor(platform=platform, **PhotoSensor.values_of(s)) for s in spec.sensors)
    Psd.objects.bulk_create(Psd(platform=platform, **Psd.values_of(psd)) for psd in spec.psds)
    StopMarker.objects.bulk_create(StopMarker(platform=platform, **StopMarker.values_of(m)) for m in spec.markers)
    StopMark.objects.bulk_create(StopMark(platform=platform, **StopMark.values_of(m)) for m in spec.stop_marks)
    if spec.laser:
        Laser.objects.create(platform=platform, **Laser.values_of(spec.laser))


@transaction.atomic
def load_bundled() -> None:
    """Adds each bundled line and car type whose slug is free, and offers a line each newly bundled part once.

    Users' edits stay. A line or a car type that they delete comes back new.
    """
    present = set(CarType.objects.values_list("slug", flat=True))
    CarType.objects.bulk_create(CarType(**CarType.values_of(c)) for c in bundled.car_types() if c.slug not in present)
    lines = {line.slug: line for line in Line.objects.filter(slug__in=bundled.line_slugs())}
    offered = set(BundledPart.objects.values_list("line", "kind", "slug"))
    for slug in bundled.line_slugs():
        own = bundled.own_car_types(slug)
        lost = [CarType(**CarType.values_of(car), shared=False) for car in own if car.slug not in present]
        CarType.objects.bulk_create(lost)
        line = lines.get(slug) or create_line(bundled.line(slug))
        if own and (slug not in lines or (lost and not line.stock.exists())):
            line.stock.set(CarType.objects.filter(slug__in=[car.slug for car in own]))
        for kind in _BUNDLED_PARTS:
            for part in bundled.part_slugs(kind, slug):
                if (slug, kind, part) not in offered and _offer(line, kind, part):
                    BundledPart.objects.create(line=slug, kind=kind, slug=part)


def _offer(line: Line, kind: str, slug: str) -> bool:
    """False if the line is in the middle of an edit, so that the offer has to wait."""
    if getattr(line, kind).filter(slug=slug).exists():
        return True
    try:
        spec = line_spec(line)
    except InvalidInputError:
        return False
    if reference_problems(spec):
        return False
    if _BUNDLED_PARTS[kind](line, spec, slug):
        added = {"field": f"{kind}[{slug}]", "values": [None, True]}
        Change.objects.create(user="station-twin", means=Means.COMMAND, line=line.slug, differences=[added])
    return True


def _add_bundled_timetable(line: Line, spec: LineSpec, slug: str) -> bool:
    timetable = bundled.timetable(spec, slug)
    if fits := bool(timetable.trips) and len(spec.timetables) < MOST_TIMETABLES:
        write_timetable(line, timetable)
    return fits


def _add_bundled_demand(line: Line, spec: LineSpec, slug: str) -> bool:
    demand = bundled.demand(spec, slug)
    if fits := len(demand.counts) > 1 and len(spec.demands) < MOST_DEMANDS:
        write_demand(line, demand)
    return fits


# By the line's field. Each adds a part if the line can take it, and says whether it did.
_BUNDLED_PARTS: dict[str, Callable[[Line, LineSpec, str], bool]] = {
    "timetables": _add_bundled_timetable,
    "demands": _add_bundled_demand,
}
