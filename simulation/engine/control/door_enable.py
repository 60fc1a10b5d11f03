"""The door enable of manual stock: whether a platform is alongside, and whether a person's open button may work.

The platform sensor says that one is there. So does the odometer near a stop mark, so that a dead sensor cannot bridge
the lamp circuit during a call.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.signals import Notice, Verdict
from simulation.engine.control.atp import Atp
from stations.spec import Side

NEAR_THE_MARK_MM: Final = 20_000
# With both safe ends this far from any platform, the sensor should see none.
SURELY_CLEAR_MM: Final = 30_000


@dataclass(slots=True, eq=False)
class DoorEnable:
    atp: Atp
    # The platform's side by the odometer, and whether there can be none.
    mapped: Side | None = None
    is_clear: bool = False
    side: Side | None = None
    disagrees: bool = False
    # The platform's last word since the train came to rest.
    verdict: Verdict | None = None
    notices: list[Notice] = field(default_factory=list)

    def read_map(self) -> None:
        atp, odometer = self.atp, self.atp.odometer
        near = odometer.way.platform_at(atp.front_mm + SURELY_CLEAR_MM, atp.rear_mm - SURELY_CLEAR_MM)
        is_at_the_mark = near is not None and abs(odometer.estimate_mm - near.mark_mm) < NEAR_THE_MARK_MM
        self.mapped, self.is_clear = near.side if near and is_at_the_mark else None, near is None

    def step(self, sensed: Side | None, is_held: bool, verdict: Verdict | None, has_radio: bool) -> None:
        """`verdict` is what the radio has just brought, if anything."""
        self.side = sensed or self.mapped
        self.verdict = (verdict or self.verdict) if is_held and has_radio else None
        if self.atp.odometer.valid and (self.mapped or self.is_clear):
            disagrees = (sensed is None) != self.is_clear
            if disagrees and not self.disagrees:
                self.notices.append(Notice("platform_sensor_fault"))
            self.disagrees = disagrees

    def why_not_open(self, selector: Side, bypassed: bool) -> str | None:
        if bypassed:
            return None
        if selector is not self.side:
            return "there is no platform on that side"
        return None if self.verdict is Verdict.GOOD else "the platform has not reported a good stop"
