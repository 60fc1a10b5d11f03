"""A study through the API, with the workers' part played in this process."""

from datetime import timedelta
from uuid import UUID

import pytest
from django.utils import timezone

from simulation.models import Study, StudyPart
from simulation.studies import jobs
from tests.runs import order
from tests.studies import example, studied, sweep


@pytest.fixture
def tasks(monkeypatch):
    """The study tasks that wait for a worker."""
    waiting = []
    monkeypatch.setattr(
        jobs.orders, "send_task", lambda name, _, *given: name == jobs.TASK_NAME and waiting.append(given)
    )
    return waiting


def work(tasks, most=100):
    for _ in range(most):
        if tasks:
            study_id, ticket = tasks.pop(0)
            jobs.serve(UUID(study_id), ticket, lambda: False)


def begin(api, **fields):
    return f"/studies/{api.post('/studies', sweep(**fields)).json()['id']}"


def test_it_shows_progress_gives_the_commands_result_and_opens_a_case(api, tasks):
    path = begin(api)
    work(tasks, 2)
    assert [api.get(path)[key] for key in ("status", "done_cases", "planned_cases", "result")] == [
        "running",
        2,
        6,
        None,
    ]
    assert api.client.get(f"/api/v1{path}/report.html").status_code == 409
    work(tasks)
    _, cases, result = studied(sweep())
    assert (api.get(path)["status"], api.get(path)["result"], api.get(f"{path}/cases")["cases"]) == (
        "finished",
        result,
        cases,
    )
    worst = api.get(f"{path}/cases", cell=1, highest="stop_distance_mm")["cases"][0]
    assert worst["samples"]["stop_distance_mm"] == [result["cells"][1]["measures"]["stop_distance_mm"]["max"]]
    opened, reopened = (api.post(f"{path}/cases/4/run") for _ in range(2))
    assert (opened.status_code, reopened.status_code, reopened.json()["id"]) == (201, 200, opened.json()["id"])
    assert api.served(opened.json()["id"])["result"]["digest"] == cases[4]["digest"]
    assert api.post(f"{path}/cases/6/run").json() == {"detail": "There is no such case."}


def test_a_cancelled_study_keeps_what_is_done(api, tasks):
    path = begin(api)
    work(tasks, 2)
    assert api.post(f"{path}/cancel").json()["result"]["cases"] == 2
    work(tasks)
    assert (api.get(path)["status"], api.get(f"{path}/cases")["count"]) == ("cancelled", 2)
    assert api.post(f"{path}/cancel").status_code == 409
    for ending in ("report.html", "report.xlsx", "tables", "plot.svg?measure=stop_error_mm"):
        assert api.client.get(f"/api/v1{path}/{ending}").status_code == 200


def test_the_watchdog_asks_again_and_its_tasks_do_not_multiply(api, tasks):
    path = begin(api)
    for _ in range(3):
        Study.objects.update(enqueued_at=timezone.now() - timedelta(minutes=1))
        jobs.requeue_unserved()
    work(tasks, 4)
    assert (len(tasks), api.get(path)["done_cases"]) == (1, 4)


def test_a_worker_that_has_lost_its_lease_stores_nothing(api, tasks, monkeypatch):
    path, sound = begin(api), jobs.run_cases

    def overtaken(*arguments):
        monkeypatch.setattr(jobs, "run_cases", sound)
        StudyPart.objects.update(lease_until=None)
        work(tasks)
        return sound(*arguments)

    monkeypatch.setattr(jobs, "run_cases", overtaken)
    work(tasks, 1)
    assert (api.get(path)["done_cases"], api.get(f"{path}/cases")["count"]) == (6, 6)


def test_a_campaign_gives_the_commands_result_and_opens_a_case(api, tasks):
    document = {"kind": "campaign", "scenario": {"line": "junction", "duration_s": 100}, "seeds": 3}
    path = f"/studies/{api.post('/studies', document).json()['id']}"
    work(tasks)
    _, cases, result = studied(document)
    assert api.get(path)["result"] == result
    assert api.served(api.post(f"{path}/cases/2/run").json()["id"])["result"]["digest"] == cases[2]["digest"]


def test_cases_that_share_an_undisturbed_run_are_one_part_and_are_listed_by_their_cell(api, tasks):
    crowded = example("fault-matrix-passengers")["scenarios"][0] | {"duration_s": 200}
    vary = {"actions": {"held": [order("hold", "A", 0)], "none": []}}
    fields = {"scenario": crowded, "until": "end", "seeds": 2, "vary": vary, "measures": ["lost_minutes"]}
    path = begin(api, **fields)
    assert [part.case_count for part in StudyPart.objects.all()] == [2, 2]
    work(tasks)
    assert api.get(path)["result"] == studied(sweep(**fields))[2]
    held = api.get(f"{path}/cases?cell=0&highest=lost_minutes")["cases"]
    assert [(case["settings"], case["samples"]["lost_minutes"][0] > 0) for case in held] == [
        ({"actions": "held"}, True)
    ] * 2
