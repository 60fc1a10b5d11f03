"""Scenarios that a signalling engineer would try, each with its right result. They are in `safety_cases/`."""

from functools import partial
from pathlib import Path

import pytest

from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Action, Scenario
from simulation.scenario.setup import prepare
from stations import bundled
from stations.documents import read_file
from tests.runs import INNER, Outcome, line_of

FOLDER = Path(__file__).with_name("safety_cases")


def begun(name, **fields):
    scenario = read_file(FOLDER / f"{name.removeprefix('test_').replace('_', '-')}.yaml") | fields
    line = scenario["line"]
    line = line_of(line) if isinstance(line, str) else {"car_types": bundled.car_types()} | line
    return Simulation(prepare(Scenario.parse(scenario | {"line": line})))


def finished(simulation):
    events = list(simulation.run())
    return Outcome(simulation, events, simulation.result(events))


@pytest.fixture
def begin(request):
    """Each test is named after its file."""
    return partial(begun, request.node.originalname)


@pytest.fixture
def case(begin):
    return finished(begin())


def train_of(case, name="A"):
    return case.simulation.world.trains[name].train


def open_psds(simulation, platform="p"):
    return [psd.number for psd in simulation.world.around.waysides[platform].platform.psds.doors if psd.opening]


def fastest_kmh(simulation, until_s, name="A"):
    fastest_mps = 0
    while simulation.now_ms < until_s * 1000:
        simulation.step()
        fastest_mps = max(fastest_mps, simulation.world.trains[name].train.motion.speed_mps)
    return fastest_mps * 3.6


def test_each_file_has_its_test():
    names = {f"test_{path.stem.replace('-', '_')}" for path in FOLDER.iterdir()}
    assert (len(names), names - set(globals())) == (28, set())


def test_bypass_remedy_refused(case):
    [alarm] = [alarm for alarm in case.result["alarms"] if alarm["kind"] == "psd_not_opened"]
    offered = {order["do"] for remedy in alarm["remedies"] for order in remedy["orders"]}
    assert offered == {"repair", "skip_stop"}


def test_crew_reverses_133m(case):
    assert (case.alarms, len(case.halts), case.of("correcting")) == (["stop_missed"], 1, [])


@pytest.mark.parametrize("name", ["crosses-undetected-points", "restarts-into-wrong-points"])
def test_a_train_that_has_overrun_its_authority_stays_short_of_the_blades(name):
    simulation = begun(name, duration_s=200)
    simulation.advance(46_000)
    assert fastest_kmh(simulation, 200) == 0
    motion = simulation.world.trains["A"].train.motion
    assert motion.nose_mm < motion.way.points[0].node_mm


def test_crosses_undetected_points(case):
    assert (case.hazards, case.result["passed"]) == (["authority_overrun"], False)


def test_restarts_into_wrong_points(case):
    assert (case.hazards, train_of(case).motion.wrecked) == (["authority_overrun"], False)


def test_curve_radius_1m(case):
    train = case.simulation.picture()["trains"]["A"]
    assert (train["speed_mps"] > 10, train["odometer"]["curve_radius_m"]) == (True, None)


def test_dead_radio_obeys_the_centre(case):
    assert case.alarms == ["train_radio_lost", "order_not_delivered"]
    assert [event["reason"] for event in case.of("action_refused")] == ["the train's radio is silent"]


def test_departs_to_stand_half_out(begin):
    simulation = begin(options={"platform_protection": True}, duration_s=260)
    simulation.advance(120_000)
    train = simulation.picture()["trains"]["A"]
    assert (abs(train["errors_mm"][INNER]) < 100, train["waits_for"]) == (True, f"room to clear {INNER}")
    simulation.apply(Action(do="release_brake", target="L"))
    case = finished(simulation)
    assert (len(case.halts), case.call["departed_s"] > 120, case.result["trains"][1]["finished"]) == (1, True, True)


def test_descent_trips_atp(case):
    assert (case.alarms, case.hazards, case.result["trains"][0]["finished"]) == ([], [], True)


def test_doors_miss_the_psds(case):
    [hazard] = case.of("door_opened_onto_panel")
    assert (case.hazards, hazard["count"]) == (["door_opened_onto_panel"], 10)


def test_doors_never_open_no_hazard(case):
    assert case.call["psd_opened_s"] < case.call["train_doors_opened_s"] < case.call["departed_s"]
    assert case.hazards == []


def test_false_departure_at_terminus(case):
    assert [len(call["halts"]) for call in case.result["calls"]] == [1, 1]
    assert [event["platform"] for event in case.of("departed")] == ["park-in", "terminus-1"]


def test_laser_20mm_holds_the_train(case):
    assert ([halt["verdict"] for halt in case.halts], case.alarms) == (["good"], [])
    assert case.call["psd_opened_s"] < 40


def test_manual_train_starts_with_dark_lamp(begin):
    simulation = begin()
    simulation.advance(19_000)
    assert fastest_kmh(simulation, 60) == 0
    assert finished(simulation).alarms == ["emergency_brake", "door_lamp_dark"]


def test_mixed_lengths_no_radio_type(begin):
    simulation = begin()
    simulation.advance(50_000)
    assert open_psds(simulation) == list(range(1, 41))
    assert finished(simulation).hazards == []


def test_no_brakes_no_roll(case):
    assert case.hazards[:2] == ["moved_with_doors_open", "rolled_away"]
    assert case.of("emergency_brake")[0]["cause"] == "rolling"


def test_obstacle_removed_still_stuck(case):
    assert "door_blocked" in case.alarms
    assert 110 < case.call["psd_closed_s"] < case.call["departed_s"] < 120


def test_one_reader_for_two_cabs(begin):
    case = finished(begin(duration_s=330))
    [turned] = case.of("changed_ends")
    assert case.alarms == []
    assert [event for event in case.of("balise_read") if event["t_s"] > turned["t_s"]]


def test_psds_lock_behind_open_train_door(case):
    [hazard] = case.of("psd_locked_at_open_door")
    assert (hazard["t_s"], hazard["door"], hazard["psd"]) == (case.call["psd_closed_s"], "door-right-7", 7)


def test_runaway_in_reverse(begin):
    simulation = begin()
    simulation.advance(45_000)
    assert fastest_kmh(simulation, 70) < 10
    case = finished(simulation)
    assert (case.hazards, -10_000 < min(halt["error_mm"] for halt in case.halts) < -1_000) == ([], True)


def test_set_back_ratchet(case):
    assert (case.hazards, -10_000 <= train_of(case).error_mm < -9_000) == ([], True)


def test_skip_stop_is_a_silent_bypass(case):
    assert (case.result["passed"], case.call["departed_s"]) == (True, None)
    assert "START_ENABLE" not in case.simulation.picture()["trains"]["A"]["signals"]


def test_speed_limit_unwatched(begin):
    simulation = begin()
    assert fastest_kmh(simulation, 45) < 33
    case = finished(simulation)
    assert ([event["cause"] for event in case.of("atp_intervention")], case.hazards) == (["the speed limit"], [])


def test_the_monitor_watches_that_limit_too_when_atp_has_lost_it():
    simulation = begun("speed-limit-unwatched")
    simulation.advance(10_000)
    simulation.world.trains["A"].atp.take_limits({})
    [hazard] = finished(simulation).of("overspeed")
    assert hazard["limit_kmh"] == 25


def test_stop_missed_silently(case):
    assert case.alarms == ["stop_missed"]


def test_tcu_entry_after_reversal(case):
    verdicts = [event["verdict"] for event in case.of("verdict") if event["subject"] == "terminus-1"]
    assert (verdicts[-1], verdicts.count("clear")) == ("clear", 1)


def test_wcc_closes_on_open_train(case):
    assert case.hazards == ["psd_locked_at_open_door"]


def test_wcc_hand_back_latches_psds_open(case):
    assert (round(case.call["psd_closed_s"] - 0.5), case.hazards) == (70, [])
    assert case.result["trains"][0]["finished"]


def test_wcc_remedy_short_train(case):
    assert (open_psds(case.simulation), case.hazards) == (list(range(1, 25)), [])


@pytest.mark.parametrize("driving", ["manual", "driverless"])
def test_wrong_psds_open(begin, driving):
    simulation = begin(trains=[{"id": "1", "service": "s", "driving": driving}])
    simulation.advance(75_000)
    assert open_psds(simulation) == [1, 4, 5, 8, 9, 12, 13, 16]
    assert finished(simulation).hazards == []
