"""The door lamp paper: its three cases on both circuits, and its two tables step by step."""

import pytest

from simulation.engine.control.door_lamp import DoorLamp
from stations.spec import DoorLampCircuit
from tests.runs import INNER, clear, inject, order, run, run_on, train

CASES = {
    1: [],
    2: [inject("psd_fails_to_open", INNER)],
    3: [inject("train_doors_fail_to_open", "2001")],
}


def call_with(circuit, *actions, **fields):
    return run(*actions, options={"door_lamp_circuit": circuit}, **fields)


@pytest.mark.parametrize(
    ("circuit", "case", "departs", "hazards"),
    [
        ("legacy", 1, True, []),
        ("legacy", 2, True, ["departed_psd_unopened"]),
        ("legacy", 3, True, ["departed_train_doors_unopened"]),
        ("improved", 1, True, []),
        ("improved", 2, False, []),
        ("improved", 3, True, ["departed_train_doors_unopened"]),
    ],
)
def test_the_three_cases(circuit, case, departs, hazards):
    outcome = call_with(circuit, *CASES[case], duration_s=300)
    assert (outcome.call["departed_s"] is not None) == departs
    assert outcome.hazards == hazards
    assert (outcome.call["psd_opened_s"] is None) == (case == 2)
    assert (outcome.call["train_doors_opened_s"] is None) == (case == 3)


# Each step: whether the train doors and the PSDs are closed, then what is up or lit afterwards.
TABLES = {
    ("legacy", "table 1"): [
        ("train doors open", False, True, "DOR1 K2"),
        ("PSDs open", False, False, "DOR1"),
        ("train doors close", True, False, "DOR1 DOR2"),
        ("PSDs close", True, True, "DOR1 DOR2 K2 lamp"),
    ],
    ("improved", "table 1"): [
        ("train doors open", False, True, "DOR1 K2"),
        ("PSDs open", False, False, "DOR1 K2T"),
        ("train doors close", True, False, "DOR1 DOR2 K2T"),
        ("PSDs close", True, True, "DOR1 DOR2 K2 K2T DIR lamp"),
        *[("K2T times", True, True, "DOR1 DOR2 K2 K2T DIR lamp")] * 9,
        ("K2T drops after 0.5 s, and DIR holds itself", True, True, "DOR1 DOR2 K2 DIR lamp"),
    ],
    ("legacy", "table 2"): [
        ("train doors open", False, True, "DOR1 K2"),
        ("PSDs fail to open", False, True, "DOR1 K2"),
        ("train doors close", True, True, "DOR1 DOR2 K2 lamp"),
    ],
    ("improved", "table 2"): [
        ("train doors open", False, True, "DOR1 K2"),
        ("PSDs fail to open", False, True, "DOR1 K2"),
        ("train doors close", True, True, "DOR1 DOR2 K2"),
        ("the train cannot leave", True, True, "DOR1 DOR2 K2"),
    ],
}


@pytest.mark.parametrize(("circuit", "table"), TABLES)
def test_the_papers_tables_step_by_step(circuit, table):
    lamp = DoorLamp(DoorLampCircuit(circuit), k2t_delay_ms=500)
    lamp.step(True, True, True, True, {})
    assert lamp.lit
    for step, doors_closed, psds_closed, expected in TABLES[circuit, table]:
        lamp.step(True, doors_closed, psds_closed, True, {})
        up = [relay for relay, state in (lamp.relays() | {"lamp": lamp.lit}).items() if state]
        assert " ".join(up) == expected, step


def test_a_whole_call_logs_table_1_in_order():
    outcome = call_with("improved")
    start_s, end_s = outcome.call["arrived_s"], outcome.call["departed_s"]
    steps = [
        f"{event['subject'].partition('/')[2] or 'lamp'} {event['state']}"
        for event in outcome.events
        if event["kind"] in ("relay", "door_lamp") and start_s <= event["t_s"] <= end_s
    ]
    assert (
        ", ".join(steps)
        == "DOR2 down, DIR down, lamp dark, K2 down, K2T up, DOR2 up, K2 up, DIR up, lamp lit, K2T down"
    )


def test_the_improved_circuit_holds_the_train_until_the_bypass_which_excuses_no_hazard():
    outcome = call_with("improved", *CASES[2], order("bypass", "2001", 200), duration_s=300)
    assert 200 < outcome.call["departed_s"] < 205
    assert {"door_lamp_dark", "psd_not_opened", "bypass_on"} == set(outcome.alarms)
    assert outcome.hazards == ["departed_psd_unopened"]
    dirm = [event for event in outcome.of("relay") if event["subject"] == "2001/DIRM"]
    assert [event["state"] for event in dirm] == ["on", "off"]
    assert dirm[1]["t_s"] == outcome.of("platform_left")[0]["t_s"]


def test_mending_the_psds_lets_the_next_door_cycle_free_the_train():
    outcome = call_with(
        "improved", *CASES[2], clear("psd_fails_to_open", INNER, 100), order("cycle_doors", "2001", 101)
    )
    assert 101 < outcome.call["psd_opened_s"] < 102 < outcome.call["departed_s"]
    assert outcome.hazards == []


def test_the_improved_circuit_passes_when_one_psd_of_forty_opens():
    outcome = call_with("improved", inject("psd_only_one_opens", f"{INNER}/psd-7"))
    [hazard] = outcome.result["hazards"]
    assert (hazard["kind"], hazard["count"], hazard["total"]) == ("departed_psd_unopened", 39, 40)


def test_a_radio_dropout_cannot_pass_for_a_psd_cycle():
    outcome = call_with("improved", *CASES[2], inject("radio_loss", "2001", 45, for_s=5))
    assert [event["state"] for event in outcome.of("relay") if event["subject"] == "2001/K2"] == ["up", "down", "up"]
    assert "radio_lost" in outcome.alarms
    assert outcome.call["departed_s"] is None


@pytest.mark.parametrize("circuit", ["legacy", "improved"])
def test_the_circuit_does_not_hinder_a_train_that_keeps_its_doors_shut(circuit):
    outcome = call_with(circuit, inject("tcu_failed", INNER), order("skip_stop", "2001", 45))
    assert outcome.call["train_doors_opened_s"] is None
    assert outcome.call["departed_s"] > 45
    assert outcome.hazards == []


@pytest.mark.parametrize("relay", ["K2T", "DIR"])
def test_a_welded_relay_defeats_the_improved_circuit(relay):
    outcome = call_with("improved", *CASES[2], inject("relay_stuck_up", f"2001/{relay}"))
    assert outcome.hazards == ["departed_psd_unopened"]


@pytest.mark.parametrize(
    "fault", [("relay_stuck_down", "2001/K2T"), ("door_lamp_failed", "2001"), ("lmcu_failed", INNER)]
)
def test_a_failure_to_the_safe_side_holds_the_train_with_an_alarm(fault):
    outcome = call_with("improved", inject(*fault, 30))
    assert outcome.call["departed_s"] is None
    assert "door_lamp_dark" in outcome.alarms


def test_the_lamp_does_not_flicker_as_the_train_enters_its_later_platforms():
    outcome = run_on("seoul-line-2", trains=[train(start_m=300)], duration_s=400)
    dark_s = [event["t_s"] for event in outcome.of("door_lamp") if event["state"] == "dark"]
    assert dark_s == [event["t_s"] for event in outcome.of("train_doors_opened")]
    assert len(dark_s) >= 4
