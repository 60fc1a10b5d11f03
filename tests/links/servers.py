"""Real servers on loopback, each a process of its own, which a test can kill, freeze and start again."""

import asyncio
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import aclosing, contextmanager, suppress
from pathlib import Path

import pytest
from paho.mqtt.client import CallbackAPIVersion, Client

from simulation.links.listening import probe, readings
from simulation.links.spec import LinkSpec
from tests.runs import CAR_TYPES
from tests.service_process import eventually


def program(name):
    if path := shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin"):
        return path
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {name}")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as bound:
        return bound.getsockname()[1]


class Server:
    def __init__(self, folder, values, **settings):
        self.port, self.values, self.settings = free_port(), dict(values), settings
        self.log, self.process = folder / f"{self.port}.log", None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()

    @property
    def url(self):
        return f"{self.scheme}://127.0.0.1:{self.port}"

    @property
    def requests(self):
        return self.log.read_text().splitlines()

    def put(self, *changes, apart_s=0):
        """The last is timed now. While the server is down, they wait for its start."""
        for change in changes:
            self.values |= change
        if self.process:
            self.send([(time.time() - apart_s * (len(changes) - n), each) for n, each in enumerate(changes, 1)])

    def kill(self):
        if self.process:
            with self.process:
                self.process.kill()
            self.process = None

    @contextmanager
    def frozen(self):
        self.process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)


class Stock(Server):
    def start(self):
        arguments = [sys.executable, Path(__file__).with_name("equipment.py"), type(self).__name__.lower()]
        self.process = subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.send({"port": self.port, "values": self.values, "requests": str(self.log)} | self.settings)

    def send(self, document):
        print(json.dumps(document), file=self.process.stdin, flush=True)
        assert self.process.stdout.readline()


class Modbus(Stock):
    scheme = "modbus"


class OpcUa(Stock):
    scheme = "opc.tcp"


class Mosquitto(Server):
    """With a gateway that publishes the values, by topic. It stamps those that are mappings."""

    scheme = "mqtt"

    def start(self):
        lines = [f"listener {self.port} 127.0.0.1", "allow_anonymous true", *self.settings.get("more", ())]
        # Run by root, it would change to a user who cannot read the test's files.
        own = ["user root"] if os.getuid() == 0 else []
        conf = self.log.with_suffix(".conf")
        conf.write_text(
            "\n".join(["per_listener_settings true", *own, "log_type all", "set_tcp_nodelay true", *lines, ""])
        )
        with self.log.open("a") as log:
            self.process = subprocess.Popen([program("mosquitto"), "-c", conf], stderr=log)
        self.gateway = Client(CallbackAPIVersion.VERSION2, "gateway", reconnect_on_failure=False)
        if will := self.settings.get("will"):
            self.gateway.will_set(*will, 1, True)
        eventually(self._connects)
        self.gateway.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self.gateway.loop_start()
        self.send([(time.time(), self.values)])

    def send(self, changes):
        sent = [
            self.gateway.publish(topic, json.dumps(value | {"ts": at}) if isinstance(value, dict) else value, 1, True)
            for at, values in changes
            for topic, value in values.items()
        ]
        for message in sent:
            message.wait_for_publish(60)

    def cut_gateway(self):
        self.gateway.socket().shutdown(socket.SHUT_RDWR)

    def _connects(self):
        with suppress(ConnectionRefusedError):
            return self.gateway.connect("127.0.0.1", self.port) == 0


def link(url, signals, credentials=None, **keys):
    return LinkSpec.parse({"url": url, "point_map": {"signals": signals, **keys}, **(credentials or {})})


def probed(spec):
    return asyncio.run(probe(spec, CAR_TYPES, 30))


class Listener:
    """Takes a link's readings in a thread."""

    def __init__(self, spec):
        self.spec, self.rows, self.states = spec, [], []
        self.loop = asyncio.new_event_loop()
        self.task = self.loop.create_task(self._listen())
        self.thread = threading.Thread(target=self.loop.run_until_complete, args=[self.task], daemon=True)

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *error):
        self.loop.call_soon_threadsafe(self.task.cancel)
        self.thread.join(60)
        self.loop.close()
        self.task.result()

    def until(self, **fields):
        """Waits for the newest reading to have these, and gives it."""
        wanted = {"is_silence": False} | fields
        return eventually(lambda: next((row for row in self.rows[-1:] if row._replace(**wanted) == row), None))

    def changes(self, *names):
        seen = [tuple(getattr(row, name) for name in names) for row in self.rows]
        return [each for before, each in zip([None, *seen], seen, strict=False) if each != before]

    async def _listen(self):
        with suppress(asyncio.CancelledError):
            async with aclosing(readings(self.spec, CAR_TYPES, self.states.append)) as taken:
                async for reading in taken:
                    self.rows.append(reading)
