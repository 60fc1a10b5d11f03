"""`station-twin up` as a supervisor. Each test kills only processes of the service that it started."""

import json
import socket

import pytest

from tests.runs import INNER, scenario
from tests.service_process import Service, command, eventually, is_alive


@pytest.fixture
def fresh(tmp_path):
    with Service(tmp_path / "data") as running:
        yield running


def test_a_taken_port_is_said_plainly(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        done = command(tmp_path / "data", "up", "--port", port)
    assert done.returncode == 2
    assert (
        done.stderr
        == f"station-twin: port {port} is already in use. Stop what uses it, or choose another with --port.\n"
    )


def test_ctrl_c_leaves_no_process_and_the_next_start_goes_on(fresh):
    assert fresh.password
    assert "already running" in fresh.command("up", "--port", "0").stderr
    run_id = fresh.begin(scenario(duration_s=None, speed=5))
    eventually(lambda: fresh.run(run_id)["sim_s"] > 0)
    processes = fresh.descendants()
    assert {"valkey", "celery", "daphne"} <= {
        name for name in ("valkey", "celery", "daphne") if fresh.descendants(name)
    }
    assert fresh.stop() == 0
    assert not any(map(is_alive, processes))

    fresh.start()
    assert "Password:" not in fresh.greeting
    resumed_s = fresh.run(run_id)["sim_s"]
    eventually(lambda: fresh.run(run_id)["sim_s"] > resumed_s > 0)
    demos = fresh.api.get("/runs", params={"is_demo": True}).json()["runs"]
    assert [fresh.ended(demo["id"])["status"] for demo in demos[1:]] == ["cancelled"]

    fresh.api.post(f"/runs/{demos[0]['id']}/actions", json={"do": "hold", "target": "inner-1"}).raise_for_status()
    fresh.api.post(f"/runs/{demos[0]['id']}/cancel")
    fresh.ended(demos[0]["id"])
    fresh.stop()
    fresh.start()
    # Of the ended demonstrations, only the one that somebody acted on is kept.
    assert [fresh.api.get(f"/runs/{demo['id']}").status_code for demo in demos] == [200, 404]


def test_killing_up_itself_leaves_no_process(fresh):
    processes = fresh.descendants()
    fresh.process.kill()
    assert eventually(lambda: not any(map(is_alive, processes)))


def status_unless_queued(frames):
    frame = json.loads(frames.recv(60))
    frames.send(json.dumps({"type": "ack", "seq": frame["seq"]}))
    return None if frame["status"] == "queued" else frame["status"]


def test_a_run_outlives_its_worker_redis_and_the_web_server(fresh):
    run_id = fresh.begin(scenario(duration_s=None, speed=10))
    for name in ("live@", "valkey", "daphne"):
        fresh.api.post(f"/runs/{run_id}/actions", json={"do": "reset_tcu", "target": INNER}).raise_for_status()
        victims, reached_s = fresh.descendants(name), fresh.run(run_id)["sim_s"]
        for process in victims:
            process.kill()
        eventually(lambda name=name, victims=victims: set(fresh.descendants(name)) - set(victims))
        fresh.api = fresh.client(fresh.api.headers["Authorization"].split()[1])
        with fresh.socket(run_id, open_timeout=60) as frames:
            # It is queued from the end of the dead worker's lease until another takes it.
            assert eventually(lambda: status_unless_queued(frames)) == "running"
        eventually(lambda reached_s=reached_s: fresh.run(run_id)["sim_s"] > reached_s + 10)
    fresh.api.post(f"/runs/{run_id}/cancel")
    result = fresh.ended(run_id)["result"]
    again = fresh.api.get(f"/runs/{run_id}/scenario").json()
    assert len(again["actions"]) == 3
    assert fresh.ended(fresh.begin(again))["result"] == result
