import sys
from typing import Any

from django.core.management import BaseCommand

from stations.spec import InvalidInputError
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
