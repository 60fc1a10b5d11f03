"""Follows trains and doors at the real platform: where each stay begins and ends, and what its doors do."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.events import EventLog
from simulation.engine.common.reading import UNKNOWN_INTERVAL, UNKNOWN_SENSORS, Reading
from simulation.engine.shadow.door_pace import DoorPace
from simulation.engine.shadow.doors_seen import NOT_SEEN, DoorsSeen, doors_in
from simulation.engine.shadow.logged_tcu import LoggedTcu, is_blind
from simulation.engine.shadow.opening import judge_opening
from simulation.engine.shadow.position_bits import CORRECTION_MS, SLIP_MS, TRAIN_DOORS_MS, PositionBits
from simulation.engine.shadow.psd_plan import PsdPlan
from simulation.engine.shadow.resolution import SKEW_MS
from simulation.engine.shadow.stay import DEPARTURE_EDGES, Stay
from stations.spec import DoorLampCircuit, LineSpec, PlatformSpec

# A train has come when this many sound sensors are covered, and gone when no more than one is.
COVERED_BY_A_TRAIN: Final = 3
# In a shorter gap no other train can take a train's place; in the longer one, none that stands just as it did.
SAME_TRAIN_MS: Final = 60_000
SAME_STAND_MS: Final = 150_000
# With a coarser log, `doors_slowing` is listed as limited.
COARSE_MS: Final = 150


@dataclass(slots=True, eq=False)
class CallWatch:
    slug: str
    circuit: DoorLampCircuit
    units: LoggedTcu
    plan: PsdPlan
    # Driverless stock opens the PSDs first and closes them last, and so has a lag of its own.
    paces: tuple[DoorPace, DoorPace]
    bits: PositionBits = field(default_factory=PositionBits)
    stay: Stay | None = None
    stays: int = 0
    doors: DoorsSeen = NOT_SEEN
    # As they were when last seen.
    psds_closed: bool = True
    train_closed: bool = True
    is_watching: bool = False
    has_verdict: bool = False

    @staticmethod
    def of(line: LineSpec, spec: PlatformSpec, units: LoggedTcu) -> "CallWatch":
        plan = PsdPlan.of(spec, line.car_types)
        return CallWatch(spec.slug, line.door_lamp_circuit, units, plan, (DoorPace(), DoorPace()))

    @property
    def is_quiet(self) -> bool:
        """No train should be passing the sensors."""
        return self.stay is None or not (self.psds_closed and self.train_closed)

    def lose_sight(self) -> None:
        self.is_watching = False
        self.bits.forget()
        if self.stay:
            self.stay.lose_sight()

    def resume(self, before: Reading, reading: Reading, unseen_ms: int, log: EventLog) -> None:
        alike = before[1:4] == reading[1:4] and before.car_type == reading.car_type
        if self.stay and unseen_ms > (SAME_STAND_MS if alike else SAME_TRAIN_MS):
            self._end_stay(self.stay, log)
            self.psds_closed = self.train_closed = True
        self.doors = NOT_SEEN

    def read(
        self, before: Reading, reading: Reading, changed: int, distrusted: int, is_gap: bool, log: EventLog
    ) -> bool:
        """Returns whether a door has opened."""
        was, self.doors = self.doors, doors_in(reading, self.doors, self.plan.isolated)
        stay_before = self.stay
        self.has_verdict = self.has_verdict or reading.verdict is not None
        if is_blind(reading.unknown):
            has_train = self._follow_bits(before, reading, was, is_gap, log)
        else:
            self.bits.forget()
            is_fresh = is_gap or before.unknown & ~reading.unknown & UNKNOWN_SENSORS != 0
            self._follow_sensors(reading, changed & ~distrusted, distrusted, was, is_fresh, log)
            has_train = self.stay is not None
        opens = self._follow_doors(was, reading, log)
        if stay := self.stay:
            if was != self.doors or stay is not stay_before:
                stay.note_sight(self.doors, log.now_ms)
            if reading.unknown & UNKNOWN_INTERVAL and not (was.psds_closed and was.train_closed):
                stay.is_partial = True
                stay.limit("clock_stepped")
            if not stay.has_moved:
                stay.car_type = reading.car_type or stay.car_type
            if reading.psd_command is not None:
                stay.commanded = bool(stay.commanded) or reading.psd_command
        self._watch_track(reading, has_train, log)
        self.is_watching = True
        return opens

    def settle(self, reading: Reading, log: EventLog) -> None:
        bits, now_ms = self.bits, log.now_ms
        if bits.slip_ms is not None and now_ms >= bits.slip_ms:
            self._judge_slip(log)
        if self.stay and bits.gone_ms is not None and now_ms >= bits.gone_ms:
            self._end_stay(self.stay, log)
            self._watch_track(reading, None, log)
        if bits.no_train_ms is not None and now_ms >= bits.no_train_ms:
            self._find_open_track(log)
        if self.stay:
            self.stay.settle_lamps(self.train_closed, self.psds_closed, log)

    def finish(self, log: EventLog) -> None:
        if self.stay:
            self.stay.judge_departure(self.units.resolution.ms, log)

    def _follow_sensors(
        self, reading: Reading, changed: int, distrusted: int, was: DoorsSeen, is_fresh: bool, log: EventLog
    ) -> None:
        unknown, stay = reading.unknown & UNKNOWN_SENSORS, self.stay
        covered = (reading.sensor_code & ~distrusted & ~unknown).bit_count()
        if stay is None:
            if covered >= COVERED_BY_A_TRAIN and (changed or is_fresh):
                self._begin_stay(log)
                # Whatever is open already has its opening judged, now that there is a train to judge.
                self.psds_closed, self.train_closed = self.psds_closed or is_fresh, self.train_closed or is_fresh
            return
        if unknown:
            stay.limit("no_sensors")
        if changed:
            stay.note_edges(changed, was, self.doors, log)
        if covered <= (0 if unknown else 1) and (changed & ~reading.sensor_code or is_fresh):
            stay.has_moved = stay.has_moved or is_fresh
            self._end_stay(stay, log)
        elif changed and stay.has_moved and stay.is_call:
            if self.doors.psds_closed and self.doors.train_closed:
                stay.set_off(log.now_ms)
            if stay.edges >= DEPARTURE_EDGES > stay.edges - changed.bit_count():
                stay.judge_departure(self.units.resolution.ms, log)

    def _follow_bits(
        self, before: Reading, reading: Reading, was: DoorsSeen, is_gap: bool, log: EventLog
    ) -> bool | None:
        bits, now_ms, doors = self.bits, log.now_ms, self.doors
        has_train = bits.has_train(reading)
        stay = self.stay or (self._begin_stay(log) if has_train else None)
        if stay is None:
            return has_train
        stay.limit("no_sensors")
        if reading.in_position is None:
            stay.limit("position_unseen")
            bits.forget()
        elif reading.in_position:
            bits.forget()
            bits.was_in_position = True
            stay.stand()
        elif bits.was_in_position:
            bits.was_in_position, stay.has_moved = False, True
            if before.in_position and not is_gap:
                stay.moved_ms = now_ms
                is_open = (
                    was.psds_closed is doors.psds_closed is False or was.train_closed is doors.train_closed is False
                )
                bits.slip_ms, bits.slipped = now_ms + SLIP_MS if is_open else None, doors
            stay.set_off(now_ms)
            if stay.is_call and bits.is_off_mark(reading):
                bits.gone_ms = bits.slip_ms or now_ms
        if has_train is False and (before.train_present is not False or is_gap or before.in_position):
            stay.has_moved = True
            self._end_stay(stay, log)
        elif bits.is_off_mark(reading) and bits.slip_ms is None and not (stay.is_call and stay.has_moved):
            is_shut = doors.psds_closed and doors.train_closed
            bits.gone_ms = (bits.gone_ms or now_ms + CORRECTION_MS) if is_shut else None
        elif bits.is_off_mark(reading) and bits.gone_ms is None:
            bits.gone_ms = now_ms
        return has_train

    def _judge_slip(self, log: EventLog) -> None:
        if self.stay and self.bits.slip_ms is not None:
            self.stay.judge_movement(self.bits.slipped, self.bits.slipped, log)
        self.bits.slip_ms = None

    def _follow_doors(self, was: DoorsSeen, reading: Reading, log: EventLog) -> bool:
        doors, stay = self.doors, self.stay
        if (
            stay is None
            and doors.train_closed is False
            and (self.train_closed or self.psds_closed != doors.psds_closed)
        ):
            stay, self.psds_closed, self.train_closed = self._begin_stay(log), True, True
        edges = []
        if doors.psds_closed is not None and doors.psds_closed != self.psds_closed:
            self.psds_closed = doors.psds_closed
            edges.append(
                ("psd_closed" if self.psds_closed else "psd_opened", was.psds_closed is (not self.psds_closed))
            )
        if doors.train_closed is not None and doors.train_closed != self.train_closed:
            self.train_closed = doors.train_closed
            kind = "train_doors_closed" if self.train_closed else "train_doors_opened"
            edges.append((kind, was.train_closed is not None))
        opens = any(kind.endswith("opened") for kind, _ in edges)
        if stay and opens and (not stay.is_call or stay.changed or stay.has_moved):
            self.units.take(reading, stands=True)
            judge_opening(stay, self.units, reading, log, self._limits(stay))
        for kind, is_seen in edges:
            log.emit(kind, self.slug, **({} if is_seen else {"is_late": True}))
            if stay:
                stay.note_door(kind, log.now_ms, is_seen)
        return opens

    def _watch_track(self, reading: Reading, has_train: bool | None, log: EventLog) -> None:
        bits, doors = self.bits, self.doors
        if self.stay:
            bits.no_train_ms = None
        elif doors.psds_closed is False and has_train is False:
            self._find_open_track(log)
        elif doors.psds_closed is False and bits.is_off_mark(reading):
            if bits.no_train_ms is None and not log.stands("psd_open_without_train", self.slug):
                bits.no_train_ms, bits.slipped = log.now_ms + TRAIN_DOORS_MS, doors
        elif doors.psds_closed and bits.no_train_ms is not None:
            self._find_open_track(log)
        else:
            bits.no_train_ms = None
        if doors.psds_closed:
            log.clear("psd_open_without_train", self.slug)

    def _find_open_track(self, log: EventLog) -> None:
        unlocked = self.doors.unlocked or (self.bits.slipped.unlocked if self.bits.no_train_ms is not None else ())
        self.bits.no_train_ms = None
        if not log.stands("psd_open_without_train", self.slug):
            first = unlocked[0] if unlocked else None
            log.emit("psd_open_without_train", self.slug, psd=first, **self.plan.names(list(unlocked)))

    def _begin_stay(self, log: EventLog) -> Stay:
        self.stays += 1
        self.stay = Stay.of(self.stays, self.circuit, self.units.tcu.car_types[0], self.plan)
        self.bits.was_in_position = False
        if not self.is_watching:
            self.stay.lose_sight()
        log.emit("train_sensed", self.slug, train=str(self.stays))
        return self.stay

    def _end_stay(self, stay: Stay, log: EventLog) -> None:
        resolution_ms = self.units.resolution.ms
        self._judge_slip(log)
        self.stay = None
        self.bits.forget()
        stay.judge_departure(resolution_ms, log)
        if not stay.has_moved:
            stay.limit("not_left")
        log.emit(
            "train_gone",
            self.slug,
            train=str(stay.number),
            departed_s=stay.moved_ms / 1000 if stay.is_call and stay.moved_ms is not None else None,
            is_partial=stay.is_partial,
            resolution_s=resolution_ms / 1000,
            limits=self._limits(stay),
        )
        for kind in stay.found:
            log.clear(kind, self.slug)
        psd_ms, door_ms = stay.psd_closed_ms, stay.train_doors_closed_ms
        if psd_ms is not None and door_ms is not None and not (stay.found or stay.is_partial):
            blur_ms = self.units.resolution.blur_ms
            # Within one scan, the order of two signals is the logger's own.
            lead_ms = (stay.train_doors_opened_ms or 0) - (stay.psd_opened_ms or 0)
            self.paces[lead_ms > min(SKEW_MS, blur_ms // 2)].note(psd_ms - door_ms, self.slug, log, blur_ms)

    def _limits(self, stay: Stay) -> str:
        resolution, doors = self.units.resolution, self.doors
        of_the_log = {
            "polled": (resolution.stated_ms > 0 or not resolution.is_complete) and "no_sensors" not in stay.limits,
            "coarse": resolution.blur_ms > COARSE_MS,
            "psds_together": not (stay.logged_psds or doors.closed or doors.unlocked or doors.unknown),
            "no_verdict": not self.has_verdict,
        }
        return " ".join([*stay.limits, *[name for name, holds in of_the_log.items() if holds]])
