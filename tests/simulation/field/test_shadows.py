"""Shadows as stored runs: uploads, live feeds and their records."""

from datetime import timedelta
from functools import cache
from random import Random

import pytest
from django.utils import timezone

from simulation.field import feeds
from simulation.models import Checkpoint, Feed
from tests.field_logs import HEADWAY_S, kinds_in, shadowed, simulated_log, trains
from tests.runs import INNER, inject

PLANTED = {"options": {"door_lamp_circuit": "legacy"}, "trains": trains(3), "duration_s": 3 * HEADWAY_S}
FAULT = inject("psd_fails_to_open", INNER, HEADWAY_S, for_s=HEADWAY_S)


@cache
def log():
    return simulated_log(FAULT, **PLANTED)[0]


def batches(size=100):
    header, *rows = log().splitlines()
    return ["\n".join([header, *rows[first : first + size]]) for first in range(0, len(rows), size)]


def post(api, path, text=""):
    return api.client.post(f"/api/v1{path}", text, "text/csv")


def opened(api, text="", live=True):
    response = post(api, f"/shadows?platform={INNER}&live={live}", text)
    assert response.status_code == 201, response.content
    return response.json()["id"]


def fed(api, run_id, *texts):
    for text in texts:
        assert post(api, f"/shadows/{run_id}/rows", text).status_code == 202
        api.served(run_id)
    return api.get(f"/shadows/{run_id}")


def alarms(api, run_id):
    return api.get(f"/runs/{run_id}/alarms", normal=True)["alarms"]


def record(api, run_id):
    frames = [api.get(f"/runs/{run_id}/frame", t_s=t_s) for t_s in range(0, 330, 15)]
    return api.get(f"/runs/{run_id}/events", limit=5_000), [(each["platforms"], each["trains"]) for each in frames]


def test_an_upload_is_judged_as_by_the_command_and_can_be_replayed(api, monkeypatch):
    monkeypatch.setattr("simulation.workers.listener.READINGS_PER_ROUND", 150)
    run_id = opened(api, log(), live=False)
    run = api.served(run_id)
    shadow = api.get(f"/shadows/{run_id}")
    assert (run["status"], run["passed"], shadow["is_simulated"]) == ("finished", False, True)
    assert kinds_in(shadow) == kinds_in(shadowed(log())) == ["departed_psd_unopened"]
    first = shadow["calls"][0]
    state = api.get(f"/runs/{run_id}/frame", t_s=first["t_s"] + 5)["platforms"][INNER]
    assert (state["verdict"], state["sensor_code"], any(state["psds"]["open_percent"])) == (
        "good",
        first["sensor_code"],
        True,
    )
    assert [alarm["kind"] for alarm in alarms(api, run_id)] == ["departed_psd_unopened"]
    assert post(api, f"/shadows/{run_id}/rows", log()).status_code == 409


def test_batches_that_come_late_and_twice_leave_the_record_of_the_whole_file(api):
    whole, live = opened(api, log(), live=False), opened(api)
    api.served(whole)
    jumbled = [*batches(), *batches()[::3]]
    Random(2).shuffle(jumbled)
    shadow = fed(api, live, *jumbled)
    assert (shadow["status"], shadow["rows"]) == ("running", len(log().splitlines()) - 1)
    assert min(shadow["late_rows"], shadow["repeated_rows"]) > 100
    assert record(api, live) == record(api, whole)
    assert [(each["kind"], each["count"]) for each in alarms(api, live)] == [("departed_psd_unopened", 1)]
    api.post(f"/runs/{live}/cancel")
    assert api.served(live)["status"] == "finished"


def test_a_late_row_leaves_an_acknowledgement(api):
    live, (first, *rest) = opened(api), batches(3)
    fed(api, live, "\n".join(rest))
    (alarm,) = alarms(api, live)
    api.post(f"/runs/{live}/alarms/{alarm['id']}/acknowledge")
    assert kinds_in(fed(api, live, first)) == ["departed_psd_unopened"]
    assert all(each["acknowledged_by"] for each in alarms(api, live))


def test_a_feed_goes_on_when_another_version_saved_its_state(api):
    whole, live, (first, second) = opened(api, log(), live=False), opened(api), batches(len(log().splitlines()) // 2)
    api.served(whole)
    fed(api, live, first)
    Checkpoint.objects.filter(run=live).update(snapshot=b"from another version")
    fed(api, live, second)
    assert record(api, live) == record(api, whole)


def test_a_feed_that_stops_is_silent_until_any_batch_comes(api):
    live = opened(api, batches()[0])
    feeds.mark_silent()
    assert kinds_in(fed(api, live, "")) == []
    Feed.objects.update(silent_at=timezone.now() - timedelta(seconds=1))
    feeds.mark_silent()
    api.served(live)
    assert [(each["kind"], each["state"]) for each in alarms(api, live)] == [("feed_silent", "unacknowledged")]
    fed(api, live, "")
    assert [each["state"] for each in alarms(api, live)] == ["cleared_unacknowledged"]


def test_a_bad_batch_changes_nothing(api):
    live = opened(api, batches()[0])
    for bad in (batches()[1] + "\n9,0x100,1,1", batches()[1] + "\n99999999,0,1,1"):
        assert post(api, f"/shadows/{live}/rows", bad).status_code == 422
    assert api.get(f"/shadows/{live}")["rows"] == 100


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("actions", {"do": "reset_tcu", "target": INNER}),
        ("pause", ""),
        ("speed", {"speed": 2}),
        ("branch", {"at_s": 0}),
    ],
)
def test_a_shadow_only_listens(api, route, body):
    response = api.post(f"/runs/{opened(api)}/{route}", body)
    assert (response.status_code, "only listens" in response.json()["detail"]) == (409, True)


def test_a_viewer_can_feed_nothing(api, client_for):
    viewer = client_for("viewer")
    for path in (f"/shadows?platform={INNER}", f"/shadows/{opened(api)}/rows"):
        assert viewer.post(f"/api/v1{path}", log(), "text/csv").status_code == 403


def test_a_stored_run_and_its_branch_export_the_log_of_the_simulation(api):
    run_id = api.begin(FAULT, **PLANTED)
    api.served(run_id)
    branch = api.post(f"/runs/{run_id}/branch", {"at_s": 150}).json()["id"]
    api.served(branch)
    for each in (run_id, branch):
        assert api.download(f"/runs/{each}/field-log.csv", platform=INNER).decode() == log()
