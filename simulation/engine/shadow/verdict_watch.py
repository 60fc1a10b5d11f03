"""Holds the real TCU's verdict against ours."""

from dataclasses import dataclass
from typing import Final

from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import Verdict
from simulation.engine.shadow.stay import Stay

# The real TCU may lag ours, so a moving train's verdicts are not compared.
DISAGREE_MS: Final = 2_000
# Nothing but the laser divides these two.
ALIKE: Final = {Verdict.ENTRY: Verdict.SHORT}


@dataclass(slots=True, eq=False)
class VerdictWatch:
    # When the two will have differed for long enough.
    due_ms: int | None = None

    def compare(self, ours: Verdict | None, real: Verdict | None, stay: Stay, wait_ms: int, log: EventLog) -> None:
        if (
            ours is None
            or real is None
            or ours is Verdict.UNKNOWN
            or ALIKE.get(ours, ours) is ALIKE.get(real, real)
            or "tcu_disagrees" in stay.found
        ):
            self.due_ms = None
            return
        self.due_ms = min(log.now_ms + wait_ms, log.now_ms + wait_ms if self.due_ms is None else self.due_ms)
        if log.now_ms >= self.due_ms:
            self.due_ms = None
            stay.find("tcu_disagrees", log, real_verdict=real, verdict=ours)
