"""Rolling stock. Lengths along a train run forward from the centre of car 1's first door."""

from bisect import bisect_right
from itertools import pairwise
from math import inf, pi
from typing import Annotated, Self

from pydantic import Field, model_validator

from stations.spec.base import Named, number, optional, refuse
from stations.spec.units import GRAVITY_MPS2, KMH_PER_MPS

MASS_LIMITS_T = 5, 5_000
POWER_LIMITS_KW = 50, 50_000
# These are forces, which mean nothing without a mass.
NEED_MASS = ("power_kw", "effort_kn", "resistance_a_kn", "resistance_b_kn", "resistance_c_kn")


class CarTypeSpec(Named):
    synthetic: bool = Field(False, description="Made up for testing; no such train runs.")

    cars: int = number(10, 2, 16, "Cars in a train.")
    car_pitch_mm: int = number(20_000, 5_000, 30_000, "From a door to the same door of the next car.")
    gap_mm: int = number(440, 50, 2_000, "Between two car bodies, at the height of the photo sensors.")
    width_mm: int = number(3_120, 2_000, 4_000, "Of the car body.")
    nose_mm: int = number(2_470, 500, 5_000, "From car 1's first door to the nose. The rear cab is the same.")
    car_end_mm: int = number(2_550, 500, 6_000, "From a car's last door to its rear end.")

    people_per_car: int = number(160, 1, 1_000, "At a load of 100%, seated and standing.")
    seated_percent: float = number(34, 0, 100, "Of those, the share that has a seat.")
    crush_percent: float = number(200, 100, 300, "The load at which nobody more gets in.")

    doors_per_side: int = number(4, 1, 6, "On each side of one car.")
    door_pitch_mm: int = number(4_820, 1_000, 15_000, "Between the doors of one car.")
    door_width_mm: int = number(1_300, 600, 2_500, "Clear opening.")
    door_open_s: float = number(2.5, 0.5, 20, "Time for a door to open.")
    door_close_s: float = number(2.5, 0.5, 20, "Time for a door to close.")
    door_retries: int = number(3, 0, 10, "Further tries to close on an obstacle before the door stays open.")
    door_retry_pause_s: float = number(1, 0, 20, "How long a reopened door waits before it tries again.")
    k2t_delay_s: float = number(0.5, 0.05, 10, "How long timer relay K2T stays up after the door lamp lights.")

    max_speed_kmh: float = number(80, 10, 200, "Top speed.")
    acceleration_kmhps: float = number(3.0, 1, 6, "Full traction, in km/h per second.")
    service_brake_kmhps: float = number(3.5, 1, 6, "Full service brake, in km/h per second.")
    emergency_brake_kmhps: float = number(4.5, 1, 10, "Emergency brake, in km/h per second.")
    jerk_mps3: float = number(0.8, 0.3, 3, "Fastest change of traction or service brake, in m/s³.")
    change_ends_s: float = number(15, 1, 600, "From standing ready to being driven from the other cab.")
    brake_delay_s: float = number(0.2, 0, 1, "Dead time from ATO's demand to the first change of traction or brake.")
    brake_lag_s: float = number(0.3, 0.05, 1.5, "Time constant of the change after that.")
    load_spread_percent: float = number(6, 0, 20, "How far the load makes the effort differ from ATO's demand.")
    traction_cutoff_s: float = number(0.5, 0, 3, "From the emergency brake command to the end of traction.")
    brake_buildup_s: float = number(1, 0.1, 5, "From then to the full emergency brake.")
    guaranteed_brake_percent: float = number(85, 50, 100, "The share of the emergency brake that ATP counts on.")
    wheel_diameter_mm: int = number(860, 400, 1_200, "As the odometer believes it.")
    wheel_error_percent: float = number(0.5, 0, 2, "How far a train's true diameter may be from that.")
    pulses_per_turn: int = number(200, 100, 2_000, "Of each tachometer.")
    resistance_a_permille: float = number(1.8, 0, 10, "Running resistance is A + B·v + C·v², in N/kN with v in km/h.")
    resistance_b_permille: float = number(0.025, 0, 0.1, "B in the running resistance.")
    resistance_c_permille: float = number(0.0004, 0, 0.002, "C in the running resistance.")

    mass_t: float | None = optional(*MASS_LIMITS_T, "Of the empty train. Without it, no energy is metered.")
    rotating_mass_percent: float = number(6, 0, 30, "What wheels and motors add to the empty train's inertia.")
    person_kg: float = number(65, 30, 150, "The mass of a passenger.")
    power_kw: float | None = optional(*POWER_LIMITS_KW, "The most at the wheels.")
    effort_speeds_kmh: tuple[Annotated[float, Field(ge=0, le=400)], ...] = Field(
        (), max_length=500, description="The speeds of the tractive-effort curve, rising."
    )
    effort_kn: tuple[Annotated[float, Field(ge=0, le=5_000)], ...] = Field(
        (), max_length=500, description="The most tractive effort at each of those speeds."
    )
    resistance_a_kn: float | None = optional(0, 100, "A as a force. Any of these three replaces those in N/kN.")
    resistance_b_kn: float | None = optional(0, 2, "B as a force, for each km/h.")
    resistance_c_kn: float | None = optional(0, 0.05, "C as a force, for each km/h squared.")
    traction_efficiency_percent: float = number(85, 30, 100, "Of the energy drawn, what reaches the wheels.")
    regeneration_efficiency_percent: float = number(85, 0, 100, "Of the electric brake's work, what is fed back.")
    regeneration_above_kmh: float = number(5, 0, 60, "Below this speed the friction brake takes over.")

    @model_validator(mode="after")
    def _check_fit(self) -> Self:
        if self._front_end_mm < self.door_width_mm / 2:
            refuse("is too short for the doors, the car end and the gap", "car_pitch_mm")
        if self.doors_per_side > 1 and self.door_pitch_mm < self.door_width_mm:
            refuse("is less than the door width, so the doors overlap", "door_pitch_mm")
        if self.emergency_brake_kmhps < self.service_brake_kmhps:
            refuse("is weaker than the service brake", "emergency_brake_kmhps")
        return self

    @model_validator(mode="after")
    def _check_forces(self) -> Self:
        for name in NEED_MASS:
            if self.mass_t is None and getattr(self, name) not in (None, ()):
                refuse("needs the train's mass, `mass_t`", name)
        if len(self.effort_kn) != len(self.effort_speeds_kmh):
            refuse(f"should have a figure for each of the curve's {len(self.effort_speeds_kmh)} speeds", "effort_kn")
        if any(later <= earlier for earlier, later in pairwise(self.effort_speeds_kmh)):
            refuse("should rise from each speed to the next", "effort_speeds_kmh")
        return self

    def people_at(self, load_percent: float) -> int:
        return round(self.cars * self.people_per_car * load_percent / 100)

    def load_t(self, people: int) -> float:
        return people * self.person_kg / 1000

    def inertia_t(self, load_t: float) -> float:
        return (self.mass_t or 0) * (1 + self.rotating_mass_percent / 100) + load_t

    def resistance_permille(self, load_t: float) -> tuple[float, float, float]:
        """A, B and C, of the weight of the train with that load."""
        forces_kn = self.resistance_a_kn, self.resistance_b_kn, self.resistance_c_kn
        if self.mass_t is None or forces_kn == (None, None, None):
            return self.resistance_a_permille, self.resistance_b_permille, self.resistance_c_permille
        a, b, c = (1000 * (force_kn or 0) / ((self.mass_t + load_t) * GRAVITY_MPS2) for force_kn in forces_kn)
        return a, b, c

    def effort_at_kn(self, speed_kmh: float) -> float:
        """What the curve and the power allow. The curve is level before its first speed, and of even power after."""
        speeds, efforts = self.effort_speeds_kmh, self.effort_kn
        above = bisect_right(speeds, speed_kmh)
        if not above:
            curve_kn = efforts[0] if efforts else inf
        elif above == len(speeds):
            curve_kn = efforts[-1] * (speeds[-1] / speed_kmh if speeds[-1] else 1)
        else:
            share = (speed_kmh - speeds[above - 1]) / (speeds[above] - speeds[above - 1])
            curve_kn = efforts[above - 1] + (efforts[above] - efforts[above - 1]) * share
        return min(curve_kn, (self.power_kw or inf) * KMH_PER_MPS / max(1, speed_kmh))

    def climbs_permille(self, speed_kmh: float) -> float:
        """The steepest gradient on which its tractive effort holds a speed, in a crush."""
        if self.mass_t is None:
            return inf
        load_t = self.load_t(self.people_at(self.crush_percent))
        a, b, c = self.resistance_permille(load_t)
        effort_kn = min(self.effort_at_kn(speed_kmh), self.acceleration_kmhps / KMH_PER_MPS * self.inertia_t(load_t))
        return 1000 * effort_kn / ((self.mass_t + load_t) * GRAVITY_MPS2) - a - (b + c * speed_kmh) * speed_kmh

    @property
    def guaranteed_brake_kmhps(self) -> float:
        return self.emergency_brake_kmhps * self.guaranteed_brake_percent / 100

    @property
    def pulse_mm(self) -> float:
        return pi * self.wheel_diameter_mm / self.pulses_per_turn

    @property
    def _door_span_mm(self) -> int:
        return (self.doors_per_side - 1) * self.door_pitch_mm

    @property
    def _front_end_mm(self) -> int:
        return self.car_pitch_mm - self.gap_mm - self.car_end_mm - self._door_span_mm

    @property
    def door_positions_mm(self) -> tuple[int, ...]:
        return tuple(
            -car * self.car_pitch_mm - door * self.door_pitch_mm
            for car in range(self.cars)
            for door in range(self.doors_per_side)
        )

    @property
    def tail_mm(self) -> int:
        return -(self.cars - 1) * self.car_pitch_mm - self._door_span_mm - self.nose_mm

    @property
    def length_mm(self) -> int:
        return self.nose_mm - self.tail_mm

    @property
    def body_ends_mm(self) -> tuple[int, ...]:
        """The front and rear end of each car in turn, from the nose to the tail."""
        ends = [self.nose_mm]
        for car in range(self.cars - 1):
            rear_mm = -car * self.car_pitch_mm - self._door_span_mm - self.car_end_mm
            ends += [rear_mm, rear_mm - self.gap_mm]
        return (*ends, self.tail_mm)
