"""The ATS's regulation: holds a train at a platform until it is midway between the one ahead and the one behind.

With a timetable, midway is in lateness: a timetable's headways are uneven on purpose.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.control.ats import CLOSING_MS, Duty

# Beyond the platform's own dwell.
LONGEST_HOLD_MS: Final = 90_000
# A train is let go this much early. Otherwise each would copy its neighbours' lateness, and add its doors' time to it.
SLACK_MS: Final = 10_000
# And so much earlier for each percent of load, since a hold costs everyone on board that time.
LOAD_SLACK_MS: Final = 600
# The train behind is sought so many platforms back.
TRAIL: Final = 12


@dataclass(slots=True, eq=False)
class Departure:
    platform: str
    at_ms: int
    late_s: float
    # The train that left that platform next.
    follower: str | None = None


@dataclass(slots=True, eq=False)
class Headways:
    # By train, with its latest departure last.
    duties: dict[str, Duty] = field(default_factory=dict)
    trails: dict[str, list[Departure]] = field(default_factory=dict)
    bound_for: dict[str, str | None] = field(default_factory=dict)
    # By platform.
    latest: dict[str, Departure] = field(default_factory=dict)
    # The least that any train has taken from leaving a platform to leaving the next.
    quickest_ms: dict[tuple[str, str], int] = field(default_factory=dict)
    # The platform that each train last stood in, and since when.
    stood: dict[str, tuple[str, int]] = field(default_factory=dict)

    def note_departure(self, now_ms: int, duty: Duty, platform: str, bound_for: str | None) -> None:
        train = duty.working.id
        trail = self.trails.setdefault(train, [])
        if trail:
            link, took_ms = (trail[-1].platform, platform), now_ms - trail[-1].at_ms
            self.quickest_ms[link] = min(took_ms, self.quickest_ms.get(link, took_ms))
        if before := self.latest.get(platform):
            before.follower = train
        self.duties[train], self.bound_for[train] = duty, bound_for
        self.latest[platform] = Departure(platform, now_ms, duty.late_s)
        self.trails[train] = [*trail[1 - TRAIL :], self.latest[platform]]
        self.stood.pop(train, None)

    def forget(self, train: str) -> None:
        self.duties.pop(train, None)
        self.trails.pop(train, None)
        self.bound_for.pop(train, None)
        self.stood.pop(train, None)

    def holds(self, now_ms: int, duty: Duty, platform: str, dwell_ms: int) -> bool:
        """Asked while a train stands in a platform."""
        train, ahead = duty.working.id, self.latest.get(platform)
        if self.stood.get(train, ("", 0))[0] != platform:
            self.stood[train] = platform, now_ms
        if ahead is None or duty.calls_left(2) < 2 or now_ms - self.stood[train][1] >= dwell_ms + LONGEST_HOLD_MS:
            return False
        trail = self.trails.get(train, [])
        path = [*[departure.platform for departure in trail], platform]
        for index in range(len(trail) - 1, -1, -1):
            behind = trail[index].follower
            if behind and behind != train and self.bound_for.get(behind) == path[index + 1]:
                early_ms = CLOSING_MS + SLACK_MS + LOAD_SLACK_MS * duty.load_percent
                return now_ms + early_ms < self._midway_ms(now_ms, duty, ahead, behind, path[index:])
        return False

    def _midway_ms(self, now_ms: int, duty: Duty, ahead: Departure, behind: str, path: list[str]) -> float:
        """`path` is from the platform that the train behind has last left, to this one."""
        other = self.duties[behind]
        if duty.due_s is not None and other.due_s is not None:
            return (duty.due_s + (max(0.0, ahead.late_s) + max(0.0, other.lateness_s(now_ms, other.due_s))) / 2) * 1000
        takes_ms = [self.quickest_ms.get((path[n], path[n + 1]), 0) for n in range(len(path) - 1)]
        # One that is overdue at its next platform could at best leave it now.
        next_ms = max(now_ms, self.trails[behind][-1].at_ms + takes_ms[0])
        return (ahead.at_ms + next_ms + sum(takes_ms[1:])) / 2
