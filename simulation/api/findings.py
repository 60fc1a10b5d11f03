"""What a shadow has made of its rows."""

from pydantic import BaseModel, Field

from simulation.api.schemas import Finding


class FieldCall(BaseModel):
    train: str = Field(description="Counted from the log's beginning.")
    t_s: float = Field(description="When the first door opened. The next five fields are of that moment.")
    verdict: str
    real_verdict: str | None
    error_mm: int | None
    sensor_code: int
    car_type: str | None
    time: str
    entered_s: float
    psd_opened_s: float | None
    train_doors_opened_s: float | None
    train_doors_closed_s: float | None
    psd_closed_s: float | None
    departed_s: float | None


class Judged(BaseModel):
    trains_without_a_call: int
    calls: list[FieldCall]
    findings: list[Finding]
