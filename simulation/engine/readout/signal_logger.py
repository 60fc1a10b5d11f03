"""A data logger on the simulated platforms. It writes down what a real one would, and changes nothing."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.reading import PSD_CLOSED, PSD_FULLY_OPEN, PSD_UNLOCKED, PSD_UNLOGGED, Reading
from simulation.engine.common.signals import DoorCommand, DoorReport
from simulation.engine.control.tcu import CODE_MASK
from simulation.engine.plant.doors import DoorSet
from simulation.engine.wiring.surroundings import Surroundings
from simulation.engine.wiring.wayside import Wayside

# A change of the laser alone is logged no more often.
LASER_EVERY_MS: Final = 250


@dataclass(slots=True, eq=False)
class SignalLogger:
    around: Surroundings
    readings: dict[str, list[Reading]] = field(default_factory=dict)
    last: dict[str, Reading] = field(default_factory=dict)
    # A platform falls asleep within the tick of its last change.
    were_awake: dict[str, Wayside] = field(default_factory=dict)
    # Also each PSD's own switches, and their command.
    each_door: bool = False
    # The reports that each platform's letters were made from. Doors at rest keep the very same list.
    lettered: dict[str, list[DoorReport]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.were_awake = dict(self.around.awake)
        for slug, wayside in self.around.waysides.items():
            wayside.tap = []
            self.last[slug] = self._reading(wayside, self.around.log.now_ms)

    def note(self) -> None:
        """Call it after every tick and action."""
        now_ms, awake = self.around.log.now_ms, dict(self.around.awake)
        for slug, wayside in (self.were_awake | awake).items():
            last, now, tap = self.last[slug], self._reading(wayside, now_ms), wayside.tap
            if (
                tap
                or now[2:4] != last[2:4]
                or now[5:] != last[5:]
                or (now[4] != last[4] and not now_ms % LASER_EVERY_MS)
            ):
                readings = self.readings.setdefault(slug, [])
                if tap:
                    # The edges of one tick stand a millisecond apart, to keep their order.
                    for later, signal in zip(range(len(tap) - 1, 0, -1), tap, strict=False):
                        at_ms = max(last.at_ms, now_ms - min(later, TICK_MS - 1))
                        readings.append(last._replace(at_ms=at_ms, sensor_code=signal & CODE_MASK))
                    tap.clear()
                readings.append(now)
                self.last[slug] = now
        self.were_awake = awake

    def take(self) -> dict[str, list[Reading]]:
        taken, self.readings = self.readings, {}
        return taken

    def _reading(self, wayside: Wayside, now_ms: int) -> Reading:
        platform, train, slug = wayside.platform, wayside.platform.train, wayside.slug
        doors_closed = train is None or (train.left_doors.proved_closed and train.right_doors.proved_closed)
        letters = ""
        if self.each_door:
            if self.lettered.get(slug) is platform.psds.reports:
                letters = self.last[slug].psds
            else:
                letters, self.lettered[slug] = _letters(platform.psds), platform.psds.reports
        return Reading(
            now_ms,
            wayside.tcu.tracker.code,
            platform.psds.proved_closed,
            doors_closed,
            platform.laser.range_mm,
            wayside.lmcu.radio_type,
            wayside.verdict,
            psd_command=wayside.lmcu.order is DoorCommand.OPEN if self.each_door else None,
            psds=letters,
        )


def _letters(psds: DoorSet) -> str:
    letters, stroke = [PSD_UNLOGGED] * max([door.number for door in psds.doors], default=0), psds.stroke
    for place, door in enumerate(psds.doors):
        if psds.reports[place] is not DoorReport.OPEN:
            letters[door.number - 1] = PSD_CLOSED
        else:
            letters[door.number - 1] = PSD_FULLY_OPEN if door.opening == stroke else PSD_UNLOCKED
    return "".join(letters)
