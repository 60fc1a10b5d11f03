"""Lines and their parts through the API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from simulation.models import Run
from simulation.workers import runner
from stations import store
from stations.models import Line, Platform
from tests.imports import LIST
from tests.runs import scenario
from tests.stations.layouts import LAYOUTS

HAPJEONG = "/lines/hapjeong"


@pytest.fixture
def call(client_for):
    client = client_for("engineer")

    def send(method, path, body="", kind="application/json"):
        return (
            getattr(client, method)(f"/api/v1{path}", body, content_type=kind)
            if body
            else getattr(client, method)(f"/api/v1{path}")
        )

    send.client = client
    return send


def test_an_import_can_be_previewed_saved_exported_and_put_back(call):
    preview = call("post", "/imports?slug=mine&preview=true", LIST, "text/csv")
    assert (preview.status_code, Line.objects.filter(slug="mine").exists()) == (200, False)
    saved = call.client.post("/api/v1/imports?slug=mine", {"file": SimpleUploadedFile("a.csv", LIST.encode())})
    assert (saved.status_code, saved.json()) == (201, preview.json())
    assert "--replace" in call("post", "/imports?slug=mine", LIST, "text/csv").text
    text = call("get", "/lines/mine/export").content
    assert call("put", "/lines/mine", text, "application/yaml").status_code == 200
    assert call("get", "/lines/mine/export").content == text


def test_a_refused_import_leaves_the_line_that_it_would_replace(call):
    before = call("get", HAPJEONG).json(), Platform.objects.count()
    assert call("post", "/imports?slug=hapjeong&replace=true", LIST + "Damson,far", "text/csv").status_code == 422
    assert (call("get", HAPJEONG).json(), Platform.objects.count()) == before


@pytest.mark.parametrize(
    ("path", "slug", "change"),
    [
        (f"{HAPJEONG}/stations", "hapjeong", {"name": "Other"}),
        (f"{HAPJEONG}/tracks", "inner-platform", {"speed_limit_kmh": 45.0}),
        ("/lines/scissors-terminus/crossings", "X1", {"position_m": 60.0}),
        ("/lines/scissors-terminus/points", "21A", {"throw_s": 4.0}),
        ("/lines/scissors-terminus/balises", "in-b1", {"position_m": 50.0}),
        ("/car-types", "gec", {"max_speed_kmh": 70.0}),
    ],
)
def test_a_part_can_be_read_changed_and_put_back(call, client_for, path, slug, change):
    home = path.rpartition("/")[0] or HAPJEONG
    line, before = call("get", home).json(), call("get", f"{path}/{slug}").json()
    assert before in call("get", path).json()
    assert call("patch", f"{path}/{slug}", change).json() == before | change
    assert call("get", home).json() != line
    assert call("post", path, before).status_code == 409
    assert client_for("operator").delete(f"/api/v1{path}/{slug}").status_code == 403
    assert call("put", f"{path}/{slug}", before).status_code == 200
    assert call("get", home).json() == line


def test_a_part_can_be_added_and_deleted(call):
    track = {"slug": "siding", "from_node": "a", "to_node": "b", "length_m": 300}
    for path, part in ((f"{HAPJEONG}/tracks", track), ("/car-types", {"slug": "short", "cars": 4})):
        assert call("post", path, part).status_code == 201
        assert call("delete", f"{path}/{part['slug']}").status_code == 204
        assert call("get", f"{path}/{part['slug']}").status_code == 404


def test_a_change_that_stops_the_line_needs_to_be_meant(call):
    path, change = f"{HAPJEONG}/tracks/inner-platform", {"to_node": "elsewhere"}
    assert "no track leads" in call("patch", path, change).text
    assert call("get", f"{HAPJEONG}/checks").json()["problems"] == []
    assert call("patch", f"{path}?unfinished=true", change).status_code == 200
    assert "no track leads" in call("get", f"{HAPJEONG}/checks").json()["problems"][0]


def test_the_history_says_who_changed_what_and_outlives_the_line_as_its_runs_do(call):
    run = Run.objects.get(pk=call("post", "/runs", scenario(duration_s=5)).json()["id"])
    runner.serve(run.id, run.queue, lambda: False)
    paths = [f"/runs/{run.id}{part}" for part in ("", "/layout", "/frame?t_s=2", "/scenario")]
    before = [call("get", path).json() for path in paths]
    call("patch", f"{HAPJEONG}/tracks/inner-platform", {"speed_limit_kmh": 45})
    assert call("delete", HAPJEONG).status_code == 204
    assert [call("get", path).json() for path in paths] == before
    _, change = call("get", f"{HAPJEONG}/history").json()
    assert (change["user"], change["means"], change["differences"][0]["values"][1]) == ("engineer-0", "api", 45)


def test_a_slip_can_be_taken_out_and_put_back_and_must_name_the_lines_own_tracks(call):
    store.create_line(LAYOUTS["single-slip"])
    [slip] = call("get", "/lines/laid/slips").json()
    assert call("delete", "/lines/laid/tracks/a").status_code == 409
    assert call("delete", "/lines/laid/slips/31").status_code == 204
    refused = call("post", "/lines/laid/slips", slip | {"second_track": "inner-platform"})
    assert (refused.status_code, "second_track" in refused.text) == (422, True)
    assert call("post", "/lines/laid/slips", slip).json() == slip


def test_a_stations_platform_keeps_its_stop_marks_and_gets_the_equipment_that_fits(call):
    platform = {"slug": "p", "track": "inner-approach", "stop_mark_m": 600, "length_m": 125}
    platform["stop_marks"] = [{"cars": 4, "before_m": 20.0}]
    [made] = call("put", f"{HAPJEONG}/stations/short", {"platforms": [platform]}).json()["platforms"]
    assert (made["stop_marks"], len(made["psds"])) == (platform["stop_marks"], 24)
