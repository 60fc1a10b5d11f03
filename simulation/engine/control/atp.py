"""ATP, automatic train protection: brakes the train before it can pass a speed limit or the end of its authority.

It works from the odometer's safe ends, along the safe braking curve. It also gives the cab signal: a gentler curve,
always inside the safe one, for ATO or a driver to follow.

    forward     the limits under the train and ahead, and the end of authority
    in reverse  a walking pace, within a platform, and so far in all behind the furthest place reached
    held        a train that moves with its holding brake on is rolling
    restricted  in restricted manual driving, the speed alone
"""

from dataclasses import dataclass, field
from math import inf, sqrt
from typing import Final

from simulation.engine.common.dynamics import Dynamics
from simulation.engine.common.on_way import Leg
from simulation.engine.common.signals import Advice, Notice
from simulation.engine.control.braking_curves import Curves, Descents
from simulation.engine.control.odometer import Odometer
from stations.spec import CarTypeSpec, SignallingSpec
from stations.spec.units import KMH_PER_MPS

SPEED_GAIN_PER_S: Final = 0.7
# It looks this far ahead, for the time that the brake takes to come on.
LEAD_S: Final = 1.0
WORTH_STARTING_MM: Final = 4_000
# With no room to wait outside, a train berths if its cab signal ends this far past its nose; or waits this far short.
BERTHING_ROOM_MM: Final = 1_500
SHORT_OF_MARK_MM: Final = 2_500
# A train that sets back keeps its nose this far inside the platform, and this far under the safe curve's speed.
NOSE_INSIDE_MM: Final = 20_000
BACK_MARGIN_MPS: Final = 0.5
# The rest of the allowance is for worn wheels and the last of the braking.
SET_BACK_SHARE: Final = 0.96
# A temporary limit that comes too late to brake for must be reached with this share of the cab signal's rate.
EASING_SHARE: Final = 0.5


@dataclass(slots=True, eq=False)
class Atp:
    spec: SignallingSpec
    car_type: CarTypeSpec
    dynamics: Dynamics
    margin_mps: float
    odometer: Odometer
    # The worst for any stop that the train may have to make from here.
    curves: Curves
    nose_mm: int
    tail_mm: int
    descents: Descents
    # Those that end at the authority.
    stop_curves: Curves
    advice: Advice = field(default_factory=Advice)
    limit_mps: float = 0.0
    # For the way that the reverser is set, and forward.
    permitted_mps: float = 0.0
    forward_mps: float = 0.0
    # How far the safe front gets along the cab signal.
    stop_by_mm: float = -inf
    # The safe end of the next train, as the EIS has it.
    train_ahead_mm: float = inf
    # It releases by itself once the train stands.
    tripped: bool = False
    is_restricted: bool = False
    # Behind the furthest place reached.
    set_back_mm: float = 0.0
    was_held: bool = True
    rolled_mm: float = 0.0
    is_rolling: bool = False
    # By track, for each new temporary limit: the speed when it came, and the time since.
    easing: dict[str, tuple[float, float]] = field(default_factory=dict)
    # Worked out anew whenever a safe end of the train reaches another track: the legs with a limit ahead, and those
    # under the train.
    ahead: list[Leg] = field(default_factory=list)
    under: list[Leg] = field(default_factory=list)
    front_until_mm: float = -inf
    # A balise can also put the train further back than the odometer had it.
    rear_from_mm: float = -inf
    rear_until_mm: float = -inf
    way_version: int = -1
    notices: list[Notice] = field(default_factory=list)

    @staticmethod
    def of(spec: SignallingSpec, car_type: CarTypeSpec, odometer: Odometer) -> "Atp":
        margin_mps, level = spec.atp_margin_kmh / KMH_PER_MPS, Curves.of(spec, car_type, 0)
        dynamics, descents = Dynamics.of(car_type), Descents(spec, car_type, level)
        return Atp(
            spec, car_type, dynamics, margin_mps, odometer, level, car_type.nose_mm, car_type.tail_mm, descents, level
        )

    @property
    def front_mm(self) -> float:
        return self.odometer.high_mm + self.odometer.doubt_ahead_mm + self.nose_mm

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

    def driven_mps(self, limit_mps: float) -> float:
        """The cab signal's speed under a limit."""
        return max(limit_mps - self.margin_mps, limit_mps / 2)

    def take_limits(self, limits_kmh: dict[str, float]) -> None:
        """The centre's whole table of temporary limits."""
        way, speed = self.odometer.way, self.odometer.speed.speed_mps
        for track, kmh in limits_kmh.items():
            if kmh < way.limits_kmh.get(track, inf):
                self.easing[track] = (speed, 0.0)
        way.set_limits(limits_kmh)

    def restrict(self, is_restricted: bool, is_held: bool) -> str | None:
        """Returns why not, if the mode cannot change."""
        if is_restricted == self.is_restricted:
            return f"the train is {'already' if is_restricted else 'not'} in restricted manual driving"
        if not is_held:
            return "the mode can change only at a standstill"
        self.is_restricted = is_restricted
        if is_restricted:
            self.notices.append(Notice("restricted_manual"))
        return None

    def key_in(self, at_mm: float) -> None:
        self.odometer.key_in(at_mm)
        self.front_until_mm = -inf

    def turn_round(self) -> None:
        self.front_until_mm, self.set_back_mm = -inf, 0.0

    def watch_motion(self, elapsed_s: float, is_held: bool) -> None:
        """Once for each step of the odometer."""
        run_mm = self.odometer.speed.run_mm
        if run_mm < 0 or self.set_back_mm:
            self.set_back_mm = max(0.0, self.set_back_mm - run_mm)
        self.rolled_mm = self.rolled_mm + abs(run_mm) if is_held and self.was_held else 0.0
        self.was_held, self.is_rolling = is_held, self.rolled_mm > 0 and self.rolled_mm > self.spec.roll_mm
        if self.easing:
            aged = {track: (from_mps, since_s + elapsed_s) for track, (from_mps, since_s) in self.easing.items()}
            self.easing = {track: since for track, since in aged.items() if self._easing_mps(track) > 0}

    def step(self, authority_mm: float, setting_back: bool, rear_authority_mm: float = -inf) -> None:
        odometer, front_mm = self.odometer, self.front_mm
        if (
            front_mm >= self.front_until_mm
            or not self.rear_from_mm <= self.rear_mm < self.rear_until_mm
            or self.way_version != odometer.way.version
            or self.set_back_mm
        ):
            self._read_way()
        speed = odometer.speed.speed_mps
        permitted, cause = self._keep_to_limits(front_mm, speed)
        safe = self._keep_to_authority(authority_mm, front_mm, speed)
        if safe < permitted and not self.is_restricted:
            permitted, cause = safe, "the end of authority"
        self.forward_mps = permitted
        if setting_back or speed < 1:
            safe = self._keep_to_rear(rear_authority_mm)
            if setting_back:
                permitted, cause = safe, "the limits of setting back"
        self.permitted_mps = permitted
        if speed > permitted and not self.tripped:
            self.tripped = True
            self.notices.append(
                Notice("atp_intervention", details={"cause": cause, "speed_kmh": round(speed * KMH_PER_MPS)})
            )
        elif speed == 0 and self.was_held:
            self.tripped = False

    def _keep_to_limits(self, front_mm: float, speed_mps: float) -> tuple[float, str]:
        margin, advice, cause = self.margin_mps, self.advice, "the speed limit"
        limit = self.dynamics.top_mps
        if self.is_restricted:
            limit = min(limit, self.spec.restricted_kmh / KMH_PER_MPS)
        if not self.odometer.valid:
            limit, cause = min(limit, self.spec.creep_kmh / KMH_PER_MPS), "the limit of an invalid position"
        permitted = limit + margin
        for leg in self.under:
            limit = min(limit, leg.advised_mps)
            permitted = min(
                permitted, leg.limit_mps + margin, max(leg.advised_mps + margin, self._easing_mps(leg.slug))
            )
        self.limit_mps = limit
        advice.speed_mps = self.driven_mps(limit)
        advice.acceleration_mps2 = max(SPEED_GAIN_PER_S * (advice.speed_mps - speed_mps), -self.curves.comfort_mps2)
        for leg in self.ahead:
            curves, room_m = self.descents.to(leg.start_mm), (leg.start_mm - front_mm) / 1000
            self._advise(room_m - curves.short_m, self.driven_mps(leg.advised_mps), curves)
            safe = curves.safe_speed_mps(room_m, leg.advised_mps + margin)
            if self.easing:
                own = curves.safe_speed_mps(room_m, leg.limit_mps + margin)
                safe = min(own, max(safe, self._easing_mps(leg.slug)))
            if safe < permitted:
                permitted, cause = safe, "a lower limit ahead"
        return permitted, cause

    def _keep_to_authority(self, authority_mm: float, front_mm: float, speed_mps: float) -> float:
        descents, way = self.descents, self.odometer.way
        curves = self.stop_curves = descents.to(authority_mm)
        safe = curves.safe_speed_mps((authority_mm - front_mm) / 1000, 0)
        last_mm = self.stop_by_mm = authority_mm - curves.short_m * 1000
        # A stop before a descent is safe too, and may allow more. So an authority that grows never lowers the curve.
        for from_mm, _, _ in descents.zones:
            if front_mm < from_mm < authority_mm:
                other = descents.to(from_mm)
                safe = max(safe, other.safe_speed_mps((from_mm - front_mm) / 1000, 0))
                other_mm = from_mm - other.short_m * 1000
                self.stop_by_mm = max(self.stop_by_mm, other_mm)
                if (other_mm - front_mm) * other.comfort_mps2 > (last_mm - front_mm) * curves.comfort_mps2:
                    last_mm, curves = other_mm, other
        room_mm = last_mm - front_mm
        self._advise(room_mm / 1000, 0, curves)
        if (wait_mm := self._waiting_place_mm(authority_mm, front_mm, speed_mps)) < inf:
            room_mm = min(room_mm, wait_mm - front_mm)
            self._advise((wait_mm - front_mm) / 1000, 0, descents.to(wait_mm))
        if way.turn_mm is not None and way.stop is None:
            to_turn_mm = way.turn_mm - self.odometer.estimate_mm
            room_mm = min(room_mm, to_turn_mm)
            self._advise(to_turn_mm / 1000, 0, descents.to(way.turn_mm + self.nose_mm))
        self.advice.stay = room_mm < WORTH_STARTING_MM
        return safe

    def _waiting_place_mm(self, authority_mm: float, front_mm: float, speed_mps: float) -> float:
        """Rather than stand half in a platform, or share it, a train waits outside, if it can still stop there."""
        way = self.odometer.way
        for passed in way.platforms:
            if passed.start_mm >= authority_mm:
                break
            at_mark_mm = passed.mark_mm + self.nose_mm
            lacks_room = self.stop_by_mm < at_mark_mm + WORTH_STARTING_MM and authority_mm < way.barrier_mm
            is_short = lacks_room and passed is way.stop
            if not (is_short or front_mm < self.train_ahead_mm < passed.end_mm):
                continue
            if way.has_room_before(passed):
                wait_mm, last_mm = way.outside_mm(passed), passed.start_mm
            elif is_short and self.stop_by_mm <= at_mark_mm + BERTHING_ROOM_MM:
                wait_mm, last_mm = at_mark_mm - SHORT_OF_MARK_MM, at_mark_mm - SHORT_OF_MARK_MM + BERTHING_ROOM_MM
            else:
                continue
            braking_mm = speed_mps * speed_mps / (2 * self.descents.to(wait_mm).comfort_mps2) * 900
            if wait_mm < self.stop_by_mm and last_mm - front_mm > braking_mm:
                return wait_mm
        return inf

    def _keep_to_rear(self, rear_authority_mm: float) -> float:
        """The safe curve ends a little beyond the room to set back in, and never beyond the authority behind."""
        odometer, advice, rear_mm = self.odometer, self.advice, self.rear_mm
        nose_mm = odometer.estimate_mm + self.nose_mm
        beside = odometer.way.platform_at(nose_mm, odometer.estimate_mm + self.tail_mm)
        if beside is None or beside.sense < 0:
            advice.back_room_mm = advice.back_mps = 0.0
            return 0.0
        behind = [leg for leg in odometer.way.legs if leg.end_mm > rear_mm - NOSE_INSIDE_MM and leg.start_mm < nose_mm]
        curves = self.descents.on(max(0.0, *[leg.gradient_permille for leg in behind]))
        overlap_mm, top_mps = curves.safe_distance_m(BACK_MARGIN_MPS) * 1000, self.spec.set_back_kmh / KMH_PER_MPS
        room_mm = min(
            self.spec.set_back_m * 1000 * SET_BACK_SHARE - self.set_back_mm,
            nose_mm - beside.start_mm - NOSE_INSIDE_MM,
            rear_mm - rear_authority_mm - overlap_mm,
        )
        safe = curves.safe_speed_mps((max(room_mm, -overlap_mm) + overlap_mm) / 1000, 0)
        advice.back_room_mm, advice.back_mps = max(0.0, room_mm), max(0.0, min(top_mps, safe - BACK_MARGIN_MPS))
        return min(safe, top_mps + self.margin_mps)

    def _easing_mps(self, track: str) -> float:
        if not self.easing or track not in self.easing:
            return 0.0
        from_mps, since_s = self.easing[track]
        rate_mps2 = EASING_SHARE * self.descents.worst(-inf, inf).comfort_mps2
        return self.dynamics.ceiling_mps(from_mps, since_s, rate_mps2)

    def _advise(self, room_m: float, to_mps: float, curves: Curves) -> None:
        advice, speed, rate = self.advice, self.odometer.speed.speed_mps, curves.comfort_mps2
        if to_mps and (gain_mps2 := min(self.odometer.speed.acceleration_mps2, self.dynamics.traction_mps2)) > 0:
            # Near a lower limit the two curves are close, and traction takes time to come off.
            room_m -= speed * gain_mps2 / self.dynamics.jerk_mps3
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
        way, descents, front_mm = self.odometer.way, self.descents, self.front_mm
        if self.way_version != way.version:
            descents.read(way)
        front, rear = way.leg_at(front_mm), way.leg_at(self.rear_mm)
        self.under = [leg for leg in way.legs if rear.start_mm <= leg.start_mm <= front.start_mm]
        # Far enough for the longest stop from anywhere on this track.
        sight_mm = front.end_mm + descents.longest_stop_mm(descents.worst(-inf, inf))
        self.curves = descents.worst(front_mm, sight_mm)
        top_mps = self.dynamics.top_mps
        self.ahead = [leg for leg in way.legs if front_mm < leg.start_mm < sight_mm and leg.advised_mps < top_mps]
        self.front_until_mm = front.end_mm if front.end_mm > front_mm else inf
        self.rear_from_mm = rear.start_mm if rear.start_mm <= self.rear_mm else -inf
        self.rear_until_mm, self.way_version = rear.end_mm, way.version
