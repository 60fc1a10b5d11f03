"""The link between a driverless train and one platform, as it really is: bytes that take time, and may be harmed."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import TICK_MS
from simulation.engine.plant.faults import Faults
from stations.spec import DoorLink, PlatformSpec
from stations.spec.signalling import LinkFigures

# CRC-16 finds any three wrong bits in a frame of this length.
MOST_FLIPPED_BITS: Final = 3
KEPT_FOR_REPLAY: Final = 5


@dataclass(slots=True, eq=False)
class Channel:
    """One direction of the link."""

    # Each frame with the time at which its last bit arrives.
    in_the_air: list[tuple[int, bytes]] = field(default_factory=list)
    overheard: list[bytes] = field(default_factory=list)

    def receive(self, now_ms: int) -> list[bytes]:
        if not self.in_the_air:
            return []
        arrived = [frame for due_ms, frame in self.in_the_air if due_ms <= now_ms]
        if len(arrived) == len(self.in_the_air):
            self.in_the_air.clear()
        else:
            self.in_the_air = [entry for entry in self.in_the_air if entry[0] > now_ms]
        return arrived


@dataclass(slots=True, eq=False)
class Link:
    kind: DoorLink
    figures: LinkFigures
    spec: PlatformSpec
    chance: Stream
    uplink: Channel = field(default_factory=Channel)
    is_dead: bool = False
    corruption_rate: float = 0.0
    replay_rate: float = 0.0
    delay_ms: int = 0
    has_plate: bool = True
    # Worked out once.
    reach_mm: float = 0.0
    bits_per_s: int = 0
    interference_rate: float = 0.0

    def __post_init__(self) -> None:
        zone_mm = self.spec.loop_zone_mm if self.kind is DoorLink.LOOP else self.spec.transponder_zone_mm
        self.reach_mm = float(self.figures.reach_mm or zone_mm)
        self.bits_per_s, self.interference_rate = self.figures.bits_per_s, self.figures.interference_rate

    def reaches(self, error_mm: float) -> bool:
        """Whether an antenna that far from the stop mark is in reach."""
        return not self.is_dead and abs(error_mm) <= self.reach_mm

    def is_on_plate(self, error_mm: float) -> bool:
        return self.has_plate and abs(error_mm) <= self.spec.plate_zone_mm

    def carry(self, now_ms: int, frame: bytes, channel: Channel) -> None:
        airtime_ms = len(frame) * 8_000 // self.bits_per_s
        due_ms = now_ms + self.delay_ms + (airtime_ms + TICK_MS // 2) // TICK_MS * TICK_MS
        harmed = self.chance.happens(self.corruption_rate) or self.chance.happens(self.interference_rate)
        channel.in_the_air.append((due_ms, self._corrupted(frame) if harmed else frame))
        if self.replay_rate:
            channel.overheard = [*channel.overheard[-KEPT_FOR_REPLAY:], frame]
            if self.chance.happens(self.replay_rate):
                channel.in_the_air.append((due_ms, channel.overheard[0]))

    def read_faults(self, faults: Faults) -> None:
        slug = self.spec.slug
        self.is_dead = faults.has("psc_lost", slug)
        self.corruption_rate = faults.value("link_corruption", slug)
        self.replay_rate = faults.value("link_replay", slug)
        self.delay_ms = round(faults.value("link_delay", slug) * 1000)
        self.has_plate = not faults.has("berthing_plate_failed", slug)

    def _corrupted(self, frame: bytes) -> bytes:
        flips = 0
        for _ in range(1 + int(self.chance.uniform() * MOST_FLIPPED_BITS)):
            flips |= 1 << int(self.chance.uniform() * len(frame) * 8)
        return (int.from_bytes(frame, "big") ^ flips).to_bytes(len(frame), "big")
