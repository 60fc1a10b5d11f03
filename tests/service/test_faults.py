"""Faults of real processes. Each test kills only processes of the service that it started, by their ids."""

import json
import sqlite3
import time
from contextlib import closing, contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.pages import logged_in
from tests.runs import hapjeong
from tests.service.unbroken import TRAFFIC, Witness, assert_unbroken
from tests.service_process import Service, busiest, eventually, is_alive
from tests.studies import studied, sweep

pytestmark = pytest.mark.long


@contextmanager
def write_lock(service):
    with closing(sqlite3.connect(service.data / "twin.sqlite3", timeout=60)) as database:
        database.execute("BEGIN IMMEDIATE")
        yield database


def kill(processes):
    assert processes
    for process in processes:
        process.kill()


def test_a_live_run_outlives_the_process_that_serves_it_and_then_its_whole_worker(service):
    witness = Witness(service)
    for victims in (lambda: [busiest(service.pool("live"))], lambda: service.descendants("live@")):
        chosen = victims()
        witness.act()
        kill(chosen)
        witness.act()
        witness.goes_on()
    witness.ends_unbroken()


def test_a_batch_run_and_a_study_outlive_their_processes(service):
    study = sweep(seeds=250, scenario=sweep()["scenario"] | {"line": hapjeong()})
    run_id = service.begin(TRAFFIC | {"duration_s": 2_500})
    path = f"/studies/{service.api.post('/studies', json=study).json()['id']}"
    eventually(lambda: service.run(run_id)["sim_s"] and service.api.get(path).json()["done_cases"])
    with write_lock(service) as database:
        kill(service.pool("batch"))
        left = "SELECT status FROM simulation_study UNION SELECT status FROM simulation_run WHERE speed IS NULL"
        assert database.execute(left).fetchall() == [("running",)]
    assert_unbroken(service, run_id)
    assert eventually(lambda: service.api.get(path).json()["result"]) == studied(study)[2]


def test_a_frozen_worker_that_wakes_writes_no_more(service):
    witness = Witness(service)
    sleeper = busiest(service.pool("live"))
    # So that it does not freeze with the lock, for which `up` would kill it.
    with write_lock(service):
        sleeper.suspend()
    witness.act()
    witness.goes_on()
    sleeper.resume()
    eventually(lambda: f"Run {witness.run_id} has passed to another worker" in service.log("live-worker"))
    witness.act()
    witness.ends_unbroken()
    assert is_alive(sleeper)


def test_runs_go_on_after_ten_seconds_without_the_database(service):
    witness = Witness(service)
    witness.act()
    with write_lock(service):
        time.sleep(10)
    witness.act()
    witness.goes_on()
    witness.ends_unbroken()


def test_a_page_and_a_queued_run_outlive_redis_the_web_process_and_up_itself(service, browser):
    witness = Witness(service)
    others = [service.begin(TRAFFIC | {"speed": 1}) for _ in range(3)]
    eventually(lambda: all(service.run(run_id)["status"] == "running" for run_id in others))
    queued = service.begin(TRAFFIC | {"speed": 100, "duration_s": 50})
    assert "It waits for a live slot; live runs have 4." in service.run(queued)["queued_reason"]
    assert service.metrics()["twin_queue_depth", "live"] == 1
    assert service.ended(service.begin(TRAFFIC | {"duration_s": 50}))["status"] == "finished"

    with logged_in(browser, service) as page:
        page.excused += ["WebSocket", "net::ERR", "Failed to fetch"]
        page.goto(f"/runs/{witness.run_id}")

        def page_recovers():
            witness.act()
            witness.goes_on()
            reached = int(service.run(witness.run_id)["sim_s"])
            clock = "() => document.querySelector('.clock time').textContent.split(':').reduce((s, n) => s * 60 + +n)"
            eventually(lambda: page.evaluate(clock) > reached)
            expect(page.get_by_role("status")).not_to_contain_text("Stale")

        for name in ("valkey", "daphne"):
            kill(service.descendants(name))
            page_recovers()

        assert service.run(queued)["status"] == "queued"
        processes = service.descendants()
        service.process.kill()
        eventually(lambda: not any(map(is_alive, processes)))
        expect(page.get_by_role("status")).to_contain_text("Stale")
        service.start()
        page_recovers()
    for run_id in others:
        service.api.post(f"/runs/{run_id}/cancel")
    assert_unbroken(service, queued)
    witness.ends_unbroken()


def test_a_worker_that_falls_behind_says_so_and_catches_up_tick_by_tick(service):
    witness = Witness(service)
    slow = busiest(service.pool("live"))
    service.api.post(f"/runs/{witness.run_id}/speed", json={"speed": 100})
    with service.socket(witness.run_id) as socket:

        def behind_s():
            frame = json.loads(socket.recv(60))
            socket.send(json.dumps({"type": "ack", "seq": frame["seq"]}))
            return frame["behind_s"]

        with write_lock(service):
            slow.suspend()
        time.sleep(3)
        slow.resume()
        eventually(lambda: behind_s() > 0)
        eventually(lambda: behind_s() == 0)
    assert service.metrics()["twin_tick_lag_seconds", witness.run_id] >= 0
    witness.ends_unbroken()


def test_a_backup_of_the_running_service_restores_in_a_new_folder(service, tmp_path):
    witness, restored = Witness(service), tmp_path / "restored"
    witness.act()
    restored.mkdir()
    assert service.command("backup", restored / "twin.sqlite3").returncode == 0
    assert "File exists" in service.command("backup", restored / "twin.sqlite3").stderr
    witness.ends_unbroken()
    with Service(restored, "--no-demo", token=service.token) as witness.service:
        witness.goes_on()
        witness.ends_unbroken()
