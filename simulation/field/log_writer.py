"""Writes a simulated platform's signals as a field log."""

import csv
from collections.abc import Iterable, Iterator
from typing import IO

from simulation.engine.common.reading import EMPTY_PLATFORM, Reading
from simulation.field.log_reader import COLUMNS, SIMULATED

# A row repeats this often while nothing changes, so that a quiet platform is not taken for a silent feed.
HEARTBEAT_MS = 60_000


def write_log(readings: Iterable[Reading], end_ms: int, file: IO[str]) -> None:
    writer = csv.writer(file)
    writer.writerow(COLUMNS)
    for row in _with_heartbeats(readings, end_ms):
        doors = (int(row.psd_closed), int(row.train_doors_closed))
        time, code = f"{row.at_ms / 1000:.3f}", f"0x{row.sensor_code:02X}"
        # A slug may begin with a hyphen, and a spreadsheet would take that for a formula.
        car_type = f" {row.car_type}" if (row.car_type or "").startswith("-") else row.car_type
        writer.writerow((time, code, *doors, row.laser_mm, car_type, row.verdict, SIMULATED))


def _with_heartbeats(readings: Iterable[Reading], end_ms: int) -> Iterator[Reading]:
    last = EMPTY_PLATFORM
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
