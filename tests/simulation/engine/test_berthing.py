"""A driverless train's call: PSC, the order of the doors, START ENABLE, and the way out of each failure."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.runs import INNER, clear, driverless, hapjeong, inject, order, run, train

LINKS = ["transponder", "loop", "radio"]
OUTER = "hapjeong-outer"


def call(*actions, link="transponder", **fields):
    return run(*actions, **{"trains": [driverless()], "options": {"door_link": link}, "duration_s": 220} | fields)


def is_in_order(visit):
    times = ["arrived_s", "psd_opened_s", "train_doors_opened_s", "train_doors_closed_s", "psd_closed_s", "departed_s"]
    return None not in (found := [visit[name] for name in times]) and found == sorted(set(found))


@pytest.mark.parametrize("by_hand", [False, True])
@pytest.mark.parametrize("link", LINKS)
def test_a_call_keeps_the_order_of_the_doors(link, by_hand):
    outcome = call(*[order("drive_by_hand", "2001", 0)] * by_hand, link=link)
    assert is_in_order(outcome.call)
    assert outcome.hazards == outcome.alarms == []


@pytest.mark.parametrize(
    ("actions", "expected"),
    [
        ([], "+PSC -DMC +DOA +DOC -START_ENABLE -DOC +DMC -DOA +DCC -DCC +START_ENABLE -PSC"),
        (
            [order("drive_by_hand", "2001", 0)],
            "+PSC -DMC -START_ENABLE +DOA +DOC -DOC -DOA +DCC +DMC -DCC +START_ENABLE -PSC",
        ),
    ],
    ids=["DMC and DCC close", "by hand DCC alone closes"],
)
def test_the_signals_of_a_call(actions, expected):
    changes = [("+" if e["state"] == "high" else "-") + e["subject"][5:] for e in call(*actions).of("signal")]
    assert " ".join(change for change in changes if "ZVR" not in change) == expected


@pytest.mark.parametrize(
    ("link", "cycle_ms", "per_s"),
    [("transponder", 50, 20), ("transponder", 10, 100), ("loop", 50, 4), ("radio", 50, 10)],
)
def test_each_link_has_its_own_cycle(link, cycle_ms, per_s):
    line = hapjeong(signalling={"transponder_cycle_ms": cycle_ms, "interference_percent": 0})
    counts = [
        call(link=link, line=line, duration_s=s).simulation.picture()["platforms"][INNER]["frames"] for s in (45, 55)
    ]
    assert counts[1]["accepted"] - counts[0]["accepted"] == 10 * per_s


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("halt_mm", [-900, -380, 380, 4_000])
def test_outside_the_zone_there_is_no_psc_and_ato_corrects_the_stop(link, halt_mm):
    outcome = call(link=link, trains=[driverless(halts_mm=[halt_mm])])
    first, second = (halt["error_mm"] for halt in outcome.halts)
    assert abs(first - halt_mm) <= 5
    assert abs(second) <= 300
    assert outcome.call["psd_opened_s"] > outcome.halts[1]["t_s"]


@pytest.mark.parametrize("link", LINKS)
def test_psc_lost_gives_three_tries_then_the_emergency_brake_and_no_door_opens(link):
    outcome = call(inject("psc_lost", INNER), link=link)
    assert [event["attempt"] for event in outcome.of("psc_requested")] == [1, 2, 3]
    assert len(outcome.halts) == 3
    assert outcome.alarms == ["psc_failed", "emergency_brake"]
    assert outcome.result["trains"][0]["emergency_brake"]
    assert outcome.call["psd_opened_s"] is outcome.call["train_doors_opened_s"] is outcome.call["departed_s"] is None


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("seed", range(4))
def test_with_a_fifth_of_the_frames_corrupt_the_train_still_serves_the_platform(link, seed):
    outcome = call(inject("link_corruption", INNER, rate=0.2), link=link, seed=seed, duration_s=85)
    assert is_in_order(outcome.call)
    counts = outcome.simulation.picture()["platforms"][INNER]["frames"]
    assert 0.1 < counts["corrupt"] / (counts["corrupt"] + counts["accepted"]) < 0.32


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize(
    "fault",
    [inject("link_corruption", INNER, rate=1), inject("link_delay", INNER, delay_s=3)],
    ids=["corrupt", "stale"],
)
def test_without_sound_frames_nothing_opens_and_nothing_departs(link, fault):
    before = call(fault, link=link)
    assert before.call["psd_opened_s"] is before.call["train_doors_opened_s"] is before.call["departed_s"] is None
    # Here the PSDs do close, but the train never hears so.
    closing_s = call(link=link).call["train_doors_closed_s"] + 1
    during = call(fault | {"at_s": closing_s}, link=link)
    assert during.call["psd_closed_s"] is not None
    assert (during.call["departed_s"], during.alarms) == (None, ["doors_waiting"])


def test_replayed_frames_are_dropped_and_change_nothing():
    outcome = call(inject("link_replay", INNER, rate=1), duration_s=80)
    assert outcome.simulation.picture()["platforms"][INNER]["frames"]["replayed"] > 500
    assert is_in_order(outcome.call)


@pytest.mark.parametrize(("preset", "overhears"), [("wifi", True), ("uwb", True), ("bluetooth", False)])
def test_by_radio_a_train_at_the_opposite_platform_never_works_these_doors(preset, overhears):
    trains = [driverless(service="outer"), driverless(id="2003", depart_s=40)]
    outcome = call(link="radio", line=hapjeong(signalling={"link_radio": preset}), trains=trains, duration_s=130)
    assert [(event["subject"], event["train"]) for event in outcome.of("psd_opened")] == [
        (OUTER, "2001"),
        (INNER, "2003"),
    ]
    assert all(map(is_in_order, outcome.result["calls"]))
    assert (outcome.simulation.world.around.waysides[INNER].wpcs.receiver.dropped["misaddressed"] > 100) == overhears


def test_radio_proves_no_position_so_it_needs_the_plate():
    assert "psc_failed" in call(inject("berthing_plate_failed", INNER), link="radio").alarms
    assert is_in_order(call(inject("berthing_plate_failed", INNER)).call)


def test_if_the_psds_do_not_open_the_train_doors_stay_shut_and_the_train_waits():
    outcome = call(inject("psd_fails_to_open", INNER))
    assert outcome.call["train_doors_opened_s"] is outcome.call["departed_s"] is None
    assert set(outcome.alarms) == {"psd_not_opened", "doors_waiting"}


def test_the_zvr_holds_dmc_high_whatever_the_atc_says():
    outcome = call(inject("relay_stuck_down", "2001/ZVR"))
    assert outcome.simulation.world.trains["2001"].cab.atc.right.dmc is False
    assert outcome.call["psd_opened_s"] is outcome.call["train_doors_opened_s"] is None


def test_the_wcc_can_open_the_psds_onto_the_track_and_the_monitor_says_so():
    outcome = call(
        order("wcc_open", INNER, 1),
        order("wcc_takeover", INNER, 2),
        order("wcc_open", INNER, 3),
        trains=[],
        duration_s=9,
    )
    assert [event["reason"] for event in outcome.of("action_refused")] == ["the WCC has not taken these PSDs over"]
    assert outcome.hazards == ["psd_open_without_train"]


RELEASE = order("release_brake", "2001", 101)
WCC = [order("wcc_takeover", INNER, 100), order("wcc_close", INNER, 130)]
REMEDIES = {
    "psc_lost, mended": (inject("psc_lost", INNER), [clear("psc_lost", INNER, 100), RELEASE]),
    "psc_lost, skipped": (inject("psc_lost", INNER), [order("skip_stop", "2001", 100), RELEASE]),
    "psc_lost in the dwell": (inject("psc_lost", INNER, 50), [*WCC, order("bypass", "2001", 140)]),
    "cpcs_failed": (inject("cpcs_failed", "2001"), [order("skip_stop", "2001", 100), RELEASE]),
    "wpcs_stuck": (
        inject("wpcs_stuck", INNER),
        [*WCC, order("wcc_open", INNER, 101), order("wcc_hand_back", INNER, 140)],
    ),
    "one PSD shut": (inject("psd_fails_to_open", f"{INNER}/psd-9"), [order("isolate", f"{INNER}/psd-9", 100)]),
    "all PSDs shut": (inject("psd_fails_to_open", INNER), [order("skip_stop", "2001", 100)]),
    "lmcu_failed": (inject("lmcu_failed", INNER), [order("skip_stop", "2001", 100)]),
    "train doors shut": (inject("train_doors_fail_to_open", "2001"), [clear("train_doors_fail_to_open", "2001", 100)]),
    "obstacle": (inject("door_obstacle", "2001/door-right-3"), [order("isolate", "2001/door-right-3", 100)]),
    "ZVR": (inject("relay_stuck_down", "2001/ZVR"), [order("skip_stop", "2001", 100)]),
    "dead tachometer": (inject("tachometer_dead", "2001/left"), [order("isolate", "2001/left", 100), RELEASE]),
    "noisy tachometer": (inject("tachometer_noisy", "2001/right"), [order("isolate", "2001/right", 100), RELEASE]),
    "wrong ID": (inject("balise_wrong_id", "inner-platform-b1"), [RELEASE]),
    "no traction": (
        inject("traction_lost", "2001"),
        [clear("traction_lost", "2001", 99), order("confirm_position", "2001", 100), RELEASE],
    ),
    "ATO runs away": (
        inject("ato_runaway", "2001", 80),
        [order("emergency_brake", "2001", 90), order("drive_by_hand", "2001", 110), RELEASE | {"at_s": 111}],
    ),
}


@pytest.mark.parametrize("case", REMEDIES)
def test_each_failure_raises_an_alarm_and_has_an_order_that_gets_the_train_going(case):
    fault, remedy = REMEDIES[case]
    outcome = call(fault, *remedy, duration_s=330)
    assert outcome.result["alarms"][0]["t_s"] < 100
    assert outcome.of("action_refused") == outcome.hazards == []
    assert outcome.of("train_finished")[0]["t_s"] > 130


def test_manual_and_driverless_trains_share_a_platform():
    trains = [train(), driverless(id="2003", start_m=200), train(id="2005", start_m=200)]
    outcome = run(trains=trains, duration_s=400)
    assert [visit["train"] for visit in outcome.result["calls"] if visit["departed_s"]] == ["2001", "2003", "2005"]
    assert is_in_order(outcome.result["calls"][1])
    assert outcome.hazards == outcome.alarms == []


FAULTS = [
    *(
        inject(name, INNER)
        for name in ("psc_lost", "link_replay", "link_delay", "wpcs_stuck", "lmcu_failed", "tcu_failed")
    ),
    *(inject(name, INNER) for name in ("psd_fails_to_open", "berthing_plate_failed", "laser_failed")),
    *(inject("link_corruption", INNER, rate=rate) for rate in (0.2, 0.7, 1)),
    inject("link_delay", INNER, delay_s=0.6),
    *(
        inject(name, "2001")
        for name in ("train_doors_fail_to_open", "cpcs_failed", "doc_stuck_on", "wheel_wear", "wheel_slide")
    ),
    *(
        inject(name, door)
        for name in ("door_obstacle", "door_fails_to_close", "door_switch_open")
        for door in (f"{INNER}/psd-5", "2001/door-right-8")
    ),
    *(inject(name, "2001/ZVR") for name in ("relay_stuck_up", "relay_stuck_down")),
    inject("psd_fails_to_open", f"{INNER}/psd-30"),
]


@settings(max_examples=120)
@given(
    st.lists(st.tuples(st.sampled_from(FAULTS), st.floats(25, 80), st.floats(0.5, 40)), min_size=1, max_size=4),
    st.sampled_from(LINKS),
    st.booleans(),
    st.integers(0, 1_000),
)
def test_whatever_fails_the_psds_open_first_and_close_last(faults, link, by_hand, seed):
    actions = [fault | {"at_s": at_s, "for_s": for_s} for fault, at_s, for_s in faults]
    outcome = call(*actions, *[order("drive_by_hand", "2001", 0)] * by_hand, link=link, seed=seed, duration_s=140)
    psds_open = train_doors_open = False
    for event in outcome.events:
        psds_open = {"psd_opened": True, "psd_closed": False}.get(event["kind"], psds_open)
        train_doors_open = {"train_doors_opened": True, "train_doors_closed": False}.get(
            event["kind"], train_doors_open
        )
        assert psds_open or not train_doors_open, event
        assert not (event["kind"] == "departed" and psds_open), event
