"""What the routes of door health take and give."""

from datetime import date
from typing import Annotated, Literal
from uuid import UUID

from pydantic import BaseModel, Field

from simulation.health.figures import End, Start
from stations.spec.base import Name, Prose, Spec


class Source(BaseModel):
    simulated: bool | None = Field(None, description="By default the real figures, if the platform has any.")


class DoorQuery(Source):
    door: int | None = Field(None, ge=1, le=999, description="Its number. By default the platform as a whole.")


class RepairIn(Spec):
    door: Name | None = Field(None, description="Its name, such as `2-1`, or its number. By default all of them.")
    day: date = Field(description="The new baseline begins on the day after.")
    note: Annotated[Prose, Field(max_length=500)] = ""


class RepairOut(BaseModel):
    id: int
    door: int | None
    name: str | None
    day: str
    note: str
    by: str


class LineOut(BaseModel):
    line: str
    platforms: int = Field(description="How many have figures.")


class StrokeOut(BaseModel):
    start: Start = Field(description="What the time counts from.")
    end: End
    is_slowing: bool
    baseline_s: float | None = Field(description="A door's is moved by as much as its neighbours have changed since.")
    recent_s: float | None = Field(description="Null until there are enough calls after the baseline.")
    change_s: float | None


class ReopeningsOut(BaseModel):
    is_reopening: bool
    calls: int = Field(description="The recent ones at which the log could tell.")
    reopened: int = Field(description="Of those calls.")
    percent: float | None
    baseline_percent: float | None
    neighbours_percent: float | None


class Judged(BaseModel):
    finding: Literal["slowing", "reopening"] | None
    opening: StrokeOut
    closing: StrokeOut
    reopenings: ReopeningsOut
    trend_of: Literal["opening", "closing", "reopenings"]
    trend: list[float | None] = Field(description="The newest 30 days: seconds from the baseline, or percent.")


class DoorOut(Judged):
    door: int
    name: str = Field(description="Car and door, such as `2-1`.")


class Ranked(Judged):
    """Its own `finding` is of all its doors together."""

    line: str
    platform: str
    name: str
    name_ko: str
    is_simulated: bool
    calls: int
    days: int
    first_day: str
    last_day: str
    doors_found: int
    doors: list[DoorOut] = Field(description="Worst first. A ranking has all with a finding, or else three.")


class StopOut(BaseModel):
    car_type: str | None
    calls: int
    mean_mm: int
    sd_mm: int | None


class DisagreementOut(BaseModel):
    kind: str
    sensor: str | None
    count: int
    last_day: str


class LogOut(BaseModel):
    id: int
    name: str
    run_id: UUID | None = Field(description="Of its shadow, which may have been deleted since.")
    has_dates: bool
    first_day: str
    last_day: str
    calls: int
    repeated_calls: int = Field(description="Of those, the ones that count by another log's record.")


class PlatformHealth(Ranked):
    stops: list[StopOut] = Field(description="This and the next are of the newest 30 days with calls.")
    disagreements: list[DisagreementOut]
    repairs: list[RepairOut]
    logs: list[LogOut] = Field(description="The newest 500.")
    warnings: list[str] = Field(description="What could not be judged, and why.")


class StrokeOfDay(BaseModel):
    time_s: float | None
    baseline_s: float | None
    neighbours_s: tuple[float, float] | None = Field(description="The range of the middle four fifths of the doors.")


class DayOut(BaseModel):
    day: str
    part: int | None = Field(description="While there are only two days, each is taken in parts.")
    calls: int
    opening: StrokeOfDay
    closing: StrokeOfDay
    reopened_percent: float | None
    neighbours_reopened_percent: float | None
