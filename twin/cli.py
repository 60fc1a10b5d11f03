"""`station-twin`, which is also `manage.py`."""

import os
import sys
from importlib.metadata import version

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, get_commands, load_command_class
from django.db import OperationalError

from stations.spec.problems import unknown

OWN_COMMANDS = (
    "up",
    "simulate",
    "study",
    "verify",
    "import_line",
    "import_timetable",
    "import_demand",
    "export_line",
    "shadow",
    "health",
    "emulate",
    "schema",
    "token",
    "user",
    "backup",
)
BAD_INPUT = 2
INTERRUPTED = 130


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "twin.settings"
    try:
        _run(sys.argv[1:])
    except ImproperlyConfigured as error:
        _refuse(str(error))
    except OperationalError as error:
        _refuse(f"the database (DATABASE_URL, or the one in TWIN_DATA_DIR) cannot be used: {error}")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(arguments: list[str]) -> None:
    import django

    if arguments == ["--version"]:
        print(version("station-twin"))
        return
    django.setup()
    if arguments in ([], ["help"], ["-h"], ["--help"]):
        print("usage: station-twin COMMAND [--help]\n")
        for name in OWN_COMMANDS:
            print(f"  {name:<18}{load_command_class('twin', name).help}")
        print("\nDjango's own commands work too: `station-twin help --commands` lists them.")
    elif arguments[0] in (*get_commands(), "help"):
        execute_from_command_line(["station-twin", *arguments])
    else:
        _refuse(unknown("command", arguments[0], OWN_COMMANDS))


def _refuse(message: str) -> None:
    print(f"station-twin: {message}", file=sys.stderr)
    sys.exit(BAD_INPUT)
