"""Makes an empty data folder ready for any command."""

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from accounts.models import Role, User
from stations import store

ADMIN = "admin"


def prepare_database() -> None:
    with FileLock(settings.DATA_DIR / "prepare.lock"):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        store.load_bundled()
        if not User.objects.exists():
            # With no password, which matches nothing, until `up` makes one and can show it.
            User.objects.create(username=ADMIN, role=Role.ENGINEER)


def first_password() -> str | None:
    admin = User.objects.filter(username=ADMIN, password="").first()
    return admin.give_new_password() if admin else None
