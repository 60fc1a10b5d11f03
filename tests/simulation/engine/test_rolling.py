"""Gravity, ATP's protection against rolling, and its curve at track joints."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulation.engine.simulation import Simulation
from stations import bundled
from tests.runs import hapjeong, inject, line_of, order, run, setup, train

each_stock = pytest.mark.parametrize("driving", ["manual", "driverless"])


def held_on(permille, lost_percent, driving):
    line = hapjeong(tracks={track.slug: {"gradient_permille": permille} for track in line_of("hapjeong").tracks})
    actions = order("hold", "2001", 0), inject("brakes_weak", "2001", 60, percent=lost_percent)
    return run(*actions, line=line, trains=[train(driving=driving)], duration_s=240)


@each_stock
@pytest.mark.parametrize(("permille", "direction"), [(-35, "forward"), (35, "back")])
def test_a_train_rolls_downhill_when_its_brake_cannot_hold_it(permille, direction, driving):
    outcome = held_on(permille, 100, driving)
    assert outcome.of("rolled_away")[0]["direction"] == direction
    assert ("ran_off_track" in outcome.hazards) == (direction == "back")


@each_stock
@pytest.mark.parametrize("permille", [-35, 35])
def test_atp_catches_a_roll_that_the_emergency_brake_can_hold(permille, driving):
    # The service brake is left with 0.32 m/s², the emergency brake with 0.41, and gravity pulls with 0.34.
    outcome = held_on(permille, 67, driving)
    assert (outcome.of("emergency_brake")[0]["cause"], outcome.result["trains"][0]["speed_mps"]) == ("rolling", 0)
    assert 300 < abs(outcome.halts[-1]["error_mm"] - outcome.halts[-2]["error_mm"]) < 2_000
    assert "rolled_away" not in outcome.hazards


@each_stock
@pytest.mark.parametrize(("permille", "lost_percent"), [(0, 100), (35, 60), (-35, 60)])
def test_a_brake_that_is_enough_holds_it(permille, lost_percent, driving):
    outcome = held_on(permille, lost_percent, driving)
    assert (outcome.hazards, outcome.alarms, outcome.call["departed_s"]) == ([], [], None)


TRACKS = st.tuples(st.integers(80, 500), st.sampled_from([25, 45, 60, 80]), st.sampled_from([-35, -30, -10, 0, 0, 30]))


@settings(max_examples=25)
@given(st.lists(TRACKS, min_size=3, max_size=6), st.sampled_from(["manual", "driverless"]))
def test_the_permitted_speed_never_drops_at_a_joint_and_a_sound_train_never_trips_it(profile, driving):
    tracks = [
        {"slug": f"t{n}", "from_node": f"n{n}", "to_node": f"n{n + 1}", "length_m": length_m}
        | {"speed_limit_kmh": limit_kmh, "gradient_permille": permille}
        for n, (length_m, limit_kmh, permille) in enumerate([(700, 80, 0), *profile])
    ]
    service = {"slug": "s", "origin": "n0", "destination": f"n{len(tracks)}", "stops": []}
    line = {"slug": "x", "tracks": tracks, "services": [service], "car_types": bundled.car_types()}
    simulation = Simulation(setup(line=line, trains=[{"id": "1", "service": "s", "driving": driving}], duration_s=900))
    permitted_mps = []
    while trains := simulation.world.trains:
        permitted_mps.append(trains["1"].atp.permitted_mps)
        simulation.advance(simulation.now_ms + 250)
        assert not simulation.is_over
    assert max(before - after for before, after in pairwise(permitted_mps)) < 0.6
    assert [event["kind"] for event in simulation.take_events() if event["level"] in ("alarm", "hazard")] == []


@each_stock
def test_a_train_with_no_brakes_that_runs_over_points_never_set_for_it_leaves_no_key_behind(driving):
    faults = inject("points_detection_lost", "21B", for_s=100), inject("brakes_weak", "A", 20, percent=100, for_s=45)
    trains = [{"id": "A", "service": "a", "driving": driving}]
    outcome = run(*faults, line=line_of("junction"), trains=trains, duration_s=300)
    assert ("authority_overrun" in outcome.hazards, outcome.result["trains"][0]["finished"]) == (True, True)
    assert len(outcome.of("key_granted")) == len(outcome.of("key_released"))


def test_atp_keeps_the_limits_of_the_track_to_which_a_balise_puts_the_train_back():
    line = hapjeong(tracks={"inner-approach": {"speed_limit_kmh": 35}})
    simulation = Simulation(setup(line=line, trains=[train(start_m=300, driving="driverless")]))
    simulation.advance(20_000)
    onboard = simulation.world.trains["2001"]
    for too_far_mm, limit_kmh in ((1_300_000, 80), (0, 35)):
        onboard.atp.odometer.set_position(onboard.train.motion.position_mm + too_far_mm)
        onboard.atp.step(onboard.eis.authority_mm, setting_back=False)
        assert onboard.atp.limit_mps * 3.6 == pytest.approx(limit_kmh)
