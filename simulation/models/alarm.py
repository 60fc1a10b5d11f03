from django.db import models

from simulation.models.run import Run


class AlarmState(models.TextChoices):
    """The states of ISA-18.2. An alarm that is back to normal stays in sight until someone has acknowledged it."""

    UNACKNOWLEDGED = "unacknowledged"
    ACKNOWLEDGED = "acknowledged"
    CLEARED = "cleared_unacknowledged"
    SHELVED = "shelved"
    NORMAL = "normal"


class Alarm(models.Model):
    """An alarm as it was for a span of the run. Each change begins a new row, so a replay can show any moment."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="alarms", db_index=False)
    from_ms = models.BigIntegerField()
    # Empty for the row that holds now.
    until_ms = models.BigIntegerField(null=True)

    # The `seq` of the event that first raised it.
    number = models.BigIntegerField()
    kind = models.CharField(max_length=50)
    subject = models.CharField(max_length=200)
    unit = models.CharField(max_length=50, blank=True)
    state = models.CharField(max_length=30, choices=AlarmState)
    message = models.TextField()
    # The engine's details of the latest event, from which its remedies are worked out.
    details = models.JSONField(default=dict)
    count = models.IntegerField()
    first_ms = models.BigIntegerField()
    last_ms = models.BigIntegerField()
    raised_at = models.DateTimeField()
    cleared_ms = models.BigIntegerField(null=True)

    acknowledged_by = models.CharField(max_length=150, blank=True)
    acknowledged_at = models.DateTimeField(null=True)
    shelved_by = models.CharField(max_length=150, blank=True)
    shelved_until = models.DateTimeField(null=True)
    shelved_for = models.CharField(max_length=120, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["run", "until_ms"], name="alarm_time"),
            models.Index(
                fields=["shelved_until"], name="alarm_shelf", condition=models.Q(until_ms=None, state="shelved")
            ),
        ]

    def __str__(self) -> str:
        return f"{self.kind} of {self.subject}"
