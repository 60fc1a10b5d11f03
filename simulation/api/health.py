"""Which platforms and doors are getting worse."""

from ninja import Router

router = Router(tags=["Door health"])
