"""The platform whose controllers are searched, and a call there on which to stage a counterexample."""

from dataclasses import dataclass
from typing import Any

from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import Setup, prepare
from simulation.scenario.trial import trial_of
from stations.spec import LineSpec, PlatformSpec


@dataclass(frozen=True, slots=True)
class Site:
    # As the admin has it, and with the options applied.
    stored: LineSpec
    setup: Setup
    platform: PlatformSpec

    @staticmethod
    def of(line: LineSpec, platform: str, options: dict[str, Any]) -> "Site":
        trial = dict(trial_of(line, platform)) | {"options": options, "speed": None}
        setup = prepare(Scenario.parse(trial))
        return Site(line, setup, setup.network.platforms[platform])

    @property
    def train(self) -> str:
        return self.setup.scenario.trains[0].id

    def call(self, *actions: dict[str, Any], **train: Any) -> dict[str, Any]:
        scenario = self.setup.scenario
        return {
            "line": self.stored,
            "duration_s": scenario.duration_s,
            "options": scenario.options.model_dump(mode="json", exclude_none=True),
            "trains": [scenario.trains[0].model_dump(mode="json", exclude_defaults=True) | train],
            "actions": list(actions),
        }

    def time_s(self, kind: str, scenario: dict[str, Any]) -> float:
        """When an event first comes in a scenario, or its end."""
        simulation = Simulation(prepare(Scenario.parse(scenario)))
        return float(next((e["t_s"] for e in simulation.run() if e["kind"] == kind), simulation.now_ms / 1000))


def inject(fault: str, target: str, at_s: float = 0, **more: float) -> dict[str, Any]:
    return {"at_s": round(max(0, at_s), 2), "do": "inject", "fault": fault, "target": target} | more
