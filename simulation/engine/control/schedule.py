"""The ATS's unit on the train: keeps its calls and its times, by the odometer.

It holds the train for the operator, the timetable or the headway; strikes off a stop that the train has run past; has
it change ends; and says when its trip is over.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import Notice
from simulation.engine.common.way import Way
from simulation.engine.control.ats import CLOSING_MS, Ats, Duty
from simulation.engine.control.eis import Eis
from simulation.engine.control.headways import Headways
from simulation.engine.control.pacer import Pacer
from simulation.engine.control.run_time import nominal_s

# A train that stands this near a stop mark, or the place to turn back, has arrived there.
ARRIVED_MM: Final = 25_000
BERTHED_MM: Final = 1_000
# A call that ends so soon after a hold was lengthened by it.
HELD_UP_MS: Final = CLOSING_MS + 3_000


@dataclass(slots=True, eq=False)
class Schedule:
    duty: Duty
    eis: Eis
    ats: Ats
    stop: PlatformOnWay | None
    # Only for a train with running times to keep.
    pacer: Pacer | None = None
    way_version: int = -1
    has_turned: bool = False
    # The platform whose call is over, until the train has left it; and whether it has set off from there.
    berth: PlatformOnWay | None = None
    call_over_ms: int = 0
    has_set_off: bool = False
    # When that departure is due, by the timetable and by the nominal times.
    due_s: float | None = None
    nominal_due_s: float | None = None
    held_for: str | None = None
    # When the ATS last held it for the headway.
    regulated_ms: int = -HELD_UP_MS
    # What platform protection keeps it at the berth for.
    kept_for: str | None = None
    other_cab_at_ms: int | None = None
    # Why the start interlock is to allow no start.
    barred: str | None = None
    notices: list[Notice] = field(default_factory=list)
    # Where the line regulates for even headways.
    headways: Headways | None = None

    @property
    def planned_s(self) -> float | None:
        """When its next departure is due: by the timetable, or else by the nominal times."""
        stands_ready = self.berth is not None and not self.eis.atp.odometer.speed.speed_mps
        due_s, nominal_due_s = (
            (self.due_s, self.nominal_due_s) if stands_ready else (self.duty.due_s, self.duty.nominal_due_s)
        )
        return nominal_due_s if due_s is None else due_s

    @property
    def is_at_the_turn(self) -> bool:
        odometer = self.eis.atp.odometer
        way = odometer.way
        return way.turn_mm is not None and way.stop is None and odometer.estimate_mm > way.turn_mm - ARRIVED_MM

    @property
    def is_in_its_stop(self) -> bool:
        return self.stop is not None and self.eis.atp.front_mm > self.stop.start_mm

    @property
    def is_over(self) -> bool:
        """It has made its last timed call, or is at the buffer stop where its service ends."""
        return self.duty.is_over or (self.eis.atp.odometer.way.stables and self.is_at_the_turn)

    def why_barred(self) -> str | None:
        """A call that has only just ended may yet bring a hold."""
        return self.barred if self.way_version == self.eis.atp.odometer.way.version else "its schedule is changing"

    def may_ask(self, now_ms: int) -> bool:
        """A train that has closed its doors for its time sets its route meanwhile."""
        if self.held_for is None:
            return True
        if self.berth is not None:
            return now_ms >= self.duty.held_until_ms
        # Short of the mark, it may need the points beyond to draw up.
        return self.stop is not None and self.eis.atp.odometer.estimate_mm < self.stop.mark_mm - BERTHED_MM

    def free_points(self, now_ms: int, is_dwelling: bool) -> None:
        """A train that waits for its time keeps no points that another may need."""
        if is_dwelling and not self.may_ask(now_ms):
            self.eis.stand_back()

    def step(self, now_ms: int, is_held: bool) -> None:
        atp = self.eis.atp
        way, standing = atp.odometer.way, not atp.odometer.speed.speed_mps
        if way.stop and atp.rear_mm > way.stop.end_mm:
            self.notices.append(Notice("stop_missed", details={"platform": way.stop.slug}))
            way.pass_stop()
        if self.way_version != way.version:
            if self.pacer:
                way.lay_to_stop()
            self._follow_stops(now_ms, way, is_held)
        if self.berth:
            self.has_set_off = self.has_set_off or not standing
            if atp.rear_mm > self.berth.end_mm or (way.stop and atp.front_mm > way.stop.start_mm and not standing):
                self.berth = None
        self.held_for = self._why_held(now_ms, way) if standing else None

    def keep_time(self, now_ms: int, is_held: bool) -> None:
        """After ATP's step: sets the pace to the next stop."""
        pacer = self.pacer
        if pacer is None:
            return
        if self.held_for == "the headway":
            self.regulated_ms = now_ms
        if pacer.leg != self.duty.calls_made and not is_held:
            if self.berth and self.call_over_ms / 1000 >= pacer.set_off_s:
                planned_s = self.nominal_due_s if self.due_s is None else self.due_s
                # To make up the time of a hold by the ATS would undo the hold.
                was_held_up = self.call_over_ms - self.regulated_ms < HELD_UP_MS
                late_s = 0.0 if planned_s is None or was_held_up else max(0.0, now_ms / 1000 - planned_s)
                pacer.set_off(now_ms, self.due_s, late_s)
            else:
                pacer.run_through()
        pacer.step(now_ms)
        if pacer.notices:
            self.notices += pacer.notices
            pacer.notices.clear()

    def hold_back(self, is_free_to_go: bool) -> None:
        """After ATP's step: overrides its advice to start."""
        eis, watch, berth = self.eis, self.eis.platforms, self.berth
        self.kept_for = None
        if watch and berth and not self.has_set_off:
            self.kept_for = watch.holds_for(berth, self.call_over_ms, eis.authority_mm, eis.is_on_points)
        is_leaving = self.held_for is not None and berth is not None and is_free_to_go
        if self.kept_for or self.other_cab_at_ms is not None or is_leaving:
            eis.atp.advice.stay = True
        self._bar()

    def change_ends(self, now_ms: int, is_ready: bool) -> tuple[Way, float] | None:
        """`is_ready` is at rest with the doors proved. Once the other cab leads, returns what `Way.turned` gave."""
        atp, way = self.eis.atp, self.eis.atp.odometer.way
        may_turn = is_ready and self.is_at_the_turn and atp.advice.stay and not (self.eis.keys.locks or way.stables)
        if not may_turn:
            self.other_cab_at_ms = None
        elif self.other_cab_at_ms is None:
            self.other_cab_at_ms = now_ms + to_tick_ms(atp.car_type.change_ends_s)
        elif now_ms >= self.other_cab_at_ms:
            return self._turn_round(way)
        self._bar()
        return None

    def _bar(self) -> None:
        is_turning = self.other_cab_at_ms is not None
        self.barred = "the train is changing ends" if is_turning else self.kept_for and f"it waits for {self.kept_for}"

    def _turn_round(self, old: Way) -> tuple[Way, float]:
        atp = self.eis.atp
        beside = old.platform_at(atp.front_mm, atp.rear_mm)
        if beside and beside.sense > 0 and atp.rear_mm > beside.mark_mm:
            # It has run past the sensors, and so comes to the platform anew, from its other end.
            beside = None
        way, mirror_mm = old.turned(atp.nose_mm, atp.tail_mm, beside)
        atp.odometer.turn_round(way, mirror_mm)
        atp.turn_round()
        self.eis.turn_round()
        again = [passed for passed in way.platforms if beside and passed.slug == beside.slug and not passed.is_stop]
        self.berth = again[0] if self.berth and again else None
        self.stop, self.has_turned, self.has_set_off, self.other_cab_at_ms = way.stop, True, False, None
        atp.forward_mps, atp.advice.stay = 0.0, True
        self.notices.append(Notice("changed_ends", details={"track": way.leg_at(atp.rear_mm).slug}))
        return way, mirror_mm

    def _is_at(self, stop: PlatformOnWay) -> bool:
        return abs(self.eis.atp.odometer.estimate_mm - stop.mark_mm) < ARRIVED_MM

    def _follow_stops(self, now_ms: int, way: Way, is_held: bool) -> None:
        was = self.stop
        if was is not way.stop or self.has_turned or self.way_version < 0:
            is_passed = was is not None and not was.is_stop
            # A stop that is skipped from the berth before it changes nothing of that departure.
            is_ahead = was is not None and self.berth is not None and not self._is_at(was)
            run_s = self.duty.working.running_s(self.duty.calls_made) if is_passed and is_held else None
            nominal_due_s = self.duty.plan_on(now_ms, nominal_s(self.eis.atp, run_s))
            self.nominal_due_s = self.nominal_due_s if is_ahead and not self.has_turned else nominal_due_s
            if was and is_passed:
                if not is_ahead:
                    self.berth = was if is_held and self._is_at(was) else None
                    self.due_s, self.call_over_ms, self.has_set_off = self.duty.due_s, now_ms, False
                trip = self.duty.call
                self.ats.note_call(now_ms, self.duty, was.slug)
                if (call := self.duty.call) and trip and call.trip != trip.trip:
                    self.notices.append(Notice("trip_began", details={"trip": call.trip, "service": call.service}))
            self.stop, self.has_turned = way.stop, False
        self.way_version = way.version

    def _why_held(self, now_ms: int, way: Way) -> str | None:
        stop = way.stop
        if stop and self._is_at(stop):
            turn_s = self.eis.atp.car_type.change_ends_s if way.turn_mm == stop.mark_mm else None
            cause = self.ats.why_held(now_ms, self.duty, stop.slug, turn_s, not self.eis.is_silent)
            is_early = self.headways is not None and self.headways.holds(now_ms, self.duty, stop.slug, stop.dwell_ms)
            return cause or ("the headway" if is_early and not self.eis.is_silent else None)
        if self.berth and now_ms < self.duty.held_until_ms:
            return "the operator to release it"
        return "its departure time" if self.berth and now_ms < (self.due_s or 0) * 1000 else None
