"""WPCS, the wayside PSD control system: the platform's end of the door link.

It answers a train's PSC, and while that stays fresh it works the PSDs by the door table. Without it they stay as they
are. The WCC, the wayside command centre, can take the PSDs over by hand; the WPCS then only reports them.
"""

from dataclasses import dataclass
from typing import Final

from simulation.engine.common.signals import LEFT, DoorCommand, DoorReport, DoorSignals, count_of
from simulation.engine.control import link_frames as frames
from simulation.engine.control.door_table import door_order
from stations.spec import PlatformSpec

NOT_TAKEN: Final = "the WCC has not taken these PSDs over"
# In place of the flags that it obeys, until it has looked at the last frame.
UNREAD: Final = 1 << 16


@dataclass(slots=True, eq=False)
class Wpcs:
    spec: PlatformSpec
    number: int
    as_printed: bool
    receiver: frames.Receiver
    order: DoorCommand = DoorCommand.CLOSE
    wcc_has_control: bool = False
    # PSDs that the WCC has opened close when it hands them back, unless a train wants them open.
    wcc_opened: bool = False
    obeyed_flags: int = -1
    # Whether those flags let a PSD unlock.
    authorises: bool = False
    answered: int = 0

    @property
    def is_in_charge(self) -> bool:
        return self.wcc_has_control or self.obeyed_flags >= 0

    def door_code(self, now_ms: int) -> int | None:
        """Of the train that it hears, if it hears one."""
        frame = self.receiver.fresh(now_ms)
        return frame.doors if frame else None

    def hand_to_wcc(self, taken: bool, order: DoorCommand) -> str | None:
        """Returns why not. The PSDs stay as they are, until whoever now has them says otherwise."""
        if taken == self.wcc_has_control:
            return "the WCC already has these PSDs" if taken else NOT_TAKEN
        self.wcc_has_control, self.order, self.obeyed_flags = taken, order, -1 if taken else UNREAD
        return None

    def wcc_order(self, order: DoorCommand) -> str | None:
        if not self.wcc_has_control:
            return NOT_TAKEN
        self.order, self.wcc_opened = order, order is DoorCommand.OPEN
        return None

    def stand_by(self, order: DoorCommand) -> None:
        """While the crew has the PSDs. What a train asks for meanwhile is read again, so that it is not lost."""
        self.order, self.wcc_opened = order, False
        if self.obeyed_flags >= 0:
            self.obeyed_flags = UNREAD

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
            if self.wcc_opened and not signals.doa:
                self.order = DoorCommand.CLOSE
            self.wcc_opened = False
            order = door_order(signals, bool(flags & frames.MANUAL), self.as_printed)
            self.order = order or self.order
            self.authorises = order is DoorCommand.OPEN or (signals.doa and not signals.dmc)

    def answers(self, reports: list[DoorReport], have_opened: bool = True) -> list[bytes]:
        """One to the newest frame taken since the last call."""
        frame, receiver = self.receiver.last, self.receiver
        if frame is None or receiver.accepted == self.answered:
            return []
        self.answered = receiver.accepted
        flags = frame.flags & frames.PSC | self.wcc_has_control * frames.WCC
        if not count_of(DoorReport.OPEN, reports):
            flags |= frames.PSDS_CLOSED
        elif self.order is DoorCommand.OPEN and have_opened:
            flags |= frames.PSDS_OPEN
        # It echoes the train's time, so that the train knows how old a question this answers.
        return [frames.encode(self.number, frame.train, receiver.sent_ms, flags)]
