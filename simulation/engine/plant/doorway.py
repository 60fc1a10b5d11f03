"""Where people pass between a train and a platform: a train door and the PSD that faces it."""

from dataclasses import dataclass
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.doorways import facing_psds
from simulation.engine.plant.crowd import Crowd
from simulation.engine.plant.doors import Door
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.train import Train

# People keep this much of an opening free, half at each side. The rest sets the flow.
EDGES_MM: Final = 300
STANDARD_MM: Final = 1_300


@dataclass(slots=True, eq=False)
class Doorway:
    """One of the two doors may be missing, and then nobody passes."""

    door: Door | None
    psd: Door | None
    at_mm: int
    # In the saloon; -1 with no train door.
    place: int
    queue: dict[int, int]
    # Its flow, as a share of a standard doorway's.
    pace: float
    # It catches someone as it closes if the odds of that are above this.
    luck: float
    # Or on its way there; and how far its two doors had come at the last look.
    is_open: bool = False
    is_passable: bool = False
    opened_by: int = 0
    alighting: int = 0
    # Of its queue, those who were there when the doors opened. The train waits for no others.
    owed: int = 0
    # Time that has gone into the passing of the next person.
    spent_s: float = 0.0
    # People who have come over from a shut one.
    joined: int = 0

    def sense(self, door_stroke: int, psd_stroke: int) -> None:
        door, psd = self.door, self.psd
        if door is None or psd is None or not (self.pace and _is_opening(door) and _is_opening(psd)):
            self.is_open = self.is_passable = False
            return
        was, self.opened_by = self.opened_by, door.opening + psd.opening
        self.is_passable = 2 * door.opening >= door_stroke and 2 * psd.opening >= psd_stroke
        # One that has stuck on its way is as good as shut.
        self.is_open = self.is_passable or self.opened_by != was


def doorways_of(train: Train, platform: Platform, crowd: Crowd, chance: Stream) -> list[Doorway]:
    """As the train now stands."""
    beside, car = train.alongside, train.working.car_type
    assert beside is not None
    specs, psds, error_mm, half_mm = beside.platform.psds, platform.psds.doors, train.error_mm, car.door_width_mm / 2
    unfaced = {psd.number: index for index, psd in enumerate(psds)}
    doorways = []
    for door, at_mm, number in zip(
        train.doors_at(beside), car.door_positions_mm, facing_psds(beside.platform, car), strict=True
    ):
        index = unfaced.pop(number, -1)
        if index < 0:
            doorways.append(Doorway(door, None, at_mm, door.number - 1, {}, 0.0, 1.0))
            continue
        off_mm, psd_half_mm = at_mm + error_mm - specs[index].position_mm, specs[index].width_mm / 2
        clear_mm = min(off_mm + half_mm, psd_half_mm) - max(off_mm - half_mm, -psd_half_mm)
        pace = max(0, round(clear_mm) - EDGES_MM) / (STANDARD_MM - EDGES_MM)
        doorways.append(Doorway(door, psds[index], at_mm, door.number - 1, crowd.queues[index], pace, chance.uniform()))
    return doorways + [
        Doorway(None, psds[n], specs[n].position_mm, -1, crowd.queues[n], 0.0, 1.0) for n in unfaced.values()
    ]


def _is_opening(door: Door) -> bool:
    """Or open, and not about to close."""
    if door.isolated or not door.opening:
        return False
    return door.forced_open or (door.ordered_open and not door.kept_shut)
