import os
from argparse import ArgumentParser
from typing import Any

from stations.spec.problems import refusal
from twin.management.base import TwinCommand
from twin.up.service import ROLES, run_service


class Command(TwinCommand):
    help = "Runs the whole twin until Ctrl-C: Redis, the workers and the web server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
        parser.add_argument("--host", default="127.0.0.1", help="the IPv4 address to listen on; default: %(default)s")
        parser.add_argument("--no-demo", action="store_true", help="do not start the demonstration run")
        parser.add_argument("--only", choices=ROLES, action="append", help="run just this part; give it again for more")

    def handle(self, port: int, host: str, no_demo: bool, only: list[str] | None, **options: Any) -> None:
        if not 0 <= port <= 65_535:
            raise refusal("--port", f"should be from 1 to 65535, or 0 for any free port, not {port}")
        if only and not (os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL")):
            raise refusal("--only", "needs DATABASE_URL and REDIS_URL, which the other parts must share")
        run_service(host, port, not no_demo, only or ROLES)
