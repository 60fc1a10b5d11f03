"""Takes a platform's readings in the order of their times, and logs what it makes of them.

A signal that is unknown, or a time in which nobody looked, gives no edge, and no finding rests on it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.events import Event, EventLog
from simulation.engine.common.reading import EMPTY_PLATFORM, UNKNOWN_INTERVAL, UNKNOWN_SENSORS, Reading
from simulation.engine.common.signals import Verdict
from simulation.engine.shadow.call_watch import CallWatch
from simulation.engine.shadow.logged_tcu import LoggedTcu, is_blind
from simulation.engine.shadow.opening import our_verdict
from simulation.engine.shadow.resolution import JITTER
from simulation.engine.shadow.sensor_watch import SensorWatch
from simulation.engine.shadow.stay import HIDES_A_CYCLE_MS, Stay
from simulation.engine.shadow.verdict_watch import DISAGREE_MS, VerdictWatch
from stations.spec import LineSpec, PlatformSpec

# A code that holds for so long is no passing state of a scan, nor of a fast train's late edges.
REST_MS: Final = 2_000
NOT_DUE: Final = 1 << 60
SIGNALS_END: Final = Reading._fields.index("within_ms")


@dataclass(slots=True, eq=False)
class Shadow:
    spec: PlatformSpec
    # The longest gap between two rows that is not a silent feed.
    silence_ms: int
    units: LoggedTcu
    sensors: SensorWatch
    calls: CallWatch
    verdicts: VerdictWatch = field(default_factory=VerdictWatch)
    log: EventLog = field(default_factory=EventLog)
    last: Reading = EMPTY_PLATFORM
    taken: int = 0
    verdict: Verdict | None = None
    is_silent: bool = False
    has_read: bool = False
    has_sensors: bool = False
    # When the sensors were last seen, if they are not now; and when the code will have held for `REST_MS`.
    blind_since_ms: int | None = None
    rest_ms: int | None = None
    # That of the newest event.
    told_verdict: Verdict | None = None

    @staticmethod
    def of(line: LineSpec, spec: PlatformSpec, silence_s: float) -> "Shadow":
        units = LoggedTcu.of(spec, line.car_types)
        return Shadow(spec, round(silence_s * 1000), units, SensorWatch(spec.slug), CallWatch.of(line, spec, units))

    @property
    def stay(self) -> Stay | None:
        return self.calls.stay

    def run(self, readings: Iterable[Reading]) -> list[Event]:
        for reading in readings:
            for _ in self.take(reading):
                pass
        self.finish()
        return self.log.take()

    def take(self, reading: Reading) -> Iterator[None]:
        """Pauses at each moment that looks different: while timers run out, and at the reading itself."""
        log, resolution, elapsed_ms = self.log, self.units.resolution, reading.at_ms - self.last.at_ms
        unseen_ms = resolution.unseen_ms(elapsed_ms, reading.within_ms) if self.has_read else 0
        is_stepped = reading.unknown & UNKNOWN_INTERVAL != 0
        is_gap = (
            unseen_ms > max(HIDES_A_CYCLE_MS, 3 * (resolution.stated_ms or resolution.poll_ms)) or not self.has_read
        )
        # A link that is silent does not look. Posted rows may only be late, and have their holes as a file has.
        is_gap = is_gap or (resolution.stated_ms > 0 and (reading.is_silence or self.is_silent))
        is_overdue = self.has_read and elapsed_ms > self.silence_ms
        if is_gap or is_overdue:
            self._stop_waiting(is_gap)
        elif is_stepped:
            # No row is lost, but nothing says how far a train can have come since the last.
            resolution.lose_sight()
            unseen_ms = 0 if resolution.is_complete else HIDES_A_CYCLE_MS
        while (due_ms := self._due_ms()) < reading.at_ms:
            log.now_ms = max(log.now_ms, due_ms)
            count, relays = log.count, self.stay.lamp.contacts if self.stay else 0
            if self.units.is_diagnosing:
                self.units.take(self.last)
            self._settle(False)
            if log.count != count or (self.stay and self.stay.lamp.contacts != relays):
                yield
        if is_overdue and not self.is_silent:
            log.now_ms = max(log.now_ms, self.last.at_ms + self.silence_ms)
            self._fall_silent()
            yield
        log.now_ms = reading.at_ms
        if self.is_silent and not reading.is_silence:
            self.is_silent = False
            log.clear("feed_silent", self.spec.slug)
        if reading.is_silence:
            self._fall_silent(is_live=True)
        elif is_gap or is_overdue:
            self._resume(reading, elapsed_ms)
        else:
            self._read(reading, unseen_ms, False)
        self.taken += 1
        yield

    def finish(self) -> None:
        """Judges what the end of the log leaves open."""
        self.sensors.decide(self.last.sensor_code, self.log)
        self.calls.finish(self.log)

    def _due_ms(self) -> int:
        """When something may next happen with no new row."""
        if self.units.is_diagnosing or self.sensors.chattering or (self.stay is not None and self.stay.is_busy):
            return self.log.now_ms + TICK_MS
        bits, due_ms = self.calls.bits, NOT_DUE
        for each in (self.sensors.due_ms(self.last.sensor_code), self.verdicts.due_ms, self.rest_ms):
            due_ms = due_ms if each is None else min(due_ms, each)
        for each in (bits.slip_ms, bits.gone_ms, bits.no_train_ms):
            due_ms = due_ms if each is None else min(due_ms, each)
        return max(due_ms, self.log.now_ms + 1)

    def _stop_waiting(self, is_gap: bool) -> None:
        """What waits to see whether a state lasts cannot go on while nobody looks."""
        self.calls.lose_sight()
        self.verdicts.due_ms = self.rest_ms = None
        if is_gap:
            self.sensors.lose_sight(self.log)

    def _fall_silent(self, **details: bool) -> None:
        if not self.is_silent:
            self.is_silent = True
            self.log.emit("feed_silent", self.spec.slug, since_s=self.last.at_ms / 1000, **details)

    def _resume(self, reading: Reading, elapsed_ms: int) -> None:
        self.units.resolution.lose_sight()
        self.calls.resume(self.last, reading, elapsed_ms, self.log)
        self._read(reading, max(elapsed_ms, HIDES_A_CYCLE_MS), True)

    def _read(self, reading: Reading, unseen_ms: int, is_gap: bool) -> None:
        before, self.last, log, units = self.last, reading, self.log, self.units
        if not is_gap and before[1:SIGNALS_END] == reading[1:SIGNALS_END]:
            units.resolution.note_repeat(reading.at_ms - before.at_ms, reading.within_ms)
            if self._due_ms() <= log.now_ms + TICK_MS:
                self._settle(False)
            return
        unknown = (before.unknown | reading.unknown) & UNKNOWN_SENSORS
        differs = before.sensor_code ^ reading.sensor_code
        # A log that begins with a train's nose at the first sensor has missed nothing.
        is_whole = not is_gap or (not self.has_read and reading.sensor_code <= 1)
        changed, self.has_read = differs & ~unknown if is_whole else 0, True
        if not is_gap:
            units.resolution.note(before, reading, changed)
        elif reading.within_ms and not units.resolution.stated_ms:
            units.resolution.note_repeat(0, reading.within_ms)
        if differs or is_gap or (before.unknown ^ reading.unknown) & UNKNOWN_SENSORS:
            self._see_code(reading, 0 if is_gap and is_whole else unseen_ms)
        units.take(reading)
        if unknown:
            self.sensors.overlook(unknown)
        if changed:
            is_quiet = self.calls.is_quiet
            self.sensors.note(changed, reading.sensor_code, units.is_polled, is_quiet, log)
            self.sensors.step(units.notices, reading.sensor_code, log)
            self.verdicts.due_ms = None
        self._settle(self.calls.read(before, reading, changed, self.sensors.distrusted, is_gap, log))

    def _see_code(self, reading: Reading, unseen_ms: int) -> None:
        now_ms, units = reading.at_ms, self.units
        self.has_sensors = self.has_sensors or reading.unknown & UNKNOWN_SENSORS != UNKNOWN_SENSORS
        if is_blind(reading.unknown):
            self.blind_since_ms = now_ms if self.blind_since_ms is None else self.blind_since_ms
            self.sensors.lose_sight(self.log)
        elif self.blind_since_ms is not None:
            unseen_ms += now_ms - self.blind_since_ms + round(units.resolution.ms * JITTER)
            self.blind_since_ms = None
        had_edges = units.has_edges
        units.see(reading, self.sensors.chattering | self.sensors.stuck, unseen_ms)
        if had_edges and not units.resolution.is_complete and self.sensors.complaint:
            # It rested on the order of the edges, and waits for the log to prove that it has them all.
            units.by_edges.notices[:0] = [self.sensors.complaint] if units.is_in_step else []
            self.sensors.complaint = None
        waits = units.is_polled and reading.sensor_code != 0 and not is_blind(reading.unknown)
        self.rest_ms = now_ms + REST_MS + round(units.resolution.ms * JITTER) if waits else None

    def _settle(self, opens: bool) -> None:
        units, log, last = self.units, self.log, self.last
        if self.rest_ms is not None and (opens or log.now_ms >= self.rest_ms):
            self.rest_ms = None
            if not (opens or units.has_edges):
                units.come_to_rest(last, REST_MS / 1000)
                units.take(last)
        self.sensors.step(units.notices, last.sensor_code, log)
        self.calls.settle(last, log)
        verdict = our_verdict(units, last, self.stay is not None)
        if verdict is not self.verdict:
            self.verdict = verdict
            # A chattering sensor would fill the log with them.
            # So would the gaps of a train that leaves, in a polled log.
            flickers = (
                verdict is Verdict.UNKNOWN and not units.has_edges and self.stay is not None and self.stay.is_leaving
            )
            if not (self.sensors.chattering or flickers or verdict is self.told_verdict):
                self.told_verdict = verdict
                log.emit("verdict", self.spec.slug, verdict=verdict or "clear", sensor_code=last.sensor_code)
        self._compare(opens)

    def _compare(self, opens: bool) -> None:
        units, stay, real = self.units, self.stay, self.last.verdict
        if stay is None or real is None or self.sensors.distrusted or not self.calls.is_watching or self._is_marginal():
            self.verdicts.due_ms = None
        elif not units.is_polled:
            self.verdicts.compare(self.verdict, real, stay, 0 if opens else DISAGREE_MS, self.log)
        elif real is not self.verdict and not self.calls.is_quiet and units.may_have_slipped_to(real):
            self.verdicts.due_ms = None
        else:
            wait_ms = DISAGREE_MS + round(2 * units.resolution.ms * JITTER)
            self.verdicts.compare(self.verdict, real, stay, wait_ms, self.log)

    def _is_marginal(self) -> bool:
        """Within the laser's error of the tolerance, the real TCU may rightly withhold `good`."""
        error_mm, spec = self.units.tcu.distance_mm, self.spec
        if self.verdict is not Verdict.GOOD or error_mm is None:
            return False
        side = Verdict.OVER if error_mm > 0 else Verdict.SHORT
        return (
            self.last.verdict is side
            and abs(error_mm) >= spec.tolerance_mm - spec.laser_noise_mm - spec.mounting_error_mm
        )
