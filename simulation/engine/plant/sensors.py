"""The photo sensors and the laser of a platform, worked out from the shape of the train.

Each device draws its mounting error once, and a sensor its response time too. The laser draws noise at each reading.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import TICK_MS
from simulation.engine.plant.faults import Faults
from stations.spec import CarTypeSpec, LaserSpec, PlatformSpec
from stations.spec.platform import SENSOR_NAMES

CHATTER_MS: Final = 250


@dataclass(slots=True, eq=False)
class PhotoSensors:
    """Nine beams, as the bits of one number: the sensor code, and C above it."""

    spec: PlatformSpec
    # Of each beam: how far forward of its place it is mounted, and how late it answers. Empty if all are exact.
    misplaced_mm: list[float] = field(default_factory=list)
    delays_ms: list[float] = field(default_factory=list)
    # The stop errors at which a car's end crosses a beam, in order, and which beam each one is.
    edges_mm: list[float] = field(default_factory=list)
    edge_bits: list[int] = field(default_factory=list)
    edges_passed: int = 0
    # Kept only for beams that answer late: where the train was, its last tick's travel, and the edges on their way.
    error_mm: float | None = None
    travel_mm: float = 0.0
    due: list[tuple[float, int]] = field(default_factory=list)
    blocked: int = 0
    stuck_on: int = 0
    stuck_off: int = 0
    chattering: int = 0
    flipped: int = 0
    signal: int = 0
    # Each value that the signal has had since the TCU last read it.
    changes: list[int] = field(default_factory=list)

    @staticmethod
    def of(spec: PlatformSpec, seed: int) -> "PhotoSensors":
        if not (spec.mounting_error_mm or spec.response_ms):
            return PhotoSensors(spec)
        streams = [Stream.of(seed, f"{spec.slug}/{name}") for name in SENSOR_NAMES]
        misplaced_mm = [stream.within(spec.mounting_error_mm) for stream in streams]
        delays_ms = [stream.uniform() * spec.response_ms for stream in streams if spec.response_ms]
        return PhotoSensors(spec, misplaced_mm, delays_ms)

    def expect(self, car_type: CarTypeSpec | None) -> None:
        """Starts on a train that has yet to reach the first beam, or on none."""
        ends_mm = car_type.body_ends_mm if car_type else ()
        beams_mm = [float(at_mm) for at_mm in self.spec.sensor_positions_mm]
        for bit, off_mm in enumerate(self.misplaced_mm):
            beams_mm[bit] += off_mm
        edges = sorted((at - end, bit) for bit, at in enumerate(beams_mm) for end in ends_mm)
        self.edges_mm, self.edge_bits = [at_mm for at_mm, _ in edges], [bit for _, bit in edges]
        self.edges_passed = self.blocked = 0
        self.error_mm, self.due = None, []
        self._latch()

    def sweep(self, error_mm: float) -> None:
        """Gives the edges one by one, in order: at line speed a whole gap passes a beam within one tick."""
        # An edge exactly at the stop error has not happened yet: a beam on the nose is OFF, on a rear end ON.
        edges_mm, passed = self.edges_mm, self.edges_passed
        while passed < len(edges_mm) and edges_mm[passed] < error_mm:
            passed += 1
        while passed and edges_mm[passed - 1] >= error_mm:
            passed -= 1
        if self.delays_ms:
            self.travel_mm = 0.0 if self.error_mm is None else error_mm - self.error_mm
            self.error_mm = error_mm
        while self.edges_passed != passed:
            forward = passed > self.edges_passed
            edge = self.edges_passed if forward else self.edges_passed - 1
            self.edges_passed += 1 if forward else -1
            bit = self.edge_bits[edge]
            if self.travel_mm:
                ago_ms = (error_mm - edges_mm[edge]) / self.travel_mm * TICK_MS
                self.due.append((self.delays_ms[bit] - ago_ms, bit))
            else:
                self._flip(bit)
        if self.due:
            self._answer()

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

    def _answer(self) -> None:
        """Gives the edges that are due by the end of this tick. The rest come in the next."""
        due = sorted(self.due)
        self.due = [(in_ms - TICK_MS, bit) for in_ms, bit in due if in_ms > 0]
        for in_ms, bit in due:
            if in_ms <= 0:
                self._flip(bit)

    def _flip(self, bit: int) -> None:
        self.blocked ^= 1 << bit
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
    misplaced_mm: float = 0.0
    lag_ticks: float = 0.0
    noise_mm: int = 0
    noise: Stream | None = None

    @staticmethod
    def of(spec: PlatformSpec, seed: int) -> "Laser":
        laser, stream = Laser(spec.laser, working=spec.laser is not None), Stream.of(seed, f"{spec.slug}/laser")
        laser.misplaced_mm, laser.lag_ticks = stream.within(spec.mounting_error_mm), spec.response_ms / TICK_MS
        laser.noise_mm, laser.noise = spec.laser_noise_mm, stream if spec.laser_noise_mm else None
        return laser

    def __post_init__(self) -> None:
        if self.spec:
            self.first_mm, self.last_mm, self.slant = self.spec.first_mm, self.spec.last_mm, self.spec.slant

    def measure(self, error_mm: float | None, nose_offset_mm: int, travel_mm: float = 0.0) -> None:
        """`travel_mm` is how far the train has come in this tick."""
        spec = self.spec
        if travel_mm and error_mm is not None:
            error_mm -= travel_mm * self.lag_ticks
        if (
            spec is not None
            and self.working
            and error_mm is not None
            and self.first_mm <= round(error_mm) <= self.last_mm
        ):
            nose_mm = error_mm + nose_offset_mm + self.offset_mm - self.misplaced_mm
            if self.noise is not None:
                nose_mm += self.noise.within(self.noise_mm)
            self.range_mm = round((spec.position_mm - nose_mm) * self.slant, 1)
        else:
            self.range_mm = None

    def read_faults(self, faults: Faults, platform: str) -> None:
        self.working = self.spec is not None and not faults.has("laser_failed", platform)
        self.offset_mm = faults.value("laser_offset", platform)
