import pytest

from simulation.engine.simulation import Simulation
from simulation.examples import all_examples
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations import bundled


@pytest.mark.parametrize("example", all_examples(), ids=lambda example: example.slug)
def test_each_example_shows_exactly_the_hazards_that_it_expects(example):
    endless_s = 600 if example.scenario["line"] == "hapjeong" else 150
    scenario = {"duration_s": endless_s} | example.scenario | {"line": bundled.line(example.scenario["line"])}
    if example.view == "cab":
        # Nobody is here to drive.
        scenario["actions"] = [*scenario["actions"], {"at_s": 1, "do": "hand_back", "target": "2001"}]
    simulation = Simulation(prepare(Scenario.parse(scenario)))
    events = list(simulation.run())
    result = simulation.result(events)
    assert result["passed"]
    assert any(call["halts"] for call in result["calls"])
    assert not [event for event in events if event["kind"] == "action_refused"]
