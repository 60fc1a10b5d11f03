"""A look at a log before it is judged, and the point map that a platform remembers."""

from ninja import Router

router = Router(tags=["Field data"])
