"""Runs scenarios on the bundled lines, by default Hapjeong, with no database."""

from dataclasses import dataclass
from functools import cache

from simulation import examples
from simulation.engine import world
from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations import bundled

IS_COMPILED = not world.__file__.endswith(".py")
INNER = "hapjeong-inner"
CAR_TYPES = ("melco", "gec", "new", "long-nose")


line_of = cache(bundled.line)


def hapjeong(platform=None, tracks=None, **fields):
    """The line as plain data, with changes to the inner platform, to tracks by slug, and to the line itself."""
    line = line_of("hapjeong").model_dump(mode="json", exclude={"balises"}) | fields
    line["stations"][0]["platforms"][0].update(platform or {})
    for track in line["tracks"]:
        track.update((tracks or {}).get(track["slug"], {}))
    return line


def train(**fields):
    """Starts just outside the platform, which spares the run-in."""
    return {"id": "2001", "service": "inner", "car_type": "gec", "start_m": 990} | fields


def inject(fault, target, at_s=0, **fields):
    return {"at_s": at_s, "do": "inject", "fault": fault, "target": target} | fields


def clear(fault, target, at_s):
    return {"at_s": at_s, "do": "clear", "fault": fault, "target": target}


def order(do, target, at_s, **fields):
    return {"at_s": at_s, "do": do, "target": target} | fields


def setup(*actions, **fields):
    scenario = {"line": line_of("hapjeong"), "duration_s": 150, "trains": [train(halts_mm=[0])], "actions": actions}
    return prepare(Scenario.parse(scenario | fields))


@dataclass
class Outcome:
    simulation: Simulation
    events: list
    result: dict

    @property
    def call(self):
        return self.result["calls"][0]

    @property
    def halts(self):
        return self.call["halts"]

    @property
    def hazards(self):
        return [hazard["kind"] for hazard in self.result["hazards"]]

    @property
    def alarms(self):
        return [alarm["kind"] for alarm in self.result["alarms"]]

    def of(self, kind):
        return [event for event in self.events if event["kind"] == kind]


def run(*actions, **fields):
    simulation = Simulation(setup(*actions, **fields))
    events = list(simulation.run())
    return Outcome(simulation, events, simulation.result(events))


def scenario(*actions, **fields):
    """A scenario as users write it, naming its line."""
    return {"line": "hapjeong", "duration_s": 100, "trains": [train()], "actions": list(actions)} | fields


def driverless(**fields):
    return train(driving="driverless") | fields


def run_on(slug, *actions, **fields):
    return run(*actions, line=line_of(slug), **fields)


def example_digests():
    """Of each example's first two and a half minutes; on Line 2, of its first minute."""
    digests = {}
    for example in examples.all_examples():
        slug = example.scenario["line"]
        fields = {"line": line_of(slug), "duration_s": 60 if slug == "seoul-line-2" else 150}
        simulation = Simulation(prepare(Scenario.parse(example.scenario | fields)))
        simulation.advance(simulation.end_ms)
        digests[example.slug] = simulation.digest
    return digests
