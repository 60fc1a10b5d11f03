"""A run's alarms, through the states of ISA-18.2. They are shared by all screens, and change nothing in the run.

    NORMAL -raised-> UNACKNOWLEDGED -acknowledge-> ACKNOWLEDGED -cleared-> NORMAL
                       |   ^
               cleared v   | raised
                      CLEARED -acknowledge-> NORMAL

SHELVED hides an alarm whatever it does. It comes back as UNACKNOWLEDGED if it then stands, and otherwise as NORMAL.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import User
from simulation.engine.common.alarm_kinds import ALARM_KINDS, Priority
from simulation.engine.common.events import AlarmKey, Event, alarm_key_of, details_of, time_ms_of
from simulation.models import Alarm, Deed, Run
from simulation.models import AlarmState as State
from simulation.runs import audit
from simulation.runs.refusal import OrderRefusedError

WHEN_RAISED = {State.NORMAL: State.UNACKNOWLEDGED, State.CLEARED: State.UNACKNOWLEDGED}
WHEN_CLEARED = {State.UNACKNOWLEDGED: State.CLEARED, State.ACKNOWLEDGED: State.NORMAL}
WHEN_ACKNOWLEDGED = {State.UNACKNOWLEDGED: State.ACKNOWLEDGED, State.CLEARED: State.NORMAL}
NOT_ACKNOWLEDGED = {"acknowledged_by": "", "acknowledged_at": None}
# Beyond the `seq` of any event, from which other alarms take their numbers.
FIRST_CARRIED_NUMBER = 1_000_000_001


def alarms_at(run: Run, at_ms: int | None = None) -> QuerySet[Alarm]:
    """As they were at a time, or as they are."""
    if at_ms is None:
        return run.alarms.filter(until_ms=None)
    return run.alarms.filter(Q(until_ms=None) | Q(until_ms__gt=at_ms), from_ms__lte=at_ms)


def record(run: Run, events: Iterable[Event]) -> None:
    """Call it with the run locked, and save the run afterwards."""
    changes = [(key, event) for event in events if (key := alarm_key_of(event))]
    if not changes:
        return
    stored = list(alarms_at(run).filter(kind__in={key[0] for key, _ in changes}))
    current: dict[AlarmKey, Alarm] = {(alarm.kind, alarm.subject, alarm.unit): alarm for alarm in stored}
    fresh = []
    for key, event in changes:
        now_ms, alarm = time_ms_of(event), current.get(key)
        if event["kind"] != "alarm_cleared":
            current[key] = _raised(alarm or _unraised(run, key, event), event)
        elif alarm:
            current[key] = _next(alarm, now_ms, WHEN_CLEARED, cleared_ms=now_ms)
        else:
            continue
        fresh.append(current[key])
    Alarm.objects.bulk_update([alarm for alarm in stored if alarm.until_ms is not None], ["until_ms"])
    Alarm.objects.bulk_create(fresh)
    run.alarm_version += 1


def go_back(run: Run, to_ms: int) -> list[Alarm]:
    """Forgets all after a time, for a shadow that judges it anew. Gives the alarms as they were until now."""
    before = list(alarms_at(run))
    run.alarms.filter(from_ms__gt=to_ms).delete()
    run.alarms.filter(until_ms__gt=to_ms).update(until_ms=None)
    run.alarm_version += 1
    return before


def answer_as_before(run: Run, before: Iterable[Alarm]) -> None:
    """What was acknowledged or shelved stays so, unless it has come more often."""
    for old in before:
        alarm = alarms_at(run).filter(kind=old.kind, subject=old.subject, unit=old.unit).first()
        if alarm and old.state == State.SHELVED and alarm.state != State.SHELVED:
            shelf = {name: getattr(old, name) for name in ("state", "shelved_by", "shelved_until", "shelved_for")}
            _store(run, alarm, _next(alarm, run.sim_ms, {}, **shelf))
        elif alarm and old.acknowledged_at and alarm.count <= old.count and State(alarm.state) in WHEN_ACKNOWLEDGED:
            by = {name: getattr(old, name) for name in NOT_ACKNOWLEDGED}
            _store(run, alarm, _next(alarm, run.sim_ms, WHEN_ACKNOWLEDGED, **by))


def carry_over(before: Run, run: Run) -> list[AlarmKey]:
    """Shows a run's alarms from the start of the one that follows it. Gives those whose cause lasts."""
    carried = list(alarms_at(before).exclude(state=State.NORMAL).order_by("number"))
    for number, alarm in enumerate(carried, FIRST_CARRIED_NUMBER):
        alarm.pk, alarm.run, alarm.number = None, run, number
        alarm.from_ms = alarm.first_ms = alarm.last_ms = 0
        alarm.cleared_ms = None if alarm.cleared_ms is None else 0
    Alarm.objects.bulk_create(carried)
    run.alarm_version += 1
    return [(alarm.kind, alarm.subject, alarm.unit) for alarm in carried if alarm.cleared_ms is None]


def acknowledge(run_id: UUID, number: int, user: User, count: int | None = None) -> Alarm:
    """`count` is as the operator saw it: an alarm that has cleared and come again since then is news."""
    with _changing(run_id, number) as (run, alarm):
        if State(alarm.state) not in WHEN_ACKNOWLEDGED:
            return alarm
        if count is not None and count < alarm.count and _has_cleared_since(run, number, count):
            raise OrderRefusedError("The alarm has come again since you saw it.")
        _log(user, Deed.ACKNOWLEDGE, run, alarm)
        by = {"acknowledged_by": user.username, "acknowledged_at": timezone.now()}
        return _store(run, alarm, _next(alarm, run.sim_ms, WHEN_ACKNOWLEDGED, **by))


def shelve(run_id: UUID, number: int, user: User, for_s: float, reason: str) -> Alarm:
    """For so many real seconds, since it is people who must come back to it."""
    with _changing(run_id, number) as (run, alarm):
        if ALARM_KINDS[alarm.kind].priority is Priority.CRITICAL:
            raise OrderRefusedError("A hazard cannot be shelved.")
        _log(user, Deed.SHELVE, run, alarm, for_s=for_s, reason=reason)
        shelf = {"shelved_by": user.username, "shelved_until": timezone.now() + timedelta(seconds=for_s)}
        return _store(run, alarm, _next(alarm, run.sim_ms, {}, state=State.SHELVED, shelved_for=reason, **shelf))


def unshelve(run_id: UUID, number: int, user: User | None) -> Alarm:
    """With no user, only if its time is up."""
    with _changing(run_id, number) as (run, alarm):
        if alarm.shelved_until is None or (user is None and alarm.shelved_until > timezone.now()):
            return alarm
        _log(user, Deed.UNSHELVE, run, alarm)
        stands = alarm.cleared_ms is None
        back = {"state": State.UNACKNOWLEDGED, **NOT_ACKNOWLEDGED} if stands else {"state": State.NORMAL}
        return _store(
            run, alarm, _next(alarm, run.sim_ms, {}, shelved_by="", shelved_until=None, shelved_for="", **back)
        )


def unshelve_expired() -> None:
    expired = Alarm.objects.filter(until_ms=None, state=State.SHELVED, shelved_until__lte=timezone.now())
    for run_id, number in expired.values_list("run", "number"):
        unshelve(run_id, number, None)


def _unraised(run: Run, key: AlarmKey, event: Event) -> Alarm:
    names = dict(zip(("kind", "subject", "unit"), key, strict=True))
    return Alarm(run=run, number=event["seq"], state=State.NORMAL, count=0, first_ms=time_ms_of(event), **names)


def _raised(alarm: Alarm, event: Event) -> Alarm:
    now_ms = time_ms_of(event)
    news = {"message": event["message"], "count": alarm.count + 1, "last_ms": now_ms, "raised_at": timezone.now()}
    news["details"] = details_of(event)
    is_news = State(alarm.state) in WHEN_RAISED
    return _next(alarm, now_ms, WHEN_RAISED, cleared_ms=None, **news, **(NOT_ACKNOWLEDGED if is_news else {}))


def _next(alarm: Alarm, now_ms: int, moves: dict[State, State], **changes: Any) -> Alarm:
    """Ends a row, and gives the one that follows it. Neither is saved."""
    following = copy(alarm)
    following.pk, following._state.adding = None, True
    following.from_ms = alarm.until_ms = now_ms
    for name, value in ({"state": moves.get(State(alarm.state), alarm.state)} | changes).items():
        setattr(following, name, value)
    return following


def _has_cleared_since(run: Run, number: int, count: int) -> bool:
    newest = alarms_at(run).get(number=number).count
    return run.alarms.filter(number=number, count__gte=count, count__lt=newest, cleared_ms__isnull=False).exists()


@contextmanager
def _changing(run_id: UUID, number: int) -> Iterator[tuple[Run, Alarm]]:
    with transaction.atomic():
        run = Run.objects.select_for_update().get(pk=run_id)
        yield run, alarms_at(run).get(number=number)


def _store(run: Run, before: Alarm, after: Alarm) -> Alarm:
    before.save(update_fields=["until_ms"])
    after.save()
    run.alarm_version += 1
    run.save(update_fields=["alarm_version"])
    return after


def _log(user: User | None, deed: Deed, run: Run, alarm: Alarm, **details: Any) -> None:
    audit.note(user, deed, run, alarm=alarm.number, kind=alarm.kind, subject=alarm.subject, **details)
