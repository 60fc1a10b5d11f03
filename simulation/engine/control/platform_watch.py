"""The train's half of platform protection. It asks each platform ahead, and takes silence for danger.

    a PSD not proved closed, or the emergency stop   the authority ends before the platform, or at once within it
    something in the gap, or no room beyond          no start from the call
    an isolated PSD, or a fixed panel                the door that faces it stays shut

The bypass sets the PSDs and the gap aside, at that platform. Restricted manual driving sets all of it aside.
"""

from dataclasses import dataclass, field
from math import inf
from typing import Final

from simulation.engine.common.doorways import facing_psds
from simulation.engine.common.messages import Outbox, PlatformQuery, PlatformState
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.control.atp import Atp
from simulation.engine.control.platform_guard import EMERGENCY_STOP

# It asks from this far beyond its braking distance.
ASK_WITHIN_MM: Final = 900_000
# For the odometer's doubt on the way out.
CLEAR_BY_MM: Final = 15_000


@dataclass(slots=True, eq=False)
class PlatformWatch:
    train: str
    atp: Atp
    silence_ms: int
    states: dict[str, PlatformState] = field(default_factory=dict)
    near: list[PlatformOnWay] = field(default_factory=list)
    # The platform that the train is at, by the odometer.
    beside: PlatformOnWay | None = None
    bypassed_at: str | None = None
    limit_mm: float = inf
    cause: str = ""
    # What `facing_psds` gave for the platform that the train was last at.
    facing: tuple[int, ...] = ()
    facing_at: PlatformOnWay | None = None

    def receive(self, state: PlatformState) -> None:
        last = self.states.get(state.platform)
        if last is None or state.asked_ms > last.asked_ms:
            self.states[state.platform] = state

    def look(self, now_ms: int, bypassed: bool) -> None:
        atp, way = self.atp, self.atp.odometer.way
        front_mm, rear_mm, braking_mm = atp.front_mm, atp.rear_mm, atp.braking_mm
        self.near = [
            p for p in way.platforms if p.end_mm > rear_mm and p.start_mm < front_mm + braking_mm + ASK_WITHIN_MM
        ]
        self.states = {p.slug: self.states[p.slug] for p in self.near if p.slug in self.states}
        self.beside = way.platform_at(front_mm, rear_mm)
        slug = self.beside.slug if self.beside else None
        self.bypassed_at = slug if bypassed or slug == self.bypassed_at else None
        self.limit_mm = inf
        for passed in () if atp.is_restricted else self.near:
            state = self.states.get(passed.slug)
            # A train that could not stop goes by the last word.
            is_committed = braking_mm > 0 and passed.start_mm < front_mm + braking_mm
            if state is None or (now_ms - state.asked_ms > self.silence_ms and not is_committed):
                self.cause = f"platform {passed.slug} to answer"
            elif state.danger == EMERGENCY_STOP:
                self.cause = f"the emergency stop at {passed.slug} to be reset"
            elif state.danger and passed.slug != self.bypassed_at:
                self.cause = f"the PSDs at {passed.slug} to be proved closed"
            else:
                continue
            self.limit_mm = passed.start_mm
            return

    def ask(self, now_ms: int, isolated: list[bool]) -> Outbox:
        """`isolated` is of each door on the side of the platform that the train is at, from its front."""
        outbox: Outbox = []
        for passed in self.near:
            keep_shut = None
            if passed is self.beside and abs(self.atp.odometer.estimate_mm - passed.mark_mm) < CLEAR_BY_MM:
                pairs = zip(self._facing(passed), isolated, strict=True)
                keep_shut = tuple([number for number, is_out in pairs if is_out and number])
            outbox.append((passed.slug, PlatformQuery(self.train, now_ms, keep_shut)))
        return outbox

    def kept_shut(self, beside: PlatformOnWay) -> list[bool]:
        """For each door on that platform's side, from its front."""
        state = self.states.get(beside.slug)
        isolated = state.isolated if state else ()
        return [not number or number in isolated for number in self._facing(beside)]

    def holds_for(self, berth: PlatformOnWay, call_over_ms: int, authority_mm: float, is_on_points: bool) -> str | None:
        """What a train whose call is over still waits for. One that stands on points draws forward to free them."""
        atp, way, state = self.atp, self.atp.odometer.way, self.states.get(berth.slug)
        if atp.is_restricted:
            return None
        if state is None or state.asked_ms < call_over_ms:
            return f"platform {berth.slug} to answer"
        if state.gap_occupied and berth.slug != self.bypassed_at:
            return f"the gap at {berth.slug} to be clear"
        if is_on_points or authority_mm >= min(way.barrier_mm, self.limit_mm if self.limit_mm < atp.front_mm else inf):
            return None
        clear_mm = berth.end_mm + atp.nose_mm - atp.tail_mm + CLEAR_BY_MM
        # The next stop may be too near for the train to clear this platform first.
        reaches_stop = way.stop is not None and authority_mm >= way.stop.mark_mm + atp.nose_mm + 2 * CLEAR_BY_MM
        return None if atp.stop_by_mm >= clear_mm or reaches_stop else f"room to clear {berth.slug}"

    def _facing(self, beside: PlatformOnWay) -> tuple[int, ...]:
        if self.facing_at is not beside:
            self.facing, self.facing_at = facing_psds(beside.platform, self.atp.car_type), beside
        return self.facing
