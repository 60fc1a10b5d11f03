"""Takes a platform's readings in the order of their times, and logs what it makes of them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.events import Event, EventLog
from simulation.engine.common.reading import EMPTY_PLATFORM, Reading
from simulation.engine.common.signals import Verdict
from simulation.engine.shadow.door_pace import DoorPace
from simulation.engine.shadow.logged_tcu import LoggedTcu
from simulation.engine.shadow.sensor_watch import SensorWatch
from simulation.engine.shadow.stay import Stay
from stations.spec import DoorLampCircuit, LineSpec, PlatformSpec

# A train has come when this many sound sensors are covered, and gone when no more than one is.
COVERED_BY_A_TRAIN: Final = 3
# The real TCU may lag ours, so a moving train's verdicts are not compared.
DISAGREE_MS: Final = 2_000
# Nothing but the laser divides these two.
ALIKE: Final = {Verdict.ENTRY: Verdict.SHORT}


@dataclass(slots=True, eq=False)
class Shadow:
    spec: PlatformSpec
    circuit: DoorLampCircuit
    # The longest gap between two rows that is not a silent feed.
    silence_ms: int
    units: LoggedTcu
    sensors: SensorWatch
    # Driverless stock opens the PSDs first and closes them last, and so has a lag of its own.
    paces: tuple[DoorPace, DoorPace]
    log: EventLog = field(default_factory=EventLog)
    last: Reading = EMPTY_PLATFORM
    taken: int = 0
    stay: Stay | None = None
    stays: int = 0
    verdict: Verdict | None = None
    disagreed_ms: int | None = None
    is_silent: bool = False

    @staticmethod
    def of(line: LineSpec, spec: PlatformSpec, silence_s: float) -> "Shadow":
        units, paces = LoggedTcu.of(spec, line.car_types), (DoorPace(), DoorPace())
        return Shadow(spec, line.door_lamp_circuit, round(silence_s * 1000), units, SensorWatch(spec.slug), paces)

    def run(self, readings: Iterable[Reading]) -> list[Event]:
        for reading in readings:
            for _ in self.take(reading):
                pass
        self.finish()
        return self.log.take()

    def take(self, reading: Reading) -> Iterator[None]:
        """Pauses at each moment that looks different: while timers run out, and at the reading itself."""
        log = self.log
        while self._is_busy and log.now_ms + TICK_MS < reading.at_ms:
            log.now_ms += TICK_MS
            count, relays = log.count, self.stay.lamp.relays() if self.stay else None
            if self.units.tcu.is_diagnosing:
                self.units.take(self.last)
            self._settle(False)
            if log.count != count or (self.stay and self.stay.lamp.relays() != relays):
                yield
        if self.taken and reading.at_ms - self.last.at_ms > self.silence_ms and not self.is_silent:
            log.now_ms = max(log.now_ms, self.last.at_ms + self.silence_ms)
            self._fall_silent()
            yield
        log.now_ms = reading.at_ms
        if reading.is_silence:
            self._fall_silent()
        else:
            self._read(reading)
        self.taken += 1
        yield

    def finish(self) -> None:
        """Judges what the end of the log leaves open."""
        self.sensors.decide(self.last.sensor_code, self.log)
        if self.stay:
            self.stay.judge_departure(self.log)

    @property
    def _is_busy(self) -> bool:
        timing = self.units.tcu.is_diagnosing or self.sensors.is_busy or self.disagreed_ms is not None
        return timing or (self.stay is not None and self.stay.is_busy)

    def _fall_silent(self) -> None:
        self.is_silent = True
        self.log.emit("feed_silent", self.spec.slug, since_s=self.last.at_ms / 1000)

    def _read(self, reading: Reading) -> None:
        before, self.last, log = self.last, reading, self.log
        if self.is_silent:
            self.is_silent = False
            log.clear("feed_silent", self.spec.slug)
        self.units.take(reading)
        if changed := before.sensor_code ^ reading.sensor_code:
            self.sensors.note(changed, reading.sensor_code, self.units.tracker.is_sampled, log)
            self.sensors.step(self.units.tcu.notices, reading.sensor_code, log)
            self.disagreed_ms = None
            self._follow_train(changed & ~self.sensors.distrusted, before)
        opens = (before.psd_closed and not reading.psd_closed) or (
            before.train_doors_closed and not reading.train_doors_closed
        )
        if (before.psd_closed, before.train_doors_closed) != (reading.psd_closed, reading.train_doors_closed):
            self._follow_doors(before, opens)
        if not (self.stay or reading.psd_closed):
            if not log.stands("psd_open_without_train", self.spec.slug):
                log.emit("psd_open_without_train", self.spec.slug, psd=None)
        elif reading.psd_closed:
            log.clear("psd_open_without_train", self.spec.slug)
        self._settle(opens)

    def _follow_train(self, changed: int, before: Reading) -> None:
        covered = (self.last.sensor_code & ~self.sensors.distrusted).bit_count()
        if self.stay and changed:
            self.stay.note_edges(changed, before, self.last, self.log)
            if covered <= 1 and changed & before.sensor_code:
                self._end_stay(self.stay)
        elif not self.stay and covered >= COVERED_BY_A_TRAIN:
            self._begin_stay()

    def _follow_doors(self, before: Reading, opens: bool) -> None:
        reading, slug = self.last, self.spec.slug
        stay = self.stay or (None if reading.train_doors_closed else self._begin_stay())
        if stay and opens and (not stay.is_call or stay.changed):
            self.units.take(reading, stands=True)
            stay.judge_opening(self.units.tcu, reading, self.log)
        if before.psd_closed != reading.psd_closed:
            self.log.emit("psd_closed" if reading.psd_closed else "psd_opened", slug)
        if before.train_doors_closed != reading.train_doors_closed:
            self.log.emit("train_doors_closed" if reading.train_doors_closed else "train_doors_opened", slug)
        if stay:
            stay.note_doors(before, reading)

    def _begin_stay(self) -> Stay:
        self.stays += 1
        is_partial = not (self.taken or (self.last.psd_closed and self.last.train_doors_closed))
        self.stay = Stay.of(self.stays, self.spec.slug, self.circuit, self.units.tcu.car_types[0], is_partial)
        self.log.emit("train_sensed", self.spec.slug, train=str(self.stays))
        return self.stay

    def _end_stay(self, stay: Stay) -> None:
        log, slug, self.stay = self.log, self.spec.slug, None
        stay.judge_departure(log)
        moved_s = stay.moved_ms / 1000 if stay.is_call and stay.moved_ms is not None else None
        log.emit("train_gone", slug, train=str(stay.number), departed_s=moved_s)
        for kind in stay.found:
            log.clear(kind, slug)
        psd_ms, door_ms = stay.psd_closed_ms, stay.train_doors_closed_ms
        if psd_ms is not None and door_ms is not None and not (stay.found or stay.is_partial):
            psds_first = (stay.psd_opened_ms or 0) < (stay.train_doors_opened_ms or 0)
            self.paces[psds_first].note(psd_ms - door_ms, slug, log)

    def _settle(self, opens: bool) -> None:
        tcu, log, stay = self.units.tcu, self.log, self.stay
        self.sensors.step(tcu.notices, self.last.sensor_code, log)
        if tcu.verdict is not self.verdict:
            self.verdict = tcu.verdict
            # A chattering sensor would fill the log with them.
            if not self.sensors.chattering:
                log.emit("verdict", self.spec.slug, verdict=tcu.verdict or "clear", sensor_code=tcu.tracker.code)
        if stay:
            stay.settle_lamps(self.last, log)
        self._compare(opens)

    def _compare(self, opens: bool) -> None:
        ours, real, stay, now_ms = self.verdict, self.last.verdict, self.stay, self.log.now_ms
        if (
            stay is None
            or ours is None
            or real is None
            or ours is Verdict.UNKNOWN
            or ALIKE.get(ours, ours) is ALIKE.get(real, real)
            or self.sensors.distrusted
            or "tcu_disagrees" in stay.found
        ):
            self.disagreed_ms = None
            return
        self.disagreed_ms = now_ms if self.disagreed_ms is None else self.disagreed_ms
        if opens or now_ms - self.disagreed_ms >= DISAGREE_MS:
            stay.find("tcu_disagrees", self.log, real_verdict=real, verdict=ours)
