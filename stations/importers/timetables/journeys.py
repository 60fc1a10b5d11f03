"""Turns an entry's cells into calls in running order, and fits them to the line's services."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from stations.importers.timetables.clock import DAY_S, Clock, is_pass
from stations.importers.timetables.entries import Entry
from stations.importers.timetables.headings import Role
from stations.importers.timetables.ways import Call, Fit, Ways
from stations.spec.problems import InvalidInputError, quoted, refusal
from stations.spec.timetable import time_of

# After a longer wait or run, the same number is another trip.
MOST_GAP_S = 3_600
# Some files write 00:00:00 for a first call's arrival and a last call's departure.
MOST_DWELL_AT_MIDNIGHT_S = 1_800


@dataclass(slots=True)
class Journey:
    entry: Entry
    fit: Fit
    # It begins where the entry's journey before it turned back.
    has_turned: bool = False
    # A day, if it begins after midnight and the file starts its hours again there.
    later_s: int = 0
    # It begins long after the entry's journey before it.
    has_rested: bool = False

    @property
    def departs_s(self) -> int:
        return self.fit.calls[0].last_s + self.later_s

    @property
    def arrives_s(self) -> int:
        return max(self.departs_s, self.fit.calls[-1].first_s + self.later_s)


def journeys_of(entry: Entry, named: dict[str, frozenset[str]], clock: Clock, ways: Ways) -> list[Journey]:
    calls = list(_calls(entry, named, clock))
    passes = (stop for stop in entry.stops if stop.passes or is_pass(stop.arrival) or is_pass(stop.departure))
    marked = frozenset(slug for stop in passes for slug in named.get(stop.station, ()))
    direction = entry.labels.get(Role.DIRECTION, "")
    journeys = []
    runs = list(_runs(_in_order(calls, marked, direction, ways))) if calls else []
    for at, run in enumerate(runs):
        has_rested = at > 0 and run[0].first_s - runs[at - 1][-1].last_s > MOST_GAP_S
        if has_rested and _is_cut_in_two(runs[at - 1], run, marked, direction, ways):
            raise _too_long(run[0], runs[at - 1][-1].last_s, run[0].first_s)
        pieces = ways.pieces(run, marked, direction)
        _check(run, pieces)
        journeys += [
            Journey(entry, fit, index > 0, has_rested=has_rested and not index) for index, fit in enumerate(pieces)
        ]
    return journeys


def _calls(entry: Entry, named: dict[str, frozenset[str]], clock: Clock) -> Iterator[Call]:
    for stop in entry.stops:
        arrives_s, departs_s = clock.seconds(stop.arrival, stop.place), clock.seconds(stop.departure, stop.place)
        if arrives_s == 0 and (departs_s or 0) % DAY_S > MOST_DWELL_AT_MIDNIGHT_S:
            arrives_s = None
        if departs_s == 0 and 0 < (arrives_s or 0) % DAY_S < DAY_S - MOST_DWELL_AT_MIDNIGHT_S:
            departs_s = None
        is_timed = arrives_s is not None or departs_s is not None
        if is_timed and not stop.passes and not (is_pass(stop.arrival) or is_pass(stop.departure)):
            yield Call(named[stop.station], stop.station, stop.place, arrives_s, departs_s, stop.platform)


def _in_order(calls: list[Call], marked: frozenset[str], direction: str, ways: Ways) -> list[Call]:
    """As listed; or backward, as one direction of a shared header is; or by time, where that fits the line better."""
    listed, backward = _unwrapped(calls), _unwrapped(calls[::-1])
    if sound := [each for each in (listed, backward) if _first_fault(each) is None]:
        return min(sound, key=lambda each: each[-1].last_s - each[0].first_s)

    def misfit(order: list[Call]) -> tuple[int, int, int]:
        merged = _merged(order)
        pieces = ways.pieces(merged, marked, direction)
        return len(merged) - _reach(pieces), len(pieces), sum(fit.passed for fit in pieces)

    by_time = _by_time(calls)
    if _first_fault(by_time) is None and misfit(by_time) <= min(misfit(calls), misfit(calls[::-1])):
        return by_time
    nearest = min((listed, backward), key=lambda order: sum(a.last_s > b.first_s for a, b in pairwise(order)))
    call, earlier_s, later_s = _first_fault(nearest) or (calls[0], 0, 0)
    raise refusal(call.place, f"the time runs backward, from {time_of(earlier_s)} to {time_of(later_s)}")


def _unwrapped(calls: Sequence[Call]) -> list[Call]:
    """Counts on from 24:00 where the hours start again."""
    latest_s = calls[0].first_s

    def onward(time_s: int | None) -> int | None:
        nonlocal latest_s
        if time_s is None:
            return None
        latest_s = time_s + DAY_S if latest_s - time_s > DAY_S / 2 else time_s
        return latest_s

    return [replace(call, arrives_s=onward(call.arrives_s), departs_s=onward(call.departs_s)) for call in calls]


def _by_time(calls: list[Call]) -> list[Call]:
    """From after the longest pause, round the clock."""
    order = sorted(calls, key=lambda call: (call.first_s, call.last_s))
    first = max(range(len(order)), key=lambda at: (order[at].first_s - order[at - 1].first_s) % DAY_S)
    return _unwrapped(order[first:] + order[:first])


def _first_fault(calls: list[Call]) -> tuple[Call, int, int] | None:
    times = [(call, time_s) for call in calls for time_s in (call.first_s, call.last_s)]
    return next(((call, one, other) for (_, one), (call, other) in pairwise(times) if other < one), None)


def _merged(calls: list[Call]) -> list[Call]:
    """An arrival and a departure may each have a row or a column."""
    merged = calls[:1]
    for call in calls[1:]:
        last = merged[-1]
        if call.stations == last.stations and len(call.stations) == 1 and call.first_s - last.last_s <= MOST_GAP_S:
            merged[-1] = replace(last, arrives_s=last.first_s, departs_s=call.last_s)
        else:
            merged.append(call)
    return merged


def _runs(calls: list[Call]) -> Iterator[list[Call]]:
    """A file may give a train's whole day one number."""
    calls = _merged(calls)
    has_both = sum(None not in (call.arrives_s, call.departs_s) for call in calls) >= len(calls) / 3
    start = 0
    for at, (one, other) in enumerate(pairwise(calls), 1):
        if other.first_s - one.last_s > MOST_GAP_S or (has_both and one.departs_s is None and other.arrives_s is None):
            yield calls[start:at]
            start = at
    yield calls[start:]


def _is_cut_in_two(earlier: list[Call], later: list[Call], marked: frozenset[str], direction: str, ways: Ways) -> bool:
    """Whether a long gap lies within one trip, as a mistyped hour makes it, and not between two."""
    one, other = earlier[-1], later[0]
    if len(earlier) == 1 or len(later) == 1:
        return True
    is_same = one.stations == other.stations
    across = [*earlier[-2:], later[is_same]]
    fit = ways.fit(across, marked, direction)
    if fit is None or len(fit.calls) < len(across):
        return False
    # Every station of a loop lies ahead of every other.
    has_ended = is_same or bool(fit.unmarked) or (one.departs_s is None and other.arrives_s is None)
    return not (fit.way.is_loop and has_ended)


def _too_long(call: Call, earlier_s: int, later_s: int) -> InvalidInputError:
    return refusal(call.place, f"the time jumps from {time_of(earlier_s)} to {time_of(later_s)} within one trip")


def _reach(pieces: list[Fit]) -> int:
    return sum(len(fit.calls) - 1 for fit in pieces) + bool(pieces)


def _check(run: list[Call], pieces: list[Fit]) -> None:
    if not pieces:
        raise refusal(run[0].place, f"no service stops at {quoted(run[0].name)}")
    reach = _reach(pieces)
    if reach == len(run) and len(pieces) > 1 and any(fit.passed for fit in pieces):
        # Stations out of order would pass for a train that shuttles to and fro.
        reach = len(pieces[0].calls)
    if reach < len(run):
        before, call = run[reach - 1 : reach + 1]
        raise refusal(call.place, f"no service goes on from {quoted(before.name)} to {quoted(call.name)}")
    # A train may stand for long only where it turns back.
    for call in (*(call for fit in pieces for call in fit.calls[1:-1]), *run[1:][-1:]):
        if call.last_s - call.first_s > MOST_GAP_S:
            raise _too_long(call, call.first_s, call.last_s)
