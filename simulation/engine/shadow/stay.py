"""One train's stay at the real platform, and the hazards of its doors."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.events import EventLog
from simulation.engine.common.reading import Reading
from simulation.engine.common.signals import Verdict
from simulation.engine.control.door_lamp import DoorLamp
from simulation.engine.control.tcu import Tcu
from simulation.engine.shadow.logged_tcu import LASER_SLACK_MM
from stations.spec import CarTypeSpec, DoorLampCircuit

# More edges than correcting a stop can give.
DEPARTURE_EDGES: Final = 9


@dataclass(slots=True, eq=False)
class Stay:
    number: int
    platform: str
    # The line's own circuit, and the improved one, which is dark exactly when the PSDs have missed their cycle.
    lamp: DoorLamp
    judge: DoorLamp
    # The log began with the doors open, so it does not hold their whole cycle.
    is_partial: bool
    psd_opened_ms: int | None = None
    train_doors_opened_ms: int | None = None
    psd_closed_ms: int | None = None
    train_doors_closed_ms: int | None = None
    # Since the doors last opened or closed: the sensors that changed, their edges, and the first one's time.
    changed: int = 0
    edges: int = 0
    moved_ms: int | None = None
    found: list[str] = field(default_factory=list)

    @staticmethod
    def of(number: int, platform: str, circuit: DoorLampCircuit, car: CarTypeSpec, is_partial: bool) -> "Stay":
        lamps = [DoorLamp(each, to_tick_ms(car.k2t_delay_s)) for each in (circuit, DoorLampCircuit.IMPROVED)]
        return Stay(number, platform, lamps[0], lamps[1], is_partial)

    @property
    def is_call(self) -> bool:
        return self.psd_opened_ms is not None or self.train_doors_opened_ms is not None

    @property
    def is_busy(self) -> bool:
        return self.judge.k2t_left_ms is not None

    def find(self, kind: str, log: EventLog, **details: str | int | None) -> None:
        """Each kind once for each train."""
        if kind not in self.found:
            self.found.append(kind)
            log.emit(kind, self.platform, platform=self.platform, train=str(self.number), **details)

    def settle_lamps(self, reading: Reading, log: EventLog) -> None:
        was_lit = self.lamp.lit
        for lamp in (self.lamp, self.judge):
            # The log does not say on which side a door is open.
            lamp.step(reading.train_doors_closed, reading.train_doors_closed, reading.psd_closed, True, {})
        if self.lamp.lit != was_lit:
            log.emit("door_lamp", self.platform, state="lit" if self.lamp.lit else "dark")

    def judge_opening(self, tcu: Tcu, reading: Reading, log: EventLog) -> None:
        error_mm, tolerance_mm = tcu.distance_mm, int(tcu.spec.tolerance_mm)
        car_type = tcu.car_types[0].slug if len(tcu.car_types) == 1 else None
        verdict = tcu.verdict or Verdict.ENTRY
        seen = {"error_mm": error_mm, "sensor_code": reading.sensor_code, "car_type": car_type}
        log.emit("opening_judged", self.platform, verdict=verdict, real_verdict=reading.verdict, **seen)
        by_laser = error_mm is not None and abs(error_mm) > tolerance_mm + LASER_SLACK_MM and not tcu.tracker.lost
        if verdict not in (Verdict.GOOD, Verdict.UNKNOWN) or (by_laser and car_type):
            self.find("doors_opened_out_of_position", log, error_mm=error_mm, tolerance_mm=tolerance_mm)

    def note_doors(self, before: Reading, reading: Reading) -> None:
        at_ms, self.changed, self.edges, self.moved_ms = reading.at_ms, 0, 0, None
        if before.psd_closed and not reading.psd_closed:
            self.psd_opened_ms = at_ms
        elif reading.psd_closed and not before.psd_closed:
            self.psd_closed_ms = at_ms
        if before.train_doors_closed and not reading.train_doors_closed:
            self.train_doors_opened_ms = at_ms
        elif reading.train_doors_closed and not before.train_doors_closed:
            self.train_doors_closed_ms = at_ms

    def note_edges(self, changed: int, before: Reading, reading: Reading, log: EventLog) -> None:
        self.changed, self.edges = self.changed | changed, self.edges + changed.bit_count()
        self.moved_ms = log.now_ms if self.moved_ms is None else self.moved_ms
        psd_open = not (before.psd_closed or reading.psd_closed)
        door_open = not (before.train_doors_closed or reading.train_doors_closed)
        # One sensor alone may be a fault.
        if (psd_open or door_open) and self.changed.bit_count() > 1:
            self.find("moved_with_doors_open", log, doors="a train door" if door_open else "a PSD")
        if self.edges >= DEPARTURE_EDGES:
            self.judge_departure(log)

    def judge_departure(self, log: EventLog) -> None:
        if self.is_partial or not self.is_call or self.changed.bit_count() < 2:
            return
        if self.train_doors_opened_ms is None:
            self.find("departed_train_doors_unopened", log)
        elif self.psd_opened_ms is None or (self.judge.dor1 and self.judge.k2 and not self.judge.lit):
            self.find("departed_psd_unopened", log, count=None)
