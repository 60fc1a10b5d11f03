"""A plan laid end to end, to see where a train can stand."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from stations.spec.line import LineSpec
from stations.spec.network import Network
from stations.spec.paths import Plan, Planner
from stations.spec.platform import Side

# A trip that enters along the way stands this far before its first platform.
JOINING_ROOM_MM = 15_000


@dataclass(frozen=True, slots=True)
class Stretch:
    kind: str
    slug: str
    start_mm: int
    end_mm: int
    # Of a platform: its mark, its side from the cab, the step that it is on, and whether the train calls there.
    mark_mm: int = 0
    side: Side = Side.RIGHT
    step: int = 0
    is_stop: bool = False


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
    def of(network: Network, plan: Plan, cars: int | None = None) -> "Survey":
        """With the stop marks for a train of so many cars."""
        starts_mm = tuple(accumulate((step.track.length_mm for step in plan.steps), initial=0))
        platforms, contested = [], []
        for index, (step, start_mm) in enumerate(zip(plan.steps, starts_mm, strict=False)):
            slug, end_mm = step.track.slug, start_mm + step.track.length_mm
            for along_mm, berth in network.berths_along(step.heading, cars, step.stops):
                platform, mark_mm = berth.platform, start_mm + along_mm
                ends_mm, is_stop = (mark_mm + platform.start_mm, mark_mm + platform.end_mm), platform.slug in step.stops
                platforms.append(Stretch("platform", platform.slug, *ends_mm, mark_mm, platform.side, index, is_stop))
            if step.track.two_way:
                contested.append(Stretch("two-way track", slug, start_mm, end_mm))
            for diamond in network.diamonds_on.get(slug, ()):
                at_mm = start_mm + diamond.at_mm if step.forward else end_mm - diamond.at_mm
                contested.append(Stretch("points", diamond.spec.slug, at_mm - diamond.area_mm, at_mm + diamond.area_mm))
            if not step.turns and (junction := network.junction_at.get(network.end_node(step.heading))):
                before_mm = junction.area_on_mm(slug)
                after_mm = junction.toe_mm + junction.leg_mm - before_mm
                contested.append(Stretch("points", junction.spec.slug, end_mm - before_mm, end_mm + after_mm))
        first_turn = next((index for index, step in enumerate(plan.steps) if step.turns), len(plan.steps) - 1)
        return Survey(starts_mm, tuple(platforms), tuple(contested), starts_mm[first_turn + 1])

    @property
    def length_mm(self) -> int:
        return self.starts_mm[-1]

    @property
    def calls(self) -> list[Stretch]:
        return [passed for passed in self.platforms if passed.is_stop]

    def is_clear_of_areas(self, from_mm: float, to_mm: float) -> bool:
        return not any(s.kind == "points" and s.start_mm <= to_mm and from_mm <= s.end_mm for s in self.contested)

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
        plan = planner.plan(line, service)
        survey = Survey.of(planner.network, plan)
        ends_mm = [passed.end_mm for passed in survey.calls] or [0]
        spans_mm.append(ends_mm[-1] - ends_mm[0] if plan.repeat_from is None else survey.length_mm)
    return max(spans_mm) / 1000
