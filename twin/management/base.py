import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.core.management import BaseCommand

from stations.spec import InvalidInputError, Problem
from stations.spec.problems import refusal
from twin.cli import BAD_INPUT

MOST_PROBLEMS_SHOWN = 20


class TwinCommand(BaseCommand):
    """Turns bad input into a message and exit status 2, and keeps Django's own flags out of the help."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except InvalidInputError as error:
            for problem in error.problems[:MOST_PROBLEMS_SHOWN]:
                print(f"station-twin: {problem}", file=sys.stderr)
            if (more := len(error.problems) - MOST_PROBLEMS_SHOWN) > 0:
                print(f"station-twin: and {more} more", file=sys.stderr)
            sys.exit(BAD_INPUT)

    def print_json(self, document: object) -> None:
        self.stdout.write(json.dumps(document, indent=2))


@contextmanager
def naming(file: object) -> Iterator[None]:
    """Puts a file's name before what is wrong with it."""
    try:
        yield
    except InvalidInputError as error:
        raise InvalidInputError(Problem(str(file), str(problem)) for problem in error.problems) from None


@contextmanager
def written(flag: str, path: Path) -> Iterator[IO[str]]:
    try:
        with path.open("w", encoding="utf-8", newline="") as file:
            yield file
    except OSError as error:
        raise refusal(flag, f"{path} cannot be written: {error.strerror}") from None
