"""What a run that has come through faults must equal."""

from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from tests.runs import INNER, scenario
from tests.service_process import eventually

RESET = {"do": "reset_tcu", "target": INNER}
TRAFFIC = scenario(trains=[], fleet={"service": "inner", "driving": "driverless", "headway_s": 90}, duration_s=None)


class Witness:
    """Keeps a live run going, and counts the actions that the service has acknowledged."""

    def __init__(self, service):
        self.service, self.actions = service, 0
        self.run_id = service.begin(TRAFFIC | {"speed": 10})
        self.goes_on()

    def act(self):
        self.service.api.post(f"/runs/{self.run_id}/actions", json=RESET).raise_for_status()
        self.actions += 1

    def goes_on(self):
        """Further than any worker can have come before the call."""
        reached_s = eventually(lambda: self.service.run(self.run_id).get("sim_s"))
        eventually(lambda: self.service.run(self.run_id).get("sim_s", 0) > reached_s + 10)

    def ends_unbroken(self):
        self.service.api.post(f"/runs/{self.run_id}/cancel").raise_for_status()
        events = assert_unbroken(self.service, self.run_id)
        assert sum(event["kind"] == "action" for event in events) == self.actions


def assert_unbroken(service, run_id):
    result = service.ended(run_id)["result"]
    simulation = Simulation(prepare(Scenario.parse(service.api.get(f"/runs/{run_id}/scenario").json())))
    events = list(simulation.run())
    assert (result["digest"], service.events(run_id)) == (simulation.digest, events)
    return events
