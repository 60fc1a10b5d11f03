"""The platform's half of platform protection: tells each train that asks whether it may move there."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.messages import PlatformQuery, PlatformState
from simulation.engine.common.signals import DoorReport, Notice, count_of
from stations.spec import PlatformSpec

PSD_OPEN: Final = "psd"
EMERGENCY_STOP: Final = "emergency stop"


@dataclass(slots=True, eq=False)
class PlatformGuard:
    spec: PlatformSpec
    is_stopped: bool = False
    gap_occupied: bool = False
    # The PSDs that face an isolated door of the train that calls, and when it said so.
    keep_shut: tuple[int, ...] = ()
    told_ms: int = -1
    notices: list[Notice] = field(default_factory=list)

    def set_stop(self, is_stopped: bool) -> str | None:
        """Returns why not, if that changes nothing."""
        if is_stopped == self.is_stopped:
            return f"the emergency stop is already {'on' if is_stopped else 'off'}"
        self.is_stopped = is_stopped
        if is_stopped:
            self.notices.append(Notice("platform_stopped"))
        return None

    def step(self, gap_occupied: bool) -> None:
        if gap_occupied and not self.gap_occupied:
            self.notices.append(Notice("gap_occupied"))
        self.gap_occupied = gap_occupied

    def answer(self, query: PlatformQuery, reports: list[DoorReport]) -> PlatformState:
        if query.keep_shut is not None and query.sent_ms > self.told_ms:
            self.keep_shut, self.told_ms = query.keep_shut, query.sent_ms
        danger = EMERGENCY_STOP if self.is_stopped else PSD_OPEN if count_of(DoorReport.OPEN, reports) else None
        isolated = [psd.number for psd, r in zip(self.spec.psds, reports, strict=True) if r is DoorReport.ISOLATED]
        return PlatformState(self.spec.slug, query.sent_ms, danger, self.gap_occupied, tuple(isolated))
