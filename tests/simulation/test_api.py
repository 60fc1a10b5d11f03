import json
from datetime import timedelta
from uuid import UUID

import pytest
from django.utils import timezone

from simulation.models import Checkpoint, Run
from simulation.runs.lease import Lease, LeaseLostError
from simulation.runs.recorder import Recorder
from stations.models import Line, PhotoSensor
from tests.runs import INNER, inject, run, scenario, train

LASER = {"do": "inject", "fault": "laser_failed", "target": INNER}


def trains_at(t_s):
    return json.loads(json.dumps(run(trains=[train()], duration_s=t_s).simulation.picture()["trains"]))


def digest_of(*actions):
    return run(*actions, trains=[train()], duration_s=100).result["digest"]


def test_a_run_is_queued_then_finished_with_its_result(api):
    run_id = api.begin()
    assert (api.get(f"/runs/{run_id}")["status"], api.get(f"/runs/{run_id}")["result"]) == ("queued", None)
    done = api.served(run_id)
    assert (done["status"], done["sim_s"], done["result"]["digest"]) == ("finished", 100, digest_of())
    assert api.get("/runs", status="finished")["count"] == 1
    assert api.get("/runs", status="queued") == {"runs": [], "count": 0}


def test_a_body_may_be_yaml(api):
    assert api.post("/runs", "line: hapjeong\nduration_s: 5\n").status_code == 201


@pytest.mark.parametrize(
    ("body", "field", "cause"),
    [
        ("", "body", "is required"),
        ("{", "line 1, column 2", "not valid YAML or JSON"),
        ("[1]", "body", "should be a mapping"),
        ("x" * 5_000_002, "body", "larger than 5 MB"),
        (scenario(line="/etc/passwd"), "line", "only Latin letters"),
        (scenario(line="nowhere"), "line", "unknown line"),
        (scenario(sped=2), "sped", "did you mean 'speed'?"),
        (scenario(trains=[train(service="iner")]), "trains[0].service", "did you mean 'inner'?"),
        (scenario(inject("laser_failed", "2001")), "actions[0].target", "applies to a platform"),
    ],
    ids=range(9),
)
def test_a_bad_body_gets_422_naming_the_field(api, body, field, cause):
    response = api.post("/runs", body)
    [problem] = response.json()["detail"]
    assert (response.status_code, problem["field"]) == (422, field)
    assert cause in problem["message"]
    assert not Run.objects.exists()


def test_events_come_in_pages(api):
    run_id = api.served(api.begin(inject("laser_failed", INNER)))["id"]
    events, after = [], 0
    while after is not None:
        page = api.get(f"/runs/{run_id}/events", after=after, limit=7)
        events, after = events + page["events"], page["next_after"]
    assert events == run(inject("laser_failed", INNER), trains=[train()], duration_s=100).events
    assert api.get(f"/runs/{run_id}/events", newest=True, limit=3)["events"] == events[-3:]
    assert [event["kind"] for event in api.get(f"/runs/{run_id}/events", level="alarm")["events"]] == ["unit_failed"]
    assert api.get(f"/runs/{run_id}/events", limit=0)["detail"][0]["field"] == "limit"


def test_an_action_on_a_paused_run_is_applied_once_at_that_tick(api):
    run_id = api.begin(speed=1000)
    assert api.paused_at(run_id, 400)["sim_s"] == 20
    assert api.post(f"/runs/{run_id}/actions", LASER).json()["at_s"] is None
    assert api.served(run_id)["status"] == "paused"
    assert api.get(f"/runs/{run_id}/actions")[0]["at_s"] == 20
    api.post(f"/runs/{run_id}/resume")
    assert api.served(run_id)["result"]["digest"] == digest_of(LASER | {"at_s": 20})


def test_an_action_stored_before_a_cancel_is_still_applied(api):
    run_id = api.begin()
    api.post(f"/runs/{run_id}/actions", LASER)
    api.post(f"/runs/{run_id}/cancel")
    assert api.served(run_id)["status"] == "cancelled"
    assert api.get(f"/runs/{run_id}/scenario")["actions"] == [LASER | {"at_s": 0}]


def test_an_order_that_does_not_fit_the_runs_state_gets_409(api):
    run_id = api.begin()
    assert "pause it first" in api.post(f"/runs/{run_id}/step").json()["detail"]
    assert "batch run" in api.post(f"/runs/{run_id}/speed", {"speed": 2}).json()["detail"]
    assert api.post(f"/runs/{run_id}/actions", LASER | {"at_s": 3}).status_code == 422
    assert api.post(f"/runs/{run_id}/actions", LASER | {"target": "nowhere"}).status_code == 422
    api.served(run_id)
    assert (
        api.post(f"/runs/{run_id}/actions", LASER).status_code == api.post(f"/runs/{run_id}/pause").status_code == 409
    )


def test_a_stored_run_outlives_edits_to_its_line(api):
    run_id = api.begin(trains=[train(halts_mm=[500])])
    PhotoSensor.objects.filter(name="M3").update(offset_mm=450)
    later_id = api.begin(trains=[train(halts_mm=[500])])
    Line.objects.all().delete()
    verdicts = [api.served(each)["result"]["calls"][0]["halts"][0]["verdict"] for each in (run_id, later_id)]
    assert verdicts == ["good", "over"]
    assert api.get(f"/runs/{run_id}/layout")["stations"][0]["name_ko"] == "합정"


def test_the_record_has_the_picture_of_any_moment(api):
    run_id = api.served(api.begin())["id"]
    for t_s in (0, 20.5, 50, 100):
        frame = api.get(f"/runs/{run_id}/frame", t_s=t_s)
        assert frame["trains"] == trains_at(t_s)


def test_a_trains_trace_has_each_recorded_moment_of_a_span(api):
    run_id = api.served(api.begin())["id"]
    samples = api.get(f"/runs/{run_id}/trace", train="2001", to_s=60, span_s=40)
    times_s = [sample["t_s"] for sample in samples]
    [opened] = api.get(f"/runs/{run_id}/events", kind="psd_opened")["events"]
    assert times_s == sorted(times_s)
    assert {opened["t_s"], *range(20, 61)} <= set(times_s)
    assert (times_s[0], times_s[-1]) == (20, 60)
    assert samples[-1]["train"] == trains_at(60)["2001"]
    assert samples[-1]["platform"]["psds"]["open_percent"] == [100] * 40
    assert api.get(f"/runs/{run_id}/trace", train="nobody", to_s=60) == []


@pytest.mark.parametrize(("every_s", "checkpoint_ms"), [(1e9, 10_000), (0, 60_000)])
def test_a_worker_that_dies_long_after_it_saved_its_state_loses_and_doubles_nothing(
    api, monkeypatch, every_s, checkpoint_ms
):
    monkeypatch.setattr("simulation.runs.recorder.CHECKPOINT_EVERY_S", every_s)
    run_id = api.begin()
    lease = Lease.claim(UUID(run_id), "batch")
    recorder = Recorder(lease)
    api.post(f"/runs/{run_id}/actions", LASER)
    for to_ms in (10_000, 40_000, 60_000):
        recorder.advance(to_ms, float("inf"))
        if to_ms == 40_000:
            recorder.apply(Run.objects.get().actions.get())
        with lease.writing() as held:
            recorder.write(held)
    assert Checkpoint.objects.get().sim_ms == checkpoint_ms
    assert Lease.claim(UUID(run_id), "batch") is None

    Run.objects.update(lease_until=timezone.now() - timedelta(seconds=1))
    assert api.served(run_id)["result"] == run(LASER | {"at_s": 40}, trains=[train()], duration_s=100).result
    times_s = [sample["t_s"] for sample in api.get(f"/runs/{run_id}/trace", train="2001", to_s=100)]
    assert times_s == sorted(times_s)
    assert set(range(100)) <= set(times_s)
    with pytest.raises(LeaseLostError):
        lease.renew()


@pytest.mark.parametrize(("changes", "status"), [({}, "finished"), ({"digest": "another engine's"}, "failed")])
def test_a_snapshot_of_another_version_is_made_up_for_if_the_engines_agree(api, changes, status):
    run_id = api.begin()
    api.paused_at(run_id, 1000)
    Checkpoint.objects.update(snapshot=b"of another version")
    Run.objects.update(id=run_id, **changes)
    api.post(f"/runs/{run_id}/resume")
    done = api.served(run_id)
    assert done["status"] == status
    assert "Another version" in done["error"] if changes else done["result"]["digest"] == digest_of()


def test_an_ended_run_can_be_deleted_in_the_admin_and_a_live_one_cannot(api, engineer):
    ended, waiting = api.served(api.begin())["id"], api.begin()
    assert engineer.get(f"/admin/simulation/run/{ended}/change/").status_code == 200
    for run_id in (ended, waiting):
        engineer.post(
            "/admin/simulation/run/", {"action": "delete_selected", "_selected_action": [run_id], "post": "yes"}
        )
    assert [str(each.id) for each in Run.objects.all()] == [waiting]
    assert api.get(f"/runs/{ended}") == {"detail": "There is no such run."}


def test_a_train_that_is_added_live_takes_orders(api):
    run_id = api.begin(speed=1000)
    api.paused_at(run_id, 20)
    hold = {"do": "hold", "target": "extra"}
    assert api.post(f"/runs/{run_id}/actions", hold).status_code == 422
    for action in ({"do": "add_train", "target": "extra", "service": "outer"}, hold):
        assert api.post(f"/runs/{run_id}/actions", action).status_code == 202
    api.post(f"/runs/{run_id}/resume")
    assert [each["id"] for each in api.served(run_id)["result"]["trains"]] == ["2001", "extra"]
    assert [event["do"] for event in api.get(f"/runs/{run_id}/events", kind="action")["events"]] == [
        "add_train",
        "hold",
    ]


def test_the_layout_has_the_timetables_time_of_day(api):
    run_ids = [api.begin(), api.begin(line="terminus", trains=[], timetable="last-trains")]
    assert [api.get(f"/runs/{run_id}/layout")["start_time_s"] for run_id in run_ids] == [None, 23 * 3600 + 54 * 60]


def test_runs_are_found_by_words_of_their_name_line_or_user_and_by_their_result(api):
    api.served(api.begin(name="합정 100% trial", duration_s=1))
    api.served(api.begin(name="Other", line="junction", trains=[], duration_s=1, expect={"hazards": ["collision"]}))
    wanted = [
        {"search": "합정 TRIAL"},
        {"search": "%"},
        {"search": "junc operator"},
        {"passed": False},
        {"line": "hapjeong"},
    ]
    found = [[each["name"][0] for each in api.get("/runs", **query)["runs"]] for query in wanted]
    assert found == [["합"], ["합"], ["O"], ["O"], ["합"]]


def test_the_record_has_the_whole_picture_of_a_moment_at_which_the_run_was_paused(api):
    run_id = api.begin()
    api.paused_at(run_id, 247)
    api.post(f"/runs/{run_id}/resume")
    api.served(run_id)
    assert api.get(f"/runs/{run_id}/frame", t_s=12.35)["trains"] == trains_at(12.35)


def test_an_engine_exception_fails_that_run_alone_and_keeps_what_reproduces_it(api, monkeypatch):
    sound = Recorder._collect

    def collect(recorder):
        if recorder.simulation.now_ms == 30_000 and recorder.simulation.picture()["faults"]:
            raise ZeroDivisionError("planted")
        sound(recorder)

    monkeypatch.setattr(Recorder, "_collect", collect)
    broken, other = api.begin(speed=1000), api.begin()
    api.paused_at(broken, 400)
    api.post(f"/runs/{broken}/actions", LASER)
    api.post(f"/runs/{broken}/resume")
    failed = api.served(broken)
    assert (failed["status"], failed["error"], failed["sim_s"]) == ("failed", "ZeroDivisionError: planted", 30)
    assert api.served(other)["result"]["digest"] == digest_of()
    again = api.served(api.post("/runs", api.get(f"/runs/{broken}/scenario")).json()["id"])
    assert (again["error"], again["sim_s"]) == (failed["error"], 30)
