"""A fenced lease on all the links of a line."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Q
from django.db.models.functions import Now

from simulation.models import LinkLease
from simulation.runs.lease import LEASE_END, LeaseLostError


@dataclass(frozen=True, slots=True)
class LineLease:
    line_slug: str
    number: int

    @staticmethod
    @transaction.atomic
    def claim(line_slug: str, even_if_abandoned: bool) -> "LineLease | None":
        """Abandoned is a lease that has run out without its holder letting go."""
        LinkLease.objects.get_or_create(line_slug=line_slug)
        free = Q(until=None) | Q(until__lt=Now()) if even_if_abandoned else Q(until=None)
        last = LinkLease.objects.select_for_update().filter(free, pk=line_slug).first()
        if last is None:
            return None
        LinkLease.objects.filter(pk=line_slug).update(number=last.number + 1, until=LEASE_END)
        return LineLease(line_slug, last.number + 1)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A transaction that renews the lease."""
        with transaction.atomic():
            if not LinkLease.objects.filter(pk=self.line_slug, number=self.number).update(until=LEASE_END):
                raise LeaseLostError
            yield

    def release(self) -> None:
        LinkLease.objects.filter(pk=self.line_slug, number=self.number).update(until=None)
