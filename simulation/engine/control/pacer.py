"""ATO's time keeping, which also advises a driver: when the train is to reach its next stop, and the pace for that.

It only ever lowers the cab signal's advice, so no train's safety rests on it. It acts between stops alone, and whoever
decides when a train leaves need not know of it.
"""

from dataclasses import dataclass, field
from math import inf
from typing import Final

from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import Notice
from simulation.engine.control.ato import STOP_SHARE
from simulation.engine.control.atp import SPEED_GAIN_PER_S, Atp
from simulation.engine.control.ats import ROUTE_SETTING_MS, Duty
from simulation.engine.control.speed_profile import SpeedProfile
from simulation.scenario.diagrams import DOORS_S
from stations.spec import Driving, LineSpec
from stations.spec.braking import driver_brake_mps2

CHECK_EVERY_MS: Final = 2_000
# It plans anew when it would arrive so much early or late; and not in the last of the run, where that gains nothing.
ALLOWED_S: Final = 0.6
LAST_BRAKING_DISTANCES: Final = 1.4
# What easing into the brake, and into the stop, adds to the profile's time.
ATO_EASING_S: Final = 0.3
DRIVER_EASING_S: Final = 0.2
# A time that the train will miss by more than this is reported.
MISSED_S: Final = 2.0
# A timetable's longer gap is a wait at the next platform, and no reason to crawl there.
MOST_STRETCH: Final = 1.3


@dataclass(slots=True, eq=False)
class Pacer:
    atp: Atp
    duty: Duty
    line: LineSpec
    # The calls that were made when the present run began, and when that was.
    leg: int = 0
    set_off_s: float = 0.0
    # What `run_s` gives for it, or else when the timetable had it leave; and the time that it is to make up.
    given_s: float | None = None
    was_due_s: float | None = None
    late_s: float = 0.0
    stop: PlatformOnWay | None = None
    arrive_s: float | None = None
    profile: SpeedProfile | None = None
    easing_s: float = 0.0
    way_version: int = -1
    check_due_ms: int = 0
    notices: list[Notice] = field(default_factory=list)

    @staticmethod
    def of(atp: Atp, duty: Duty, line: LineSpec) -> "Pacer | None":
        """None for a train that has no times to keep."""
        is_timed = line.timetable_running and bool(duty.departures_s)
        return Pacer(atp, duty, line) if is_timed or duty.working.run_s else None

    def set_off(self, now_ms: int, due_s: float | None, late_s: float) -> None:
        """From a call, which it was due to leave at that time by the timetable."""
        self.leg, self.set_off_s, self.was_due_s = self.duty.calls_made, now_ms / 1000, due_s
        self.given_s, self.late_s = self.duty.working.running_s(self.leg - 1), late_s if self.line.make_up_time else 0.0
        self.stop = self.arrive_s = self.profile = None

    def run_through(self) -> None:
        """Past a stop, so that two runs are one."""
        self.leg = self.duty.calls_made
        more_s = self.duty.working.running_s(self.leg - 1)
        self.given_s = None if self.given_s is None or more_s is None else self.given_s + more_s
        self.stop = self.arrive_s = self.profile = None

    def step(self, now_ms: int) -> None:
        """After ATP's step."""
        odometer = self.atp.odometer
        self.atp.advice.pull_mps2, stop = inf, odometer.way.stop
        if stop is None or self.leg != self.duty.calls_made:
            return
        if self.way_version != odometer.way.version or stop is not self.stop:
            self._plan(now_ms, stop)
        profile, arrive_s = self.profile, self.arrive_s
        if profile is None or arrive_s is None:
            return
        at_mm, speed_mps = odometer.estimate_mm, odometer.speed.speed_mps
        if now_ms >= self.check_due_ms:
            self.check_due_ms = now_ms + CHECK_EVERY_MS
            braking_mm = 1000 * speed_mps * speed_mps / (2 * profile.stop_mps2)
            if stop.mark_mm - at_mm > max(LAST_BRAKING_DISTANCES * braking_mm, 1000 * profile.cell_m):
                left_s = arrive_s - self.easing_s - now_ms / 1000
                late_s = profile.time_s(at_mm, speed_mps) - left_s
                if late_s < -ALLOWED_S or (late_s > ALLOWED_S and not profile.is_flat_out):
                    profile.fit(at_mm, speed_mps, left_s)
        if not profile.is_flat_out:
            self._advise(profile, at_mm, speed_mps)

    def _plan(self, now_ms: int, stop: PlatformOnWay) -> None:
        odometer, is_new = self.atp.odometer, stop is not self.stop
        self.stop, self.way_version = stop, odometer.way.version
        if (allowed_s := self._allowed_s(stop)) is None:
            self.profile = None
            return
        at_mm, speed_mps = odometer.estimate_mm, odometer.speed.speed_mps
        profile = SpeedProfile.of(
            self.atp, stop.mark_mm, self._stop_mps2(stop), self.line.coasting_percent / 100, self.line.traction_easing
        )
        arrive_s = self.arrive_s
        if is_new or arrive_s is None:
            least_s = now_ms / 1000 - self.set_off_s + profile.time_s(at_mm, speed_mps) + self.easing_s
            if least_s > allowed_s + MISSED_S:
                figures = {"run_s": round(max(0.0, allowed_s)), "least_s": round(least_s)}
                self.notices.append(Notice("run_time_too_short", details={"platform": stop.slug, **figures}))
            run_s = allowed_s - self.late_s
            arrive_s = self.set_off_s + (run_s if self.given_s else min(run_s, least_s * MOST_STRETCH))
        profile.fit(at_mm, speed_mps, arrive_s - self.easing_s - now_ms / 1000)
        self.profile, self.arrive_s, self.check_due_ms = profile, arrive_s, now_ms + CHECK_EVERY_MS

    def _allowed_s(self, stop: PlatformOnWay) -> float | None:
        """The running time of a punctual train."""
        due_s = self.duty.due_s
        if due_s is None or self.was_due_s is None:
            return self.given_s
        standing_s = stop.dwell_ms / 1000 + DOORS_S
        if self.atp.odometer.way.turn_mm == stop.mark_mm:
            standing_s += self.atp.car_type.change_ends_s + ROUTE_SETTING_MS / 1000
        return due_s - standing_s - self.was_due_s

    def _stop_mps2(self, stop: PlatformOnWay) -> float:
        atp = self.atp
        if self.duty.working.driving is Driving.DRIVERLESS:
            self.easing_s = ATO_EASING_S
            return atp.descents.to(stop.mark_mm + atp.nose_mm).comfort_mps2 * STOP_SHARE
        self.easing_s = DRIVER_EASING_S
        steepest = max([abs(leg.gradient_permille) for leg in atp.odometer.way.legs])
        return driver_brake_mps2(atp.dynamics.service_brake_mps2, self.line.crew.braking_share, steepest)

    def _advise(self, profile: SpeedProfile, at_mm: float, speed_mps: float) -> None:
        advice, cell = self.atp.advice, profile.cell_at(at_mm)
        from_mps, to_mps = profile.targets_mps[cell], profile.targets_mps[cell + 1]
        along = max(0.0, min(1.0, (at_mm - profile.from_mm) / 1000 / profile.cell_m - cell))
        rate_mps2 = (to_mps * to_mps - from_mps * from_mps) / (2 * profile.cell_m)
        advice.pull_mps2 = rate_mps2 + SPEED_GAIN_PER_S * (from_mps + (to_mps - from_mps) * along - speed_mps)
        if profile.pull_share < 1:
            drag_mps2 = profile.car.drag_mps2(profile.gradients_permille[cell], speed_mps)
            advice.pull_mps2 = min(advice.pull_mps2, profile.gain_mps2(speed_mps, drag_mps2))
        most_mps2 = max(-profile.stop_mps2, SPEED_GAIN_PER_S * (profile.most_mps - speed_mps))
        advice.acceleration_mps2 = min(advice.acceleration_mps2, most_mps2)
