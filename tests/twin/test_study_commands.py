"""`study` and `verify`, as real processes."""

import json

import pytest

from tests.runs import scenario
from tests.service_process import command
from tests.studies import sweep


@pytest.fixture
def data(new_folder, tmp_path):
    return new_folder()[0].rename(tmp_path / "data")


def test_a_studys_result_does_not_depend_on_the_processes_and_a_case_runs_again(data, tmp_path):
    (tmp_path / "call.yaml").write_text(json.dumps(scenario()))
    (tmp_path / "study.yaml").write_text(json.dumps(sweep(scenario="call.yaml")))
    one = command(data, "study", "study.yaml", "--json", "--processes", 1, "--cases", "cases.jsonl")
    assert (one.returncode, one.stderr, json.loads(one.stdout)["cases"]) == (0, "", 6)
    table = command(data, "study", "study.yaml", "--processes", 3).stdout
    assert all(text in table for text in ("First halts within the tolerance", json.loads(one.stdout)["digest"]))
    (tmp_path / "case.json").write_text(command(data, "study", "study.yaml", "--case", 4).stdout)
    case = json.loads((tmp_path / "cases.jsonl").read_text().splitlines()[4])
    assert json.loads(command(data, "simulate", "case.json", "--json").stdout)["digest"] == case["digest"]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["study", "fault-matix"], "did you mean 'fault-matrix'?"),
        (["study", "fault-matrix", "--html", "nowhere/report.html"], "--html: nowhere/report.html cannot be written"),
        (["verify", "--option", "door_tabel=as_printed"], "did you mean 'door_table'?"),
        (["verify", "--option", "legacy"], "should be NAME=VALUE"),
    ],
)
def test_bad_input_is_refused_before_any_work(data, arguments, expected):
    done = command(data, *arguments)
    assert (done.returncode, done.stdout, expected in done.stderr) == (2, "", True), done.stderr


@pytest.mark.long
def test_with_the_legacy_lamp_only_its_property_breaks_and_its_scenario_gives_the_hazard(data):
    """The option reaches no other rig, so this is also the proof of their defaults."""
    done = command(data, "verify", "--option", "door_lamp_circuit=legacy", "--json", "--save", ".", timeout_s=600)
    found = {each["name"]: each for each in json.loads(done.stdout)["properties"]}
    assert (done.returncode, len(found)) == (1, 20)
    assert [name for name, each in found.items() if not each["holds"]] == ["lamp_dark_without_psds"]
    assert min(each["states"] for each in found.values()) > 100
    result = json.loads(command(data, "simulate", "lamp_dark_without_psds.yaml", "--json").stdout)
    assert (result["passed"], result["hazards"][0]["kind"]) == (True, "departed_psd_unopened")
