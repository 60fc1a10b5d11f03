"""The wiring of one platform: sensors to controllers, and controllers to boards and PSDs."""

from dataclasses import dataclass, field

from simulation.engine.common.chance import Stream
from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import DARK_BOARD, DoorCommand, TrainMessage, Verdict
from simulation.engine.control.dmu import Dmu
from simulation.engine.control.link_frames import Receiver
from simulation.engine.control.lmcu import Lmcu
from simulation.engine.control.platform_guard import PlatformGuard
from simulation.engine.control.tcu import Tcu
from simulation.engine.control.wpcs import Wpcs
from simulation.engine.monitors.doors import OpenTrackMonitor
from simulation.engine.plant.door_link import Channel, Link
from simulation.engine.plant.platform import Platform
from stations.spec import DoorTable, LineSpec, PlatformSpec


@dataclass(slots=True, eq=False)
class Wayside:
    slug: str
    platform: Platform
    dmu: Dmu
    tcu: Tcu
    lmcu: Lmcu
    wpcs: Wpcs
    monitor: OpenTrackMonitor
    # With platform protection on.
    guard: PlatformGuard | None = None
    received: TrainMessage | None = None
    verdict: Verdict | None = None
    identified: bool = False
    reported_failures: list[str] = field(default_factory=list)
    # Whether the TCU must judge again although no sensor has changed.
    stirred: bool = True

    # The downlinks of the driverless trains that are in reach in this tick.
    in_reach: list[Channel] = field(default_factory=list)
    sensed_at_mm: float | None = None
    told_opening: bool = True
    # While a logger is connected: the sensors' signals that it has yet to take.
    tap: list[int] | None = None

    @staticmethod
    def of(spec: PlatformSpec, number: int, line: LineSpec, seed: int) -> "Wayside":
        link = Link(line.door_link, line.signalling.link(line.door_link), spec, Stream.of(seed, f"{spec.slug}/link"))
        platform = Platform.of(spec, link, seed)
        tcu, lmcu = Tcu.of(spec, line.car_types), Lmcu(spec, line.radio_timeout_ms, line.car_types)
        wpcs = Wpcs(spec, number, line.door_table is DoorTable.AS_PRINTED, Receiver(line.signalling.link_timeout_ms))
        dmu = Dmu(spec.laser, platform.laser.working, noise_mm=spec.laser_noise_mm)
        guard = PlatformGuard(spec) if line.platform_protection else None
        return Wayside(spec.slug, platform, dmu, tcu, lmcu, wpcs, OpenTrackMonitor(platform), guard)

    @property
    def is_idle(self) -> bool:
        timing = self.tcu.is_timing or self.lmcu.check_in_ms is not None or self.platform.sensors.chattering
        timing = timing or self.lmcu.message is not None or self.wpcs.obeyed_flags >= 0
        return not (
            self.platform.visitors
            or self.platform.passing
            or self.platform.psds.moving
            or self.platform.link.uplink.in_the_air
            or timing
        )

    @property
    def is_plain(self) -> bool:
        """Empty, shut and sound: there is nothing to show of it."""
        platform, psds = self.platform, self.platform.psds
        odd = (
            self.verdict
            or self.tcu.named_suspects
            or self.tcu.rear_on
            or platform.failed_units
            or self.wpcs.wcc_has_control
            or (self.guard and (self.guard.is_stopped or self.guard.gap_occupied))
        )
        return not (platform.visitors or psds.unlocked or psds.isolated or odd)

    def expect(self, berth: PlatformSpec) -> None:
        """The ATS's word on which mark the next train uses, and from which end it comes."""
        self.lmcu.spec = self.wpcs.spec = berth

    def answer(self, message: TrainMessage) -> bool | None:
        """Takes a train's radio message, and answers whether all PSDs are closed. None is no answer."""
        failed = self.platform.failed_units
        if "platform radio" in failed or "LMCU" in failed:
            return None
        self.received = message
        return self.platform.psds.proved_closed

    def lose_train(self) -> None:
        """To the sensors a train has vanished, which no sequence of edges explains."""
        self.lmcu.radio_type = None
        self.reset_tcu()

    def reset_tcu(self, mended: str | None = None) -> None:
        self.platform.sense()
        self._judge_position()
        self.tcu.notices.clear()
        self.tcu.reset(mended)
        self.stirred = True

    def step(self, log: EventLog) -> None:
        platform, slug = self.platform, self.slug
        if (self.reported_failures or platform.failed_units) and self.reported_failures != platform.failed_units:
            for unit in platform.failed_units:
                if unit not in self.reported_failures:
                    log.emit("unit_failed", slug, unit=unit)
            self.reported_failures = list(platform.failed_units)

        train, radio_type, range_mm = platform.train, self.lmcu.radio_type, platform.laser.range_mm
        self.lmcu.listen(self.received, self.verdict is not None)
        self.received = None
        at_mm = train.motion.position_mm if train else None
        if at_mm != self.sensed_at_mm or self.stirred or platform.is_restless:
            self.sensed_at_mm = at_mm
            platform.sense()
        if platform.sensors.chattering:
            platform.sensors.chatter(log.now_ms)
        changed = platform.sensors.changes or radio_type != self.lmcu.radio_type or range_mm != platform.laser.range_mm
        if changed or self.stirred or self.tcu.is_timing:
            self._judge_position()
            self._report_position(log)
        if platform.psds.moving:
            self._move_psds(log)
        if guard := self.guard:
            guard.step(platform.gap_detector)
            log.pass_on(slug, guard.notices)
            if guard.keep_shut != self.lmcu.withheld:
                self.lmcu.withhold(guard.keep_shut)
        self._work_psds(log)
        if platform.psds.unlocked or self.monitor.reported:
            self.monitor.step(log)

    def _judge_position(self) -> None:
        platform = self.platform
        self.dmu.read(platform.laser.working and "DMU" not in platform.failed_units, platform.laser.range_mm)
        self.tcu.step(platform.sensors.changes, self.dmu, self.lmcu.radio_type)
        if self.tap is not None:
            self.tap += platform.sensors.changes
        platform.sensors.changes.clear()
        self.stirred = False

    def _report_position(self, log: EventLog) -> None:
        platform, tcu, slug = self.platform, self.tcu, self.slug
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

    def _move_psds(self, log: EventLog) -> None:
        platform, psds, slug = self.platform, self.platform.psds, self.slug
        before = psds.unlocked
        platform.move_psds()
        train = platform.train.id if platform.train else None
        # One PSD may stand open already when the others get their command.
        if psds.unlocked > before and not (before and self.told_opening):
            self.told_opening = True
            log.emit("psd_opened", slug, train=train)
        elif before and not psds.unlocked:
            log.emit("psd_closed", slug, train=train)
        self.lmcu.hear_psds(psds.notices)
        log.pass_on(slug, psds.notices)

    def _work_psds(self, log: EventLog) -> None:
        platform, psds, lmcu, wpcs, now_ms = self.platform, self.platform.psds, self.lmcu, self.wpcs, log.now_ms
        link = platform.link
        if link.uplink.in_the_air or wpcs.obeyed_flags >= 0:
            wpcs.listen(now_ms, link.uplink.receive(now_ms), platform.wpcs_stuck)
            for frame in wpcs.answers(psds.reports, lmcu.has_opened(psds.reports)):
                for downlink in self.in_reach:
                    link.carry(now_ms, frame, downlink)
        if self.in_reach:
            self.in_reach.clear()
        if platform.failed_units and "LMCU" in platform.failed_units:
            return
        order = lmcu.order
        lmcu.work(now_ms, wpcs, self.verdict, self.tcu.car_types, psds.reports)
        psds.keep_shut(lmcu.kept_shut)
        psds.enable(lmcu.may_unlock)
        if lmcu.order is DoorCommand.OPEN and order is DoorCommand.CLOSE:
            self.told_opening = False
            psds.open()
        elif lmcu.order is not order:
            psds.close_together()
        if lmcu.notices:
            log.pass_on(self.slug, lmcu.notices)
