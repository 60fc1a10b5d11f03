"""The odometry paper: tachometers, balises and the confidence interval; and ATP, which acts on it."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulation.engine.simulation import Simulation
from tests.runs import INNER, driverless, hapjeong, inject, order, run, setup, train


def trip(*actions, **fields):
    return run(*actions, **{"trains": [driverless(start_m=200)], "duration_s": 200} | fields)


def pictures(*actions, **fields):
    simulation = Simulation(setup(*actions, **{"trains": [driverless(start_m=200)], "duration_s": 75} | fields))
    while not simulation.is_over:
        simulation.step()
        if simulation.now_ms % 250 == 50:
            yield simulation.picture()["trains"]["2001"]


def width_mm(picture):
    return picture["odometer"]["high_mm"] - picture["odometer"]["low_mm"]


def test_the_interval_grows_by_five_percent_each_way_and_shrinks_at_a_balise():
    steps = [
        (b["position_mm"] - a["position_mm"], width_mm(b) - width_mm(a), width_mm(b))
        for a, b in pairwise(pictures(duration_s=50))
    ]
    assert all(grown == pytest.approx(0.1 * run_mm, abs=10) or width < 1_200 for run_mm, grown, width in steps)
    assert [grown < -5_000 for _, grown, _ in steps].count(True) == 4


def test_the_interval_grows_faster_while_a_slide_is_detected():
    steps = [(a, b) for a, b in pairwise(pictures(inject("wheel_slide", "2001"))) if b["odometer"]["skidding"]]
    assert 11 <= len(steps) <= 14
    assert max((width_mm(b) - width_mm(a)) / (b["position_mm"] - a["position_mm"]) for a, b in steps) > 0.3


@settings(max_examples=80)
@given(
    st.sampled_from([0, 3]),
    st.one_of(st.just(15), st.integers(0, 100)),
    st.sampled_from([0, 15]),
    st.floats(0, 75),
    st.sampled_from(["driverless", "manual"]),
    st.integers(0, 10_000),
)
def test_with_wear_slide_and_slip_the_truth_stays_in_the_interval_or_it_is_declared_invalid(
    wear, slide, slip, at_s, driving, seed
):
    faults = [inject("wheel_wear", "2001", percent=wear), inject("wheel_slide", "2001", at_s, percent=slide)]
    outcome = trip(
        *faults,
        inject("wheel_slip", "2001", percent=slip),
        trains=[train(start_m=200, driving=driving)],
        seed=seed,
        duration_s=95,
    )
    assert "position_outside_bounds" not in outcome.hazards
    assert slide > 30 or "position_invalid" not in outcome.alarms


@pytest.mark.parametrize("fault", ["wheel_wear", "wheel_slide", "wheel_slip"])
def test_the_default_wear_slide_and_slip_still_let_the_train_serve_the_platform(fault):
    outcome = trip(inject(fault, "2001"))
    assert outcome.call["departed_s"] is not None
    assert outcome.hazards == outcome.alarms == []


def test_ato_stops_on_its_estimate_so_worn_wheels_stop_it_short():
    no_markers = hapjeong(
        {"markers": [{"number": 1, "before_mm": 150_000}, {"number": 2, "before_mm": 21_000}]}, balises=[]
    )
    errors_mm = [
        trip(inject("wheel_wear", "2001", percent=percent), line=no_markers).halts[0]["error_mm"] for percent in (0, 3)
    ]
    assert errors_mm[1] - errors_mm[0] == pytest.approx(-0.03 * 21_000, abs=80)


def test_wear_beyond_the_allowance_is_a_hazard_until_the_next_balise_finds_it_out():
    outcome = trip(inject("wheel_wear", "2001", percent=10))
    assert outcome.hazards == ["position_outside_bounds"]
    assert "outside its window" in outcome.of("position_invalid")[0]["reason"]


@pytest.mark.parametrize("at_s", [0, 30])
@pytest.mark.parametrize(
    ("fault", "side"), [("tachometer_dead", "left"), ("tachometer_dead", "right"), ("tachometer_noisy", "left")]
)
def test_a_failed_tachometer_stops_the_train_with_an_alarm_that_names_it(fault, side, at_s):
    outcome = trip(inject(fault, f"2001/{side}", at_s))
    assert [event["subject"] for event in outcome.of("tachometer_fault")] == [f"2001/{side}"]
    assert outcome.result["trains"] == [{"id": "2001", "speed_mps": 0, "emergency_brake": True, "finished": False}]
    assert outcome.hazards == []


def test_while_they_disagree_the_higher_speed_is_used_and_a_moment_of_it_is_forgiven():
    fault = inject("tachometer_dead", "2001/left", 30, for_s=1)
    last = [*pictures(fault, duration_s=30.9)][-1]
    assert last["odometer"]["speed_mps"] == pytest.approx(last["speed_mps"], abs=0.2)
    assert trip(fault).alarms == []


def test_two_dead_tachometers_at_speed_make_the_position_invalid():
    outcome = trip(*(inject("tachometer_dead", f"2001/{side}", 30) for side in ("left", "right")))
    assert outcome.alarms == ["position_invalid", "emergency_brake"]
    assert outcome.result["trains"][0]["speed_mps"] == 0


def test_one_missed_balise_is_an_alarm_and_no_more():
    outcome = trip(inject("balise_missing", "inner-approach-b3"))
    assert outcome.alarms == ["balise_missed"]
    assert outcome.result["trains"][0]["finished"]


@pytest.mark.parametrize(
    ("faults", "reason"),
    [
        ([inject("balise_missing", f"inner-approach-b{n}") for n in (2, 3)], "two balises in a row were missed"),
        ([inject("balise_wrong_id", "inner-approach-b2")], "not on the train's way"),
        (
            [inject("balise_misplaced", "inner-approach-b2", offset_mm=-30_000)],
            "inner-approach-b2 is outside its window",
        ),
        ([inject("balise_misplaced", f"{INNER}/psm-1", offset_mm=-90_000)], "psm-1 is outside its window"),
    ],
)
def test_an_invalid_position_stops_the_train_and_it_creeps_on_until_two_balises_agree(faults, reason):
    held = trip(*faults, duration_s=100)
    assert reason in held.of("position_invalid")[0]["reason"]
    assert (held.result["trains"][0]["speed_mps"], held.result["trains"][0]["emergency_brake"]) == (0, True)

    actions = [*faults, order("release_brake", "2001", 100)]
    freed = trip(*actions, duration_s=480)
    valid_s = freed.of("position_valid")[0]["t_s"]
    creeping = [p["speed_mps"] * 3.6 for p in pictures(*actions, duration_s=valid_s)][400:]
    assert 8 < max(creeping) <= 15
    assert freed.result["trains"][0]["finished"]
    assert freed.hazards == []


def test_balises_in_the_wrong_order_make_the_position_invalid():
    outcome = trip(inject("balise_misplaced", "inner-approach-b5", offset_mm=90_000))
    assert [event["reason"] for event in outcome.of("position_invalid")] == [
        "balise inner-approach-b5 came in the wrong order"
    ]


def test_a_balise_misplaced_within_its_window_misleads_the_train_and_the_monitor_says_so():
    assert trip(inject("balise_misplaced", "inner-approach-b3", offset_mm=5_000)).hazards == ["position_outside_bounds"]


@pytest.mark.parametrize("radius_m", [150, 400, None])
def test_the_difference_between_the_wheels_gives_the_curves_radius(radius_m):
    last = [*pictures(line=hapjeong(tracks={"inner-approach": {"curve_radius_m": radius_m}}), duration_s=40)][-1]
    assert last["odometer"]["curve_radius_m"] == (radius_m and pytest.approx(radius_m, rel=0.1))


def test_a_standing_train_goes_on_reporting_its_position():
    reports = [trip(duration_s=s).simulation.world.around.radio.reports["2001"] for s in (90, 91)]
    assert reports[0].spans == reports[1].spans
    assert 750 <= reports[1].seq - reports[0].seq <= 1_250


@pytest.mark.parametrize("gradient", [-30, 0, 30])
@pytest.mark.parametrize("cause", ["the speed limit", "a lower limit ahead", "the end of authority"])
def test_atp_keeps_a_runaway_train_inside_its_limits_and_its_authority(cause, gradient):
    tracks = {f"inner-{part}": {"gradient_permille": gradient} for part in ("approach", "platform")}
    tracks["inner-approach"]["speed_limit_kmh"] = 40 if cause == "the speed limit" else 80
    tracks["inner-platform"]["speed_limit_kmh"] = 25 if cause == "a lower limit ahead" else 80
    ahead = [driverless(id="ahead", start_m=900)] if cause == "the end of authority" else []
    actions = [inject("ato_runaway", "2001"), *[order("emergency_brake", "ahead", 0)] * len(ahead)]
    outcome = trip(*actions, line=hapjeong(tracks=tracks), trains=[*ahead, driverless(start_m=400)], duration_s=120)
    assert cause in [event["cause"] for event in outcome.of("atp_intervention")]
    assert outcome.hazards == []


def test_brakes_weaker_than_guaranteed_overrun_the_authority():
    actions = [inject("brakes_weak", "2001", percent=60), order("emergency_brake", "ahead", 0)]
    assert "authority_overrun" in trip(*actions, trains=[driverless(id="ahead"), driverless(start_m=200)]).hazards
