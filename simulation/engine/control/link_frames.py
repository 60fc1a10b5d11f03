"""The frames of the door link: 11 bytes, most significant first.

    platform 2 | train 2 | time 3 | flags 1 | doors 1 | CRC 2

The time is the sender's clock in steps of 10 ms; trains and platforms keep the same time. `doors` is how many a side
the train has, or from 100 on a code for a second layout of as many.
The CRC is CRC-16/CCITT-FALSE over all before it.
"""

from binascii import crc_hqx
from dataclasses import dataclass, field
from struct import Struct
from typing import Final

# From the train, lowest bit first.
UP_FLAGS: Final = ("PSC", "MANUAL", "DOA-L", "DOA-R", "DMC-L", "DMC-R", "DOC", "DCC")
PSC: Final = 1
MANUAL: Final = 2
DOA_LEFT: Final = 4
DOA_RIGHT: Final = 8
DMC_LEFT: Final = 16
DMC_RIGHT: Final = 32
DOC: Final = 64
DCC: Final = 128
# From the platform.
DOWN_FLAGS: Final = ("PSC", "PSDS-CLOSED", "PSDS-OPEN", "WCC")
PSDS_CLOSED: Final = 2
PSDS_OPEN: Final = 4
WCC: Final = 8

FRAME_BYTES: Final = 11
TIME_STEP_MS: Final = 10
TIME_STEPS: Final = 1 << 24
CRC_START: Final = 0xFFFF
DROP_REASONS: Final = ("corrupt", "misaddressed", "stale", "replayed")
_pack_body: Final = Struct(">HHIB").pack
_pack_crc: Final = Struct(">H").pack


@dataclass(slots=True, init=False)
class Frame:
    platform: int
    train: int
    time: int
    flags: int
    doors: int

    def __init__(self, platform: int, train: int, time: int, flags: int, doors: int) -> None:
        self.platform, self.train, self.time, self.flags, self.doors = platform, train, time, flags, doors


def encode(platform: int, train: int, now_ms: int, flags: int, doors: int = 0) -> bytes:
    body = _pack_body(platform, train, now_ms // TIME_STEP_MS % TIME_STEPS << 8 | flags, doors)
    return body + _pack_crc(crc_hqx(body, CRC_START))


def decode(data: bytes) -> Frame | None:
    # A whole frame, with its CRC, leaves no remainder.
    if len(data) != FRAME_BYTES or crc_hqx(data, CRC_START):
        return None
    time = data[4] << 16 | data[5] << 8 | data[6]
    return Frame(data[0] << 8 | data[1], data[2] << 8 | data[3], time, data[7], data[8])


@dataclass(slots=True, eq=False)
class Receiver:
    """Takes only sound, fresh frames that are meant for it, and counts the others."""

    timeout_ms: int
    last: Frame | None = None
    last_data: bytes = b""
    sent_ms: int = 0
    accepted: int = 0
    dropped: dict[str, int] = field(default_factory=lambda: dict.fromkeys(DROP_REASONS, 0))

    def take(self, now_ms: int, data: bytes, platform: int, train: int | None) -> None:
        """`train` is None where any train may call."""
        frame = decode(data)
        if frame is None:
            self.dropped["corrupt"] += 1
            return
        sent_ms = (now_ms // TIME_STEP_MS - (now_ms // TIME_STEP_MS - frame.time) % TIME_STEPS) * TIME_STEP_MS
        if frame.platform != platform or (train is not None and train != frame.train):
            self.dropped["misaddressed"] += 1
        elif now_ms - sent_ms >= self.timeout_ms:
            self.dropped["stale"] += 1
        elif self.last and sent_ms <= self.sent_ms:
            self.dropped["replayed"] += 1
        else:
            self.last, self.last_data, self.sent_ms = frame, data, sent_ms
            self.accepted += 1

    def fresh(self, now_ms: int) -> Frame | None:
        return self.last if now_ms - self.sent_ms < self.timeout_ms else None
