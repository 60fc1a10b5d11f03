"""ATP, automatic train protection: brakes the train before it can pass a speed limit or the end of its authority.

It works from the odometer's safe ends. The safe braking curve takes the worst case, downhill:

    reaction and traction cut-off   full traction
    brake build-up                  no traction, no brake
    then                            the guaranteed emergency rate

It also gives the cab signal: a gentler curve, always inside the safe one, for ATO or a driver to follow.
"""

from dataclasses import dataclass, field
from math import inf, sqrt
from typing import Final

from simulation.engine.common.dynamics import Dynamics
from simulation.engine.common.signals import Advice, Notice
from simulation.engine.control.odometer import Odometer
from stations.spec import CarTypeSpec, SignallingSpec
from stations.spec.checks import GRAVITY_MPS2, KMH_PER_MPS

# The cab signal plans with this share of the weaker of the service brake and the guaranteed one.
COMFORT_SHARE: Final = 0.7
SPEED_GAIN_PER_S: Final = 0.7
# It looks this far ahead, for the time that the brake takes to come on.
LEAD_S: Final = 1.0
SPARE_MM: Final = 2_000
WORTH_STARTING_MM: Final = 4_000
OUTSIDE_PLATFORM_MM: Final = 8_000
LEAST_RATE_MPS2: Final = 0.05


@dataclass(slots=True, eq=False)
class Curves:
    """For the steepest descent near the train. Distances are in metres."""

    guaranteed_mps2: float
    # What the train may gain before the brake holds, how long that takes, and how far the gain alone carries it.
    gain_mps: float
    delay_s: float
    gain_m: float
    comfort_mps2: float
    # How far short of a point the gentle curve must end, to stay inside the safe one.
    short_m: float = 0.0

    @staticmethod
    def of(spec: SignallingSpec, car: CarTypeSpec, downhill_permille: float) -> "Curves":
        slope = downhill_permille * GRAVITY_MPS2 / 1000
        pulling_s, coasting_s = spec.atp_reaction_s + car.traction_cutoff_s, car.brake_buildup_s
        pulled_mps = (car.acceleration_kmhps / KMH_PER_MPS + slope) * pulling_s
        gain_m = pulled_mps * (pulling_s / 2 + coasting_s) + slope * coasting_s * coasting_s / 2
        guaranteed = max(LEAST_RATE_MPS2, car.guaranteed_brake_kmhps / KMH_PER_MPS - slope)
        comfort = COMFORT_SHARE * max(LEAST_RATE_MPS2, min(guaranteed, car.service_brake_kmhps / KMH_PER_MPS - slope))
        curves = Curves(guaranteed, pulled_mps + slope * coasting_s, pulling_s + coasting_s, gain_m, comfort)
        # Both distances are quadratic in the speed. This is the most by which the safe one is the longer.
        linear = curves.delay_s + curves.gain_mps / guaranteed
        curves.short_m = curves.safe_distance_m(0) + linear * linear / (2 / comfort - 2 / guaranteed) + SPARE_MM / 1000
        return curves

    def safe_distance_m(self, speed_mps: float) -> float:
        peak_mps = speed_mps + self.gain_mps
        return speed_mps * self.delay_s + self.gain_m + peak_mps * peak_mps / (2 * self.guaranteed_mps2)

    def safe_speed_mps(self, room_m: float, to_mps: float) -> float:
        """The speed at which ATP must brake, that far from a point to be passed at `to_mps`."""
        rate, gain = self.guaranteed_mps2, self.gain_mps
        half = gain + rate * self.delay_s
        square = half * half - gain * gain + to_mps * to_mps + 2 * rate * (room_m - self.gain_m)
        return max(to_mps, sqrt(square) - half) if square > 0 else to_mps


@dataclass(slots=True, eq=False)
class Atp:
    spec: SignallingSpec
    car_type: CarTypeSpec
    dynamics: Dynamics
    margin_mps: float
    odometer: Odometer
    curves: Curves
    nose_mm: int
    tail_mm: int
    advice: Advice = field(default_factory=Advice)
    limit_mps: float = 0.0
    permitted_mps: float = 0.0
    # It releases by itself once the train stands.
    tripped: bool = False
    # Worked out anew whenever a safe end of the train reaches another track: limits ahead, and those under the train.
    ahead: list[tuple[float, float, float]] = field(default_factory=list)
    under_mps: tuple[float, float] = (0.0, 0.0)
    front_until_mm: float = -inf
    rear_until_mm: float = -inf
    way_version: int = -1
    notices: list[Notice] = field(default_factory=list)

    @staticmethod
    def of(spec: SignallingSpec, car_type: CarTypeSpec, odometer: Odometer) -> "Atp":
        margin_mps, curves = spec.atp_margin_kmh / KMH_PER_MPS, Curves.of(spec, car_type, 0)
        return Atp(
            spec, car_type, Dynamics.of(car_type), margin_mps, odometer, curves, car_type.nose_mm, car_type.tail_mm
        )

    @property
    def front_mm(self) -> float:
        return self.odometer.high_mm + self.nose_mm

    @property
    def rear_mm(self) -> float:
        return self.odometer.low_mm + self.tail_mm

    @property
    def braking_mm(self) -> float:
        """How far ahead of the safe front the train could stop without the emergency brake."""
        speed, curves, car = self.odometer.speed.speed_mps, self.curves, self.dynamics
        if not speed:
            return 0.0
        rate = min(self.odometer.speed.acceleration_mps2, car.traction_mps2)
        # Until the brake is on: the jerk limit first takes any traction off, and a brake that is on needs no lead.
        easing_s = 2 * max(0.0, rate) / car.jerk_mps3
        lead_s = LEAD_S * max(0.0, min(1.0, 1 + rate / curves.comfort_mps2))
        speed += rate * easing_s / 2
        return (speed * (easing_s + lead_s) + speed * speed / (2 * curves.comfort_mps2) + curves.short_m) * 1000

    def step(self, authority_mm: float, setting_back: bool) -> None:
        odometer, curves, front_mm = self.odometer, self.curves, self.front_mm
        if (
            front_mm >= self.front_until_mm
            or self.rear_mm >= self.rear_until_mm
            or self.way_version != odometer.way.version
        ):
            self._read_way()
            curves = self.curves
        speed, margin = odometer.speed.speed_mps, self.margin_mps
        limit, advised = self.under_mps
        if not odometer.valid:
            advised = min(advised, self.spec.creep_kmh / KMH_PER_MPS)
            limit = min(limit, self.spec.creep_kmh / KMH_PER_MPS)
        self.limit_mps, advice = limit, self.advice
        advice.speed_mps = max(advised - margin, advised / 2)
        advice.acceleration_mps2 = max(SPEED_GAIN_PER_S * (advice.speed_mps - speed), -curves.comfort_mps2)
        permitted, cause = limit + margin, "the speed limit" if odometer.valid else "the limit of an invalid position"
        for at_mm, ahead_mps, advised_mps in self.ahead:
            room_m = (at_mm - front_mm) / 1000
            self._advise(room_m - curves.short_m, max(advised_mps - margin, advised_mps / 2))
            if (safe := curves.safe_speed_mps(room_m, ahead_mps + margin)) < permitted:
                permitted, cause = safe, "a lower limit ahead"
        if (safe := curves.safe_speed_mps((authority_mm - front_mm) / 1000, 0)) < permitted and not setting_back:
            permitted, cause = safe, "the end of authority"
        room_mm = self._room_to_stop_mm(authority_mm, front_mm, speed)
        self._advise(room_mm / 1000, 0)
        advice.stay = room_mm < WORTH_STARTING_MM
        self.permitted_mps = permitted
        if speed > permitted and not self.tripped:
            self.tripped = True
            self.notices.append(
                Notice("atp_intervention", details={"cause": cause, "speed_kmh": round(speed * KMH_PER_MPS)})
            )
        elif speed == 0:
            self.tripped = False

    def _room_to_stop_mm(self, authority_mm: float, front_mm: float, speed_mps: float) -> float:
        way, curves = self.odometer.way, self.curves
        last_mm = authority_mm - curves.short_m * 1000
        if stop := way.stop:
            # Rather than stand half in the platform, it waits outside until it can run in to the mark.
            outside_mm = stop.start_mm - OUTSIDE_PLATFORM_MM
            cannot_berth = (
                outside_mm < last_mm < stop.mark_mm + self.nose_mm + WORTH_STARTING_MM and authority_mm < way.barrier_mm
            )
            if cannot_berth and stop.start_mm - front_mm > speed_mps * speed_mps / (2 * curves.comfort_mps2) * 900:
                last_mm = outside_mm
        elif way.turn_mm is not None:
            return min(last_mm - front_mm, way.turn_mm - self.odometer.estimate_mm)
        return last_mm - front_mm

    def _advise(self, room_m: float, to_mps: float) -> None:
        advice, speed, rate = self.advice, self.odometer.speed.speed_mps, self.curves.comfort_mps2
        room_m -= speed * LEAD_S
        if room_m > 1:
            advised = sqrt(to_mps * to_mps + 2 * rate * room_m)
            wanted = SPEED_GAIN_PER_S * (advised - speed) - rate * min(1.0, speed / advised)
        else:
            advised = to_mps
            wanted = SPEED_GAIN_PER_S * (advised - speed) - (0.0 if to_mps else rate)
        if wanted < advice.acceleration_mps2:
            advice.acceleration_mps2 = wanted
        if advised < advice.speed_mps:
            advice.speed_mps = advised

    def _read_way(self) -> None:
        way, front_mm, rear_mm = self.odometer.way, self.front_mm, self.rear_mm
        top_mps = self.dynamics.top_mps
        front, rear = way.leg_at(front_mm), way.leg_at(rear_mm)
        under = [leg for leg in way.legs if rear.start_mm <= leg.start_mm <= front.start_mm]
        self.under_mps = (
            min(top_mps, *[leg.limit_mps for leg in under]),
            min(top_mps, *[leg.advised_mps for leg in under]),
        )
        # Far enough for the longest stop from anywhere on this track.
        sight_mm = front.end_mm + 1.5 * top_mps * top_mps / (2 * self.curves.comfort_mps2) * 1000
        near = [leg for leg in way.legs if leg.start_mm >= rear.start_mm and leg.start_mm < sight_mm]
        self.curves = Curves.of(self.spec, self.car_type, max(0.0, *[-leg.gradient_permille for leg in near]))
        self.ahead = [
            (leg.start_mm, leg.limit_mps, leg.advised_mps)
            for leg in near
            if leg.start_mm > front_mm and leg.advised_mps < top_mps
        ]
        self.front_until_mm = front.end_mm if front.end_mm > front_mm else inf
        self.rear_until_mm, self.way_version = rear.end_mm, way.version
