"""Several orders given as one, such as an alarm's remedy."""

from typing import Annotated, Any, Self
from uuid import UUID

from django.http import HttpRequest
from ninja import Body, Router, Status
from pydantic import BaseModel, Field, model_validator

from accounts.auth import Needs, user_of
from accounts.models import Role
from simulation.api.schemas import ActionOut, action_out
from simulation.engine.common.clock import to_tick_ms
from simulation.models import FollowUp, Run
from simulation.runs import orders
from simulation.scenario.catalogue import ACTIONS
from simulation.scenario.schema import Action, listed_in
from stations.spec.base import Name, Spec, refuse

MOST_ORDERS = 20
# Those that need no further field.
PLAIN_ACTIONS = [name for name, entry in ACTIONS.items() if not entry.needs and name != "reroute"]

router = Router(tags=["Runs"])
operator = Needs(Role.OPERATOR)


class Order(Spec):
    do: Annotated[str, listed_in("action", PLAIN_ACTIONS)] = Field(json_schema_extra={"enum": [*PLAIN_ACTIONS]})
    target: Name
    after_s: float = Field(
        0,
        ge=0,
        le=3_600,
        description="In simulated seconds. The first is given at once, and the others keep their distance.",
    )


class Sequence(Spec):
    orders: tuple[Order, ...] = Field(min_length=1, max_length=MOST_ORDERS)

    @model_validator(mode="after")
    def _check_orders(self) -> Self:
        if any(order.after_s < self.orders[0].after_s for order in self.orders):
            refuse("no order can be due before the first", "orders")
        return self


class FollowUpOut(BaseModel):
    action: dict[str, Any]
    by: str
    due_s: float | None = Field(description="Null until the first order of its sequence has been applied.")


class SequenceOut(BaseModel):
    actions: list[ActionOut] = Field(description="Those that apply at once.")
    follow_ups: list[FollowUpOut]


@router.post("/runs/{uuid:run_id}/sequences", auth=operator, response={202: SequenceOut})
def add_sequence(request: HttpRequest, run_id: UUID, sequence: Body[Sequence]) -> Any:
    """All are stored, or none. Each is given at its time, whatever became of those before it."""
    # A remedy may have left out the order that its times count from.
    first_ms = to_tick_ms(sequence.orders[0].after_s)
    timed = [(to_tick_ms(o.after_s) - first_ms, Action(do=o.do, target=o.target)) for o in sequence.orders]
    at_once, later = orders.add_sequence(run_id, timed, user_of(request))
    return Status(202, {"actions": list(map(action_out, at_once)), "follow_ups": list(map(_out, later))})


@router.get("/runs/{uuid:run_id}/follow-ups", response=list[FollowUpOut])
def list_follow_ups(request: HttpRequest, run_id: UUID) -> Any:
    """The orders of sequences that have not been given yet."""
    return list(map(_out, Run.objects.get(pk=run_id).follow_ups.order_by("due_ms", "id")))


@router.post("/runs/{uuid:run_id}/follow-ups/withdraw", auth=operator, response=list[FollowUpOut])
def withdraw_follow_ups(request: HttpRequest, run_id: UUID) -> Any:
    """Takes them all back, and answers with those that it took."""
    return list(map(_out, orders.withdraw(run_id, user_of(request))))


def _out(follow_up: FollowUp) -> FollowUpOut:
    due_s = None if follow_up.due_ms is None else follow_up.due_ms / 1000
    return FollowUpOut(action=follow_up.action, by=follow_up.by, due_s=due_s)
