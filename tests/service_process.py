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
from websockets.sync.client import connect

STATION_TWIN = Path(sys.executable).with_name("station-twin")
ENDED = ("finished", "failed", "cancelled")


def eventually(condition, timeout_s=90):
    """The timeout only ends a test that has failed; it is no measure of speed."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still false after {timeout_s} s"
        time.sleep(0.05)
    return value


def environment(data, **more):
    own = {key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "DJANGO_SETTINGS_MODULE")}
    return own | {"TWIN_DATA_DIR": str(data), "TWIN_LIVE_SLOTS": "4", "TWIN_BATCH_SLOTS": "2"} | more


def command(data, *arguments, program=STATION_TWIN, timeout_s=120, **more):
    arguments = [program, *map(str, arguments)]
    return subprocess.run(
        arguments, env=environment(data, **more), cwd=data.parent, capture_output=True, text=True, timeout=timeout_s
    )


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Service:
    def __init__(self, data, *arguments, program=STATION_TWIN, **more):
        self.data, self.arguments, self.program, self.more = data, arguments, program, more
        self.port, self.password = 0, None

    def __enter__(self):
        self.start()
        self.api = self.client(self.command("token", "admin").stdout.strip())
        return self

    def __exit__(self, *_):
        self.stop()

    def command(self, *arguments):
        return command(self.data, *arguments, program=self.program, **self.more)

    def client(self, token):
        headers = {"Authorization": f"Bearer {token}"}
        return httpx.Client(base_url=f"{self.url}/api/v1", headers=headers, timeout=60, trust_env=False)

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
        self.url, self.port = re.search(r"(http://127\.0\.0\.1:(\d+))/", self.greeting).groups()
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
