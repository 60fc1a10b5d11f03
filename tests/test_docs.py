"""The manual keeps up with the product."""

import re
from pathlib import Path

from simulation.engine.common.alarm_kinds import ALARM_KINDS
from simulation.engine.common.event_kinds import KINDS
from simulation.engine.simulation import Simulation
from simulation.scenario.catalogue import ACTIONS, BY_RADIO, FAULTS, OVERRIDES
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from simulation.studies.campaign.limits import LIMITS
from stations import bundled
from stations.documents import read_document
from stations.spec import CarTypeSpec, DemandSpec, LineSpec, PassengerSpec, PlatformSpec
from stations.spec.signalling import SignallingSpec
from tests.studies import studied

ROOT = Path(__file__).parents[1]
VOCABULARY, _, SETTINGS = (ROOT / "docs/reference.md").read_text().partition("## Settings")


def test_the_reference_has_a_row_for_every_action_fault_and_event_and_no_other():
    rows = set(re.findall(r"^\| `(\w+)` \|", VOCABULARY, re.MULTILINE))
    assert rows - {"do", "fault", "kind"} == {*ACTIONS, *FAULTS, *KINDS}


def test_the_reference_says_what_the_product_says():
    def rows(name):
        return "".join(re.findall(rf"^\| `{name}` \|.*", VOCABULARY, re.MULTILINE))

    said = [(name, entry.effect) for name, entry in (*ACTIONS.items(), *FAULTS.items())]
    said += [(kind, known.remedy) for kind, known in ALARM_KINDS.items()]
    assert [name for name, text in said if text not in rows(name)] == []
    for note, names in (("by radio", BY_RADIO), ("override", OVERRIDES)):
        assert {name for name in ACTIONS if f"| {note} |" in rows(name)} == set(names)


def test_the_reference_has_the_settings_with_their_defaults():
    fields = [
        pair
        for spec in (LineSpec, SignallingSpec, PassengerSpec, DemandSpec, PlatformSpec, CarTypeSpec)
        for pair in spec.model_fields.items()
    ]
    figures = [
        (name, field.default) for name, field in fields if type(field.default) in (int, float) and name != "format"
    ]
    assert [name for name, default in figures if f"| `{name}` | {default:,.10g} |" not in SETTINGS] == []


def test_the_manual_states_every_limit_that_a_campaign_accepts():
    manual = (ROOT / "docs/studies.md").read_text()
    rows = {limit: re.search(rf"^\| {re.escape(limit.reason)} \|.*", manual, re.MULTILINE) for limit in LIMITS}
    assert [limit.reason for limit, row in rows.items() if row is None] == []
    for limit, row in rows.items():
        assert set(re.findall(r"`(\w+)`", row[0])) & set(FAULTS) == set(" ".join(limit.needs).split()) & set(FAULTS)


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
