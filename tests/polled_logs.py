"""Calls by the real engine past sensors with their rated errors, and loggers that see them only now and then."""

from bisect import bisect_right
from functools import cache
from random import Random
from typing import NamedTuple

from simulation.engine.common.reading import UNKNOWN_SENSORS, Reading
from simulation.engine.common.signals import Verdict
from simulation.engine.readout.signal_logger import SignalLogger
from simulation.engine.simulation import Simulation
from stations.spec import LineSpec
from stations.spec.platform import CODE_BITS, SENSOR_NAMES
from tests.real_sensors import RATED
from tests.runs import CAR_TYPES, INNER, hapjeong, inject, setup, train

LONGEST_S = 240
LEGACY = {"door_lamp_circuit": "legacy"}
# Each planted fault, and the finding that it should give.
FAULTS = {
    "opened short": "doors_opened_out_of_position",
    "opened over": "doors_opened_out_of_position",
    "PSDs unopened": "departed_psd_unopened",
    "one PSD unopened": "departed_psd_unopened",
    "train doors unopened": "departed_train_doors_unopened",
    "moved with a PSD open": "moved_with_doors_open",
    "PSD open with no train": "psd_open_without_train",
    "sensor stuck": "sensor_stuck",
    "wrong real verdict": "tcu_disagrees",
}


class Call(NamedTuple):
    # One for every tick in which anything changed, the laser too.
    rows: list
    # The stop error at the last halt.
    error_mm: int
    hazards: list


class Logger(NamedTuple):
    poll_ms: int
    # Which of `laser_mm`, `car_type`, `verdict` and `psds` it has.
    columns: tuple = ()
    # Else only the polls in which something changed.
    keeps_all: bool = False
    # Of the poll, either way.
    jitter: float = 0.1
    # Between the stamps of one scan's signals, which are then a row each.
    skew_ms: int = 0
    # As a live link does.
    states_poll: bool = False


@cache
def rated_line():
    return LineSpec.parse(hapjeong(RATED))


def call(seed, fault=None):
    """Every third train is driverless. The others stop anywhere in the tolerance, one in four at the second try."""
    chance, actions, options = Random(f"{seed} {fault}"), [], {}
    fields = {"car_type": CAR_TYPES[seed % 4], "start_m": 900 + chance.random() * 50}
    halts_mm = [chance.randint(-595, 595)]
    if fault is None and seed % 3 == 2:
        fields["driving"], halts_mm = "driverless", []
    elif fault in ("opened short", "opened over"):
        halts_mm = [chance.randint(650, 2_000) * (1 if fault == "opened over" else -1)]
        actions, options = [inject("crew_ignores_board", "2001")], LEGACY
    elif chance.random() < 0.25:
        halts_mm.insert(0, chance.randint(650, 3_000) * chance.choice((-1, 1)))
    psd = f"{INNER}/psd-{chance.randint(1, 40)}"
    if fault in ("PSDs unopened", "one PSD unopened"):
        actions, options = [inject("psd_fails_to_open", INNER if fault == "PSDs unopened" else psd)], LEGACY
    elif fault == "train doors unopened":
        actions = [inject("train_doors_fail_to_open", "2001")]
    elif fault == "moved with a PSD open":
        actions, options = [inject("relay_stuck_up", "2001/K2"), inject("door_fails_to_close", psd)], LEGACY
    elif fault == "PSD open with no train":
        actions = [inject("psd_forced_open", psd, 1, for_s=2)]
    trains = [train(halts_mm=halts_mm, **fields)]
    simulation = Simulation(
        setup(*actions, line=rated_line(), seed=seed, trains=trains, options=options, duration_s=LONGEST_S)
    )
    rows, events = _logged(simulation)
    if fault == "sensor stuck":
        bit, is_on = 1 << chance.randrange(CODE_BITS), chance.random() < 0.5
        rows = [row._replace(sensor_code=row.sensor_code | bit if is_on else row.sensor_code & ~bit) for row in rows]
    elif fault == "wrong real verdict":
        wrong = chance.choice((Verdict.SHORT, Verdict.OVER))
        rows = [row._replace(verdict=wrong) if row.verdict is Verdict.GOOD else row for row in rows]
    halts = [event["error_mm"] for event in events if event["kind"] == "halted"]
    return Call(rows, halts[-1], [event["kind"] for event in events if event["level"] == "hazard"])


def _logged(simulation):
    logger, events = SignalLogger(simulation.world.around, each_door=True), []
    rows, laser = [logger.last[INNER]], simulation.world.around.waysides[INNER].platform.laser
    while not simulation.is_over and not any(event["kind"] == "platform_left" for event in events[-5:]):
        simulation.step()
        logger.note()
        events += simulation.take_events()
        rows += logger.take().get(INNER, [])
        if laser.range_mm != rows[-1].laser_mm:
            rows.append(rows[-1]._replace(at_ms=simulation.now_ms, laser_mm=laser.range_mm))
    return rows, events


def in_a_row(calls, seed=0):
    """The rows of one log. The platform is put right between two calls."""
    chance, rows = Random(seed), []
    for each in calls:
        from_ms = rows[-1].at_ms + chance.randint(1_000, 20_000) if rows else 0
        rows += [row._replace(at_ms=row.at_ms + from_ms) for row in each.rows]
        rows.append(each.rows[0]._replace(at_ms=rows[-1].at_ms + 15_000))
    return rows


def with_columns(row, columns):
    lacking = {name: None for name in ("laser_mm", "car_type", "verdict") if name not in columns}
    return row._replace(**lacking, **({} if "psds" in columns else {"psds": "", "psd_command": None}))


def by_position_bits(row, has_presence=True):
    """As a PSD system that has no word of the sensors gives it."""
    present = row.verdict is not None or row.sensor_code != 0 if has_presence else None
    bits = {"in_position": row.verdict is Verdict.GOOD, "train_present": present}
    return Reading(row.at_ms, 0, row.psd_closed, row.train_doors_closed, unknown=UNKNOWN_SENSORS, psds=row.psds, **bits)


def polled(rows, logger, seed=0):
    chance, times_ms, log = Random(seed), [row.at_ms for row in rows], []
    looked_ms, before = 0, None
    for due_ms in range(chance.randrange(logger.poll_ms) + logger.poll_ms, times_ms[-1] + 2_000, logger.poll_ms):
        at_ms = due_ms + round(chance.uniform(-1, 1) * logger.jitter * logger.poll_ms)
        found, within_ms, looked_ms = rows[bisect_right(times_ms, at_ms) - 1], at_ms - looked_ms, at_ms
        if found is before and not logger.keeps_all:
            continue
        before, row = found, with_columns(found, logger.columns)._replace(at_ms=at_ms)
        if log and not logger.keeps_all and row[1:-1] == log[-1][1:-1]:
            continue
        if logger.skew_ms and log:
            log += _scan(log[-1], row, logger.skew_ms)
        else:
            log.append(row._replace(within_ms=within_ms) if logger.states_poll else row)
    return log


def _scan(before, row, skew_ms):
    scan = [before._replace(at_ms=row.at_ms)]
    for place, name in enumerate(("psd_closed", "psds", *SENSOR_NAMES[:CODE_BITS][::-1], *Reading._fields[3:-3])):
        last = scan[-1]
        if name in SENSOR_NAMES:
            bit = 1 << SENSOR_NAMES.index(name)
            now = last._replace(sensor_code=last.sensor_code & ~bit | row.sensor_code & bit)
        else:
            now = last._replace(**{name: getattr(row, name)})
        if now != last:
            scan.append(now._replace(at_ms=row.at_ms + place * skew_ms))
    return scan[1:] or scan
