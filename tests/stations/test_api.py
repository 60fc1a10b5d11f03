"""Lines and their parts through the API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from simulation.models import Run
from simulation.workers import runner
from stations.models import Line, Platform
from tests.imports import LIST
from tests.runs import scenario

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
        ("/car-types", "gec", {"max_speed_kmh": 70.0}),
    ],
)
def test_a_part_can_be_read_changed_and_put_back(call, client_for, path, slug, change):
    line, before = call("get", HAPJEONG).json(), call("get", f"{path}/{slug}").json()
    assert before in call("get", path).json()
    assert call("patch", f"{path}/{slug}", change).json() == before | change
    assert call("get", HAPJEONG).json() != line
    assert call("post", path, before).status_code == 409
    assert client_for("operator").delete(f"/api/v1{path}/{slug}").status_code == 403
    assert call("put", f"{path}/{slug}", before).status_code == 200
    assert call("get", HAPJEONG).json() == line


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
