"""A real platform's log. Its shadow is a run, so that alarms, events and replay work as for any other."""

from django.db import models

from simulation.models.run import Run


class Feed(models.Model):
    """Change it only with its run locked."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="feed")
    platform = models.CharField(max_length=50)
    silence_s = models.FloatField()
    # How long a live feed may go without a batch. Empty for a file.
    timeout_s = models.FloatField(null=True)
    # When that time is up. Empty until the first row, and while the feed is silent.
    silent_at = models.DateTimeField(null=True, db_index=True)
    is_simulated = models.BooleanField(default=False)
    clock = models.CharField(max_length=30, blank=True)
    clock_offset_s = models.IntegerField(default=0)
    # The rest of its `Clock`: the zone, and where the offset or the clock itself changed.
    clock_details = models.JSONField(default=dict)
    origin_ms = models.BigIntegerField(default=0)
    newest_ms = models.BigIntegerField(null=True)

    # How its batches are read: the encoding, date order, time zone and point map that it was opened with.
    form = models.JSONField(default=dict)
    # The signals that its rows have had.
    signals = models.JSONField(default=list)
    warnings = models.JSONField(default=list)

    rows = models.BigIntegerField(default=0)
    repeated_rows = models.BigIntegerField(default=0)
    late_rows = models.BigIntegerField(default=0)
    # The place of the earliest late row that the shadow has yet to go back for.
    changed_from = models.BigIntegerField(null=True)

    def __str__(self) -> str:
        return f"Feed of {self.platform}"


class FeedPage(models.Model):
    """Readings in the order of their times. `runs/reading_pages.py` has the format."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="feed_pages", db_index=False)
    # The place of its first reading among all, and of the one after its last.
    start = models.BigIntegerField()
    stop = models.BigIntegerField()
    last_ms = models.BigIntegerField()
    readings = models.BinaryField()

    class Meta:
        ordering = ["stop"]
        constraints = [models.UniqueConstraint(fields=["run", "stop"], name="feed_page_stop")]

    def __str__(self) -> str:
        return f"Readings from {self.start}"


class FeedBatch(models.Model):
    """The rows of a batch as they came, kept while a late one could still change the readings that they make."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="feed_batches", db_index=False)
    last_ms = models.BigIntegerField()
    samples = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["run", "last_ms"], name="feed_batch_last")]

    def __str__(self) -> str:
        return f"Rows up to {self.last_ms}"
