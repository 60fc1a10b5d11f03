"""A study that the workers share. Like a run, it keeps its lines as they were."""

import uuid

from django.conf import settings
from django.db import models

from simulation.loading.version import engine_version
from simulation.models.run import ENDED, Run, Status


class Study(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=120)
    kind = models.CharField(max_length=20)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)
    ended_at = models.DateTimeField(null=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    planned_cases = models.IntegerField()
    done_cases = models.IntegerField(default=0)
    # The version that computes its cases.
    engine = models.CharField(max_length=16, blank=True, default=engine_version)
    error = models.TextField(blank=True)
    # JSON text, as in a run's record.
    document = models.TextField()
    result = models.TextField(blank=True)
    # The number of the newest task. Only that one calls a further worker, so repeated tasks do not multiply.
    ticket = models.IntegerField(default=0)
    enqueued_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-created_at"]
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return self.name

    @property
    def has_ended(self) -> bool:
        return self.status in ENDED


class StudyPart(models.Model):
    """Cases that have yet to be stored. Whoever holds the newest lease stores them, and deletes this."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="parts")
    first_case = models.IntegerField()
    case_count = models.IntegerField()
    lease = models.IntegerField(default=0)
    lease_until = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Cases from {self.first_case}"


class StudyCase(models.Model):
    study = models.ForeignKey(Study, models.CASCADE, related_name="cases", db_index=False)
    number = models.IntegerField()
    cell = models.IntegerField()
    has_hazard = models.BooleanField()
    json = models.TextField()
    # Once somebody has opened it.
    run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["study", "number"], name="case_number")]

    def __str__(self) -> str:
        return f"Case {self.number}"
