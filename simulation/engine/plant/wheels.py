"""One cab's two tachometers. Its wheels turn independently, so the outer one runs further in a curve."""

from dataclasses import dataclass, field
from math import floor
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.signals import Wheel
from simulation.engine.plant.faults import Faults
from simulation.engine.plant.motion import Motion
from stations.spec import Side

GAUGE_MM: Final = 1_435
# With no pulse for this long, a wheel counts as standing.
STANDSTILL_MS: Final = 400
# Wheels lose their grip only under this much effort, and above this speed.
HARD_EFFORT_MPS2: Final = 0.3
LEAST_SKID_MPS: Final = 1.5


@dataclass(slots=True, eq=False)
class Tachometer:
    # -1 on the inside of a curve, 1 on the outside.
    outward: int
    output: Wheel = field(default_factory=Wheel)
    turned_mm: float = 0.0
    silent_ms: int = STANDSTILL_MS
    dead: bool = False
    noise_share: float = 0.0


@dataclass(slots=True, eq=False)
class Wheels:
    motion: Motion
    chance: Stream
    skid_ms: int
    pulse_mm: float
    # Of the diameter that the odometer believes.
    diameter_share: float
    sampled_mm: float
    left: Tachometer = field(default_factory=lambda: Tachometer(1))
    right: Tachometer = field(default_factory=lambda: Tachometer(-1))
    wear_share: float = 0.0
    slide_share: float = 0.0
    slip_share: float = 0.0
    # The rim's speed over the train's, and for how much longer. One braking or one start gives one skid.
    skid: float = 1.0
    skid_left_ms: int = 0
    skidded_under: int = 0

    @staticmethod
    def of(motion: Motion, chance: Stream, skid_ms: int) -> "Wheels":
        car = motion.car_type
        return Wheels(
            motion, chance, skid_ms, car.pulse_mm, 1 + chance.within(car.wheel_error_percent / 100), motion.position_mm
        )

    @property
    def are_standing(self) -> bool:
        return self.left.silent_ms >= STANDSTILL_MS and self.right.silent_ms >= STANDSTILL_MS

    def sample(self, elapsed_ms: int) -> None:
        motion = self.motion
        if self.slide_share or self.slip_share or self.skid != 1:
            self._skid(elapsed_ms)
        moved_mm, self.sampled_mm = motion.position_mm - self.sampled_mm, motion.position_mm
        radius_m = motion.under[-1].radius_m
        swing = GAUGE_MM / 2000 / radius_m if radius_m else 0.0
        scale = self.skid / (self.diameter_share * max(0.01, 1 - self.wear_share))
        for wheel in (self.left, self.right):
            share = 0.0 if wheel.dead else scale * (1 + wheel.outward * swing)
            if wheel.noise_share:
                share *= 1 + wheel.noise_share * self.chance.uniform()
            wheel.turned_mm += moved_mm * share
            output, pulses = wheel.output, floor(wheel.turned_mm / self.pulse_mm)
            rim_mps = motion.speed_mps * share
            if pulses != output.pulses:
                output.pulses, wheel.silent_ms = pulses, 0
                output.period_s = self.pulse_mm / 1000 / max(rim_mps, self.pulse_mm / STANDSTILL_MS)
            elif wheel.silent_ms < STANDSTILL_MS:
                wheel.silent_ms += elapsed_ms
                waited_s = max(output.period_s or 0.0, wheel.silent_ms / 1000)
                is_turning = output.period_s and wheel.silent_ms < STANDSTILL_MS and (rim_mps or not moved_mm)
                output.period_s = waited_s if is_turning else None

    def read_faults(self, faults: Faults, train: str, cab: int = 0) -> None:
        for side, wheel in ((Side.LEFT, self.left), (Side.RIGHT, self.right)):
            wheel.dead = faults.in_cab("tachometer_dead", f"{train}/{side}", cab) is not None
            noise = faults.in_cab("tachometer_noisy", f"{train}/{side}", cab)
            wheel.noise_share = noise.value / 100 if noise else 0.0
        self.wear_share = faults.value("wheel_wear", train) / 100
        self.slide_share = faults.value("wheel_slide", train) / 100
        self.slip_share = faults.value("wheel_slip", train) / 100

    def _skid(self, elapsed_ms: int) -> None:
        motion = self.motion
        effort = motion.effort_mps2 if motion.speed_mps else 0.0
        under = (effort > HARD_EFFORT_MPS2) - (effort < -HARD_EFFORT_MPS2)
        self.skid_left_ms -= elapsed_ms
        if effort * self.skidded_under <= 0:
            self.skidded_under = 0
        if self.skid_left_ms <= 0 or under != self.skidded_under:
            self.skid = 1.0
        if under and not self.skidded_under and motion.speed_mps > LEAST_SKID_MPS:
            self.skid = 1 + self.slip_share if under > 0 else 1 - self.slide_share
            self.skid_left_ms, self.skidded_under = self.skid_ms, under
        motion.grip_share = min(1.0, self.skid)
