"""One train's stay at the real platform, and the hazards of its doors."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.events import EventLog
from simulation.engine.control.door_lamp import DoorLamp
from simulation.engine.shadow.doors_seen import DoorsSeen
from simulation.engine.shadow.psd_plan import PsdPlan
from stations.spec import CarTypeSpec, DoorLampCircuit

# More edges than correcting a stop can give.
DEPARTURE_EDGES: Final = 9
# No door opens and closes again in less.
HIDES_A_CYCLE_MS: Final = 3_000
# What may go unseen, besides each PSD by its number.
ALL_PSDS: Final = 0
TRAIN_DOORS: Final = -1


@dataclass(slots=True, eq=False)
class Stay:
    number: int
    platform: str
    # The line's own circuit, and the improved one, which is dark exactly when the PSDs have missed their cycle.
    lamp: DoorLamp
    judge: DoorLamp
    plan: PsdPlan
    psd_opened_ms: int | None = None
    train_doors_opened_ms: int | None = None
    psd_closed_ms: int | None = None
    train_doors_closed_ms: int | None = None
    # The log lacks a part of the doors' cycle, so those times may be late or missing.
    is_partial: bool = False
    # With or without an edge: one may have been open since before the train came.
    had_psd_open: bool = False
    car_type: str | None = None
    # Whether the PSDs were told to open, if the log says.
    commanded: bool | None = None
    # By number: the PSDs that have a signal of their own, and those of them that have opened.
    logged_psds: list[int] = field(default_factory=list)
    opened_psds: list[int] = field(default_factory=list)
    # Since when each has been unknown; and what has been so for long enough to hide a cycle.
    unknown_ms: dict[int, int] = field(default_factory=dict)
    unseen: list[int] = field(default_factory=list)
    # Since the doors last opened or closed: the sensors that changed, their edges, and the first one's time.
    changed: int = 0
    edges: int = 0
    moved_ms: int | None = None
    has_moved: bool = False
    # It is on its way, so what goes unseen from now on leaves no doubt about the doors.
    is_leaving: bool = False
    found: list[str] = field(default_factory=list)
    limits: list[str] = field(default_factory=list)

    @staticmethod
    def of(number: int, circuit: DoorLampCircuit, car: CarTypeSpec, plan: PsdPlan) -> "Stay":
        lamps = [DoorLamp(each, to_tick_ms(car.k2t_delay_s)) for each in (circuit, DoorLampCircuit.IMPROVED)]
        return Stay(number, plan.spec.slug, lamps[0], lamps[1], plan)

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

    def limit(self, name: str) -> None:
        if name not in self.limits:
            self.limits.append(name)

    def settle_lamps(self, train_closed: bool, psds_closed: bool, log: EventLog) -> None:
        was_lit = self.lamp.lit
        for lamp in (self.lamp, self.judge):
            # The log does not say on which side a door is open.
            lamp.step(train_closed, train_closed, psds_closed, True, {})
        if self.lamp.lit != was_lit:
            log.emit("door_lamp", self.platform, state="lit" if self.lamp.lit else "dark")

    def lose_sight(self) -> None:
        if not self.is_leaving:
            self.unseen = list(dict.fromkeys([*self.unseen, ALL_PSDS, TRAIN_DOORS]))

    def note_sight(self, doors: DoorsSeen, now_ms: int) -> None:
        self._note_unseen(now_ms)
        unknown = [*doors.unknown, *([ALL_PSDS] if doors.psds_closed is None else [])]
        unknown += [TRAIN_DOORS] if doors.train_closed is None else []
        self.unknown_ms = {each: self.unknown_ms.get(each, now_ms) for each in unknown}
        if len(self.logged_psds) < len(doors.closed) + len(doors.unlocked) + len(doors.unknown):
            self.logged_psds = sorted([*doors.closed, *doors.unlocked, *doors.unknown])
        self.had_psd_open = self.had_psd_open or doors.psds_closed is False
        self.opened_psds = list(dict.fromkeys([*self.opened_psds, *doors.unlocked]))

    def note_door(self, kind: str, now_ms: int, is_seen: bool) -> None:
        """`kind` is that of the event. Unless the edge `is_seen`, it came at some time before."""
        if is_seen and not self.is_call:
            # The cycle begins here.
            self.unseen, self.unknown_ms = [], dict.fromkeys(self.unknown_ms, now_ms)
        self.is_partial = self.is_partial or not is_seen
        self.stand()
        if kind == "psd_opened":
            self.psd_opened_ms = now_ms
        elif kind == "psd_closed":
            self.psd_closed_ms = now_ms
        elif kind == "train_doors_opened":
            self.train_doors_opened_ms = now_ms
        else:
            self.train_doors_closed_ms = now_ms

    def stand(self) -> None:
        self.changed, self.edges, self.moved_ms, self.has_moved, self.is_leaving = 0, 0, None, False, False

    def note_edges(self, changed: int, before: DoorsSeen, doors: DoorsSeen, log: EventLog) -> None:
        self.changed, self.edges = self.changed | changed, self.edges + changed.bit_count()
        self.moved_ms = log.now_ms if self.moved_ms is None else self.moved_ms
        # One sensor alone may be a fault.
        self.has_moved = self.has_moved or self.changed.bit_count() > 1
        if self.has_moved:
            self.judge_movement(before, doors, log)

    def judge_movement(self, before: DoorsSeen, doors: DoorsSeen, log: EventLog) -> None:
        """It has moved between two rows."""
        if before.train_closed is False and doors.train_closed is False:
            self.find("moved_with_doors_open", log, doors="a train door")
        elif before.psds_closed is False and doors.psds_closed is False:
            names = self.plan.names([number for number in doors.unlocked if number in before.unlocked])
            self.find("moved_with_doors_open", log, doors="a PSD", **names)

    def set_off(self, now_ms: int) -> None:
        self._note_unseen(now_ms)
        self.is_leaving = self.is_call

    def judge_departure(self, poll_ms: int, log: EventLog) -> None:
        self._note_unseen(log.now_ms)
        for each, name in ((ALL_PSDS, "psds_unseen"), (TRAIN_DOORS, "doors_unseen")):
            if each in self.unseen:
                self.limit(name)
                self.is_partial = True
        if not self.has_moved:
            return
        if not self.is_call:
            if self.commanded and ALL_PSDS not in self.unseen:
                total = len(self.plan.spec.psds) - len(self.plan.isolated)
                self.find("psd_not_opened", log, count=total, total=total)
        elif self.train_doors_opened_ms is None:
            if TRAIN_DOORS not in self.unseen and self._lasted(self.psd_opened_ms, self.psd_closed_ms, poll_ms):
                self.find("departed_train_doors_unopened", log)
        elif ALL_PSDS not in self.unseen:
            self._judge_psds(poll_ms, log)

    def _judge_psds(self, poll_ms: int, log: EventLog) -> None:
        # The lamp tells of the last cycle, and so only if the log has all of it.
        is_dark = self.judge.dor1 and self.judge.k2 and not self.judge.lit and not self.is_partial
        told = {} if self.commanded is None else {"commanded": self.commanded}
        if not self.had_psd_open or is_dark:
            if self._lasted(self.train_doors_opened_ms, self.train_doors_closed_ms, poll_ms):
                self.find("departed_psd_unopened", log, count=None, **told)
            return
        shut = [number for number in self.logged_psds if number not in self.opened_psds]
        shut = self.plan.left_shut(shut, self.car_type) if shut else []
        if any(number in self.unseen for number in shut):
            self.limit("psd_unseen")
        if shut and self.car_type is None and self.plan.may_be_short(shut, self.opened_psds):
            self.limit("may_be_short")
        elif (shut := [number for number in shut if number not in self.unseen]) and self._lasted(
            self.psd_opened_ms, self.psd_closed_ms, poll_ms
        ):
            total = len(shut) + len(self.opened_psds)
            self.find("departed_psd_unopened", log, count=len(shut), total=total, **self.plan.names(shut))

    def _lasted(self, opened_ms: int | None, closed_ms: int | None, poll_ms: int) -> bool:
        """Whether a slow logger looked often enough, while one kind of door was open, to have seen the other."""
        is_brief = opened_ms is not None and closed_ms is not None and 0 <= closed_ms - opened_ms < 3 * poll_ms
        if is_brief and poll_ms > HIDES_A_CYCLE_MS:
            self.limit("too_brief")
            return False
        return True

    def _note_unseen(self, now_ms: int) -> None:
        for each, since_ms in self.unknown_ms.items():
            if now_ms - since_ms >= HIDES_A_CYCLE_MS and each not in self.unseen and not self.is_leaving:
                self.unseen.append(each)
