"""Sweeps, their statistics, and the headway search."""

import pytest

from simulation import examples
from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from simulation.studies import statistics
from simulation.studies.cases import scenario_of
from simulation.studies.settings import changed
from simulation.studies.sweep import Sweep
from stations.spec import InvalidInputError
from tests.runs import INNER, driverless, inject, scenario, setup, train
from tests.studies import example, studied, sweep

pytestmark = pytest.mark.usefixtures("bundled_lines")
TWO_TRAINS = scenario(trains=[driverless(id=name, start_m=600) for name in "12"], duration_s=400)


def again(document):
    simulation = Simulation(prepare(Scenario.parse(document)))
    return simulation.result(simulation.run())


def test_the_figures_are_those_of_the_textbook():
    rate = statistics.of_rate([[True]] * 3 + [[False]] * 7)
    assert (rate["rate"], rate["low"], rate["high"]) == pytest.approx((0.3, 0.1078, 0.6032), abs=1e-4)
    assert statistics.of_rate([[False]] * 100)["high"] == pytest.approx(0.037, abs=1e-4)
    found = statistics.of_quantity([[1], [2], [3], [4], [5]])
    expected = {"n": 5, "mean": 3, "low": 1.037, "high": 4.963, "sd": 1.581, "min": 1, "p5": 1.2, "p50": 3, "p95": 4.8}
    assert found == expected | {"max": 5}


def test_more_samples_of_the_same_runs_do_not_narrow_the_interval_and_one_run_has_none():
    assert statistics.of_quantity([[n] * 50 for n in range(1, 6)])["low"] == 1.037
    assert statistics.of_quantity([[1, 2, 3]])["low"] is None


def test_each_case_runs_again_on_its_own_with_the_same_digest():
    vary = {"car_type": ["melco", "new"], "stop_sd_mm": [0, 900], "balise_spacing_m": [70]}
    study, cases, result = studied(sweep(vary=vary))
    assert [again(scenario_of(study, case))["digest"] for case in cases] == [case["digest"] for case in cases]
    errors = [cell["measures"]["stop_error_mm"] for cell in result["cells"]]
    assert [round(figures["sd"]) > 100 for figures in errors] == [False, True] * 2
    assert errors[0]["mean"] == pytest.approx(-17, abs=5)


@pytest.mark.parametrize(
    ("error_mm", "within", "false_good", "false_refusal"),
    [(0, 1, 0, 0), (-700, 0, 1, 0), (500, 1, 0, 1), (900, 0, 0, 0)],
)
def test_a_halt_is_held_against_the_truth(error_mm, within, false_good, false_refusal):
    trains = [train(car_type="long-nose", halts_mm=[error_mm])]
    *_, result = studied(sweep(scenario=scenario(trains=trains), seeds=1, vary={"stop_detection": ["front_only"]}))
    rates = [
        result["cells"][0]["measures"][name]["rate"] for name in ("within_tolerance", "false_good", "false_refusal")
    ]
    assert rates == [within, false_good, false_refusal]


def test_a_setting_is_found_by_its_path_or_its_last_word():
    base = setup(inject("link_corruption", INNER)).scenario.model_dump(mode="json")
    one = f"line.stations.hapjeong.platforms.{INNER}.psd_open_s"
    found = changed(base, {"dwell_s": 9, one: 7, "actions.0.rate": 0.4, "trains.2001.depart_s": 3, "door_link": "loop"})
    assert [(p["dwell_s"], p["psd_open_s"]) for p in found["line"]["stations"][0]["platforms"]] == [(9, 7), (9, 3)]
    assert (found["actions"][0]["rate"], found["trains"][0]["depart_s"], found["options"]["door_link"]) == (
        0.4,
        3,
        "loop",
    )
    assert base == setup(inject("link_corruption", INNER)).scenario.model_dump(mode="json")


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"vary": {"dwel_s": [1]}}, "vary.dwel_s: unknown setting 'dwel_s'; did you mean 'dwell_s'?"),
        ({"vary": {"line.crew.stop_sd": [1]}}, "did you mean 'stop_sd_mm'?"),
        ({"vary": {"trains.7.depart_s": [1]}}, "unknown entry '7'"),
        ({"vary": {"throw_s": [1]}}, "vary.throw_s: the scenario has nothing with the setting"),
        ({"vary": {"dwell_s": [10, -1]}}, "vary[dwell_s=-1].line.stations[0].platforms[0].dwell_s: should be greater"),
        ({"vary": {"dwell_s": [float("nan")]}}, "should be a finite number"),
        ({"vary": {"balise_spacing_m": [100, 0]}}, "vary[balise_spacing_m=0].balise_spacing_m: should be greater"),
        ({"vary": {"dwell_s": 10}}, "vary.dwell_s: should be a list"),
        ({"vary": {"dwell_s": [10, 10]}}, "has a value twice"),
        ({"vary": {"seed": [1, 2]}}, "cannot be varied"),
        (
            {"vary": {"dwell_s": [*range(30)], "stop_sd_mm": [*range(30)]}},
            "900 combinations; a study takes at most 500",
        ),
        ({"seeds": 150_000}, "seeds: makes 300,000 cases; a study takes at most 200,000"),
        ({"measures": ["fals_good"]}, "did you mean 'false_good'?"),
        ({"kind": "fault_matrix"}, "does not apply to 'fault_matrix'"),
        ({"scenario": None}, "scenario: is required"),
        ({"scenario": scenario(line="hapjong")}, "scenario.line: unknown line"),
        ({"scenario": scenario(duration_s=None, speed=1), "vary": {}}, "scenario.duration_s: is required in a study"),
        ({"kind": "headway", "until": "end"}, "takes 2 to 20 named trains"),
    ],
)
def test_a_bad_study_is_refused_with_the_place_and_the_cause(fields, expected):
    with pytest.raises(InvalidInputError) as refused:
        studied(sweep(**fields))
    assert expected in str(refused.value)


def test_a_case_that_fails_stops_no_other_and_is_left_out_of_the_figures(monkeypatch):
    sound = Sweep.run
    monkeypatch.setattr(Sweep, "run", lambda plan, number, pulse: sound(plan, number, pulse) if number else 1 / 0)
    study, cases, result = studied(sweep())
    assert result["errors"] == [{"case": 0, "error": "ZeroDivisionError: division by zero"}]
    assert [cell["cases"] for cell in result["cells"]] == [2, 3]
    assert scenario_of(study, cases[0])["options"]["tolerance_mm"] == 400


def test_the_least_headway_delays_no_train_and_a_shorter_one_does():
    study, cases, result = studied({"kind": "headway", "scenario": TWO_TRAINS, "vary": {"dwell_s": [20, 40]}})
    short_s, long_s = (cell["measures"]["min_headway_s"]["mean"] for cell in result["cells"])
    assert long_s - short_s == pytest.approx(20, abs=1)
    found = scenario_of(study, cases[0])
    assert (found["trains"][1]["depart_s"], again(found)["digest"]) == (short_s, cases[0]["digest"])

    def second_trains_run_s(headway_s):
        calls = again(changed(found, {"trains.2.depart_s": headway_s, "duration_s": 900}))["calls"]
        return calls[1]["departed_s"] - headway_s

    assert second_trains_run_s(short_s) <= second_trains_run_s(400) + 1.25 < second_trains_run_s(short_s - 3)


def test_a_train_that_never_leaves_has_no_headway():
    blocked = TWO_TRAINS | {"actions": [inject("psc_lost", INNER)], "duration_s": 150}
    assert "even alone" in studied({"kind": "headway", "scenario": blocked})[2]["errors"][0]["error"]


@pytest.mark.parametrize("slug", [slug for slug in examples.studies() if "measures" in example(slug)])
def test_every_example_gives_its_measures(slug):
    document = example(slug, seeds=1)
    if "demand" in document["scenario"]:
        # The whole of Line 2 takes minutes. Its first four show every measure but this.
        document["scenario"]["duration_s"] = 240
        document["measures"] = [name for name in document["measures"] if name != "headway_spread_percent"]
    *_, result = studied(document, lambda cases: [cases[0], cases[-1]])
    assert (result["failed_cases"], set(document["measures"]) - set(result["measures"])) == (0, set())
