"""Which call a fault matrix examines, on a user's own line and in a running service, and how it classes a case."""

import pytest

from languages.phrasebook import say
from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from simulation.studies.cases import scenario_of
from simulation.studies.planning import plan_of, with_lines
from simulation.studies.schema import StudySpec
from simulation.studies.tables import tables_of
from stations.spec import InvalidInputError
from tests.imports import imported
from tests.studies import example, studied

pytestmark = pytest.mark.usefixtures("bundled_lines")


@pytest.fixture
def two():
    line = imported(b"station,distance_km\nAlpha,0\nBravo,0.6\n").line.model_dump(mode="json")
    line["demands"] = [{"slug": "f", "flows": [{"origin": "alpha", "destination": "bravo", "people": [6000]}]}]
    trains = [{"id": "1", "service": "forward"}]
    return {"line": line, "demand": "f", "duration_s": 260, "warm_start": True, "trains": trains}


def stops_of(scenario):
    return next(each["stops"] for each in scenario["line"]["services"] if each["slug"] == "forward")


def matrix(scenario, **fields):
    return {"kind": "fault_matrix", "scenarios": [scenario]} | fields


def on_approach(*faults):
    return lambda cases: [c for c in cases if c["settings"]["fault"] in faults and c["settings"]["phase"] == "approach"]


def test_a_train_that_calls_and_passes_points_has_a_table_for_each(two):
    _, cases, result = studied(matrix(two), on_approach("psd_fails_to_open", "brakes_weak"))
    assert [list(each["phases_s"])[1] for each in result["scenarios"]] == ["stopping", "key granted"]
    assert not {"psd_fails_to_open", "door_obstacle", "points_run_away"} & {*result["faults_left_out"]}
    psds = next(
        row for row in result["rows"] if (row["fault"], row["target"]) == ("psd_fails_to_open", stops_of(two)[0])
    )
    assert (psds["rank"], psds["lost_minutes"] > 100, len(tables_of(result))) == (1, True, 2)
    weak = [case for case in cases if case["settings"]["fault"] == "brakes_weak"]
    assert {(case["scenario"], case["effect"], case["alarm"]) for case in weak} == {(0, "missed stop", "stop_missed")}


def test_the_shipped_route_gets_no_call_beside_the_scenarios_that_are_calls():
    _, _, result = studied(example("fault-matrix"), lambda _: [])
    assert [each["name"] for each in result["scenarios"]] == [s["name"] for s in example("fault-matrix")["scenarios"]]


def test_a_stored_study_of_the_route_alone_keeps_its_numbering(two):
    study = with_lines(StudySpec.parse(matrix(two)))
    plan = plan_of(study)
    both = [plan.case(number)["settings"] for number in range(plan.count)]
    route = both[[each["phase"] for each in both].index("key granted") - 1 :]
    stored = plan_of(study, True, len(route))
    assert [stored.case(number)["settings"] for number in range(stored.count)] == route
    assert plan_of(study, True, plan.count).count == plan.count


def test_a_chosen_platform_is_examined_after_the_train_has_left_the_one_before(two):
    second = stops_of(two)[1]
    _, cases, result = studied(matrix(two, platforms=[second]), on_approach("psd_fails_to_open"))
    [table] = result["scenarios"]
    assert second in table["name"]
    assert 40 < table["phases_s"]["approach"] < table["phases_s"]["stopping"]
    assert {case["settings"]["target"].split("/")[0] for case in cases} == {second}
    assert "safe stop" in {case["effect"] for case in cases}


def test_a_fault_that_costs_only_passengers_time_is_a_delay(two):
    _, [case], _ = studied(matrix(two, allowed_delay_s=30), lambda cases: on_approach("doors_slow")(cases)[:1])
    assert case["effect"] == "no effect"
    plan = plan_of(with_lines(StudySpec.parse(matrix(two))))
    effects = [plan._effect(plan._baselines[0], [], {"hazards": [], "lost_minutes": m}, 0) for m in (0.1, 50)]
    assert effects == ["no effect", "delay"]


@pytest.mark.parametrize(
    "service", [{"fleet": [{"service": "inner", "count": 3}]}, {"trains": [{"id": "1", "service": "inner"}]}]
)
def test_a_loop_is_judged_by_its_departures_and_its_cases_replay(service):
    scenario = {"line": "seoul-line-2", "duration_s": 330} | service
    study, cases, result = studied(matrix(scenario), on_approach("psc_lost", "laser_failed", "psd_fails_to_open"))
    effects = {(case["settings"]["fault"], case["effect"]) for case in cases}
    assert result["errors"] == []
    assert {("psd_fails_to_open", "safe stop"), ("laser_failed", "no effect")} <= effects
    simulation = Simulation(prepare(Scenario.parse(scenario_of(study, cases[0]))))
    assert simulation.result(simulation.run())["digest"] == cases[0]["digest"]


def test_what_cannot_be_examined_is_refused_in_both_languages(two):
    slugs = [platform["slug"] for station in two["line"]["stations"] for platform in station["platforms"]]
    other = next(slug for slug in slugs if slug not in stops_of(two))
    fleet = two | {"trains": [], "fleet": [{"service": "forward", "headway_s": 150}]}
    for document, words in [
        (matrix(two, platforms=["nowhere"]), "nowhere"),
        (matrix(two, platforms=[other]), f"no train that calls at {other}"),
        (matrix(fleet | {"duration_s": 10}), "too short for any train"),
        (matrix(fleet | {"duration_s": 3600}), "at most 1,800"),
        (matrix(two | {"trains": []}), "1 to 5 named trains"),
    ]:
        with pytest.raises(InvalidInputError, match=words) as refused:
            studied(document)
        assert say(message := refused.value.problems[0].message, "ko") != message
