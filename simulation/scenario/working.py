"""One train's time on the line."""

from dataclasses import dataclass

from stations.spec import CarTypeSpec, Driving
from stations.spec.paths import Plan


@dataclass(frozen=True, slots=True)
class Call:
    platform: str
    # When it is to leave, in the run's time.
    due_s: float | None
    # The trip that it belongs to, if the train has several or the trip has a number.
    trip: str | None
    service: str


@dataclass(frozen=True, slots=True)
class Working:
    """From entering the line to leaving it, which may take several trips."""

    id: str
    car_type: CarTypeSpec
    driving: Driving
    plan: Plan
    depart_s: float
    # Where its nose starts, from the beginning of the plan's step `first_step`.
    start_mm: int
    first_step: int = 0
    halts_mm: tuple[float, ...] = ()
    # From each stop in turn, in the run's time.
    departures_s: tuple[float | None, ...] = ()
    # It leaves the line at the last of those.
    terminates: bool = False
    fleet: str | None = None
    headway_s: float = 0
    # Those of its timetable.
    calls: tuple[Call, ...] = ()
    # One running time for every leg, or one for each in turn.
    run_s: float | tuple[float, ...] = ()
    # The stops of its service that lie behind it when it enters.
    first_leg: int = 0
    load_percent: float = 0

    def running_s(self, leg: int) -> float | None:
        """Leg 0 begins at the first stop that it makes. Round a loop, the list begins again."""
        if not isinstance(self.run_s, tuple):
            return self.run_s
        if not self.run_s or leg < 0:
            return None
        leg += self.first_leg
        return self.run_s[leg % len(self.run_s)] if self.plan.repeat_from is not None or leg < len(self.run_s) else None
