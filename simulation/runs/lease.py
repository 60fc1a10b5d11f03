"""A fenced lease: one worker at a time writes a run, and one that has been replaced finds out before it writes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.db.models import Q
from django.db.models.functions import Now

from simulation.models import ENDED, Run

# By the database's clock, so that the machines' own need not agree.
LEASE_END = Now() + timedelta(seconds=6)
UNLEASED = Q(lease_until__isnull=True) | Q(lease_until__lt=Now())


class LeaseLostError(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Lease:
    run_id: UUID
    number: int

    @staticmethod
    @transaction.atomic
    def claim(run_id: UUID, queue: str) -> "Lease | None":
        """None if the run has ended, has a worker, or is now another queue's business."""
        run = Run.objects.select_for_update().filter(UNLEASED, pk=run_id).exclude(status__in=ENDED).first()
        if run is None or run.queue != queue:
            return None
        Run.objects.filter(pk=run_id).update(lease=run.lease + 1, lease_until=LEASE_END)
        return Lease(run_id, run.lease + 1)

    @contextmanager
    def writing(self) -> Iterator[Run]:
        """A transaction on the locked run, which renews the lease and is saved at the end."""
        with transaction.atomic():
            run = Run.objects.select_for_update().filter(pk=self.run_id, lease=self.number).first()
            if run is None:
                raise LeaseLostError
            run.lease_until = LEASE_END
            yield run
            run.save()

    def renew(self) -> None:
        with self.writing():
            pass
