"""A simulated log with planted faults gives exactly those findings, and a clean one gives none."""

from functools import cache

import pytest

from simulation.engine.common.signals import Verdict
from stations.spec import LineSpec
from stations.spec.platform import SENSOR_NAMES
from tests.field_logs import HEADWAY_S, kinds_in, readings_of, shadowed, simulated_log, trains
from tests.real_sensors import RATED
from tests.runs import INNER, clear, hapjeong, inject, order

LEGACY = {"door_lamp_circuit": "legacy"}


@cache
def clean():
    corrected = [train | {"halts_mm": halts} for train, halts in zip(trains(4), HALTS_MM, strict=True)]
    text, result = simulated_log(trains=corrected, duration_s=460)
    return readings_of(text), result


HALTS_MM = ([0], [-700, 590], [900, -590], [-1_500, 1_300, 300])


def test_a_clean_log_has_no_findings_and_the_calls_of_its_run():
    readings, result = clean()
    summary = shadowed(readings)
    assert summary["findings"] == []
    for ours, true in zip(summary["calls"], result["calls"], strict=True):
        assert (ours["verdict"], ours["real_verdict"], ours["car_type"]) == ("good", "good", true["car_type"])
        assert ours["error_mm"] == pytest.approx(true["halts"][-1]["error_mm"], abs=1)
        assert ours["departed_s"] == pytest.approx(true["departed_s"], abs=2)
        for time in ("psd_opened_s", "psd_closed_s", "train_doors_opened_s", "train_doors_closed_s"):
            assert ours[time] == true[time]


@pytest.mark.parametrize("seed", range(4))
def test_nor_has_one_from_sensors_with_their_rated_errors(seed):
    line = LineSpec.parse(hapjeong(RATED))
    corrected = [train | {"halts_mm": halts} for train, halts in zip(trains(4), HALTS_MM, strict=True)]
    text, _ = simulated_log(trains=corrected, duration_s=460, line=line, seed=seed)
    summary = shadowed(text, line=line)
    assert summary["findings"] == []
    assert [call["verdict"] for call in summary["calls"]] == ["good"] * 4


def as_stop_error(reading):
    nose_mm = {"melco": 0, "gec": 190, "new": 220, "long-nose": 350}
    if reading.laser_mm is None or reading.car_type is None:
        return reading._replace(laser_mm=None)
    return reading._replace(laser_mm=6_030 - reading.laser_mm / 1.00835 - nose_mm[reading.car_type], car_type=None)


@pytest.mark.parametrize(
    "poorer",
    [
        lambda rows: [row._replace(laser_mm=None, car_type=None, verdict=None) for row in rows],
        lambda rows: [as_stop_error(row) for row in rows],
        lambda rows: [row._replace(at_ms=row.at_ms // 1000 * 1000) for row in rows],
        lambda rows: list({row.at_ms // 200: row for row in rows}.values()),
    ],
    ids=["four columns", "the laser as a stop error", "whole seconds", "sampled five times a second"],
)
def test_a_poorer_log_says_the_same(poorer):
    summary = shadowed(poorer(clean()[0]))
    assert (kinds_in(summary), [call["verdict"] for call in summary["calls"]]) == ([], ["good"] * 4)


def test_driverless_trains_and_trains_that_run_through_are_no_finding():
    mixed = [train | {"driving": ("manual", "driverless")[n % 2]} for n, train in enumerate(trains(9))]
    summary = shadowed(simulated_log(order("skip_stop", "0", 0), count=9, trains=mixed)[0])
    assert (kinds_in(summary), len(summary["calls"]), summary["trains_without_a_call"]) == ([], 8, 1)


@pytest.mark.parametrize(
    ("actions", "fields", "kinds"),
    [
        ([inject("psd_fails_to_open", INNER, HEADWAY_S)], {"options": LEGACY}, ["departed_psd_unopened"]),
        ([inject("train_doors_fail_to_open", "1")], {}, ["departed_train_doors_unopened"]),
        ([inject("psd_forced_open", f"{INNER}/psd-3", 1, for_s=1)], {}, ["psd_open_without_train"]),
        ([inject("sensor_chatter", f"{INNER}/M2", 40, for_s=8)], {}, ["sensor_chattering"]),
        ([inject("sensor_chatter", f"{INNER}/Ma", 1, for_s=8)], {}, ["sensor_chattering"]),
        ([inject("doors_slow", INNER, 4 * HEADWAY_S)], {"count": 7}, ["doors_slowing"]),
        ([inject("doors_slow", str(n)) for n in (4, 5, 6)], {"count": 7}, ["doors_slowing"]),
        ([inject("door_obstacle", f"{INNER}/psd-3", 4 * HEADWAY_S, for_s=75)], {"count": 7}, []),
        (
            [inject("crew_ignores_board", "0")],
            {"options": LEGACY, "trains": trains(1, halts_mm=[-900])},
            ["doors_opened_out_of_position", "departed_psd_unopened"],
        ),
        (
            [],
            {"options": {"stop_detection": "front_only"}, "trains": trains(4, halts_mm=[-700])[3:], "count": 4},
            ["tcu_disagrees", "doors_opened_out_of_position"],
        ),
        (
            [inject("relay_stuck_up", "0/K2"), inject("door_fails_to_close", f"{INNER}/psd-3", 50, for_s=35)],
            {"options": LEGACY},
            ["moved_with_doors_open"],
        ),
    ],
)
def test_planted_faults_give_exactly_their_findings(actions, fields, kinds):
    assert sorted(kinds_in(shadowed(simulated_log(*actions, **fields)[0]))) == sorted(kinds)


@pytest.mark.parametrize("bit", range(8))
@pytest.mark.parametrize("state", ["ON", "OFF"])
def test_each_stuck_sensor_is_named_once(bit, state):
    def stuck(row):
        code = row.sensor_code | 1 << bit if state == "ON" else row.sensor_code & ~(1 << bit)
        return row._replace(sensor_code=code) if row.at_ms > HEADWAY_S * 1000 else row

    summary = shadowed([stuck(row) for row in clean()[0]])
    found = [(each["kind"], each["subject"], each.get("state")) for each in summary["findings"]]
    assert (found, len(summary["calls"])) == ([("sensor_stuck", f"{INNER}/{SENSOR_NAMES[bit]}", state)], 4)


def test_a_stuck_sensor_in_the_simulation_is_found_in_its_log():
    actions = inject("sensor_stuck_off", f"{INNER}/M1"), clear("sensor_stuck_off", f"{INNER}/M1", 70)
    assert kinds_in(shadowed(simulated_log(*actions)[0])) == ["sensor_stuck"]


def test_a_real_tcu_that_refuses_a_good_stop_disagrees():
    wrong = [row._replace(verdict=Verdict.OVER) if row.verdict == "good" else row for row in clean()[0]]
    assert kinds_in(shadowed(wrong)) == ["tcu_disagrees"] * 4


def test_a_gap_in_the_rows_is_a_silent_feed():
    later = [row._replace(at_ms=row.at_ms + 2_000_000 * (row.at_ms >= 120_000)) for row in clean()[0]]
    assert kinds_in(shadowed(later)) == ["feed_silent"]
    assert kinds_in(shadowed(later, silence_s=3_000)) == []


def test_a_log_that_begins_as_the_doors_close_is_no_hazard():
    readings, result = clean()
    cut = [row for row in readings if row.at_ms >= result["calls"][0]["train_doors_closed_s"] * 1000]
    assert (cut[0].psd_closed, cut[0].train_doors_closed) == (False, True)
    assert kinds_in(shadowed(cut)) == []
