"""A run. Nothing here refers to a station, so editing or deleting one leaves stored runs alone."""

import uuid

from django.conf import settings
from django.db import models

from simulation.loading.version import engine_version


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    PAUSED = "paused"
    FINISHED = "finished"
    FAILED = "failed"
    CANCELLED = "cancelled"


ENDED = (Status.FINISHED, Status.FAILED, Status.CANCELLED)


class Wanted(models.TextChoices):
    RUN = "run"
    PAUSE = "pause"
    CANCEL = "cancel"


class Outdated(models.TextChoices):
    """How a change of the engine has touched a run. The label tells the user."""

    RUN = "run", "Another version of the engine began this run, and this one cannot go on with it. Its record is kept."
    BRANCH = "branch", "This version of the engine computes the run's past differently, so it cannot branch from there."
    CANCELLED = "cancelled", "Another version of the engine began this run. Its result is summed up from its record."
    CASE = "case", "Another version of the engine computed the study. This case is computed anew, and may differ."


class Run(models.Model):
    """Small, because its worker reads it ten times a second. The bulk is in its `Record`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=120)
    line = models.CharField(max_length=50)
    is_demo = models.BooleanField(default=False)
    # The shadow of a field log, and no simulation.
    is_shadow = models.BooleanField(default=False)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)
    duration_s = models.FloatField(null=True)
    # A branch copies its parent's record, and so outlives it.
    parent = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    branched_ms = models.BigIntegerField(null=True)
    # Grows whenever an alarm changes. Frames carry it, and so every screen learns of an acknowledgement.
    alarm_version = models.BigIntegerField(default=0)

    # What operators ask for. Every order or action raises `orders_given`.
    wanted = models.CharField(max_length=10, choices=Wanted, default=Wanted.RUN)
    speed = models.FloatField(null=True, help_text="Empty for a batch run.")
    step_to_ms = models.BigIntegerField(default=0)
    orders_given = models.IntegerField(default=0)

    # What the worker has done.
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    orders_taken = models.IntegerField(default=0)
    sim_ms = models.BigIntegerField(default=0)
    # In real seconds, at its speed.
    behind_s = models.FloatField(default=0)
    event_count = models.BigIntegerField(default=0)
    digest = models.CharField(max_length=64, blank=True)
    # The version that computed it. Only that one trusts its saved states.
    engine = models.CharField(max_length=16, blank=True, default=engine_version)
    outdated = models.CharField(max_length=10, choices=Outdated, blank=True)
    passed = models.BooleanField(null=True)
    error = models.TextField(blank=True)
    ended_at = models.DateTimeField(null=True)

    # Only the holder of the newest lease may write.
    lease = models.IntegerField(default=0)
    lease_until = models.DateTimeField(null=True)
    enqueued_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_ended(self) -> bool:
        return self.status in ENDED

    @property
    def queue(self) -> str:
        """Both kinds of worker take `brief` work, so that a pause or a cancel need not wait for a slot."""
        if self.wanted != Wanted.RUN or (self.is_shadow and self.speed):
            return "brief"
        return "batch" if self.speed is None else "live"
