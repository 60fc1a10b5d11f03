from argparse import ArgumentParser
from typing import Any

from axes.utils import reset as lift_lockout
from django.core.exceptions import ValidationError

from accounts.models import Role, User
from stations.spec.problems import refusal
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand


class Command(TwinCommand):
    help = "Adds a user, or resets one's password, and prints the new password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="USER")
        parser.add_argument("--role", choices=Role.values, help="a new user is a viewer unless this says otherwise")

    def handle(self, name: str, role: str | None, **options: Any) -> None:
        try:
            User(username=name).clean_fields(exclude=["password"])
        except ValidationError as error:
            raise refusal("USER", " ".join(error.messages)) from None
        prepare_database()
        user = User.objects.filter(username=name).first() or User(username=name)
        user.role, user.is_active = role or user.role, True
        lift_lockout(username=name)
        self.stdout.write(user.give_new_password())
