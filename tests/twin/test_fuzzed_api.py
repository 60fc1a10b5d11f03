"""Schemathesis against our own OpenAPI, in this process, with runs, a shadow and a study to aim at."""

import os
from uuid import UUID

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from accounts.models import Token, User
from simulation.studies import jobs
from tests.field_logs import simulated_log
from tests.runs import INNER, inject
from tests.simulation.conftest import Api
from tests.studies import sweep
from twin.api import api

EXAMPLES = int(os.environ.get("TWIN_TEST_FUZZ_EXAMPLES", "8"))
pytestmark = [
    pytest.mark.long,
    pytest.mark.filterwarnings(
        "ignore:StreamingHttpResponse must consume", "ignore::hypothesis.errors.HypothesisWarning"
    ),
]


@pytest.fixture
def targets(client_for, monkeypatch):
    """By a path's blank, the things that exist. A random id would find nothing but 404."""
    monkeypatch.setattr("simulation.api.runs.WAIT_FOR_WORKER_S", 0)
    own = Api(client_for("engineer"))
    ended, paused = own.served(own.begin(inject("laser_failed", INNER)))["id"], own.begin(speed=1)
    own.paused_at(paused, 100)
    shadow = own.client.post(f"/api/v1/shadows?platform={INNER}&live=true", simulated_log(count=1)[0], "text/csv")
    study = own.post("/studies", sweep(seeds=1, vary={})).json()["id"]
    jobs.serve(UUID(study), 1, lambda: False)
    runs, slugs = [ended, paused, own.served(shadow.json()["id"])["id"]], ["hapjeong", "gec"]
    numbers = {"alarm_id": [1], "number": [0]}
    names = {"slug": slugs, "line": slugs[:1], "platform": [INNER]}
    return {"run_id": runs, "other_id": runs, "study_id": [study], **names, **numbers}


@pytest.fixture
def kept_connection():
    """As Django's test client keeps it: it holds the test's transaction."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def test_no_request_gets_a_5xx(targets, kept_connection, subtests):
    schema, app = schemathesis.openapi.from_dict(api.get_openapi_schema()), get_wsgi_application()
    headers, statuses = {"Authorization": f"Bearer {Token.issue(User.objects.get())}"}, set()
    for operation in (found.ok() for found in schema.get_all_operations()):

        @settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck))
        @given(st.one_of(*map(operation.as_strategy, schemathesis.GenerationMode)), st.integers(0, 6))
        def fuzz(case, pick):
            for blank in targets.keys() & (case.path_parameters or {}) if pick < 6 else ():
                case.path_parameters[blank] = targets[blank][pick % len(targets[blank])]
            with transaction.atomic():
                response = case.call(app=app, headers=headers)
                transaction.set_rollback(True)
            statuses.add(response.status_code)
            assert response.status_code < 500

        with subtests.test(operation.label):
            fuzz()
    assert {200, 404, 409, 422} <= statuses
