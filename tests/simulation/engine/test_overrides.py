"""Orders from the centre, the overrides with their alarms, and what the campaign has found at the doors."""

import pytest

from simulation.scenario.catalogue import BY_RADIO, OVERRIDES
from tests.runs import INNER, driverless, inject, order, run, run_on, train

STOCK = ["manual", "driverless"]
BASE = "radio/base-station"
A = {"id": "A", "service": "a", "driving": "driverless"}
# Each override where it applies, with the alarm that stands meanwhile.
SET_ASIDE = {
    "bypass": ("hapjeong", [order("bypass", "2001", 40)], "bypass_on"),
    "wcc_open": ("hapjeong", [order("wcc_takeover", INNER, 38), order("wcc_open", INNER, 40)], "wcc_in_control"),
    "wcc_close": ("hapjeong", [order("wcc_takeover", INNER, 38), order("wcc_close", INNER, 40)], "wcc_in_control"),
    "confirm_position": ("hapjeong", [order("confirm_position", "2001", 40)], "position_confirmed"),
    "drive_restricted": ("hapjeong", [order("drive_restricted", "2001", 40)], "restricted_manual"),
    "confirm_clear": ("junction", [inject("radio_loss", "A"), order("confirm_clear", "A", 40)], "confirmed_clear"),
}


@pytest.mark.parametrize("do", OVERRIDES)
def test_each_override_raises_an_alarm_that_stands(do):
    slug, actions, alarm = SET_ASIDE[do]
    outcome = run_on(slug, *actions, duration_s=50, **({"trains": [A]} if slug == "junction" else {}))
    assert outcome.of("action_refused") == []
    assert alarm in [kind for kind, _, _ in outcome.simulation.world.around.log.standing_alarms]


@pytest.mark.parametrize("fault", [inject("radio_loss", "A"), inject("base_station_failed", BASE)])
@pytest.mark.parametrize("do", BY_RADIO)
def test_no_order_of_the_centre_reaches_a_silent_train_and_the_operator_is_told(do, fault):
    fields = {"service": "b"} if do == "reroute" else {}
    outcome = run_on("junction", fault, order(do, "A", 1, **fields), trains=[A], duration_s=10)
    assert [event["do"] for event in outcome.of("order_not_delivered")] == [do]
    assert outcome.of("action") == []


def test_an_order_is_repeated_through_a_short_silence():
    outcome = run(inject("radio_loss", "2001", 4, for_s=2), order("emergency_brake", "2001", 5), duration_s=10)
    assert (outcome.alarms, round(outcome.of("emergency_brake")[0]["t_s"])) == (["emergency_brake"], 6)


def test_staff_on_the_spot_need_no_radio():
    actions = (
        order("isolate", "2001/door-left-1", 10),
        order("take_over", "2001", 10),
        order("emergency_brake", "2001", 11),
    )
    outcome = run(inject("radio_loss", "2001"), *actions, duration_s=12)
    assert [event["do"] for event in outcome.of("action")] == ["isolate", "take_over", "emergency_brake"]


def test_a_speed_limit_reaches_a_silent_train_when_its_radio_is_back():
    outcome = run(inject("radio_loss", "2001", for_s=20), order("speed_limit", "inner-approach", 1, limit_kmh=25))
    assert outcome.of("order_not_delivered")[0]["do"] == "speed_limit"
    assert "order_not_delivered" in [event["alarm"] for event in outcome.of("alarm_cleared") if 20 <= event["t_s"] < 22]


def test_with_the_base_station_down_a_follower_still_hears_its_leader_leave():
    trains = [driverless(id="L"), driverless(id="F", start_m=500)]
    outcome = run(inject("base_station_failed", BASE, 60), trains=trains, duration_s=150)
    assert [call["train"] for call in outcome.result["calls"] if call["psd_opened_s"]] == ["L", "F"]
    assert outcome.hazards == []


def test_the_picture_shows_when_a_train_has_parted_from_its_last_report():
    def last_report(*actions):
        outcome = run(*actions, trains=[driverless(start_m=300)], duration_s=25)
        return outcome.simulation.picture()["trains"]["2001"]["last_report"]

    assert last_report() is None
    told = last_report(inject("radio_loss", "2001", 10))
    assert (round(told["t_s"]), told["parted"]) == (10, True)


@pytest.mark.parametrize("driving", STOCK)
def test_restricted_manual_takes_a_train_with_a_dead_radio_over_points_at_its_low_speed(driving):
    actions = inject("radio_loss", "A"), order("drive_restricted", "A", 20)
    outcome = run_on("junction", *actions, trains=[A | {"driving": driving}], duration_s=200)
    assert {event["subject"] for event in outcome.of("key_released")} == {"21B", "23", "25"}
    assert (outcome.hazards, 15 < outcome.result["trains"][0]["speed_mps"] * 3.6 <= 25) == ([], True)


def test_a_long_wait_that_nothing_explains_raises_an_alarm_and_a_hold_or_a_queue_does_not():
    stuck = run_on("junction", inject("points_detection_lost", "21B"), trains=[A], duration_s=220)
    assert stuck.of("train_standing")[0]["cause"] == "points 21B to be detected normal"
    held = run(order("hold", "2001", 0), trains=[train(), train(id="2002", start_m=500)], duration_s=300)
    assert held.alarms == []


def test_a_latch_on_top_of_atps_intervention_is_told_with_its_cause():
    actions = inject("ato_runaway", "2001"), order("emergency_brake", "2001", 32)
    outcome = run(*actions, trains=[driverless(start_m=300)], duration_s=40)
    assert [event["cause"] for event in outcome.of("emergency_brake")] == ["ATP's intervention", "the operator's order"]


def test_wheels_that_have_locked_in_a_slide_count_again_afterwards():
    mended = [order(do, "2001", 80 + n) for n, do in enumerate(["repair", "confirm_position", "release_brake"])]
    outcome = run(inject("wheel_slide", "2001", percent=100), *mended, trains=[train(start_m=300)], duration_s=300)
    assert (outcome.alarms.count("position_invalid"), outcome.result["trains"][0]["finished"]) == (1, True)


def test_an_earlier_cycle_of_the_psds_does_not_light_the_lamp_after_a_second_opening():
    outcome = run(inject("platform_radio_failed", INNER, 67.8, for_s=40), duration_s=220)
    assert (outcome.hazards, len(outcome.of("psd_opened")), outcome.result["trains"][0]["finished"]) == ([], 2, True)


def test_a_psd_that_has_only_begun_to_open_does_not_lock_before_the_train_door():
    outcome = run(order("wcc_takeover", INNER, 0), order("wcc_hand_back", INNER, 66))
    assert (outcome.hazards, outcome.call["psd_closed_s"] > outcome.call["train_doors_closed_s"]) == ([], True)


@pytest.mark.parametrize("link", ["transponder", "loop", "radio"])
@pytest.mark.parametrize("driving", STOCK)
def test_psds_that_the_wcc_opened_close_on_its_hand_back_unless_the_train_wants_them(driving, link):
    def closed_s(opened_s, *more):
        orders = [order(do, INNER, opened_s + n) for n, do in enumerate(["wcc_takeover", "wcc_open", "wcc_hand_back"])]
        outcome = run(*more, *orders, trains=[train(driving=driving)], options={"door_link": link}, duration_s=110)
        return [round(event["t_s"]) for event in outcome.of("psd_closed")]

    assert 70 <= closed_s(45)[0] <= 74
    assert 85 <= closed_s(80, order("emergency_brake", "2001", 60))[-1] <= 86


def test_a_psd_that_is_repaired_while_the_link_is_lost_does_not_open_on_the_old_command():
    faults = inject("psd_fails_to_open", INNER, for_s=60), inject("psc_lost", INNER, 45, for_s=30)
    outcome = run(*faults, trains=[driverless()])
    assert (outcome.hazards, 75 < outcome.call["psd_opened_s"] < 76) == ([], True)


def test_a_driverless_train_that_cannot_set_back_into_the_zone_misses_the_stop():
    outcome = run(trains=[driverless(halts_mm=[10_300, 0])], duration_s=200)
    assert (outcome.alarms, outcome.result["trains"][0]["finished"]) == (["stop_missed"], True)
