"""The train's PSD radio unit: holds the platform's last word on its PSDs until that goes stale."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.signals import DoorCommand, Notice

# The first answer to a close command may be given before the PSDs have moved on the open command before it.
ANSWERS_AFTER_OPENING: Final = 2


@dataclass(slots=True, eq=False)
class TrainRadio:
    timeout_ms: int
    psds_closed: bool | None = None
    silent_ms: int = 0
    notices: list[Notice] = field(default_factory=list)
    # Until the platform's word is newer than the train's last open command.
    answers_due: int = 0

    @property
    def is_lost(self) -> bool:
        return self.psds_closed is None

    @property
    def is_up_to_date(self) -> bool:
        return self.answers_due == 0

    def step(self, received: bool | None, alongside: bool, command: DoorCommand = DoorCommand.CLOSE) -> None:
        if not alongside:
            self.answers_due = 0
        elif command is DoorCommand.OPEN:
            self.answers_due = ANSWERS_AFTER_OPENING
        elif self.answers_due and received is not None:
            self.answers_due -= 1
        if received is not None or not alongside:
            self.psds_closed, self.silent_ms = received, 0
        elif self.silent_ms < self.timeout_ms:
            self.silent_ms += TICK_MS
            if self.silent_ms >= self.timeout_ms:
                self.psds_closed = None
                self.notices.append(Notice("radio_lost"))
