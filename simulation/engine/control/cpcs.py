"""CPCS, the carborne PSD control system: the train's end of the door link.

It keeps the order of the doors. The train's own doors get the open command only once the PSDs have opened, and the
PSDs get the close command only once the train's doors have closed.
"""

from dataclasses import dataclass

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.signals import DoorSignals
from simulation.engine.control import link_frames as frames


@dataclass(slots=True, eq=False)
class Cpcs:
    train: int
    # As `door_code` gives it.
    doors_per_side: int
    cycle_ms: int
    lead_ms: int
    receiver: frames.Receiver
    # Radio proves no position, so with it PSC also needs the berthing plate.
    needs_plate: bool = False
    # All three are false without a fresh answer: a link that has timed out proves nothing.
    psc: bool = False
    psds_closed: bool = False
    psds_open: bool = False
    open_since_ms: int = 0
    # The train's own doors have had the open command, since the PSDs opened.
    has_passed_doc: bool = False
    asking: bool = False
    sent_ms: int = -1_000_000
    last_sent: bytes = b""

    def ask(self, wants_psc: bool, on_plate: bool) -> None:
        self.asking = wants_psc and (on_plate or not self.needs_plate)

    def listen(self, now_ms: int, arrived: list[bytes], platform: int) -> None:
        for data in arrived:
            self.receiver.take(now_ms, data, platform, self.train)
        frame = self.receiver.fresh(now_ms)
        flags = frame.flags if frame and frame.platform == platform and self.asking else 0
        self.psc = bool(flags & frames.PSC)
        self.psds_closed = self.psc and bool(flags & frames.PSDS_CLOSED)
        if not self.psds_open:
            self.open_since_ms = now_ms
        self.psds_open = self.psc and bool(flags & frames.PSDS_OPEN)
        self.has_passed_doc = self.has_passed_doc and self.psds_open

    def for_train_doors(self, now_ms: int, signals: DoorSignals) -> DoorSignals:
        if signals.doc and not (self.psds_open and now_ms - self.open_since_ms >= self.lead_ms):
            return DoorSignals(signals.doa, signals.dmc, False, signals.dcc)
        if signals.doc and signals.doa and not signals.dmc:
            self.has_passed_doc = True
        return signals

    def frames_due(
        self, now_ms: int, platform: int, left: DoorSignals, right: DoorSignals, by_hand: bool, doors_closed: bool
    ) -> list[bytes]:
        """One for each cycle that has begun since the last call."""
        if now_ms - self.sent_ms < self.cycle_ms:
            return []
        flags = (
            self.asking * frames.PSC
            | by_hand * frames.MANUAL
            | left.doa * frames.DOA_LEFT
            | right.doa * frames.DOA_RIGHT
            | left.dmc * frames.DMC_LEFT
            | right.dmc * frames.DMC_RIGHT
            | left.doc * frames.DOC
            | (left.dcc and doors_closed) * frames.DCC
        )
        first_ms = self.sent_ms + self.cycle_ms if now_ms - self.sent_ms < self.cycle_ms + TICK_MS else now_ms
        due, at_ms = [], first_ms
        while at_ms <= now_ms:
            self.sent_ms, self.last_sent = at_ms, frames.encode(platform, self.train, at_ms, flags, self.doors_per_side)
            due.append(self.last_sent)
            at_ms += self.cycle_ms
        return due
