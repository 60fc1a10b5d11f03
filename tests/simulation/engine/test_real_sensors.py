"""Sensors and a laser with mounting error, response time and noise; and a laser a little out of adjustment."""

import pytest

from simulation.engine.plant.sensors import Laser, PhotoSensors
from simulation.engine.simulation import Simulation
from tests.benchmarks.sensing import with_real_sensors
from tests.real_sensors import RATED, lacking, real_line, run_through
from tests.runs import CAR_TYPES, INNER, hapjeong, inject, line_of, order, run, setup, train

SENSORS = ("Ma", "M1", "M2", "M3", "Fa", "F1", "F2", "F3", "C")
GEC = next(car for car in line_of("hapjeong").car_types if car.slug == "gec")
STILL = {"corrections": 0}


def platform(**settings):
    return line_of("hapjeong").platforms[0].model_copy(update=settings)


def berth(error_mm, *actions, car_type="gec", **fields):
    return run(*actions, trains=[train(car_type=car_type, halts_mm=[error_mm])], **{"duration_s": 50} | fields)


def swept(spec, seed, step_mm):
    """Each signal of a passing train, with the stop error at the end of the tick that gave it."""
    sensors, seen = PhotoSensors.of(spec, seed), []
    sensors.expect(GEC)
    for error_mm in range(-21_000, 2_000, step_mm):
        sensors.sweep(error_mm)
        seen += [(signal, error_mm) for signal in sensors.changes]
        sensors.changes.clear()
    return seen


def test_a_slice_of_the_benchmark_meets_its_target():
    assert with_real_sensors(lambda measure, count: [measure(seed) for seed in range(count // 25)])


def test_mounting_error_moves_each_edge_by_no_more_than_it():
    exact, mounted = (swept(platform(mounting_error_mm=off_mm), 1, 1) for off_mm in (0, 5))
    moved_mm = {at_mm - exact_mm for (_, at_mm), (_, exact_mm) in zip(mounted, exact, strict=True)}
    assert len(moved_mm) > 3
    assert max(map(abs, moved_mm)) <= 5


def test_response_time_delays_edges_and_changes_their_order_only_at_speed():
    def order_of(response_ms, seed, step_mm):
        return [signal for signal, _ in swept(platform(response_ms=response_ms), seed, step_mm)]

    assert all(order_of(10, seed, 20) == order_of(0, seed, 20) for seed in range(5))
    assert all(order_of(10, seed, 1_100) != order_of(0, seed, 1_100) for seed in range(5))
    late, prompt = (swept(platform(response_ms=response_ms), 1, 20) for response_ms in (50, 0))
    assert {at_mm - prompt_mm for (_, at_mm), (_, prompt_mm) in zip(late, prompt, strict=True)} == {0, 20}


def test_the_laser_lags_and_is_noisy():
    def errors_mm(travel_mm=0, **settings):
        laser = Laser.of(platform(**settings), 1)
        for _ in range(200):
            laser.measure(0, 0, travel_mm)
            yield round(laser.spec.position_mm - laser.range_mm / laser.slant)

    assert set(errors_mm(1_000)) == {0}
    assert set(errors_mm(1_000, response_ms=10)) == {-200}
    assert (min(errors_mm(laser_noise_mm=25)), max(errors_mm(laser_noise_mm=25))) == pytest.approx((-25, 25), abs=1)


def test_a_restored_run_draws_the_same_errors():
    prepared = setup(line=real_line(), duration_s=45)
    unbroken, broken = Simulation(prepared), Simulation(prepared)
    for at_ms in range(3_000, 45_001, 3_000):
        unbroken.advance(at_ms)
        broken.advance(at_ms)
        broken = Simulation(prepared, broken.save())
        assert broken.picture() == unbroken.picture()


def test_noise_does_not_make_the_verdict_flicker():
    outcome = berth(-3_500, line=real_line(), duration_s=70)
    assert len([event for event in outcome.of("verdict") if event["t_s"] > outcome.of("halted")[0]["t_s"]]) <= 1


@pytest.mark.parametrize("seed", range(24))
def test_a_train_at_top_speed_is_never_unknown(seed):
    outcome = run_through(seed)
    verdicts = [event["verdict"] for event in outcome.of("verdict")]
    assert "unknown" not in verdicts
    assert verdicts[-2:] == ["over", "clear"]


@pytest.mark.parametrize("fault", ["sensor_stuck_on", "sensor_stuck_off"])
@pytest.mark.parametrize("sensor", SENSORS)
def test_a_stuck_sensor_is_still_named(sensor, fault):
    actions = inject(fault, f"{INNER}/{sensor}"), order("skip_stop", "2001", 60)
    outcome = berth(0, *actions, line=real_line(), duration_s=150)
    assert outcome.of("sensor_fault")[-1]["subject"] == f"{INNER}/{sensor}"
    assert outcome.hazards == []


@pytest.mark.parametrize("lacks", [(), ("radio",)])
@pytest.mark.parametrize("car_type", CAR_TYPES)
@pytest.mark.parametrize("offset_mm", [-20, 20])
@pytest.mark.parametrize("settings", [{}, RATED])
def test_a_laser_within_its_allowance_holds_no_train(settings, offset_mm, car_type, lacks):
    offset = inject("laser_offset", INNER, offset_mm=offset_mm)
    outcome = berth(0, offset, *lacking(*lacks), car_type=car_type, line=hapjeong(settings))
    assert (outcome.halts[0]["verdict"], outcome.alarms) == ("good", [])


@pytest.mark.parametrize(("settings", "offset_mm"), [({"laser_allowance_mm": 0}, 20), (RATED, 300), (RATED, -300)])
def test_a_laser_beyond_its_allowance_is_named(settings, offset_mm):
    outcome = berth(0, inject("laser_offset", INNER, offset_mm=offset_mm), line=hapjeong(settings))
    assert outcome.halts[0]["verdict"] == "unknown"
    assert outcome.of("sensor_fault")[-1]["suspects"] == "laser"


def test_the_allowance_does_not_widen_good_behind_a_stuck_sensor():
    outcome = berth(617, inject("sensor_stuck_on", f"{INNER}/M3", 33), line=hapjeong(crew=STILL))
    assert (outcome.halts[0]["verdict"], outcome.halts[0]["sensor_code"] & 0b1000) == ("over", 0b1000)
    assert outcome.call["psd_opened_s"] is None


@pytest.mark.parametrize("error_mm", [-745, -715])
def test_nor_does_it_let_a_stuck_sensor_pass_one_nose_off_as_another(error_mm):
    faults = *lacking("radio"), inject("sensor_stuck_off", f"{INNER}/Ma", 40)
    outcome = berth(error_mm, *faults, car_type="long-nose", line=hapjeong(crew=STILL))
    assert "good" not in [event["verdict"] for event in outcome.of("verdict")]
