"""LMCU, the local main control unit: works a platform's PSDs, and tells the train whether they are closed.

The PSDs open on the crew's radio command, and only while the TCU's verdict is `good`. Closing needs no verdict: a
sensor that fails during the dwell must not hold the PSDs open. They also close when the train moves out of position.
For driverless stock the WPCS decides instead, and the TCU's verdict plays no part. Whoever gives the order, a PSD opens
only where a door of the train faces it.
"""

from dataclasses import dataclass, field

from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.common.doorways import door_code, facing_psds
from simulation.engine.common.signals import DoorCommand, DoorReport, Notice, TrainMessage, Verdict, count_of
from simulation.engine.control.wpcs import Wpcs
from stations.spec import CarTypeSpec, PlatformSpec


@dataclass(slots=True, eq=False)
class Lmcu:
    spec: PlatformSpec
    radio_timeout_ms: int
    car_types: tuple[CarTypeSpec, ...] = ()
    message: TrainMessage | None = None
    silent_ms: int = 0
    # The car type is kept through a radio dropout, until the train has gone.
    radio_type: str | None = None
    order: DoorCommand = DoorCommand.CLOSE
    # A PSD that has not yet unlocked does so only while whoever ordered it open is still heard to want that.
    may_unlock: bool = False
    # The verdict when the PSDs opened.
    opened_at: Verdict | None = None
    # By number: the PSDs that face no door, those that face an isolated one, and both, which stay shut.
    unfaced: tuple[int, ...] = ()
    withheld: tuple[int, ...] = ()
    kept_shut: tuple[int, ...] = ()
    is_unsure: bool = False
    crew_is_closing: bool = False
    check_in_ms: int | None = None
    reported_open: bool = False
    notices: list[Notice] = field(default_factory=list)
    has_passengers: bool = False

    def listen(self, received: TrainMessage | None, train_in_reach: bool) -> None:
        self.silent_ms = 0 if received else min(self.silent_ms + TICK_MS, self.radio_timeout_ms)
        if received:
            self.message, self.radio_type = received, received.car_type
        elif self.silent_ms == self.radio_timeout_ms:
            self.message, self.radio_type = None, self.radio_type if train_in_reach else None

    def withhold(self, numbers: tuple[int, ...]) -> None:
        self.withheld, self.kept_shut = numbers, self.unfaced + numbers

    def work(
        self, now_ms: int, wpcs: Wpcs, verdict: Verdict | None, sensed: list[CarTypeSpec], reports: list[DoorReport]
    ) -> None:
        """Obeys the WCC, or else a driverless train with PSC, or else the crew. `sensed` is what the train may be."""
        # The WCC gets PSDs that the crew is closing only once that is over, since the train's doors may yet reopen.
        self.crew_is_closing = self.crew_is_closing and self.check_in_ms is not None and not wpcs.wcc_opened
        if self.crew_is_closing or not wpcs.is_in_charge:
            self.may_unlock = self.message is not None and self.message.command is DoorCommand.OPEN
            if wpcs.wcc_opened and not self.may_unlock:
                self._order(DoorCommand.CLOSE)
            was = self.order
            self.step(verdict, sensed, reports)
            if self.order is not was:
                self.crew_is_closing = self.message is not None and self.order is DoorCommand.CLOSE
            wpcs.stand_by(self.order)
            return
        self.may_unlock = wpcs.wcc_has_control or wpcs.authorises
        if wpcs.order is DoorCommand.OPEN and self.order is DoorCommand.CLOSE:
            code = wpcs.door_code(now_ms)
            told = [car for car in self.car_types if door_code(car, self.car_types) == code]
            self._choose_psds(verdict, told or (sensed if verdict else []))
        self._order(wpcs.order)
        self._supervise(reports)

    def step(self, verdict: Verdict | None, car_types: list[CarTypeSpec], reports: list[DoorReport]) -> None:
        command = self.message.command if self.message else None
        has_moved = verdict is None or verdict not in (Verdict.GOOD, Verdict.UNKNOWN, self.opened_at)
        if command is DoorCommand.CLOSE or has_moved:
            self._order(DoorCommand.CLOSE)
        elif command is DoorCommand.OPEN and verdict is Verdict.GOOD and self.order is DoorCommand.CLOSE:
            self._choose_psds(verdict, car_types)
            self._order(DoorCommand.OPEN)
        self._supervise(reports)

    def hear_psds(self, notices: list[Notice]) -> None:
        """Among passengers a PSD's first reopening is routine, and no fault."""
        is_routine = self.has_passengers and any(notice.details.get("attempt") == 1 for notice in notices)
        if is_routine and self.order is DoorCommand.CLOSE and not self.reported_open:
            spec = self.spec
            self.check_in_ms = to_tick_ms(
                spec.psd_open_s + spec.psd_retry_pause_s + spec.psd_close_s + spec.psd_grace_s
            )

    def has_opened(self, reports: list[DoorReport]) -> bool:
        return self.order is DoorCommand.OPEN and not self.unopened(reports)

    def unopened(self, reports: list[DoorReport]) -> list[int]:
        """Of the PSDs that an open command is for, those that report closed."""
        if self.order is DoorCommand.CLOSE or not count_of(DoorReport.CLOSED, reports):
            return []
        shut = [psd.number for psd, report in zip(self.spec.psds, reports, strict=True) if report is DoorReport.CLOSED]
        return [number for number in shut if number not in self.kept_shut]

    def _choose_psds(self, verdict: Verdict | None, car_types: list[CarTypeSpec]) -> None:
        """Those that face a door of every train that this may be. Only the WCC opens with no train, and then all."""
        faced = [set(facing_psds(self.spec, car)) - {0} for car in car_types]
        self.unfaced = tuple([psd.number for psd in self.spec.psds if any(psd.number not in own for own in faced)])
        self.opened_at, self.is_unsure = verdict, any(own != faced[0] for own in faced)
        self.withhold(self.withheld)
        if self.is_unsure:
            names = " or ".join(car.slug for car in car_types)
            self.notices.append(Notice("car_type_unknown", details={"car_types": names}))

    def _order(self, order: DoorCommand) -> None:
        if order is not self.order:
            self.order = order
            stroke_s = self.spec.psd_open_s if order is DoorCommand.OPEN else self.spec.psd_close_s
            self.check_in_ms = to_tick_ms(stroke_s + self.spec.psd_grace_s)

    def _supervise(self, reports: list[DoorReport]) -> None:
        if self.check_in_ms is not None:
            self.check_in_ms -= TICK_MS
            if self.check_in_ms > 0:
                return
            self.check_in_ms = None
            if self.order is DoorCommand.OPEN:
                self._check_opened(reports)
        if self.order is DoorCommand.CLOSE:
            self._check_closed(reports)

    def _check_opened(self, reports: list[DoorReport]) -> None:
        if shut := self.unopened(reports):
            total, numbers = len(reports) - len(set(self.kept_shut)), " ".join(map(str, shut))
            self.notices.append(Notice("psd_not_opened", details={"count": len(shut), "total": total, "psds": numbers}))

    def _check_closed(self, reports: list[DoorReport]) -> None:
        count = count_of(DoorReport.OPEN, reports)
        if count and not self.reported_open:
            first = self.spec.psds[reports.index(DoorReport.OPEN)].number
            self.notices.append(
                Notice("psd_not_closed", details={"count": count, "total": len(reports), "first": first})
            )
        self.reported_open = count > 0
