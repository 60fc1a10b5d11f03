"""Trains that keep a running time, from `run_s` or from the timetable."""

import pytest

from simulation.engine.simulation import Simulation
from stations.spec import InvalidInputError
from tests import stock
from tests.runs import line_of, order, run, run_on, setup
from tests.stock import LINE_2_STOCK, running_s


def plain(gaps_m=(1_200, 1_500, 1_000), **fields):
    """A level line, with its stops so far apart."""
    lengths_m = [500, *gaps_m, 300]
    tracks = [
        {"slug": f"t{n}", "from_node": f"n{n}", "to_node": f"n{n + 1}", "length_m": length_m}
        for n, length_m in enumerate(lengths_m)
    ]
    stations = [
        {"slug": f"s{n}", "platforms": [{"slug": f"p{n}", "track": f"t{n}", "stop_mark_m": length_m - 10}]}
        for n, length_m in enumerate(lengths_m[:-1])
    ]
    stops = [f"p{n}" for n in range(len(stations))]
    service = {"slug": "out", "origin": "n0", "destination": f"n{len(tracks)}", "stops": stops}
    parts = {"tracks": tracks, "stations": stations, "services": [service], "car_types": [{"slug": "x"}]}
    return {"slug": "plain"} | parts | fields


def timed(run_s, **fields):
    return {"id": "1", "service": "out", "driving": "driverless", "run_s": run_s} | fields


def ran(*actions, **fields):
    outcome = run(*actions, **{"line": plain(), "duration_s": 800} | fields)
    assert (outcome.hazards, outcome.alarms) == ([], [])
    return outcome


def calls_of(outcome, train="1"):
    return [call for call in outcome.result["calls"] if call["train"] == train and call["halts"]]


@pytest.mark.parametrize("driving", ["driverless", "manual"])
@pytest.mark.parametrize("options", [{}, LINE_2_STOCK | {"traction_easing": 3}], ids=["massless", "mass"])
def test_each_leg_takes_its_time_and_the_train_is_not_late(driving, options):
    outcome = ran(trains=[timed([90, 180, 80], driving=driving)], options=options)
    assert running_s(calls_of(outcome)) == pytest.approx([90, 180, 80], abs=1.5)
    assert ({call["late_s"] for call in calls_of(outcome)[1:]}, outcome.result["warnings"]) == ({0}, [])


def test_one_figure_serves_every_leg_of_a_fleet():
    fleet = {"service": "out", "count": 2, "headway_s": 150, "driving": "driverless", "run_s": 110}
    outcome = ran(trains=[], fleet=[fleet])
    assert running_s(calls_of(outcome, "out-2")) == pytest.approx([110] * 3, abs=1)


def test_a_train_that_starts_further_on_takes_the_times_from_there():
    outcome = ran(trains=[timed([90, 120, 100], start_m=1_000)])
    assert running_s(calls_of(outcome)) == pytest.approx([120, 100], abs=1)


def test_round_a_loop_each_train_has_the_time_of_its_own_leg():
    stops = next(service.stops for service in line_of("seoul-line-2").services if service.slug == "inner")
    run_s = [130 + n for n in range(len(stops))]
    fleet = [{"service": "inner", "count": 3, "driving": "driverless", "headway_s": 60, "run_s": run_s}]
    outcome = run_on("seoul-line-2", trains=[], fleet=fleet, duration_s=330)
    for number in (1, 2, 3):
        calls = calls_of(outcome, f"inner-{number}")[:2]
        assert running_s(calls) == pytest.approx([run_s[stops.index(calls[0]["platform"])]], abs=1)


def test_a_stop_beyond_the_way_that_is_laid_is_timed_too():
    outcome = ran(line=plain([9_000]), trains=[timed(600)])
    assert running_s(calls_of(outcome)) == pytest.approx([600], abs=1)
    assert calls_of(outcome)[1]["late_s"] == 0


def test_a_skipped_stop_joins_two_times():
    outcome = ran(order("skip_stop", "1", 100), trains=[timed([90, 110, 80])])
    assert running_s(calls_of(outcome)) == pytest.approx([200, 80], abs=1)


def test_a_time_that_cannot_be_kept_is_driven_flat_out_with_a_warning():
    hurried, free = ran(trains=[timed([50, 110, 80])]), ran(trains=[timed([])])
    least_s = running_s(calls_of(free))[0]
    assert running_s(calls_of(hurried)) == pytest.approx([least_s, 110, 80], abs=0.7)
    [told], [warning] = hurried.of("run_time_too_short"), hurried.result["warnings"]
    assert told["least_s"] == pytest.approx(least_s, abs=1.5)
    assert f"train 1 50 s to p1, where it needs {told['least_s']} s" in warning


def test_more_time_and_coasting_each_save_energy():
    def kwh(run_s, coasting_percent):
        options = LINE_2_STOCK | {"coasting_percent": coasting_percent}
        return calls_of(ran(line=plain([1_500]), trains=[timed(run_s)], options=options))[1]["traction_kwh"]

    assert kwh([], 20) > kwh(105, 0) > kwh(105, 20) > kwh(120, 20)


def test_it_recovers_the_time_that_a_train_ahead_has_cost_it():
    trains = [timed([], id="ahead", start_m=1_000), timed([240, 110])]
    held = order("emergency_brake", "ahead", 0), order("remove_train", "ahead", 160)
    outcome = run(*held, line=plain([2_500, 1_200]), trains=trains, duration_s=500)
    left_s, waits = calls_of(outcome)[0]["departed_s"], outcome.of("waiting")
    assert any(wait["subject"] == "1" and wait["other"] == "ahead" and wait["t_s"] > left_s for wait in waits)
    assert running_s(calls_of(outcome))[0] == pytest.approx(240, abs=1)


def test_a_limit_that_comes_on_the_way_is_allowed_for():
    outcome = ran(order("speed_limit", "t2", 200, limit_kmh=60), trains=[timed([90, 130, 80])])
    assert running_s(calls_of(outcome)) == pytest.approx([90, 130, 80], abs=1)


def timetabled(*actions, times=("08:01:30", "08:03:50", "08:06:30", "08:08:40"), **options):
    trips = [{"train": "1", "service": "out", "enters": "08:00", "departures": times}]
    line = plain(timetables=[{"slug": "day", "trips": trips}])
    return calls_of(ran(*actions, line=line, trains=[], timetable="day", options=options, duration_s=1_000))


def test_the_timetable_gives_the_running_times_only_when_asked():
    waiting, paced = timetabled(), timetabled(timetable_running=True)
    assert running_s(paced) == pytest.approx([100, 120, 90], abs=1)
    assert all(own < 0.9 * given for own, given in zip(running_s(waiting), running_s(paced), strict=True))
    assert max(call["late_s"] for call in paced) < 2


def test_a_long_wait_in_the_timetable_is_spent_at_the_platform():
    times = ("08:01:30", "08:11:30")
    least_s, paced_s = (running_s(timetabled(times=times, timetable_running=is_on))[0] for is_on in (False, True))
    assert paced_s == pytest.approx(1.3 * least_s, abs=2)


def test_a_late_train_makes_up_time_only_when_asked():
    hold = order("hold", "1", 60, for_s=50)
    steady, hurried = (timetabled(hold, timetable_running=True, make_up_time=is_on) for is_on in (False, True))
    assert running_s(steady) == pytest.approx([100, 120, 90], abs=1)
    assert hurried[0]["late_s"] == steady[0]["late_s"] > 20
    assert hurried[2]["late_s"] < 2 < 10 < steady[2]["late_s"]


def test_with_no_timetable_it_makes_up_its_lateness_by_the_nominal_times():
    outcome = ran(order("hold", "1", 150, for_s=75), trains=[timed([90, 130, 80])], options={"make_up_time": True})
    calls = calls_of(outcome)
    assert calls[1]["late_s"] > 10
    assert running_s(calls) == pytest.approx([90, 130 - calls[1]["late_s"], 80], abs=1)


def test_it_does_not_undo_a_hold_for_the_headway():
    fleet = {"service": "out", "count": 2, "headway_s": 200, "driving": "driverless", "run_s": 110}
    outcome = ran(order("hold", "out-1", 40, for_s=130), trains=[], fleet=[fleet], options={"make_up_time": True})
    delayed, spaced = calls_of(outcome, "out-1"), calls_of(outcome, "out-2")
    assert running_s(delayed)[0] < 90
    assert (spaced[0]["late_s"] > 20, running_s(spaced)[0]) == (True, pytest.approx(110, abs=1))


def test_up_keeps_times_that_were_never_tried_on_it():
    run_s = [time_s + 2 + 7 * (n % 3) for n, time_s in enumerate(stock.on_yizhuang([], "up")["run_s"])]
    assert stock.on_yizhuang(run_s, "up")["run_s"] == pytest.approx(run_s, abs=1)


def test_a_restored_run_keeps_the_same_pace():
    made = setup(line=plain(), trains=[timed(110, load_percent=100)], options=LINE_2_STOCK, duration_s=300)
    unbroken = Simulation(made)
    unbroken.advance(110_000)
    restored = Simulation(made, unbroken.save())
    for simulation in (unbroken, restored):
        simulation.advance(300_000)
    assert restored.digest == unbroken.digest


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"trains": [timed([90, 90])]}, r"trains\[0\].run_s: has 2 times, but the service has 3 runs"),
        ({"trains": [timed([90, 0, 90])]}, r"trains\[0\].run_s\[1\]: "),
        ({"trains": [timed("soon")]}, r"trains\[0\].run_s: "),
        ({"trains": [], "fleet": [{"service": "out", "run_s": [90]}]}, r"fleet\[0\].run_s: has 1 times"),
        ({"trains": [timed([], load_percent=250)]}, r"trains\[0\].load_percent: is more than the crush load"),
        ({"trains": [], "options": {"power_kw": 900}}, "options.power_kw: needs the train's mass"),
    ],
)
def test_what_does_not_fit_is_refused_by_its_place(fields, cause):
    with pytest.raises(InvalidInputError, match=cause):
        setup(line=plain(), **fields)
