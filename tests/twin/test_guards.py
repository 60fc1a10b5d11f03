"""Headers, Django's deployment checks, and the stated limits."""

import json
from datetime import timedelta

import pytest
from django.utils import timezone

from simulation.models import Run, StoredEvent
from simulation.runs.pruning import prune_oldest
from tests.runs import INNER, hapjeong, inject, scenario, train
from tests.service_process import command
from tests.studies import sweep

LAUGHS = "a0: &a0 [0,0,0,0,0,0,0,0,0]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(15))
MERGES = "a0: &a0 {x: 0}\n" + "".join(f"a{n + 1}: &a{n + 1} {{<<: [{f'*a{n},' * 9}]}}\n" for n in range(15))


@pytest.mark.parametrize("path", ["/", "/login", "/admin/", "/api/v1/docs", "/api/v1/runs", "/nothing"])
def test_every_answer_allows_only_our_own_scripts(engineer, path):
    policy = engineer.get(path).headers["Content-Security-Policy"]
    assert ("default-src 'self';" in policy, "script-src" in policy) == (True, False)


@pytest.mark.parametrize(
    ("variables", "is_clean"),
    [
        ({}, True),
        ({"TWIN_ALLOWED_HOSTS": "twin.example", "TWIN_HTTPS": "1"}, True),
        ({"TWIN_ALLOWED_HOSTS": "twin.example"}, False),
    ],
)
def test_the_deployment_checks_are_clean_unless_other_machines_are_served_without_tls(tmp_path, variables, is_clean):
    done = command(tmp_path / "data", "check", "--deploy", "--fail-level", "WARNING", **variables)
    assert (done.returncode == 0, "SECURE_SSL_REDIRECT" in done.stderr) == (is_clean, not is_clean)


@pytest.mark.parametrize(
    ("route", "body", "field", "cause"),
    [
        ("runs", "[" * 21 + "]" * 21, "body", "nested more than 20 deep"),
        ("runs", "[" * 100_000, "body", "nested more than 20 deep"),
        ("runs", "a: " + "[" * 100_000, "body", "nested more than 20 deep"),
        ("runs", "a: &a [*a]", "body", "nested more than 20 deep"),
        ("runs", LAUGHS, "body", "more than 500,000 values"),
        ("runs", MERGES, "body", "more than 500,000 values"),
        ("runs", scenario(trains=[train(id=str(n)) for n in range(2_001)]), "trains", "2000"),
        ("runs", scenario(fleet={"service": "inner", "count": 2_001}), "fleet[0].count", "2000"),
        ("runs", scenario(duration_s=1e9), "duration_s", "less than or equal"),
        ("studies", sweep(seeds=150_000), "seeds", "at most 200,000"),
        ("studies", sweep(vary={"dwell_s": [*range(501)]}), "vary", "at most 500"),
        ("studies", sweep(scenario=scenario(duration_s=90_000)), "scenario.duration_s", "86,400"),
    ],
    ids=range(12),
)
def test_past_a_limit_the_refusal_names_it(client_for, route, body, field, cause):
    response = client_for("operator").post(f"/api/v1/{route}", body, "application/json")
    [problem] = response.json()["detail"]
    assert (response.status_code, problem["field"]) == (422, field)
    assert cause.replace(",", "") in problem["message"].replace(",", "")


@pytest.mark.parametrize("value", ["NaN", "Infinity", "-Infinity", "1e999", "-1"])
@pytest.mark.parametrize(
    "body",
    [
        scenario(duration_s="?"),
        scenario(speed="?"),
        scenario(trains=[train(depart_s="?")]),
        scenario(trains=[train(start_m="?")]),
        scenario(inject("link_corruption", INNER, rate="?")),
        scenario(inject("laser_failed", INNER, at_s="?")),
        scenario(inject("laser_failed", INNER, for_s="?")),
        scenario(line=hapjeong({"dwell_s": "?"})),
    ],
    ids=range(8),
)
def test_a_quantity_is_finite_and_not_negative(client_for, body, value):
    response = client_for("operator").post("/api/v1/runs", json.dumps(body).replace('"?"', value), "application/json")
    assert response.status_code == 422


def test_pruning_is_off_by_default_and_takes_only_what_ended_long_ago(db, settings):
    def ended(status, days):
        return Run.objects.create(status=status, ended_at=timezone.now() - timedelta(days=days))

    old, *kept = ended("finished", 31), ended("finished", 29), Run.objects.create(status="paused")
    StoredEvent.objects.create(run=old, seq=1)
    prune_oldest(settings.KEEP_DAYS)
    assert Run.objects.count() == 3
    for _ in range(3):
        prune_oldest(30)
    assert (set(Run.objects.all()), StoredEvent.objects.count()) == (set(kept), 0)
