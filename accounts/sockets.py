"""Who may open a WebSocket."""

from importlib import import_module
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth import get_user
from django.http import HttpRequest, parse_cookie
from django.http.request import split_domain_port, validate_host

from accounts.auth import bearer
from accounts.models import User


def socket_user(scope: dict[str, Any]) -> User | None:
    """Looks the user up afresh at each call, so that a logout or a revoked token can end an open socket."""
    headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}
    if not _is_own_page(headers):
        return None
    if "authorization" in headers:
        return bearer(headers["authorization"])
    request = HttpRequest()
    session_key = parse_cookie(headers.get("cookie", "")).get(settings.SESSION_COOKIE_NAME)
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(session_key)
    user = get_user(request)
    return user if isinstance(user, User) else None


def _is_own_page(headers: dict[str, str]) -> bool:
    """Browsers name the page that opens a socket, and send our cookie for any page. Programs send no origin."""
    host = headers.get("host", "")
    if not validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS):
        return False
    try:
        # The port counts: another program's page on the same machine is another origin.
        return "origin" not in headers or urlsplit(headers["origin"]).netloc.lower() == host.lower()
    except ValueError:
        return False
