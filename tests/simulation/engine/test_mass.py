"""Mass, tractive effort and energy: against arithmetic, and a quick slice of what `make bench` measures."""

from statistics import correlation

import pytest

from simulation.engine.common.clock import TICK_S
from stations.spec import CarTypeSpec, InvalidInputError
from tests import stock
from tests.runs import driverless, hapjeong, inject, order, run, run_on, setup, train
from tests.stock import LINE_2_STOCK, plant_on

FREE = {"slug": "free", "mass_t": 200, "rotating_mass_percent": 10, "resistance_a_kn": 0, "jerk_mps3": 3}


def pulled(car, gradient=0, people=0, for_s=10):
    motion = plant_on(CarTypeSpec(**car), [(5_000, 80, gradient)])
    motion.carry(people)
    for _ in range(round(for_s / TICK_S)):
        motion.step(10)
    return motion


@pytest.mark.parametrize(("gradient", "people", "drag_kn"), [(0, 0, 0), (0, 1_000, 7), (20, 1_000, 7), (-20, 0, 0)])
def test_the_acceleration_is_the_force_over_the_inertia(gradient, people, drag_kn):
    curve = {"effort_speeds_kmh": [0, 80], "effort_kn": [120, 120], "resistance_a_kn": drag_kn}
    load_t = people * 0.065
    force_kn = 120 - drag_kn - (200 + load_t) * 9.81 * gradient / 1000
    assert pulled(FREE | curve, gradient, people).acceleration_mps2 == pytest.approx(force_kn / (220 + load_t))


def test_the_power_limits_the_effort_at_speed_and_the_acceleration_limits_it_from_rest():
    assert pulled(FREE | {"power_kw": 1_500}, for_s=3).acceleration_mps2 == pytest.approx(3 / 3.6)
    fast = pulled(FREE | {"power_kw": 1_500}, for_s=30)
    assert fast.acceleration_mps2 * 220 * fast.speed_mps == pytest.approx(1_500, rel=0.005)


def test_the_meter_counts_the_kinetic_energy_and_the_climb():
    motion = pulled(FREE | {"traction_efficiency_percent": 80, "regeneration_above_kmh": 0}, gradient=10, for_s=20)

    def held_kwh():
        return (220 * motion.speed_mps**2 / 2 + 200 * 9.81 * (motion.nose_mm / 1000 - 500) / 100) / 3_600

    while motion.effort_mps2 > 0:
        motion.step(0)
    at_the_top = held_kwh()
    while motion.speed_mps:
        motion.step(-0.5)
    drawn, fed_back = motion.meter_readings().values()
    assert (drawn, fed_back) == pytest.approx((at_the_top / 0.8, (at_the_top - held_kwh()) * 0.85), rel=0.002)


def test_calls_have_their_energy_only_with_a_mass_and_a_load_costs_more():
    results = [
        run(trains=[driverless(start_m=300, load_percent=load)], options=options).result
        for load, options in ((0, {}), (0, LINE_2_STOCK), (200, LINE_2_STOCK))
    ]
    massless, empty, full = (result["calls"][0] for result in results)
    assert (massless["traction_kwh"], massless["regenerated_kwh"], results[0]["traction_kwh"]) == (None, None, None)
    assert 0 < empty["regenerated_kwh"] < empty["traction_kwh"] < full["traction_kwh"] == results[2]["traction_kwh"]
    assert full["arrived_s"] > empty["arrived_s"]


def test_a_stop_that_is_skipped_loses_no_energy_and_a_train_that_enters_again_begins_anew():
    trains = [{"id": "1", "service": "down", "driving": "driverless"}]
    outcome = run_on("yizhuang", order("skip_stop", "1", 100), trains=trains, duration_s=360)
    calls = outcome.result["calls"]
    assert [bool(call["halts"]) for call in calls] == [True, False, True]
    assert sum(call["traction_kwh"] for call in calls) == pytest.approx(outcome.of("halted")[-1]["traction_meter_kwh"])

    trips = [{"train": "1", "service": "inner", "enters": time} for time in ("08:00", "08:05")]
    line = hapjeong(timetables=[{"slug": "day", "trips": trips}])
    first, again = run(line=line, trains=[], timetable="day", options=LINE_2_STOCK, duration_s=450).result["calls"]
    assert again["traction_kwh"] == pytest.approx(first["traction_kwh"], rel=0.05)


def test_the_emergency_brake_and_failed_motors_regenerate_nothing():
    for action in (order("emergency_brake", "2001", 10), inject("traction_lost", "2001", 15)):
        outcome = run(action, trains=[driverless(start_m=990)], options=LINE_2_STOCK, duration_s=70)
        assert outcome.call["regenerated_kwh"] == 0 < outcome.call["traction_kwh"]
        assert outcome.halts


def on_a_hill(effort_kn, **fields):
    car = {"slug": "gec", "mass_t": 300, "effort_speeds_kmh": [10], "effort_kn": [effort_kn]}
    tracks = {f"inner-{part}": {"gradient_permille": 30} for part in ("approach", "platform", "departure")}
    return {"line": hapjeong(tracks=tracks, car_types=[car]), "duration_s": 600} | fields


@pytest.mark.parametrize("driving", ["driverless", "manual"])
def test_a_weak_train_climbs_slowly_with_a_warning_and_stops_at_the_mark(driving):
    outcome = run(**on_a_hill(250, trains=[train(driving=driving, start_m=600, load_percent=200)]))
    [warning] = outcome.result["warnings"]
    assert "can hold only 15 km/h on track 'inner-approach' in a crush" in warning
    assert (outcome.hazards, outcome.alarms, outcome.result["trains"][0]["finished"]) == ([], [], True)
    assert outcome.call["arrived_s"] > 600 / (16 / 3.6)


def test_a_train_that_could_not_start_there_is_refused():
    with pytest.raises(InvalidInputError, match="too little tractive effort to start on track 'inner-approach'"):
        setup(**on_a_hill(170))


@pytest.mark.parametrize("load_percent", [0, 200])
def test_atp_stops_a_runaway_of_any_effort_on_a_descent(load_percent):
    car = {"slug": "gec", "mass_t": 5, "rotating_mass_percent": 0, "effort_speeds_kmh": [200], "effort_kn": [5_000]}
    line = hapjeong(tracks={"inner-approach": {"gradient_permille": -35}}, car_types=[car])
    trains = [train(id="ahead", halts_mm=[0]), driverless(start_m=250, load_percent=load_percent)]
    outcome = run(order("hold", "ahead", 0), inject("ato_runaway", "2001", 1), line=line, trains=trains)
    assert (outcome.hazards, "atp_intervention" in outcome.alarms) == ([], True)


@pytest.mark.parametrize(
    ("car", "cause"),
    [
        ({"power_kw": 1_000}, "power_kw: needs the train's mass"),
        ({"resistance_a_kn": 0}, "resistance_a_kn: needs the train's mass"),
        ({"mass_t": 100, "effort_kn": [100]}, "effort_kn: should have a figure for each of the curve's 0 speeds"),
        ({"mass_t": 100, "effort_kn": [9, 8], "effort_speeds_kmh": [5, 5]}, "effort_speeds_kmh: should rise"),
    ],
)
def test_forces_that_make_no_sense_are_refused(car, cause):
    with pytest.raises(InvalidInputError, match=cause):
        CarTypeSpec.parse({"slug": "x"} | car)


def test_the_option_leaves_stock_with_a_mass_of_its_own_alone_and_says_so():
    fields = {"trains": [{"id": "1", "service": "down"}], "duration_s": 60}
    own, given = run_on("yizhuang", **fields).result, run_on("yizhuang", options=LINE_2_STOCK, **fields).result
    assert (given["digest"], len(given["warnings"])) == (own["digest"], 1)


def test_yizhuang_keeps_the_metered_times_and_follows_the_metered_energy():
    ours, metered = stock.on_yizhuang(stock.MEAN_TRIP["run_s"]), stock.MEAN_TRIP
    assert ours["run_s"] == pytest.approx(metered["run_s"], abs=1)
    assert correlation(ours["traction_kwh"], metered["traction_kwh"]) >= 0.9
    for key in ("traction_kwh", "regenerated_kwh"):
        assert sum(ours[key]) == pytest.approx(sum(metered[key]), rel=0.1)


@pytest.mark.skipif(not stock.METERED.exists(), reason="the metered trips are not beside the project")
def test_the_mean_trip_is_the_mean_of_the_metered_ones():
    one, other = stock.metered_trips().values()
    assert {key: [(a + b) / 2 for a, b in zip(one[key], other[key], strict=True)] for key in one} == stock.MEAN_TRIP


@pytest.mark.skipif(not stock.PATHS.exists(), reason="the files of TrainRuns.jl are not beside the project")
@pytest.mark.parametrize("path", stock.FLAT_OUT_S)
def test_flat_out_the_plant_gives_the_times_of_trainruns(path):
    assert stock.trainruns_s(path) == pytest.approx(stock.FLAT_OUT_S[path], rel=0.015)


@pytest.mark.parametrize("load_percent", [0, 200])
def test_the_stopping_accuracy_holds_empty_and_in_a_crush(load_percent):
    errors_mm = [error_mm for seed in range(8) for error_mm in stock.loaded_stop_mm(load_percent, seed)]
    errors_mm += stock.loaded_yizhuang_stops_mm(load_percent, 3)
    assert max(map(abs, errors_mm)) <= 300
