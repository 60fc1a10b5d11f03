"""ATS, automatic train supervision: keeps trains to their timetable or headway, and carries the operator's orders.

Its orders go by radio, and it knows a train by its position reports. It locks nothing, and no train's safety rests on
it.
"""

from dataclasses import dataclass, field
from math import inf
from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.messages import PointsState, StandsClear
from simulation.scenario.working import Call, Working
from stations.spec import TrackSpec

# A fleet's train may leave a platform this share of a headway after the last one, so that a queue spreads out again.
HEADWAY_SHARE: Final = 0.85
# The doors begin to close this long before a train is due to leave.
CLOSING_MS: Final = 6_000
# A train that reverses can ask for its points only from the other cab.
ROUTE_SETTING_MS: Final = 9_000
CLEARED_MEMORY_MS: Final = 3_600_000
CALLS_IN_SIGHT: Final = 2


@dataclass(slots=True, eq=False)
class Duty:
    """What the ATS knows of one train."""

    working: Working
    departures_s: tuple[float | None, ...]
    calls_made: int = 0
    held_until_ms: float = 0.0
    # When it should leave its next stop, by the nominal times; and how far behind them it was at the last.
    nominal_due_s: float | None = None
    lost_s: float = 0.0
    # At its last departure: how late it was, and how long after the train before it.
    late_s: float = 0.0
    headway_s: float | None = None
    # Of its passengers, as its weigher reported on coming to the platform.
    load_percent: int = 0

    def hold(self, now_ms: int, for_s: float | None) -> None:
        self.held_until_ms = inf if for_s is None else now_ms + to_tick_ms(for_s)

    def release(self, now_ms: int) -> str | None:
        """Returns why not, if it is not held."""
        if self.held_until_ms <= now_ms:
            return "the train is not held"
        self.held_until_ms = 0.0
        return None

    def note_start(self, now_ms: int, due_s: float | None, nominal_due_s: float | None) -> None:
        planned_s = min(now_ms / 1000, nominal_due_s or inf) if due_s is None else due_s
        self.late_s = round(now_ms / 1000 - planned_s, 2)

    @property
    def due_s(self) -> float | None:
        return self.departures_s[self.calls_made] if self.calls_made < len(self.departures_s) else None

    @property
    def call(self) -> Call | None:
        """Its next call by the timetable, or its last. None once it is taken off its timetable."""
        calls = self.working.calls
        return calls[min(self.calls_made, len(calls) - 1)] if calls and self.departures_s else None

    def is_due_before(self, first: Call, is_in: bool = False) -> bool:
        """Whether one of its next calls is at that call's platform, and earlier. `is_in` leaves out the very next."""
        calls = self.working.calls if self.departures_s else ()
        coming = calls[self.calls_made + is_in : self.calls_made + CALLS_IN_SIGHT]
        return any(c.platform == first.platform and (c.due_s or inf) < (first.due_s or -inf) for c in coming)

    def plan_on(self, now_ms: int, nominal_s: float | None) -> float | None:
        """Returns the plan for the stop that is now behind it. A train that is early saves nothing up."""
        now_s, due_s = now_ms / 1000, self.nominal_due_s
        if due_s is not None:
            self.lost_s = max(0.0, now_s - due_s)
        self.nominal_due_s = None if nominal_s is None else now_s - self.lost_s + nominal_s
        return due_s

    def lateness_s(self, now_ms: int, planned_s: float | None) -> float:
        """As at its last departure, or more if it is already overdue for the next."""
        return self.late_s if planned_s is None else max(self.late_s, now_ms / 1000 - planned_s)

    @property
    def is_over(self) -> bool:
        return not self.calls_left(1)

    def calls_left(self, most: int) -> int:
        """Until it goes out of service. A loop has no end, so a trip on one ends at its last timed stop."""
        if self.departures_s and (self.working.terminates or self.working.plan.repeat_from is not None):
            return max(0, min(most, len(self.departures_s) - self.calls_made))
        return most


@dataclass(slots=True, eq=False)
class Ats:
    # By fleet and platform.
    last_left_ms: dict[tuple[str, str], int] = field(default_factory=dict)
    # By platform, whatever the train.
    departed_ms: dict[str, int] = field(default_factory=dict)
    # Temporary speed limits by track, and when each ends.
    limits_kmh: dict[str, float] = field(default_factory=dict)
    limits_end_ms: dict[str, float] = field(default_factory=dict)
    # The trains that have left the line or been confirmed clear, and when.
    cleared_ms: dict[str, int] = field(default_factory=dict)

    def why_held(
        self, now_ms: int, duty: Duty, platform: str, turn_s: float | None, is_heard: bool = True
    ) -> str | None:
        """Why the train's doors are to stay open, if they are. `turn_s` is its change of ends, if it has one here."""
        if now_ms < duty.held_until_ms:
            return "the operator to release it"
        if (due_s := duty.due_s) is not None:
            lead_ms = CLOSING_MS + (0 if turn_s is None else to_tick_ms(turn_s) + ROUTE_SETTING_MS)
            return "its departure time" if now_ms + lead_ms < due_s * 1000 else None
        last_ms = self.last_left_ms.get((duty.working.fleet or "", platform))
        if is_heard and last_ms is not None and now_ms < last_ms + duty.working.headway_s * HEADWAY_SHARE * 1000:
            return "the headway"
        return None

    def set_limit(self, now_ms: int, track: TrackSpec, limit_kmh: float, for_s: float | None) -> str | None:
        """Returns why not, as `lift_limit` does."""
        if limit_kmh >= track.speed_limit_kmh:
            return f"the track's own limit is {track.speed_limit_kmh:g} km/h"
        self.limits_kmh[track.slug] = limit_kmh
        self.limits_end_ms[track.slug] = inf if for_s is None else now_ms + to_tick_ms(for_s)
        return None

    def lift_limit(self, track: str) -> str | None:
        if self.limits_kmh.pop(track, None) is None:
            return "the track has no temporary limit"
        del self.limits_end_ms[track]
        return None

    def note_call(self, now_ms: int, duty: Duty, platform: str) -> None:
        duty.calls_made += 1
        if duty.working.fleet:
            self.last_left_ms[duty.working.fleet, platform] = now_ms - CLOSING_MS

    def note_departure(self, now_ms: int, duty: Duty, platform: str) -> None:
        before_ms, self.departed_ms[platform] = self.departed_ms.get(platform), now_ms
        duty.headway_s = None if before_ms is None else (now_ms - before_ms) / 1000

    def note_clear(self, now_ms: int, train: str) -> None:
        self.cleared_ms = {
            other: at_ms for other, at_ms in self.cleared_ms.items() if now_ms - at_ms < CLEARED_MEMORY_MS
        }
        self.cleared_ms[train] = now_ms

    def answer(self, state: PointsState) -> StandsClear | None:
        """Repeats the operator's word for as long as an OC shows such a train's key."""
        cleared_ms = self.cleared_ms.get(state.holder or "")
        if state.holder and cleared_ms is not None and state.number <= cleared_ms:
            return StandsClear(state.holder, cleared_ms)
        return None
