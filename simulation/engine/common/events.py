"""The event log, and the digest that sums it up."""

from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any, Final, TypeAlias

import msgspec

from simulation.engine.common.event_kinds import KINDS, message_of
from simulation.engine.common.signals import Notice

# The fields of HEAD, then the kind's own details.
Event: TypeAlias = dict[str, Any]
# An alarm's kind and subject, and the unit if it names one. What repeats under one key is one alarm.
AlarmKey: TypeAlias = tuple[str, str, str]

HEAD: Final = ("seq", "t_s", "level", "kind", "subject", "message")
ALARM_LEVELS: Final = ("alarm", "hazard")
FIRST_DIGEST: Final = sha256().digest()


def details_of(event: Event) -> dict[str, Any]:
    return {key: value for key, value in event.items() if key not in HEAD}


def time_ms_of(event: Event) -> int:
    return round(float(event["t_s"]) * 1000)


def alarm_key_of(event: Event) -> AlarmKey | None:
    """Of the alarm that an event raises or clears, if it does either."""
    if event["level"] in ALARM_LEVELS or event["kind"] == "alarm_cleared":
        return event.get("alarm") or event["kind"], event["subject"], event.get("unit", "")
    return None


def digest_after(digest: bytes, now_ms: int, kind: str, subject: str, details: dict[str, Any]) -> bytes:
    """Chained, because a running hash cannot be saved and restored."""
    return sha256(digest + msgspec.json.encode([now_ms, kind, subject, details])).digest()


@dataclass(slots=True, eq=False)
class EventLog:
    now_ms: int = 0
    count: int = 0
    digest: bytes = FIRST_DIGEST
    untaken: list[Event] = field(default_factory=list)
    # Raised, and not yet back to normal.
    standing_alarms: dict[AlarmKey, Event] = field(default_factory=dict)
    # What an alarm says besides, by train or platform, so that its remedies fit the stock and the place.
    scenes: dict[str, dict[str, str]] = field(default_factory=dict)

    def emit(self, kind: str, subject: str, **details: str | int | float | bool | None) -> None:
        level = KINDS[kind][0]
        if level in ALARM_LEVELS:
            for name, value in self.scenes.get(subject.partition("/")[0], {}).items():
                details.setdefault(name, value)
        self.count += 1
        self.digest = digest_after(self.digest, self.now_ms, kind, subject, details)
        head = {"seq": self.count, "t_s": self.now_ms / 1000, "level": level, "kind": kind, "subject": subject}
        event = head | {"message": message_of(kind, details)} | details
        self.untaken.append(event)
        if level in ALARM_LEVELS and (key := alarm_key_of(event)):
            self.standing_alarms[key] = event

    def stands(self, kind: str, subject: str) -> bool:
        return (kind, subject, "") in self.standing_alarms

    def clear(self, kind: str, subject: str, unit: str = "") -> None:
        """Logs that an alarm is back to normal, if it stood."""
        if self.standing_alarms.pop((kind, subject, unit), None):
            self.emit("alarm_cleared", subject, alarm=kind, **({"unit": unit} if unit else {}))

    def pass_on(self, owner: str, notices: list[Notice]) -> None:
        """Logs a unit's notices, and empties its list."""
        if notices:
            for notice in notices:
                self.emit(notice.kind, f"{owner}/{notice.part}" if notice.part else owner, **notice.details)
            notices.clear()

    def take(self) -> list[Event]:
        taken, self.untaken = self.untaken, []
        return taken
