from collections.abc import Iterable
from typing import Any

from accounts.models import User
from simulation.models import AuditEntry, Deed, Link, Run


def note(user: User | None, deed: Deed, run: Run, /, **details: Any) -> None:
    """Call it in the deed's own transaction. What the service does by itself has no user, and is not logged."""
    if user:
        AuditEntry.objects.create(
            user=user.username, deed=deed, run_id=run.id, run_name=run.name, sim_s=run.sim_ms / 1000, details=details
        )


def note_link(user: str, deed: Deed, link: Link, changed: Iterable[str] = ()) -> None:
    """Every user can read the log, so it names the settings that changed, and none of their values."""
    details = {"changed": names} if (names := ", ".join(changed)) else {}
    AuditEntry.objects.create(user=user, deed=deed, run_name=str(link), sim_s=0, details=details)
