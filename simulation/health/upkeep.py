"""What an engineer does to the health record. Each deed goes in the audit log."""

from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from simulation.health import ledger, stored
from simulation.models import AuditEntry, Deed, HealthLog, HealthPlatform, Repair
from stations.spec.problems import refusal, unknown


@transaction.atomic
def note_repair(platform: HealthPlatform, door: str | None, day: date, note: str, user: User) -> Repair:
    """`door` is a name or a number, or None for all."""
    ledger.lock(platform)
    own = stored.standing(platform)
    # The site may be a day ahead of this computer, and a simulated log may be of any date.
    if day > max(timezone.localdate(), own.days[-1][0]) + timedelta(days=1):
        raise refusal("day", "is in the future; note a repair once it is done")
    names, number = {int(each): name for each, name in platform.door_names.items()}, None
    if door is not None:
        logged = range(1, own.doors.closings.shape[1] + 1) if own.doors else ()
        numbers = {name: each for each, name in names.items()} | {str(each): each for each in (*names, *logged)}
        if (number := numbers.get(door)) is None:
            raise refusal("door", unknown("door", door, numbers))
    repair = platform.repairs.create(door=number, day=day, note=note, by=user.username)
    stored.judge_anew(platform)
    _audit_repair(user, Deed.REPAIR, repair)
    return repair


@transaction.atomic
def delete_repair(repair_id: int, user: User) -> None:
    repair = Repair.objects.select_related("platform").get(pk=repair_id)
    ledger.lock(repair.platform)
    _audit_repair(user, Deed.DELETE_REPAIR, repair)
    repair.delete()
    stored.judge_anew(repair.platform)


@transaction.atomic
def remove_log(log_id: int, user: User) -> None:
    platform = HealthLog.objects.get(pk=log_id).platform
    ledger.lock(platform)
    log = HealthLog.objects.get(pk=log_id)
    if calls := ledger.remove(log):
        _audit(user, Deed.REMOVE_FIGURES, platform, log=log.name, calls=calls)


def _audit_repair(user: User, deed: Deed, repair: Repair) -> None:
    door = stored.repair_report(repair, repair.platform)["name"] or ""
    _audit(user, deed, repair.platform, door=door, day=str(repair.day), note=repair.note)


def _audit(user: User, deed: Deed, platform: HealthPlatform, **details: Any) -> None:
    details |= {"line": platform.line, "is_simulated": platform.is_simulated}
    AuditEntry.objects.create(user=user.username, deed=deed, run_name=platform.slug, sim_s=0, details=details)
