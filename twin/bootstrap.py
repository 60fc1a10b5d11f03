"""Makes an empty data folder ready for any command."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from accounts.models import Role, SecretKey, User
from stations import store

ADMIN = "admin"
PREPARE_LOCK = int.from_bytes(b"twin")


def prepare_database() -> None:
    with FileLock(settings.DATA_DIR / "prepare.lock"), _one_machine_at_a_time():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        store.load_bundled()
        if not User.objects.exists():
            # With no password, which matches nothing, until `up` makes one and can show it.
            User.objects.create(username=ADMIN, role=Role.ENGINEER)


def first_password() -> str | None:
    with _one_machine_at_a_time():
        admin = User.objects.filter(username=ADMIN, password="").first()
        return admin.give_new_password() if admin else None


def share_secret_key() -> None:
    """The first web process gives its own key to all."""
    if settings.SECRET_KEY_IS_IN_DATABASE:
        settings.SECRET_KEY = SecretKey.objects.get_or_create(pk=1, defaults={"text": settings.SECRET_KEY})[0].text
        connection.close()


@contextmanager
def _one_machine_at_a_time() -> Iterator[None]:
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [PREPARE_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [PREPARE_LOCK])
