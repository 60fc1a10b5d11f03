import csv
import io
from datetime import datetime
from itertools import pairwise

import pytest

from simulation.engine.readout.signal_logger import SignalLogger
from simulation.engine.simulation import Simulation
from simulation.field.log_writer import write_log
from tests.field_logs import HEADWAY_S, trains
from tests.runs import INNER, inject, order, setup

WORN = f"{INNER}/psd-7"


def logged(*actions, count):
    simulation = Simulation(setup(*actions, trains=trains(count), duration_s=count * HEADWAY_S))
    logger = SignalLogger(simulation.world.around, each_door=True)
    while not simulation.is_over:
        simulation.step()
        logger.note()
    return logger.take()[INNER], simulation.now_ms


def rows_of(readings, end_ms, *more):
    write_log(readings, end_ms, file := io.StringIO(), *more)
    return list(csv.DictReader(io.StringIO(file.getvalue())))


def times_s(rows, column, value):
    return [float(row["time"]) for before, row in pairwise(rows) if before[column] != row[column] == value]


@pytest.fixture(scope="module")
def wearing():
    return logged(inject("door_wearing", WORN, percent=100), order("repair", WORN, 9 * HEADWAY_S), count=10)


def test_a_wearing_door_slows_with_each_closing_until_it_is_repaired(wearing):
    rows = rows_of(*wearing, range(1, 41))
    opened, closed = times_s(rows, "psd_command", "1"), times_s(rows, "psd_command", "0")
    for commands, switch in ((opened, "open"), (closed, "closed")):
        sound, worn = (
            [end - start for start, end in zip(commands, times_s(rows, f"psd_{n}_{switch}", "1"), strict=True)]
            for n in (8, 7)
        )
        assert len(sound) == 10
        assert sound == pytest.approx([sound[0]] * 10, abs=0.001)
        assert worn == pytest.approx([*(sound[0] * (1 + n / 100) for n in range(9)), sound[0]], abs=0.051)
    assert times_s(rows, "psd_closed", "1") == times_s(rows, "psd_7_closed", "1")


def test_each_door_is_left_out_unless_asked_for(wearing):
    rows = rows_of(*wearing)
    assert ",".join(rows[0]) == "time,sensor_code,psd_closed,train_doors_closed,laser_mm,car_type,verdict,source"
    assert not [row for before, row in pairwise(rows[:-1]) if row | {"time": before["time"]} == before]


def test_a_start_turns_seconds_into_timestamps(wearing):
    rows = rows_of(*wearing, (), datetime(2026, 3, 16, 23, 50))
    assert (rows[0]["time"], rows[-1]["time"]) == ("2026-03-16 23:50:00.000", "2026-03-17 00:08:20.000")
