"""What every route that changes a line has in common."""

from typing import Any

from django.http import HttpRequest
from ninja.errors import HttpError

from accounts.auth import Needs, user_of
from accounts.models import Role
from stations.history import Author
from stations.models import Means
from stations.spec.base import Spec
from stations.spec.problems import refusal

engineer = Needs(Role.ENGINEER)


def author_of(request: HttpRequest) -> Author:
    return Author(user_of(request).username, Means.API)


def refuse_if_taken(is_taken: bool, slug: str) -> None:
    if is_taken:
        raise HttpError(409, f"The slug {slug!r} is taken. PUT replaces what has it.")


def at_slug(kind: type[Spec], slug: str, body: dict[str, Any], base: dict[str, Any] | None = None) -> Any:
    """The body of a PUT, or of a PATCH over `base`. It may leave its slug to the address."""
    if body.get("slug", slug) != slug:
        raise refusal("slug", f"should be {slug!r}, as in the address")
    return kind.parse((base or {}) | body | {"slug": slug})
