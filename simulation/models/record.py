"""What a run has stored."""

from django.db import models
from django.utils import timezone

from simulation.models.run import Run

RECORD_FORMAT = 1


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


class Keyframe(models.Model):
    """The engine's state now and then, so that a branch need not compute the run from its beginning."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="keyframes", db_index=False)
    sim_ms = models.BigIntegerField()
    actions_applied = models.IntegerField()
    snapshot = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "sim_ms"], name="keyframe_time")]

    def __str__(self) -> str:
        return f"Keyframe at {self.sim_ms} ms"


class LiveAction(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="actions", db_index=False)
    seq = models.IntegerField()
    action = models.JSONField()
    by = models.CharField(max_length=150)
    created_at = models.DateTimeField(default=timezone.now)
    applied_ms = models.BigIntegerField(null=True)

    class Meta:
        ordering = ["seq"]
        constraints = [models.UniqueConstraint(fields=["run", "seq"], name="action_seq")]

    def __str__(self) -> str:
        return f"Action {self.seq}"


class FollowUp(models.Model):
    """An order that becomes a live action some time after the first of its sequence has been applied."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="follow_ups")
    first_seq = models.IntegerField()
    after_ms = models.IntegerField()
    due_ms = models.BigIntegerField(null=True)
    action = models.JSONField()
    by = models.CharField(max_length=150)

    def __str__(self) -> str:
        return f"Follow-up of action {self.first_seq}"


class StoredEvent(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="events", db_index=False)
    seq = models.BigIntegerField()
    level = models.CharField(max_length=10)
    kind = models.CharField(max_length=50)
    # The platform, train or points that the subject is or belongs to.
    owner = models.CharField(max_length=120)
    # What the columns lack: `[t_s, the subject after its owner, message, details]`, as `runs/event_text.py` packs it.
    deflated = models.BinaryField(default=b"")
    # Older rows have that here as text, or else the whole event.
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
    # Only where the trains are, so that a diagram of hours need not read the pictures.
    places = models.BinaryField(default=b"")

    class Meta:
        indexes = [models.Index(fields=["run", "first_ms"], name="reel_time")]

    def __str__(self) -> str:
        return f"Reel from {self.first_ms} ms"


class SignalPage(models.Model):
    """What a logger on each simulated platform wrote down, up to a time. `runs/reading_pages.py` has the format."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="signal_pages")
    last_ms = models.BigIntegerField()
    readings = models.BinaryField()

    def __str__(self) -> str:
        return f"Signals up to {self.last_ms} ms"
