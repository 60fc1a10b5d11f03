"""What each kind of study makes of a demand."""

from io import BytesIO
from types import SimpleNamespace
from unittest.mock import patch

import openpyxl
import pytest

from simulation.engine.plant.passengers import Passengers
from simulation.engine.plant.saloon import Saloon
from simulation.engine.simulation import Simulation
from simulation.engine.wiring.boarding import Boarding
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from simulation.studies import sweep as sweeps
from simulation.studies.campaign import people
from simulation.studies.cases import scenario_of
from simulation.studies.losses import Timesheet
from simulation.studies.measures import MEASURES, Observed
from simulation.studies.planning import parts_of, plan_of, run_cases, with_lines
from simulation.studies.report import report_of
from simulation.studies.schema import StudySpec
from simulation.studies.tables import tables_of
from simulation.studies.workbook import workbook_of
from stations.spec import InvalidInputError
from tests.runs import order, scenario
from tests.studies import example, studied, sweep

pytestmark = pytest.mark.usefixtures("bundled_lines")
CROWDED = example("fault-matrix-passengers")["scenarios"][0]
ONE_TRAIN = CROWDED | {"trains": CROWDED["trains"][:1], "duration_s": 240}
OF_PEOPLE = {name for name, measure in MEASURES.items() if measure.needs_demand}


def again(document):
    simulation = Simulation(prepare(Scenario.parse(document)))
    return simulation.result(simulation.run())


def means(result, name):
    return [cell["measures"][name] and cell["measures"][name]["mean"] for cell in result["cells"]]


def test_a_cases_measures_are_those_of_its_scenario_run_with_and_without_its_actions():
    study, [case], _ = studied({"scenario": CROWDED | {"actions": [order("hold", "A", 0, for_s=120)]}})
    document = scenario_of(study, case)
    held, undisturbed = again(document), again(document | {"actions": []})
    totals, found = held["passengers"], {name: case["samples"][name][0] for name in OF_PEOPLE}
    minutes = [
        run["passengers"]["waiting_minutes"] + run["passengers"]["riding_minutes"] for run in (held, undisturbed)
    ]
    assert (held["digest"], held["sim_s"]) == (case["digest"], CROWDED["duration_s"])
    assert found["lost_minutes"] > 100
    assert found == pytest.approx(
        {
            "lost_minutes": minutes[0] - minutes[1],
            "passenger_minutes": minutes[0],
            "wait_s": 60 * totals["waiting_minutes"] / totals["boardings"],
            "left_behind": totals["left_behind"],
            "carried_on": 0,
            "highest_load_percent": max(call["on_board"] for call in held["calls"]) / 16,
        },
        abs=0.25,
    )


def test_cases_that_differ_only_in_their_actions_share_one_undisturbed_run():
    actions = {"held": [order("hold", "A", 0, for_s=90)], "none": [], "braked": [order("emergency_brake", "A", 5)]}
    vary = {"actions": actions, "demand_percent": [10, 50]}
    study = with_lines(StudySpec.parse({"scenario": ONE_TRAIN | {"duration_s": 20}, "seeds": 2, "vary": vary}))
    plan = plan_of(study)
    with patch.object(sweeps, "play", wraps=sweeps.play) as play:
        # As if each part had a process of its own.
        parts = parts_of(plan.count, plan.together)
        cases = [case for part in parts for case in run_cases(plan_of(study, is_checked=True), part)]
    assert play.call_count == len({(case["cell"], case["changes"]["seed"]) for case in cases}) == 12
    assert {case["samples"]["lost_minutes"][0] for case in cases if case["settings"]["actions"] == "none"} == {0}


def test_people_who_are_stranded_go_on_losing_time():
    world = SimpleNamespace(around=SimpleNamespace(passengers=None))
    sheet = Timesheet()
    for stranded in (0, 30, 30):
        world.around.passengers = SimpleNamespace(arrived=0, stranded=stranded, waiting_s=0, riding_s=30)
        sheet.note(SimpleNamespace(world=world))
    assert sheet.minutes == 1.5


def test_the_demands_size_the_passengers_settings_and_regulation_can_be_varied():
    vary = {"demand_percent": [100, 200], "boarding_s": [1, 2], "even_headways": [True]}
    study, cases, result = studied({"scenario": ONE_TRAIN | {"duration_s": 170}, "vary": vary})
    few, few_slow, many, many_slow = (case["samples"]["dwell_s"][0] for case in cases)
    assert few < min(few_slow, many) <= max(few_slow, many) < many_slow
    assert means(result, "highest_load_percent")[2] > 1.5 * means(result, "highest_load_percent")[0]
    assert scenario_of(study, cases[0])["options"]["even_headways"] is True


def test_platforms_narrow_the_measures_of_calls_and_not_those_of_the_whole_run():
    [whole], [narrow] = (studied({"scenario": CROWDED, "platforms": slugs})[1] for slugs in ([], ["centre"]))
    assert len(whole["samples"]["dwell_s"]) == 2 * len(narrow["samples"]["dwell_s"]) == 4
    assert narrow["samples"]["highest_load_percent"] == [0] != whole["samples"]["highest_load_percent"]
    assert narrow["samples"]["wait_s"] == whole["samples"]["wait_s"]


def test_even_headways_have_no_spread_and_a_single_one_has_none_to_measure():
    headways_s = {"even": [None, 120, 120], "bunched": [None, 60, 120, 180], "single": [None, 90]}
    calls = [{"platform": name, "headway_s": each} for name, own in headways_s.items() for each in own]
    assert Observed({"calls": calls}, [], {}).headway_spreads_percent == [0, 50]


def test_with_no_demand_they_are_absent_or_null():
    assert OF_PEOPLE.isdisjoint(studied(sweep(seeds=1))[2]["measures"])
    cold = ONE_TRAIN | {"duration_s": 100, "warm_start": False}
    *_, result = studied({"scenario": cold, "vary": {"demand": [None, "peak"]}})
    assert {name for name in OF_PEOPLE if [mean is None for mean in means(result, name)] == [True, False]} == OF_PEOPLE


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (sweep(measures=["halts", "wait_s"]), "measures[1]: `wait_s` is of passengers, and the scenario has no `dem"),
        (sweep(scenario=CROWDED, measures=["lost_minutes"]), "measures: `lost_minutes` needs a sweep whose cases run"),
        ({"kind": "headway", "scenario": CROWDED, "measures": ["lost_minutes"]}, "`lost_minutes` needs a sweep"),
        (sweep(platforms=["hapjeong-iner"]), "platforms[0]: unknown platform 'hapjeong-iner'; did you mean"),
        (sweep(with_passengers=True), "with_passengers: does not apply to 'sweep'"),
    ],
)
def test_what_cannot_be_measured_is_refused(document, expected):
    with pytest.raises(InvalidInputError) as refused:
        studied(document)
    assert expected in str(refused.value)


def test_the_matrix_ranks_faults_by_their_loss_and_marks_hazards_in_every_form():
    wanted = {("laser_failed", "approach"), ("doors_slow", "approach"), ("psc_lost", "approach")}
    wanted.add(("psd_forced_open", "approach"))

    def pick(cases):
        return [case for case in cases if (case["settings"]["fault"], case["settings"]["phase"]) in wanted]

    # After the one train has left, people gather for long. A later train takes some, which must not pass for a gain.
    study, cases, result = studied({"kind": "fault_matrix", "scenarios": [ONE_TRAIN | {"duration_s": 900}]}, pick)
    lost = {row["fault"]: row["lost_minutes"] for row in result["rows"]}
    assert lost["psc_lost"] > 100 * lost["doors_slow"] > lost["laser_failed"] == 0
    assert again(scenario_of(study, cases[0]))["digest"] == cases[0]["digest"]
    [table], book = tables_of(result), openpyxl.load_workbook(BytesIO(workbook_of(result)))
    ranks, losses = ([row[column] for row in table.rows] for column in (2, 3))
    assert (ranks[0], ranks, losses) == (1, sorted(ranks), sorted(losses, reverse=True))
    assert [row[0] for row in table.rows if "▲" in row[0]] == ["▲ psd_forced_open"]
    assert [cell.value for cell in book["matrix 1"]["D"][1:]] == ["Passenger-minutes lost", *losses]
    assert [cell.value for cell in book["cases"]["K"][2:]] == [case["lost_minutes"] for case in cases]
    assert f"passenger-minutes lost: {round(lost['psc_lost']):,}" in report_of(result)


def test_a_campaign_with_passengers_draws_their_settings_and_its_cases_replay():
    document = {"kind": "campaign", "scenario": {"line": "terminus", "duration_s": 100}, "with_passengers": True}
    study, cases, result = studied(document | {"seeds": 8, "vary": {"demand_percent": [50]}})
    assert (result["errors"], result["findings"]) == ([], [])
    drawn = {name: {case["changes"][name] for case in cases} for name in people.SETTINGS}
    assert drawn == {"demand_percent": {50}, "warm_start": {False, True}, "even_headways": {False, True}}
    for case in cases[:3]:
        replayed = again(scenario_of(study, case))
        assert (replayed["digest"], replayed["passengers"]["boardings"] > 0) == (case["digest"], True)


def test_a_line_with_one_station_has_nobody_and_its_campaign_still_runs():
    *_, result = studied({"kind": "campaign", "scenario": scenario(), "with_passengers": True, "seeds": 2})
    assert (result["cases"], result["errors"], result["findings"]) == (2, [], [])


def overstated(boarding, exchange, carried_on, log, sound=Boarding._tell):
    exchange.boarded += 1
    sound(boarding, exchange, carried_on, log)


@pytest.mark.plain
@pytest.mark.parametrize(
    ("planted", "expected"),
    [
        ((Passengers, "put_down", lambda *_: None), "are accounted for"),
        ((Saloon, "has_room", lambda *_: True), "over its crush load"),
        ((Boarding, "_tell", overstated), "on board at market, and should have"),
    ],
)
def test_a_campaign_finds_people_who_are_lost_crushed_or_miscounted(planted, expected):
    line = ONE_TRAIN["line"] | {"car_types": [{"slug": "small", "people_per_car": 10}]}
    document = {"kind": "campaign", "scenario": ONE_TRAIN | {"line": line, "duration_s": 20}, "most_actions": 1}
    with patch.object(*planted):
        *_, result = studied(document)
    [found] = result["findings"]
    assert (found["kind"], found["actions"]) == ("miscounted", [])
    assert expected in found["message"]
    assert tables_of(result)[0].rows[0][0] == "▲ The count of people is wrong"
