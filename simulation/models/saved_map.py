"""The point map that a platform's logs last had."""

from django.db import models


class SavedMap(models.Model):
    """By slugs, so that it outlives a line that is imported again."""

    line = models.CharField(max_length=50)
    platform = models.CharField(max_length=50)
    point_map = models.JSONField()
    saved_by = models.CharField(max_length=150)
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["line", "platform"], name="saved_map_platform")]

    def __str__(self) -> str:
        return f"Point map of {self.platform}"
