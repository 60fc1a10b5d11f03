"""`station-twin up` as a supervisor. Each test kills only processes of the service that it started."""

import socket
import sys
from unittest.mock import patch

import psutil
import pytest

from tests.runs import scenario
from tests.service_process import Service, command, eventually, is_alive
from twin.up.frozen import kill_frozen_writers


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

    fresh.api.post(f"/runs/{demos[0]['id']}/actions", json={"do": "hold", "target": "2001"}).raise_for_status()
    fresh.api.post(f"/runs/{demos[0]['id']}/cancel")
    fresh.ended(demos[0]["id"])
    fresh.stop()
    fresh.start()
    # Of the ended demonstrations, only the one that somebody acted on is kept.
    assert [fresh.api.get(f"/runs/{demo['id']}").status_code for demo in demos] == [200, 404]


def test_a_process_that_freezes_with_the_write_lock_is_killed_and_one_that_blocks_nobody_is_not(tmp_path):
    script = (
        "import os, signal, sqlite3, sys; database = sqlite3.connect(sys.argv[1]); database.execute(sys.argv[2]); "
        "os.kill(os.getpid(), signal.SIGSTOP)"
    )
    path = tmp_path / "twin.sqlite3"
    with patch("twin.up.frozen.connection", vendor="sqlite", settings_dict={"NAME": path}):
        for statement, is_killed in (("SELECT 1", False), ("BEGIN IMMEDIATE", True)):
            process = psutil.Popen([sys.executable, "-c", script, path, statement])
            eventually(lambda process=process: process.status() == psutil.STATUS_STOPPED)
            assert kill_frozen_writers() == [process.pid] * is_killed
            process.kill()
            process.wait()
