"""The manual keeps up with the product."""

import re
from pathlib import Path

from simulation.engine.common.event_kinds import KINDS
from simulation.engine.simulation import Simulation
from simulation.scenario.catalogue import ACTIONS, FAULTS
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations import bundled
from stations.documents import read_document
from tests.studies import studied

ROOT = Path(__file__).parents[1]


def test_the_reference_has_a_row_for_every_action_fault_and_event_and_no_other():
    rows = set(re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/reference.md").read_text(), re.MULTILINE))
    assert rows - {"do", "fault", "kind"} == {*ACTIONS, *FAULTS, *KINDS}


def first_yaml(page):
    return read_document(re.search(r"```yaml\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)[1].encode())


def test_the_manuals_scenario_passes():
    document = first_yaml("scenarios.md")
    simulation = Simulation(prepare(Scenario.parse(document | {"line": bundled.line(document["line"])})))
    assert simulation.result(simulation.run())["passed"]


def test_the_manuals_study_runs(bundled_lines):
    *_, result = studied(first_yaml("studies.md"))
    assert (result["cases"], result["failed_cases"]) == (60, 0)


def test_every_link_leads_to_a_file():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
