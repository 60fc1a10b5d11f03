"""What users ask of a run. Orders go through the database; Redis carries only the hint that there is work."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Any
from uuid import UUID

from celery import current_app
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from kombu.exceptions import OperationalError

from accounts.models import User
from simulation.engine.common.clock import TICK_MS
from simulation.models import ENDED, Deed, FollowUp, Link, LiveAction, Outdated, Record, Run, Status, Wanted
from simulation.runs import audit
from simulation.runs.archive import setup_of
from simulation.runs.lease import UNLEASED
from simulation.runs.lookup import setup_for
from simulation.runs.refusal import OrderRefusedError, OutdatedError
from simulation.scenario.schema import MOST_ACTIONS, Action, Scenario
from simulation.scenario.setup import Setup, action_problems
from stations.spec.problems import raise_any

TASK_NAME = "simulation.serve_run"
REQUEUE_AFTER = timedelta(seconds=5)
ONLY_LISTENS = "A shadow only listens: it commands nothing, and can only be stopped."
FED_BY_A_LINK = "A live link feeds this shadow. It ends when an engineer switches the link off in the admin."

logger = logging.getLogger(__name__)


def start(scenario: Scenario, user: User | None, is_demo: bool = False, **fields: Any) -> Run:
    setup = setup_for(scenario)
    with transaction.atomic():
        run = create(setup, user, is_demo=is_demo, **fields)
        audit.note(user, Deed.START, run, line=run.line)
    enqueue(run)
    return run


def create(setup: Setup, user: User | None, **fields: Any) -> Run:
    scenario = setup.scenario
    given = {"name": scenario.name, "duration_s": scenario.duration_s, "speed": scenario.speed} | fields
    run = Run.objects.create(line=setup.line.slug, created_by=user, **given)
    Record.objects.create(run=run, scenario=scenario.model_dump_json())
    return run


def pause(run_id: UUID, user: User | None = None) -> Run:
    with ordering(run_id, user, Deed.PAUSE) as run:
        run.wanted = Wanted.PAUSE
    return run


def resume(run_id: UUID, user: User | None = None) -> Run:
    with ordering(run_id, user, Deed.RESUME) as run:
        run.wanted, run.step_to_ms = Wanted.RUN, 0
        if run.status == Status.PAUSED:
            run.status = Status.QUEUED
    return run


def step(run_id: UUID, ticks: int, user: User | None = None) -> Run:
    with ordering(run_id, user, Deed.STEP, ticks=ticks) as run:
        if run.status != Status.PAUSED:
            raise OrderRefusedError(f"The run is {run.status}: pause it first.")
        run.step_to_ms = max(run.step_to_ms, run.sim_ms) + ticks * TICK_MS
    return run


def set_speed(run_id: UUID, speed: float, user: User | None = None) -> Run:
    with ordering(run_id, user, Deed.SPEED, speed=speed) as run:
        if run.speed is None:
            raise OrderRefusedError("A batch run goes as fast as it can. Give the scenario a `speed` to run it live.")
        run.speed = speed
    return run


def cancel(run_id: UUID, user: User | None = None) -> Run:
    with ordering(run_id, user, Deed.CANCEL) as run:
        run.wanted = Wanted.CANCEL
    return run


def add_action(run_id: UUID, action: Action, user: User) -> LiveAction:
    return add_sequence(run_id, [(0, action)], user)[0][0]


def add_sequence(
    run_id: UUID, timed: Sequence[tuple[int, Action]], user: User
) -> tuple[list[LiveAction], list[FollowUp]]:
    """Each action comes with its milliseconds after the first, whose own are 0."""
    setup, at_once, later = setup_of(run_id), list[LiveAction](), list[FollowUp]()
    with ordering(run_id, user, Deed.ACTION, **_fields(timed[0][1])) as run:
        roster = setup.roster
        live = map(Action.parse, run.actions.filter(action__do="add_train").values_list("action", flat=True))
        for earlier in (*setup.scenario.actions, *live):
            roster = roster.after(earlier)
        first_seq = run.actions.count() + 1
        # Past this, the run's scenario could not be run again.
        if first_seq - 1 + len(timed) + run.follow_ups.count() + len(setup.scenario.actions) > MOST_ACTIONS:
            raise OrderRefusedError(f"A run takes at most {MOST_ACTIONS:,} actions.")
        for after_ms, action in timed:
            raise_any(action_problems(action, setup, roster))
            given = {"action": _fields(action), "by": user.username}
            if after_ms:
                later.append(run.follow_ups.create(first_seq=first_seq, after_ms=after_ms, **given))
            else:
                at_once.append(run.actions.create(seq=first_seq + len(at_once), **given))
        for after_ms, action in timed[1:]:
            audit.note(user, Deed.ACTION, run, **_fields(action), **({"after_s": after_ms / 1000} if after_ms else {}))
    return at_once, later


def withdraw(run_id: UUID, user: User) -> list[FollowUp]:
    with ordering(run_id, user, Deed.WITHDRAW) as run:
        withdrawn = list(run.follow_ups.order_by("due_ms", "id"))
        run.follow_ups.all().delete()
    return withdrawn


def _fields(action: Action) -> dict[str, Any]:
    return action.model_dump(mode="json", exclude_none=True)


def enqueue(run: Run) -> None:
    Run.objects.filter(pk=run.pk).update(enqueued_at=timezone.now())
    send_task(TASK_NAME, run.queue, str(run.pk), run.queue)


def send_task(name: str, queue: str, *arguments: Any) -> None:
    """Only a hint. If Redis is away or loses it, the watchdog gives it again."""
    try:
        current_app.send_task(name, arguments, queue=queue, retry=False)
    except OperationalError as error:
        logger.warning("%s%s waits for Redis: %s", name, arguments, error)


def why_queued(run: Run) -> str:
    if run.lease_until and run.lease_until > timezone.now():
        return "A worker is preparing it."
    is_live = run.speed is not None
    served = Run.objects.filter(status=Status.RUNNING, is_shadow=False, speed__isnull=not is_live).exclude(UNLEASED)
    if not (count := served.count()):
        return "It waits for a worker."
    if is_live:
        return f"It waits for a live slot; live runs have {count}. Pausing or stopping one frees its slot."
    return f"It waits for a batch slot; batch runs have {count}."


def requeue_unserved() -> None:
    """The watchdog: asks again for every run that has work and no worker. A repeated task does no harm."""
    has_work = Q(status__in=[Status.QUEUED, Status.RUNNING], is_shadow=False) | (
        ~Q(status__in=ENDED) & Q(orders_taken__lt=F("orders_given"))
    )
    # A worker that dies during a step leaves its order taken and its lease unreleased.
    abandoned = Q(status=Status.PAUSED, lease_until__isnull=False)
    asked_lately = Q(enqueued_at__gt=timezone.now() - REQUEUE_AFTER)
    for run in Run.objects.filter(UNLEASED, has_work | abandoned).exclude(asked_lately).order_by("created_at"):
        enqueue(run)


def refuse_if_outdated(run: Run) -> None:
    if run.outdated in (Outdated.RUN, Outdated.BRANCH):
        raise OutdatedError(run)


@contextmanager
def ordering(run_id: UUID, user: User | None, deed: Deed, /, **details: Any) -> Iterator[Run]:
    with transaction.atomic():
        run = Run.objects.select_for_update().get(pk=run_id)
        refuse_if_outdated(run)
        if run.has_ended or run.wanted == Wanted.CANCEL:
            raise OrderRefusedError(f"The run has ended: it is {run.status if run.has_ended else Status.CANCELLED}.")
        if run.is_shadow and Link.objects.filter(run=run).exists():
            raise OrderRefusedError(FED_BY_A_LINK)
        if run.is_shadow and user and deed != Deed.CANCEL:
            raise OrderRefusedError(ONLY_LISTENS)
        audit.note(user, deed, run, **details)
        yield run
        run.orders_given += 1
        run.save()
    # A worker that holds the lease cannot let go without seeing this order.
    if run.lease_until is None:
        enqueue(run)
