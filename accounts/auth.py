"""Who is asking: the bearer of a token, or whoever is logged in."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja.errors import HttpError
from ninja.security import HttpBearer
from ninja.utils import check_csrf

from accounts.models import Role, Token, User

NO_CREDENTIALS = "Log in, or send `Authorization: Bearer TOKEN`. `station-twin token USER` makes a token."


def bearer(authorization: str) -> User | None:
    scheme, _, token = authorization.strip().partition(" ")
    return Token.owner(token.strip()) if scheme.lower() == "bearer" else None


def identify(request: HttpRequest) -> User | None:
    if authorization := request.headers.get("Authorization"):
        return bearer(authorization)
    return request.user if isinstance(request.user, User) else None


class Needs(HttpBearer):
    """Admits a user with a role to an API route."""

    # Makes the docs page send the CSRF token, so that "Try it out" works with the login.
    csrf = True

    def __init__(self, role: Role) -> None:
        super().__init__()
        self.role = role

    def __call__(self, request: HttpRequest) -> User | None:
        return self.authenticate(request, "")

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if (user := identify(request)) is None:
            return None
        if not request.headers.get("Authorization") and check_csrf(request):
            raise HttpError(403, "A request that uses the login needs the X-CSRFToken header.")
        if not user.has_role(self.role):
            raise HttpError(403, f"This needs the role {self.role.value}; {user.username} is a {user.role}.")
        return user


def user_of(request: HttpRequest) -> User:
    """The user that `Needs` admitted."""
    user: User = request.auth  # type: ignore[attr-defined]
    return user


def unauthorised() -> HttpResponse:
    return JsonResponse({"detail": NO_CREDENTIALS}, status=401, headers={"WWW-Authenticate": "Bearer"})


def needs_viewer(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Guards a page: a browser is sent to the login, and a program gets 401."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if identify(request):
            return view(request, *args, **kwargs)
        if "text/html" in request.headers.get("Accept", ""):
            return redirect_to_login(request.get_full_path())
        return unauthorised()

    return guarded
