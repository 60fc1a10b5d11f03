from uuid import UUID

from django.contrib import messages
from django.contrib.admin.views.decorators import staff_member_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import urlencode
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.auth import identify, needs_viewer
from languages.phrasebook import APART, chapters, phrases, say
from simulation.runs import orders
from simulation.scenario.trial import trial_of
from stations import store
from stations.models import Line
from stations.spec import InvalidInputError
from stations.spec.checks import line_problems
from stations.spec.problems import raise_any


@never_cache
@needs_viewer
def dashboard(request: HttpRequest, shown: UUID | None = None) -> HttpResponse:
    return render(request, "frontend/dashboard.html", {"books": _books(get_language() or "en")})


@staff_member_required
@require_POST
def run_this(request: HttpRequest, slug: str) -> HttpResponse:
    """The admin's button. It is here, since the stations know nothing of runs."""
    line, platform = get_object_or_404(Line, slug=slug), request.POST.get("platform")
    try:
        spec = store.line_spec(line)
        raise_any(line_problems(spec))
        run = orders.start(trial_of(spec, platform), identify(request))
    except InvalidInputError as error:
        messages.error(request, f"{say('The line cannot run until this is corrected:')} {say(str(error.problems[0]))}")
        return redirect("admin:stations_line_change", line.pk)
    return redirect(
        f"/runs/{run.id}" + (f"?{urlencode({'view': 'station', 'platform': platform})}" if platform else "")
    )


def _books(language: str) -> dict[str, dict[str, str]]:
    return {name: chapters(language).get(name, {}) for name in APART} | {"phrases": phrases(language)}
