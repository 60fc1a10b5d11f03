"""What another version of the engine began keeps its record, says why it cannot go on, and can be run afresh."""

from datetime import timedelta
from uuid import UUID

import pytest
from django.utils import timezone

from simulation import tasks
from simulation.models import Outdated, Run, Study, StudyCase
from simulation.runs import recorder
from simulation.runs.lease import Lease
from simulation.workers import old_studies
from tests.runs import INNER, inject
from tests.studies import sweep

LASER = {"do": "inject", "fault": "laser_failed", "target": INNER}
READ = ("events?limit=5000", "alarms?normal=true", "calls", "report", "paths?to_s=300", "trace?train=2001&to_s=300")
EXPORTS = ("events.csv", "calls.csv", "signals.vcd")


def age(run_id):
    """As if an engine that logs its third event otherwise had computed it."""
    Run.objects.filter(pk=run_id).update(engine="older", digest="0" * 64)
    Run.objects.get(pk=run_id).events.filter(seq=3).update(kind="another")


def record_of(api, run_id):
    path = f"/runs/{run_id}"
    frames = [api.get(f"{path}/frame", t_s=t_s) for t_s in (0, 45, 125, 300)]
    return {
        "read": [api.client.get(f"/api/v1{path}/{part}").json() for part in READ],
        "frames": [[frame[key] for key in ("t_s", "event_count", "trains", "platforms")] for frame in frames],
        "exports": [api.download(f"{path}/{name}") for name in EXPORTS],
        "signals": api.download(f"{path}/field-log.csv", platform=INNER),
    }


def afresh(api, told):
    response = api.client.post(told["afresh"]["url"])
    assert response.status_code == 201, response.text
    return response.json()


@pytest.fixture
def paused(api):
    """At 130 s of 200, with an alarm and a live action behind it."""
    run_id = api.begin(inject("psd_fails_to_open", INNER), duration_s=200)
    api.paused_at(run_id, 400)
    api.post(f"/runs/{run_id}/actions", LASER)
    api.paused_at(run_id, 2_200)
    return run_id


@pytest.mark.parametrize(("order", "body"), [("resume", ""), ("step", ""), ("actions", LASER)])
def test_an_old_paused_run_ends_with_the_reason_and_its_record_and_runs_afresh(api, paused, order, body):
    age(paused)
    before = record_of(api, paused)
    api.post(f"/runs/{paused}/{order}", body)
    told = api.served(paused)
    assert (told["status"], told["sim_s"], told["error"]) == ("failed", 130, Outdated.RUN.label)
    assert record_of(api, paused) == before

    for refused in (api.post(f"/runs/{paused}/resume"), api.post(f"/runs/{paused}/branch", {"at_s": 30})):
        assert (refused.status_code, refused.json()) == (409, {"detail": told["error"], "afresh": told["afresh"]})
    assert Run.objects.count() == 1

    done = api.served(afresh(api, told)["id"])
    same = api.begin(inject("psd_fails_to_open", INNER), LASER | {"at_s": 20}, duration_s=200)
    assert (done["status"], done["afresh"], done["result"]) == ("finished", None, api.served(same)["result"])


def test_an_old_live_run_that_a_worker_picks_up_ends_and_runs_afresh_as_live_and_endless(api):
    run_id = api.begin(speed=2, duration_s=None)
    api.paused_at(run_id, 900)
    age(run_id)
    Run.objects.update(status="running", wanted="run", behind_s=4, lease_until=timezone.now() - timedelta(minutes=1))
    before = record_of(api, run_id)
    told = api.served(run_id)
    assert (told["status"], told["behind_s"], told["afresh"]["reason"]) == ("failed", 0, Outdated.RUN.label)
    assert record_of(api, run_id) == before
    assert [afresh(api, told)[key] for key in ("speed", "duration_s", "sim_s")] == [2, None, 0]


def test_an_old_run_that_this_engine_computes_alike_goes_on_and_is_then_its_own(api, paused):
    unbroken = api.served(api.post(f"/runs/{paused}/afresh").json()["id"])
    Run.objects.filter(pk=paused).update(engine="older")
    api.post(f"/runs/{paused}/resume")
    done = api.served(paused)
    assert (done["result"], done["afresh"]) == (unbroken["result"], None)
    assert record_of(api, paused)["frames"] == record_of(api, unbroken["id"])["frames"]
    assert Run.objects.filter(engine="older").count() == 0


def test_the_worker_stops_computing_once_the_two_have_parted(api, paused, monkeypatch):
    age(paused)
    Run.objects.get().events.update(kind="another")
    reached_ms, advance = [], recorder.Recorder.advance

    def by_seconds(self, to_ms, until):
        advance(self, min(to_ms, self.simulation.now_ms + 1_000), until)
        reached_ms.append(self.simulation.now_ms)

    monkeypatch.setattr(recorder.Recorder, "advance", by_seconds)
    with pytest.raises(recorder.EngineChangedError):
        recorder.Recorder(Lease.claim(UUID(paused), "brief"))
    assert max(reached_ms) <= 1_000


def test_cancelling_an_old_run_computes_nothing_and_gives_the_result_of_its_record(api, paused, monkeypatch):
    twin = api.post(f"/runs/{paused}/branch", {"at_s": 130, "paused": True}).json()["id"]
    api.post(f"/runs/{twin}/cancel")
    expected, before = api.served(twin)["result"], record_of(api, paused)
    Run.objects.filter(pk=paused).update(engine="older")
    monkeypatch.setattr(recorder, "Simulation", None)
    api.post(f"/runs/{paused}/cancel")
    told = api.served(paused)
    assert (told["status"], told["error"], told["afresh"]["reason"]) == ("cancelled", None, Outdated.CANCELLED.label)
    assert (told["result"], record_of(api, paused)) == (expected, before)
    assert afresh(api, told)["duration_s"] == 200


@pytest.mark.parametrize("at_s", [45, 125])
def test_a_branch_of_an_old_run_ends_whole_at_its_moment_and_afresh_waits_there(api, paused, at_s):
    def branch():
        return api.served(api.post(f"/runs/{paused}/branch", {"at_s": at_s, "paused": True}).json()["id"])

    sound = record_of(api, branch()["id"])
    Run.objects.filter(pk=paused).update(engine="older")
    first = Run.objects.get(pk=paused).events.filter(seq=1)
    kind, before = first.get().kind, (api.get(f"/runs/{paused}"), record_of(api, paused))
    first.update(kind="another")
    told = branch()
    for run in Run.objects.all():
        run.events.filter(seq=1).update(kind=kind)
    assert (told["status"], told["sim_s"], told["error"]) == ("failed", at_s, Outdated.BRANCH.label)
    assert (api.get(f"/runs/{paused}"), record_of(api, paused)) == before
    own = record_of(api, told["id"])
    # The parent's pauses left pictures that a computed branch lacks, so these two are held against the parent's.
    [path], trace = before[1]["read"][-2:]
    path["actual"] = [point for point in path["actual"] if point[0] <= at_s]
    sound["read"][-2:] = [path], [sample for sample in trace if sample["t_s"] <= at_s]
    assert own == sound

    waiting = api.served(afresh(api, told)["id"])
    assert (waiting["status"], waiting["sim_s"], waiting["duration_s"]) == ("paused", at_s, 200)


def work(study_id, parts=6):
    for _ in range(parts):
        tasks.serve_study(study_id, 0)


def test_a_case_of_an_old_study_says_that_it_is_computed_anew_and_leaves_the_study_alone(api):
    study_id = api.post("/studies", sweep()).json()["id"]
    path = f"/studies/{study_id}"
    work(study_id)
    opened = api.served(api.post(f"{path}/cases/0/run").json()["id"])
    before = api.get(path), api.get(f"{path}/cases")
    assert (opened["afresh"], before[0]["afresh"]) == (None, None)
    Study.objects.update(engine="older")

    assert api.post(f"{path}/cases/0/run").json()["afresh"] is None
    anew = api.post(f"{path}/cases/1/run").json()
    offer = {"reason": Outdated.CASE.label, "url": f"/api/v1{path}/afresh"}
    assert anew["afresh"] == api.served(anew["id"])["afresh"] == offer
    assert api.get(path) == before[0] | {"afresh": offer | {"reason": old_studies.MAY_DIFFER}}
    assert api.get(f"{path}/cases") == before[1]


@pytest.mark.parametrize("status", ["failed", "cancelled"])
def test_a_half_done_old_study_keeps_its_cases_mixes_in_none_and_runs_afresh(api, status):
    study_id = api.post("/studies", sweep()).json()["id"]
    path = f"/studies/{study_id}"
    work(study_id, 2)
    Study.objects.update(engine="older")
    cases = api.get(f"{path}/cases")
    if status == "cancelled":
        api.post(f"{path}/cancel")
    work(study_id)
    told = api.get(path)
    assert (told["status"], told["result"]["cases"], api.get(f"{path}/cases")) == (status, 2, cases)
    assert told["error"] == (old_studies.CANNOT_GO_ON if status == "failed" else None)
    assert api.client.get(f"/api/v1{path}/report.xlsx").status_code == 200

    work(new_id := afresh(api, told)["id"])
    assert [api.get(f"/studies/{new_id}")[key] for key in ("status", "done_cases", "afresh")] == ["finished", 6, None]


def test_an_old_study_with_no_case_done_simply_runs(api):
    study_id = api.post("/studies", sweep()).json()["id"]
    Study.objects.update(engine="older")
    work(study_id)
    assert [api.get(f"/studies/{study_id}")[key] for key in ("status", "afresh")] == ["finished", None]


def test_an_old_studys_cases_are_not_summed_up_under_other_numbers(api):
    study_id = api.post("/studies", sweep()).json()["id"]
    work(study_id, 2)
    Study.objects.update(engine="older")
    stored = StudyCase.objects.first()
    StudyCase.objects.filter(pk=stored.pk).update(json=stored.json.replace('"cell":0', '"cell":1'))
    work(study_id)
    told = api.get(f"/studies/{study_id}")
    assert (told["status"], told["result"], told["done_cases"]) == ("failed", None, 2)
    assert told["afresh"]["reason"] == old_studies.CANNOT_GO_ON
