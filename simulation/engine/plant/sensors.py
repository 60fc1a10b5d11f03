"""The photo sensors and the laser of a platform, worked out from the shape of the train."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.plant.faults import Faults
from stations.spec import CarTypeSpec, LaserSpec, PlatformSpec
from stations.spec.platform import SENSOR_NAMES

CHATTER_MS: Final = 250


@dataclass(slots=True, eq=False)
class PhotoSensors:
    """Nine beams, as the bits of one number: the sensor code, and C above it."""

    spec: PlatformSpec
    # The stop errors at which a car's end crosses a beam, in order, and which beam each one is.
    edges_mm: list[int] = field(default_factory=list)
    edge_bits: list[int] = field(default_factory=list)
    edges_passed: int = 0
    blocked: int = 0
    stuck_on: int = 0
    stuck_off: int = 0
    chattering: int = 0
    flipped: int = 0
    signal: int = 0
    # Each value that the signal has had since the TCU last read it.
    changes: list[int] = field(default_factory=list)

    def expect(self, car_type: CarTypeSpec | None) -> None:
        """Starts on a train that has yet to reach the first beam, or on none."""
        ends_mm = car_type.body_ends_mm if car_type else ()
        edges = sorted((at - end, 1 << bit) for bit, at in enumerate(self.spec.sensor_positions_mm) for end in ends_mm)
        self.edges_mm, self.edge_bits = [at_mm for at_mm, _ in edges], [bit for _, bit in edges]
        self.edges_passed = self.blocked = 0
        self._latch()

    def sweep(self, error_mm: float) -> None:
        """Gives the edges one by one, in order: at line speed a whole gap passes a beam within one tick."""
        # An edge exactly at the stop error has not happened yet: a beam on the nose is OFF, on a rear end ON.
        edges_mm, passed = self.edges_mm, self.edges_passed
        while passed < len(edges_mm) and edges_mm[passed] < error_mm:
            passed += 1
        while passed and edges_mm[passed - 1] >= error_mm:
            passed -= 1
        while self.edges_passed != passed:
            forward = passed > self.edges_passed
            self.blocked ^= self.edge_bits[self.edges_passed if forward else self.edges_passed - 1]
            self.edges_passed += 1 if forward else -1
            self._latch()

    def read_faults(self, faults: Faults) -> None:
        stuck = [faults.stuck("sensor_stuck_on", "sensor_stuck_off", f"{self.spec.slug}/{n}") for n in SENSOR_NAMES]
        self.stuck_on = sum(1 << bit for bit, state in enumerate(stuck) if state is True)
        self.stuck_off = sum(1 << bit for bit, state in enumerate(stuck) if state is False)
        loose = [faults.has("sensor_chatter", f"{self.spec.slug}/{name}") for name in SENSOR_NAMES]
        self.chattering = sum(1 << bit for bit, chatters in enumerate(loose) if chatters)
        self.flipped &= self.chattering
        self._latch()

    def chatter(self, now_ms: int) -> None:
        self.flipped = self.chattering if now_ms // CHATTER_MS % 2 else 0
        self._latch()

    def _latch(self) -> None:
        signal = (self.blocked ^ self.flipped | self.stuck_on) & ~self.stuck_off
        if signal != self.signal:
            self.signal = signal
            self.changes.append(signal)


@dataclass(slots=True, eq=False)
class Laser:
    spec: LaserSpec | None
    working: bool = False
    offset_mm: float = 0.0
    # Along the beam to the cab front, or None when there is no cab in it.
    range_mm: float | None = None
    first_mm: int = 0
    last_mm: int = 0
    slant: float = 1.0

    def __post_init__(self) -> None:
        if self.spec:
            self.first_mm, self.last_mm, self.slant = self.spec.first_mm, self.spec.last_mm, self.spec.slant

    def measure(self, error_mm: float | None, nose_offset_mm: int) -> None:
        spec = self.spec
        if (
            spec is not None
            and self.working
            and error_mm is not None
            and self.first_mm <= round(error_mm) <= self.last_mm
        ):
            nose_mm = error_mm + nose_offset_mm + self.offset_mm
            self.range_mm = round((spec.position_mm - nose_mm) * self.slant, 1)
        else:
            self.range_mm = None

    def read_faults(self, faults: Faults, platform: str) -> None:
        self.working = self.spec is not None and not faults.has("laser_failed", platform)
        self.offset_mm = faults.value("laser_offset", platform)
