"""The person who drives driverless stock by hand: by eye to the mark, and the doors from the desk.

A scenario's scripted halts are driven by the attendant too, since ATO cannot be told to miss.
"""

from dataclasses import dataclass

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import Advice, Berthing, Desk
from simulation.engine.plant.driver import Driver
from stations.spec import CrewSpec
from stations.spec.units import KMH_PER_MPS

HANDS_OFF = Desk()


@dataclass(slots=True, eq=False)
class Attendant:
    spec: CrewSpec
    driver: Driver
    chance: Stream
    scripted_halts_mm: list[float]
    aim_mm: float | None = None
    aiming_for: PlatformOnWay | None = None
    desk: Desk = HANDS_OFF
    seen: Desk = HANDS_OFF
    reaction_left_ms: int = 0

    def drive(self, advice: Advice, stop: PlatformOnWay | None, correcting: bool) -> bool:
        """Returns whether the train stands where the attendant meant it to."""
        motion, spec = self.driver.motion, self.spec
        if stop is not self.aiming_for:
            self.aiming_for, self.aim_mm = stop, None
        if not correcting and motion.reverser < 0:
            motion.face(1)
        if stop and self.aim_mm is None:
            by_eye = (0, spec.correction_sd_mm) if correcting else (spec.stop_mean_mm, spec.stop_sd_mm)
            self.aim_mm = stop.mark_mm + (
                self.scripted_halts_mm[0] if self.scripted_halts_mm else self.chance.normal_mm(*by_eye)
            )
            if correcting and motion.speed_mps == 0:
                motion.face(1 if self.aim_mm >= motion.position_mm else -1)
        return self.driver.drive(advice, self.aim_mm, spec.creep_speed_kmh / KMH_PER_MPS if correcting else None)

    def note_halt(self) -> None:
        self.aim_mm = None
        self.driver.motion.face(1)
        del self.scripted_halts_mm[:1]

    def work_desk(self, stage: Berthing, stop: PlatformOnWay | None) -> Desk:
        """Follows the cab's display, a moment late."""
        wanted = HANDS_OFF
        if stop and stage in (Berthing.OPENING, Berthing.DWELL):
            wanted = Desk(stop.platform.side, open_button=stage is Berthing.OPENING)
        elif stage is Berthing.CLOSING:
            wanted = Desk(close_button=True)
        if wanted != self.seen:
            self.seen, self.reaction_left_ms = wanted, to_tick_ms(self.spec.reaction_s)
        self.reaction_left_ms -= TICK_MS
        if self.reaction_left_ms <= 0:
            self.desk = wanted
        return self.desk
