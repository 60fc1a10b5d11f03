"""One call's figures, from the signals of four doors that are told to open at 10 s and to close at 40 s."""

import pytest

from simulation.engine.common.reading import UNKNOWN_INTERVAL
from simulation.field.signals import Signals
from simulation.health.calls import figures_of
from tests.runs import line_of

DOORS = (1, 2, 3, 4)
ALL = ("command", "closed", "open")
CALL = {"car_type": "gec", "error_mm": -40}


def cycle(door, locked_s=43.0):
    closed, wide = f"psd_{door}_closed", f"psd_{door}_open"
    return [(10.2, closed, 0), (13.0, wide, 1), (40.3, wide, 0), (locked_s, closed, 1)]


def figures(changes=None, more=(), signals=ALL, edit=lambda readings: readings, **call):
    """`changes` replace a door's own."""
    timeline = [(10, "psd_command", 1), (40, "psd_command", 0), (10.5, "train_doors_closed", 0)]
    timeline += [(42.5, "train_doors_closed", 1), *more]
    timeline += [change for door in DOORS for change in (changes or {}).get(door, cycle(door))]
    names = ["sensor_code", "train_doors_closed", *(["psd_command"] if "command" in signals else [])]
    names += [f"psd_{door}_{switch}" for door in DOORS for switch in ("closed", "open") if switch in signals]
    state = Signals(names, {name: int("closed" in name) for name in names})
    readings = [state.reading(0)]
    for at_s, name, value in sorted(timeline, key=lambda change: change[0]):
        if name in names:
            state.values[name] = value
            readings.append(state.reading(round(at_s * 1000)))
    return figures_of(CALL | call, edit(readings), line_of("hapjeong").platforms[0])


@pytest.mark.parametrize(
    ("signals", "opening", "closing"),
    [
        (ALL, ("command", "fully_open", 3_000), ("command", 3_000)),
        (("command", "closed"), ("command", "unlocked", 200), ("command", 3_000)),
        (("closed", "open"), ("own_switch", "fully_open", 2_800), ("own_switch", 2_700)),
        (("closed",), ("train_doors", "unlocked", -300), ("train_doors", 500)),
    ],
)
def test_a_door_is_timed_by_the_best_that_the_log_has(signals, opening, closing):
    own = figures({3: cycle(3, 43.4)}, signals=signals)
    assert (own.opening.start, own.opening.end, own.opening.times_ms) == (*opening[:2], [opening[2]] * 4)
    assert (own.closing.start, own.closing.times_ms) == (closing[0], [closing[1] + late for late in (0, 0, 400, 0)])
    assert (own.reopenings, own.car_type, own.error_mm) == ([0] * 4, "gec", -40)


def test_a_log_of_all_doors_together_times_the_last():
    own = figures({3: cycle(3, 43.4)}, edit=lambda readings: [each._replace(psds="") for each in readings])
    assert (own.each_door, own.closing.times_ms) == (False, [3_400])


AGAIN = [(43.3, "psd_2_closed", 0), (44.5, "psd_2_closed", 1)]
BACK = [(44.8, "psd_2_open", 1), (45.8, "psd_2_open", 0)]


@pytest.mark.parametrize(
    ("own", "signals", "count"),
    [
        ([*cycle(2), *AGAIN], ("closed",), 1),
        ([*cycle(2), *AGAIN, (45, "psd_2_closed", 0), (46, "psd_2_closed", 1)], ALL, 2),
        ([*cycle(2, 48.8), *BACK], ALL, 1),
        ([*cycle(2, 48.8), *BACK], ("closed",), 1),
        ([*cycle(2)[:-1], *BACK], ALL, 1),
    ],
    ids=["locks and unlocks", "twice", "back to fully open", "a cycle late", "and never locks"],
)
def test_a_reopening_is_counted_and_is_no_sample_of_closing(own, signals, count):
    found = figures({2: own}, signals=signals)
    assert found.reopenings == [0, count, 0, 0]
    assert [time_ms is None for time_ms in found.closing.times_ms] == [False, True, False, False]


@pytest.mark.parametrize("signals", [ALL, ("closed", "open"), ("closed",)])
@pytest.mark.parametrize("had_locked", [DOORS, (1,), ()])
def test_a_reopening_by_the_crew_is_no_doors(signals, had_locked):
    def twice(door):
        closed, wide = f"psd_{door}_closed", f"psd_{door}_open"
        relock = [(42.9, closed, 1), (43.2, closed, 0)] if door in had_locked else []
        return [*cycle(door, 53), *relock, (46, wide, 1), (50.3, wide, 0)]

    orders = [(43, "psd_command", 1), (50, "psd_command", 0)]
    assert not any(figures({door: twice(door) for door in DOORS}, orders, signals).reopenings)


def test_a_bounce_of_the_end_switch_is_no_reopening_and_a_door_that_stays_shut_has_no_figures():
    own = figures({1: [*cycle(1), (13.1, "psd_1_open", 0), (13.2, "psd_1_open", 1)], 4: []})
    assert (own.reopenings, own.closing.times_ms) == ([0, 0, 0, None], [3_000] * 3 + [None])


def test_nothing_is_measured_across_a_bad_sample():
    bad = {
        1: [*cycle(1), (41, "psd_1_closed", None), (42, "psd_1_closed", 0)],
        2: [*cycle(2, 50), (42, "psd_2_closed", None)],
    }
    own = figures(bad | {3: [*cycle(3), (20, "psd_3_closed", None), (21, "psd_3_closed", 0)]})
    assert (own.closing.times_ms, own.reopenings) == ([None, None, 3_000, 3_000], [None, None, 0, 0])
    assert own.opening.times_ms == [3_000] * 4


def test_a_bad_command_leaves_the_doors_own_switches():
    assert figures(more=[(39, "psd_command", None)]).closing.start == "own_switch"


@pytest.mark.parametrize("mark", [{"unknown": UNKNOWN_INTERVAL}, {"is_silence": True}, {"within_ms": 2_000}])
def test_nothing_is_measured_across_a_step_of_the_clock_a_silence_or_missed_polls(mark):
    def marked(readings):
        return [each._replace(**mark) if each.at_ms == 42_500 else each for each in readings]

    own = figures(edit=marked, resolution_s=0.1)
    assert (own.closing.times_ms, own.reopenings) == ([None] * 4, [None] * 4)
    assert (own.opening.times_ms, own.resolution_ms) == ([3_000] * 4, 100)
