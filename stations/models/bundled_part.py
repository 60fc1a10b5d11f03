from django.db import models


class BundledPart(models.Model):
    """A part of a bundled line that this installation has been offered. If its users delete it, it stays deleted."""

    # Names and no links, so that it outlives a line that an import replaces.
    line = models.CharField(max_length=50)
    kind = models.CharField(max_length=50)
    slug = models.CharField(max_length=50)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["line", "kind", "slug"], name="bundled_part")]

    def __str__(self) -> str:
        return f"{self.line}: {self.kind}[{self.slug}]"
