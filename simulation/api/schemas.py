"""What the routes of runs take and give."""

from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import BaseModel, ConfigDict, Field

from simulation.api.offers import Afresh, offer_for_run
from simulation.models import LiveAction, Run, Status
from simulation.runs.orders import why_queued
from simulation.scenario.schema import MOST_ACTIONS, Seconds, Speed
from stations.spec.base import Name, Spec

PRINTABLE = r"^[^\x00-\x1f]+$"


class SpeedOrder(Spec):
    speed: Speed = Field(description="A multiple of real time.")


class StepOrder(Spec):
    ticks: int = Field(1, ge=1, le=1_200, description="Of 50 ms each.")


class BranchOrder(Spec):
    at_s: Seconds = Field(description="The last moment that the branch shares with its parent.")
    leave_out: tuple[Annotated[int, Field(ge=0)], ...] = Field(
        (), max_length=MOST_ACTIONS, description="Places in the list of later actions. The others are repeated."
    )
    paused: bool = Field(False, description="It waits at that moment.")
    name: Name = Field("", description="By default the parent's.")
    speed: Speed | None = Field(None, description="By default the parent's; null makes a batch run.")
    duration_s: Seconds | None = Field(None, description="By default where the parent ends; null for no end.")


class Paging(BaseModel):
    offset: int = Field(0, ge=0, le=10**9)
    limit: int = Field(50, ge=1, le=500)


class RunQuery(Paging):
    status: Status | None = None
    is_demo: bool | None = None
    is_shadow: bool | None = None
    passed: bool | None = None
    line: str | None = Field(None, pattern=PRINTABLE)
    search: str = Field("", pattern=r"^[^\x00-\x1f]*$", max_length=200, description="Words of the name, line or user.")


class Owners(BaseModel):
    owner: list[Annotated[str, Field(pattern=PRINTABLE)]] = Field(
        [], max_length=100, description="A platform, train or PM, with its devices. Give it again for several."
    )


class EventQuery(Owners):
    after: int = Field(0, ge=0, le=10**15, description="Only events with a higher `seq`.")
    up_to: int | None = Field(None, ge=0, le=10**15, description="Only events with this `seq` or a lower one.")
    limit: int = Field(500, ge=1, le=5_000)
    level: list[Literal["trace", "info", "alarm", "hazard"]] = Field([], description="Give it again for several.")
    kind: list[Annotated[str, Field(pattern=r"^[a-z_]+$")]] = Field([], max_length=100, description="Likewise.")
    newest: bool = Field(False, description="The last page instead of the first.")


class Moment(BaseModel):
    t_s: float | None = Field(None, ge=0, le=1e9, description="As it was at this time; by default as it is.")

    @property
    def at_ms(self) -> int | None:
        return None if self.t_s is None else round(self.t_s * 1000)


class TraceQuery(BaseModel):
    train: str = Field(pattern=PRINTABLE)
    to_s: float = Field(ge=0, le=1e9)
    span_s: float = Field(120, gt=0, le=600, description="How far back from `to_s`.")


class Finding(BaseModel):
    """An event. Each kind adds details of its own."""

    model_config = ConfigDict(extra="allow")

    t_s: float
    kind: str
    subject: str
    message: str


class EventOut(Finding):
    seq: int
    level: str


class Halt(BaseModel):
    model_config = ConfigDict(extra="allow")

    t_s: float
    error_mm: int
    verdict: str | None
    board: str | None
    colour: str | None
    sensor_code: int


class Call(BaseModel):
    train: str
    car_type: str | None = None
    trip: str | None = None
    platform: str
    arrived_s: float | None
    psd_opened_s: float | None
    train_doors_opened_s: float | None
    train_doors_closed_s: float | None
    psd_closed_s: float | None
    departed_s: float | None
    late_s: float | None = Field(None, description="Of its departure, by the timetable or else the nominal times.")
    headway_s: float | None = Field(None, description="Since the last departure from this platform.")
    traction_kwh: float | None = Field(None, description="Since the train's last call. Null for stock with no mass.")
    regenerated_kwh: float | None = Field(None, description="What its brake has fed back in that time.")
    halts: list[Halt]
    alighted: int | None = Field(None, description="People. This and the next three are null with no demand.")
    boarded: int | None = None
    on_board: int | None = Field(None, description="As it leaves.")
    left_behind: int | None = Field(None, description="Those who wanted this train, and could not board it.")


class PassengerTotals(BaseModel):
    entered: int = Field(description="Everyone in the run. It is the sum of the next four.")
    arrived: int
    stranded: int = Field(description="Put down where no train goes their way.")
    waiting: int = Field(description="At the end.")
    on_board: int = Field(description="At the end.")
    unserved: int = Field(description="Of the demand, those left out since no train of the run goes their way.")
    boardings: int
    left_behind: int = Field(description="Each person counts once for each train that leaves them.")
    carried_on: int = Field(description="Past a stop where they wanted to alight.")
    waiting_minutes: float = Field(description="Summed over everyone.")
    riding_minutes: float = Field(description="Summed over everyone.")


class FinalTrain(BaseModel):
    id: str
    speed_mps: float
    emergency_brake: bool
    finished: bool


class NotEntered(BaseModel):
    id: str
    reason: str


class Result(BaseModel):
    passed: bool
    sim_s: float
    digest: str
    calls: list[Call]
    traction_kwh: float | None = Field(None, description="Of all the calls.")
    regenerated_kwh: float | None = None
    hazards: list[Finding]
    alarms: list[Finding]
    trains: list[FinalTrain]
    warnings: list[str] = []
    not_entered: list[NotEntered] = Field([], description="The trains that were due, and never entered the line.")
    passengers: PassengerTotals | None = Field(None, description="Null with no demand.")


class RunSummary(BaseModel):
    id: UUID
    name: str
    line: str
    status: Status
    queued_reason: str | None = Field(description="What a queued run waits for.")
    behind_s: float = Field(description="How far a live run trails its speed, in real seconds. No tick is skipped.")
    sim_s: float
    duration_s: float | None
    speed: float | None = Field(description="Null for a batch run.")
    passed: bool | None
    is_demo: bool
    is_shadow: bool = Field(description="Of a field log, and no simulation. Its result is at `/shadows/{id}`.")
    created_by: str | None
    created_at: datetime
    ended_at: datetime | None
    error: str | None = Field(description="Why it failed.")
    afresh: Afresh | None = Field(description="Where a change of the engine has touched it: how, and what to do.")
    parent_id: UUID | None = Field(description="Of a branch, for as long as its parent is kept.")
    branched_s: float | None


class RunOut(RunSummary):
    result: Result | None = Field(description="Once it has finished or been cancelled.")


class RunPage(BaseModel):
    runs: list[RunSummary]
    count: int = Field(description="Of all the runs that match.")


class EventPage(BaseModel):
    events: list[EventOut]
    next_after: int | None = Field(description="The `after` of the next page; null if there is none yet.")


class ActionOut(BaseModel):
    seq: int
    action: dict[str, Any]
    by: str
    created_at: datetime
    at_s: float | None = Field(description="When it was applied; null until then.")


def run_summary(run: Run) -> dict[str, Any]:
    derived = {
        "sim_s": run.sim_ms / 1000,
        "created_by": run.created_by.username if run.created_by else None,
        "error": run.error or None,
        "afresh": offer_for_run(run),
        "queued_reason": why_queued(run) if run.status == Status.QUEUED else None,
        "branched_s": None if run.branched_ms is None else run.branched_ms / 1000,
    }
    return {name: derived[name] if name in derived else getattr(run, name) for name in RunSummary.model_fields}


def action_out(live: LiveAction) -> ActionOut:
    at_s = None if live.applied_ms is None else live.applied_ms / 1000
    return ActionOut(seq=live.seq, action=live.action, by=live.by, created_at=live.created_at, at_s=at_s)
