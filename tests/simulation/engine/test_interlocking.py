"""The interlocking paper, on the junction.

    a ----21B----23--------------[b]----
         /         \\
    b ---           25-----------[a]----
                      \\----------[c]----
"""

import json
import re

import pytest

from simulation.engine.common.messages import Throw
from simulation.engine.control.key_ring import KeyRing
from simulation.engine.control.oc import Oc
from simulation.engine.control.regulator import Regulator
from simulation.engine.simulation import Simulation
from stations.spec import Lie
from tests.runs import clear, inject, line_of, order, run, run_on, setup
from tests.stress import stress

A = {"id": "A", "service": "a", "driving": "driverless"}
B = {"id": "B", "service": "b", "driving": "driverless"}
# Where the switching areas begin, along service a.
AREA_MM = {"21B": 660_000, "23": 795_000, "25": 895_000}


def junction(*actions, trains=(A,), **fields):
    return run_on("junction", *actions, **{"trains": trains, "duration_s": 300} | fields)


def story(outcome, *kinds):
    return [
        f"{event['kind']} {event['subject']} {event['train']}" for event in outcome.events if event["kind"] in kinds
    ]


def finished(outcome):
    return [train["id"] for train in outcome.result["trains"] if train["finished"]]


def picture_of(outcome, train="A"):
    return outcome.simulation.picture()["trains"][train]


@pytest.mark.parametrize("driving", ["driverless", "manual"])
def test_the_papers_route_is_taken_whole_and_released_in_order(driving):
    outcome = junction(trains=[A | {"driving": driving}])
    assert story(outcome, "key_granted", "key_released") == [
        f"key_{what} {pm} A" for what in ("granted", "released") for pm in AREA_MM
    ]
    assert outcome.of("route_set")[0]["route"] == "21B normal, 23 reverse, 25 normal"
    assert outcome.of("key_granted")[-1]["t_s"] < outcome.of("points_ordered")[0]["t_s"]
    assert outcome.of("points_detected")[0]["t_s"] - outcome.of("points_ordered")[0]["t_s"] == pytest.approx(6, abs=0.2)
    assert (finished(outcome), outcome.hazards, outcome.alarms) == (["A"], [], [])


def test_each_key_goes_back_only_when_the_tail_has_left_the_area():
    for event, end_mm in zip(junction().of("key_released"), (705_000, 840_000, 940_000), strict=True):
        tail_mm = junction(duration_s=event["t_s"]).simulation.world.trains["A"].train.motion.tail_mm
        assert end_mm < tail_mm < end_mm + 30_000


def test_only_detection_extends_the_authority():
    assert picture_of(junction(duration_s=7))["atp"]["authority_mm"] == AREA_MM["21B"]
    assert picture_of(junction(duration_s=9))["atp"]["authority_mm"] > AREA_MM["25"]


def test_a_second_train_waits_holding_nothing_and_says_what_for():
    waiting = junction(trains=[A, B], duration_s=58)
    points = waiting.simulation.picture()["points"]
    assert (points["21B"]["holder"], points["23"]["holder"], points["23"]["queue"]) == (None, "A", ["B"])
    assert picture_of(waiting, "B")["waits_for"] == "points 23, which train A holds"
    outcome = junction(trains=[A, B])
    assert story(outcome, "key_granted", "key_released")[3:7] == [
        "key_released 21B A",
        "key_released 23 A",
        "key_granted 21B B",
        "key_granted 23 B",
    ]
    assert (finished(outcome), outcome.hazards, outcome.alarms) == (["A", "B"], [], [])


def test_only_the_nearest_train_of_an_approach_asks_and_the_longest_waiter_goes_first():
    trains = [A | {"start_m": 600}, A | {"id": "C", "service": "c"}, B | {"depart_s": 5}]
    outcome = junction(trains=trains, duration_s=400)
    assert [event["train"] for event in outcome.of("key_requested") if event["subject"] == "21B"] == ["A", "C", "B"]
    assert (sorted(finished(outcome)), outcome.hazards) == (["A", "B", "C"], [])


@pytest.mark.parametrize(
    ("at_s", "reason"), [(30, r"it needs \d+ m to stop, and is \d+ m from"), (50, "it is in the switching area")]
)
def test_a_forced_release_is_refused_inside_the_braking_distance(at_s, reason):
    outcome = junction(order("force_release", "23", at_s))
    assert story(outcome, "force_release_refused", "force_release_granted") == ["force_release_refused 23 A"]
    assert re.match(reason, outcome.of("force_release_refused")[0]["reason"])
    assert (finished(outcome), outcome.hazards) == (["A"], [])


@pytest.mark.parametrize("at_s", [3, 12, 22])
def test_outside_it_the_named_points_and_those_beyond_go_and_the_authority_is_cut_back(at_s):
    outcome = junction(order("force_release", "23", at_s))
    assert story(outcome, "force_release_refused", "force_release_granted") == ["force_release_granted 23 A"]
    # A route that is not yet set is all or nothing.
    kept = ["21B"] if at_s > 8 else []
    assert [slug for slug, points in outcome.simulation.picture()["points"].items() if points["holder"]] == kept
    train = picture_of(outcome)
    assert train["atp"]["authority_mm"] == AREA_MM["23" if kept else "21B"] > train["position_mm"]
    assert train["waits_for"] == "the operator to set its route again"
    assert (len(outcome.of("key_granted")), outcome.hazards, outcome.alarms) == (3, [], ["route_cancelled"])
    assert finished(junction(order("force_release", "23", at_s), order("set_route", "A", 100))) == ["A"]


@pytest.mark.parametrize("driving", ["driverless", "manual"])
def test_a_release_that_an_accelerating_train_grants_does_not_trip_atp(driving):
    answers = set()
    for at_s in (half_s / 2 for half_s in range(20, 36)):
        trains = [A | {"driving": driving, "start_m": 450}]
        outcome = junction(order("force_release", "21B", at_s), trains=trains, duration_s=50)
        answers |= {event["kind"] for event in outcome.events if event["kind"].startswith("force_release")}
        assert outcome.of("emergency_brake") == []
    assert answers == {"force_release_granted", "force_release_refused"}


def test_a_train_that_stands_on_earlier_points_is_not_locked_out_by_an_older_waiter():
    actions = [order("force_release", "23", 12), order("set_route", "A", 100)]
    assert finished(junction(*actions, trains=[A, B], duration_s=400)) == ["A", "B"]


@pytest.mark.parametrize("fault", ["points_jammed", "points_detection_lost"])
def test_points_that_are_not_detected_give_no_authority(fault):
    outcome = junction(inject(fault, "23"))
    assert picture_of(outcome)["atp"]["authority_mm"] == AREA_MM["21B"]
    assert picture_of(outcome)["waits_for"] == "points 23 to be detected reverse"
    assert ("points_not_detected" in outcome.alarms, outcome.hazards) == (True, [])
    assert finished(junction(inject(fault, "23"), clear(fault, "23", 100))) == ["A"]


def test_a_train_is_rerouted_round_jammed_points():
    outcome = junction(
        inject("points_jammed", "23"), order("reroute", "A", 80, service="b"), clear("points_jammed", "23", 90)
    )
    assert [call["platform"] for call in outcome.result["calls"] if call["departed_s"]] == ["junction-b"]
    assert (finished(outcome), outcome.hazards) == (["A"], [])


def test_detection_lost_after_the_route_is_set_cuts_the_authority():
    outcome = junction(inject("points_detection_lost", "25", 15))
    assert (picture_of(outcome)["atp"]["authority_mm"], outcome.hazards) == (AREA_MM["25"], [])


@pytest.mark.parametrize("at_s", range(0, 70, 7))
def test_an_ocs_restart_at_any_moment_moves_nothing_under_a_train_and_loses_no_key(at_s):
    outcome = junction(inject("oc_restart", "23", at_s), trains=[A, B])
    moves = [
        line.split(" ", 1)[0] + line[-2:]
        for line in story(outcome, "key_granted", "points_ordered", "key_released")
        if " 23 " in line
    ]
    assert moves == [f"{kind} {train}" for train in "AB" for kind in ("key_granted", "points_ordered", "key_released")]
    assert (finished(outcome), outcome.hazards) == (["A", "B"], [])


def test_a_silent_trains_keys_are_freed_only_by_the_operators_confirmation():
    silence = [inject("radio_loss", "A", 12, rate=1), order("force_release", "21B", 100)]
    held = junction(*silence, trains=[A, B])
    assert (finished(held), held.simulation.picture()["points"]["21B"]["holder"]) == ([], "A")
    assert {"train_radio_lost", "force_release_unanswered"} <= set(held.alarms)

    freed = junction(
        *silence, order("confirm_clear", "A", 150), clear("radio_loss", "A", 300), trains=[A, B], duration_s=480
    )
    assert [event["subject"] for event in freed.of("train_finished")] == ["B", "A"]
    assert {event["how"] for event in freed.of("key_released")[:3]} == {"on the operator's word"}
    assert freed.hazards == []


def test_a_train_on_points_or_in_touch_cannot_be_confirmed_clear():
    actions = [
        order("force_release", "23", 12),
        order("confirm_clear", "A", 80),
        inject("radio_loss", "A", 81),
        order("confirm_clear", "A", 100),
    ]
    reasons = [event["reason"] for event in junction(*actions).of("action_refused")]
    assert reasons == ["the train is not silent; use a forced release", "it stands in the switching area of 21B"]


@pytest.mark.parametrize("past_mm", [-1_500, -300, 0, 300, 1_500])
def test_a_train_that_stops_just_before_on_or_just_past_its_limit_can_go_on(past_mm):
    simulation = Simulation(
        setup(
            inject("points_detection_lost", "21B", for_s=90),
            order("release_brake", "A", 110),
            line=line_of("junction"),
            trains=[A],
            duration_s=320,
        )
    )
    while simulation.now_ms < 80_000:
        simulation.step()
    onboard = simulation.world.trains["A"]
    motion = onboard.train.motion
    # Pushed the last few metres, which ATP takes for rolling.
    while (left_mm := AREA_MM["21B"] + past_mm - motion.nose_mm) > 0.01:
        motion.position_mm += min(left_mm, 100)
        simulation.step()
    assert onboard.eis.authority_mm == AREA_MM["21B"]
    result = simulation.result(simulation.run())
    assert result["trains"][0]["finished"]
    assert [hazard["kind"] for hazard in result["hazards"]] == ["authority_overrun"] * (past_mm > 0)


def test_no_whole_key_leaves_the_engine():
    outcome = junction(duration_s=20)
    keys = [lock.key.hex() for lock in outcome.simulation.world.trains["A"].eis.keys.locks.values()]
    shown = json.dumps([outcome.events, outcome.simulation.picture()])
    assert [(key[:4] in shown, key[:6] in shown) for key in keys] == [(True, False)] * 3


def test_points_that_run_away_under_a_train_or_just_before_it_are_hazards():
    assert "points_moved_under_train" in junction(inject("points_run_away", "23", 50)).hazards
    derailed = junction(inject("points_run_away", "23", 38))
    assert "ran_through_points" in derailed.hazards
    assert picture_of(derailed)["waits_for"] == "recovery after its accident"


@pytest.mark.plain
def test_releasing_at_the_trains_front_makes_the_monitors_fire(monkeypatch):
    release = KeyRing.release_passed
    monkeypatch.setattr(KeyRing, "release_passed", lambda ring, rear_mm: release(ring, rear_mm + 200_000))
    assert "points_moved_under_train" in junction(trains=[A, B]).hazards


@pytest.mark.plain
@pytest.mark.parametrize("checks_keys", [True, False])
def test_throwing_without_a_key_makes_the_monitors_fire(monkeypatch, checks_keys):
    if not checks_keys:
        monkeypatch.setattr(Oc, "may_throw", lambda oc, throw: True)
    simulation = Simulation(setup(line=line_of("junction"), trains=[A]))
    simulation.world.around.radio.post(50_000, "23", Throw("B", bytes(16), Lie.NORMAL))
    hazards = [hazard["kind"] for hazard in simulation.result(simulation.run())["hazards"]]
    assert ("points_moved_under_train" in hazards) != checks_keys


def single_line(**fields):
    track = {"slug": "single", "from_node": "west", "to_node": "east", "length_m": 2_000, "two_way": True}
    ends = {"up": ("west", "east"), "down": ("east", "west")}
    services = [
        {"slug": slug, "origin": origin, "destination": destination} for slug, (origin, destination) in ends.items()
    ]
    return {"slug": "single", "tracks": [track], "services": services, "car_types": [{"slug": "gec"}]} | fields


@pytest.mark.plain
def test_facing_trains_that_the_ats_lets_onto_a_single_line_get_no_authority_and_are_a_deadlock(monkeypatch):
    monkeypatch.setattr(Regulator, "why_not_enter", lambda *_: None)
    outcome = run(line=single_line(), trains=[A | {"service": "up"}, B | {"service": "down"}], duration_s=90)
    assert [(hazard["kind"], hazard["trains"]) for hazard in outcome.result["hazards"]] == [("deadlock", "A, B")]
    assert picture_of(outcome)["position_mm"] == picture_of(outcome, "B")["position_mm"] < 200_000
    removed = run(
        order("remove_train", "B", 60),
        line=single_line(),
        trains=[A | {"service": "up"}, B | {"service": "down"}],
        duration_s=200,
    )
    assert finished(removed) == ["A"]


@pytest.mark.parametrize("seed", range(4))
def test_a_facing_train_cannot_enter_a_claimed_single_line(seed):
    line = single_line(signalling={"radio_loss_percent": 30, "radio_delay_ms": 600})
    outcome = run(
        line=line, seed=seed, trains=[A | {"service": "up"}, B | {"service": "down", "depart_s": 20}], duration_s=300
    )
    assert outcome.of("train_entered")[1]["t_s"] >= outcome.of("train_finished")[0]["t_s"]
    assert (finished(outcome), outcome.hazards) == (["A", "B"], [])


@pytest.mark.parametrize("seed", range(16))
def test_under_stress_nothing_is_unsafe_and_every_train_finishes(seed):
    assert stress(seed)[1] == []
