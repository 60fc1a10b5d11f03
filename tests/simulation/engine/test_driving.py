"""Motion, the manual driver, and the monitors of a moving train."""

from itertools import pairwise
from statistics import mean, stdev

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulation.engine.simulation import Simulation
from tests.runs import INNER, hapjeong, inject, order, run, setup, train


def trace(**fields):
    """The speed and acceleration at each tick."""
    simulation = Simulation(setup(**fields))
    while not simulation.is_over:
        simulation.step()
        for onboard in simulation.world.trains.values():
            yield onboard.train.motion.speed_mps, onboard.train.motion.acceleration_mps2


def test_the_train_keeps_to_its_rates_and_its_jerk():
    ticks = list(trace(trains=[train(start_m=200, halts_mm=[0])]))
    assert max(speed for speed, _ in ticks) * 3.6 == pytest.approx(77, abs=1)
    assert 2.8 < max(rate for _, rate in ticks) * 3.6 <= 3.0
    assert min(rate for _, rate in ticks) * 3.6 >= -3.5
    jerks = [abs(b[1] - a[1]) / 0.05 for a, b in pairwise(ticks) if a[0] and b[0]]
    assert max(jerks) == pytest.approx(0.8, abs=0.02)


def test_a_climb_and_a_curve_each_cost_time():
    def arrival_s(**track):
        return run(line=hapjeong(tracks={"inner-approach": track}), trains=[train(start_m=200)]).call["arrived_s"]

    assert arrival_s() < arrival_s(curve_radius_m=150) < arrival_s(gradient_permille=30)


def test_resistance_slows_a_coasting_train():
    ticks = list(trace(trains=[train(start_m=200)], actions=[inject("traction_lost", "2001", 15)], duration_s=25))
    assert -0.06 < ticks[-1][1] < -0.02


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.integers(-40, 40), st.integers(15, 100)), min_size=3, max_size=3),
    st.integers(-3_000, 3_000),
)
def test_the_driver_keeps_the_limits_and_meets_the_halt_on_any_profile(profile, halt_mm):
    tracks = {
        f"inner-{part}": {"gradient_permille": gradient, "speed_limit_kmh": limit}
        for part, (gradient, limit) in zip(("approach", "platform", "departure"), profile, strict=True)
    }
    outcome = run(line=hapjeong(tracks=tracks), trains=[train(start_m=600, halts_mm=[halt_mm, 0])], duration_s=640)
    assert abs(outcome.halts[0]["error_mm"] - halt_mm) <= 5
    assert outcome.hazards == []
    assert outcome.result["trains"][0]["finished"]


def test_first_halts_have_the_field_trials_mean_and_spread_and_every_train_is_served():
    outcome = run(
        trains=[],
        fleet={"service": "inner", "count": 100, "headway_s": 90},
        duration_s=11_000,
        line=hapjeong({"dwell_s": 5}),
    )
    calls = outcome.result["calls"]
    first_mm = [call["halts"][0]["error_mm"] for call in calls]
    assert len(calls) == 100
    assert mean(first_mm) == pytest.approx(-17, abs=75)
    assert stdev(first_mm) == pytest.approx(250, abs=50)
    assert all(call["halts"][-1]["verdict"] == "good" and call["departed_s"] for call in calls)
    assert outcome.hazards == outcome.alarms == []


@pytest.mark.parametrize(
    ("halt_mm", "direction"), [(-900, "moves up"), (900, "sets back"), (-30_000, "moves up"), (9_000, "sets back")]
)
def test_the_driver_corrects_a_bad_stop_and_only_then_opens(halt_mm, direction):
    outcome = run(trains=[train(halts_mm=[halt_mm])])
    assert outcome.of("correcting")[0]["direction"] == direction
    assert outcome.halts[-1]["verdict"] == "good"
    assert outcome.call["train_doors_opened_s"] > outcome.halts[-1]["t_s"]


def test_a_follower_waits_outside_an_occupied_platform():
    trains = [train(), train(id="2003", start_m=200)]
    outcome = run(inject("psd_fails_to_open", INNER, for_s=100), trains=trains, duration_s=400)
    first, second = outcome.result["calls"]
    assert outcome.of("platform_entered")[1]["t_s"] > first["departed_s"]
    assert second["departed_s"] is not None
    assert outcome.hazards == []


def test_the_emergency_brake_holds_the_train_until_released():
    held = run(order("emergency_brake", "2001", 10)).result["trains"][0]
    assert (held["emergency_brake"], held["speed_mps"], held["finished"]) == (True, 0, False)
    freed = run(order("emergency_brake", "2001", 10), order("release_brake", "2001", 40), duration_s=220)
    assert freed.result["trains"][0]["finished"]
    assert freed.halts[-1]["verdict"] == "good"


def test_weak_brakes_run_through_a_lower_limit():
    line = hapjeong(tracks={"inner-platform": {"speed_limit_kmh": 25}})
    assert "overspeed" in run(inject("brakes_weak", "2001", percent=70), line=line, trains=[train(start_m=200)]).hazards


def test_a_train_without_brakes_hits_the_one_ahead_and_goes_no_further():
    actions = [inject("psd_fails_to_open", INNER), inject("brakes_weak", "2003", percent=90)]
    outcome = run(*actions, trains=[train(), train(id="2003", start_m=200)], duration_s=200)
    assert [(event["subject"], event["other"]) for event in outcome.of("collision")] == [("2003", "2001")]
    assert [(t["speed_mps"], t["finished"]) for t in outcome.result["trains"]] == [(0, False), (0, False)]


def test_an_order_that_cannot_take_effect_says_why():
    outcome = run(order("release_brake", "2001", 1), order("bypass", "2001", 149.9))
    assert [event["reason"] for event in outcome.of("action_refused")] == [
        "the emergency brake is already off",
        "the train has left the line",
    ]
