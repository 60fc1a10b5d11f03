"""The EIS's answer when the ATS asks it to leave a gap ahead, for a train that is due to enter the line."""

from typing import Final

from simulation.engine.common.messages import Span
from simulation.engine.control.eis import Eis, Stage

# It runs on so long before it brakes for the new end of its authority.
NOTICE_S: Final = 3.0


def makes_way_at(eis: Eis, rearmost: Span, room_mm: float) -> float | None:
    """Where its authority can end, short of that piece of the other train. None if it must go by first."""
    atp, way = eis.atp, eis.atp.odometer.way
    if eis.is_silent or atp.is_restricted or not atp.odometer.valid or eis.stage is Stage.SETTING:
        return None
    for leg in way.legs:
        if leg.slug == rearmost.track and leg.forward == rearmost.forward and leg.end_mm > atp.front_mm:
            at_mm = leg.on_way(rearmost.low_mm if leg.forward else rearmost.high_mm) - room_mm
            stop_mm = atp.front_mm + atp.braking_mm + atp.odometer.speed.speed_mps * NOTICE_S * 1000
            # It keeps the place where its routes let it stand clear, and all of them but a claim on the section itself.
            is_in_time = at_mm >= max(stop_mm + atp.curves.short_m * 1000, eis.stands_by_mm)
            return at_mm if is_in_time and not _is_routed_beyond(eis, at_mm) else None
    return None


def _is_routed_beyond(eis: Eis, at_mm: float) -> bool:
    way = eis.atp.odometer.way
    ahead = [section for section in way.sections if section.end_mm >= at_mm and section.start_mm <= eis.cleared_to_mm]
    has_points = any(at_mm < points.end_mm and points.start_mm < eis.cleared_to_mm for points in way.points)
    return has_points or len({section.room.section for section in ahead}) > 1
