"""What a shadow has made of its rows."""

from pydantic import BaseModel, Field

from simulation.api.schemas import Finding


class FieldCall(BaseModel):
    train: str = Field(description="Counted from the log's beginning.")
    t_s: float = Field(description="When the first door opened. The next five fields are of that moment.")
    verdict: str
    real_verdict: str | None
    error_mm: int | None
    sensor_code: int | None = Field(description="Null where the log lacks the sensors.")
    car_type: str | None
    time: str
    entered_s: float
    psd_opened_s: float | None
    train_doors_opened_s: float | None
    train_doors_closed_s: float | None
    psd_closed_s: float | None
    departed_s: float | None
    is_partial: bool = Field(False, description="The log lacks a part of the doors' cycle, so a time may be late.")
    resolution_s: float | None = Field(None, description="The log's poll or clock step, as known by this call's end.")


class Unchecked(BaseModel):
    check: str = Field(description="The kind of finding that could have gone unnoticed.")
    reason: str
    calls: int = Field(description="How many calls it touches.")


class Judged(BaseModel):
    trains_without_a_call: int
    calls: list[FieldCall]
    findings: list[Finding]
    resolution_s: float | None = Field(None, description="The middle one of its calls'.")
    unchecked: list[Unchecked] = Field([], description="The checks that the log did not allow, wholly or in part.")
