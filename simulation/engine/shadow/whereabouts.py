"""Follows a train through a log that misses edges, and keeps every place where it could be."""

from dataclasses import dataclass, field
from typing import Final, NamedTuple

from simulation.engine.control.edge_tracker import OVERSPEED_KMH, Edges, EdgeTracker, Fix
from simulation.engine.shadow.places import (
    FAR_MM,
    FOREVER_S,
    Lead,
    Limits,
    advanced,
    anywhere,
    is_far,
    lies_beyond,
    lingered,
    passing_places,
    speed_within,
    standing_places,
)
from simulation.engine.shadow.resolution import FINE_MS, JITTER, SKEW_MS
from stations.spec.units import KMH_PER_MPS

# Real sensors have some error and some delay, even where the platform's settings state none.
LEAST_SLACK_MM: Final = 20
LEAST_LAG_MM: Final = 250
# For a gradient, and a brake that does better than it is rated.
RATE_MARGIN: Final = 1.2
KEPT_SIGHTINGS: Final = 12
LONGEST_POLL_S: Final = 3.0
MOST_PACE: Final = 128
# Looking back from a halt, the next gap between two cars is followed edge by edge too.
PAST_NEXT_GAP_MM: Final = 30_000


class Sighting(NamedTuple):
    """The first row of a code."""

    at_ms: int
    code: int
    unknown: int
    # The time before it that was not seen, where that is more than a poll.
    unseen_ms: int


@dataclass(slots=True, eq=False)
class Whereabouts:
    edges_mm: Edges
    limits: Limits
    # How far out of order the edges of a standing train may be, and of a moving one.
    standing_mm: int
    moving_mm: int
    sightings: list[Sighting] = field(default_factory=list)
    # As each of the last two sightings began. Empty until they are asked for.
    leads: list[Lead] = field(default_factory=list)
    earlier_leads: list[Lead] = field(default_factory=list)
    # The poll that they were worked out for.
    poll_ms: int = 0

    @staticmethod
    def of(tracker: EdgeTracker) -> "Whereabouts":
        cars, slack_mm = tracker.car_types, max(LEAST_SLACK_MM, tracker.slack_mm)
        top_kmh = max([car.max_speed_kmh for car in cars]) + OVERSPEED_KMH
        rate_kmhps = max([max(car.emergency_brake_kmhps, car.acceleration_kmhps) for car in cars]) * RATE_MARGIN
        limits = Limits(top_kmh / KMH_PER_MPS * 1000, rate_kmhps / KMH_PER_MPS * 1000, float(slack_mm))
        return Whereabouts(tracker.edges_mm, limits, slack_mm, slack_mm + max(LEAST_LAG_MM, tracker.lag_mm))

    def see(self, sighting: Sighting, poll_ms: int, follows: bool) -> None:
        """Unless it `follows`, it only takes note, which costs next to nothing."""
        sightings = self.sightings
        if len(sightings) > 1 and sighting.at_ms - sightings[-1].at_ms < min(max(poll_ms // 2, FINE_MS), SKEW_MS):
            # The rest of one scan: the code before it never was.
            first = sightings.pop()
            sighting = Sighting(first.at_ms, sighting.code, sighting.unknown, max(first.unseen_ms, sighting.unseen_ms))
            self.leads = self.earlier_leads
        self.sightings = [*sightings[1 - KEPT_SIGHTINGS :], sighting]
        self.earlier_leads = self.leads if follows else []
        self.leads = self._next(self.leads, len(self.sightings) - 1, poll_ms) if follows and self.leads else []

    def fixes(self, poll_ms: int) -> list[Fix]:
        """Where the train may be for as long as the last code holds."""
        if not self.leads or poll_ms > self.poll_ms * 1.2:
            self.leads, self.poll_ms = [], poll_ms
            for index in range(len(self.sightings)):
                self.earlier_leads, self.leads = self.leads, self._next(self.leads, index, poll_ms)
        places = self._places(self.sightings[-1])
        leads = lingered(self.leads, places, FOREVER_S, _late_s(poll_ms), self.limits)
        return list(dict.fromkeys([lead.fix for lead in leads]))

    def slowed_into(self, standing: list[Fix], held_s: float, poll_ms: int) -> list[Fix]:
        """Of places that give the last code, those that the train can have reached and stayed in for so long."""
        fixes, near, pace = self._slowed_into(standing, held_s, poll_ms), [f for f in standing if not is_far(f)], 1
        # A place by the train's tail is followed too loosely to rule out those at the mark.
        by_tail = fixes if all(is_far(fix, PAST_NEXT_GAP_MM) for fix in fixes) else []
        fixes = [] if by_tail else fixes
        while near and not fixes and pace < MOST_PACE:
            # No train is so quick. But a replay or a test bench is, and then the order of the codes still counts.
            pace *= 2
            fixes = self._slowed(pace)._slowed_into(near, held_s, poll_ms * pace)
        if fixes and pace > 1:
            # The first pace that fits may only just fit. But at a slow enough one any train has time to turn back.
            fixes += self._slowed(2 * pace)._slowed_into(near, held_s, poll_ms * 2 * pace)
            before = self._places(self.sightings[max(0, len(self.sightings) - 2)])
            fixes = [fix for fix in fixes if any(lies_beyond(fix, other) for other in before)] or fixes
        return list(dict.fromkeys(fixes + by_tail))

    def _slowed(self, pace: int) -> "Whereabouts":
        sightings = [Sighting(s.at_ms * pace, s.code, s.unknown, s.unseen_ms * pace) for s in self.sightings]
        return Whereabouts(self.edges_mm, self.limits, self.standing_mm, self.moving_mm, sightings)

    def _slowed_into(self, standing: list[Fix], held_s: float, poll_ms: int) -> list[Fix]:
        followed, limits = self.fixes(poll_ms), self.limits
        places = tuple([fix for fix in self._places(self.sightings[-1]) if not is_far(fix)])
        far_types = [fix.car_type for fix in followed if is_far(fix)]
        reached = [fix for fix in standing if (fix.car_type in far_types if is_far(fix) else fix in followed)]
        trails = []
        for fix in reached:
            leads = anywhere((fix,), speed_within(fix, held_s, limits))
            trails.append((fix, lingered(leads, places, held_s, _late_s(poll_ms), limits)))
        for index in range(len(self.sightings) - 1, 0, -1):
            earlier, unseen_s, span_s = self._between(index, poll_ms)
            if _is_empty(self.sightings[index]) or not trails:
                break
            places = self._places(earlier, PAST_NEXT_GAP_MM)
            back = [(fix, advanced(leads, places, unseen_s, limits)) for fix, leads in trails]
            trails = [(fix, lingered(leads, places, span_s, unseen_s, limits)) for fix, leads in back if leads]
        return [fix for fix, _ in trails]

    def standing(self, code: int, unknown: int) -> list[Fix]:
        """Where a train at rest gives this code."""
        return list(standing_places(self.edges_mm, self.standing_mm, code, unknown))

    def _next(self, leads: list[Lead], index: int, poll_ms: int) -> list[Lead]:
        sighting, limits = self.sightings[index], self.limits
        places = self._places(sighting)
        if _is_empty(sighting):
            # The next train comes from behind.
            return [Lead(fix, 1, fix.high_mm, limits.speed_mmps) for fix in places if fix.high_mm < 0]
        if leads and index:
            earlier, unseen_s, span_s = self._between(index, poll_ms)
            leads = lingered(leads, self._places(earlier), span_s, unseen_s, limits)
            leads = advanced(leads, places, unseen_s, limits)
        return leads or anywhere(places, limits.speed_mmps)

    def _between(self, index: int, poll_ms: int) -> tuple[Sighting, float, float]:
        """The sighting before this one, the time from its last look to this one, and the time for which it held."""
        earlier, later = self.sightings[index - 1], self.sightings[index]
        apart_ms = later.at_ms - earlier.at_ms
        unseen_ms = max(later.unseen_ms, min(round(_late_s(poll_ms) * 1000), apart_ms + poll_ms // 2))
        # A code that may have been seen twice has held for a moment at least.
        held_ms = max(apart_ms - unseen_ms, 1 if 2 * apart_ms > 3 * poll_ms else 0)
        return earlier, unseen_ms / 1000, held_ms / 1000

    def _places(self, sighting: Sighting, far_mm: int = FAR_MM) -> tuple[Fix, ...]:
        return passing_places(self.edges_mm, self.moving_mm, sighting.code, sighting.unknown, far_mm)


def _is_empty(sighting: Sighting) -> bool:
    return not sighting.code & ~sighting.unknown


def _late_s(poll_ms: int) -> float:
    """The longest time between two looks. Until the log has shown its poll, that may be long."""
    return poll_ms * JITTER / 1000 if poll_ms else LONGEST_POLL_S
