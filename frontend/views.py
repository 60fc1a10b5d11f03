from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from accounts.auth import needs_viewer

# Control rooms have no internet, and users' text must never run as script.
POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; base-uri 'none'"


@never_cache
@needs_viewer
def dashboard(request: HttpRequest, run_id: UUID | None = None) -> HttpResponse:
    response = render(request, "frontend/dashboard.html")
    response["Content-Security-Policy"] = POLICY
    return response
