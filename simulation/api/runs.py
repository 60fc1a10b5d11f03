"""Starting and controlling runs."""

from time import monotonic, sleep
from typing import Any
from uuid import UUID

from django.db.models import Q
from django.http import HttpRequest
from ninja import Body, Query, Router, Status

from accounts.auth import Needs, user_of
from accounts.models import Role
from simulation.api.schemas import (
    ActionOut,
    BranchOrder,
    Moment,
    RunOut,
    RunPage,
    RunQuery,
    SpeedOrder,
    StepOrder,
    action_out,
    run_summary,
)
from simulation.models import Run
from simulation.runs import afresh, branches, orders
from simulation.runs.archive import result_of
from simulation.scenario.schema import Action, Scenario

WAIT_FOR_WORKER_S = 3.0
POLL_S = 0.02

router = Router(tags=["Runs"])
operator = Needs(Role.OPERATOR)
ORDER: dict[str, Any] = {"auth": operator, "response": {200: RunOut, 202: RunOut}}


@router.post("/runs", auth=operator, response={201: RunOut})
def start_run(request: HttpRequest, scenario: Body[Scenario]) -> Any:
    """With `speed` the run is live; without, it goes as fast as possible. The body may be JSON or YAML."""
    return Status(201, _whole(orders.start(scenario, user_of(request))))


@router.get("/runs", response=RunPage)
def list_runs(request: HttpRequest, query: Query[RunQuery]) -> Any:
    """Newest first."""
    wanted = query.model_dump(include={"status", "is_demo", "is_shadow", "passed", "line"}, exclude_none=True)
    runs = Run.objects.select_related("created_by").filter(**wanted)
    for word in query.search.split():
        runs = runs.filter(Q(name__icontains=word) | Q(line__icontains=word) | Q(created_by__username__icontains=word))
    return {"runs": [run_summary(run) for run in runs[query.offset :][: query.limit]], "count": runs.count()}


@router.get("/runs/{uuid:run_id}", response=RunOut)
def get_run(request: HttpRequest, run_id: UUID) -> Any:
    return _whole(Run.objects.get(pk=run_id))


@router.post("/runs/{uuid:run_id}/pause", **ORDER)
def pause(request: HttpRequest, run_id: UUID) -> Any:
    """A paused run takes no worker's slot. Like every order: 200 once it is carried out, 202 while it waits."""
    return _once_taken(orders.pause(run_id, user_of(request)))


@router.post("/runs/{uuid:run_id}/resume", **ORDER)
def resume(request: HttpRequest, run_id: UUID) -> Any:
    return _once_taken(orders.resume(run_id, user_of(request)))


@router.post("/runs/{uuid:run_id}/step", **ORDER)
def step(request: HttpRequest, run_id: UUID, order: Body[StepOrder] = StepOrder()) -> Any:  # noqa: B008
    """Moves a paused run on, by one tick if there is no body."""
    return _once_taken(orders.step(run_id, order.ticks, user_of(request)))


@router.post("/runs/{uuid:run_id}/speed", **ORDER)
def set_speed(request: HttpRequest, run_id: UUID, order: Body[SpeedOrder]) -> Any:
    return _once_taken(orders.set_speed(run_id, order.speed, user_of(request)))


@router.post("/runs/{uuid:run_id}/cancel", **ORDER)
def cancel(request: HttpRequest, run_id: UUID) -> Any:
    """Ends the run where it is. It keeps its record, and gets a result."""
    return _once_taken(orders.cancel(run_id, user_of(request)))


@router.post("/runs/{uuid:run_id}/actions", auth=operator, response={202: ActionOut})
def add_action(request: HttpRequest, run_id: UUID, action: Body[Action]) -> Any:
    """The action is stored, and will be applied once: also while the run is paused, and before it ends."""
    return Status(202, action_out(orders.add_action(run_id, action, user_of(request))))


@router.get("/runs/{uuid:run_id}/actions", response=list[ActionOut])
def list_actions(request: HttpRequest, run_id: UUID) -> Any:
    """The live actions, with who gave them and when they were applied."""
    return [action_out(live) for live in Run.objects.get(pk=run_id).actions.all()]


@router.post("/runs/{uuid:run_id}/branch", auth=operator, response={201: RunOut})
def branch(request: HttpRequest, run_id: UUID, order: Body[BranchOrder]) -> Any:
    """Starts a new run from a moment of this one. With no action added or left out, it ends with the same digest."""
    changes = order.model_dump(include={"speed", "duration_s"}, exclude_unset=True)
    changes |= {"name": order.name} if order.name else {}
    run = branches.start(run_id, order.at_s, user_of(request), set(order.leave_out), order.paused, **changes)
    return Status(201, _whole(run))


@router.post("/runs/{uuid:run_id}/afresh", auth=operator, response={201: RunOut})
def run_afresh(request: HttpRequest, run_id: UUID) -> Any:
    """Starts a new run of this one's line, scenario and actions, from the beginning. This one stays as it is."""
    return Status(201, _whole(afresh.start(run_id, user_of(request))))


@router.get("/runs/{uuid:run_id}/later-actions")
def list_later_actions(request: HttpRequest, run_id: UUID, query: Query[Moment]) -> Any:
    """The actions after a time, scripted and live: those that a branch from there would repeat."""
    return branches.later_actions(Run.objects.get(pk=run_id), query.t_s or 0)


def _whole(run: Run) -> dict[str, Any]:
    return run_summary(run) | {"result": result_of(run)}


def _once_taken(run: Run) -> Any:
    order, deadline = run.orders_given, monotonic() + WAIT_FOR_WORKER_S
    while run.orders_taken < order and monotonic() < deadline:
        sleep(POLL_S)
        run.refresh_from_db()
    return Status(200 if run.orders_taken >= order else 202, _whole(run))
