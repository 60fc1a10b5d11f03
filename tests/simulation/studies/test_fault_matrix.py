"""The whole fault matrix of the default settings, and its exports."""

import json
import re
from collections import Counter
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from simulation.scenario.catalogue import FAULTS
from simulation.studies.report import report_of
from simulation.studies.workbook import workbook_of
from tests.runs import INNER
from tests.service_process import command
from tests.studies import example, studied, sweep

pytestmark = [pytest.mark.xdist_group("fault matrix"), pytest.mark.long]
MANUAL, DRIVERLESS, ROUTE = range(3)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("matrix")
    done = command(
        folder / "data", "study", "fault-matrix", "--json", "--html", "m.html", "--xlsx", "m.xlsx", timeout_s=900
    )
    assert (done.returncode, done.stderr) == (0, "")
    (folder / "m.json").write_text(done.stdout)
    return folder


@pytest.fixture(scope="module")
def matrix(folder):
    return json.loads((folder / "m.json").read_text())


def test_it_has_every_fault_at_every_phase(matrix):
    assert {row["fault"] for row in matrix["rows"]} == set(FAULTS)
    assert all(list(row["phases"]) == list(matrix["scenarios"][row["scenario"]]["phases_s"]) for row in matrix["rows"])
    assert sum(matrix["effects"].values()) == matrix["planned_cases"] == 6 * len(matrix["rows"])


def stated_rows():
    manual = (Path(__file__).parents[3] / "docs/studies.md").read_text()
    lines = manual.partition("### Hazards that remain")[2].partition("\n#")[0].splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line.startswith("| `")]


def test_its_hazards_are_exactly_the_limits_that_the_manual_states(matrix):
    stated = {name for row in stated_rows() for name in re.findall(r"`(\w+)`", row[0])}
    assert {row["fault"] for row in matrix["rows"] for case in row["phases"].values() if case["hazards"]} == stated


def test_what_platform_protection_leaves_of_them_is_as_the_manual_states(matrix, bundled_lines):
    def is_hazardous(case):
        return (case["scenario"], *case["settings"].values()) in hazardous

    hazardous = {
        (row["scenario"], row["fault"], row["target"], phase)
        for row in matrix["rows"]
        for phase, case in row["phases"].items()
        if case["hazards"]
    }
    _, cases, _ = studied(example("fault-matrix-protected"), lambda cases: filter(is_hazardous, cases))
    before = Counter(fault for _, fault, _, _ in hazardous)
    after = Counter(case["settings"]["fault"] for case in cases if case["hazards"])
    for row in stated_rows():
        faults, (*_, unprotected, protected) = re.findall(r"`(\w+)`", row[0]), row
        assert [sum(counts[fault] for fault in faults) for counts in (before, after)] == [
            int(unprotected),
            int(protected or 0),
        ]
    forced = [case["hazards"] for case in cases if case["settings"]["fault"] == "psd_forced_open"]
    assert not any({"psd_open_without_train", "moved_with_doors_open"} <= set(hazards) for hazards in forced)


def test_no_fault_stops_a_train_with_no_alarm(matrix):
    cases = [(row["fault"], phase, case) for row in matrix["rows"] for phase, case in row["phases"].items()]
    assert [each for each in cases if each[2]["effect"] == "safe stop" and not each[2]["alarm"]] == []


@pytest.mark.parametrize(
    ("place", "effect", "alarm"),
    [
        ((MANUAL, "psd_fails_to_open", INNER, "approach"), "safe stop", "psd_not_opened"),
        ((MANUAL, "psd_fails_to_open", INNER, "departure"), "no effect", None),
        ((MANUAL, "train_doors_fail_to_open", "2001", "approach"), "hazard", None),
        ((DRIVERLESS, "laser_failed", INNER, "approach"), "no effect", "unit_failed"),
        ((DRIVERLESS, "door_switch_open", "2001/door-right-21", "departure"), "safe stop", "doors_waiting"),
        ((DRIVERLESS, "brakes_weak", "2001", "approach"), "missed stop", "stop_missed"),
        ((DRIVERLESS, "doors_slow", "2001", "approach"), "delay", None),
    ],
)
def test_a_case_is_classed_by_what_happened(matrix, place, effect, alarm):
    [case] = [
        row["phases"][place[3]] for row in matrix["rows"] if (row["scenario"], row["fault"], row["target"]) == place[:3]
    ]
    assert (case["effect"], case["alarm"]) == (effect, alarm)
    assert effect != "delay" or case["delay_s"] == pytest.approx(1.25, abs=0.25)


def test_both_exports_hold_every_case_and_the_report_needs_no_other_file(folder, matrix):
    book, page = openpyxl.load_workbook(folder / "m.xlsx"), (folder / "m.html").read_text()
    assert book["cases"].max_row - 2 == matrix["cases"]
    assert page.count('class="hazard"') == matrix["effects"]["hazard"]
    assert re.findall(r"<script|src=|href=.(?!data:)|url\(", page) == []


def test_users_text_stays_text_in_both(bundled_lines):
    *_, result = studied(sweep(name="=1+<b>1", seeds=2, vary={"dwell_s": {"=SUM(<i>)": 20}}))
    book, page = openpyxl.load_workbook(BytesIO(workbook_of(result))), report_of(result)
    cells = book["Study"]["A1"], book["stop_error_mm"]["A3"]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=1+<b>1", "s"), ("=SUM(<i>)", "s")]
    assert ("<b>" in page, "<i>" in page, page.count("<svg")) == (False, False, len(result["measures"]))
