"""A person in the cab, for the tests: drives a simulation through the same actions as the dashboard."""

from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Action
from tests.runs import INNER, Outcome, setup, train


class Cab:
    def __init__(self, *actions, id="2001", **fields):
        self.id, self.simulation = id, Simulation(setup(*actions, **{"trains": [train()], "duration_s": 900} | fields))
        self.events = []
        self.do("take_over")

    @property
    def train(self):
        return self.simulation.picture([self.id])["trains"][self.id]

    @property
    def error_mm(self):
        return self.train["errors_mm"][INNER]

    @property
    def outcome(self):
        self.events += self.simulation.take_events()
        return Outcome(self.simulation, self.events, self.simulation.result(self.events))

    def do(self, do, **fields):
        """Returns why it was refused, if it was."""
        self.events += self.simulation.take_events()
        self.simulation.apply(Action(do=do, target=self.id, **fields))
        self.events += self.simulation.take_events()
        return self.events[-1].get("reason")

    def wait(self, seconds=None, until=lambda: False):
        for _ in range(round((seconds or 300) * 20)):
            if until():
                return
            self.simulation.step()
        assert seconds, "it never happened"

    def creep_to(self, error_mm):
        """Coasts up at a walking pace, and brakes hard just before."""
        way = 1 if error_mm > self.error_mm else -1
        self.do("set_reverser", direction="forward" if way > 0 else "back")
        while (left_mm := (error_mm - self.error_mm) * way) > 120:
            wanted_mps, speed_mps = min(6, max(0.25, (left_mm / 4_000) ** 0.5)), abs(self.train["speed_mps"])
            self.do("set_notch", notch=1 if speed_mps < wanted_mps - 0.1 else -3 if speed_mps > wanted_mps + 0.1 else 0)
            self.wait(0.1)
        self.do("set_notch", notch=-7)
        self.wait(3)
        self.do("set_reverser", direction="forward")

    def cycle_doors(self, side="right"):
        self.do("select_side", side=side)
        self.do("open_doors")
        self.wait(8)
        self.do("select_side", side="off")
        self.do("close_doors")
        self.wait(9)

    def leave(self):
        self.do("set_notch", notch=4)
        self.wait(10)
