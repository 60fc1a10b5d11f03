"""Times each door's opening and closing at one call, and counts its reopenings."""

from statistics import median_low

from simulation.engine.common.reading import PSD_CLOSED, PSD_FULLY_OPEN
from simulation.health.figures import FEWEST_NEIGHBOURS, End, Start, Stroke
from simulation.health.switches import Switch, Switches

# A door meets an obstacle near the end of its travel, so a reopening costs most of an opening and a closing.
SHARE_OF_A_CYCLE = 0.75
# Longer than any door takes: the two edges are not of one stroke.
LONGEST_MS = 60_000
# The first doors to lock, which a crew's reopening catches, then lock again with the rest.
WITH_THE_REST_MS = 500
LONG_BEFORE_MS = 1_500


def opening_of(switches: Switches) -> Stroke:
    doors = switches.psds
    unlocked = [_first(door.leavings(PSD_CLOSED)) for door in doors]
    opened = [_first(door.arrivals(PSD_FULLY_OPEN)) for door in doors]
    has_switches = 2 * _count(opened) > _count(unlocked)
    end, ends = (End.FULLY_OPEN, opened) if has_switches else (End.UNLOCKED, unlocked)
    if not (known := [at_ms for at_ms in ends if at_ms is not None]):
        return Stroke(Start.FIRST_DOOR, end, [None] * len(doors))
    usual_ms, command, train = median_low(known), switches.command, switches.train_doors
    told_ms = _first(command.leavings(PSD_CLOSED))
    if told_ms is not None and told_ms <= usual_ms and command.is_known(told_ms, usual_ms):
        if any(at_ms < usual_ms for at_ms in command.arrivals(PSD_CLOSED)):
            return Stroke(Start.COMMAND, end, [None] * len(doors))
        return _stroke(Start.COMMAND, end, doors, [told_ms] * len(doors), ends)
    if has_switches:
        return _stroke(Start.OWN_SWITCH, end, doors, unlocked, ends)
    train_ms = _first(train.leavings(PSD_CLOSED))
    if train_ms is not None and train.is_known(train_ms, usual_ms):
        return _stroke(Start.TRAIN_DOORS, end, doors, [train_ms] * len(doors), ends)
    return _stroke(Start.FIRST_DOOR, end, doors, [min(known)] * len(doors), ends)


def closing_of(switches: Switches, cycle_ms: float, resolution_ms: int) -> tuple[Stroke, list[int | None]]:
    """With each door's reopenings. A call at which the crew reopened them all tells nothing of either."""
    doors, nothing = switches.psds, [None] * len(switches.psds)
    locked = [_last(door.arrivals(PSD_CLOSED)) if door.state == PSD_CLOSED else None for door in doors]
    if not (known := [at_ms for at_ms in locked if at_ms is not None]):
        return Stroke(Start.FIRST_DOOR, End.LOCKED, list(nothing)), list(nothing)
    usual_ms = median_low(known)
    start, starts = _closing_starts(switches, usual_ms, min(known))
    if _crew_reopened(switches, usual_ms, cycle_ms):
        return Stroke(start, End.LOCKED, list(nothing)), list(nothing)
    counts = [
        _reopenings(door, at_ms, usual_ms, cycle_ms, resolution_ms) for door, at_ms in zip(doors, locked, strict=True)
    ]
    ends = [
        at_ms if count == 0 and not any(back_ms >= usual_ms - cycle_ms for back_ms in _returns(door)) else None
        for door, at_ms, count in zip(doors, locked, counts, strict=True)
    ]
    return _stroke(start, End.LOCKED, doors, starts, ends), counts


def _closing_starts(switches: Switches, usual_ms: int, first_ms: int) -> tuple[Start, list[int | None]]:
    doors, command, train = switches.psds, switches.command, switches.train_doors
    told_ms = _last([at_ms for at_ms in command.arrivals(PSD_CLOSED) if at_ms <= usual_ms])
    if told_ms is not None and command.is_known(told_ms, usual_ms):
        return Start.COMMAND, [told_ms] * len(doors)
    left = [_last(door.leavings(PSD_FULLY_OPEN)) for door in doors]
    if 2 * _count(left) > sum(bool(door.arrivals(PSD_CLOSED)) for door in doors):
        return Start.OWN_SWITCH, left
    train_ms = min(train.arrivals(PSD_CLOSED), key=lambda at_ms: abs(at_ms - usual_ms), default=None)
    if train_ms is not None and train.is_known(train_ms, usual_ms):
        return Start.TRAIN_DOORS, [train_ms] * len(doors)
    return Start.FIRST_DOOR, [first_ms] * len(doors)


def _crew_reopened(switches: Switches, usual_ms: int, cycle_ms: float) -> bool:
    if sum(at_ms <= usual_ms for at_ms in switches.command.leavings(PSD_CLOSED)) > 1:
        return True
    used = [door for door in switches.psds if door.leavings(PSD_CLOSED)]
    if len(used) < FEWEST_NEIGHBOURS:
        return len(switches.train_doors.leavings(PSD_CLOSED)) > 1
    return 2 * sum(any(at_ms >= usual_ms - 2 * cycle_ms for at_ms in _returns(door)) for door in used) > len(used)


def _returns(door: Switch) -> list[int]:
    """When it unlocked again, or came back to fully open without having locked."""
    returns, has_opened, has_been_wide = [], False, False
    for at_ms, before, after in door.changes:
        if before == PSD_CLOSED:
            returns += [at_ms] * has_opened
            has_opened, has_been_wide = True, False
        if after == PSD_FULLY_OPEN:
            returns += [at_ms] * has_been_wide
            has_been_wide = True
    return returns


def _reopenings(door: Switch, locked_ms: int | None, usual_ms: int, cycle_ms: float, resolution_ms: int) -> int | None:
    if not door.leavings(PSD_CLOSED):
        return None
    if not door.is_known(usual_ms - cycle_ms, max(usual_ms, locked_ms or door.changes[-1].at_ms)):
        return None
    # An end switch that bounces as the door opens is no reopening, and neither is a sample gone bad.
    returns = [at_ms for at_ms in _returns(door) if at_ms >= usual_ms - cycle_ms and door.is_known(at_ms, at_ms)]
    if locked_ms is None:
        return len(returns) or None
    if locked_ms <= usual_ms + WITH_THE_REST_MS + resolution_ms:
        returns = [at_ms for at_ms in returns if at_ms > usual_ms - LONG_BEFORE_MS]
    return len(returns) or int(locked_ms - usual_ms >= SHARE_OF_A_CYCLE * cycle_ms)


def _stroke(start: Start, end: End, doors: list[Switch], starts: list[int | None], ends: list[int | None]) -> Stroke:
    return Stroke(start, end, [_between(*each) for each in zip(doors, starts, ends, strict=True)])


def _between(door: Switch, from_ms: int | None, to_ms: int | None) -> int | None:
    if from_ms is None or to_ms is None or abs(to_ms - from_ms) > LONGEST_MS or not door.is_known(from_ms, to_ms):
        return None
    return to_ms - from_ms


def _first(times_ms: list[int]) -> int | None:
    return times_ms[0] if times_ms else None


def _last(times_ms: list[int]) -> int | None:
    return times_ms[-1] if times_ms else None


def _count(times_ms: list[int | None]) -> int:
    return len(times_ms) - times_ms.count(None)
