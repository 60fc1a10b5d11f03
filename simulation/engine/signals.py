"""What passes between the plant and the controllers."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Final


class Verdict(StrEnum):
    ENTRY = "entry"
    SHORT = "short"
    GOOD = "good"
    OVER = "over"
    UNKNOWN = "unknown"


class DoorCommand(StrEnum):
    OPEN = "open"
    CLOSE = "close"


class DoorReport(StrEnum):
    """What a door's closed switch says, which need not be true."""

    CLOSED = "closed"
    OPEN = "open"
    ISOLATED = "isolated"


@dataclass(frozen=True, slots=True)
class BoardFace:
    verdict: Verdict | None = None
    step_mm: int | None = None

    @property
    def text(self) -> str | None:
        if self.step_mm is None:
            return None
        if abs(self.step_mm) >= 1000:
            return f"{self.step_mm // 1000:+}M"
        return f"{self.step_mm:+}" if self.step_mm else "0"

    @property
    def colour(self) -> str | None:
        if self.verdict is None:
            return None
        return "green" if self.verdict in (Verdict.ENTRY, Verdict.GOOD) else "red"


DARK_BOARD: Final = BoardFace()


@dataclass(frozen=True, slots=True)
class TrainMessage:
    """From the train's radio to the platform's."""

    car_type: str | None
    command: DoorCommand


@dataclass(frozen=True, slots=True)
class Notice:
    """Something that a unit reports. `part` names the device within the platform or train, if it is one."""

    kind: str
    part: str = ""
    details: dict[str, str | int | float | bool | None] = field(default_factory=dict)
