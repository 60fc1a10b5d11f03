"""Simulated field logs of Hapjeong's inner platform."""

import io

from simulation.engine.readout.signal_logger import SignalLogger
from simulation.engine.shadow.shadow import Shadow
from simulation.engine.shadow.summary import summarise
from simulation.engine.simulation import Simulation
from simulation.field.log_reader import read_log
from simulation.field.log_writer import write_log
from simulation.field.ordering import merged
from tests.runs import CAR_TYPES, INNER, line_of, setup, train

HEADWAY_S = 110


def trains(count, **fields):
    return [
        train(id=str(n), depart_s=n * HEADWAY_S, car_type=CAR_TYPES[n % 4], start_m=950) | fields for n in range(count)
    ]


def simulated_log(*actions, count=2, **fields):
    """The log's text, and the run's result."""
    simulation = Simulation(setup(*actions, **{"trains": trains(count), "duration_s": count * HEADWAY_S} | fields))
    logger, file = SignalLogger(simulation.world.around), io.StringIO()
    while not simulation.is_over:
        simulation.step()
        logger.note()
    write_log(logger.take()[INNER], simulation.now_ms, file)
    return file.getvalue(), simulation.result(simulation.take_events())


def readings_of(text):
    return merged([], read_log(text.encode(), CAR_TYPES).readings).readings


def shadowed(readings, silence_s=900, line=None):
    line = line or line_of("hapjeong")
    readings = readings_of(readings) if isinstance(readings, str) else readings
    return summarise(Shadow.of(line, line.platforms[0], silence_s).run(readings))


def kinds_in(summary):
    return [finding["kind"] for finding in summary["findings"]]
