"""Runs the product's own commands as real processes."""

import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import httpx
import psutil
from prometheus_client.parser import text_string_to_metric_families
from websockets.sync.client import connect

STATION_TWIN = Path(sys.executable).with_name("station-twin")
ENDED = ("finished", "failed", "cancelled")


def eventually(condition, timeout_s=90):
    """The timeout only ends a test that has failed; it is no measure of speed."""
    began = time.monotonic()
    while not (value := condition()):
        waited_s = time.monotonic() - began
        assert waited_s < timeout_s, f"still false after {timeout_s} s"
        # Ever more seldom, since asking takes the cores from what is waited for.
        time.sleep(min(0.05 + waited_s / 10, 0.3))
    return value


def environment(data, **more):
    own = {key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "DJANGO_SETTINGS_MODULE")}
    return own | {"TWIN_DATA_DIR": str(data), "TWIN_LIVE_SLOTS": "4", "TWIN_BATCH_SLOTS": "2"} | more


def command(data, *arguments, program=STATION_TWIN, timeout_s=120, **more):
    arguments = [program, *map(str, arguments)]
    return subprocess.run(
        arguments, env=environment(data, **more), cwd=data.parent, capture_output=True, text=True, timeout=timeout_s
    )


def busiest(processes):
    """The one that has a task."""
    before = {process: sum(process.cpu_times()[:2]) for process in processes}
    used = lambda process: sum(process.cpu_times()[:2]) - before[process]  # noqa: E731
    eventually(lambda: max(map(used, processes)) > 0.1)
    return max(processes, key=used)


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Service:
    def __init__(self, data, *arguments, program=STATION_TWIN, token=None, **more):
        self.data, self.arguments, self.program, self.more = data, arguments, program, more
        self.port, self.password, self.token = 0, None, token

    def __enter__(self):
        self.start()
        self.token = self.token or self.command("token", "admin").stdout.strip()
        self.api = self.client(self.token) if self.port else None
        return self

    def __exit__(self, *_):
        self.stop()

    def command(self, *arguments):
        return command(self.data, *arguments, program=self.program, **self.more)

    def client(self, token):
        headers = {"Authorization": f"Bearer {token}"}
        # No connection is kept, since tests kill the server at its other end.
        limits = httpx.Limits(max_keepalive_connections=0)
        return httpx.Client(base_url=f"{self.url}/api/v1", headers=headers, timeout=60, limits=limits, trust_env=False)

    def start(self):
        self.process = subprocess.Popen(
            [self.program, "up", "--port", str(self.port), *self.arguments],
            env=environment(self.data, **self.more),
            cwd=self.data.parent,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )
        self.greeting = ""
        while "Ctrl-C" not in self.greeting:
            line = self.process.stdout.readline()
            assert line, f"`up` ended: {self.greeting}"
            self.greeting += line
        if found := re.search(r"(http://127\.0\.0\.1:(\d+))/", self.greeting):
            self.url, self.port = found.groups()
        if found := re.search(r"Password: +(\S+)", self.greeting):
            self.password = found[1]

    def stop(self):
        """As Ctrl-C does."""
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGINT)
        return self.process.wait(60)

    def descendants(self, named=""):
        found = psutil.Process(self.process.pid).children(recursive=True)
        return [process for process in found if is_alive(process) and named in " ".join(process.cmdline())]

    def pool(self, queue):
        """The processes that serve a queue's tasks, without the worker that they belong to."""
        return [process for process in self.descendants(f"{queue}@") if process.ppid() != self.process.pid]

    def log(self, name):
        return (self.data / "logs" / f"{name}.log").read_text()

    def metrics(self):
        text = self.api.get(f"{self.url}/metrics").raise_for_status().text
        samples = (sample for family in text_string_to_metric_families(text) for sample in family.samples)
        return {(sample.name, *sample.labels.values()): sample.value for sample in samples}

    def events(self, run_id):
        events, after = [], 0
        while after is not None:
            page = self.api.get(f"/runs/{run_id}/events", params={"after": after, "limit": 5_000}).json()
            events, after = events + page["events"], page["next_after"]
        return events

    def begin(self, scenario):
        response = self.api.post("/runs", json=scenario)
        assert response.status_code == 201, response.text
        return response.json()["id"]

    def run(self, run_id):
        return self.api.get(f"/runs/{run_id}").json()

    def ended(self, run_id):
        eventually(lambda: self.run(run_id)["status"] in ENDED)
        return self.run(run_id)

    def socket(self, run_id, **options):
        options.setdefault("additional_headers", {"Authorization": self.api.headers["Authorization"]})
        return connect(f"ws://127.0.0.1:{self.port}/ws/runs/{run_id}", proxy=None, **options)
