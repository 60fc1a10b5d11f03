"""What passes between the plant and the controllers."""

from dataclasses import dataclass, field
from enum import StrEnum
from math import inf
from typing import Final

from stations.spec import Side

# Compiled code finds these at once, but must look up a member of an enum from outside the engine.
LEFT: Final = Side.LEFT
RIGHT: Final = Side.RIGHT


# With less room than this behind it, a train does not start to set back.
LEAST_SET_BACK_MM: Final = 300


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


def count_of(wanted: DoorReport, reports: list[DoorReport]) -> int:
    count = 0
    for report in reports:
        if report is wanted:
            count += 1
    return count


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


@dataclass(slots=True, init=False)
class TrainMessage:
    """From the train's radio to the platform's."""

    car_type: str | None
    command: DoorCommand

    def __init__(self, car_type: str | None, command: DoorCommand) -> None:
        self.car_type, self.command = car_type, command


@dataclass(frozen=True, slots=True)
class Notice:
    """Something that a unit reports. `part` names the device within the platform or train, if it is one."""

    kind: str
    part: str = ""
    details: dict[str, str | int | float | bool | None] = field(default_factory=dict)


@dataclass(slots=True)
class Wheel:
    """One tachometer's output: a count that runs both ways, and the time between its last two pulses."""

    pulses: int = 0
    # None once the pulses have stopped.
    period_s: float | None = None


@dataclass(frozen=True, slots=True)
class BaliseReading:
    id: str
    # The reader stamps it with how much of the last cycle's distance was run after the balise.
    share_since: float


@dataclass(slots=True)
class Advice:
    """The cab signal: the speed to drive at, and the acceleration that keeps to it."""

    speed_mps: float = 0.0
    acceleration_mps2: float = -1.0
    # To keep a running time: pull for no more acceleration than this, and coast if that needs no traction.
    pull_mps2: float = inf
    # Too near the point where it must stop for a start to be worth making.
    stay: bool = True
    # How far and how fast it may set back.
    back_room_mm: float = 0.0
    back_mps: float = 0.0


@dataclass(frozen=True, slots=True)
class DoorSignals:
    """For one side: open authorisation, maintain closed, open command, close command."""

    doa: bool = False
    dmc: bool = True
    doc: bool = False
    dcc: bool = False


@dataclass(frozen=True, slots=True)
class Desk:
    """The door controls in the cab of driverless stock."""

    selector: Side | None = None
    open_button: bool = False
    close_button: bool = False


class Berthing(StrEnum):
    """The stages of a driverless train's call, as the cab's display unit shows them."""

    RUNNING = "running"
    PROVING = "awaiting_psc"
    CORRECTING = "correcting"
    NO_PSC = "no_psc"
    OPENING = "opening"
    DWELL = "dwell"
    CLOSING = "closing"
    LEAVING = "leaving"
