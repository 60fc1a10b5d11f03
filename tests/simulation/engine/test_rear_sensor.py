"""What the TCU makes of sensor C: a train that comes or backs out, and its length."""

import pytest

from simulation.engine.common.clock import TICK_MS
from simulation.engine.control.dmu import Dmu
from simulation.engine.control.tcu import Tcu
from simulation.engine.simulation import Simulation
from tests.real_sensors import RATED, lacking
from tests.runs import INNER, clear, hapjeong, inject, line_of, order, run, setup, train

C = f"{INNER}/C"
C_ON = 0x100


def backs_out(cars, *actions, **settings):
    line = line_of("terminus").model_dump(mode="json")
    line["car_types"] = [{"slug": "own", "cars": cars}]
    for platform in line["stations"][0]["platforms"]:
        platform.update(settings)
    return run(*actions, line=line, duration_s=400, trains=[{"id": "1", "service": "one", "driving": "driverless"}])


@pytest.mark.parametrize("settings", [{}, {"laser": None}, RATED])
@pytest.mark.parametrize("cars", [2, 6, 9, 10])
def test_the_platform_is_clear_once_a_train_has_backed_out(cars, settings):
    outcome = backs_out(cars, **settings)
    [left] = [event for event in outcome.of("platform_left") if event["platform"] == "terminus-1"]
    verdicts = [event for event in outcome.of("verdict") if event["subject"] == "terminus-1"]
    assert "good" in [event["verdict"] for event in verdicts]
    assert verdicts[-1]["verdict"] == "clear"
    assert verdicts[-1]["t_s"] <= left["t_s"]
    assert "sensor_fault" not in outcome.alarms


def test_a_train_that_backs_out_before_the_middle_group_leaves_no_entry_behind():
    line = line_of("hapjeong")
    tcu, dmu, ticks = Tcu.of(line.platforms[0], line.car_types), Dmu(None), 0
    tcu.step([C_ON, 0, C_ON, 0, C_ON, 0], dmu, None)
    while tcu.is_timing:
        assert tcu.verdict == "entry"
        tcu.step([], dmu, None)
        ticks += 1
    assert (tcu.verdict, ticks * TICK_MS) == (None, 30_000)


def types_seen(cars, lengths, *actions, halts_mm=(0,), settings=None, seed=1):
    """The lengths that the TCU holds possible, in each tick in which it says `good`."""
    line = hapjeong(settings, car_types=[{"slug": f"of-{n}", "cars": n} for n in lengths])
    line["signalling"]["set_back_m"] = 30
    trains = [train(car_type=f"of-{cars}", halts_mm=halts_mm)]
    simulation = Simulation(setup(*lacking("radio"), *actions, line=line, trains=trains, seed=seed))
    seen, halts = [], 0
    while halts < len(halts_mm) or len(seen) < 20:
        simulation.step()
        halts += sum(event["kind"] == "halted" for event in simulation.take_events())
        shown = simulation.picture()["platforms"][INNER] if halts >= len(halts_mm) else {"verdict": None}
        if shown["verdict"] == "good":
            seen.append(tuple(int(slug.removeprefix("of-")) for slug in shown["car_types"]))
        if simulation.is_over:
            break
    return set(seen)


@pytest.mark.parametrize("settings", [{}, {"laser": None}, RATED])
@pytest.mark.parametrize("halts_mm", [(0,), (-590,), (12_000, 590)])
@pytest.mark.parametrize("cars", [6, 10])
def test_c_tells_a_long_train_from_a_short_one(cars, halts_mm, settings):
    assert types_seen(cars, (6, 10), halts_mm=halts_mm, settings=settings) == {(cars,)}


@pytest.mark.parametrize(
    ("cars", "lengths", "possible"),
    [(9, (9, 10), (9,)), (10, (9, 10), (9, 10)), (6, (6, 8), (6,)), (8, (6, 8), (6, 8))],
)
def test_a_type_stays_if_one_false_edge_or_setting_back_could_make_it_look_longer(cars, lengths, possible):
    assert types_seen(cars, lengths) == {possible}


@pytest.mark.parametrize("fault", ["sensor_stuck_on", "sensor_stuck_off", "sensor_chatter"])
@pytest.mark.parametrize("cars", [6, 9])
def test_a_faulty_c_never_makes_a_short_train_pass_for_a_long_one(cars, fault):
    for at_s in range(0, 40, 2):
        for then in ([], [order("reset_tcu", INNER, 38.5)], [clear(fault, C, at_s + 1.3)]):
            seen = types_seen(cars, (cars, 10), inject(fault, C, at_s), *then)
            assert seen
            assert all(cars in lengths for lengths in seen), (at_s, then)


@pytest.mark.parametrize("fault", ["sensor_stuck_on", "sensor_stuck_off"])
@pytest.mark.parametrize("cars", [6, 10])
def test_a_c_that_was_stuck_all_along_tells_nothing(cars, fault):
    assert types_seen(cars, (6, 10), inject(fault, C)) == {(6, 10)}


def test_a_reset_keeps_the_length():
    assert types_seen(10, (6, 10), order("reset_tcu", INNER, 15), order("reset_tcu", INNER, 33)) == {(10,)}


def test_each_train_is_measured_anew():
    line = hapjeong(car_types=[{"slug": "six", "cars": 6}, {"slug": "ten"}])
    trains = [train(id=f"t{n}", car_type=car, depart_s=130 * n) for n, car in enumerate(["ten", "six", "ten"])]
    deaf = [inject("car_type_radio_lost", each["id"], each["depart_s"]) for each in trains]
    identified = run(*deaf, line=line, trains=trains, duration_s=320).of("car_type_identified")
    assert [(event["car_type"], event["source"]) for event in identified] == [
        (car, "sensors") for car in ("ten", "six", "ten")
    ]
