"""Layouts that real railways have. Each case of `layout_cases` is run as it stands, and most in other forms too."""

from itertools import pairwise

import pytest

from simulation.engine.simulation import Simulation
from stations.spec import InvalidInputError
from tests.layouts import FOLDER, calls, case, first_s, part, play, runs_to_its_end, setup_of
from tests.runs import inject, order

BOTH_KINDS = pytest.mark.parametrize("driving", ["manual", "driverless"])
DIAMOND = {"slug": "X", "track": "x1", "other_track": "x2"}


def trains(*services, driving="driverless", apart_s=0, **fields):
    return [
        {"id": str(n + 1), "service": service, "driving": driving, "depart_s": n * apart_s} | fields
        for n, service in enumerate(services)
    ]


def test_every_case_has_a_test():
    source = (FOLDER.parent / "test_layouts.py").read_text() + (FOLDER.parent / "test_timetables.py").read_text()
    assert [path.stem for path in FOLDER.glob("*.yaml") if f'case("{path.stem}")' not in source] == []


def test_an_added_train_enters_a_busy_loop_in_a_gap():
    outcome = play(case("added-train-never-enters"), duration_s=400)
    assert first_s(outcome, "train_entered", "extra") < 200
    assert calls(outcome, "extra")
    assert (outcome.hazards, outcome.of("emergency_brake"), outcome.result["not_entered"]) == ([], [], [])


def test_a_train_that_cannot_enter_says_why_and_is_in_the_result():
    outcome = play(case("entry-on-single-track"), actions=[order("emergency_brake", "1", 5)], duration_s=100)
    (alarm,), (waiting,) = outcome.of("train_not_entered"), outcome.result["not_entered"]
    assert (alarm["subject"], alarm["t_s"], waiting["id"]) == ("2", 60, "2")
    assert "train 1" in alarm["reason"]
    assert "train 1" in waiting["reason"]


def test_a_fleets_trains_that_are_due_are_all_listed():
    fleet = [{"service": "west", "headway_s": 40}]
    scenario = case("entry-on-single-track") | {"trains": trains("east"), "fleet": fleet}
    outcome = play(scenario, actions=[order("emergency_brake", "1", 5)], duration_s=100)
    assert [train["id"] for train in outcome.result["not_entered"]] == ["west-1", "west-2", "west-3"]


def test_a_run_in_which_no_train_ran_carries_a_warning():
    late = play(case("platform-both-sides"), trains=[{"id": "1", "service": "s", "depart_s": 500}])
    assert late.result["warnings"] == ["No train ran: the first is due at 500 s."]
    assert play(case("platform-both-sides"), duration_s=1).result["warnings"] == []


def test_the_second_train_enters_single_track_only_when_the_first_has_gone():
    outcome = runs_to_its_end(case("entry-on-single-track"))
    assert first_s(outcome, "train_entered", "2") >= first_s(outcome, "train_finished", "1")
    assert [event["alarm"] for event in outcome.of("alarm_cleared")] == ["train_not_entered"]


def test_trains_follow_each_other_over_two_way_track():
    outcome = runs_to_its_end(case("entry-on-single-track"), trains=trains("east", "east", "east"))
    assert first_s(outcome, "train_entered", "3") < first_s(outcome, "train_finished", "1")


def test_a_stream_of_trains_does_not_keep_a_single_line_from_the_other_direction():
    scenario = case("passing-loop-deadlock") | {"fleet": [{"service": "east", "headway_s": 30}]}
    outcome = play(scenario, trains=[{"id": "W", "service": "west", "depart_s": 200}], duration_s=1200)
    assert outcome.hazards == []
    assert first_s(outcome, "train_finished", "W") < 1200
    assert len(calls(outcome)) > 4


def test_a_train_runs_round_a_turning_loop_that_it_only_just_fits():
    runs_to_its_end(case("balloon-loop-stuck"))


def test_a_turning_loop_that_is_shorter_than_the_train_is_refused():
    scenario = case("balloon-loop-stuck")
    part(scenario, "tracks", "l1")["length_m"] = 110
    with pytest.raises(InvalidInputError, match=r"before it comes to 'J1' again; the longest place between lacks"):
        setup_of(scenario)


@BOTH_KINDS
@pytest.mark.parametrize("scenario", [case("loop-too-short-to-cross"), case("passing-loop-deadlock")])
def test_trains_cross_at_a_tight_loop(scenario, driving):
    east, west = calls(runs_to_its_end(scenario, trains=trains("east", "west", driving=driving)))
    assert max(east["arrived_s"], west["arrived_s"]) < min(east["departed_s"], west["departed_s"])


def test_more_trains_than_a_loop_can_hold_all_get_through():
    many = trains(*["east", "west"] * 3, apart_s=10)
    assert len(calls(runs_to_its_end(case("loop-too-short-to-cross"), trains=many, duration_s=1200))) == 6


def test_an_express_overtakes_a_local_that_waits_just_short_of_the_points():
    outcome = runs_to_its_end(case("overtaking-blocked"))
    (express,), (loop, _) = calls(outcome, "X"), calls(outcome, "L")
    assert express["arrived_s"] < loop["departed_s"]
    assert max(call["late_s"] for call in calls(outcome)) < 5


@BOTH_KINDS
def test_trains_of_both_directions_call_at_one_platform_and_open_its_psds(driving):
    both = trains("west", "east", driving=driving)
    outcome = runs_to_its_end(case("platform-both-directions"), trains=both, duration_s=500)
    assert [(call["platform"], call["halts"][-1]["verdict"]) for call in calls(outcome)] == [("p", "good")] * 2
    assert len(outcome.of("psd_opened")) == 2


def test_a_train_from_the_far_end_meets_the_same_psds_the_other_way_round():
    scenario = case("platform-both-directions")
    scenario["line"]["car_types"] = [{"slug": "ten"}, {"slug": "four", "cars": 4}]
    assert open_psds(scenario, trains("east", car_type="four")) == list(range(1, 17))
    assert open_psds(scenario, trains("west", car_type="four")) == list(range(25, 41))


@BOTH_KINDS
def test_a_short_train_stops_at_its_own_mark_from_either_end(driving):
    scenario = case("platform-both-directions")
    scenario["line"]["car_types"] = [{"slug": "ten"}, {"slug": "four", "cars": 4}]
    part(scenario, "platforms", "p")["stop_marks"] = [{"cars": 4, "before_m": 40}, {"cars": 6, "before_m": 20}]
    assert open_psds(scenario, trains("east", car_type="four", driving=driving)) == list(range(9, 25))
    assert open_psds(scenario, trains("west", car_type="four", driving=driving)) == list(range(17, 33))
    assert open_psds(scenario, trains("east", car_type="ten", driving=driving)) == list(range(1, 41))


def open_psds(scenario, train):
    simulation = Simulation(setup_of(scenario, trains=train))
    while not any(event["kind"] == "train_doors_opened" for event in simulation.take_events()):
        assert not simulation.is_over
        simulation.step()
    simulation.advance(simulation.now_ms + 5_000)
    shown = simulation.picture()["platforms"]["p"]["psds"]["open_percent"]
    assert [event for event in simulation.run() if event["level"] in ("alarm", "hazard")] == []
    return [number for number, percent in enumerate(shown, 1) if percent]


@BOTH_KINDS
@pytest.mark.parametrize("stops", [["p-l"], ["p-r"], ["p-l", "p-r"], ["p-r", "p-l"]])
def test_a_track_has_a_platform_on_each_side(stops, driving):
    scenario = case("platform-both-sides")
    part(scenario, "services", "s")["stops"] = stops
    outcome = runs_to_its_end(scenario, trains=trains("s", driving=driving), duration_s=250)
    assert [call["platform"] for call in calls(outcome)] == stops
    assert [event["subject"] for event in outcome.of("psd_opened")] == stops


def test_the_monitors_see_the_platform_on_the_other_side_too():
    forced = inject("psd_forced_open", "p-r/psd-20", at_s=60)
    outcome = play(case("platform-both-sides"), actions=[forced])
    assert outcome.hazards == ["moved_with_doors_open", "psd_open_without_train"]
    assert first_s(outcome, "psd_open_without_train", "p-r") > outcome.call["departed_s"]


def test_two_platforms_on_one_side_may_not_overlap():
    scenario = case("platform-both-sides")
    part(scenario, "platforms", "p-l")["side"] = "right"
    with pytest.raises(InvalidInputError, match="overlap"):
        setup_of(scenario)


def test_a_scissors_with_no_diamond_earns_a_warning():
    (warning,) = play(case("scissors-no-conflict"), duration_s=1).result["warnings"]
    assert "x1 and x2 look like the diagonals of a scissors" in warning


def test_one_train_waits_for_the_other_at_a_diamond():
    scenario = case("scissors-no-conflict")
    scenario["line"]["crossings"] = [DIAMOND]
    outcome = runs_to_its_end(scenario, duration_s=500)
    keys = [(e["kind"], e["train"]) for e in outcome.events if e["subject"] == "X" and e["kind"] != "key_requested"]
    assert [kind for kind, _ in keys] == ["key_granted", "key_released"] * 2
    assert {train for _, train in keys} == {"1", "2"}
    assert outcome.result["warnings"] == []


def two_lines(**parts):
    ends = {"west-in": ("w", "x"), "east-out": ("x", "e"), "north-in": ("n", "x"), "south-out": ("x", "s")}
    if "crossings" in parts:
        ends = {"across": ("w", "e"), "down": ("n", "s")}
    tracks = [{"slug": slug, "from_node": a, "to_node": b, "length_m": 900} for slug, (a, b) in ends.items()]
    services = [{"slug": way, "origin": way[0], "destination": way[1]} for way in parts.pop("services")]
    return {"line": {"slug": "two", "tracks": tracks, "services": services} | parts, "duration_s": 300}


def test_a_monitor_sees_two_trains_on_one_diamond():
    scenario = two_lines(crossings=[{"slug": "X", "track": "across", "other_track": "down"}], services=["we", "ns"])
    runs_to_its_end(scenario, trains=trains("we", "ns"))
    # The first stands across the diamond, and the second cannot stop.
    actions = [order("emergency_brake", "1", 20), inject("brakes_weak", "2", 30, percent=100)]
    outcome = play(scenario, trains=trains("we", "ns", apart_s=12), actions=actions)
    assert [(event["subject"], event["other"]) for event in outcome.of("collision")] == [("2", "1")]


def slip(is_double):
    tracks = {"first_track": "west-in", "first_onward_track": "east-out"}
    return {"slug": "31", "double": is_double, "second_track": "north-in", "second_onward_track": "south-out"} | tracks


def test_a_double_slip_leads_from_either_line_to_either():
    scenario = two_lines(slips=[slip(True)], services=["we", "ws", "ns", "ne"])
    outcome = runs_to_its_end(scenario, trains=trains("we", "ws", "ns", "ne"))
    lies = {event["subject"]: event["route"] for event in outcome.of("route_set")}
    assert lies == {"1": "31 normal", "2": "31 reverse", "3": "31 normal", "4": "31 reverse"}


def test_a_single_slip_has_one_slip_road():
    runs_to_its_end(two_lines(slips=[slip(False)], services=["we", "ws", "ns"]), trains=trains("we", "ws", "ns"))
    with pytest.raises(InvalidInputError, match="no track leads from track 'north-in' to node 'e'"):
        setup_of(two_lines(slips=[slip(False)], services=["ne"]))


def test_a_fleet_of_one_runs_to_and_fro_on_a_shuttle():
    outcome = play(case("shuttle-fleet-refused"), duration_s=420)
    assert [call["platform"] for call in calls(outcome)] == ["b-1", "a-1", "b-1"]
    assert (outcome.hazards, outcome.alarms) == ([], [])


def test_a_second_train_never_enters_a_shuttle_that_has_no_loop():
    outcome = play(case("shuttle-fleet-refused"), fleet=[{"service": "s", "count": 2}], duration_s=600)
    assert (outcome.hazards, outcome.alarms) == ([], ["train_not_entered"])
    assert [train["id"] for train in outcome.result["not_entered"]] == ["s-2"]


def test_a_short_platform_gets_the_equipment_that_fits():
    (call,) = calls(runs_to_its_end(case("six-car-platform-refused")))
    assert call["halts"][-1]["verdict"] == "good"


@pytest.mark.parametrize(
    ("track", "mark_m", "stops"), [("plat", 110, ["end"]), ("plat", 110, []), ("lead", 240, ["end"])]
)
def test_a_train_turns_back_over_two_tracks(track, mark_m, stops):
    scenario = case("turn-back-over-two-tracks")
    part(scenario, "platforms", "end").update(track=track, stop_mark_m=mark_m)
    part(scenario, "tracks", "lead")["length_m"] = 150 if track == "plat" else 250
    part(scenario, "services", "s")["stops"] = stops
    outcome = runs_to_its_end(scenario)
    assert (len(outcome.of("changed_ends")), len(calls(outcome))) == (1, len(stops))


def test_a_train_leaves_a_depot_and_goes_back_into_it():
    scenario = case("shuttle-fleet-refused")
    part(scenario, "services", "s").update(origin="a", destination="a", stops=["a-1", "b-1", "a-1"])
    outcome = runs_to_its_end(scenario, fleet=[], trains=trains("s"), duration_s=500)
    assert [call["platform"] for call in calls(outcome)] == ["a-1", "b-1", "a-1"]


def test_the_second_of_two_trains_that_turn_at_one_crossover_waits_short_of_the_points():
    outcome = runs_to_its_end(case("two-services-one-crossover"))
    assert first_s(outcome, "route_set", "2") > first_s(outcome, "changed_ends", "1")
    assert "train 1 to pass first" in [event["cause"] for event in outcome.of("waiting")]


@pytest.mark.parametrize("name", ["passing-loop-deadlock", "two-services-one-crossover", "platform-both-directions"])
def test_a_restored_run_equals_an_unbroken_one(name):
    setup = setup_of(case(name))
    simulation = Simulation(setup)
    while not simulation.is_over:
        simulation.advance(simulation.now_ms + 37_000)
        simulation = Simulation(setup_of(case(name)), simulation.save())
    assert simulation.digest == play(case(name)).simulation.digest


def test_a_turn_back_into_the_face_of_a_following_train_is_refused():
    scenario = case("two-services-one-crossover")
    part(scenario, "tracks", "u1").update(two_way=True, length_m=1500)
    scenario["line"]["services"] = [
        {"slug": "out", "origin": "a", "destination": "b"},
        {"slug": "home", "origin": "U2", "destination": "a"},
    ]
    alone = play(scenario, trains=trains("out"), actions=[order("turn_back", "1", 45)], duration_s=400)
    followed = play(scenario, trains=trains("out", "out"), actions=[order("turn_back", "1", 45)], duration_s=400)
    assert (len(alone.of("changed_ends")), alone.of("action_refused")) == (1, [])
    assert [event["reason"] for event in followed.of("action_refused")] == [
        "it and train 2 would leave each other no way out"
    ]
    assert followed.hazards == []


@BOTH_KINDS
def test_a_train_sets_down_on_one_side_changes_ends_and_takes_up_on_the_other(driving):
    scenario = case("turn-back-over-two-tracks")
    scenario["line"]["stations"][0]["platforms"].append(
        part(scenario, "platforms", "end") | {"slug": "out", "side": "left"}
    )
    part(scenario, "services", "s").update(stops=["end"])
    scenario["line"]["services"].append({"slug": "back", "origin": "buf", "destination": "exit", "stops": ["out"]})
    trips = [{"service": "s", "departures": ["08:00"]}, {"service": "back", "departures": ["08:02"]}]
    scenario["line"]["timetables"] = [{"slug": "t", "trips": [{"train": "A", "driving": driving} | t for t in trips]}]
    outcome = runs_to_its_end(scenario, trains=[], timetable="t")
    down, up = calls(outcome)
    assert (down["platform"], up["platform"]) == ("end", "out")
    assert down["psd_closed_s"] < first_s(outcome, "changed_ends", "A") < up["psd_opened_s"]


def shuttle_with(*services):
    scenario = case("shuttle-fleet-refused") | {"fleet": [], "duration_s": 500}
    scenario["line"]["services"] = [
        {"slug": origin + destination, "origin": origin, "destination": destination, "stops": stops}
        for origin, destination, stops in services
    ]
    return scenario


@BOTH_KINDS
@pytest.mark.parametrize("at_s", [0, 20, 35])
def test_a_train_that_is_turned_back_at_a_terminus_calls_once_at_each_platform(at_s, driving):
    scenario = shuttle_with(("a", "b", ["a-1", "b-1"]), ("b", "a", ["b-1", "a-1"]))
    outcome = runs_to_its_end(scenario, trains=trains("ab", driving=driving), actions=[order("turn_back", "1", at_s)])
    called = [call["platform"] for call in calls(outcome)]
    assert outcome.of("changed_ends")
    assert all(one != other for one, other in pairwise(called))


@BOTH_KINDS
def test_a_terminus_needs_only_what_atp_needs_beyond_the_mark(driving):
    scenario = shuttle_with(("a", "b", ["a-1", "b-1"]))
    part(scenario, "platforms", "b-1")["stop_mark_m"] = 682
    assert len(calls(runs_to_its_end(scenario, trains=trains("ab", driving=driving)))) == 2
    part(scenario, "platforms", "b-1")["stop_mark_m"] = 688
    with pytest.raises(InvalidInputError, match=r"lacks 5.6 m to stop on track 't2'.* 14.9 m ahead of it for ATP"):
        setup_of(scenario, trains=trains("ab"))


@BOTH_KINDS
def test_a_train_turns_in_a_siding_that_it_only_just_fits(driving):
    scenario = case("turn-back-over-two-tracks")
    scenario["line"]["stations"], part(scenario, "services", "s")["stops"] = [], []
    part(scenario, "tracks", "plat")["length_m"] = 95
    assert len(runs_to_its_end(scenario, trains=trains("s", driving=driving)).of("changed_ends")) == 1
    part(scenario, "tracks", "plat")["length_m"] = 70
    with pytest.raises(InvalidInputError, match="of two-way track clear of points"):
        setup_of(scenario)


@BOTH_KINDS
def test_a_train_draws_up_between_two_calls_whose_marks_differ(driving):
    scenario = case("platform-both-sides")
    part(scenario, "platforms", "p-r")["stop_mark_m"] = 702
    part(scenario, "services", "s")["stops"] = ["p-l", "p-r"]
    assert len(calls(runs_to_its_end(scenario, trains=trains("s", driving=driving), duration_s=250))) == 2


def test_a_fleet_runs_round_a_ring_of_two_way_track():
    scenario = case("added-train-never-enters") | {"actions": [], "fleet": [{"service": "loop", "count": 2}]}
    for track in scenario["line"]["tracks"]:
        track["two_way"] = True
    outcome = play(scenario, duration_s=600)
    assert (outcome.hazards, outcome.alarms) == ([], [])
    assert all(len(calls(outcome, train)) > 1 for train in ("loop-1", "loop-2"))
