"""What `shadow` and `emulate` share: credentials from flags, and an end at Ctrl-C."""

import asyncio
import os
import signal
import sys
from argparse import ArgumentParser
from collections.abc import Coroutine, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from simulation.links.address import split_login
from simulation.links.certificates import as_pem
from simulation.links.spec import CERTIFICATES, MOST_SECRET_CHARACTERS, Connection
from stations.spec import InvalidInputError, Problem
from stations.spec.problems import refusal

PASSWORD_VARIABLE = "TWIN_LINK_PASSWORD"
CREDENTIALS = ("username", *CERTIFICATES)


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def add_credentials(parser: ArgumentParser) -> None:
    parser.add_argument("--username", metavar="NAME", help=f"to log in; the password is read from {PASSWORD_VARIABLE}")
    helps = ("the server's own, or its authority's", "ours, to show to the server", "its private key, as PEM")
    for name, text in zip(CERTIFICATES, helps, strict=True):
        parser.add_argument(flag_of(name), metavar="FILE", type=Path, help=text)


def connection_from(url: str, url_name: str, given: Mapping[str, Any]) -> Connection:
    url, user, password = split_login(url)
    username = given["username"] or user
    password = password or (os.environ.get(PASSWORD_VARIABLE, "") if username else "")
    files = {name: _pem(flag_of(name), given[name]) for name in CERTIFICATES if given[name]}
    try:
        connection = Connection.parse({"url": url, "username": username, "password": password, **files})
    except InvalidInputError as error:
        names = {"url": url_name, "password": PASSWORD_VARIABLE}
        raise InvalidInputError(
            Problem(names.get(p.field, flag_of(p.field)), p.message) for p in error.problems
        ) from None
    for warning in connection.warnings:
        note(f"WARNING {warning}")
    return connection


def note(text: str) -> None:
    """Standard output is kept for the result."""
    print(text, file=sys.stderr, flush=True)


def run_until_stopped(work: Coroutine[Any, Any, None]) -> None:
    """Ctrl-C or SIGTERM ends the work, and the command goes on."""

    async def run() -> None:
        task = asyncio.create_task(work)
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, task.cancel)
        with suppress(asyncio.CancelledError):
            await task

    asyncio.run(run())


def _pem(flag: str, path: Path) -> str:
    try:
        with path.open("rb") as file:
            return as_pem(file.read(MOST_SECRET_CHARACTERS + 1)) or " "
    except OSError as error:
        raise refusal(flag, f"{path} cannot be read: {error.strerror}") from None
