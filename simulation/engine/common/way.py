"""A train's way: the track database laid out along its schedule, a few kilometres at a time.

It says what is where, and nothing of where the train is, so the plant and the controllers both read it. Positions
are in mm and grow in the direction of travel, lap after lap. A reversal ends the way, and another begins.
"""

from dataclasses import dataclass, field
from math import inf
from typing import Final

from simulation.engine.common.on_way import BaliseOnWay, Leg, PlatformOnWay, PointsOnWay, SectionOnWay
from simulation.scenario.targets import marker_name
from stations.spec import CarTypeSpec, Lie, TrackSpec
from stations.spec.berths import Berth
from stations.spec.network import Network
from stations.spec.paths import TURN_SHORT_MM, Plan, Step
from stations.spec.standing import Standing
from stations.spec.units import KMH_PER_MPS

# A platform's first marker may lie 1 km before it, and must be laid before the train comes to it.
AHEAD_MM: Final = 4_000_000
BEHIND_MM: Final = 1_500_000
# A train that cannot yet run in to the mark waits this far before the platform.
OUTSIDE_PLATFORM_MM: Final = 8_000


@dataclass(slots=True, eq=False)
class Way:
    network: Network
    plan: Plan
    next_step: int
    # Temporary limits by track, as the train was last told them.
    limits_kmh: dict[str, float]
    legs: list[Leg] = field(default_factory=list)
    platforms: list[PlatformOnWay] = field(default_factory=list)
    balises: list[BaliseOnWay] = field(default_factory=list)
    points: list[PointsOnWay] = field(default_factory=list)
    stop: PlatformOnWay | None = None
    # Where the train leaves the line; or where car 1's first door stands to turn back, and the last place for the nose.
    exit_mm: float = inf
    turn_mm: float | None = None
    barrier_mm: float = inf
    # It stops there as if to turn back, and its service ends.
    stables: bool = False
    renew_at_mm: float = -inf
    # Grows with every change, for those that keep something worked out from the way.
    version: int = 0
    # Stop marks and standing places depend on the train.
    car_type: CarTypeSpec = field(default_factory=lambda: CarTypeSpec.parse({"slug": "standard"}))
    sections: list[SectionOnWay] = field(default_factory=list)

    @property
    def standing(self) -> Standing:
        return Standing.of(self.network)

    @property
    def is_whole(self) -> bool:
        return self.exit_mm < inf or self.turn_mm is not None

    def renew(self, at_mm: float, nose_mm: int) -> None:
        """Lays more ahead of a position, and drops what is far behind it. `nose_mm` is the car type's."""
        self.lay_to(at_mm + AHEAD_MM, nose_mm)
        behind_mm = at_mm - BEHIND_MM
        self.legs = [leg for leg in self.legs if leg.end_mm > behind_mm]
        self.platforms = [passed for passed in self.platforms if passed.end_mm > behind_mm]
        self.balises = [balise for balise in self.balises if balise.at_mm > behind_mm]
        self.points = [points for points in self.points if points.end_mm > behind_mm]
        self.sections = [section for section in self.sections if section.end_mm > behind_mm]
        self.renew_at_mm = at_mm + BEHIND_MM

    def lay_to(self, to_mm: float, nose_mm: int) -> None:
        while not self.is_whole and (not self.legs or self.legs[-1].end_mm < to_mm):
            step = self.plan.steps[self.next_step]
            self._lay(step)
            self._advance(step, nose_mm)
        self.balises.sort(key=lambda balise: balise.at_mm)
        self.note_stops()

    def lay_to_stop(self) -> None:
        """However far that is, unless the way ends or turns back first."""
        while self.stop is None and not self.is_whole and any(step.stops for step in self._steps_to_come()):
            self.lay_to(self.legs[-1].end_mm + AHEAD_MM, self.car_type.nose_mm)

    def note_stops(self) -> None:
        self.stop = next((passed for passed in self.platforms if passed.is_stop), None)
        if self.stop and self.stop.is_opposite:
            self._serve(self.stop)
        self.version += 1

    def next_call(self) -> str | None:
        """The platform of its next stop, even beyond a reversal or what is laid."""
        steps = () if self.exit_mm < inf or self.stables else self.plan.steps[self.next_step :]
        return self.stop.slug if self.stop else next((step.stops[0] for step in steps if step.stops), None)

    def calls_beyond(self, beside: PlatformOnWay | None, most: int) -> list[str]:
        """Of its next so many calls, those that it does not make where it stands."""
        laid = [passed for passed in self.platforms if passed.is_stop][:most]
        calls = [passed.slug for passed in laid if not (beside and passed.overlaps(beside))]
        most -= len(laid) - len(calls)
        if self.exit_mm == inf and not self.stables:
            for step in self._steps_to_come():
                if len(calls) >= most:
                    break
                calls += step.stops
        return calls[:most]

    def pass_stop(self) -> None:
        if self.stop:
            self.stop.is_stop = False
            self.note_stops()

    def platform_at(self, nose_mm: float, tail_mm: float) -> PlatformOnWay | None:
        """The furthest one that any part of a train with those ends is beside."""
        found = None
        for passed in self.platforms:
            if passed.start_mm <= nose_mm and tail_mm <= passed.end_mm and not passed.is_opposite:
                found = passed
        return found

    def section_at(self, at_mm: float) -> SectionOnWay | None:
        """The one that reaches to there; from within a switching area, the next."""
        for section in self.sections:
            if at_mm <= section.end_mm:
                return section
        return None

    def outside_mm(self, passed: PlatformOnWay) -> float:
        """Where a train waits for a platform. Platform protection may end its authority there at any moment."""
        section = self.section_at(passed.start_mm) if self.standing.line.platform_protection else None
        return passed.start_mm - (section.room.short_mm if section else OUTSIDE_PLATFORM_MM)

    def has_room_before(self, passed: PlatformOnWay) -> bool:
        """Whether a train that waits outside a platform stands clear of the points behind."""
        outside_mm = self.outside_mm(passed)
        section = self.section_at(outside_mm)
        if section is None or section.start_mm <= 0:
            return True
        return outside_mm + section.room.short_mm >= section.start_mm + section.room.need_mm

    def set_limits(self, limits_kmh: dict[str, float]) -> None:
        self.limits_kmh = dict(limits_kmh)
        for leg in self.legs:
            leg.advised_mps = self._lowest_mps(leg.track)
        self.version += 1

    def turned(self, nose_mm: int, tail_mm: int, beside: PlatformOnWay | None) -> tuple["Way", float]:
        """The way back from the reversal; and what a train's position on it and on this one add up to."""
        end_mm = self.legs[-1].end_mm
        way = Way(self.network, self.plan, self.next_step, self.limits_kmh, car_type=self.car_type)
        way.version = self.version + 1
        way.renew(0, nose_mm)
        mirror_mm = end_mm - tail_mm - nose_mm
        again = next((passed for passed in way.platforms if beside and passed.slug == beside.slug), None)
        if beside and not (again and again.is_stop):
            # The platform goes on seeing the train as it came in, so to it the train now backs out.
            ends_mm = end_mm - beside.end_mm, end_mm - beside.start_mm
            back = PlatformOnWay(
                beside.platform, mirror_mm - beside.mark_mm, *ends_mm, False, -beside.sense, beside.berth
            )
            way.platforms = sorted([back, *[p for p in way.platforms if p is not again]], key=lambda p: p.start_mm)
            way._serve(back)
            way.note_stops()
            if again:
                markers = _markers_of(again)
                way.balises = [b for b in way.balises if b.id not in markers or b.at_mm > again.mark_mm]
        return way, mirror_mm

    def leg_at(self, at_mm: float) -> Leg:
        for leg in self.legs:
            if at_mm < leg.end_mm:
                return leg
        return self.legs[-1]

    def clear_to_mm(self, leg: Leg) -> float:
        """Its end, short of any switching area there."""
        return leg.end_mm - self.network.area_at_mm(self.network.end_node(leg.step.heading), leg.track.slug)

    def mean_gradient_permille(self, from_mm: float, to_mm: float) -> float:
        climb = 0.0
        for leg in self.legs:
            if leg.gradient_permille and leg.start_mm < to_mm and leg.end_mm > from_mm:
                climb += leg.gradient_permille * (min(to_mm, leg.end_mm) - max(from_mm, leg.start_mm))
        return climb / (to_mm - from_mm)

    def stops_after(self, last: Leg) -> list[str]:
        """Those of the legs beyond one, and of the plan to its end."""
        steps = [leg.step for leg in self.legs if leg.start_mm >= last.end_mm]
        if self.exit_mm == inf and self.next_step != self.plan.repeat_from:
            steps += self.plan.steps[self.next_step :]
        return [stop for step in steps for stop in step.stops]

    def divert(self, last: Leg, plan: Plan, nose_mm: int) -> None:
        """Keeps the way up to the end of a leg. The plan begins with that leg's step."""
        laid_to_mm = self.legs[-1].end_mm
        markers = {name for passed in self.platforms if passed.leg_mm >= last.end_mm for name in _markers_of(passed)}
        self.legs = [leg for leg in self.legs if leg.start_mm < last.end_mm]
        self.platforms = [passed for passed in self.platforms if passed.leg_mm < last.end_mm]
        self.balises = [balise for balise in self.balises if balise.at_mm <= last.end_mm and balise.id not in markers]
        self.points = [points for points in self.points if points.node_mm < last.end_mm]
        self.sections = [section for section in self.sections if section.start_mm < last.end_mm]
        last.step, self.plan, self.next_step = plan.steps[0], plan, 0
        self.exit_mm, self.turn_mm, self.barrier_mm, self.stables = inf, None, inf, False
        self._advance(last.step, nose_mm)
        self.lay_to(max(laid_to_mm, last.end_mm + AHEAD_MM), nose_mm)

    def _steps_to_come(self) -> tuple[Step, ...]:
        """In order; on a loop, with one more lap."""
        steps, again = self.plan.steps, self.plan.repeat_from
        return steps[self.next_step :] + (() if again is None else steps[again:])

    def _serve(self, served: PlatformOnWay) -> None:
        for passed in self.platforms:
            if passed.overlaps(served):
                passed.is_opposite = passed is not served

    def _lowest_mps(self, track: TrackSpec) -> float:
        return min(track.speed_limit_kmh, self.limits_kmh.get(track.slug, inf)) / KMH_PER_MPS

    def _advance(self, step: Step, nose_mm: int) -> None:
        leg = self.legs[-1]
        self.next_step += 1
        if self.next_step == len(self.plan.steps):
            if self.plan.repeat_from is not None:
                self.next_step = self.plan.repeat_from
            elif self.network.is_buffer_stop(step.heading):
                self.stables = True
            else:
                self.exit_mm = leg.end_mm
        if step.turns or self.stables:
            self.barrier_mm = self.clear_to_mm(leg)
            called = next((each for each in reversed(self.legs) if not each.step.is_overrun), leg)
            stops = called.step.stops
            marks_mm = [p.mark_mm for p in self.platforms if p.leg_mm == called.start_mm and p.slug in stops]
            # In a tight siding it draws further up, to stand clear.
            last = self.section_at(self.barrier_mm)
            clear_mm = last.start_mm + last.room.need_mm - last.room.short_mm if last else -inf
            by_mm = min(max(self.barrier_mm - TURN_SHORT_MM, clear_mm), self.barrier_mm)
            self.turn_mm = marks_mm[-1] if marks_mm else by_mm - nose_mm

    def _lay(self, step: Step) -> None:
        network, track = self.network, step.track
        start_mm, sense = self.legs[-1].end_mm if self.legs else 0.0, 1 if step.forward else -1
        if self.legs and (junction := network.junction_at.get(network.end_node(self.legs[-1].step.heading))):
            before = self.legs[-1].track.slug
            lie = junction.lie_between(before, track.slug)
            assert lie is not None
            area_mm = start_mm - junction.area_on_mm(before), start_mm, start_mm + junction.area_on_mm(track.slug)
            self.points.append(PointsOnWay(junction.spec.slug, lie, *area_mm))
        limits_mps = track.speed_limit_kmh / KMH_PER_MPS, self._lowest_mps(track)
        leg = Leg(step, start_mm, start_mm + track.length_mm, sense * track.gradient_permille, *limits_mps)
        self.legs.append(leg)
        for balise in network.balises_on.get(track.slug, ()):
            self.balises.append(BaliseOnWay(balise.slug, leg.on_way(round(balise.position_m * 1000)), sense))
        for diamond in network.diamonds_on.get(track.slug, ()):
            at_mm, half_mm = leg.on_way(diamond.at_mm), diamond.area_mm
            self.points.append(
                PointsOnWay(diamond.spec.slug, Lie.NORMAL, at_mm - half_mm, at_mm, at_mm + half_mm, True)
            )
            self.points.sort(key=lambda points: points.node_mm)
        for from_mm, room in self.standing.along(step.heading, self.car_type):
            if not self.sections or self.sections[-1].end_mm <= start_mm + from_mm:
                self.sections.append(SectionOnWay(room, start_mm + from_mm, start_mm + from_mm + room.length_mm))
        for along_mm, berth in network.berths_along(step.heading, self.car_type.cars, step.stops):
            self._lay_platform(berth, start_mm + along_mm, leg)

    def _lay_platform(self, berth: Berth, mark_mm: float, leg: Leg) -> None:
        platform = berth.platform
        ends_mm, is_stop = (mark_mm + platform.start_mm, mark_mm + platform.end_mm), platform.slug in leg.step.stops
        own = None if berth.forward and not berth.shift_mm else berth
        passed = PlatformOnWay(platform, mark_mm, *ends_mm, is_stop, 1, own, leg.start_mm)
        facing = next((other for other in self.platforms if other.overlaps(passed) and not other.is_opposite), None)
        self.platforms.append(passed)
        if facing:
            self._serve(passed if is_stop and not facing.is_stop else facing)
        # Two platforms with one mark share its markers.
        if not (facing and facing.mark_mm == mark_mm):
            self.balises += [
                BaliseOnWay(marker_name(platform.slug, m.number), mark_mm - m.before_mm) for m in platform.markers
            ]


def _markers_of(passed: PlatformOnWay) -> list[str]:
    return [marker_name(passed.slug, marker.number) for marker in passed.platform.markers]
