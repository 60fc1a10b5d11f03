from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache

from accounts.auth import needs_viewer
from languages.phrasebook import APART, chapters, phrases

# Control rooms have no internet, and users' text must never run as script.
POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; base-uri 'none'"


@never_cache
@needs_viewer
def dashboard(request: HttpRequest, run_id: UUID | None = None) -> HttpResponse:
    response = render(request, "frontend/dashboard.html", {"books": _books(get_language() or "en")})
    response["Content-Security-Policy"] = POLICY
    return response


def _books(language: str) -> dict[str, dict[str, str]]:
    return {name: chapters(language).get(name, {}) for name in APART} | {"phrases": phrases(language)}
