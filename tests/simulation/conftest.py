import asyncio
from uuid import UUID

import pytest

from simulation.models import Run
from simulation.workers import runner
from tests.runs import scenario


class Api:
    """The API and the runner in one process. No worker listens, so each test serves its runs itself."""

    def __init__(self, client):
        self.client = client

    def get(self, path, **query):
        return self.client.get(f"/api/v1{path}", query).json()

    def post(self, path, body=""):
        return self.client.post(f"/api/v1{path}", body, "application/json")

    def begin(self, *actions, **fields):
        return self.post("/runs", scenario(*actions, **fields)).json()["id"]

    def served(self, run_id):
        runner.serve(UUID(run_id), Run.objects.get(pk=run_id).queue, must_stop=lambda: False)
        return self.get(f"/runs/{run_id}")

    def download(self, path, **query):
        async def whole(response):
            return b"".join([chunk async for chunk in response])

        return asyncio.run(whole(self.client.get(f"/api/v1{path}", query)))

    def paused_at(self, run_id, ticks):
        self.post(f"/runs/{run_id}/pause")
        self.served(run_id)
        for left in range(ticks, 0, -1_200):
            self.post(f"/runs/{run_id}/step", {"ticks": min(left, 1_200)})
        return self.served(run_id)


@pytest.fixture
def api(client_for, monkeypatch):
    monkeypatch.setattr("simulation.api.runs.WAIT_FOR_WORKER_S", 0)
    return Api(client_for("operator"))
