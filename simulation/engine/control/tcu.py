"""TCU, the terminal control unit: judges the stop position from the photo sensors, and drives the boards.

    tracked      good while the gap behind car 1 has reached the rear deciding sensor and not the forward one,
                 and the laser does not say otherwise
    code_table   the paper's look-up of the sensor code
    front_only   good while the nose is between the front group's deciding sensors

With every method `short` shows as `entry` while the laser puts the train further off than `short_from_mm`.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.signals import DARK_BOARD, BoardFace, Notice, Verdict
from simulation.engine.control.board import board_face
from simulation.engine.control.code_table import CODE_TABLE
from simulation.engine.control.dmu import Dmu
from simulation.engine.control.edge_tracker import FIRST_GAP, M3, NOSE, EdgeTracker, Fix
from simulation.engine.control.rear_sensor import LengthCheck, RearSensor
from stations.spec import CarTypeSpec, PlatformSpec, StopDetection
from stations.spec.platform import CODE_BITS, FRONT_GROUP, MIDDLE_GROUP, SENSOR_NAMES

CODE_MASK: Final = (1 << CODE_BITS) - 1
TRACKED: Final = StopDetection.TRACKED
BY_CODE_TABLE: Final = StopDetection.CODE_TABLE
FRONT_ONLY: Final = StopDetection.FRONT_ONLY


@dataclass(slots=True, eq=False)
class Tcu:
    spec: PlatformSpec
    tracker: EdgeTracker
    rear: RearSensor
    middle_pair: tuple[int, int]
    front_pair: tuple[int, int]
    verdict: Verdict | None = None
    face: BoardFace = DARK_BOARD
    distance_mm: int | None = None
    car_types: list[CarTypeSpec] = field(default_factory=list)
    lost_ms: int = 0
    named_suspects: list[str] = field(default_factory=list)
    distrusted: list[str] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    @staticmethod
    def of(spec: PlatformSpec, car_types: tuple[CarTypeSpec, ...]) -> "Tcu":
        tracker, rear = EdgeTracker(spec, car_types), RearSensor(LengthCheck.of(spec, car_types))
        return Tcu(spec, tracker, rear, spec.deciding_pair(MIDDLE_GROUP), spec.deciding_pair(FRONT_GROUP))

    @property
    def rear_on(self) -> bool:
        return self.rear.is_on

    @property
    def is_timing(self) -> bool:
        """Whether it needs a `step` in the next tick although no signal changes."""
        return self.rear.empty_in_ms > 0 or self.tracker.unsettled_mm > 0 or self.is_diagnosing

    @property
    def is_diagnosing(self) -> bool:
        return self.tracker.lost and not self.named_suspects and self.spec.stop_detection is TRACKED

    def reset(self, mended: str | None = None) -> None:
        """Unless one of them has been mended, the suspects must prove themselves before the next `good`."""
        suspects = self.named_suspects or self.distrusted
        self.distrusted = [] if mended in suspects else [name for name in suspects if name in SENSOR_NAMES[:CODE_BITS]]
        self.tracker.reset()
        self.rear.reset(self.tracker.code, mended == "C")
        self.lost_ms, self.named_suspects = 0, []

    def step(self, signals: list[int], dmu: Dmu, radio_type: str | None) -> None:
        """`signals` are the values that the nine sensors have taken since the last tick, in order."""
        tracker, length = self.tracker, self.rear.length
        if self.rear.empty_in_ms:
            self.rear.tick()
        for signal in signals:
            self._see(signal)
        tracker.cross_check(dmu, radio_type)

        told = [car_type for car_type in tracker.car_types if radio_type and car_type.slug == radio_type]
        self.car_types = told or tracker.candidates() or list(tracker.car_types)
        if length.counts:
            if tracker.lost:
                length.give_up()
            elif tracker.code:
                length.cross_check(tracker.fixes, tracker.slack_mm + tracker.lag_mm)
            self.car_types = length.narrowed(self.car_types)
        self.distance_mm = dmu.distance_mm(self.car_types)
        verdict = self._judge(dmu)
        if verdict is Verdict.SHORT and self.distance_mm is not None and self.distance_mm < self.spec.short_from_mm:
            verdict = Verdict.ENTRY
        self.verdict = verdict
        self.face = self._face(dmu)

    def _see(self, signal: int) -> None:
        code, before = signal & CODE_MASK, self.tracker.code
        if self.distrusted:
            changed = [name for bit, name in enumerate(SENSOR_NAMES) if (code ^ before) >> bit & 1]
            self.distrusted = [name for name in self.distrusted if code and name not in changed]
        self.tracker.see(code)
        if self.rear.see(signal > CODE_MASK, before, code):
            self._name(["C"])

    def _judge(self, dmu: Dmu) -> Verdict | None:
        code, method = self.tracker.code, self.spec.stop_detection
        if method is TRACKED and self.tracker.lost:
            self._diagnose()
            return Verdict.UNKNOWN
        if code == 0:
            self.lost_ms, self.named_suspects = 0, []
            return Verdict.ENTRY if self.rear.train_coming or self.distance_mm is not None else None
        if method is BY_CODE_TABLE:
            return CODE_TABLE.get(code, Verdict.UNKNOWN)
        if method is FRONT_ONLY:
            low, high = self.front_pair
            return Verdict.OVER if code >> high & 1 else Verdict.GOOD if code >> low & 1 else Verdict.SHORT
        return self._judge_fixes(dmu)

    def _judge_fixes(self, dmu: Dmu) -> Verdict:
        verdict = self._judge_by_sensors()
        if verdict is Verdict.GOOD:
            verdict = self._judge_by_laser(dmu)
        if verdict is Verdict.GOOD and self.distrusted and self.distance_mm is None:
            self._name(self.distrusted)
            return Verdict.UNKNOWN
        if verdict is Verdict.GOOD and not self.rear_on and all(map(self._covers_rear_sensor, self.car_types)):
            self._name(["C"])
            return Verdict.UNKNOWN
        return verdict

    def _judge_by_sensors(self) -> Verdict:
        tracker = self.tracker
        verdicts = {self._judge_fix(fix) for fix in tracker.fixes}
        if len(verdicts) > 1 and tracker.unsettled_mm:
            # Fixes that count on late edges mostly die in the next tick. They may withhold `good`, but not end it.
            verdicts = {self._judge_fix(fix) for fix in tracker.fixes if tracker.is_in_order(fix)}
            if Verdict.GOOD in verdicts and self.verdict is not Verdict.GOOD:
                return Verdict.UNKNOWN
        return verdicts.pop() if len(verdicts) == 1 else Verdict.UNKNOWN

    def _judge_by_laser(self, dmu: Dmu) -> Verdict:
        """The laser's allowance spares an alarm, but must not widen `good` behind a deciding sensor that is stuck."""
        tracker, (low, high), side = self.tracker, self.middle_pair, 0
        for fix in tracker.fixes:
            edges_mm = tracker.edges_mm[fix.car_type]
            side = tracker.laser_beyond(fix, edges_mm[low][FIRST_GAP - 1], edges_mm[high][FIRST_GAP - 1], dmu)
            if not side:
                return Verdict.GOOD
        return Verdict.OVER if side > 0 else Verdict.SHORT

    def _judge_fix(self, fix: Fix) -> Verdict:
        low, high = self.middle_pair
        if fix.counts[high] >= FIRST_GAP:
            return Verdict.OVER
        if fix.counts[low] >= FIRST_GAP:
            return Verdict.GOOD
        # No sensor marks where `short` begins. The paper's table has it as soon as the middle group is covered.
        return Verdict.SHORT if fix.counts[M3] >= NOSE else Verdict.ENTRY

    def _covers_rear_sensor(self, car_type: CarTypeSpec) -> bool:
        """Whether one car body spans C wherever the train stands within the tolerance."""
        at_mm, ends_mm = self.spec.sensor_positions_mm[CODE_BITS], car_type.body_ends_mm
        margin_mm = self.spec.tolerance_mm + self.tracker.slack_mm + self.tracker.lag_mm
        return any(r + margin_mm < at_mm < f - margin_mm for f, r in zip(ends_mm[::2], ends_mm[1::2], strict=True))

    def _diagnose(self) -> None:
        self.lost_ms += TICK_MS
        suspects = self.tracker.suspects()
        if len(suspects) == 1 and self.named_suspects[:1] != suspects:
            self._name(suspects)
        elif not self.named_suspects and self.lost_ms >= self.spec.diagnosis_s * 1000:
            self._name(suspects or ["several sensors"])

    def _name(self, suspects: list[str]) -> None:
        if suspects != self.named_suspects:
            self.named_suspects = suspects
            part = suspects[0] if suspects[0] in [sensor.name for sensor in self.spec.sensors] else ""
            self.notices.append(Notice("sensor_fault", part, {"suspects": " or ".join(suspects)}))

    def _face(self, dmu: Dmu) -> BoardFace:
        verdict, distance_mm = self.verdict, self.distance_mm
        before_board = distance_mm is None and (dmu.working or self.tracker.code == 0)
        if verdict is None or (verdict is Verdict.ENTRY and before_board):
            return DARK_BOARD
        if verdict is Verdict.OVER and distance_mm is None and dmu.spec and dmu.working:
            # The beam has left the cab front, and the board holds its last step.
            distance_mm = dmu.spec.last_mm
        return board_face(verdict, distance_mm, self.spec.tolerance_mm)
