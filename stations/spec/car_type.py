"""Rolling stock. Lengths along a train run forward from the centre of car 1's first door."""

from math import pi
from typing import Self

from pydantic import Field, model_validator

from stations.spec.base import Named, number, refuse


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

    @model_validator(mode="after")
    def _check_fit(self) -> Self:
        if self._front_end_mm < self.door_width_mm / 2:
            refuse("is too short for the doors, the car end and the gap", "car_pitch_mm")
        if self.doors_per_side > 1 and self.door_pitch_mm < self.door_width_mm:
            refuse("is less than the door width, so the doors overlap", "door_pitch_mm")
        if self.emergency_brake_kmhps < self.service_brake_kmhps:
            refuse("is weaker than the service brake", "emergency_brake_kmhps")
        return self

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
