"""What the TCU makes of sensor C, at the conductor's end: that a train is coming, and how long it is.

One beam cannot tell which way a train moves, nor a gap or a short train's tail from an empty platform.
"""

from bisect import bisect_left
from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.control.edge_tracker import Fix
from stations.spec import CarTypeSpec, PlatformSpec
from stations.spec.platform import CODE_BITS, FRONT_GROUP

# How long C must be clear before the platform counts as empty. A short train that comes in has all the way from C to
# the middle group to go; one that backs out has only its gaps.
COMING_MS: Final = 30_000
BACKING_OUT_MS: Final = 5_000


@dataclass(slots=True, eq=False)
class LengthCheck:
    """Keeps each car type whose ends would have given C's edges, with the number of them that have passed C."""

    car_types: tuple[CarTypeSpec, ...]
    # For each car type, the stop errors at which its ends pass C. Empty if C sees all of them alike at the mark.
    edges_mm: tuple[tuple[int, ...], ...] = ()
    counts: list[tuple[int, int]] = field(default_factory=list)
    # Until the train reaches the middle group, nothing says where it is, and every edge counts as forward.
    is_located: bool = False

    @staticmethod
    def of(spec: PlatformSpec, car_types: tuple[CarTypeSpec, ...]) -> "LengthCheck":
        at_mm = spec.sensor_positions_mm[CODE_BITS]
        edges_mm = tuple([tuple([at_mm - end_mm for end_mm in car.body_ends_mm]) for car in car_types])
        check = LengthCheck(car_types, edges_mm if len({bisect_left(each, 0) for each in edges_mm}) > 1 else ())
        check.await_train()
        return check

    def await_train(self) -> None:
        self.counts, self.is_located = [(index, 0) for index in range(len(self.edges_mm))], False

    def give_up(self) -> None:
        """C tells nothing more of this train."""
        self.counts = []

    def see_edge(self) -> None:
        steps = (1, -1) if self.is_located else (1,)
        moved = {(index, count + step) for index, count in self.counts for step in steps}
        self.counts = sorted([(index, count) for index, count in moved if 0 <= count <= len(self.edges_mm[index])])

    def cross_check(self, fixes: list[Fix], slack_mm: int) -> None:
        self.counts = [
            (index, count)
            for index, count in self.counts
            if any(fix.car_type == index and self._fits(fix, count, slack_mm) for fix in fixes)
        ]

    def narrowed(self, candidates: list[CarTypeSpec]) -> list[CarTypeSpec]:
        slugs = [car.slug for car in candidates]
        fitting = [index for index, _ in self.counts if self.car_types[index].slug in slugs]
        if not (fitting and self.is_located):
            return candidates
        return [
            car
            for index, car in enumerate(self.car_types)
            if car.slug in slugs and any(index == other or self._could_pass_for(index, other) for other in fitting)
        ]

    def _fits(self, fix: Fix, count: int, slack_mm: int) -> bool:
        edges_mm = self.edges_mm[fix.car_type]
        return bisect_left(edges_mm, fix.low_mm - slack_mm) <= count <= bisect_left(edges_mm, fix.high_mm + slack_mm)

    def _could_pass_for(self, index: int, longer: int) -> bool:
        """Too long a type would open PSDs onto the track. Setting back adds edges in pairs, and sticking adds one."""
        lacking = bisect_left(self.edges_mm[longer], 0) - bisect_left(self.edges_mm[index], 0)
        is_shorter = self.car_types[index].tail_mm > self.car_types[longer].tail_mm
        return is_shorter and (lacking <= 1 or lacking % 2 == 0)


@dataclass(slots=True, eq=False)
class RearSensor:
    length: LengthCheck
    is_on: bool = False
    was_off: bool = True
    train_coming: bool = False
    backing_out: bool = False
    # Counts down while C is clear and no other sensor sees the train.
    empty_in_ms: int = 0

    def see(self, is_on: bool, code_before: int, code: int) -> bool:
        """Returns whether C is stuck on: a train has left ahead, and C has not been clear since it came."""
        if is_on != self.is_on:
            self.is_on, self.empty_in_ms = is_on, 0
            self.length.see_edge()
            if not (is_on or code or code_before):
                self.empty_in_ms = BACKING_OUT_MS if self.backing_out else COMING_MS
        is_stuck = False
        if code:
            self.length.is_located, self.backing_out, self.empty_in_ms = True, False, 0
        elif code_before >> FRONT_GROUP:
            is_stuck = not self.was_off
            self._await_train()
        elif code_before:
            self.train_coming, self.backing_out = False, True
        elif is_on and not self.backing_out:
            self.train_coming = True
        self.was_off = not is_on or (self.was_off and code_before != 0 and code != 0)
        return is_stuck

    def tick(self) -> None:
        self.empty_in_ms -= TICK_MS
        if not self.empty_in_ms:
            self._await_train()

    def reset(self, code: int, is_repaired: bool) -> None:
        if not (code or self.is_on):
            self._await_train()
        elif is_repaired:
            self.length.give_up()
        self.train_coming = self.is_on and not self.backing_out

    def _await_train(self) -> None:
        self.train_coming, self.backing_out, self.empty_in_ms = False, False, 0
        self.length.await_train()
