"""Each call's figures, and the repairs that start a new baseline. They hold names, and so outlive runs and lines."""

from django.db import models


class HealthPlatform(models.Model):
    """A platform's simulated figures have a row of their own. Change what belongs to one only with it locked."""

    line = models.CharField(max_length=50)
    slug = models.CharField(max_length=50)
    is_simulated = models.BooleanField()
    # As they were at its newest call. The doors' are by their numbers.
    name = models.CharField(max_length=120, blank=True)
    name_ko = models.CharField(max_length=120, blank=True)
    door_names = models.JSONField(default=dict)
    # Its entry in the line's ranking, judged at each change, since judging a whole line's year takes seconds.
    ranked = models.BinaryField(default=b"")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["line", "slug", "is_simulated"], name="health_platform")]

    def __str__(self) -> str:
        return self.slug


class HealthLog(models.Model):
    """The file or the feed that some calls came from."""

    platform = models.ForeignKey(HealthPlatform, models.CASCADE, related_name="logs")
    name = models.CharField(max_length=120)
    run_id = models.UUIDField(null=True, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    # Where its clock has no dates, the day on which that began.
    first_day = models.DateField(null=True)
    # A feed goes on after its calls have been removed. Those up to this event stay out.
    removed_seq = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return self.name


class HealthCall(models.Model):
    """`health/repeats.py` explains the fields by which two logs' records of one call are matched."""

    log = models.ForeignKey(HealthLog, models.CASCADE, related_name="calls", db_index=False)
    platform = models.ForeignKey(HealthPlatform, models.CASCADE, related_name="calls", db_index=False)
    # Of the run's last event that it rests on.
    seq = models.BigIntegerField()
    day = models.DateField()
    is_dated = models.BooleanField()
    at_ms = models.BigIntegerField()
    utc_ms = models.BigIntegerField(null=True)
    length_ms = models.BigIntegerField()
    merit = models.BigIntegerField()
    is_counted = models.BooleanField(default=True)
    figures = models.BinaryField()

    class Meta:
        indexes = [
            models.Index(fields=["log", "seq"], name="health_call_seq"),
            models.Index(fields=["platform", "day"], name="health_call_day"),
            models.Index(fields=["platform", "at_ms"], name="health_call_time"),
        ]

    def __str__(self) -> str:
        return f"Call on {self.day}"


class HealthDay(models.Model):
    """The sums of a day's counted calls. `health/sums.py` has the format."""

    platform = models.ForeignKey(HealthPlatform, models.CASCADE, related_name="days", db_index=False)
    day = models.DateField()
    sums = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["platform", "day"], name="health_day")]

    def __str__(self) -> str:
        return str(self.day)


class Repair(models.Model):
    platform = models.ForeignKey(HealthPlatform, models.CASCADE, related_name="repairs")
    # Empty for all of them.
    door = models.IntegerField(null=True)
    day = models.DateField()
    note = models.CharField(max_length=500, blank=True)
    by = models.CharField(max_length=150)

    class Meta:
        ordering = ["day", "id"]

    def __str__(self) -> str:
        return f"Repair on {self.day}"
