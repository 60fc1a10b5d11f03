"""Orders that follow another after so much simulated time. The worker gives them, so no screen need stay open."""

from math import inf
from uuid import UUID

from django.db.models import F, Min

from simulation.models import FollowUp, LiveAction, Run


def start_clock(first: LiveAction) -> None:
    """Call it whenever an action is applied anew: after a worker's death that may be at another tick."""
    FollowUp.objects.filter(run=first.run_id, first_seq=first.seq).update(due_ms=F("after_ms") + first.applied_ms)


def next_due_ms(run_id: UUID) -> float:
    due_ms = FollowUp.objects.filter(run=run_id).aggregate(ms=Min("due_ms"))["ms"]
    return inf if due_ms is None else float(due_ms)


def give_due(run: Run) -> None:
    """Makes live actions of those whose time has come. Call it with the run locked, and save the run afterwards."""
    for due in run.follow_ups.filter(due_ms__lte=run.sim_ms).order_by("due_ms", "id"):
        run.actions.create(seq=run.actions.count() + 1, action=due.action, by=due.by)
        due.delete()
    run.orders_given += 1
