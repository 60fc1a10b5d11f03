"""The wiring of one platform: sensors to controllers, and controllers to boards and PSDs."""

from dataclasses import dataclass, field

from simulation.engine.control.dmu import Dmu
from simulation.engine.control.lmcu import Lmcu
from simulation.engine.control.tcu import Tcu
from simulation.engine.events import EventLog
from simulation.engine.monitors.doors import OpenTrackMonitor
from simulation.engine.plant.platform import Platform
from simulation.engine.signals import DARK_BOARD, DoorCommand, TrainMessage, Verdict
from stations.spec import LineSpec, PlatformSpec


@dataclass(slots=True, eq=False)
class Wayside:
    platform: Platform
    dmu: Dmu
    tcu: Tcu
    lmcu: Lmcu
    monitor: OpenTrackMonitor
    received: TrainMessage | None = None
    verdict: Verdict | None = None
    identified: bool = False
    reported_failures: list[str] = field(default_factory=list)
    # Whether the TCU must judge again although no sensor has changed.
    stirred: bool = True

    @staticmethod
    def of(spec: PlatformSpec, line: LineSpec) -> "Wayside":
        platform = Platform.of(spec)
        tcu, lmcu = Tcu.of(spec, line.car_types), Lmcu(spec, line.radio_timeout_ms)
        return Wayside(platform, Dmu(spec.laser, platform.laser.working), tcu, lmcu, OpenTrackMonitor(platform))

    @property
    def is_idle(self) -> bool:
        timing = self.tcu.is_diagnosing or self.lmcu.check_in_ms is not None
        return not (self.platform.visitors or self.platform.psds.moving or timing)

    def answer(self, message: TrainMessage) -> bool | None:
        """Takes a train's radio message, and answers whether all PSDs are closed. None is no answer."""
        failed = self.platform.failed_units
        if "platform radio" in failed or "LMCU" in failed:
            return None
        self.received = message
        return self.platform.psds.proved_closed

    def reset_tcu(self) -> None:
        self._judge_position()
        self.tcu.notices.clear()
        self.tcu.reset()
        self.stirred = True

    def step(self, log: EventLog) -> None:
        platform, slug = self.platform, self.platform.spec.slug
        if self.reported_failures != platform.failed_units:
            for unit in platform.failed_units:
                if unit not in self.reported_failures:
                    log.emit("unit_failed", slug, unit=unit)
            self.reported_failures = list(platform.failed_units)

        radio_type, range_mm = self.lmcu.radio_type, platform.laser.range_mm
        self.lmcu.listen(self.received, platform.train is not None)
        self.received = None
        platform.sense()
        changed = platform.sensors.changes or (radio_type, range_mm) != (self.lmcu.radio_type, platform.laser.range_mm)
        if changed or self.stirred or self.tcu.is_diagnosing:
            self._judge_position()
            self._report_position(log)
        self._work_psds(log)
        self.monitor.step(log)

    def _judge_position(self) -> None:
        platform = self.platform
        self.dmu.read(platform.laser.working and "DMU" not in platform.failed_units, platform.laser.range_mm)
        self.tcu.step(platform.sensors.changes, self.dmu, self.lmcu.radio_type)
        platform.sensors.changes.clear()
        self.stirred = False

    def _report_position(self, log: EventLog) -> None:
        platform, tcu, slug = self.platform, self.tcu, self.platform.spec.slug
        failed = "TCU" in platform.failed_units
        if failed:
            tcu.notices.clear()
        platform.show(DARK_BOARD if failed else tcu.face)
        verdict = Verdict.UNKNOWN if failed else tcu.verdict
        if verdict is not self.verdict:
            self.verdict = verdict
            log.emit("verdict", slug, verdict=verdict or "clear", sensor_code=tcu.tracker.code)
        identified = verdict not in (None, Verdict.UNKNOWN) and len(tcu.car_types) == 1
        if identified and not self.identified:
            source = "radio" if self.lmcu.radio_type else "sensors"
            log.emit("car_type_identified", slug, car_type=tcu.car_types[0].slug, source=source)
        self.identified = verdict is not None and (identified or self.identified)
        log.pass_on(slug, tcu.notices)

    def _work_psds(self, log: EventLog) -> None:
        platform, psds, lmcu, slug = self.platform, self.platform.psds, self.lmcu, self.platform.spec.slug
        if psds.moving:
            was_unlocked = psds.unlocked > 0
            psds.step()
            if was_unlocked != (psds.unlocked > 0):
                train = platform.train.id if platform.train else None
                log.emit("psd_closed" if was_unlocked else "psd_opened", slug, train=train)
            log.pass_on(slug, psds.notices)
        if "LMCU" not in platform.failed_units:
            order = lmcu.order
            lmcu.step(self.verdict, self.tcu.car_types, psds.reports)
            if lmcu.order is DoorCommand.OPEN and order is DoorCommand.CLOSE:
                psds.open(lmcu.rearmost_mm)
            elif lmcu.order is not order:
                psds.close()
            log.pass_on(slug, lmcu.notices)
