"""The stop-position paper: sensors, TCU, DMU and boards, judged on trains that really stop."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.runs import CAR_TYPES, INNER, clear, hapjeong, inject, order, run, train

# Stop error, verdict, then for melco, gec and new the code by the printed states and the printed code.
PAPER = [
    (-660, "short", (0x0F, 0x0F), (0x1F, 0x0F), (0x1F, 0x0F)),
    (-630, "short", (0x0E, 0x0E), (0x1F, 0x1F), (0x1F, 0x1F)),
    (-580, "good", (0x1E, 0x1E), (0x3E, 0x3E), (0x3E, 0x3E)),
    (-380, "good", (0x3C, 0x3C), (0x3C, 0x3C), (0x3E, 0x3E)),
    (-200, "good", (0x3C, 0x3C), (0x3C, 0x3C), (0x3C, 0x3C)),
    (-150, "good", (0x3D, 0x3D), (0x3D, 0x3D), (0x3D, 0x3D)),
    (150, "good", (0x3F, 0x3F), (0x7F, 0x3F), (0x7F, 0x3F)),
    (370, "good", (0x3F, 0x3F), (0x7F, 0x7F), (0xFF, 0x7F)),
    (400, "good", (0x7B, 0x3F), (0x7B, 0x7F), (0xFF, 0xFF)),
    (580, "good", (0x7B, 0x3B), (0x7B, 0x7B), (0xFB, 0xFB)),
    (630, "over", (0xF3, 0xF3), (0xF3, 0xF3), (0xF3, 0xF3)),
]
ROWS = [
    (error_mm, car_type, verdict, codes)
    for error_mm, verdict, *by_type in PAPER
    for car_type, codes in zip(CAR_TYPES, by_type, strict=False)
]
UNFITTED = {(-630, "melco"), (-380, "new"), (580, "gec")}
SENSORS = ("Ma", "M1", "M2", "M3", "Fa", "F1", "F2", "F3", "C")


def berth(*halts_mm, car_type="gec", actions=(), duration_s=60, **fields):
    return run(*actions, trains=[train(car_type=car_type, halts_mm=halts_mm)], duration_s=duration_s, **fields)


def true_verdicts(error_mm, tolerance_mm):
    """What may be said of a stop, with 10 mm of grace at the limits."""
    return {
        "short" if at_mm < -tolerance_mm else "over" if at_mm > tolerance_mm else "good"
        for at_mm in (error_mm - 10, error_mm + 10)
    }


def test_the_table_has_the_papers_33_rows():
    assert len({(error_mm, car_type) for error_mm, car_type, *_ in ROWS}) == len(ROWS) == 33
    assert all({verdict} == true_verdicts(error_mm, 600) for error_mm, _, verdict, _ in ROWS)


@pytest.mark.parametrize("method", ["tracked", "code_table"])
@pytest.mark.parametrize(("error_mm", "car_type", "verdict", "codes"), ROWS)
def test_each_row_of_the_table_gets_its_printed_verdict(method, error_mm, car_type, verdict, codes):
    halt = berth(error_mm, car_type=car_type, options={"stop_detection": method}).halts[0]
    assert abs(halt["error_mm"] - error_mm) <= 5
    assert halt["verdict"] == verdict
    assert (halt["sensor_code"] in codes) == ((error_mm, car_type) not in UNFITTED)


STOPS_MM = st.one_of(
    st.integers(-3_000, 25_000),
    st.integers(-1_100, 1_100),
    st.integers(19_000, 21_000),
    st.integers(-20, 20).map(lambda n: 50 * n),
)


@settings(max_examples=150)
@given(
    st.lists(STOPS_MM, min_size=1, max_size=3),
    st.sampled_from(CAR_TYPES),
    st.sampled_from([400, 500, 600]),
    st.sampled_from([(), ("laser_failed",), ("car_type_radio_lost",), ("laser_failed", "car_type_radio_lost")]),
)
@example([25_000, 20_000, 0], "long-nose", 600, ())
@example([1_500, -700, 620], "long-nose", 600, ("laser_failed", "car_type_radio_lost"))
def test_tracked_is_right_wherever_the_train_stops(halts_mm, car_type, tolerance_mm, faults):
    actions = [inject(fault, INNER if fault == "laser_failed" else "2001") for fault in faults]
    outcome = berth(
        *halts_mm, car_type=car_type, actions=actions, duration_s=130, options={"tolerance_mm": tolerance_mm}
    )
    assert abs(outcome.halts[0]["error_mm"] - halts_mm[0]) <= 5
    for halt in outcome.halts:
        assert halt["verdict"] in true_verdicts(halt["error_mm"], tolerance_mm), halt
    assert outcome.hazards == []
    assert "sensor_fault" not in outcome.alarms


@pytest.mark.parametrize("halts_mm", [(6_000, 4_000, 1_500, -2_900, 590), (-3_000, 700, -700, 610, -590)])
def test_each_scripted_halt_is_met_forward_and_backward(halts_mm):
    halts = berth(*halts_mm, duration_s=150).halts
    assert [halt["error_mm"] for halt in halts] == pytest.approx(halts_mm, abs=5)


@settings(max_examples=150)
@given(
    st.sampled_from(SENSORS),
    st.sampled_from(["sensor_stuck_on", "sensor_stuck_off"]),
    st.one_of(st.just(0), st.floats(20, 45)),
    st.lists(STOPS_MM, min_size=1, max_size=2),
    st.sampled_from(CAR_TYPES),
    st.sampled_from([400, 500, 600]),
    st.booleans(),
)
def test_one_stuck_sensor_never_opens_doors_out_of_position(
    sensor, fault, at_s, halts_mm, car_type, tolerance_mm, radio
):
    actions = [inject(fault, f"{INNER}/{sensor}", at_s), *([] if radio else [inject("car_type_radio_lost", "2001")])]
    outcome = berth(
        *halts_mm, car_type=car_type, actions=actions, duration_s=110, options={"tolerance_mm": tolerance_mm}
    )
    assert outcome.halts
    assert "doors_opened_out_of_position" not in outcome.hazards


@pytest.mark.parametrize("fault", ["sensor_stuck_on", "sensor_stuck_off"])
@pytest.mark.parametrize("sensor", SENSORS)
def test_the_alarm_names_the_stuck_sensor(sensor, fault):
    outcome = berth(0, actions=[inject(fault, f"{INNER}/{sensor}"), order("skip_stop", "2001", 60)], duration_s=150)
    named = outcome.of("sensor_fault")
    assert named[-1]["subject"] == f"{INNER}/{sensor}"
    assert all(sensor in alarm["suspects"].split(" or ") for alarm in named)
    assert outcome.hazards == []


def test_a_held_train_is_served_once_the_sensor_is_mended():
    target = f"{INNER}/M2"
    outcome = berth(
        0, actions=[inject("sensor_stuck_off", target), clear("sensor_stuck_off", target, 60)], duration_s=120
    )
    assert outcome.halts[0]["verdict"] == "unknown"
    assert "train_held" in outcome.alarms
    assert 60 < outcome.call["psd_opened_s"] < outcome.call["departed_s"]


@pytest.mark.parametrize("remedy", [order("reset_tcu", INNER, 45), clear("sensor_stuck_off", f"{INNER}/F3", 45)])
def test_a_reset_does_not_make_the_tcu_trust_a_sensor_that_is_still_stuck(remedy):
    faults = [inject("laser_failed", INNER), *(inject("sensor_stuck_off", f"{INNER}/{name}") for name in ("Ma", "F3"))]
    outcome = berth(-700, actions=[*faults, remedy], line=hapjeong(crew={"corrections": 0}))
    assert outcome.call["psd_opened_s"] is None


def test_a_laser_out_of_adjustment_is_caught_by_the_sensors():
    outcome = berth(0, actions=[inject("laser_offset", INNER, offset_mm=300)])
    assert outcome.halts[0]["verdict"] == "unknown"
    assert outcome.of("sensor_fault")[-1]["suspects"] == "laser"


def test_the_code_table_opens_the_doors_at_plus_one_and_a_half_metres():
    outcome = berth(1_500, options={"stop_detection": "code_table"})
    assert (outcome.halts[0]["sensor_code"], outcome.halts[0]["verdict"]) == (0xFF, "good")
    assert outcome.call["psd_opened_s"] is not None
    assert outcome.hazards == ["doors_opened_out_of_position"]


def test_the_front_sensors_alone_misjudge_a_long_nose():
    outcome = berth(-900, car_type="long-nose", options={"stop_detection": "front_only"})
    assert outcome.halts[0]["verdict"] == "good"
    assert outcome.hazards == ["doors_opened_out_of_position"]
    assert berth(400, car_type="long-nose", options={"stop_detection": "front_only"}).halts[0]["verdict"] == "over"
    assert berth(-900, car_type="melco", options={"stop_detection": "front_only"}).halts[0]["verdict"] == "short"


@pytest.mark.parametrize(
    ("error_mm", "tolerance_mm", "verdict", "board", "colour"),
    [
        (-25_000, 600, "entry", None, None),
        (-19_000, 600, "entry", "-20M", "green"),
        (-12_600, 600, "entry", "-15M", "green"),
        (-3_520, 600, "entry", "-4M", "green"),
        (-3_480, 600, "short", "-3M", "red"),
        (-630, 600, "short", "-700", "red"),
        (-580, 600, "good", "-600", "green"),
        (-40, 600, "good", "0", "green"),
        (260, 600, "good", "+300", "green"),
        (630, 600, "over", "+700", "red"),
        (5_000, 600, "over", "+1M", "red"),
        (-420, 400, "short", "-500", "red"),
        (520, 500, "over", "+600", "red"),
    ],
)
def test_the_board_shows_the_nearest_step_inside_the_verdicts_band(error_mm, tolerance_mm, verdict, board, colour):
    halt = berth(error_mm, options={"tolerance_mm": tolerance_mm}).halts[0]
    assert (halt["verdict"], halt["board"], halt["colour"]) == (verdict, board, colour)


def test_without_the_laser_the_number_is_blank_and_the_verdict_still_shows():
    outcome = berth(-800, 0, actions=[inject("laser_failed", INNER)])
    assert [(h["verdict"], h["board"], h["colour"]) for h in outcome.halts] == [
        ("short", None, "red"),
        ("good", None, "green"),
    ]
    assert outcome.alarms == ["unit_failed"]


@pytest.mark.parametrize("car_type", CAR_TYPES)
@pytest.mark.parametrize("radio", [True, False])
def test_the_car_type_comes_from_the_radio_or_else_the_sensors(car_type, radio):
    outcome = berth(210, car_type=car_type, actions=[] if radio else [inject("car_type_radio_lost", "2001")])
    [identified] = outcome.of("car_type_identified")
    assert (identified["car_type"], identified["source"]) == (car_type, "radio" if radio else "sensors")
    assert outcome.halts[0]["board"] == "+200"


def test_moving_a_sensor_moves_the_limit():
    line = hapjeong()
    line["stations"][0]["platforms"][0]["sensors"][3]["offset_mm"] = 450
    assert berth(500).halts[0]["verdict"] == "good"
    assert berth(500, line=line).halts[0]["verdict"] == "over"


def test_a_train_at_line_speed_loses_no_edge():
    outcome = run(order("skip_stop", "2001", 0), trains=[train(start_m=200)])
    assert [event["verdict"] for event in outcome.of("verdict")][-2:] == ["over", "clear"]
    assert outcome.halts == outcome.alarms == outcome.hazards == []
    assert outcome.result["trains"][0]["finished"]


def test_a_dark_board_leaves_the_crew_the_other_one():
    outcome = berth(0, actions=[inject("board_failed", f"{INNER}/driver-board")])
    assert outcome.halts[0]["board"] is None
    assert outcome.call["psd_opened_s"] is not None


def test_a_failed_tcu_opens_nothing_even_for_a_crew_that_ignores_it():
    outcome = berth(0, actions=[inject("tcu_failed", INNER), inject("crew_ignores_board", "2001")])
    assert outcome.call["train_doors_opened_s"] is not None
    assert outcome.call["psd_opened_s"] is None
