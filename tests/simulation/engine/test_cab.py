"""A person drives, with the real board, the lamp and ATP."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulation.engine.simulation import Simulation
from tests.cab import Cab
from tests.runs import INNER, driverless, inject, line_of, order, run, train

STOCK = pytest.mark.parametrize("stock", [train, driverless])


@STOCK
def test_a_whole_call_by_hand(stock):
    cab = Cab(trains=[stock()])
    cab.creep_to(0)
    cab.cycle_doors()
    cab.leave()
    outcome = cab.outcome
    [halt] = outcome.halts
    assert (halt["verdict"], outcome.hazards, outcome.alarms) == ("good", [], [])
    assert abs(halt["error_mm"]) < 150
    call = outcome.call
    assert call["arrived_s"] < call["psd_opened_s"] < call["psd_closed_s"] < call["departed_s"]


def test_a_train_that_is_over_sets_back_by_the_board():
    cab = Cab()
    cab.creep_to(900)
    cab.creep_to(0)
    assert [halt["verdict"] for halt in cab.outcome.halts] == ["over", "good"]


def test_setting_back_ends_after_ten_metres_and_needs_a_platform():
    cab = Cab()
    cab.do("set_reverser", direction="back")
    cab.leave()
    assert (cab.train["speed_mps"], cab.train["controls"]["no_power"]) == (0, "it can set back no further")
    assert cab.do("set_reverser", direction="forward") == "the reverser moves only at a standstill, out of power"
    cab.do("set_notch", notch=0)
    cab.creep_to(0)
    cab.do("set_reverser", direction="back")
    cab.do("set_notch", notch=4)
    cab.wait(40)
    assert cab.train["speed_mps"] == 0
    assert -10_000 < cab.error_mm < -9_000


def test_the_doors_of_manual_stock_open_only_after_a_good_stop():
    cab = Cab()
    cab.creep_to(-1_500)
    cab.do("select_side", side="right")
    assert cab.do("open_doors") == "the platform has not reported a good stop"


def test_with_the_bypass_they_open_out_of_position_which_is_a_hazard():
    cab = Cab()
    cab.creep_to(-1_500)
    cab.do("bypass")
    cab.cycle_doors()
    assert (cab.outcome.hazards, cab.outcome.call["psd_opened_s"]) == (["doors_opened_out_of_position"], None)


@STOCK
def test_the_wrong_side_stays_shut(stock):
    cab = Cab(trains=[stock()])
    cab.creep_to(0)
    cab.cycle_doors("left")
    assert (cab.outcome.hazards, cab.outcome.call["train_doors_opened_s"]) == ([], None)


def test_between_stations_only_the_bypass_opens_the_doors():
    cab = Cab(trains=[train(start_m=400)])
    cab.do("select_side", side="right")
    assert cab.do("open_doors") == "there is no platform on that side"
    cab.do("bypass")
    cab.cycle_doors()
    assert cab.outcome.hazards == ["doors_opened_onto_track"]


@STOCK
def test_full_power_at_a_standing_train_ends_short_of_it(stock):
    cab = Cab(order("emergency_brake", "ahead", 0), trains=[train(id="ahead", start_m=950), stock(start_m=300)])
    for _ in range(60):
        cab.do("set_notch", notch=4)
        cab.wait(until=lambda: cab.train["controls"]["no_power"] and not cab.train["speed_mps"])
        cab.do("set_notch", notch=0)
        cab.wait(1)
    assert "atp_intervention" in cab.outcome.alarms
    assert (cab.outcome.hazards, cab.train["controls"]["no_power"]) == ([], "the authority ends here")


@STOCK
@pytest.mark.parametrize("after_s", [0.5, 12])
def test_a_train_that_is_handed_back_on_the_move_makes_its_call(stock, after_s):
    cab = Cab(trains=[stock(start_m=600)])
    cab.do("set_notch", notch=4)
    cab.wait(after_s)
    assert cab.do("hand_back") is None
    cab.wait(130)
    assert (cab.outcome.hazards, cab.outcome.alarms) == ([], [])
    assert cab.outcome.call["psd_opened_s"] < cab.outcome.call["departed_s"]


@STOCK
def test_a_train_is_taken_over_in_its_dwell_and_handed_back_to_leave(stock):
    orders = [
        order("take_over", "2001", 50),
        order("hand_back", "2001", 51),
        order("select_side", "2001", 100, side="off"),
        order("close_doors", "2001", 100),
        order("hand_back", "2001", 112),
    ]
    outcome = run(*orders, trains=[stock()])
    assert [event["reason"] for event in outcome.of("action_refused")] == ["its doors are open"]
    assert 100 < outcome.call["psd_closed_s"] < 112 < outcome.call["departed_s"] < 116
    assert outcome.hazards == []


def test_the_controls_need_a_takeover_and_the_doors_a_side_and_a_standstill():
    assert run(order("set_notch", "2001", 0, notch=1)).of("action_refused")[0]["reason"].startswith("nobody")
    cab = Cab()
    assert cab.do("open_doors") == "no side is selected"
    cab.do("select_side", side="right")
    cab.leave()
    assert cab.do("open_doors") == "the train is moving"


MOVES = st.one_of(
    st.fixed_dictionaries({"do": st.just("set_notch"), "notch": st.sampled_from([-7, -3, 0, 2, 4, 4, 4])}),
    st.fixed_dictionaries({"do": st.just("set_reverser"), "direction": st.sampled_from(["forward", "back"])}),
    st.fixed_dictionaries({"do": st.just("select_side"), "side": st.sampled_from(["left", "off", "right"])}),
    st.fixed_dictionaries(
        {"do": st.sampled_from(["open_doors", "close_doors", "close_doors", "hand_back", "take_over", "skip_stop"])}
    ),
)


@settings(max_examples=25)
@given(
    st.sampled_from([("hapjeong", "inner"), ("junction", "a"), ("terminus", None)]),
    st.sampled_from(["manual", "driverless"]),
    st.lists(st.tuples(MOVES, st.sampled_from([0.05, 2, 9, 25])), min_size=15, max_size=30),
)
def test_whatever_the_hands_do_the_train_keeps_its_authority_and_the_state_can_be_saved(place, driving, moves):
    line = line_of(place[0])
    stock = {"service": place[1] or line.services[0].slug, "driving": driving}
    cab = Cab(line=line, trains=[stock | {"id": "2001"}, stock | {"id": "behind"}])
    for move, seconds in moves:
        cab.do(**move)
        cab.wait(seconds)
    assert cab.outcome.hazards == []
    assert Simulation(cab.simulation.world.setup, cab.simulation.save()).picture() == cab.simulation.picture()


def test_the_lamp_holds_a_hand_driven_train_whose_psds_never_opened():
    cab = Cab(inject("psd_fails_to_open", INNER))
    cab.creep_to(0)
    cab.cycle_doors()
    cab.leave()
    assert (cab.train["lamp_lit"], cab.train["speed_mps"]) == (False, 0)
    cab.do("bypass")
    cab.wait(5)
    assert cab.outcome.hazards == ["departed_psd_unopened"]


def test_a_touch_of_the_open_button_as_the_psds_lock_gives_no_start_while_they_open_again():
    """The platform answers the open command itself with "all closed", and that lights the lamp."""
    closing = order("take_over", "2001", 50), order("close_doors", "2001", 60)
    lit_s = run(*closing, duration_s=70).of("door_lamp")[-1]["t_s"]
    touch = order("open_doors", "2001", lit_s - 0.1), order("close_doors", "2001", lit_s)
    outcome = run(*closing, *touch, order("set_notch", "2001", lit_s, notch=4), duration_s=75)
    assert (len(outcome.of("psd_opened")), outcome.hazards) == (2, [])
    assert outcome.of("departed")[0]["t_s"] > outcome.of("psd_closed")[-1]["t_s"]
