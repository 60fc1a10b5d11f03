"""The event log, and the digest that sums it up."""

from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any, TypeAlias

import msgspec

from simulation.engine.event_kinds import KINDS
from simulation.engine.signals import Notice

# `seq`, `t_s`, `level`, `kind`, `subject` and `message`, then the kind's own details.
Event: TypeAlias = dict[str, Any]


@dataclass(slots=True)
class EventLog:
    now_ms: int = 0
    count: int = 0
    digest: bytes = sha256().digest()
    untaken: list[Event] = field(default_factory=list)

    def emit(self, kind: str, subject: str, **details: str | int | float | bool | None) -> None:
        self.count += 1
        # Chained, because a running hash cannot be saved and restored.
        self.digest = sha256(self.digest + msgspec.json.encode([self.now_ms, kind, subject, details])).digest()
        level, wording = KINDS[kind]
        head = {"seq": self.count, "t_s": self.now_ms / 1000, "level": level, "kind": kind, "subject": subject}
        message = wording.format_map(details)
        self.untaken.append(head | {"message": message[0].upper() + message[1:]} | details)

    def pass_on(self, owner: str, notices: list[Notice]) -> None:
        """Logs a unit's notices, and empties its list."""
        for notice in notices:
            self.emit(notice.kind, f"{owner}/{notice.part}" if notice.part else owner, **notice.details)
        notices.clear()

    def take(self) -> list[Event]:
        taken, self.untaken = self.untaken, []
        return taken
