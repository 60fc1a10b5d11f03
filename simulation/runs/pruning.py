"""Deletes what ended long ago, if the operator has asked for that."""

from datetime import timedelta

from django.utils import timezone

from simulation.models import ENDED, Run, Study


def prune_oldest(keep_days: int | None) -> None:
    """One of each at a call, so that the database is never held for long."""
    if keep_days is not None:
        old = {"status__in": ENDED, "ended_at__lt": timezone.now() - timedelta(days=keep_days)}
        for oldest in (Run.objects.filter(**old).last(), Study.objects.filter(**old).only("id").last()):
            if oldest:
                oldest.delete()
