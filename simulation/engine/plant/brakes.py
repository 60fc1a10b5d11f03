"""What lies between ATO's demand and the wheels: a dead time, a lag, and a load that ATO does not know."""

from dataclasses import dataclass, field

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import TICK_MS, TICK_S, to_tick_ms
from simulation.engine.plant.motion import Motion


@dataclass(slots=True, eq=False)
class Brakes:
    motion: Motion
    chance: Stream
    on_the_way_mps2: list[float] = field(default_factory=list)
    response_mps2: float = 0.0
    response_share: float = 0.0
    load_share: float = 1.0

    def __post_init__(self) -> None:
        self.response_share = TICK_S / (self.motion.car_type.brake_lag_s + TICK_S)
        self.take_on_passengers()
        self.hold()

    def take_on_passengers(self) -> None:
        self.load_share = 1 + self.chance.within(self.motion.car_type.load_spread_percent / 100)

    def hold(self) -> None:
        """Takes the effort as it is, at a halt or when a driver hands over."""
        self.response_mps2 = self.motion.effort_mps2
        self.on_the_way_mps2 = [self.response_mps2] * (to_tick_ms(self.motion.car_type.brake_delay_s) // TICK_MS)

    def step(self, demand_mps2: float) -> None:
        queue = self.on_the_way_mps2
        queue.append(demand_mps2)
        self.response_mps2 += (queue.pop(0) * self.load_share - self.response_mps2) * self.response_share
        self.motion.step(self.response_mps2)
