"""WPCS, the wayside PSD control system: the platform's end of the door link.

It answers a train's PSC, and while that stays fresh it works the PSDs by the door table. Without it they stay as they
are. The WCC, the wayside command centre, can take the PSDs over by hand; the WPCS then only reports them.
"""

from dataclasses import dataclass

from simulation.engine.common.signals import LEFT, DoorCommand, DoorReport, DoorSignals, count_of
from simulation.engine.control import link_frames as frames
from simulation.engine.control.door_table import door_order
from stations.spec import PlatformSpec


@dataclass(slots=True, eq=False)
class Wpcs:
    spec: PlatformSpec
    number: int
    as_printed: bool
    receiver: frames.Receiver
    order: DoorCommand = DoorCommand.CLOSE
    # PSDs behind a short train stay shut.
    rearmost_mm: int = 0
    wcc_has_control: bool = False
    obeyed_flags: int = -1
    answered: int = 0

    def is_in_charge(self, now_ms: int) -> bool:
        return self.wcc_has_control or self.order is DoorCommand.OPEN or self.receiver.fresh(now_ms) is not None

    def hand_to_wcc(self, taken: bool, order: DoorCommand) -> None:
        """The PSDs stay as they are, until whoever now has them says otherwise."""
        self.wcc_has_control, self.order, self.obeyed_flags = taken, order, -1

    def wcc_order(self, order: DoorCommand) -> None:
        self.order, self.rearmost_mm = order, self.spec.start_mm

    def listen(self, now_ms: int, arrived: list[bytes], stuck: bool) -> None:
        for data in arrived:
            self.receiver.take(now_ms, data, self.number, None)
        frame = self.receiver.fresh(now_ms)
        if frame is None or stuck or self.wcc_has_control or not frame.flags & frames.PSC:
            self.obeyed_flags = -1
        elif frame.flags != self.obeyed_flags:
            self.obeyed_flags = flags = frame.flags
            doa, dmc = (
                (frames.DOA_LEFT, frames.DMC_LEFT) if self.spec.side is LEFT else (frames.DOA_RIGHT, frames.DMC_RIGHT)
            )
            signals = DoorSignals(*(bool(flags & bit) for bit in (doa, dmc, frames.DOC, frames.DCC)))
            self.order = door_order(signals, bool(flags & frames.MANUAL), self.as_printed) or self.order
            self.rearmost_mm = sorted((psd.position_mm for psd in self.spec.psds), reverse=True)[: max(1, frame.doors)][
                -1
            ]

    def answers(self, reports: list[DoorReport]) -> list[bytes]:
        """One to the newest frame taken since the last call."""
        frame, receiver = self.receiver.last, self.receiver
        if frame is None or receiver.accepted == self.answered:
            return []
        self.answered = receiver.accepted
        flags = frame.flags & frames.PSC | self.wcc_has_control * frames.WCC
        if not count_of(DoorReport.OPEN, reports):
            flags |= frames.PSDS_CLOSED
        elif self.order is DoorCommand.OPEN and not self._any_still_shut(reports):
            flags |= frames.PSDS_OPEN
        # It echoes the train's time, so that the train knows how old a question this answers.
        return [frames.encode(self.number, frame.train, receiver.sent_ms, flags)]

    def _any_still_shut(self, reports: list[DoorReport]) -> bool:
        return any(
            report is DoorReport.CLOSED and self.spec.psds[place].position_mm >= self.rearmost_mm
            for place, report in enumerate(reports)
        )
