"""Figures, diagrams and files made from a run's record."""

import datetime
import io
from collections.abc import AsyncIterator, Callable
from tempfile import TemporaryFile
from typing import IO, Any
from uuid import UUID

import msgspec
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from ninja import Query, Router
from pydantic import BaseModel, Field

from simulation.api.schemas import Call, Moment, Owners
from simulation.field.log_writer import start_on, write_log
from simulation.field.options import platform_on
from simulation.models import Checkpoint, Run
from simulation.reports import sheets, waveforms
from simulation.reports.comparison import comparison_of
from simulation.reports.figures import calls_of, report_of
from simulation.reports.paths import paths_of
from simulation.reports.sections import STEP_S, sections_of
from simulation.runs.archive import setup_of
from simulation.runs.reading_pages import logged_readings
from simulation.runs.refusal import OrderRefusedError

CHUNK_BYTES = 256 * 1024

router = Router(tags=["Reports"])


class PathQuery(BaseModel):
    to_s: float = Field(ge=0, le=1e9)
    span_s: float = Field(1_800, gt=0, le=86_400, description="How far back from `to_s`.")


class SectionQuery(BaseModel):
    to_s: float | None = Field(None, ge=0, le=1e9, description="As it was at this time; by default as it is.")
    span_s: float = Field(86_400, gt=0, le=86_400, description="How far back from `to_s`.")
    step_s: int = Field(STEP_S, ge=60, le=86_400, description="The length of one cell's time.")


class Direction(BaseModel):
    service: str | None = Field(description="Null for the sections that trains rode, and no service does.")
    sections: list[tuple[str, str]] = Field(description="From one station to the next, in running order.")


class SectionCell(BaseModel):
    """The trains, of any service, that left a station in one step and have reached the next."""

    from_station: str
    to_station: str
    from_s: float
    trains: int
    people: int | None = Field(description="In all those trains. This and the next two are null with no demand.")
    load_percent: float | None = Field(description="Their mean.")
    fullest_percent: float | None
    traction_kwh: float | None = Field(description="The mean of one train. Null for stock with no mass.")
    regenerated_kwh: float | None


class Sections(BaseModel):
    from_s: float = Field(description="Of the first step. Steps begin at round times of day, so it may be negative.")
    to_s: float
    step_s: int
    directions: list[Direction]
    cells: list[SectionCell] = Field(description="A step in which no train left has none.")


@router.get("/runs/{uuid:run_id}/calls", response=list[Call])
def list_calls(request: HttpRequest, run_id: UUID, query: Query[Moment]) -> Any:
    """As in the result, but also of a run that has not ended."""
    return calls_of(Run.objects.get(pk=run_id), query.at_ms)


@router.get("/runs/{uuid:run_id}/report")
def get_report(request: HttpRequest, run_id: UUID, query: Query[Moment]) -> Any:
    """The headline `figures`, and under `stops` the errors of first halts by platform and car type.

    With a demand, `people` has those who `alighted`, `boarded` and were `left_behind` at each platform.
    """
    return report_of(Run.objects.get(pk=run_id), query.at_ms)


@router.get("/runs/{uuid:run_id}/paths")
def list_paths(request: HttpRequest, run_id: UUID, query: Query[PathQuery]) -> HttpResponse:
    """Each train's `actual` and `planned` path, as pairs of seconds and metres along the layout's schematic.

    `breaks` has for each the indexes of the points where the train enters the line again.
    """
    paths = paths_of(Run.objects.get(pk=run_id), query.to_s - query.span_s, query.to_s)
    return HttpResponse(msgspec.json.encode(paths), content_type="application/json")


@router.get("/runs/{uuid:run_id}/sections", response=Sections)
def get_sections(request: HttpRequest, run_id: UUID, query: Query[SectionQuery]) -> Any:
    """The load and the energy of each section, step by step."""
    return sections_of(Run.objects.get(pk=run_id), query.to_s, query.span_s, query.step_s)


@router.get("/runs/{uuid:run_id}/comparison/{uuid:other_id}")
def get_comparison(request: HttpRequest, run_id: UUID, other_id: UUID) -> Any:
    """The `settings` that differ, the `actions` that only one has, and the `first_events` that are not alike."""
    return comparison_of(Run.objects.get(pk=run_id), Run.objects.get(pk=other_id))


@router.get("/runs/{uuid:run_id}/calls.csv")
def export_calls(request: HttpRequest, run_id: UUID) -> StreamingHttpResponse:
    return _download(run_id, "calls.csv", sheets.write_calls)


@router.get("/runs/{uuid:run_id}/events.csv")
def export_events(request: HttpRequest, run_id: UUID) -> StreamingHttpResponse:
    return _download(run_id, "events.csv", sheets.write_events)


@router.get("/runs/{uuid:run_id}/sections.csv")
def export_sections(request: HttpRequest, run_id: UUID) -> StreamingHttpResponse:
    """The cells of `/sections` for the whole run, in steps of five minutes."""
    return _download(run_id, "simulated-sections.csv", sheets.write_sections)


@router.get("/runs/{uuid:run_id}/passengers.csv")
def export_passengers(request: HttpRequest, run_id: UUID) -> StreamingHttpResponse:
    """The result's `passengers`."""
    return _download(run_id, "simulated-passengers.csv", sheets.write_passengers)


@router.get("/runs/{uuid:run_id}/signals.vcd")
def export_signals(request: HttpRequest, run_id: UUID, query: Query[Owners]) -> StreamingHttpResponse:
    """For a waveform viewer, such as GTKWave."""
    return _download(run_id, "signals.vcd", lambda run, file: waveforms.write_signals(run, query.owner, file))


@router.get("/runs/{uuid:run_id}/field-log.csv")
def export_field_log(
    request: HttpRequest, run_id: UUID, platform: str, each_door: bool = False, date: datetime.date | None = None
) -> StreamingHttpResponse:
    """A simulated platform's signals as a field log, with each row labelled as simulated.

    `each_door` adds each PSD's own signals. With a `date`, the times are timestamps from that day on.
    """

    def write(run: Run, file: IO[str]) -> None:
        if run.is_shadow:
            raise OrderRefusedError("Only a simulated run exports a field log.")
        setup = setup_of(run_id)
        spec, start = platform_on(setup.line, platform), start_on(date, setup, "date")
        if each_door and not all(reading.psds for reading in logged_readings(run, spec.slug)):
            raise OrderRefusedError("This run's record does not have each door's signals. Run it afresh.")
        psds = [psd.number for psd in spec.psds if each_door]
        recorded_ms = Checkpoint.objects.filter(run=run).values_list("sim_ms", flat=True).first() or 0
        write_log(logged_readings(run, spec.slug), recorded_ms, file, psds, start)

    return _download(run_id, "simulated-field-log.csv", write)


def _download(run_id: UUID, ending: str, write: Callable[[Run, IO[str]], None]) -> StreamingHttpResponse:
    run = Run.objects.get(pk=run_id)
    # By way of a file, since a day's events are too many to hold in memory.
    text = io.TextIOWrapper(TemporaryFile(), encoding="utf-8", newline="")  # noqa: SIM115
    write(run, text)
    text.seek(0)

    async def chunks() -> AsyncIterator[bytes]:
        with text:
            while chunk := text.buffer.read(CHUNK_BYTES):
                yield chunk

    name = f"{slugify(run.name, allow_unicode=True)[:60] or 'run'}-{ending}"
    return StreamingHttpResponse(
        chunks(),
        content_type=f"text/{'csv' if ending.endswith('.csv') else 'plain'}; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, name) or ""},
    )
