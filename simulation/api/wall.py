"""All the shadowed platforms of a line at once."""

from ninja import Router

router = Router(tags=["Field data"])
