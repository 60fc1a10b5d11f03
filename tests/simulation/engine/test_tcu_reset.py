"""A reset of the TCU, by an operator or after a repair, at any moment of a call."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.real_sensors import RATED, lacking, run_through
from tests.runs import CAR_TYPES, INNER, clear, hapjeong, inject, order, run, train

SENSORS = ("Ma", "M1", "M2", "M3", "Fa", "F1", "F2", "F3", "C")
FAULTS = [
    *((f"sensor_{kind}", f"{INNER}/{name}") for kind in ("stuck_on", "stuck_off", "chatter") for name in SENSORS),
    ("laser_offset", INNER),
]
IN_POSITION_MM = st.one_of(st.integers(-585, 585), st.sampled_from([-585, -400, -160, 40, 400, 585]))
OUT_OF_POSITION_MM = st.one_of(
    st.integers(-1_100, -615), st.integers(615, 1_500), st.integers(19_000, 21_000), st.sampled_from([-615, 615])
)
# The train crosses the sensors from about 25 s, and stands from about 35 s.
MOMENTS_S = st.lists(st.integers(0, 1_000).map(lambda n: n / 20) | st.floats(28, 38), min_size=1, max_size=4)
LACKS = st.sampled_from([(), ("radio",), ("laser",), ("laser", "radio")])
DEVICES = st.sampled_from([{}, RATED])


def stand(error_mm, car_type, devices, *actions):
    """The verdicts from the halt on, and the run."""
    line = hapjeong(devices | {"dwell_s": 100}, crew={"corrections": 0})
    outcome = run(*actions, line=line, trains=[train(car_type=car_type, halts_mm=[error_mm])], duration_s=65)
    [halt] = outcome.of("halted")
    return [halt["verdict"], *(e["verdict"] for e in outcome.of("verdict") if e["t_s"] > halt["t_s"])], outcome


def resets(moments_s):
    return [order("reset_tcu", INNER, at_s) for at_s in moments_s]


@settings(max_examples=80)
@given(IN_POSITION_MM, st.sampled_from(CAR_TYPES), DEVICES, LACKS, MOMENTS_S)
@example(585, "new", RATED, ("radio",), [45])
@example(-585, "gec", {}, ("radio",), [45])
def test_a_train_in_position_stays_good_or_without_a_laser_unknown(error_mm, car_type, devices, lacks, moments_s):
    verdicts, outcome = stand(error_mm, car_type, devices, *lacking(*lacks), *resets(moments_s))
    assert set(verdicts) <= ({"good", "unknown"} if "laser" in lacks else {"good"})
    assert "sensor_fault" not in outcome.alarms
    assert not outcome.of("psd_closed")


@settings(max_examples=80)
@given(OUT_OF_POSITION_MM, st.sampled_from(CAR_TYPES), DEVICES, LACKS, MOMENTS_S)
def test_a_train_out_of_position_is_never_good(error_mm, car_type, devices, lacks, moments_s):
    verdicts, outcome = stand(error_mm, car_type, devices, *lacking(*lacks), *resets(moments_s))
    assert "good" not in verdicts
    assert "sensor_fault" not in outcome.alarms


@settings(max_examples=80)
@given(
    IN_POSITION_MM,
    st.sampled_from(CAR_TYPES),
    DEVICES,
    st.sampled_from([(), ("radio",)]),
    st.lists(st.tuples(st.sampled_from(FAULTS), st.floats(0, 45), st.floats(46, 60)), min_size=1, max_size=3),
)
def test_once_all_is_repaired_a_train_in_position_is_good_again(error_mm, car_type, devices, lacks, faults):
    actions = [step for fault, at_s, to_s in faults for step in (inject(*fault, at_s), clear(*fault, to_s))]
    verdicts, outcome = stand(error_mm, car_type, devices, *lacking(*lacks), *actions)
    assert verdicts[-1] == "good"
    assert outcome.simulation.picture()["platforms"][INNER]["suspects"] == []


@pytest.mark.parametrize("seed", range(4))
def test_resets_in_every_tick_of_a_passing_train_raise_no_alarm(seed):
    assert run_through(seed, *resets(n / 20 for n in range(1_000, 1_100))).alarms == []
