"""The admin, through its own forms."""

import pytest
from django.contrib import admin
from django.urls import reverse

from stations import bundled, store
from stations.models import (
    Balise,
    CarType,
    Change,
    Count,
    Crossing,
    Demand,
    Flow,
    Line,
    Platform,
    PointMachine,
    Route,
    Service,
    Slip,
    Station,
    Track,
    Trip,
)
from stations.spec.checks import line_problems
from tests.runs import INNER
from tests.stations.layouts import LAYOUTS


def page_of(target, on="hapjeong"):
    """A model's add page, or an object's change page."""
    name = f"admin:stations_{target._meta.model_name}"
    return (
        reverse(f"{name}_add", query={"on": on})
        if isinstance(target, type)
        else reverse(f"{name}_change", args=[target.pk])
    )


def submit(client, target, on="hapjeong", **changes):
    """Sends the page's form back as a browser would, with some fields changed."""
    context = client.get(page_of(target, on)).context
    forms = [context["adminform"].form]
    for inline in context["inline_admin_formsets"]:
        forms += [inline.formset.management_form, *inline.formset.forms]
    fields = {field.html_name: field.value() for form in forms for field in form}
    boxes = {name: texts for name, texts in fields.items() if isinstance(texts, tuple)}
    fields |= {f"{name}_{at}": text for name, texts in boxes.items() for at, text in enumerate(texts)}
    fields |= {name.replace("__", "-"): value for name, value in changes.items()}
    return client.post(
        page_of(target, on), {k: v for k, v in fields.items() if v is not None and v is not False}, follow=True
    )


def inner():
    return Platform.objects.get(slug=INNER, station__line__slug="hapjeong")


def inner_spec():
    return store.find_line("hapjeong").platforms[0]


@pytest.mark.parametrize("slug", bundled.line_slugs())
def test_a_bundled_line_comes_out_of_the_database_as_it_went_in(bundled_lines, slug):
    assert store.find_line(slug) == bundled.line(slug)
    assert line_problems(bundled.line(slug)) == []


def test_loading_the_bundled_lines_again_keeps_edits(bundled_lines):
    Platform.objects.update(dwell_s=45)
    store.load_bundled()
    assert inner_spec().dwell_s == 45


def test_a_bundled_lines_own_car_type_runs_nowhere_else_keeps_its_edits_and_comes_back(engineer):
    assert "yizhuang" not in [car.slug for car in store.find_line("hapjeong").car_types]
    submit(engineer, CarType.objects.get(slug="yizhuang"), effort_speeds_kmh="0, 40 80", effort_kn="200 200 99.5")
    Line.objects.get(slug="yizhuang").delete()
    store.load_bundled()
    [edited] = store.find_line("yizhuang").car_types
    assert (edited.effort_speeds_kmh, edited.effort_kn) == ((0, 40, 80), (200, 200, 99.5))
    refused = submit(engineer, CarType.objects.get(slug="yizhuang"), effort_kn="200")
    assert "a figure for each of the curve" in refused.content.decode()
    CarType.objects.get(slug="yizhuang").delete()
    store.load_bundled()
    assert store.find_line("yizhuang") == bundled.line("yizhuang")


def edited_models():
    # The product loads the admin with its URLs, which is after tests are collected.
    admin.autodiscover()
    models = [m for m in admin.site._registry if m._meta.app_label == "stations" and m is not Change]
    assert models
    return models


@pytest.mark.parametrize("model", edited_models(), ids=lambda m: m.__name__)
def test_each_page_shows_every_field_and_saves_unchanged(engineer, model):
    store.create_line(LAYOUTS["double-slip"])
    before = store.find_line("hapjeong")
    assert (
        engineer.get(reverse(f"admin:stations_{model._meta.model_name}_changelist"), {"q": "합정"}).status_code == 200
    )
    assert set(model.plain_fields()) <= set(engineer.get(page_of(model)).context["adminform"].form.fields)
    if model is Flow:
        one, other = Count.objects.all()[:2]
        one.demand.flows.create(origin=one.station, destination=other.station, people=[60])
    demand = Demand.objects.first().spec_data()
    assert "changed successfully" in submit(engineer, model.objects.first()).text
    assert (store.find_line("hapjeong"), Demand.objects.first().spec_data()) == (before, demand)


def test_moving_a_sensor_changes_the_spec(engineer):
    submit(engineer, inner(), sensors__3__offset_mm=450)
    assert inner_spec().sensor_offsets_mm[3] == 450
    assert "No sensor pair stands at ±600 mm" in engineer.get(page_of(inner())).text


def test_a_new_tolerance_remounts_the_outer_sensors_and_says_so(engineer):
    assert "Sensors Ma, M3, Fa, F3 now stand at ±500 mm" in submit(engineer, inner(), tolerance_mm=500).text
    assert inner_spec().sensor_offsets_mm[:4] == (-500, -400, 400, 500)


def test_a_laser_can_be_taken_away_and_put_back(engineer):
    laser = inner_spec().laser
    submit(engineer, inner(), laser__0__DELETE="on")
    assert inner_spec().laser is None
    submit(engineer, inner(), laser__TOTAL_FORMS=1, **{f"laser__0__{name}": value for name, value in laser})
    assert inner_spec().laser == laser


@pytest.mark.parametrize(
    ("target", "changes", "message"),
    [
        (inner, {"sensors__1__offset_mm": 500, "dwell_s": 44}, "M1 must stand before M2"),
        (inner, {"length_m": 100}, "is off the platform"),
        (inner, {"dwell_s": 0}, "greater than or equal to 5"),
        (inner, {"slug": "hapjeong-outer"}, "Another platform of this line has this slug"),
        (lambda: Track.objects.first(), {"slug": "inner-platform"}, "Another track of this line has this slug"),
        (lambda: CarType.objects.first(), {"emergency_brake_kmhps": 2}, "is weaker than the service brake"),
        (lambda: Line.objects.get(slug="hapjeong"), {"radio_timeout_ms": 100}, "at least two radio cycles"),
    ],
)
def test_a_bad_edit_is_refused_whole_and_the_form_keeps_what_was_typed(engineer, target, changes, message):
    before = store.find_line("hapjeong")
    response = submit(engineer, target(), **changes)
    assert message in response.text
    assert all(f'value="{value}"' in response.text for value in changes.values())
    assert store.find_line("hapjeong") == before


def test_an_edit_that_breaks_the_line_is_saved_with_a_warning(engineer):
    response = submit(engineer, inner().track, to_node="elsewhere")
    assert "The line cannot run until this is corrected: services[inner]: no track leads" in response.text
    assert "no track leads" in engineer.get(page_of(inner().line)).text


def test_a_line_can_be_built_from_nothing(engineer):
    submit(engineer, Line, slug="mine")
    line = Line.objects.get(slug="mine")
    submit(engineer, Track, on="mine", slug="main", from_node="a", to_node="b", length_m=900)
    submit(engineer, Station, on="mine", slug="halt", name="<b>Halt</b>")
    submit(
        engineer,
        Platform,
        on="mine",
        station=line.stations.get().pk,
        track=line.tracks.get().pk,
        slug="one",
        stop_mark_m=600,
        length_m=125,
    )
    platform = Platform.objects.get(slug="one")
    submit(
        engineer,
        Service,
        on="mine",
        slug="up",
        origin="a",
        destination="b",
        stops__0__order=1,
        stops__0__platform=platform.pk,
    )
    spec = store.find_line("mine")
    assert line_problems(spec) == []
    assert (len(spec.platforms[0].psds), len(spec.platforms[0].sensors), spec.services[0].stops) == (24, 9, ("one",))
    assert "<b>Halt</b>" not in engineer.get(page_of(line)).text


def test_a_lines_page_warns_of_stock_that_its_platforms_cannot_take(engineer):
    assert "would stand beyond" not in engineer.get(page_of(inner().line)).text
    submit(engineer, CarType.objects.get(slug="gec"), cars=11)
    assert "would stand beyond the end of platform" in engineer.get(page_of(inner().line)).text


@pytest.mark.parametrize("model", [Platform, Service, PointMachine, Route, Balise, Trip])
def test_a_form_offers_only_its_own_lines_parts(engineer, model):
    context = engineer.get(page_of(model, on="terminus")).context
    forms = [context["adminform"].form, *(inline.formset.empty_form for inline in context["inline_admin_formsets"])]
    offered = [
        part for form in forms for shown in form.visible_fields() for part in getattr(shown.field, "queryset", ())
    ]
    assert {part.line.slug for part in offered if not isinstance(part, CarType)} == {"terminus"}


def test_a_standard_platform_joins_the_services_that_pass_it_and_the_history_says_who(engineer):
    fields = {"name": "Yanghwa", "car_type": CarType.objects.get(slug="gec").pk, "tolerance_mm": 400, "side": "left"}
    fields |= {"dwell_s": 20, "track": Track.objects.get(line__slug="hapjeong", slug="inner-approach").pk}
    response = engineer.post(reverse("admin:stations_platform_standard", query={"on": "hapjeong"}), fields, follow=True)
    assert "Platform yanghwa-1 has been added" in response.text
    spec = store.find_line("hapjeong")
    added = next(platform for platform in spec.platforms if platform.slug == "yanghwa-1")
    assert (len(added.sensors), len(added.psds), len(added.markers), added.laser) == (9, 40, 4, inner_spec().laser)
    assert (spec.services[0].stops, line_problems(spec)) == (("yanghwa-1", INNER), [])
    assert Change.objects.get(line="hapjeong").user == "kim"


def test_a_line_and_a_station_can_be_copied(engineer):
    line = Line.objects.get(slug="junction")
    engineer.post(reverse("admin:stations_line_copy", args=[line.pk]), {"slug": "twin", "name": "Twin"})
    names = {"slug": True, "name": True, "name_ko": True}
    assert store.find_line("twin").model_dump(exclude=names) == store.find_line("junction").model_dump(exclude=names)
    submit(engineer, inner(), dwell_s=44)
    engineer.post(reverse("admin:stations_station_copy", args=[inner().station.pk], query={"new": 1}), {"name": "Mine"})
    copy = store.find_line("mine")
    assert (sorted(platform.dwell_s for platform in copy.platforms), line_problems(copy)) == ([30, 44], [])


def test_a_crossing_is_added_drawn_copied_and_keeps_its_tracks_from_deletion(engineer):
    line = Line.objects.get(slug="scissors-terminus")
    tracks = {"track": line.tracks.get(slug="crossover-21"), "other_track": line.tracks.get(slug="crossover-22")}
    engineer.post(reverse("admin:stations_crossing_delete", args=[line.crossings.get().pk]), {"post": "yes"})
    assert 'diamond"' not in engineer.get(page_of(line)).text
    fields = {name: track.pk for name, track in tracks.items()}
    assert (
        "must be 15 m from both ends" in submit(engineer, Crossing, line.slug, slug="X9", position_m=5, **fields).text
    )
    submit(engineer, line.crossings.get(), position_m="")
    assert engineer.get(page_of(line)).text.count(f'href="{page_of(line.crossings.get())}"') == 2
    assert [change.differences[0]["field"] for change in Change.objects.filter(line=line.slug)] == [
        "crossings[X9].position_m",
        "crossings[X9]",
        "crossings[X1]",
    ]
    engineer.post(reverse("admin:stations_line_copy", args=[line.pk]), {"slug": "twin"})
    assert store.find_line("twin").crossings == store.find_line(line.slug).crossings
    assert "X9" in engineer.get(reverse("admin:stations_track_delete", args=[tracks["track"].pk])).text


def test_a_route_sets_either_points_or_a_slip(engineer):
    line = store.create_line(LAYOUTS["double-slip"])
    slip, points = Slip.objects.get(), line.points.first()
    fields = {"slug": "over", "settings__0__lie": "reverse", "settings__0__slip": slip.pk}
    assert "either points or a slip" in submit(engineer, Route, "laid", **fields, settings__0__points=points.pk).text
    submit(engineer, Route, "laid", **fields)
    spec = store.line_spec(line)
    assert [(setting.points, setting.lie) for setting in spec.routes[0].settings] == [("31", "reverse")]
    assert store.line_spec(store.save_line(spec, replace=True)) == spec


def test_a_stop_mark_is_added_drawn_and_recorded(engineer):
    fields = {"stop_marks__TOTAL_FORMS": 1, "stop_marks__0__cars": 6}
    assert "is off the platform" in submit(engineer, inner(), **fields, stop_marks__0__before_m=300).text
    submit(engineer, inner(), **fields, stop_marks__0__before_m=40)
    assert [(mark.cars, mark.before_m) for mark in inner_spec().stop_marks] == [(6, 40)]
    assert "≤ 6 cars" in engineer.get(page_of(inner())).text
    assert Change.objects.get().differences[0]["field"].endswith("stop_marks[6]")


def test_a_new_platform_is_fitted_to_its_lines_stock(engineer):
    line = Line.objects.get(slug="hapjeong")
    line.stock.set([CarType.objects.create(slug="short", cars=6, car_pitch_mm=18_000, doors_per_side=3)])
    place = {"station": inner().station.pk, "track": line.tracks.get(slug="inner-approach").pk, "stop_mark_m": 600}
    submit(engineer, Platform, slug="new", **place)
    added = store.find_line("hapjeong").platforms[-1]
    assert (added.length_m, len(added.psds), added.middle_group_mm) == (111, 18, -12_190)
