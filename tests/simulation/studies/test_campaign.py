"""A seeded slice of the campaign, and what a campaign does with a failure."""

import json
from unittest.mock import patch

import pytest

from simulation import examples
from simulation.engine.simulation import Simulation
from simulation.scenario.catalogue import ACTIONS, FAULTS, OVERRIDES
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from simulation.studies.campaign import limits, recovery
from simulation.studies.cases import scenario_of
from simulation.studies.planning import result_of, run_cases
from stations.documents import read_file
from stations.spec import InvalidInputError
from tests.mended_faults import campaign
from tests.runs import INNER, hapjeong, inject, order, run, run_on, scenario, train
from tests.service_process import command
from tests.studies import studied

SEEDS = 100
THREE_DOORS = hapjeong(car_types=[{"slug": "gec", "doors_per_side": 3, "door_pitch_mm": 7_230}])


def replayed(study, case):
    simulation = Simulation(prepare(Scenario.parse(scenario_of(study, case))))
    return simulation.result(simulation.run())


def explained(outcome):
    of_line = limits.circumstances(outcome.simulation.world.setup.line)
    hazards = [(place, event) for place, event in enumerate(outcome.events) if event["level"] == "hazard"]
    return {event["kind"]: limits.explanation(event, outcome.events[:place], of_line) for place, event in hazards}


@pytest.mark.long
def test_a_slice_draws_the_whole_catalogue_leaves_nothing_unexplained_and_replays():
    study, plan = campaign(seeds=SEEDS)
    cases = run_cases(plan, range(plan.count))
    result = result_of(study, plan, cases)
    assert (result["cases"], result["errors"], result["findings"]) == (4 * SEEDS, [], [])
    assert len(result["never_drawn"]) < (len(ACTIONS) + len(FAULTS)) / 20
    stock = {(plan["driving"], plan["car_type"]) for case in cases for plan in case["changes"]["trains"]}
    assert len(stock) == 6
    for case in [case for case in cases if case["hazards"]][:8] + cases[:4]:
        assert replayed(study, case)["digest"] == case["digest"]


def test_nothing_is_unexplained_with_mass_and_running_times():
    study, _ = campaign()
    cars = [
        car | {"mass_t": 34 * car.get("cars", 10), "power_kw": 1_600} for car in study.vary["line.car_types"]["mixed"]
    ]
    hill = read_file(examples.studies()["campaign"])["scenarios"][-1]
    hill["trains"] = [{"id": name, "service": "over", "run_s": 100, "load_percent": 150} for name in "AB"]
    study, plan = campaign(seeds=8, vary=study.vary | {"line.car_types": {"heavy": cars}}, scenarios=[hill])
    cases = run_cases(plan, range(plan.count))
    result = result_of(study, plan, cases)
    assert (result["cases"], result["errors"], result["findings"]) == (8, [], [])


def test_a_hazard_that_needs_no_action_is_shrunk_to_none_and_fails_the_command(new_folder, tmp_path):
    data = new_folder()[0].rename(tmp_path / "data")
    document = {"kind": "campaign", "scenario": scenario(line=THREE_DOORS), "seeds": 4}
    (tmp_path / "own.yaml").write_text(json.dumps(document))
    done = command(data, "study", "own.yaml", "--json")
    found = json.loads(done.stdout)["findings"][0]
    assert (done.returncode, found["kind"], found["actions"]) == (1, "door_opened_onto_panel", [])
    (tmp_path / "case.json").write_text(command(data, "study", "own.yaml", "--case", found["case"]).stdout)
    assert json.loads(command(data, "simulate", "case.json", "--json").stdout)["hazards"][0]["kind"] == found["kind"]


def test_a_train_that_does_not_finish_is_shrunk_to_the_order_that_stopped_it():
    study, plan = campaign()
    with patch.object(recovery, "_taken_back", lambda *_: []):
        case = next(case for number in range(100) if (case := run_cases(plan, [number])[0])["finding"])
    assert (case["finding"]["kind"], case["drawn"] > 1) == ("unfinished", True)
    assert [action["do"] for action in case["finding"]["actions"]] in (["take_over"], ["hold"])
    assert replayed(study, case)["digest"] == case["digest"]


def test_an_exception_is_shrunk_to_the_order_that_raised_it():
    _, plan = campaign()
    with patch("simulation.engine.actions.platform_orders.carry_out", side_effect=KeyError("planted")):
        found = next(found for number in range(100) if (found := run_cases(plan, [number])[0]["finding"]))
    assert (found["kind"], found["message"], len(found["actions"])) == ("exception", "KeyError: 'planted'", 1)


def test_trains_on_a_loop_finish_once_they_have_run_on(bundled_lines):
    *_, result = studied({"kind": "campaign", "scenario": {"line": "seoul-line-2", "duration_s": 120}, "seeds": 3})
    assert (result["cases"], result["failed_cases"], result["unexplained"]) == (3, 0, 0)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"scenario": scenario(fleet=[{"service": "outer"}])}, "scenario.trains: a campaign takes up to 10 named"),
        ({"vary": {"seed": [1, 2]}}, "vary.seed: cannot be varied in a campaign"),
        ({"vary": {"door_lnk": ["loop"]}}, "did you mean 'door_link'"),
        ({"measures": ["halts"]}, "measures: does not apply to 'campaign'"),
    ],
)
def test_what_it_cannot_take_is_refused_by_its_place(bundled_lines, fields, expected):
    with pytest.raises(InvalidInputError, match=expected):
        studied({"kind": "campaign", "scenario": scenario()} | fields)


def test_only_overrides_explain_a_hazard():
    assert set(limits.OVERRIDDEN) <= set(OVERRIDES)


def test_a_fault_explains_no_hazard_of_another_train():
    trains = [train(), train(id="other", service="outer")]
    outcome = run(
        inject("door_obstacle", "other/door-left-1"),
        inject("door_obstacle", "2001/door-right-1"),
        trains=trains,
        duration_s=80,
    )
    assert explained(outcome) == {"psd_locked_at_open_door": "A crew closes both kinds of door with one button"}
    outcome.events[:] = [event for event in outcome.events if not event["subject"].startswith("2001/")]
    assert explained(outcome) == {"psd_locked_at_open_door": None}


def test_points_that_fail_explain_an_overrun_only_of_a_train_that_was_under_way():
    outcome = run_on(
        "junction", inject("points_run_away", "21B", 27), trains=[{"id": "A", "service": "a"}], duration_s=60
    )
    assert explained(outcome)["authority_overrun"] == "Points can fail too near a moving train for it to stop"
    outcome.of("authority_overrun")[0]["stood_s"] = 40
    assert explained(outcome)["authority_overrun"] is None


def test_a_forced_psd_explains_no_departure_beside_it():
    held = order("emergency_brake", "2001", 71), inject("psd_forced_open", f"{INNER}/psd-5", 75)
    outcome = run(*held, order("bypass", "2001", 90), order("release_brake", "2001", 95), duration_s=100)
    assert explained(outcome)["moved_with_doors_open"] == "bypass"
    outcome.events[:] = [event for event in outcome.events if event.get("do") != "bypass"]
    assert explained(outcome)["moved_with_doors_open"] is None
