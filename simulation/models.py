"""A run and its record. Nothing here refers to a station, so editing or deleting one leaves stored runs alone."""

import uuid

from django.conf import settings
from django.db import models

RECORD_FORMAT = 1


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


class Run(models.Model):
    """Small, because its worker reads it ten times a second. The bulk is in its `Record`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=120)
    line = models.CharField(max_length=50)
    is_demo = models.BooleanField(default=False)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)
    duration_s = models.FloatField(null=True)

    # What operators ask for. Every order or action raises `orders_given`.
    wanted = models.CharField(max_length=10, choices=Wanted, default=Wanted.RUN)
    speed = models.FloatField(null=True, help_text="Empty for a batch run.")
    step_to_ms = models.BigIntegerField(default=0)
    orders_given = models.IntegerField(default=0)

    # What the worker has done.
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    orders_taken = models.IntegerField(default=0)
    sim_ms = models.BigIntegerField(default=0)
    event_count = models.BigIntegerField(default=0)
    digest = models.CharField(max_length=64, blank=True)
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
        if self.wanted != Wanted.RUN:
            return "brief"
        return "batch" if self.speed is None else "live"


class Record(models.Model):
    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="record")
    format = models.IntegerField(default=RECORD_FORMAT)
    # JSON text, with the line in place and every default written out. PostgreSQL's JSON type would reorder it.
    scenario = models.TextField()
    result = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Record of {self.run_id}"


class Checkpoint(models.Model):
    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="checkpoint")
    sim_ms = models.BigIntegerField()
    actions_applied = models.IntegerField()
    snapshot = models.BinaryField()
    picture = models.BinaryField()

    def __str__(self) -> str:
        return f"Checkpoint at {self.sim_ms} ms"


class LiveAction(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="actions", db_index=False)
    seq = models.IntegerField()
    action = models.JSONField()
    by = models.CharField(max_length=150)
    created_at = models.DateTimeField(auto_now_add=True)
    applied_ms = models.BigIntegerField(null=True)

    class Meta:
        ordering = ["seq"]
        constraints = [models.UniqueConstraint(fields=["run", "seq"], name="action_seq")]

    def __str__(self) -> str:
        return f"Action {self.seq}"


class StoredEvent(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="events", db_index=False)
    seq = models.BigIntegerField()
    level = models.CharField(max_length=10)
    kind = models.CharField(max_length=50)
    # The platform, train or points that the subject is or belongs to.
    owner = models.CharField(max_length=120)
    json = models.TextField()

    class Meta:
        ordering = ["seq"]
        constraints = [models.UniqueConstraint(fields=["run", "seq"], name="event_seq")]
        indexes = [models.Index(fields=["run", "owner", "seq"], name="event_owner")]

    def __str__(self) -> str:
        return f"Event {self.seq}"


class Reel(models.Model):
    """Pictures of a stretch of the run, so that a replay needs no engine. `runs/reels.py` has the format."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="reels", db_index=False)
    first_ms = models.BigIntegerField()
    pictures = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["run", "first_ms"], name="reel_time")]

    def __str__(self) -> str:
        return f"Reel from {self.first_ms} ms"
