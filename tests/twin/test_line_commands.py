"""Importing, exporting and shadowing, as real processes."""

import json

from tests.imports import LIST
from tests.runs import INNER, inject, scenario
from tests.service_process import command


def test_a_list_is_imported_exported_and_imported_again(new_folder, tmp_path):
    data, _ = new_folder()
    (tmp_path / "list.csv").write_text(LIST)
    first = json.loads(command(data, "import_line", tmp_path / "list.csv", "--slug", "mine", "--json").stdout)
    assert command(data, "export_line", "mine", "--output", tmp_path / "mine.yaml").returncode == 0
    again = json.loads(command(data, "import_line", tmp_path / "mine.yaml", "--slug", "copy", "--json").stdout)
    assert [(each["stations"], each["length_m"]) for each in (first, again)] == [(3, 1_350)] * 2


def test_a_simulated_log_with_a_hazard_has_that_finding(new_folder, tmp_path):
    data, _ = new_folder()
    legacy = scenario(inject("psd_fails_to_open", INNER), options={"door_lamp_circuit": "legacy"}, duration_s=130)
    (tmp_path / "run.json").write_text(json.dumps(legacy))
    command(data, "simulate", tmp_path / "run.json", "--field-log", tmp_path / "log.csv", "--platform", INNER)
    done = command(data, "shadow", tmp_path / "log.csv", "--platform", INNER, "--json")
    assert done.returncode == 1
    assert "departed_psd_unopened" in [finding["kind"] for finding in json.loads(done.stdout)["findings"]]
