"""A branch: a new run that is its parent up to a moment, record and all, and its own from there on."""

from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet

from accounts.models import User
from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.events import FIRST_DIGEST, details_of, digest_after, time_ms_of
from simulation.models import Alarm, Checkpoint, Deed, FollowUp, LiveAction, Run, StoredEvent, Wanted
from simulation.runs import audit, orders
from simulation.runs.archive import event_count_at, events_of, picture_at, scenario_of, setup_of, stored_event
from simulation.runs.lease import Lease
from simulation.runs.reading_pages import logged_up_to
from simulation.runs.reels import cut_short
from simulation.runs.refusal import OrderRefusedError
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations.spec.problems import refusal

EVENTS_PER_WRITE = 2_000
ROWS_PER_WRITE = 50


def later_actions(run: Run, at_s: float) -> list[dict[str, Any]]:
    """Scripted and live, in their order."""
    return [action for action in scenario_of(run)["actions"] if to_tick_ms(action["at_s"]) > to_tick_ms(at_s)]


def start(
    parent_id: UUID, at_s: float, user: User, leave_out: Collection[int] = (), paused: bool = False, **changes: Any
) -> Run:
    """`leave_out` are places among the later actions. `changes` are to the scenario's name, speed and duration."""
    at_ms = to_tick_ms(at_s)
    # Together, since the parent may take one more action at this very tick.
    with transaction.atomic():
        parent = Run.objects.select_for_update().get(pk=parent_id)
        past = list(parent.actions.filter(applied_ms__lte=at_ms))
        to_come = list(parent.follow_ups.filter(first_seq__lte=len(past)).order_by("id"))
    if parent.is_shadow:
        raise OrderRefusedError(orders.ONLY_LISTENS)
    orders.refuse_if_outdated(parent)
    if at_ms > parent.sim_ms:
        raise refusal("at_s", f"is past the run's time, {parent.sim_ms / 1000:g} s")
    later, original = later_actions(parent, at_s), setup_of(parent_id).scenario
    if beyond := [place for place in leave_out if place >= len(later)]:
        raise refusal("leave_out", f"there is no later action {beyond[0]}: there are {len(later)}, counted from 0")
    # Past live actions stay live ones, with their operators; so the script up to here is the parent's own.
    script = [action for action in original.actions if to_tick_ms(action.at_s) <= at_ms]
    kept = [action for place, action in enumerate(later) if place not in leave_out]
    ending = {"duration_s": scenario_of(parent)["duration_s"] if parent.has_ended else parent.duration_s}
    scenario = Scenario.parse(dict(original) | ending | {"speed": parent.speed} | changes | {"actions": script + kept})
    if scenario.duration_s is not None and to_tick_ms(scenario.duration_s) < at_ms:
        raise refusal("duration_s", "is before the moment of the branch")
    setup = prepare(scenario, [live.action for live in past])
    with transaction.atomic():
        shared = {"branched_ms": at_ms, "sim_ms": at_ms, "event_count": event_count_at(parent, at_ms)}
        wanted = Wanted.PAUSE if paused else Wanted.RUN
        run = orders.create(setup, user, parent=parent, engine=parent.engine, wanted=wanted, **shared)
        LiveAction.objects.bulk_create(_copies(past, run))
        FollowUp.objects.bulk_create(_copies(to_come, run))
        audit.note(user, Deed.BRANCH, run, parent=str(parent.id), left_out=len(later) - len(kept))
    orders.enqueue(run)
    return run


def inherit(run: Run, lease: Lease) -> None:
    """Leaves the branch as a worker's death would: all events up to its time, and a saved state from before that.

    The worker then computes the rest, and the digest proves that it arrives where the parent was.
    """
    parent = run.parent
    with lease.writing() as held:
        # An earlier worker may have died half way.
        for own in (run.events, run.reels, run.keyframes, run.alarms, run.signal_pages):
            own.all().delete()
        if parent is None or not run.event_count:
            # There is no record to copy, so all is computed.
            held.event_count = run.event_count = 0
            return
    keyframes = parent.keyframes.filter(sim_ms__lte=run.sim_ms).order_by("sim_ms")
    _copy(keyframes, run, lease)
    saved_ms = _saved_ms(run)
    _copy(parent.reels.filter(first_ms__lt=saved_ms).order_by("id"), run, lease)
    _copy(parent.signal_pages.filter(last_ms__lte=saved_ms).order_by("id"), run, lease)
    _copy(parent.alarms.filter(from_ms__lte=run.sim_ms).order_by("id"), run, lease)
    digest, count = FIRST_DIGEST, 0
    events = events_of(parent.id, seq__lte=run.event_count)
    while page := list(islice(events, EVENTS_PER_WRITE)):
        for event in page:
            digest = digest_after(digest, time_ms_of(event), event["kind"], event["subject"], details_of(event))
        with lease.writing():
            count += len(StoredEvent.objects.bulk_create(stored_event(run, event) for event in page))
    with lease.writing() as held:
        Alarm.objects.filter(run=run, until_ms__gt=run.sim_ms).update(until_ms=None)
        held.event_count, held.digest, held.alarm_version = count, digest.hex(), held.alarm_version + 1
    run.refresh_from_db()


def inherit_the_rest(run: Run) -> None:
    """For a branch that cannot be computed: the pictures and signals from its saved state up to its moment.

    Call it within the lease's transaction.
    """
    parent, saved_ms, at_ms = run.parent, _saved_ms(run), run.sim_ms
    if parent is None or (picture := picture_at(parent, at_ms)) is None:
        return
    for reel in parent.reels.filter(first_ms__range=(saved_ms, at_ms)).order_by("id"):
        pictures, places = cut_short(bytes(reel.pictures), bytes(reel.places), at_ms)
        run.reels.create(first_ms=reel.first_ms, pictures=pictures, places=places)
    for page in parent.signal_pages.filter(last_ms__gt=saved_ms).order_by("id").iterator(ROWS_PER_WRITE):
        run.signal_pages.create(last_ms=min(page.last_ms, at_ms), readings=logged_up_to(bytes(page.readings), at_ms))
        if page.last_ms > at_ms:
            break
    Checkpoint.objects.create(run=run, sim_ms=at_ms, actions_applied=0, snapshot=b"", picture=picture)


def _saved_ms(run: Run) -> int:
    return run.keyframes.order_by("sim_ms").values_list("sim_ms", flat=True).last() or 0


def _copy(rows: QuerySet[Any], run: Run, lease: Lease) -> None:
    keys = list(rows.values_list("pk", flat=True))
    for first in range(0, len(keys), ROWS_PER_WRITE):
        page = list(rows.filter(pk__in=keys[first : first + ROWS_PER_WRITE]))
        with lease.writing():
            rows.model.objects.bulk_create(_copies(page, run))


def _copies(rows: list[Any], run: Run) -> Iterator[Any]:
    for row in rows:
        row.pk, row.run = None, run
        yield row
