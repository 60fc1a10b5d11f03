"""Where a train can be, given sensor codes that were seen only now and then.

A code allows a few places for each car type. A train gets from one code's place to the next only as fast as it can
gather or lose speed, and turns back only after a halt. The same steps serve forward in time, and backward from a halt.
"""

from functools import lru_cache
from math import inf, sqrt
from typing import Final, NamedTuple

from simulation.engine.control.edge_tracker import NOTHING, Edges, Fix, _fixes_giving
from stations.spec.platform import CODE_BITS

# The least time in which a train halts and sets off the other way.
TURNING_S: Final = 2.0
# And the least for which polls may then show one code.
SEEN_TURNING_S: Final = 1.5
FOREVER_S: Final = 1e6
FAR_MM: Final = 5_000
# How much later one sensor may be read than another.
LAG_S: Final = 0.03
ALL_PASSED: Final = (99,) * CODE_BITS


class Limits(NamedTuple):
    """Of the line's liveliest train, with a margin."""

    speed_mmps: float
    rate_mmps2: float
    # How far a place may be from where the drawings have it.
    slack_mm: float


class Lead(NamedTuple):
    """One way in which the train may have come to a place."""

    fix: Fix
    # 1 or -1.
    way: int
    # The furthest that it can have got that way, times `way`; and its greatest speed.
    far_mm: float
    speed_mmps: float


@lru_cache(maxsize=4096)
def places_giving(edges: Edges, disorder_mm: int, code: int, unknown: int) -> tuple[Fix, ...]:
    """Whatever the unknown sensors may show."""
    codes = [code & ~unknown]
    for bit in range(CODE_BITS):
        if unknown >> bit & 1:
            codes += [each | 1 << bit for each in codes]
    return tuple([fix for each in codes for fix in _fixes_giving(edges, disorder_mm, each, (NOTHING,))])


@lru_cache(maxsize=4096)
def passing_places(edges: Edges, disorder_mm: int, code: int, unknown: int, far_mm: int) -> tuple[Fix, ...]:
    """All that lie far past the mark count as one for each car type: they are many, and all are `over`."""
    near, far = _parted(places_giving(edges, disorder_mm, code, unknown), far_mm)
    return (*near, *[Fix(fix.car_type, NOTHING, ALL_PASSED, min(fix.low_mm, fix.high_mm), inf) for fix in far])


@lru_cache(maxsize=4096)
def standing_places(edges: Edges, disorder_mm: int, code: int, unknown: int) -> tuple[Fix, ...]:
    """Of those far past the mark, only the first: a train that cannot have reached it has reached none."""
    near, far = _parted(places_giving(edges, disorder_mm, code, unknown), FAR_MM)
    return (*near, *far)


def is_far(fix: Fix, far_mm: int = FAR_MM) -> bool:
    return min(fix.low_mm, fix.high_mm) > far_mm


def lies_beyond(fix: Fix, other: Fix) -> bool:
    """By the ends that have passed each sensor, since places that touch cannot be told apart by their figures."""
    if fix.car_type != other.car_type:
        return False
    behind, ahead = other.counts, fix.counts
    return behind <= ahead and all(behind[bit] <= ahead[bit] for bit in range(CODE_BITS))


def _parted(places: tuple[Fix, ...], far_mm: int) -> tuple[list[Fix], list[Fix]]:
    far = sorted([(-min(fix.low_mm, fix.high_mm), fix) for fix in places if is_far(fix, far_mm)])
    return [fix for fix in places if not is_far(fix, far_mm)], list({fix.car_type: fix for _, fix in far}.values())


def anywhere(places: tuple[Fix, ...], speed_mmps: float) -> list[Lead]:
    return [Lead(fix, way, _end_mm(fix, way), speed_mmps) for fix in places for way in (1, -1)]


def advanced(leads: list[Lead], places: tuple[Fix, ...], unseen_s: float, limits: Limits) -> list[Lead]:
    """The places that can be reached between two looks."""
    found: dict[tuple[Fix, int], Lead] = {}
    for lead in _turning(leads, limits) if unseen_s >= TURNING_S else leads:
        far_mm = lead.far_mm + _reach_mm(lead.speed_mmps, unseen_s, limits)
        speed_mmps = min(limits.speed_mmps, lead.speed_mmps + limits.rate_mmps2 * unseen_s)
        for fix in places:
            if _is_ahead(fix, lead, far_mm + limits.slack_mm) and _may_show(fix, speed_mmps, limits):
                _keep(found, Lead(fix, lead.way, min(far_mm, _end_mm(fix, lead.way)), speed_mmps))
    reached = list(found.values())
    return _turning(reached, limits) if unseen_s >= TURNING_S else reached


def lingered(leads: list[Lead], places: tuple[Fix, ...], held_s: float, unseen_s: float, limits: Limits) -> list[Lead]:
    """After the code has held for so long. Between two looks the train may have slipped on to a like place."""
    found: dict[tuple[Fix, int], Lead] = {}
    rate = limits.rate_mmps2
    for lead in _turning(leads, limits) if held_s + unseen_s >= SEEN_TURNING_S and held_s else leads:
        way, furthest_mm = lead.way, lead.far_mm + _reach_mm(lead.speed_mmps, held_s, limits)
        fastest_mmps = min(limits.speed_mmps, lead.speed_mmps + rate * held_s)
        width_mm = _width_mm(lead.fix, limits)
        speed_mmps = min(fastest_mmps, sqrt(lead.speed_mmps**2 + 2 * rate * width_mm))
        staying_mmps = min(speed_mmps, speed_within(lead.fix, held_s, limits))
        _keep(found, Lead(lead.fix, way, min(furthest_mm, _end_mm(lead.fix, way)), staying_mmps))
        if not held_s:
            continue
        end_mm = _end_mm(lead.fix, way)
        ahead = [fix for fix in places if _is_ahead(fix, lead, furthest_mm + limits.slack_mm)]
        for begin_mm, fix in sorted([(-_end_mm(fix, -way), fix) for fix in ahead if fix != lead.fix]):
            if begin_mm > end_mm + _reach_mm(speed_mmps, unseen_s, limits) + limits.slack_mm:
                break
            if not _may_show(fix, speed_mmps + rate * unseen_s, limits):
                continue
            gained = 2 * rate * max(0.0, _end_mm(fix, way) - end_mm)
            speed_mmps, end_mm = min(fastest_mmps, sqrt(speed_mmps**2 + gained)), max(end_mm, _end_mm(fix, way))
            _keep(found, Lead(fix, way, min(furthest_mm, _end_mm(fix, way)), speed_mmps))
    return list(found.values())


def speed_within(fix: Fix, held_s: float, limits: Limits) -> float:
    """The greatest speed at either end of a stay in one place."""
    width_mm, rate = _width_mm(fix, limits), limits.rate_mmps2
    if not held_s or width_mm == inf:
        return limits.speed_mmps
    moving_s = min(held_s, sqrt(2 * width_mm / rate))
    return min(limits.speed_mmps, width_mm / moving_s + rate * moving_s / 2)


def _turning(leads: list[Lead], limits: Limits) -> list[Lead]:
    turned = [Lead(lead.fix, -lead.way, _end_mm(lead.fix, -lead.way), 0.0) for lead in leads]
    found: dict[tuple[Fix, int], Lead] = {}
    for lead in [*leads, *turned]:
        _keep(found, lead)
    return list(found.values())


def _keep(found: dict[tuple[Fix, int], Lead], lead: Lead) -> None:
    if (other := found.get((lead.fix, lead.way))) is not None:
        lead = Lead(lead.fix, lead.way, max(lead.far_mm, other.far_mm), max(lead.speed_mmps, other.speed_mmps))
    found[lead.fix, lead.way] = lead


def _may_show(fix: Fix, speed_mmps: float, limits: Limits) -> bool:
    """Edges come out of order only as far as the train moves while a sensor lags."""
    return fix.low_mm - fix.high_mm <= limits.slack_mm + speed_mmps * LAG_S


def _is_ahead(fix: Fix, lead: Lead, far_mm: float) -> bool:
    if lead.way > 0:
        return min(fix.low_mm, fix.high_mm) <= far_mm and lies_beyond(fix, lead.fix)
    return -max(fix.low_mm, fix.high_mm) <= far_mm and lies_beyond(lead.fix, fix)


def _end_mm(fix: Fix, way: int) -> float:
    """Times `way`."""
    return max(fix.low_mm, fix.high_mm) if way > 0 else -min(fix.low_mm, fix.high_mm)


def _width_mm(fix: Fix, limits: Limits) -> float:
    return abs(fix.high_mm - fix.low_mm) + 2 * limits.slack_mm


def _reach_mm(speed_mmps: float, within_s: float, limits: Limits) -> float:
    return min(limits.speed_mmps * within_s, speed_mmps * within_s + limits.rate_mmps2 * within_s**2 / 2)
