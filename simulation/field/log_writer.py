"""Writes a simulated platform's signals as a field log."""

import csv
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import chain
from typing import IO

from simulation.engine.common.reading import (
    EMPTY_PLATFORM,
    PSD_CLOSED,
    PSD_FULLY_OPEN,
    PSD_UNLOGGED,
    Reading,
)
from simulation.field.signals import SIMULATED
from simulation.scenario.roster import start_time_s
from simulation.scenario.setup import Setup
from stations.spec.problems import refusal

HEADER = ("time", "sensor_code", "psd_closed", "train_doors_closed", "laser_mm", "car_type", "verdict", "source")
# A row repeats this often while nothing changes, so that a quiet platform is not taken for a silent feed.
HEARTBEAT_MS = 60_000
# So that the log can be read again.
FIRST_YEAR, LAST_YEAR = 1971, 2190


def write_log(
    readings: Iterable[Reading], end_ms: int, file: IO[str], psds: Iterable[int] = (), start: datetime | None = None
) -> None:
    """`psds` are the numbers of those that get columns of their own. With a `start`, times are timestamps."""
    writer, numbers = csv.writer(file), sorted(psds)
    own = [f"psd_{number}_{switch}" for switch in ("closed", "open") for number in numbers]
    writer.writerow((*HEADER, *(["psd_command", *own] if numbers else [])))
    if numbers:
        shut = "".join(PSD_CLOSED if number in numbers else PSD_UNLOGGED for number in range(1, numbers[-1] + 1))
        first = EMPTY_PLATFORM._replace(psd_command=False, psds=shut)
    else:
        first, readings = EMPTY_PLATFORM, (each._replace(psd_command=None, psds="") for each in readings)
    for row in _with_heartbeats(first, readings, end_ms):
        doors = (int(row.psd_closed), int(row.train_doors_closed))
        # A slug may begin with a hyphen, and a spreadsheet would take that for a formula.
        car_type = f" {row.car_type}" if (row.car_type or "").startswith("-") else row.car_type
        cells = (_time(row.at_ms, start), f"0x{row.sensor_code:02X}", *doors, row.laser_mm, car_type, row.verdict)
        writer.writerow(chain(cells, [SIMULATED], _switches(row, numbers)))


def start_on(day: date | None, setup: Setup, field: str) -> datetime | None:
    """The moment of 0 s, if the run is to be on that day."""
    if day is None:
        return None
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise refusal(field, f"should be in the years {FIRST_YEAR} to {LAST_YEAR}")
    return datetime.combine(day, time()) + timedelta(seconds=start_time_s(setup.line, setup.scenario) or 0)


def _time(at_ms: int, start: datetime | None) -> str:
    return (start + timedelta(milliseconds=at_ms)).isoformat(" ", "milliseconds") if start else f"{at_ms / 1000:.3f}"


def _switches(row: Reading, numbers: list[int]) -> Iterator[int]:
    if numbers:
        yield int(bool(row.psd_command))
        yield from (int(row.psds[number - 1] == state) for state in (PSD_CLOSED, PSD_FULLY_OPEN) for number in numbers)


def _with_heartbeats(last: Reading, readings: Iterable[Reading], end_ms: int) -> Iterator[Reading]:
    yield last
    for reading in readings:
        if reading[1:] != last[1:]:
            yield from _heartbeats(last, reading.at_ms)
            yield (last := reading)
    yield from _heartbeats(last, end_ms)
    if end_ms > last.at_ms:
        yield last._replace(at_ms=end_ms)


def _heartbeats(last: Reading, until_ms: int) -> Iterator[Reading]:
    return (last._replace(at_ms=at_ms) for at_ms in range(last.at_ms + HEARTBEAT_MS, until_ms, HEARTBEAT_MS))
