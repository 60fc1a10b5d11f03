"""`/api/v1`: puts the apps' routes together, and words every refusal the same way."""

from collections.abc import Iterable
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from django.core.exceptions import ObjectDoesNotExist, RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja import NinjaAPI, Status, Swagger
from ninja.errors import AuthenticationError, HttpError, ValidationError, ValidationErrorContext
from ninja.parser import Parser

from accounts.auth import Needs, needs_viewer, unauthorised, user_of
from accounts.models import Role, Token
from simulation.api import (
    alarms,
    audit,
    catalogue,
    health,
    logs,
    records,
    reports,
    runs,
    sequences,
    shadows,
    studies,
    wall,
)
from simulation.api.offers import offer_for_run
from simulation.runs.refusal import OrderRefusedError, OutdatedError
from stations.api import demands, lines, parts, timetables
from stations.documents import TOO_LARGE, read_document
from stations.spec import InvalidInputError, Problem
from stations.spec.problems import from_pydantic
from twin.middleware import AWAY, database_away


class DocumentParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return read_document(request.body)


class Api(NinjaAPI):
    def validation_error_from_error_contexts(
        self, error_contexts: list[ValidationErrorContext[Any]]
    ) -> ValidationError:
        problems: list[Problem] = []
        for context in error_contexts:
            # Each location begins with the name of the view's argument, which means nothing to the caller.
            problems += from_pydantic(context.pydantic_validation_error.errors(), skip=1)
        return ValidationError([asdict(problem) for problem in problems])


api = Api(
    title="Station Twin",
    version=version("station-twin"),
    description="Runs are simulated, except the shadows of field logs. "
    "A refusal has a `detail`; with 422 that is a list of `field` and `message`.",
    urls_namespace="api",
    auth=Needs(Role.VIEWER),
    parser=DocumentParser(),
    docs=Swagger({"validatorUrl": None}),
    docs_decorator=needs_viewer,
)
for router in (
    runs.router,
    sequences.router,
    records.router,
    alarms.router,
    reports.router,
    shadows.router,
    logs.router,
    wall.router,
    health.router,
    studies.router,
    audit.router,
    catalogue.router,
    lines.router,
    parts.router,
    timetables.router,
    demands.router,
):
    api.add_router("", router)


@api.get("/me", tags=["Users"])
def get_me(request: HttpRequest) -> Any:
    user = user_of(request)
    return {"username": user.username, "role": user.role}


@api.delete("/me/token", tags=["Users"], response={204: None})
def revoke_token(request: HttpRequest) -> Any:
    """Revokes the token that this request came with, and closes its sockets."""
    if not Token.revoke(request.headers.get("Authorization", "").strip().partition(" ")[2].strip()):
        raise OrderRefusedError("This request came with the login, and with no token.")
    return Status(204, None)


def _refusal(status: int, detail: object) -> HttpResponse:
    return JsonResponse({"detail": detail}, status=status)


def _bad_input(problems: Iterable[Problem]) -> HttpResponse:
    return _refusal(422, [{"field": problem.field or "body", "message": problem.message} for problem in problems])


def _http_error(request: HttpRequest, error: Any) -> HttpResponse:
    if isinstance(error.__cause__, InvalidInputError):
        return _bad_input(error.__cause__.problems)
    return _refusal(error.status_code, str(error))


def _not_found(request: HttpRequest, error: Any) -> HttpResponse:
    model = type(error).__qualname__.partition(".")[0]
    names = {"Record": "run", "CarType": "car type", "Feed": "shadow", "StudyCase": "case", "HealthLog": "log"}
    if model == "HealthPlatform":
        return _refusal(404, "No such health figures are kept.")
    return _refusal(404, f"There is no such {names.get(model, model.lower())}.")


def _outdated(request: HttpRequest, error: OutdatedError) -> HttpResponse:
    offer = offer_for_run(error.run)
    return JsonResponse({"detail": str(error), "afresh": offer and offer.model_dump()}, status=409)


@needs_viewer
def no_such_route(request: HttpRequest) -> HttpResponse:
    return _refusal(404, "There is no such route or run. The routes are listed at /api/v1/docs.")


HANDLERS: dict[type[Exception], Any] = {
    **dict.fromkeys(AWAY, lambda request, error: database_away()),
    AuthenticationError: lambda request, error: unauthorised(),
    HttpError: _http_error,
    InvalidInputError: lambda request, error: _bad_input(error.problems),
    ObjectDoesNotExist: _not_found,
    OrderRefusedError: lambda request, error: _refusal(409, str(error)),
    OutdatedError: _outdated,
    RequestDataTooBig: lambda request, error: _bad_input([Problem("", TOO_LARGE)]),
    ValidationError: lambda request, error: _bad_input(Problem(**problem) for problem in error.errors),
}
for kind, handler in HANDLERS.items():
    api.add_exception_handler(kind, handler)
