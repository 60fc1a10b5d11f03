import pytest

from simulation.engine.simulation import Simulation
from simulation.examples import all_examples
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations import bundled


@pytest.mark.parametrize("example", all_examples(), ids=lambda example: example.slug)
def test_each_example_shows_exactly_the_hazards_that_it_expects(example):
    scenario = {"duration_s": 600} | example.scenario | {"line": bundled.line(example.scenario["line"])}
    simulation = Simulation(prepare(Scenario.parse(scenario)))
    result = simulation.result(simulation.run())
    assert result["passed"]
    assert result["calls"][0]["halts"]
