"""Two web processes and two workers, each with a data folder of its own, on PostgreSQL and an outside Redis."""

import json
import os
import shutil
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace
from uuid import uuid4

import httpx
import psycopg
import pytest
from websockets.exceptions import ConnectionClosed

from tests.link_admin import Engineer, free_port, link_form
from tests.runs import hapjeong
from tests.service.unbroken import Witness
from tests.service_process import Service, busiest, command, eventually
from tests.studies import studied, sweep

SERVER, REDIS = os.environ.get("TWIN_TEST_POSTGRES_URL"), os.environ.get("TWIN_TEST_REDIS_URL")
pytestmark = [
    pytest.mark.skipif(not (SERVER and REDIS), reason="needs TWIN_TEST_POSTGRES_URL and TWIN_TEST_REDIS_URL"),
    pytest.mark.xdist_group("cluster"),
    pytest.mark.long,
]
WEB, WORKER = ["--only", "web"], ["--only", "live", "--only", "batch"]


def on_server(statement, *values):
    with psycopg.connect(SERVER, autocommit=True) as postgres:
        postgres.execute(statement, values or None)


@contextmanager
def new_database():
    name = f"twin_{uuid4().hex}"
    on_server(f"CREATE DATABASE {name}")
    try:
        yield name, {"DATABASE_URL": f"{SERVER.rpartition('/')[0]}/{name}", "REDIS_URL": REDIS}
    finally:
        on_server(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with new_database() as (name, urls), ExitStack() as stack, ThreadPoolExecutor(4) as threads:
        slots = {"TWIN_LIVE_SLOTS": "1", "TWIN_BATCH_SLOTS": "1"}
        parts = [
            Service(tmp_path_factory.mktemp("part"), *only, **urls, **slots) for only in (WEB, WEB, WORKER, WORKER)
        ]
        # All at once, on an empty database: only one may migrate it.
        for started in [threads.submit(stack.enter_context, part) for part in parts]:
            started.result()
        yield SimpleNamespace(webs=parts[:2], workers=parts[2:], database=name, urls=urls)


def test_a_login_a_run_and_a_revoked_token_reach_from_one_web_process_to_the_other(cluster):
    first, second = cluster.webs
    [password] = [web.password for web in cluster.webs if web.password]
    with httpx.Client(trust_env=False) as browser:
        csrf = browser.get(f"{first.url}/login").cookies["csrftoken"]
        browser.post(
            f"{first.url}/login", data={"username": "admin", "password": password, "csrfmiddlewaretoken": csrf}
        )
        assert browser.get(f"{second.url}/api/v1/me").json()["username"] == "admin"

    witness, token = Witness(first), first.command("token", "admin").stdout.strip()
    with second.socket(witness.run_id, additional_headers={"Authorization": f"Bearer {token}"}) as socket:
        assert json.loads(socket.recv(30))["status"] == "running"
        assert first.client(token).delete("/me/token").status_code == 204
        with pytest.raises(ConnectionClosed, match="4401"):
            eventually(lambda: not socket.recv(20))
    witness.ends_unbroken()
    for part in (*cluster.webs, *cluster.workers):
        assert part.descendants("valkey") == list(part.data.glob("*.sqlite3")) == []


def test_a_study_gives_the_same_on_two_workers_as_in_one_process(cluster):
    first, second = cluster.webs
    study = sweep(seeds=40, scenario=sweep()["scenario"] | {"line": hapjeong()})
    path = f"/studies/{first.api.post('/studies', json=study).json()['id']}"
    assert eventually(lambda: second.api.get(path).json()["result"]) == studied(study)[2]


def test_the_other_worker_takes_over_from_a_frozen_one_which_writes_no_more(cluster):
    witness = Witness(cluster.webs[0])
    sleeper = busiest([process for worker in cluster.workers for process in worker.pool("live")])
    sleeper.suspend()
    try:
        witness.act()
        witness.goes_on()
    finally:
        sleeper.resume()
    # If it froze in a transaction, PostgreSQL has ended that, and it has lost the database instead.
    eventually(lambda: any(f"Run {witness.run_id} " in worker.log("live-worker") for worker in cluster.workers))
    witness.ends_unbroken()


def test_runs_go_on_after_ten_seconds_without_the_database(cluster):
    web, witness = cluster.webs[1], Witness(cluster.webs[1])
    witness.act()
    with web.socket(witness.run_id) as socket:
        on_server(f"ALTER DATABASE {cluster.database} ALLOW_CONNECTIONS false")
        try:
            on_server("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = %s", cluster.database)
            assert [web.api.get(path).status_code for path in ("/runs", f"{web.url}/healthz")] == [503, 503]
            time.sleep(10)
        finally:
            on_server(f"ALTER DATABASE {cluster.database} ALLOW_CONNECTIONS true")
        witness.act()
        witness.goes_on()
        reached_s = web.run(witness.run_id)["sim_s"]

        def shown_s():
            frame = json.loads(socket.recv(60))
            socket.send(json.dumps({"type": "ack", "seq": frame["seq"]}))
            return frame["t_s"]

        eventually(lambda: shown_s() > reached_s)
    witness.ends_unbroken()


@pytest.mark.skipif(not (shutil.which("pg_dump") or "CI" in os.environ), reason="needs pg_dump")
def test_a_dump_restores_in_a_new_database(cluster, tmp_path):
    web, witness = cluster.webs[0], Witness(cluster.webs[0])
    witness.act()
    dump = tmp_path / "twin.dump"
    subprocess.run(["pg_dump", "--format=custom", "--file", dump, cluster.urls["DATABASE_URL"]], check=True)
    witness.ends_unbroken()
    assert "use pg_dump" in command(web.data, "backup", tmp_path / "copy", **cluster.urls).stderr
    with new_database() as (_, urls):
        subprocess.run(["pg_restore", "--no-owner", "--dbname", urls["DATABASE_URL"], dump], check=True)
        with Service(tmp_path / "data", "--no-demo", token=web.token, **urls) as witness.service:
            witness.goes_on()
            witness.ends_unbroken()


def test_one_worker_holds_a_lines_links_and_the_other_takes_over_when_that_freezes(cluster):
    def lease_number():
        with psycopg.connect(cluster.urls["DATABASE_URL"]) as database:
            return database.execute("SELECT max(number) FROM simulation_linklease WHERE until > now()").fetchone()[0]

    web = cluster.webs[0]
    Engineer(web).save("add/", link_form(f"modbus://127.0.0.1:{free_port()}"))
    eventually(lambda: web.api.get("/walls/hapjeong").json()["alarms"])
    eventually(lambda: all(part.descendants("twin.up.links") for part in cluster.workers))
    assert (lease_number(), web.descendants("twin.up.links")) == (1, [])
    processes = {part.descendants("twin.up.links")[0]: part for part in cluster.workers}
    # It has a thread more, in which it imported the protocol.
    holder = max(processes, key=lambda process: process.num_threads())
    holder.suspend()
    try:
        eventually(lambda: lease_number() == 2)
    finally:
        holder.resume()
    eventually(lambda: "passed to another worker" in processes[holder].log("link-worker"))
