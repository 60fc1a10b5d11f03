"""LMCU, the local main control unit: works a platform's PSDs, and tells the train whether they are closed.

The PSDs open on the crew's radio command, and only while the TCU's verdict is `good`. Closing needs no verdict: a
sensor that fails during the dwell must not hold the PSDs open. They also close when the train moves out of position.
For driverless stock the WPCS decides instead, and the TCU's verdict plays no part.
"""

from dataclasses import dataclass, field

from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.common.signals import DoorCommand, DoorReport, Notice, TrainMessage, Verdict, count_of
from stations.spec import CarTypeSpec, PlatformSpec


@dataclass(slots=True, eq=False)
class Lmcu:
    spec: PlatformSpec
    radio_timeout_ms: int
    message: TrainMessage | None = None
    silent_ms: int = 0
    # The car type is kept through a radio dropout, until the train has gone.
    radio_type: str | None = None
    order: DoorCommand = DoorCommand.CLOSE
    # PSDs behind the last door of a short train stay shut.
    rearmost_mm: int = 0
    check_in_ms: int | None = None
    reported_open: bool = False
    notices: list[Notice] = field(default_factory=list)

    def listen(self, received: TrainMessage | None, train_in_reach: bool) -> None:
        self.silent_ms = 0 if received else min(self.silent_ms + TICK_MS, self.radio_timeout_ms)
        if received:
            self.message, self.radio_type = received, received.car_type
        elif not train_in_reach:
            self.message = self.radio_type = None
        elif self.silent_ms == self.radio_timeout_ms:
            self.message = None

    def step(self, verdict: Verdict | None, car_types: list[CarTypeSpec], reports: list[DoorReport]) -> None:
        command = self.message.command if self.message else None
        if command is DoorCommand.CLOSE or verdict not in (Verdict.GOOD, Verdict.UNKNOWN):
            self._order(DoorCommand.CLOSE)
        elif command is DoorCommand.OPEN and verdict is Verdict.GOOD and self.order is DoorCommand.CLOSE:
            self.rearmost_mm = max(car.door_positions_mm[-1] - car.door_width_mm for car in car_types)
            self._order(DoorCommand.OPEN)
        self._supervise(reports)

    def obey(self, order: DoorCommand, rearmost_mm: int, reports: list[DoorReport]) -> None:
        """Takes the WPCS's order in place of a `step`."""
        self.rearmost_mm = rearmost_mm
        self._order(order)
        self._supervise(reports)

    def count_unopened(self, reports: list[DoorReport]) -> tuple[int, int]:
        """Of the PSDs that an open command is for: those that report closed, and all."""
        ordered = [r for psd, r in zip(self.spec.psds, reports, strict=True) if psd.position_mm >= self.rearmost_mm]
        return ordered.count(DoorReport.CLOSED), len(ordered)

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
        shut, total = self.count_unopened(reports)
        if shut:
            self.notices.append(Notice("psd_not_opened", details={"count": shut, "total": total}))

    def _check_closed(self, reports: list[DoorReport]) -> None:
        count = count_of(DoorReport.OPEN, reports)
        if count and not self.reported_open:
            first = self.spec.psds[reports.index(DoorReport.OPEN)].number
            self.notices.append(
                Notice("psd_not_closed", details={"count": count, "total": len(reports), "first": first})
            )
        self.reported_open = count > 0
