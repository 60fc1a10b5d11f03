import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.db import OperationalError, connection

from stations.spec.problems import refusal
from twin.management.base import TwinCommand


class Command(TwinCommand):
    help = "Copies the SQLite database to a new file, also while the twin runs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, file: Path, **options: Any) -> None:
        if connection.vendor != "sqlite":
            raise refusal("DATABASE_URL", "is not SQLite; use pg_dump")
        # Not prepared first: a backup before an upgrade must come before its migrations.
        if not Path(connection.settings_dict["NAME"]).exists():
            raise refusal("TWIN_DATA_DIR", "has no database yet")
        try:
            # It holds the hashes of passwords and tokens.
            file.touch(mode=0o600, exist_ok=False)
        except OSError as error:
            raise refusal("FILE", f"{file} cannot be made: {error.strerror}") from None
        try:
            with connection.cursor() as cursor:
                cursor.execute("VACUUM INTO %s", [os.fspath(file.absolute())])
        except OperationalError as error:
            file.unlink()
            raise refusal("FILE", f"{file} cannot be written: {error}") from None
