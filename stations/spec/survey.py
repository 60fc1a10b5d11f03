"""A plan laid end to end, to see where a train can stand."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from stations.spec.line import LineSpec
from stations.spec.network import Network
from stations.spec.paths import Plan, Planner

# What a train needs beyond its own length to stand clear: the room that ATP leaves, and the odometer's doubt.
STANDING_ROOM_MM = 60_000
# Where there is no platform, a train that turns back stops with its nose this far from the end of the track.
TURN_SHORT_MM = 30_000
# A trip that enters along the way stands this far before its first platform.
JOINING_ROOM_MM = 15_000


@dataclass(frozen=True, slots=True)
class Stretch:
    kind: str
    slug: str
    start_mm: int
    end_mm: int


@dataclass(frozen=True, slots=True)
class Survey:
    """Positions run from the origin. A track where trains turn back counts once each way."""

    starts_mm: tuple[int, ...]
    platforms: tuple[Stretch, ...]
    # Switching areas and two-way track: a train needs a route to be there.
    contested: tuple[Stretch, ...]
    # Up to the first reversal.
    first_run_mm: int

    @staticmethod
    def of(network: Network, plan: Plan) -> "Survey":
        starts_mm = tuple(accumulate((step.track.length_mm for step in plan.steps), initial=0))
        platforms, contested = [], []
        for step, start_mm in zip(plan.steps, starts_mm, strict=False):
            slug, end_mm = step.track.slug, start_mm + step.track.length_mm
            for platform in network.platforms_on.get(slug, []) if step.forward else []:
                mark_mm = start_mm + round(platform.stop_mark_m * 1000)
                platforms.append(
                    Stretch("platform", platform.slug, mark_mm + platform.start_mm, mark_mm + platform.end_mm)
                )
            if step.track.two_way:
                contested.append(Stretch("two-way track", slug, start_mm, end_mm))
            if junction := network.junction_at.get(network.end_node(step.heading)):
                before_mm = junction.area_on_mm(slug)
                after_mm = junction.toe_mm + junction.leg_mm - before_mm
                contested.append(Stretch("points", junction.spec.slug, end_mm - before_mm, end_mm + after_mm))
        first_turn = next((index for index, step in enumerate(plan.steps) if step.turns), len(plan.steps) - 1)
        return Survey(starts_mm, tuple(platforms), tuple(contested), starts_mm[first_turn + 1])

    @property
    def length_mm(self) -> int:
        return self.starts_mm[-1]

    def step_at(self, at_mm: int) -> int:
        return bisect_right(self.starts_mm, at_mm) - 1

    def joining_at(self, stop: str, length_mm: int) -> tuple[int, int]:
        """The step, and the nose's place from its beginning, of a train that stands just before a stop."""
        nose_mm = next(passed.start_mm for passed in self.platforms if passed.slug == stop) - JOINING_ROOM_MM
        step = max(0, self.step_at(nose_mm - length_mm))
        return step, nose_mm - self.starts_mm[step]

    def clear_stretches(self, of_platforms: bool) -> Iterator[tuple[int, int]]:
        clear_from_mm = 0
        for stretch in sorted((*self.contested, *(self.platforms if of_platforms else ())), key=lambda s: s.start_mm):
            if stretch.start_mm > clear_from_mm:
                yield clear_from_mm, stretch.start_mm
            clear_from_mm = max(clear_from_mm, stretch.end_mm)
        if clear_from_mm < self.length_mm:
            yield clear_from_mm, self.length_mm


def station_span_m(line: LineSpec) -> float:
    """Of the longest service: from its first stop to its last, or once round a loop."""
    planner, spans_mm = Planner(Network.of(line)), [0]
    for service in line.services:
        survey = Survey.of(planner.network, planner.plan(line, service))
        ends_mm = [passed.end_mm for passed in survey.platforms if passed.slug in service.stops] or [0]
        spans_mm.append(survey.length_mm if service.is_loop else ends_mm[-1] - ends_mm[0])
    return max(spans_mm) / 1000
