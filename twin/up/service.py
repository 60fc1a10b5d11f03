"""The life of the service, from the first check to the last process."""

import errno
import signal
import socket
import sys
from collections.abc import Callable, Collection
from contextlib import nullcontext, suppress
from functools import partial
from http.client import HTTPConnection, HTTPException
from threading import Event
from time import monotonic

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from filelock import FileLock, Timeout

from simulation import examples
from simulation.field import feeds
from simulation.models import ENDED, NEEDS_WORKER, Link, Run
from simulation.runs import alarms, orders
from simulation.runs.pruning import prune_oldest
from simulation.runs.refusal import OrderRefusedError
from simulation.scenario.schema import Scenario
from simulation.studies import jobs
from stations.spec import InvalidInputError
from stations.spec.problems import refusal
from twin.bootstrap import ADMIN, first_password, prepare_database
from twin.health import WORKERS, redis_answers, worker_answers
from twin.up import children
from twin.up.frozen import kill_frozen_writers
from twin.up.supervisor import Supervisor

ROLES = ("web", *WORKERS)
START_TIMEOUT_S = 90
WATCH_EVERY_S = 1.0
# The janitor of an `up` that was killed needs a moment to free the port.
PORT_PATIENCE_S = 1.0


class _StoppedError(Exception):
    pass


def run_service(host: str, port: int, demo: bool, roles: Collection[str] = ROLES) -> None:
    stopping = Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    # `up` holds the listening socket, so the port stays ours while the web process restarts.
    with _listen(host, port, stopping) if "web" in roles else nullcontext() as listener, _sole_use_of_data_folder():
        prepare_database()
        with Supervisor(children.environment(host)) as supervisor, suppress(_StoppedError):
            _start(supervisor, listener, [queue for queue in WORKERS if queue in roles], stopping)
            if set(roles) == set(ROLES):
                _replace_demonstration(demo)
            _announce(listener)
            while not stopping.wait(WATCH_EVERY_S):
                _watch(supervisor, reads_links="live" in roles)
            _say("Stopping. Unfinished runs go on at the next start.")


def _listen(host: str, port: int, stopping: Event) -> socket.socket:
    deadline = monotonic() + PORT_PATIENCE_S
    while True:
        try:
            return socket.create_server((host, port), backlog=1024)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise refusal("", f"cannot listen on {host}:{port}: {error.strerror}") from None
            if monotonic() > deadline or stopping.wait(0.1):
                raise refusal(
                    "", f"port {port} is already in use. Stop what uses it, or choose another with --port."
                ) from None


def _sole_use_of_data_folder() -> FileLock:
    lock = FileLock(settings.DATA_DIR / "up.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise refusal(
            "", f"it is already running on {settings.DATA_DIR}. Stop it, or set another TWIN_DATA_DIR."
        ) from None
    return lock


def _start(supervisor: Supervisor, listener: socket.socket | None, queues: list[str], stopping: Event) -> None:
    def wait_for(ready: Callable[[], bool]) -> None:
        deadline = monotonic() + START_TIMEOUT_S
        while not ready():
            if stopping.wait(0.1):
                raise _StoppedError
            for child in supervisor.dead():
                last_lines = "\n".join(child.log.read_text(errors="replace").splitlines()[-5:])
                raise refusal("", f"{child.name} did not start. The end of {child.log}:\n{last_lines}")
            if monotonic() > deadline:
                raise refusal("", f"not ready after {START_TIMEOUT_S} s; see the logs in {settings.DATA_DIR / 'logs'}")

    if settings.REDIS_SOCKET:
        supervisor.start(children.redis(settings.REDIS_SOCKET))
        wait_for(redis_answers)
    elif not redis_answers():
        raise refusal("REDIS_URL", "Redis does not answer there, or refuses the password")
    supervisor.start(*map(children.worker, queues), *([children.web(listener.fileno())] if listener else []))
    for queue in queues:
        wait_for(partial(worker_answers, queue, children.NODE))
    if listener:
        wait_for(lambda: _web_answers(*_address(listener)))


def _address(listener: socket.socket) -> tuple[str, int]:
    host, port = listener.getsockname()
    return "127.0.0.1" if host == "0.0.0.0" else host, port


def _web_answers(host: str, port: int) -> bool:
    web = HTTPConnection(host, port, timeout=2)
    try:
        web.request("GET", "/healthz", headers={"Host": "localhost"})
        return web.getresponse().status in (200, 503)
    except (OSError, HTTPException):
        return False
    finally:
        web.close()


def _replace_demonstration(demo: bool) -> None:
    # Nobody asked for these, and they are large. One that somebody acted on is theirs, and stays.
    Run.objects.filter(is_demo=True, status__in=ENDED, actions=None).delete()
    for run in Run.objects.filter(is_demo=True).exclude(status__in=ENDED):
        with suppress(OrderRefusedError):
            orders.cancel(run.id)
    if demo and (example := examples.find(examples.DEMONSTRATION)):
        try:
            orders.start(Scenario.parse(example.scenario), None, is_demo=True)
        except InvalidInputError as error:
            _say(f"The demonstration cannot run on the line as it now is: {error.problems[0]}")


def _announce(listener: socket.socket | None) -> None:
    if listener is None:
        _say("Station Twin's workers are running. Ctrl-C stops them.")
        return
    host, port = _address(listener)
    password = first_password()
    login = f"  User:      {ADMIN}\n  Password:  {password}\n" if password else ""
    note = "The password is shown only this once. " if password else ""
    _say(
        f"Station Twin is running at http://{host}:{port}/\n{login}  Data:      {settings.DATA_DIR}\n"
        f"{note}`station-twin user {ADMIN}` makes a new {'one' if password else 'password'}. Ctrl-C stops everything."
    )


def _watch(supervisor: Supervisor, reads_links: bool) -> None:
    for child in supervisor.restart_dead():
        _say(f"{child.name} stopped and has been restarted; see {child.log}")
    for pid in kill_frozen_writers():
        _say(f"Process {pid} was frozen while the database was locked, and has been killed")
    try:
        if reads_links and not supervisor.has(children.LINK_WORKER) and Link.objects.filter(NEEDS_WORKER).exists():
            supervisor.start(children.link_worker())
        orders.requeue_unserved()
        jobs.requeue_unserved()
        alarms.unshelve_expired()
        feeds.mark_silent()
        prune_oldest(settings.KEEP_DAYS)
    except DatabaseError as error:
        _say(f"The database does not answer: {error}")
        connection.close()


def _say(text: str) -> None:
    # A closed terminal must not get in the way of stopping.
    with suppress(OSError):
        print(text, file=sys.stdout, flush=True)
