"""Adding a standard platform, and copying a station or a line."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from languages.phrasebook import say, say_later
from stations import building, store
from stations.admin.base import choose_line, line_named
from stations.admin.tasks import task
from stations.building import Site
from stations.models import CarType, Crew, Line, Passengers, Platform, Signalling, Station, Track
from stations.slugs import free_slug
from stations.spec import CarTypeSpec, PlatformSpec
from stations.spec.base import Named
from stations.spec.equipment import is_built_for, standard_platform
from stations.spec.problems import refusal


class NamesForm(forms.Form):
    name = forms.CharField(label=say_later("Name"), max_length=120, required=False, help_text=say_later("In English."))
    name_ko = forms.CharField(label=say_later("Name (Korean)"), max_length=120, required=False)

    def add_site(self, line: Line | None, key: str = "", heading: str = "") -> None:
        if line:
            self.fields[f"track{key}"] = forms.ModelChoiceField(
                Track.objects.filter(line=line),
                required=False,
                label=f"{heading} {say('Track')}".strip(),
                empty_label=say("A track and a service of its own"),
                help_text=say("Services that run over this track will call at the platform."),
            )
            self.fields[f"stop_mark_m{key}"] = forms.FloatField(
                required=False,
                min_value=0,
                label=f"{heading} {say('Stop mark (m)')}".strip(),
                help_text=say("From the start of that track. Leave it empty for the middle."),
            )


def standard_platform_page(request: HttpRequest) -> HttpResponse:
    title, line = say("Add a standard platform"), line_named(request)
    if line is None and "new" not in request.GET:
        return choose_line(request, title, or_new=True)
    stock = (line.stock.all() if line else None) or (
        CarType.objects.filter(shared=True) if line else CarType.objects.all()
    )
    form = NamesForm(request.POST or None, initial={"station": request.GET.get("station")})
    if line:
        form.fields["station"] = forms.ModelChoiceField(
            line.stations.all(), required=False, label=say("Station"), empty_label=say("A new one, with the name below")
        )
        form.order_fields(["station"])
    form.add_site(line)
    form.fields["car_type"] = forms.ModelChoiceField(
        stock.order_by("-shared", "synthetic", "slug"),
        empty_label=None,
        label=say("Car type"),
        help_text=say("The length, the sensors and the PSDs are made to fit it."),
    )
    form.fields |= forms.fields_for_model(Platform, ["tolerance_mm", "side", "dwell_s"])

    def add(given: dict[str, Any]) -> Platform:
        car_type = CarTypeSpec.parse(given["car_type"].spec_data())
        own = {"slug": "new", "track": "new", "stop_mark_m": 0, "side": given["side"], "dwell_s": given["dwell_s"]}
        model = PlatformSpec.parse(standard_platform(car_type, given["tolerance_mm"]) | own)
        home = line or _new_line(given, [model])
        with building.keeping_sound(home):
            station = given.get("station") or building.add_station(home, *_names(given))
            return _place(request, station, model, Site(given.get("track"), given.get("stop_mark_m")))

    lead = say(
        "It comes with its photo sensors, laser, PSDs and precision stop markers. You can change any of them later."
    )
    return task(request, form, line, add, title=title, lead=lead, verb=say("Add the platform"))


def copy_station_page(request: HttpRequest, key: int) -> HttpResponse:
    station, line = get_object_or_404(Station, pk=key), line_named(request)
    title = say(f"Copy {station}")
    if line is None and "new" not in request.GET:
        return choose_line(request, title, or_new=True)
    form = NamesForm(request.POST or None, initial=_names_of_copy(station))
    platforms = list(station.platforms.all())
    for platform in platforms:
        form.add_site(line, f"_{platform.pk}", f"{platform.slug}:")

    def copy(given: dict[str, Any]) -> Station:
        models = [PlatformSpec.parse(platform.spec_data()) for platform in platforms]
        home = line or _new_line(given, models)
        with building.keeping_sound(home):
            made = building.add_station(home, *_names(given))
            for platform, model in zip(platforms, models, strict=True):
                _place(
                    request,
                    made,
                    model,
                    Site(*(given.get(f"{name}_{platform.pk}") for name in ("track", "stop_mark_m"))),
                )
        return made

    lead = say("Each platform is copied with all its equipment and settings.")
    return task(request, form, line, copy, title=title, lead=lead, verb=say("Copy"))


def copy_line_page(request: HttpRequest, key: int) -> HttpResponse:
    line = get_object_or_404(Line, pk=key)
    slug = free_slug(f"{line.slug[:35]}-copy", Line.objects.values_list("slug", flat=True))
    form = NamesForm(request.POST or None, initial=_names_of_copy(line) | {"slug": slug})
    form.fields |= forms.fields_for_model(Line, ["slug"])

    def copy(given: dict[str, Any]) -> Line:
        if Line.objects.filter(slug=given["slug"]).exists():
            raise refusal("slug", "Another line has this slug.")
        return building.copy_line(line, **given)

    lead = say("The copy has all the tracks, stations, services, timetables and demands.")
    return task(request, form, None, copy, title=say(f"Copy {line}"), lead=lead, verb=say("Copy"))


def _names(given: dict[str, Any]) -> tuple[str, str]:
    names = Named.parse({"slug": "new", "name": given["name"], "name_ko": given["name_ko"]})
    if not (names.name or names.name_ko):
        raise refusal("name", "Give the station a name, in either language.")
    return names.name, names.name_ko


def _names_of_copy(part: Line | Station) -> dict[str, str]:
    return {"name": part.name and f"{part.name[:110]} copy", "name_ko": part.name_ko and f"{part.name_ko[:110]} 사본"}


def _new_line(given: dict[str, Any], platforms: list[PlatformSpec]) -> Line:
    """Named as its station, with the stock that its platforms are built for."""
    name, name_ko = _names(given)
    line = Line.objects.create(
        slug=free_slug(name or name_ko, Line.objects.values_list("slug", flat=True)), name=name, name_ko=name_ko
    )
    Crew.objects.create(line=line)
    Passengers.objects.create(line=line)
    Signalling.objects.create(line=line)
    fitting = [car for car in store.car_types(CarType.objects.all()) if all(is_built_for(p, car) for p in platforms)]
    if not {*store.car_types()} <= {*fitting} or not getattr(given.get("car_type"), "shared", True):
        line.stock.set(CarType.objects.filter(slug__in=[car.slug for car in fitting]))
    return line


def _place(request: HttpRequest, station: Station, model: PlatformSpec, site: Site) -> Platform:
    platform, timed = building.add_platform(station, model, site)
    request.META.setdefault("stations.told", []).append(say(f"Platform {platform.slug} has been added."))
    if timed:
        request.META["stations.told"].append(
            say(f"The timetabled trips of these services run through it: {', '.join(timed)}.")
        )
    return platform
