"""The TCU's memory: follows a train through the order of the sensor edges, forward and backward.

A sensor code alone is ambiguous, since every gap between two cars gives the same codes. So the tracker keeps
every *fix* that could be true: a car type, and for each sensor the number of car ends that have passed it. An edge
moves one count up or down; a fix dies when no position of that car type has those counts, or the laser disagrees.

When the last fix dies, no train can have produced the signals. The tracker is then *lost* until the train has gone.
It goes on with fixes that each disregard one sensor, or the laser: those that survive name the suspect.

It knows the devices' rated errors, and not their true ones. A moving train's edges come late and out of order, so a
tick with an edge has the slack of the fastest train. After a tick with none, all edges are in and the laser is level.
"""

from bisect import bisect_left
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from math import ceil, inf
from typing import Final, NamedTuple, TypeAlias

from simulation.engine.control.dmu import Dmu
from stations.spec import CarTypeSpec, PlatformSpec
from stations.spec.platform import CODE_BITS, SENSOR_NAMES
from stations.spec.units import KMH_PER_MPS

NOTHING: Final = -1
LASER: Final = CODE_BITS
M1: Final = 1
M3: Final = 3
# Counts of car ends past a sensor: the nose is the first, and the rear end of car 1 the second.
NOSE: Final = 1
FIRST_GAP: Final = 2
ONE_EDGE: Final = ((1,), (-1,))
OVERSPEED_KMH: Final = 10
# A train goes backward only from a halt in the platform, so it is slower past the sensors.
BACKWARD_KMH: Final = 40

# For each car type and sensor, the stop errors at which the count goes up.
Edges: TypeAlias = tuple[tuple[tuple[int, ...], ...], ...]


class Fix(NamedTuple):
    car_type: int
    # A sensor's bit, LASER, or NOTHING.
    disregards: int
    counts: tuple[int, ...]
    # The stop errors that fit the counts.
    low_mm: float
    high_mm: float


@dataclass(slots=True, eq=False)
class EdgeTracker:
    spec: PlatformSpec
    car_types: tuple[CarTypeSpec, ...]
    edges_mm: Edges = ()
    # How far two devices may disagree by their mounting; by their response time, each way; and the laser besides.
    slack_mm: int = 0
    lag_mm: int = 0
    backward_lag_mm: int = 0
    laser_error_mm: int = 0
    # `lag_mm` while edges may be on their way, and else 0.
    unsettled_mm: int = 0
    fixes: list[Fix] = field(default_factory=list)
    # A bit for each car type that the radio has not named, and that has needed the laser's allowance to fit.
    doubtful_types: int = 0
    code: int = 0
    lost: bool = False
    last_changed_bit: int = 0
    edge_unchecked: bool = False

    def __post_init__(self) -> None:
        ends_mm = tuple([car.body_ends_mm for car in self.car_types])
        spec, top_kmh = self.spec, max([car.max_speed_kmh for car in self.car_types], default=0.0) + OVERSPEED_KMH
        self.edges_mm = _edges_of(spec.sensor_positions_mm, ends_mm)
        self.slack_mm = spec.cross_check_mm + 2 * spec.mounting_error_mm
        self.lag_mm = ceil(top_kmh / KMH_PER_MPS * spec.response_ms)
        self.backward_lag_mm = min(self.lag_mm, ceil(BACKWARD_KMH / KMH_PER_MPS * spec.response_ms))
        self.laser_error_mm = spec.laser_noise_mm + spec.laser_allowance_mm
        self._await_train()

    def reset(self) -> None:
        """Forgets the order of edges, and takes every position that gives the present code."""
        self._await_train()
        if self.code:
            self.unsettled_mm = self.lag_mm
            self.fixes = self._all_fixes([NOTHING])

    def see(self, code: int) -> None:
        """Takes the next value of the sensor code."""
        changed = [bit for bit in range(CODE_BITS) if (code ^ self.code) >> bit & 1]
        if changed:
            self.code, self.last_changed_bit, self.edge_unchecked = code, changed[0], True
            self.unsettled_mm = self.lag_mm
            self.fixes = list(dict.fromkeys(moved for fix in self.fixes for moved in self._moved(fix, changed)))

    def cross_check(self, dmu: Dmu, radio_type: str | None) -> None:
        """Weighs the fixes against the laser and the train's own word. Call it once the edges of a tick are in."""
        if not self.edge_unchecked:
            self.unsettled_mm = 0
        if self.code == 0 and dmu.nose_mm is None:
            self._await_train()
            return
        self.fixes = self._agreeing(self.fixes, dmu, radio_type)
        if radio_type:
            self.doubtful_types = 0
        elif dmu.working and not self.lost:
            self._doubt_types(dmu)
        if not self.fixes and (not self.lost or self.edge_unchecked):
            self.lost = True
            suspects = range(CODE_BITS + dmu.working)
            self.fixes = self._agreeing(self._all_fixes(list(suspects)), dmu, radio_type)
        self.edge_unchecked = False

    def suspects(self) -> list[str]:
        """While lost: what could explain it, the sensor that changed last coming first."""
        found = sorted({fix.disregards for fix in self.fixes}, key=lambda bit: (bit != self.last_changed_bit, bit))
        return ["laser" if bit == LASER else SENSOR_NAMES[bit].value for bit in found]

    def candidates(self) -> list[CarTypeSpec]:
        """The car types that the train could be."""
        if len(self.fixes) == 1:
            return [self.car_types[self.fixes[0].car_type]]
        return [self.car_types[index] for index in sorted({fix.car_type for fix in self.fixes})]

    def is_in_order(self, fix: Fix) -> bool:
        """Whether a standing train could give its counts."""
        return fix.low_mm <= fix.high_mm + self.slack_mm

    def laser_beyond(self, fix: Fix, low_mm: int, high_mm: int, dmu: Dmu) -> int:
        """-1 if the laser, with no allowance, puts the train short of these stop errors; 1 if past them; or else 0."""
        if dmu.nose_mm is not None:
            for nose_mm in self._noses_mm(fix):
                error_mm = dmu.steady_mm - nose_mm
                if not low_mm - self.slack_mm <= error_mm <= high_mm + self.slack_mm:
                    return 1 if error_mm > high_mm else -1
        return 0

    def _noses_mm(self, fix: Fix) -> list[int]:
        """A doubtful type may be another with a like nose; or any other, while the gap has given only Ma's edge."""
        own_mm = self.car_types[fix.car_type].nose_mm
        if not self.doubtful_types >> fix.car_type & 1:
            return [own_mm]
        like_mm = self.slack_mm + self.spec.laser_allowance_mm
        return [c.nose_mm for c in self.car_types if fix.counts[M1] < FIRST_GAP or abs(c.nose_mm - own_mm) <= like_mm]

    def _doubt_types(self, dmu: Dmu) -> None:
        slack_mm = self._slack_mm() - self.spec.laser_allowance_mm
        for fix in self.fixes:
            if not self._laser_agrees(fix, dmu, slack_mm):
                self.doubtful_types |= 1 << fix.car_type

    def _await_train(self) -> None:
        self.lost, self.edge_unchecked, self.doubtful_types = False, False, 0
        self.fixes = [
            Fix(index, NOTHING, (0,) * CODE_BITS, -inf, float(edges_mm[0][0]))
            for index, edges_mm in enumerate(self.edges_mm)
        ]

    def _moved(self, fix: Fix, changed: list[int]) -> list[Fix]:
        bits = [bit for bit in changed if bit != fix.disregards]
        moved = []
        for steps in ONE_EDGE if len(bits) == 1 else list(product((1, -1), repeat=len(bits))):
            counts = list(fix.counts)
            for place, bit in enumerate(bits):
                counts[bit] += steps[place]
            slack_mm = self.slack_mm + (self.backward_lag_mm if -1 in steps else self.lag_mm)
            if found := _fix(self.edges_mm, slack_mm, fix.car_type, fix.disregards, tuple(counts)):
                moved.append(found)
        return moved

    def _all_fixes(self, disregarded: list[int]) -> list[Fix]:
        disorder_mm = 2 * self.spec.mounting_error_mm + self.unsettled_mm
        return list(_fixes_giving(self.edges_mm, disorder_mm, self.code, tuple(disregarded)))

    def _agreeing(self, fixes: list[Fix], dmu: Dmu, radio_type: str | None) -> list[Fix]:
        return [
            fix
            for fix in fixes
            if (radio_type is None or radio_type == self.car_types[fix.car_type].slug)
            and (not self.lag_mm or self.unsettled_mm or self.is_in_order(fix))
            and self._laser_agrees(fix, dmu, self._slack_mm())
        ]

    def _laser_agrees(self, fix: Fix, dmu: Dmu, slack_mm: float) -> bool:
        if dmu.spec is None or not dmu.working or fix.disregards == LASER:
            return True
        if dmu.nose_mm is None:
            # An empty beam is evidence too: the train cannot be where the laser would see it.
            return fix.low_mm - slack_mm < dmu.spec.first_mm or fix.high_mm + slack_mm > dmu.spec.last_mm
        return fix.low_mm - slack_mm <= dmu.nose_mm - self.car_types[fix.car_type].nose_mm <= fix.high_mm + slack_mm

    def _slack_mm(self) -> float:
        return self.slack_mm + self.laser_error_mm + self.unsettled_mm


@lru_cache(maxsize=64)
def _edges_of(sensors_mm: tuple[int, ...], ends_mm: tuple[tuple[int, ...], ...]) -> Edges:
    return tuple([tuple([tuple([at - end for end in ends]) for at in sensors_mm[:CODE_BITS]]) for ends in ends_mm])


def _fix(edges: Edges, slack_mm: int, car_type: int, disregards: int, counts: tuple[int, ...]) -> Fix | None:
    low_mm, high_mm, by_sensor = -inf, inf, edges[car_type]
    for bit in range(CODE_BITS):
        if bit == disregards:
            continue
        count, edges_mm = counts[bit], by_sensor[bit]
        if not 0 <= count <= len(edges_mm):
            return None
        if count > 0 and edges_mm[count - 1] > low_mm:
            low_mm = float(edges_mm[count - 1])
        if count < len(edges_mm) and edges_mm[count] < high_mm:
            high_mm = float(edges_mm[count])
    # Edges that coincide, or nearly, may come in either order.
    return Fix(car_type, disregards, counts, low_mm, high_mm) if low_mm <= high_mm + slack_mm else None


@lru_cache(maxsize=512)
def _fixes_giving(edges: Edges, disorder_mm: int, code: int, disregarded: tuple[int, ...]) -> tuple[Fix, ...]:
    """Edges less than `disorder_mm` ahead of the train may have come already."""
    fixes = []
    for car_type, by_sensor in enumerate(edges):
        places_mm = sorted({edge_mm for edges_mm in by_sensor for edge_mm in edges_mm})
        for at_mm in [*places_mm, places_mm[-1] + 1]:
            choices = [
                _counts_giving(edges_mm, at_mm, at_mm + disorder_mm, code >> bit & 1)
                for bit, edges_mm in enumerate(by_sensor)
            ]
            wrong = [bit for bit, counts in enumerate(choices) if not counts]
            for suspect in disregarded:
                if wrong in ([], [suspect]):
                    for kept in product(*[[0] if bit == suspect else counts for bit, counts in enumerate(choices)]):
                        fixes.append(_fix(edges, disorder_mm, car_type, suspect, kept))
    return tuple([fix for fix in dict.fromkeys(fixes) if fix])


def _counts_giving(edges_mm: tuple[int, ...], from_mm: int, to_mm: int, state: int) -> list[int]:
    counts = range(bisect_left(edges_mm, from_mm), bisect_left(edges_mm, to_mm) + 1)
    return [count for count in counts if count % 2 == state]
