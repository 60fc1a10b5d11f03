"""Calls, events, sections and totals as CSV for a spreadsheet: UTF-8 with the mark that Excel needs to read Korean."""

import csv
import re
from collections.abc import Iterable
from typing import IO, Any

import msgspec

from languages.phrasebook import say
from simulation.engine.common.events import details_of
from simulation.engine.readout.calls import DEPARTURE_FIELDS, FIRST_TIMES, LAST_TIMES, PEOPLE_FIELDS
from simulation.engine.readout.running import ENERGY_FIELDS
from simulation.models import Run
from simulation.reports.figures import calls_of
from simulation.reports.sections import FIGURES, sections_of
from simulation.runs.archive import events_of, result_of, setup_of
from simulation.runs.reels import owner_of
from simulation.runs.refusal import OrderRefusedError
from simulation.scenario.roster import start_time_s
from stations.spec.timetable import time_of

BYTE_ORDER_MARK = "\ufeff"
# What a spreadsheet would take for a formula, a date, a time, a truth value or another number.
_NOT_PLAIN_TEXT = re.compile(
    r"\s*[=+\-@＝＋－＠].*|[\t\r\n].*|0\d+|\d{12,}|\d+[-/:.e][-+/:.\d]*\d|true|false",  # noqa: RUF001
    re.DOTALL | re.IGNORECASE,
)
PLACE = ("station", "station_ko")
TIMES = (*FIRST_TIMES.values(), *LAST_TIMES.values(), *DEPARTURE_FIELDS)
COUNTS = (*PEOPLE_FIELDS, *ENERGY_FIELDS)


def write_calls(run: Run, file: IO[str]) -> None:
    stations = _stations(run)

    def row(call: dict[str, Any]) -> list[Any]:
        halts = call["halts"]
        ends = [halts[at][key] if halts else None for at in (0, -1) for key in ("error_mm", "verdict")]
        names = [call["train"], call["car_type"], *stations[call["platform"]], call["platform"]]
        return [*names, *(call[key] for key in TIMES), len(halts), *ends, *(call[key] for key in COUNTS)]

    ends = ("first_error_mm", "first_verdict", "last_error_mm", "last_verdict")
    _write(file, ("train", "car_type", *PLACE, "platform", *TIMES, "halts", *ends, *COUNTS), map(row, calls_of(run)))


def write_events(run: Run, file: IO[str]) -> None:
    stations, head = _stations(run), ("seq", "t_s", "level", "kind", "subject")

    def row(event: dict[str, Any]) -> list[Any]:
        place = stations.get(event.get("platform") or owner_of(event), ("", ""))
        messages = (event["message"], say(event["message"], "ko"))
        return [*(event[key] for key in head), *place, *messages, msgspec.json.encode(details_of(event)).decode()]

    events = events_of(run.id, seq__lte=run.event_count)
    _write(file, (*head, *PLACE, "message", "message_ko", "details"), map(row, events))


def write_sections(run: Run, file: IO[str]) -> None:
    setup = setup_of(run.id)
    names = {station.slug: (station.name, station.name_ko) for station in setup.line.stations}
    zero_s = start_time_s(setup.line, setup.scenario)

    def row(cell: dict[str, Any]) -> list[Any]:
        time = None if zero_s is None else time_of(round(zero_s + cell["from_s"]))
        ends = (*names[cell["from_station"]], *names[cell["to_station"]])
        return [*ends, cell["from_s"], time, *(cell[key] for key in FIGURES)]

    cells = sorted(sections_of(run)["cells"], key=lambda cell: cell["from_s"])
    head = (*(f"{end}_{key}" for end in ("from", "to") for key in PLACE), "from_s", "time", *FIGURES)
    _write(file, head, map(row, cells))


def write_passengers(run: Run, file: IO[str]) -> None:
    totals = (result_of(run) or {}).get("passengers")
    if totals is None:
        raise OrderRefusedError("Only a run with a demand has passengers' totals, and only once it has ended.")
    _write(file, totals, [list(totals.values())])


def _stations(run: Run) -> dict[str, tuple[str, str]]:
    return {p.slug: (s.name, s.name_ko) for s in setup_of(run.id).line.stations for p in s.platforms}


def _write(file: IO[str], header: Iterable[str], rows: Iterable[list[Any]]) -> None:
    file.write(BYTE_ORDER_MARK)
    writer = csv.writer(file)
    writer.writerow(header)
    writer.writerows(map(_kept_as_text, row) for row in rows)


def _kept_as_text(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and _NOT_PLAIN_TEXT.fullmatch(value) else value
