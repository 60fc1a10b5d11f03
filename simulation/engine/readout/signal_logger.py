"""A data logger on the simulated platforms. It writes down what a real one would, and changes nothing."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.reading import Reading
from simulation.engine.control.tcu import CODE_MASK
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

    def __post_init__(self) -> None:
        self.were_awake = dict(self.around.awake)
        for slug, wayside in self.around.waysides.items():
            wayside.tap = []
            self.last[slug] = _reading(wayside, self.around.log.now_ms)

    def note(self) -> None:
        """Call it after every tick and action."""
        now_ms, awake = self.around.log.now_ms, dict(self.around.awake)
        for slug, wayside in (self.were_awake | awake).items():
            last, now, tap = self.last[slug], _reading(wayside, now_ms), wayside.tap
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


def _reading(wayside: Wayside, now_ms: int) -> Reading:
    platform, train = wayside.platform, wayside.platform.train
    doors_closed = train is None or (train.left_doors.proved_closed and train.right_doors.proved_closed)
    return Reading(
        now_ms,
        wayside.tcu.tracker.code,
        platform.psds.proved_closed,
        doors_closed,
        platform.laser.range_mm,
        wayside.lmcu.radio_type,
        wayside.verdict,
    )
