"""The ATS: reversals, timetables, headways and the operator's orders, on the terminus and on Line 2."""

from itertools import pairwise

import pytest

from simulation.engine.simulation import Simulation
from tests.runs import INNER, driverless, inject, line_of, order, run, run_on, setup


def terminus(*actions, services=("one",), driving="driverless", **fields):
    trains = [{"id": f"T{n}", "service": service, "driving": driving} for n, service in enumerate(services, 1)]
    return run_on("terminus", *actions, **{"trains": trains, "duration_s": 480} | fields)


def served(outcome, train):
    return [call["platform"] for call in outcome.result["calls"] if call["train"] == train and call["psd_opened_s"]]


def is_clean(outcome):
    return outcome.hazards == outcome.alarms == outcome.of("action_refused") == []


@pytest.mark.parametrize("driving", ["driverless", "manual"])
@pytest.mark.parametrize(("service", "platform"), [("one", "terminus-1"), ("two", "terminus-2")])
def test_a_train_reverses_at_the_terminus_and_leaks_no_key(service, platform, driving):
    outcome = terminus(services=[service], driving=driving)
    assert served(outcome, "T1") == ["park-in", platform, "park-out"]
    [turn] = outcome.of("changed_ends")
    for before in (True, False):
        keys = {
            kind: sorted(e["key"] for e in outcome.of(kind) if (e["t_s"] < turn["t_s"]) == before)
            for kind in ("key_granted", "key_released")
        }
        assert keys["key_granted"] == keys["key_released"] != []
    assert outcome.result["calls"][1]["departed_s"] > turn["t_s"]
    assert is_clean(outcome)
    assert outcome.result["trains"][0]["finished"]


def test_a_train_for_an_occupied_dead_end_waits_clear_of_the_points_that_the_other_needs():
    outcome = terminus(order("hold", "T1", 150, for_s=200), services=["one", "one"], duration_s=900)
    assert "train T1 to clear the way" in [event["cause"] for event in outcome.of("waiting")]
    assert is_clean(outcome)
    assert all(train["finished"] for train in outcome.result["trains"])


def test_a_named_route_takes_a_train_to_the_other_platform():
    outcome = terminus(order("reroute", "T1", 60, route="to-platform-2"))
    assert served(outcome, "T1") == ["park-in", "terminus-2", "park-out"]
    assert is_clean(outcome)


def test_a_route_that_comes_too_late_is_refused():
    outcome = terminus(order("reroute", "T1", 130, route="to-platform-2"))
    assert [event["reason"] for event in outcome.of("action_refused")] == [
        "none of the points of route 'to-platform-2' lie on the way"
    ]
    assert served(outcome, "T1") == ["park-in", "terminus-1", "park-out"]


def test_a_timetable_runs_on_past_midnight_and_no_train_leaves_early():
    outcome = terminus(trains=[], timetable="last-trains", start_time="23:58", duration_s=1_000)
    assert [(event["subject"], event["t_s"]) for event in outcome.of("train_entered")] == [
        ("903", 180),
        ("904", 390),
        ("905", 600),
    ]
    lateness_s = [event["late_s"] for event in outcome.of("departed")]
    assert len(lateness_s) == 9
    assert all(0 <= late_s < 5 for late_s in lateness_s)
    assert is_clean(outcome)


@pytest.mark.parametrize("driving", ["driverless", "manual"])
def test_a_held_train_keeps_its_doors_open_until_it_is_released(driving):
    outcome = run(order("hold", "2001", 5), order("release_hold", "2001", 120), trains=[driverless(driving=driving)])
    assert 120 < outcome.call["train_doors_closed_s"] < outcome.call["departed_s"] < 130


def test_a_driverless_train_runs_through_a_skipped_stop():
    outcome = run(order("skip_stop", "2001", 0), trains=[driverless(start_m=200)])
    assert (outcome.halts, outcome.result["trains"][0]["finished"], is_clean(outcome)) == ([], True, True)


@pytest.mark.parametrize("at_s", [0, 125], ids=["in time", "under the train"])
def test_a_temporary_limit_slows_the_train_without_the_emergency_brake(at_s):
    limit = order("speed_limit", "inner-departure", at_s, limit_kmh=25, for_s=180 - at_s)

    def speed_kmh(t_s):
        outcome = run(limit, trains=[driverless(start_m=200)], duration_s=t_s)
        assert is_clean(outcome)
        return outcome.result["trains"][0]["speed_mps"] * 3.6

    assert 20 < speed_kmh(160) <= 25 < 45 < speed_kmh(195)


def test_a_train_can_be_added_given_orders_and_removed():
    actions = [
        order("hold", "extra", 0),
        order("add_train", "extra", 10, service="inner", driving="driverless", start_m=900),
        order("remove_train", "extra", 20),
        order("remove_train", "extra", 80),
        order("skip_stop", "extra", 90),
        order("remove_train", "extra", 110),
    ]
    outcome = run(*actions, trains=[driverless(start_m=200, depart_s=30)], duration_s=260)
    assert [event["reason"] for event in outcome.of("action_refused")] == ["the train is moving", "its doors are open"]
    assert [event["subject"] for event in outcome.of("train_removed")] == ["extra"]
    assert (served(outcome, "2001"), outcome.hazards, outcome.alarms) == ([INNER], [], [])


def test_a_silent_train_stays_an_obstacle_where_it_last_reported():
    trains = [driverless(id="silent", start_m=700), driverless(start_m=200)]
    outcome = run(inject("radio_loss", "silent", 3), order("skip_stop", "silent", 0), trains=trains, duration_s=200)
    silent, follower = (outcome.simulation.picture()["trains"][name] for name in ("silent", "2001"))
    assert silent["position_mm"] > 1_400_000
    assert follower["position_mm"] < 500_000
    assert (silent["waits_for"], follower["waits_for"]) == ("the radio", "train silent ahead")


@pytest.mark.parametrize(
    ("start_m", "calls", "track"),
    [
        (39_000, ["yeongdeungpo-inner", "dangsan-inner", "dangsan-outer", "yeongdeungpo-outer"], "turn-53A"),
        (36_500, ["sindorim-inner", "sindorim-outer", "daerim-outer"], "sindorim-siding"),
    ],
)
def test_a_line_2_train_turns_back_at_the_next_crossover_or_siding(start_m, calls, track):
    trains = [driverless(start_m=start_m + 100)]
    outcome = run_on("seoul-line-2", order("turn_back", "2001", 5), trains=trains, duration_s=620)
    assert served(outcome, "2001")[: len(calls)] == calls
    assert [event["track"] for event in outcome.of("changed_ends")] == [track]
    assert outcome.simulation.picture()["trains"]["2001"]["service"] == "outer"
    assert is_clean(outcome)


def test_turning_back_is_refused_where_the_line_has_no_place_for_it():
    assert [event["reason"] for event in run(order("turn_back", "2001", 1)).of("action_refused")] == [
        "there is no place ahead to turn back"
    ]


def test_line_2_has_the_published_stations_and_length():
    line = line_of("seoul-line-2")
    surveys = setup(line=line, trains=[]).roster.surveys
    marks_m = {platform.slug: platform.end_mm // 1000 for platform in surveys["inner"].platforms}
    assert (len(line.stations), surveys["inner"].length_mm, surveys["outer"].length_mm) == (43, 48_800_000, 48_800_000)
    assert (
        marks_m["hapjeong-inner"] - marks_m["dangsan-inner"],
        marks_m["hongik-inner"] - marks_m["hapjeong-inner"],
    ) == (2_000, 1_100)
    assert all(station.name and station.name_ko and len(station.platforms) == 2 for station in line.stations)


def test_a_fleet_is_spread_evenly_round_the_loop():
    roster = setup(line=line_of("seoul-line-2"), trains=[], fleet={"service": "inner", "count": 30}).roster
    noses_mm = [
        roster.surveys["inner"].starts_mm[working.first_step] + working.start_mm for _, working in roster.workings
    ]
    assert all(b - a == pytest.approx(48_800_000 / 30, abs=650_000) for a, b in pairwise(noses_mm))


def test_a_run_with_reversals_and_diversions_is_saved_and_restored():
    actions = [
        order("reroute", "T1", 60, route="to-platform-2"),
        order("add_train", "T3", 90, service="one"),
        order("speed_limit", "out", 5, limit_kmh=40),
    ]
    unbroken = terminus(*actions, services=["one", "two"])
    prepared = unbroken.simulation.world.setup
    simulation = Simulation(prepared)
    while not simulation.is_over:
        simulation.step()
        if simulation.now_ms % 7_050 == 0:
            simulation = Simulation(prepared, simulation.save())
    assert simulation.digest == unbroken.result["digest"]


GUUI = [driverless(id="A", start_m=11_000), driverless(id="B", service="outer", start_m=35_000)]


@pytest.mark.parametrize("at_s", [1, 100])
def test_two_trains_are_not_turned_back_into_each_other_at_one_crossover(at_s):
    actions = [order("turn_back", "A", 1), order("hold", "B", 0, for_s=at_s), order("turn_back", "B", at_s)]
    outcome = run_on("seoul-line-2", *actions, trains=GUUI, duration_s=400)
    assert [event["reason"] for event in outcome.of("action_refused")] == [
        "train A turns back on track turn-51A, and each would block the other"
    ]
    assert ("guui-outer" in served(outcome, "A"), outcome.hazards) == (True, [])


@pytest.mark.parametrize("driving", ["driverless", "manual"])
@pytest.mark.parametrize("second", [order("turn_back", "A", 250), order("reroute", "A", 250, service="inner")])
def test_a_train_that_has_turned_before_jammed_points_can_turn_again(second, driving):
    actions = [order("turn_back", "A", 1), inject("points_jammed", "51B"), second]
    outcome = run_on("seoul-line-2", *actions, trains=[GUUI[0] | {"driving": driving}], duration_s=400)
    assert [event["track"] for event in outcome.of("changed_ends")] == ["turn-51A"] * 2
    assert (served(outcome, "A"), outcome.hazards) == (["guui-inner", "gangbyeon-inner"], [])


@pytest.mark.parametrize("at_s", range(60, 200, 10))
def test_a_turn_back_can_be_given_or_withdrawn_at_any_moment(at_s):
    for actions in (
        [order("turn_back", "A", at_s)],
        [order("turn_back", "A", 1), order("reroute", "A", at_s, service="inner")],
    ):
        outcome = run_on("seoul-line-2", *actions, trains=GUUI[:1], duration_s=330)
        assert {event["reason"] for event in outcome.of("action_refused")} <= {"the train is changing ends"}
        assert outcome.hazards == outcome.alarms == []
        assert len(served(outcome, "A")) >= 2


@pytest.mark.parametrize("seed", range(15, 21))
def test_a_train_changes_ends_only_once_ato_has_it_at_rest(seed):
    trains = [driverless(id="o0", service="outer", start_m=35_311)]
    assert is_clean(run_on("seoul-line-2", order("turn_back", "o0", 105.35), trains=trains, seed=seed, duration_s=220))


def test_a_train_that_has_turned_shows_no_authority_until_it_has_one():
    outcome = terminus(inject("points_jammed", "12B", 200), duration_s=300)
    assert outcome.simulation.picture()["trains"]["T1"]["atp"]["authority_mm"] is None


@pytest.mark.parametrize("driving", ["driverless", "manual"])
@pytest.mark.parametrize("from_s", [190, 215, 230])
def test_a_train_that_loses_traction_at_the_terminus_goes_on_when_it_is_back(driving, from_s):
    mending = [order("confirm_position", "T1", 300), order("release_brake", "T1", 301)]
    outcome = terminus(inject("traction_lost", "T1", from_s, for_s=60), *mending, driving=driving, duration_s=600)
    assert (outcome.result["trains"][0]["finished"], outcome.hazards) == (True, [])


@pytest.mark.parametrize("driving", ["driverless", "manual"])
@pytest.mark.parametrize("stops", [["park-in"], ["park-in", "terminus-1"]])
def test_a_service_that_ends_at_a_buffer_stop_ends_at_rest_before_it(driving, stops):
    line = line_of("terminus").model_dump(mode="json") | {"timetables": []}
    line["services"][0] |= {"destination": "buffer-1", "stops": stops}
    line["tracks"][2]["length_m"] = 310
    trains = [{"id": name, "service": "one", "driving": driving} for name in ("T1", "T2")]
    outcome = run(line=line, trains=trains, duration_s=480)
    assert [(event["subject"], event["speed_mps"]) for event in outcome.of("train_finished")] == [("T1", 0), ("T2", 0)]
    assert served(outcome, "T2") == stops
    assert len(outcome.of("train_doors_closed")) == len(outcome.of("psd_closed")) == 2 * len(stops)
    assert is_clean(outcome)


def test_a_speed_limit_that_lowers_nothing_is_refused():
    [refused] = run(order("speed_limit", "inner-approach", 0, limit_kmh=100), duration_s=1).of("action_refused")
    assert refused["reason"] == "the track's own limit is 80 km/h"


def test_a_diversion_just_as_the_train_starts_does_not_trip_atp():
    departed_s = run_on("seoul-line-2", trains=GUUI[:1], duration_s=120).call["departed_s"]
    for late_s in (0.1, 0.25, 0.5):
        turn = order("turn_back", "A", departed_s + late_s)
        assert is_clean(run_on("seoul-line-2", turn, trains=GUUI[:1], duration_s=departed_s + 5))


def test_a_train_that_is_diverted_twice_still_calls_on_its_way_to_the_crossover():
    actions = [order("reroute", "A", at_s, service="outer") for at_s in (1, 2)]
    outcome = run_on("seoul-line-2", *actions, trains=[driverless(id="A", start_m=9_000)], duration_s=240)
    assert served(outcome, "A") == ["konkuk-inner", "guui-inner"]


def test_a_train_with_no_timetable_is_late_only_by_what_it_loses_and_makes_some_of_that_up():
    trains = [{"id": "A", "service": "inner"}, {"id": "B", "service": "outer", "driving": "driverless"}]
    outcome = run_on("seoul-line-2", order("hold", "A", 0, for_s=200), trains=trains, duration_s=500)
    held_s, free_s = ([e["late_s"] for e in outcome.of("departed") if e["subject"] == train] for train in "AB")
    first = outcome.call if outcome.call["train"] == "A" else outcome.result["calls"][1]
    assert free_s == [0] * len(free_s) != []
    assert held_s[0] == pytest.approx(first["departed_s"] - first["arrived_s"] - 38, abs=8)
    assert all(0 < earlier - later < 8 for earlier, later in pairwise(held_s))
    assert outcome.simulation.picture()["trains"]["A"]["late_s"] == round(held_s[-1])


def test_the_headway_is_the_time_since_the_last_train_left_the_same_platform():
    outcome = run_on("hapjeong", trains=[], fleet={"service": "inner", "count": 2, "headway_s": 150}, duration_s=320)
    first, second = outcome.result["calls"]
    assert first["headway_s"] is None
    assert second["headway_s"] == pytest.approx(second["departed_s"] - first["departed_s"])
