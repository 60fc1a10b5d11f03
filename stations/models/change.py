from django.db import models


class Means(models.TextChoices):
    ADMIN = "admin", "the admin"
    API = "api", "the API"
    COMMAND = "command", "the command line"


class Change(models.Model):
    """What one edit did to a line or a car type. It holds names and no links, so that it outlives both."""

    at = models.DateTimeField("time", auto_now_add=True)
    user = models.CharField(max_length=150)
    means = models.CharField("through", max_length=10, choices=Means)
    line = models.CharField(max_length=50, blank=True, db_index=True)
    car_type = models.CharField(max_length=50, blank=True)
    # Each with `field`, and `values` before and after. A part that came or went has true where it existed.
    differences = models.JSONField()

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "history"

    def __str__(self) -> str:
        return f"{self.user}: {self.line or self.car_type}"
