"""Demands in the database: by the command, the API and the admin, and the one that is bundled."""

import json
import shutil
from itertools import permutations
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from stations import building, store
from stations.documents import read_document
from stations.line_file import line_file
from stations.models import BundledPart, Change, Count, Demand, Flow, Line, Passengers, Platform, Station, Stop
from stations.spec import DemandSpec, InvalidInputError, LineSpec, PassengerSpec
from stations.spec.checks import line_problems
from tests.runs import line_of
from tests.service_process import command
from tests.stations.test_admin import page_of, submit
from tests.stations.test_demand_files import COUNTED, FLOWS, LONG, figures

LINE = "seoul-line-2"
IMPORTS = f"/api/v1/lines/{LINE}/demand-imports?slug=mine"
MINE = f"/api/v1/lines/{LINE}/demands/mine"
FLOW = {"origin": "hapjeong", "destination": "sinchon", "people": [60]}
COUNT = {"station": "sadang", "entering": list(range(24)), "transfers": 5}


def slugs():
    return list(Demand.objects.filter(line__slug=LINE).values_list("slug", flat=True))


def upload(text):
    return SimpleUploadedFile("a.csv", text.encode())


def last_change():
    return {each["field"]: each["values"] for each in Change.objects.first().differences}


@pytest.fixture
def mine(bundled_lines):
    line = Line.objects.get(slug=LINE)
    store.write_demand(line, DemandSpec.parse({"slug": "mine", "counts": [COUNT], "flows": [FLOW]}))
    return line.demands.get(slug="mine")


@pytest.mark.parametrize(
    ("demand", "message"),
    [
        ({"counts": [COUNT | {"entering": [1, 2]}]}, r"counts\[0\].entering: has 2 figures"),
        ({"counts": [COUNT | {"leaving": [-1]}]}, r"counts\[0\].leaving\[0\]"),
        ({"counts": [COUNT, COUNT]}, r"demands\[mine\].counts: 'sadang' is used 2 times"),
        ({"counts": [COUNT | {"station": "sadong"}]}, "did you mean 'sadang'"),
        ({"flows": [FLOW | {"origin": "sinchon"}]}, r"flows\[0\].destination: is the origin"),
        ({"flows": [FLOW | {"origin": "atlantis"}]}, r"demands\[mine\].flows: unknown station"),
        ({"flows": [FLOW | {"people": []}]}, r"flows\[0\].people: has 0 figures"),
    ],
)
def test_a_faulty_demand_is_refused_with_its_place(demand, message):
    with pytest.raises(InvalidInputError, match=message):
        raise InvalidInputError(
            line_problems(LineSpec.parse(dict(line_of(LINE)) | {"demands": [demand | {"slug": "mine"}]}))
        )


def test_a_line_keeps_its_passengers_through_a_copy_and_a_line_file(mine):
    Passengers.objects.filter(line=mine.line).update(boarding_s=2)
    Platform.objects.filter(slug="sadang-inner").update(stairs_m=[10, 99.5], width_m=7)
    building.copy_line(Line.objects.get(slug=LINE), "copy", "", "")
    original, copy = store.find_line(LINE), store.find_line("copy")
    assert dict(copy) | {"slug": LINE, "name": original.name, "name_ko": original.name_ko} == dict(original)
    assert (copy.passengers.boarding_s, copy.demands[1].flows[0].people) == (2, (60,))
    assert LineSpec.parse(read_document(line_file(copy).encode())) == copy
    Line.objects.get(slug="copy").delete()
    assert Flow.objects.count() == 1


def test_an_import_is_previewed_saved_recorded_and_replaced(client_for):
    send = client_for("engineer").post
    preview = send(IMPORTS + "&preview=true", LONG, "text/csv")
    assert (preview.status_code, preview.json()["boardings"], slugs()) == (200, 3900, ["weekday"])
    assert not Change.objects.exists()
    saved = send(IMPORTS, {"file": upload(LONG), "transfers": upload("station,transfers\nSinchon,9")})
    assert (saved.status_code, saved.json()) == (201, preview.json() | {"transfers_a_day": 9})
    assert last_change() == {"demands[mine]": [None, True]}
    assert "--replace" in send(IMPORTS, LONG, "text/csv").text
    assert send(IMPORTS + "&replace=true", LONG.replace("1600", "?"), "text/csv").status_code == 422
    assert figures(store.find_line(LINE).demands[1]) == COUNTED
    assert send(IMPORTS + "&replace=true", FLOWS, "text/csv").json()["flows"] == Flow.objects.count() == 3
    assert not Count.objects.filter(demand__slug="mine").exists()
    assert client_for("operator").post(IMPORTS + "&replace=true", LONG, "text/csv").status_code == 403


def test_a_line_takes_no_more_than_its_spec_and_its_file_can_hold(client_for, monkeypatch):
    send, line = client_for("engineer").post, Line.objects.get(slug=LINE)
    monkeypatch.setattr(store, "MOST_FIGURES_OF_LINE", 23_100)
    assert "more than 23,100 figures" in send(IMPORTS, LONG, "text/csv").text
    Demand.objects.bulk_create(Demand(line=line, slug=f"d{n}") for n in range(store.MOST_DEMANDS - 1))
    assert "at most 20" in send(IMPORTS, LONG, "text/csv").text
    assert "mine" not in slugs()


def test_the_api_writes_and_exports_one_and_the_history_names_the_row(client_for, mine):
    client = client_for("engineer")
    client.patch(MINE, {"flows": [FLOW | {"people": [70]}], "counts": [COUNT | {"transfers": 6}]}, "application/json")
    assert last_change() == {
        "demands[mine].counts[sadang].transfers": [5, 6],
        "demands[mine].flows[hapjeong → sinchon].people": [[60], [70]],
    }
    before, exported = client.get(MINE).json(), client_for("viewer").get(MINE + "/export").content
    assert client.put(MINE, {"flows": [FLOW | {"origin": "atlantis"}]}, "application/json").status_code == 422
    assert (client.delete(MINE).status_code, client.get(MINE).status_code) == (204, 404)
    client.post(IMPORTS, exported, "text/csv")
    assert client.get(MINE).json() == before


def test_a_station_takes_its_rows_with_it_when_renamed_or_deleted(engineer, mine):
    submit(engineer, Station.objects.get(line=mine.line, slug="sinchon"), slug="west")
    assert store.find_line(LINE).demands[1].flows[0].destination == "west"
    lone = mine.line.stations.create(slug="lone")
    mine.counts.create(station=lone)
    mine.flows.update(origin=lone)
    engineer.post(reverse("admin:stations_station_delete", args=[lone.pk]), {"post": "yes"})
    assert {"demands[mine].counts[lone]", "demands[mine].flows[lone → west]"} < last_change().keys()
    assert building.problems_of(mine.line) == []


def test_the_admin_previews_and_then_saves(engineer):
    address = reverse("admin:stations_demand_import", query={"on": LINE})
    assert address in engineer.get(page_of(Line.objects.get(slug=LINE))).text

    def send(text, **more):
        return engineer.post(address, {"file": upload(text), "slug": "mine"} | more, follow=True).text

    assert "&#x27;&lt;b&gt;&#x27; is not a number" in send(LONG.replace("1600", "<b>"), save="1")
    assert ("1,950" in send(LONG, days="2"), slugs()) == (True, ["weekday"])
    assert "has been imported" in send(LONG, save="1", transfers=upload("station,transfers\nSinchon,9"))
    assert Count.objects.get(demand__slug="mine", station__slug="sinchon").transfers == 9


def test_the_admin_has_a_box_for_each_hour(engineer, mine):
    flow = mine.flows.get()
    keys = {"demand": mine.pk, "origin": flow.origin_id, "destination": flow.destination_id}

    def send(**boxes):
        page = engineer.post(page_of(flow), keys | boxes)
        return page, Flow.objects.get().people

    assert 'name="people_24" id="id_people_24" aria-label="empty hours" value="60"' in engineer.get(page_of(flow)).text
    assert send(people_24="5")[1] == [5]
    assert send(people_1="9", people_24="5")[1] == [5, 9, *[5] * 22]
    for boxes in ({"people_3": "1,200"}, {"people_3": "-1"}, {"people_3": "7", "destination": flow.origin_id}, {}):
        page, people = send(**boxes)
        assert (page.status_code, people[1]) == (200, 9)
        assert f'aria-label="03:00" value="{boxes.get("people_3", "")}"' in page.text
    adding = {"demand": mine.pk, "station": flow.origin_id, "transfers": 0, "entering_8": "100"}
    assert [engineer.post(page_of(Count, LINE), adding).status_code for _ in range(2)] == [302, 200]
    assert figures(store.find_line(LINE).demands[1])["hapjeong", "entering"] == {8: 100}


def test_a_platforms_stairs_are_typed_with_spaces(engineer):
    platform = Platform.objects.get(slug="sadang-inner")
    assert "on the platform" in submit(engineer, platform, stairs_m="10 300").text
    submit(engineer, platform, stairs_m="10, 99.5")
    assert Platform.objects.get(pk=platform.pk).stairs_m == [10, 99.5]


def test_a_full_table_of_flows_makes_small_pages_with_few_queries(engineer, mine, django_assert_max_num_queries):
    pairs = permutations((station.slug for station in line_of(LINE).stations), 2)
    flows = [{"origin": one, "destination": other, "people": list(range(24))} for one, other in pairs]
    store.write_demand(mine.line, DemandSpec.parse({"slug": "mine", "flows": flows}))
    rows = [reverse(f"admin:stations_{kind}_changelist") for kind in ("flow", "count")]
    for address in (page_of(mine), reverse("admin:stations_demand_delete", args=[mine.pk]), *rows, rows[0] + "?q=사당"):
        with django_assert_max_num_queries(20):
            page = engineer.get(address)
        assert (page.status_code, len(page.content) < 150_000) == (200, True)


@pytest.fixture
def older(bundled_lines):
    """Line 2 as it was installed before it had a demand."""
    for rows in (Demand.objects, Passengers.objects, BundledPart.objects.filter(kind="demands")):
        rows.all().delete()
    return Line.objects.get(slug=LINE)


def test_an_older_line_gains_the_weekday_once(older):
    store.load_bundled()
    assert (store.find_line(LINE), last_change()) == (line_of(LINE), {"demands[weekday]": [None, True]})
    older.demands.all().delete()
    store.load_bundled()
    assert slugs() == []


def test_it_is_fitted_to_what_users_have_renamed_and_removed(older):
    older.timetables.all().delete()
    Stop.objects.filter(platform__station__slug="sadang").delete()
    older.stations.filter(slug="sadang").delete()
    older.stations.filter(slug="gangnam").update(slug="south")
    store.load_bundled()
    ours, whole = ({c.station: c.entering for c in s.demands[0].counts} for s in (store.find_line(LINE), line_of(LINE)))
    assert ours.pop("south") == whole.pop("gangnam")
    assert ours == {slug: people for slug, people in whole.items() if slug != "sadang"}


def test_an_older_lines_first_edit_of_its_passengers_is_the_only_difference(engineer, older):
    submit(engineer, older, passengers__0__boarding_s=2)
    assert last_change() == {"passengers.boarding_s": [PassengerSpec().boarding_s, 2]}


def test_the_first_releases_folder_gains_it_and_takes_an_import(tmp_path):
    data = shutil.copytree(Path(__file__).parents[1] / "released/0.1.0/data", tmp_path / "data")
    (file := tmp_path / "mine.csv").write_text(LONG)
    told = json.loads(command(data, "import_demand", file, "--line", LINE, "--slug", "mine", "--json").stdout)
    assert (told["stations"], told["boardings"]) == (2, 3900)
    line = LineSpec.parse(read_document(command(data, "export_line", LINE).stdout.encode()))
    assert (line.demands[0], figures(line.demands[1])) == (line_of(LINE).demands[0], COUNTED)
    assert line.passengers == PassengerSpec()
