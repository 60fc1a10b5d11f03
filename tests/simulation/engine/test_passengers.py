"""People wait, alight and board door by door, and nobody is lost or doubled."""

import pytest

from simulation.engine.simulation import Simulation
from tests.passengers import ONE, call_at, carry, dwell_s, with_demand
from tests.random_lines import try_line
from tests.runs import inject, line_of, order, run, setup

PEOPLE = ("alighted", "boarded", "on_board", "left_behind")
DRIVINGS = ("driverless", "manual")
# A door's share of five minutes of this takes longer to board than the least dwell.
BUSY = {"ac": 12_000}


def one(**fields):
    return [ONE | {"depart_s": 300} | fields]


def arrival_s(flows, platform, **fields):
    return call_at(carry(flows, **fields), platform)["arrived_s"]


def test_with_no_demand_the_counts_are_null():
    outcome = run()
    assert [outcome.call[key] for key in PEOPLE] == [None] * 4
    assert outcome.result["passengers"] is None
    assert "crowds" not in outcome.simulation.picture()


@pytest.mark.parametrize("driving", DRIVINGS)
def test_people_ride_to_their_own_station(driving):
    outcome = carry({"ab": 360, "ad": 720, "cd": 360}, trains=one(driving=driving))
    a, b, c, d = (call_at(outcome, f"{station}-forward") for station in "abcd")
    assert a["boarded"] == pytest.approx(0.3 * a["train_doors_closed_s"], abs=3)
    assert b["alighted"] == pytest.approx(a["boarded"] / 3, abs=2)
    assert (a["alighted"], b["boarded"], c["alighted"], d["boarded"], d["on_board"]) == (0, 0, 0, 0, 0)
    assert [call["left_behind"] for call in (a, b, c, d)] == [0] * 4
    assert outcome.result["passengers"]["arrived"] == a["boarded"] + c["boarded"]
    assert outcome.result["passengers"]["entered"] == pytest.approx(1_440 * 800 / 3_600, abs=2)
    assert outcome.alarms == outcome.hazards == []


@pytest.mark.parametrize("driving", DRIVINGS)
def test_the_platforms_dwell_is_the_least_and_the_busiest_door_sets_the_rest(driving):
    nobody = run(line=with_demand(), trains=one(driving=driving), duration_s=450)
    few, many, more = (
        dwell_s(call_at(carry({"ac": count}, trains=one(driving=driving), duration_s=520), "a-forward"))
        for count in (100, 12_000, 18_000)
    )
    assert few == dwell_s(call_at(nobody, "a-forward"))
    assert few + 10 < many < more - 10


def test_one_doorway_passes_people_at_its_own_times():
    """With a single PSD, and seats for all."""
    car = {"slug": "gec", "people_per_car": 1_000, "seated_percent": 100}
    shut = [{"number": n, "position_mm": at_mm, "isolated": n > 1} for n, at_mm in _psds()]
    lines = [with_demand({"ab": count}, platform={"psds": shut}, car_types=[car]) for count in (500, 900)]
    few, many = (carry({}, line=line) for line in lines)
    more_waiting = 400 * call_at(few, "a-forward")["train_doors_opened_s"] / 3_600
    more_riding = call_at(many, "a-forward")["boarded"] - call_at(few, "a-forward")["boarded"]
    for platform, more_s in (("a-forward", 1.14 * more_waiting), ("b-forward", 0.91 * more_riding)):
        assert dwell_s(call_at(many, platform)) - dwell_s(call_at(few, platform)) == pytest.approx(more_s, abs=2)


def _psds():
    return [(psd.number, psd.position_mm) for psd in with_demand().platforms[0].psds]


def test_people_gather_near_the_stairs():
    line = with_demand({"ab": 40_000}, platform={"stairs_m": [0]}, passengers={"stairs_factor": 3})
    queues = carry({}, line=line, duration_s=290).simulation.picture()["crowds"]["a-forward"]["queues"]
    assert sum(queues[:2]) / 2 == pytest.approx(2.7 * sum(queues[20:]) / 20, rel=0.15)


def test_nobody_waits_where_no_door_of_a_short_train_comes():
    line = with_demand(BUSY, car_types=[{"slug": "gec", "cars": 4}])
    queues = carry({}, line=line, duration_s=100).simulation.picture()["crowds"]["a-forward"]["queues"]
    assert all(queues[:16])
    assert not any(queues[16:])


def test_a_full_train_leaves_people_for_the_next():
    line = with_demand({"ad": 3_000, "bd": 600}, car_types=[{"slug": "gec", "people_per_car": 10}])
    outcome = carry({}, line=line, trains=[*one(), ONE | {"id": "2", "depart_s": 400}])
    a, b = call_at(outcome, "a-forward"), call_at(outcome, "b-forward")
    assert a["on_board"] == b["on_board"] == 200
    assert a["left_behind"] == pytest.approx(3_000 * a["train_doors_closed_s"] / 3_600 - 200, abs=5)
    assert (b["boarded"], b["left_behind"] > 60) == (0, True)
    assert call_at(outcome, "a-forward", "2")["boarded"] > a["left_behind"]


def test_staff_end_a_dwell_that_would_go_on_and_on():
    line = with_demand(BUSY, passengers={"longest_dwell_s": 10, "boarding_s": 5})
    call = call_at(carry({}, line=line, duration_s=450), "a-forward")
    assert dwell_s(call) < 35
    assert call["left_behind"] > 500


@pytest.mark.parametrize("psd", [1, 11, 20, 31])
def test_an_isolated_psd_costs_time_and_keeps_nobody_from_the_train(psd):
    line = with_demand(BUSY, platform_protection=True)
    shut = [order("isolate", f"{station}-forward/psd-{psd}", 0) for station in "ac"]
    usual, outcome = carry({}, line=line), carry({}, *shut, line=line)
    for platform in ("a-forward", "c-forward"):
        assert dwell_s(call_at(outcome, platform)) > dwell_s(call_at(usual, platform))
    assert (call_at(outcome, "a-forward")["left_behind"], call_at(outcome, "c-forward")["on_board"]) == (0, 0)


def test_people_leave_a_psd_that_sticks_a_quarter_open_for_the_next():
    usual = call_at(carry({"ab": 3_600}, duration_s=450), "a-forward")
    stuck = inject("psd_fails_to_open", "a-forward/psd-5", usual["psd_opened_s"] + 0.7)
    call = call_at(carry({"ab": 3_600}, stuck, duration_s=450), "a-forward")
    assert dwell_s(call) == dwell_s(usual)
    assert (call["boarded"], call["left_behind"]) == (usual["boarded"], 0)


def test_a_stop_at_the_edge_of_the_tolerance_costs_time():
    at_0, at_300, at_590 = (
        dwell_s(call_at(carry(BUSY, trains=one(driving="manual", halts_mm=[error_mm]), duration_s=500), "a-forward"))
        for error_mm in (0, 300, 590)
    )
    assert at_300 == pytest.approx(at_0, abs=1)
    assert at_590 > at_0 + 8


def test_a_late_train_gathers_a_crowd_and_grows_later():
    flows = {"bd": 9_000, "cd": 9_000}
    on_time, late = (carry(flows, trains=one(depart_s=at_s), duration_s=900) for at_s in (100, 220))
    assert call_at(late, "c-forward")["departed_s"] - call_at(on_time, "c-forward")["departed_s"] > 120 + 20


@pytest.mark.parametrize("driving", DRIVINGS)
def test_a_crush_catches_people_in_the_doors_which_is_no_alarm(driving):
    cars = [{"slug": "gec", "people_per_car": 10}]
    roomy, crushed = (
        carry(
            {},
            line=with_demand({"ad": count}, car_types=cars, passengers={"obstacle_percent": 20}),
            trains=one(driving=driving),
        )
        for count in (100, 3_000)
    )
    assert roomy.of("door_reopened") == []
    assert len(crushed.of("door_reopened")) > 10
    assert crushed.alarms == crushed.hazards == []
    assert crushed.result["trains"][0]["finished"]


def test_an_obstacle_that_stays_is_an_alarm_among_passengers_too():
    outcome = carry({"ab": 100}, inject("door_obstacle", "a-forward/psd-3"), duration_s=450)
    assert {"psd_not_closed", "door_blocked"} <= set(outcome.alarms)


def test_a_train_that_leaves_with_its_psds_unopened_carries_its_people_on_and_they_come_back():
    back = ONE | {"id": "2", "service": "reverse", "depart_s": 600}
    outcome = carry(
        {"ab": 1_200, "bc": 360},
        inject("psd_fails_to_open", "b-forward"),
        trains=[*one(driving="manual"), back],
        options={"door_lamp_circuit": "legacy"},
        duration_s=1_000,
    )
    a, b, c = (call_at(outcome, f"{station}-forward") for station in "abc")
    (hazard,) = outcome.result["hazards"]
    assert (hazard["kind"], hazard["carried_on"]) == ("departed_psd_unopened", a["boarded"])
    assert f"carries on {a['boarded']} who" in hazard["message"]
    assert (b["alighted"], b["boarded"], b["left_behind"] > 40) == (0, 0, True)
    assert c["alighted"] == call_at(outcome, "b-reverse", "2")["alighted"] == a["boarded"]
    assert outcome.result["passengers"]["carried_on"] == outcome.result["passengers"]["arrived"] == a["boarded"]


@pytest.mark.parametrize("driving", DRIVINGS)
def test_a_skipped_stop_leaves_its_crowd_and_carries_its_people_to_the_next(driving):
    flows, trains = {"ab": 1_200, "bd": 360}, one(driving=driving)
    skip = order("skip_stop", "1", arrival_s(flows, "b-forward", trains=trains) - 45)
    outcome = carry(flows, skip, trains=trains)
    a, b, c = (call_at(outcome, f"{station}-forward") for station in "abc")
    assert (b["arrived_s"], b["alighted"], b["boarded"], b["on_board"]) == (None, 0, 0, a["boarded"])
    assert b["left_behind"] > 40
    assert c["alighted"] == a["boarded"] > 100
    # No train of this run goes back.
    assert outcome.result["passengers"]["stranded"] == a["boarded"]


def test_a_removed_train_puts_its_people_off_and_the_next_takes_them_on():
    flows, trains = {"ad": 1_200}, [*one(), ONE | {"id": "2", "depart_s": 500}]
    stands_s = arrival_s(flows, "b-forward") + 0.1
    outcome = carry(flows, order("remove_train", "1", stands_s), trains=trains, duration_s=1_000)
    count = call_at(outcome, "a-forward")["boarded"]
    assert [(event["count"], event["station"]) for event in outcome.of("people_put_off")] == [(count, "b")]
    assert (call_at(outcome, "b-forward")["alighted"], call_at(outcome, "b-forward")["on_board"]) == (count, 0)
    assert call_at(outcome, "b-forward", "2")["boarded"] == count > 100


def test_a_train_that_is_turned_back_is_left_by_those_who_go_further():
    line = with_demand({("sindorim", "hongik"): 1_200, ("daerim", "hongik"): 1_200}, line=_line_2())
    trains = [{"id": "1", "service": "inner", "driving": "driverless", "start_m": 35_000, "depart_s": 200}]
    outcome = carry({}, order("turn_back", "1", 205), line=line, trains=trains, duration_s=560)
    daerim, sindorim = call_at(outcome, "daerim-inner"), call_at(outcome, "sindorim-inner")
    assert sindorim["alighted"] == daerim["boarded"] > 60
    assert (sindorim["boarded"], sindorim["on_board"], sindorim["left_behind"]) == (0, 0, 0)
    waiting = outcome.simulation.picture()["crowds"]["sindorim-inner"]["waiting"]
    assert waiting == pytest.approx(daerim["boarded"] + 560 / 3, abs=1)


def _line_2():
    return line_of("seoul-line-2").model_dump(mode="json", exclude={"timetables"})


def test_at_a_terminus_people_cross_to_whichever_platform_has_the_train():
    line = with_demand(line=line_of("terminus").model_dump(mode="json"), flows={("terminus", "park"): 720})
    outcome = carry({}, line=line, trains=[], timetable="last-trains", duration_s=1_320)
    calls = [call for call in outcome.result["calls"] if call["platform"].startswith("terminus")]
    assert {call["platform"] for call in calls} == {"terminus-1", "terminus-2"}
    assert all(call["boarded"] > 25 and not call["left_behind"] for call in calls)
    assert outcome.result["passengers"]["arrived"] == sum(call["boarded"] for call in calls)


def test_an_overcrowded_platform_is_an_alarm_until_a_train_relieves_it():
    line = with_demand({"ab": 3_000}, platform={"width_m": 1}, passengers={"crowded_per_m2": 1})
    outcome = carry({}, line=line, duration_s=450)
    (alarm,), (cleared,) = outcome.result["alarms"], outcome.of("alarm_cleared")
    assert (alarm["kind"], alarm["subject"], alarm["count"]) == ("platform_overcrowded", "a-forward", 205)
    assert alarm["t_s"] == pytest.approx(205 * 1.2, abs=2)
    assert 0 < cleared["t_s"] - call_at(outcome, "a-forward")["train_doors_opened_s"] < 10


def test_those_whom_no_train_serves_are_left_out_with_a_warning():
    outcome = carry({"ab": 360, "ba": 720}, duration_s=100)
    assert (outcome.result["passengers"]["entered"], outcome.result["passengers"]["unserved"]) == (10, 20)
    assert outcome.result["warnings"][-1].startswith("20 of the demand's people are left out: no train")


def test_a_run_in_which_nobody_can_travel_says_why():
    line = with_demand(counts=[{"station": "a", "entering": [900 * (hour == 8) for hour in range(24)]}])
    early = carry({}, line=line, trains=[ONE], start_time="07:00", duration_s=5)
    assert early.result["warnings"] == ["Nobody travels: the run begins at 07:00:00, when its demand is nil."]
    assert carry({}, line=line, trains=[ONE], start_time="08:00", duration_s=1).result["warnings"] == []
    assert "names no demand" in run(demand_percent=50, duration_s=1).result["warnings"][-1]


def test_no_order_changes_who_travels():
    flows, extra = {"ab": 360, "ba": 720}, order("add_train", "2", 10, service="reverse")
    usual, outcome = (carry(flows, *orders, duration_s=400).result["passengers"] for orders in ([], [extra]))
    assert outcome == usual


def test_those_who_waited_for_a_long_train_spread_along_a_short_one():
    line = with_demand({"ad": 6_000}, car_types=[{"slug": "gec"}, {"slug": "short", "cars": 4}])
    trains = [*one(car_type="short"), ONE | {"id": "2", "depart_s": 900}]
    outcome = carry({}, line=line, trains=trains, duration_s=460)
    in_cars = outcome.simulation.picture()["trains"]["1"]["in_cars"]
    assert call_at(outcome, "a-forward")["left_behind"] == 0
    assert 100 < min(in_cars) < max(in_cars) < 2 * min(in_cars)


def test_a_total_of_energy_that_leaves_stock_out_says_so():
    line = with_demand(car_types=[{"slug": "gec"}, {"slug": "heavy", "mass_t": 300}])
    trains = [ONE, ONE | {"id": "2", "service": "reverse", "car_type": "heavy"}]
    warnings = run(line=line, trains=trains, duration_s=60).result["warnings"]
    assert warnings[-1] == "The energy leaves out the car types that have no mass: gec."


def test_in_a_run_with_no_trains_of_its_own_people_come_for_one_that_an_order_adds():
    outcome = carry({"cd": 720}, order("add_train", "1", 10, service="forward"), trains=[], duration_s=400)
    assert call_at(outcome, "c-forward")["boarded"] > 30


def test_waiting_is_half_the_headway():
    fleet = {"service": "forward", "headway_s": 240, "driving": "driverless"}
    outcome = carry({"ab": 1_800}, trains=[], fleet=fleet, duration_s=2_450)
    people, open_s = outcome.result["passengers"], 27
    assert people["waiting_minutes"] * 60 / people["entered"] == pytest.approx((240 - open_s) ** 2 / 480, abs=6)


def test_a_warm_start_has_the_loads_that_a_long_run_comes_to():
    fleet = {"service": "inner", "count": 4, "driving": "driverless", "car_type": "gec", "headway_s": 900}
    flows = {("city-hall", "gangnam"): 900, ("sadang", "hongik"): 600, ("hongik", "wangsimni"): 300}
    line = with_demand(flows, line=_line_2())
    simulation = Simulation(setup(line=line, trains=[], fleet=fleet, demand="day", warm_start=True))
    trains, crowds = simulation.picture()["trains"], simulation.picture()["crowds"]
    loads = {train["next_stop"]: train["on_board"] for train in trains.values()}
    stops = line.services[0].stops

    def riding_into(stop):
        place = stops.index(stop)
        spans = [([stops.index(f"{end}-inner") for end in ends], count) for ends, count in flows.items()]
        return sum(count / 4 for (on, off), count in spans if 0 < (place - on) % 43 <= (off - on) % 43)

    assert loads == {stop: pytest.approx(riding_into(stop), abs=1) for stop in loads}
    assert any(loads.values())
    assert crowds["sadang-inner"]["waiting"] == pytest.approx(600 / 8, abs=1)


def test_a_run_goes_on_from_a_snapshot_taken_while_people_board():
    whole = carry(BUSY, duration_s=500)
    first = Simulation(whole.simulation.world.setup)
    first.advance(round(call_at(whole, "a-forward")["train_doors_opened_s"] + 8) * 1000)
    second = Simulation(setup(line=with_demand(BUSY), trains=one(), duration_s=500, demand="day"), first.save())
    second.advance(second.end_ms)
    assert (second.digest, second.picture()) == (whole.simulation.digest, whole.simulation.picture())


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_on_any_line_everyone_who_boards_is_brought_to_a_station(first):
    tried = [try_line(seed, has_people=True) for seed in range(first, first + 20)]
    assert {each["seed"]: each["wrong"] for each in tried if each["wrong"]} == {}
    assert sum(each.get("arrived", 0) for each in tried) > 1_000
