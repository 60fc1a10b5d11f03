"""A live link to a real platform. It names its platform by slugs, and so outlives an edit or an import of the line."""

from django.db import models
from django.db.models.functions import Now

from simulation.models.run import Run


class Link(models.Model):
    # What an engineer sets. Only the admin writes these.
    line_slug = models.CharField("line", max_length=50)
    platform_slug = models.CharField("platform", max_length=50)
    is_enabled = models.BooleanField("switched on", default=True)
    url = models.CharField("URL", max_length=300)
    point_map = models.TextField(help_text="Where each signal comes from, in YAML or JSON.")
    time_zone = models.CharField(
        max_length=64, default="UTC", help_text="Such as Asia/Seoul. Times are shown in it, and days are counted by it."
    )
    username = models.CharField(max_length=200, blank=True)
    # The password and the certificates by name, each encrypted by `runs/sealing.py`.
    sealed = models.JSONField(default=dict, editable=False)
    # Grows with each edit, so that the worker connects anew.
    revision = models.IntegerField(default=0, editable=False)

    # What its worker has seen.
    run = models.OneToOneField(Run, models.SET_NULL, null=True, editable=False, related_name="link")
    # Where that run's rows are from, and a hash of its point map and platform. With others, another run begins.
    run_url = models.CharField(max_length=300, blank=True, editable=False)
    run_basis = models.CharField(max_length=64, blank=True, editable=False)
    is_connected = models.BooleanField(default=False, editable=False)
    problem = models.TextField(blank=True, editable=False)
    # It stays when the problem has gone.
    last_problem = models.TextField("last error", blank=True, editable=False)
    last_problem_at = models.DateTimeField(null=True, editable=False)
    heard_at = models.DateTimeField("last heard", null=True, editable=False)

    class Meta:
        verbose_name = "live link"
        ordering = ["line_slug", "platform_slug"]
        constraints = [models.UniqueConstraint(fields=["line_slug", "platform_slug"], name="link_platform")]

    def __str__(self) -> str:
        return f"{self.line_slug}: {self.platform_slug}"


# A link that has been switched off still needs a worker to end its run.
NEEDS_WORKER = models.Q(is_enabled=True) | models.Q(run__isnull=False)


class LinkLease(models.Model):
    """Which worker holds a line's links. Only the holder of the newest number may write."""

    line_slug = models.CharField(max_length=50, primary_key=True)
    number = models.IntegerField(default=0)
    # Empty once its holder has let go.
    until = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Lease of the links of {self.line_slug}"


def held_lines() -> "models.QuerySet[LinkLease, str]":
    """Those whose links have a worker. What any other link says of its state is out of date."""
    return LinkLease.objects.filter(until__gte=Now()).values_list("line_slug", flat=True)
