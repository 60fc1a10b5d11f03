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
        parser.add_argument("--revoke-all", action="store_true", help="revoke all the user's tokens instead")

    def handle(self, user: str, revoke_all: bool, **options: Any) -> None:
        prepare_database()
        users = {found.username: found for found in User.objects.filter(is_active=True)}
        if user not in users:
            raise refusal("USER", unknown("active user", user, users))
        if revoke_all:
            self.stdout.write(f"Tokens revoked: {users[user].tokens.all().delete()[0]}")
        else:
            self.stdout.write(Token.issue(users[user]))
