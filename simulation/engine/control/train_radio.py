"""The train's PSD radio unit: holds the platform's last word on its PSDs until that goes stale."""

from dataclasses import dataclass, field

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.signals import Notice


@dataclass(slots=True, eq=False)
class TrainRadio:
    timeout_ms: int
    psds_closed: bool | None = None
    silent_ms: int = 0
    notices: list[Notice] = field(default_factory=list)

    @property
    def is_lost(self) -> bool:
        return self.psds_closed is None

    def step(self, received: bool | None, alongside: bool) -> None:
        if received is not None or not alongside:
            self.psds_closed, self.silent_ms = received, 0
        elif self.silent_ms < self.timeout_ms:
            self.silent_ms += TICK_MS
            if self.silent_ms >= self.timeout_ms:
                self.psds_closed = None
                self.notices.append(Notice("radio_lost"))
