"""Fills in what a scenario leaves to the admin."""

from simulation.scenario.schema import Scenario
from simulation.scenario.setup import Setup, prepare
from stations import store
from stations.spec import InvalidInputError
from stations.spec.problems import within


def setup_for(scenario: Scenario) -> Setup:
    """Raises InvalidInputError."""
    try:
        line = store.find_line(scenario.line) if isinstance(scenario.line, str) else scenario.line
        line = line if line.car_types else line.with_stock(store.car_types())
    except InvalidInputError as error:
        raise InvalidInputError(within("line", error.problems)) from None
    return prepare(scenario.model_copy(update={"line": line}))
