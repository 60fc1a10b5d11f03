"""Live links on the real service, read from the real `emulate`. Each test goes on from the one before."""

import json
import sqlite3
import subprocess
import time
from contextlib import closing

import pytest

from tests.link_admin import LINKS, MQTT_MAP, Engineer, free_port, link_form
from tests.runs import INNER, scenario
from tests.service_process import STATION_TWIN, environment, eventually

PASSWORD = "tr0ub4dor"
OUTER = "hapjeong-outer"


class Emulator:
    def __init__(self, service):
        self.data, self.port = service.data, free_port()
        self.url, self.map_file = f"modbus://127.0.0.1:{self.port}", self.data / "map.json"
        (self.data / "call.json").write_text(json.dumps(scenario(duration_s=90)))

    def start(self):
        options = ["--platform", INNER, "--modbus", self.port, "--speed", 15, "--at-end", "repeat"]
        arguments = [STATION_TWIN, "emulate", self.data / "call.json", *options, "--write-map", self.map_file]
        self.process = subprocess.Popen(
            list(map(str, arguments)), env=environment(self.data), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        assert self.process.stdout.readline()

    def kill(self):
        self.process.kill()
        self.process.communicate()


@pytest.fixture(scope="module")
def emulator(service):
    made = Emulator(service)
    made.start()
    yield made
    made.kill()


@pytest.fixture(scope="module")
def kim(service):
    return Engineer(service)


@pytest.fixture(scope="module")
def run_id(service, emulator, kim):
    assert service.descendants("twin.up.links") == []
    kim.save("add/", link_form(emulator.url, emulator.map_file.read_text()))
    return eventually(lambda: tile(service)["feed"] == "live" and tile(service)["run_id"])


def tile(service, platform=INNER):
    return next(own for own in service.api.get("/walls/hapjeong").json()["platforms"] if own["platform"] == platform)


def shadow(service, run_id):
    return service.api.get(f"/shadows/{run_id}").json()


def gaps(service, run_id):
    return sum(event["kind"] == "feed_silent" for event in service.events(run_id))


def test_a_link_is_tested_before_it_is_saved(service, emulator, kim):
    point_map = json.loads(emulator.map_file.read_text())
    point_map["signals"]["psd_command"] = {"holding": 900}
    page = kim.post(f"{LINKS}add/test/", link_form(emulator.url, json.dumps(point_map))).text
    assert all(part in page for part in ("Connected", "simulated", "sensor_code</th><td>0x", "no such address"))
    assert "refuses" in kim.post(f"{LINKS}add/test/", link_form(f"modbus://127.0.0.1:{free_port()}")).text


def test_its_calls_appear_labelled_as_simulated_and_take_no_slot(service, run_id, kim):
    call = eventually(lambda: shadow(service, run_id)["calls"])[0]
    assert (call["verdict"], call["time"][-6:], shadow(service, run_id)["is_simulated"]) == ("good", "+09:00", True)
    assert service.api.get(f"/runs/{run_id}/frame", params={"t_s": call["t_s"]}).json()["trains"]
    with service.socket(run_id) as socket:
        assert json.loads(socket.recv(30))["field"]["platform"] == INNER
    assert f'href="/runs/{run_id}"' in kim.browser.get(LINKS).text
    assert (service.metrics()["twin_link_up", "hapjeong", INNER], service.metrics()["twin_runs_running",]) == (1, 0)


def test_it_reconnects_to_a_server_that_was_killed(service, emulator, run_id, kim):
    before = gaps(service, run_id)
    emulator.kill()
    eventually(lambda: "refuses" in (tile(service)["problem"] or ""))
    assert "refuses" in kim.browser.get(LINKS).text
    emulator.start()
    eventually(lambda: tile(service)["feed"] == "live")
    assert gaps(service, run_id) == before + 1


def test_a_killed_workers_links_are_taken_over_with_the_gap_marked(service, run_id):
    before = gaps(service, run_id)
    (worker,) = service.descendants("twin.up.links")
    worker.kill()
    eventually(lambda: gaps(service, run_id) == before + 1 and tile(service)["feed"] == "live")
    assert tile(service)["run_id"] == run_id


def test_a_stop_writes_the_rows_that_waited_for_the_database_and_no_file_has_a_password(service, run_id, kim):
    unheard = {"platform": f"hapjeong/{OUTER}", "username": "twin", "password": PASSWORD}
    kim.save("add/", link_form(f"mqtt://127.0.0.1:{free_port()}", MQTT_MAP, **unheard))
    eventually(lambda: tile(service, OUTER)["problem"])
    (worker,) = service.descendants("twin.up.links")
    newest = "SELECT rows, newest_ms FROM simulation_feed WHERE platform = ?"
    with closing(sqlite3.connect(service.data / "twin.sqlite3", timeout=60)) as database:
        database.execute("BEGIN IMMEDIATE")
        rows_before, _ = database.execute(newest, [INNER]).fetchone()
        # Longer than a link goes without a row.
        time.sleep(4)
        told_ms = time.time() * 1000
        worker.terminate()
        database.rollback()
        assert service.stop() == 0
        rows, newest_ms = database.execute(newest, [INNER]).fetchone()
        assert (rows > rows_before, newest_ms >= told_ms) == (True, True)
        assert database.execute("SELECT until FROM simulation_linklease").fetchall() == [(None,)]
    files = [path for path in service.data.rglob("*") if path.is_file()]
    assert [path for path in files if PASSWORD.encode() in path.read_bytes()] == []
    assert service.log("link-worker") == ""
