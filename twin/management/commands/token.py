from argparse import ArgumentParser
from typing import Any

from accounts.models import Token, User
from stations.spec.problems import refusal, unknown
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand


class Command(TwinCommand):
    help = "Prints a new API token for a user."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", metavar="USER")

    def handle(self, user: str, **options: Any) -> None:
        prepare_database()
        users = {found.username: found for found in User.objects.filter(is_active=True)}
        if user not in users:
            raise refusal("USER", unknown("active user", user, users))
        self.stdout.write(Token.issue(users[user]))
