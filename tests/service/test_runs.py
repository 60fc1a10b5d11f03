"""Runs through the real service: Redis, Celery workers and daphne."""

import json
from http.client import HTTPConnection
from itertools import pairwise
from uuid import uuid4

import httpx
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from tests.runs import INNER, inject, scenario
from tests.service_process import eventually

WITH_DEMO = True
BUSY = scenario(inject("radio_loss", "2001", rate=0.3), inject("door_obstacle", f"{INNER}/psd-3", 50, for_s=25), seed=7)
ENDLESS = scenario(duration_s=None, speed=1)


def simulated(service, document):
    path = service.data / f"{uuid4()}.json"
    path.write_text(json.dumps(document))
    return json.loads(service.command("simulate", path, "--json").stdout)


@pytest.fixture
def live(service):
    run_id = service.begin(ENDLESS)
    eventually(lambda: service.run(run_id)["status"] == "running")
    yield run_id
    service.api.post(f"/runs/{run_id}/cancel")


def test_the_demonstration_runs_live_from_the_start(service):
    [demo] = service.api.get("/runs", params={"is_demo": True}).json()["runs"]
    assert eventually(lambda: service.run(demo["id"])["sim_s"] > 0)
    with service.socket(demo["id"]) as socket:
        frame = json.loads(socket.recv(30))
    assert (demo["line"], len(frame["crowds"])) == ("seoul-line-2", 86)
    assert len([train for train in frame["trains"].values() if train["on_board"]]) > 50
    assert httpx.get(f"{service.url}/healthz", trust_env=False).json()["status"] == "ok"


def test_the_command_line_a_batch_run_and_live_runs_give_the_same_result(service):
    run_ids = [service.begin(BUSY | pace) for pace in ({}, {"speed": 20}, {"speed": 1000})]
    assert [service.ended(run_id)["result"] for run_id in run_ids] == [simulated(service, BUSY)] * 3


def test_pausing_stepping_and_speed_change_nothing_but_the_pace(service):
    run_id = service.begin(BUSY | {"speed": 2})

    def order(name, **body):
        service.api.post(f"/runs/{run_id}/{name}", json=body or None).raise_for_status()

    order("pause")
    eventually(lambda: service.run(run_id)["status"] == "paused")
    paused_s = service.run(run_id)["sim_s"]
    order("step")
    order("step", ticks=19)
    eventually(lambda: service.run(run_id)["sim_s"] == pytest.approx(paused_s + 1))
    order("speed", speed=200)
    assert service.run(run_id)["status"] == "paused"
    order("resume")
    assert service.ended(run_id)["result"] == simulated(service, BUSY)


def test_a_runs_scenario_gives_its_digest_again_with_the_live_actions(service, live):
    for fault in ("laser_failed", "psd_fails_to_open"):
        assert service.api.post(
            f"/runs/{live}/actions", json={"do": "inject", "fault": fault, "target": INNER}
        ).is_success
    service.api.post(f"/runs/{live}/speed", json={"speed": 100})
    eventually(lambda: service.run(live)["sim_s"] > 100)
    service.api.post(f"/runs/{live}/cancel")
    run, again = service.ended(live), service.api.get(f"/runs/{live}/scenario").json()
    assert (run["status"], again["duration_s"], len(again["actions"])) == ("cancelled", run["sim_s"], 2)
    assert simulated(service, again) == service.ended(service.begin(again))["result"] == run["result"]


def test_frames_follow_each_other_and_a_screen_that_falls_behind_skips_to_the_present(service, live):
    with service.socket(live) as slow, service.socket(live) as quick:
        frames = []
        for _ in range(45):
            frames.append(json.loads(quick.recv(30)))
            quick.send(json.dumps({"type": "ack", "seq": frames[-1]["seq"]}))
        assert all(b["seq"] == a["seq"] + 1 and b["t_s"] >= a["t_s"] for a, b in pairwise(frames))
        assert frames[-1]["type"] == "frame"
        assert set(frames[-1]["trains"]) == {"2001"}

        waiting = [json.loads(slow.recv(30)) for _ in range(20)]
        slow.send(json.dumps({"type": "ack", "seq": waiting[-1]["seq"]}))
        assert json.loads(slow.recv(30))["seq"] > frames[-1]["seq"]


def test_a_finished_run_shows_its_last_frame(service):
    run_id = service.ended(service.begin(scenario(duration_s=50)))["id"]
    with service.socket(run_id) as socket:
        frame = json.loads(socket.recv(30))
        socket.send("not an acknowledgement")
        assert eventually(lambda: json.loads(socket.recv(30))["type"] == "error")
    assert (frame["status"], frame["t_s"]) == ("finished", 50)


@pytest.mark.parametrize(
    "options",
    [
        {"additional_headers": {}},
        {"additional_headers": {"Authorization": "Bearer wrong"}},
        {"origin": "https://elsewhere.example"},
        {"origin": "http://127.0.0.1:1"},
        {"origin": "null"},
    ],
)
def test_a_socket_needs_a_user_and_our_own_origin(service, live, options):
    with service.socket(live, origin=service.url) as socket:
        assert json.loads(socket.recv(30))["type"] == "frame"
    with pytest.raises(InvalidStatus, match="403"), service.socket(live, **options):
        pass


def test_a_socket_to_no_run_is_refused(service):
    with pytest.raises(InvalidStatus, match="403"), service.socket(uuid4()):
        pass


def test_more_live_runs_than_slots_wait_and_hold_up_no_cancel(service):
    run_ids = [service.begin(ENDLESS) for _ in range(5)]
    eventually(lambda: service.metrics()["twin_runs_running",] == 4)
    waiting = [run_id for run_id in run_ids if service.run(run_id)["status"] == "queued"]
    assert len(waiting) == 2
    for run_id in waiting + run_ids:
        service.api.post(f"/runs/{run_id}/cancel")
        assert service.ended(run_id)["status"] == "cancelled"


def test_the_metrics_count_sockets_and_frames(service, live):
    eventually(lambda: service.metrics()["twin_sockets",] == 0)
    frames = service.metrics()["twin_frame_latency_seconds_count",]
    with service.socket(live) as socket:
        socket.recv(30)
        assert service.metrics()["twin_sockets",] == 1
        eventually(lambda: service.metrics()["twin_frame_latency_seconds_count",] > frames)
    assert httpx.get(f"{service.url}/metrics", trust_env=False).status_code == 401


def test_revoking_a_token_closes_its_socket_and_no_other(service, live):
    service.command("user", "lee")
    headers = {"Authorization": f"Bearer {service.command('token', 'lee').stdout.strip()}"}
    with service.socket(live, additional_headers=headers) as revoked, service.socket(live) as other:
        revoked.recv(30)
        assert service.command("token", "lee", "--revoke-all").stdout == "Tokens revoked: 1\n"
        with pytest.raises(ConnectionClosed, match="4401"):
            eventually(lambda: not revoked.recv(20))
        assert service.metrics()["twin_sockets",] == 1
        assert other.recv(30)


def test_a_socket_that_floods_is_closed(service, live):
    with service.socket(live) as socket:

        def floods():
            for _ in range(300):
                socket.send('{"type": "ack", "seq": 0}')

        with pytest.raises(ConnectionClosed, match="4429"):
            eventually(floods)


def test_a_body_beyond_the_limit_is_refused_before_it_is_sent(service):
    web = HTTPConnection("127.0.0.1", service.port, timeout=30)
    web.request("POST", "/api/v1/imports", headers={"Content-Length": str(10**10)})
    answer = web.getresponse()
    assert (answer.status, json.load(answer)) == (413, {"detail": "The body is larger than 200 MB."})
