"""Joins a train that is due to the ATS's register and regulator, which say whether it may enter the line."""

from typing import Final

from simulation.engine.common.way import Way
from simulation.engine.control.gaps import makes_way_at
from simulation.engine.control.moving_block import spans_of
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.wiring.surroundings import Surroundings
from simulation.scenario.working import Working

# A train enters only with this much more than the separation clear at both ends.
ENTRY_ROOM_MM: Final = 15_000


def why_not_enter(working: Working, way: Way, around: Surroundings, trains: dict[str, Onboard]) -> str | None:
    """If there is no reason, the trains that come up behind it have drawn their authority back."""
    now_ms, room_mm = around.log.now_ms, ENTRY_ROOM_MM + around.setup.line.signalling.separation_m * 1000
    nose_mm, tail_mm = working.start_mm, working.start_mm - working.car_type.length_mm
    for other in trains.values() if working.calls else ():
        if other.duty.is_due_before(working.calls[0], other.schedule.is_in_its_stop):
            return f"train {other.train.id} is due at {working.calls[0].platform} before it"
    # A platform holds one train.
    beside = [passed for passed in way.platforms if passed.start_mm <= nose_mm and tail_mm <= passed.end_mm]
    from_mm = min([tail_mm, *[passed.start_mm for passed in beside]])
    to_mm, followers = max([nose_mm, *[passed.end_mm for passed in beside]]) + room_mm, []
    claimants = around.radio.claimants(tuple(spans_of(way, from_mm - room_mm, to_mm, True)))
    around.regulator.note_due(now_ms, working.id, way, nose_mm, tuple(claimants))
    for name, is_behind in claimants.items():
        at_mm = makes_way_at(trains[name].eis, spans_of(way, tail_mm, nose_mm, True)[0], room_mm + tail_mm - from_mm)
        if not is_behind or at_mm is None or not around.radio.reaches(trains[name].aerial):
            return f"train {name} is there, or too near to stop"
        followers.append((trains[name].eis, at_mm))
    if refusal := around.regulator.why_not_enter(now_ms, working.id, way, nose_mm):
        return refusal
    for eis, at_mm in followers:
        eis.give_up_from(at_mm)
    return None
