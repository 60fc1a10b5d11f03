"""The ATS's admission of a train that is due: in its turn, into a safe gap, and only with a way out."""

from collections.abc import Callable
from typing import Final

from simulation.engine.common.messages import Span
from simulation.engine.common.way import Way
from simulation.engine.control.gaps import makes_way_at
from simulation.engine.control.moving_block import spans_of
from simulation.engine.control.regulator import Regulator
from simulation.engine.control.schedule import Schedule
from simulation.scenario.working import Working

# A train enters only with this much more than the separation clear at both ends.
ENTRY_ROOM_MM: Final = 15_000


def why_not_enter(
    now_ms: int,
    working: Working,
    way: Way,
    regulator: Regulator,
    others: dict[str, Schedule],
    claimants_of: Callable[[tuple[Span, ...]], dict[str, bool]],
    is_reached: Callable[[str], bool],
) -> str | None:
    """If there is no reason, the trains that come up behind it have drawn their authority back.

    `claimants_of` asks the register, and `is_reached` tries a train's radio.
    """
    for name, other in others.items():
        if working.calls and other.duty.is_due_before(working.calls[0], other.is_in_its_stop):
            return f"train {name} is due at {working.calls[0].platform} before it"
    nose_mm, tail_mm = working.start_mm, working.start_mm - working.car_type.length_mm
    room_mm = ENTRY_ROOM_MM + way.standing.line.signalling.separation_m * 1000
    # A platform holds one train.
    beside = [passed for passed in way.platforms if passed.start_mm <= nose_mm and tail_mm <= passed.end_mm]
    from_mm = min([tail_mm, *[passed.start_mm for passed in beside]]) - room_mm
    to_mm = max([nose_mm, *[passed.end_mm for passed in beside]]) + room_mm
    claimants, gaps = claimants_of(tuple(spans_of(way, from_mm, to_mm, True))), []
    regulator.note_due(now_ms, working.id, way, nose_mm, tuple(claimants))
    for name, is_behind in claimants.items():
        at_mm = makes_way_at(others[name].eis, spans_of(way, tail_mm, nose_mm, True)[0], tail_mm - from_mm)
        if not is_behind or at_mm is None or not is_reached(name):
            return f"train {name} is there, or too near to stop"
        gaps.append((others[name].eis, at_mm))
    if refusal := regulator.why_not_enter(now_ms, working.id, way, nose_mm):
        return refusal
    for eis, at_mm in gaps:
        eis.give_up_from(at_mm)
    return None
