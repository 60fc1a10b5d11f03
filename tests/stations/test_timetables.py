"""Timetables in the database: by the command, the API and the admin, and those that are bundled."""

import json
import shutil
import sqlite3
from collections import Counter, defaultdict
from contextlib import closing
from itertools import cycle, islice, pairwise
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from stations import building, bundled, store, timetabling
from stations.documents import read_document, read_file
from stations.models import BundledPart, Change, Line, Platform, Service, Station, Stop, Timetable, Trip
from stations.spec.checks import line_problems
from stations.spec.timetable import seconds_of
from tests.runs import line_of
from tests.service_process import command
from tests.stations.test_admin import page_of, submit
from tests.stations.test_timetable_files import BY_CALL

LINE = "seoul-line-2"
IMPORTS = f"/api/v1/lines/{LINE}/timetable-imports?slug=late"
PATTERN = read_file(Path(bundled.__file__).parent / "timetables" / LINE / "weekday.yaml")


def slugs():
    return list(Timetable.objects.filter(line__slug=LINE).values_list("slug", flat=True))


def departures_of(line):
    """Of `weekday`, by platform."""
    stops, found = {service.slug: service.stops for service in line.services}, defaultdict(list)
    for trip in next(table for table in line.timetables if table.slug == "weekday").trips:
        own = stops[trip.service]
        for stop, time in zip(islice(cycle(own), own.index(trip.first_stop), None), trip.departures, strict=False):
            found[stop].append((time, trip.train))
    return {stop: sorted({*calls}) for stop, calls in found.items()}


def test_an_import_is_previewed_saved_recorded_and_replaced(client_for):
    send = client_for("engineer").post
    preview = send(IMPORTS + "&preview=true", BY_CALL, "text/csv")
    assert (preview.status_code, preview.json()["trips"], slugs()) == (200, 3, ["weekday"])
    assert not Change.objects.exists()
    saved = send(IMPORTS, {"file": SimpleUploadedFile("a.csv", BY_CALL.encode())})
    assert (saved.status_code, saved.json(), slugs()) == (201, preview.json(), ["weekday", "late"])
    assert Change.objects.get(line=LINE).differences == [{"field": "timetables[late]", "values": [None, True]}]
    assert "--replace" in send(IMPORTS, BY_CALL, "text/csv").text
    assert send(IMPORTS + "&replace=true", BY_CALL.replace("Sinchon", "Atlantis"), "text/csv").status_code == 422
    assert Trip.objects.filter(timetable__slug="late").count() == 3
    assert send(IMPORTS + "&replace=true&driving=manual", BY_CALL.partition("13,")[0], "text/csv").status_code == 201
    assert [trip.driving for trip in store.find_line(LINE).timetables[1].trips] == ["manual"] * 2
    assert client_for("operator").post(IMPORTS + "&replace=true", BY_CALL, "text/csv").status_code == 403


def test_a_line_takes_no_more_timetables_than_its_spec_holds(client_for):
    line = Line.objects.get(slug=LINE)
    Timetable.objects.bulk_create(Timetable(line=line, slug=f"t{n}") for n in range(store.MOST_TIMETABLES - 1))
    assert "at most 20" in client_for("engineer").post(IMPORTS, BY_CALL, "text/csv").text
    assert "late" not in slugs()


def test_a_line_takes_no_more_calls_than_its_file_can_hold(client_for, monkeypatch):
    monkeypatch.setattr(timetabling, "MOST_CALLS_OF_LINE", 20_000)
    assert "more than 20,000 calls" in client_for("engineer").post(IMPORTS, BY_CALL, "text/csv").text
    assert "late" not in slugs()


def test_the_api_writes_a_timetable_and_the_history_tells_a_trains_trips_apart(client_for):
    client, address = client_for("engineer"), "/api/v1/lines/terminus/timetables/mine"
    trips = [
        {"train": "A", "number": number, "service": "one", "departures": [f"{hour}:00", "pass", f"{hour}:09"]}
        for number, hour in (("1", 10), ("2", 11))
    ]
    saved = client.put(address, {"trips": trips}, "application/json").json()
    assert [saved["trips"][1][key] for key in ("number", "enters", "departures")] == ["2", None, trips[1]["departures"]]
    trips[0]["number"] = "3"
    client.patch(address, {"trips": trips}, "application/json")
    assert Change.objects.first().differences == [{"field": "timetables[mine].trips[A].number", "values": ["1", "3"]}]
    refused = client.put(address, {"trips": [trips[0] | {"service": "three"}]}, "application/json")
    assert (refused.status_code, len(client.get(address).json()["trips"])) == (422, 2)
    assert (client.delete(address).status_code, client.get(address).status_code) == (204, 404)


def test_the_admin_previews_and_then_saves(engineer):
    address = reverse("admin:stations_timetable_import", query={"on": LINE})
    assert address in engineer.get(page_of(Line.objects.get(slug=LINE))).text
    assert address.partition("?")[0] in engineer.get(reverse("admin:index")).text

    def send(text, **more):
        form = {"file": SimpleUploadedFile("a.csv", text.encode()), "slug": "late"}
        return engineer.post(address, form | more, follow=True).text

    assert "row 5: unknown station &#x27;&lt;b&gt;&#x27;" in send(BY_CALL.replace("Sinchon", "<b>"), save="1")
    assert ("24:12:30" in send(BY_CALL), slugs()) == (True, ["weekday"])
    assert ("has been imported" in send(BY_CALL, save="1"), slugs()) == (True, ["weekday", "late"])


def test_a_day_of_trips_makes_small_pages_with_few_queries(engineer, django_assert_max_num_queries):
    weekday = Timetable.objects.get(slug="weekday")
    trips = reverse("admin:stations_trip_changelist", query={"timetable__id__exact": weekday.pk})
    deleting = reverse("admin:stations_timetable_delete", args=[weekday.pk])
    for address in (page_of(weekday), deleting, trips + "&service_slug=inner", trips + "&train=2002"):
        with django_assert_max_num_queries(20):
            page = engineer.get(address)
        assert (page.status_code, len(page.content) < 150_000) == (200, True)


def test_a_trip_takes_a_number_a_pass_and_no_time_of_entry(engineer):
    trip = Trip.objects.get(train="901")
    page = submit(engineer, trip, number="9", enters="", times="23:55:30 pass 24:00:15")
    saved = store.find_line("terminus").timetables[0].trips[0]
    assert (page.status_code, saved.number, saved.enters, saved.departures[1]) == (200, "9", None, "pass")


def test_times_stay_with_their_stations_when_a_stop_is_added_or_taken_out(engineer):
    before = departures_of(store.find_line(LINE))
    line = Line.objects.get(slug=LINE)
    site = building.Site(line.tracks.get(slug="to-jamsillaru-inner"))
    new, timed = building.add_platform(building.add_station(line, "New", ""), line_of(LINE).platforms[0], site)
    inner = line.services.get(slug="inner")
    at = [stop.platform.slug for stop in inner.stops.all()].index("sindorim-inner")
    submit(engineer, inner, **{f"stops__{at}__DELETE": "on"})
    after = departures_of(store.find_line(LINE))
    assert (timed, {time for time, _ in after.pop(new.slug)}) == (["inner"], {"pass"})
    assert after == {stop: calls for stop, calls in before.items() if stop != "sindorim-inner"}


def test_the_bundled_weekday_keeps_its_pattern():
    line = line_of(LINE)
    trips, departures = line.timetables[0].trips, departures_of(line)
    for loop in PATTERN["loops"]:
        for station, counts in loop["trains_an_hour"].items():
            stop = f"{station}-{loop['service']}"
            ends = {(trip.departures[-1], trip.train) for trip in trips} - {(t.departures[0], t.train) for t in trips}
            hours = Counter(int(time[:2]) for time, train in departures[stop] if (time, train) not in ends)
            assert [hours[hour] for hour in range(5, 23)] == counts[:-1]
    gaps_s = [seconds_of(b[0]) - seconds_of(a[0]) for calls in departures.values() for a, b in pairwise(calls)]
    assert min(gaps_s) == 150
    assert 55 <= sum(trip.departures[0] <= "08:00:00" < trip.departures[-1] for trip in trips) <= 61
    assert len({trip.number for trip in trips}) == len(trips) > 4 * len({trip.train for trip in trips})
    last = {}
    for trip in trips:
        assert last.get(trip.train, trip.departures[0]) == trip.departures[0]
        last[trip.train] = trip.departures[-1]


@pytest.fixture
def older(bundled_lines):
    """Line 2 as it was installed before it had a timetable."""
    Timetable.objects.filter(line__slug=LINE).delete()
    BundledPart.objects.all().delete()
    return Line.objects.get(slug=LINE)


def test_an_older_line_gains_it_once_and_a_start_then_reads_no_line(older, django_assert_max_num_queries):
    store.load_bundled()
    assert store.find_line(LINE) == line_of(LINE)
    assert [change.differences[0]["field"] for change in Change.objects.all()] == ["timetables[weekday]"]
    older.timetables.all().delete()
    with django_assert_max_num_queries(5):
        store.load_bundled()
    assert slugs() == []


def test_a_users_timetable_of_that_slug_stays(older):
    older.timetables.create(slug="weekday", name="Ours")
    store.load_bundled()
    assert [(table.name, table.trips) for table in store.find_line(LINE).timetables] == [("Ours", ())]


def test_it_is_fitted_to_what_users_have_renamed_and_removed(older):
    older.services.filter(slug="outer").delete()
    older.services.update(slug="clockwise")
    Stop.objects.filter(platform__slug="seongsu-inner").delete()
    Platform.objects.filter(slug="sindorim-inner").update(slug="sindorim-1")
    Station.objects.filter(slug="gangnam").update(slug="south")
    store.load_bundled()
    line, whole = store.find_line(LINE), departures_of(line_of(LINE))
    kept = {stop: calls for stop, calls in whole.items() if stop.endswith("inner") and stop != "seongsu-inner"}
    kept["sindorim-1"] = kept.pop("sindorim-inner")
    assert line_problems(line) == []
    assert {stop: [time for time, _ in calls] for stop, calls in departures_of(line).items()} == {
        stop: [time for time, _ in calls] for stop, calls in kept.items()
    }


def test_a_line_with_no_such_service_gains_nothing_and_an_unfinished_one_waits(older):
    older.services.update(destination="nowhere")
    store.load_bundled()
    assert not BundledPart.objects.filter(kind="timetables").exists()
    Service.objects.filter(line=older).update(destination="at-51A")
    store.load_bundled()
    assert (slugs(), BundledPart.objects.filter(kind="timetables").exists()) == ([], True)


def test_the_first_releases_folder_gains_it_keeps_its_edits_and_takes_an_import(tmp_path):
    data = shutil.copytree(Path(__file__).parents[1] / "released/0.1.0/data", tmp_path / "data")
    with closing(sqlite3.connect(data / "twin.sqlite3")) as database, database:
        database.execute("UPDATE stations_platform SET dwell_s = 45 WHERE slug = 'gangnam-inner'")
    (file := tmp_path / "late.csv").write_text(BY_CALL)
    told = json.loads(command(data, "import_timetable", file, "--line", LINE, "--slug", "late", "--json").stdout)
    assert (told["trips"], told["trains"], told["warnings"]) == (3, 3, [])
    line = read_document(command(data, "export_line", LINE).stdout.encode())
    sizes = {table["slug"]: len(table["trips"]) for table in line["timetables"]}
    assert sizes == {"weekday": len(line_of(LINE).timetables[0].trips), "late": 3}
    platforms = [platform for station in line["stations"] for platform in station["platforms"]]
    assert [platform["slug"] for platform in platforms if platform.get("dwell_s") == 45] == ["gangnam-inner"]
