"""ATC, automatic train control: a driverless train's call at a platform, and the four door signals.

    RUNNING -standstill-> AWAITING PSC -PSC-> OPENING -> DWELL -> CLOSING -START ENABLE-> LEAVING -moving-> RUNNING
                           |   ^
               no answer   v   | standstill        after the last try: NO PSC, with the emergency brake
                          CORRECTING

DMC is the vital output: it is low only on the platform's side, at a standstill, with PSC high. START ENABLE needs the
train's doors closed and the PSDs closed, which is known only while PSC is high. Driven by hand, the side selector is
DOA, the open button DOC and the close button DCC.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import LEAST_SET_BACK_MM, LEFT, RIGHT, Advice, Berthing, Desk, DoorSignals, Notice
from simulation.engine.control.cpcs import Cpcs
from simulation.engine.control.odometer import Odometer
from stations.spec import Side, SignallingSpec

MAINTAIN_CLOSED: Final = DoorSignals()
CLOSE_ALONE: Final = Desk(close_button=True)
# Nearer than this, the odometer sees nothing to correct; the train then searches this far ahead, and then behind.
ON_THE_MARK_MM: Final = 150
SEARCH_MM: Final = 200
# So far over, a train that cannot set back may still be in the link's reach.
ARRIVED_OVER_MM: Final = 1_000
# A person who halts further from the mark than this has not finished stopping.
BERTHED_BY_HAND_MM: Final = 2_000
# The last stop marker leaves the odometer less doubt than this. With a greater move, the train has left its berth.
DOUBT_MM: Final = 600
MOVED_MM: Final = 100
# How long a stage may take before it raises an alarm.
PATIENCE_MS: Final = 12_000
NO_LONGER_PROVED: Final = "the doors are no longer proved closed"
WAITS: Final = {
    Berthing.PROVING: "PSC",
    Berthing.NO_PSC: "the operator, having no PSC",
    Berthing.OPENING: "the doors to open",
    Berthing.CLOSING: "the doors to close",
}


@dataclass(slots=True, eq=False)
class Atc:
    spec: SignallingSpec
    odometer: Odometer
    cpcs: Cpcs
    advice: Advice = field(default_factory=Advice)
    stage: Berthing = Berthing.RUNNING
    stage_ms: int = 0
    dwelt_ms: int = 0
    # Since DOA was last high.
    unauthorised_ms: int = 0
    tries: int = 0
    # Where ATO is to stop, from the mark.
    offset_mm: int = 0
    # The platform of the call, from the first try until the train has left.
    berth: PlatformOnWay | None = None
    berthed_mm: float = 0.0
    side: Side = RIGHT
    left: DoorSignals = MAINTAIN_CLOSED
    right: DoorSignals = MAINTAIN_CLOSED
    start_enable: bool = True
    # The operator's word stands in for the PSDs' proof, until the train has left.
    bypassed: bool = False
    # Since the call ended; and, driven by hand, since it last asked for PSC.
    has_set_off: bool = False
    has_moved: bool = False
    notices: list[Notice] = field(default_factory=list)

    @property
    def asks_for_psc(self) -> bool:
        return self.stage is Berthing.PROVING or self._is_berthed

    @property
    def _is_berthed(self) -> bool:
        return self.stage in (Berthing.OPENING, Berthing.DWELL, Berthing.CLOSING, Berthing.LEAVING)

    @property
    def may_move(self) -> bool:
        return self.start_enable and self.stage in (Berthing.RUNNING, Berthing.CORRECTING, Berthing.LEAVING)

    def arrive(self) -> None:
        """The train stands where it was driven to."""
        stop = self.odometer.way.stop
        if stop is None:
            return
        if self.odometer.estimate_mm - stop.mark_mm > self.advice.back_room_mm + ARRIVED_OVER_MM:
            self._miss(stop)
            return
        self.tries += 1
        self.berth, self.side = stop, stop.platform.side
        self.notices.append(Notice("psc_requested", details={"attempt": self.tries}))
        self._enter(Berthing.PROVING)

    def berth_by_hand(self, stands: bool) -> None:
        """A person's halt near the mark is the arrival."""
        stop = self.odometer.way.stop
        is_near = stop is not None and abs(self.odometer.estimate_mm - stop.mark_mm) < BERTHED_BY_HAND_MM
        if not stands:
            self.has_moved = True
        elif self.has_moved and is_near and self.stage in (Berthing.RUNNING, Berthing.CORRECTING):
            self.has_moved = False
            self.arrive()

    def calls(self, front_mm: float) -> PlatformOnWay | None:
        """The platform that it sends frames to: that of its call, or the next once the train has reached it."""
        stop = self.odometer.way.stop
        return self.berth or (stop if stop and front_mm >= stop.start_mm else None)

    def bypass(self) -> str | None:
        """Returns why not, if it cannot be switched on."""
        if self.bypassed or self.stage not in (Berthing.CLOSING, Berthing.LEAVING):
            return "the bypass is already on" if self.bypassed else "the train is not waiting to leave a platform"
        self.bypassed = True
        self.notices.append(Notice("bypass_on"))
        return None

    def waits_for(self) -> str | None:
        return WAITS.get(self.stage) or (None if self.start_enable or self.stage is Berthing.DWELL else "START ENABLE")

    def try_again(self) -> None:
        if self.stage is Berthing.NO_PSC:
            self.tries = 0
            self.arrive()

    def skip_stop(self) -> str | None:
        """Returns why not, if the stop cannot be skipped."""
        if self.stage in (Berthing.OPENING, Berthing.DWELL):
            self._enter(Berthing.CLOSING)
        elif self.odometer.way.stop is None:
            return "the train has no stop left"
        elif self.stage is Berthing.CLOSING:
            return "the doors are already closing"
        elif self.stage is Berthing.CORRECTING and self.odometer.speed.speed_mps:
            return "the train is correcting its stop"
        else:
            self.odometer.way.pass_stop()
            # A train that is leaving still needs its proof. Any other has told no door to open, and runs through.
            if self.stage is not Berthing.LEAVING:
                self.abandon_call()
        return None

    def abandon_call(self) -> None:
        """Before any door has been told to open."""
        self.tries = self.offset_mm = 0
        self._enter(Berthing.RUNNING)

    def step(self, doors_closed: bool, held: bool, desk: Desk | None) -> None:
        """`held` is the ATS's word that the doors are to stay open. `desk` is None when driven automatically."""
        self.stage_ms += TICK_MS
        self.dwelt_ms += TICK_MS
        self.unauthorised_ms += TICK_MS
        cpcs, berth = self.cpcs, self.berth
        proved = doors_closed and (cpcs.psds_closed or self.bypassed)
        if berth and berth is not self.odometer.way.stop and not self._is_berthed:
            self.abandon_call()
        if desk and self.stage is Berthing.DWELL and desk == CLOSE_ALONE:
            self._enter(Berthing.CLOSING)
        if berth and self.stage is not Berthing.LEAVING:
            self._berth(berth, doors_closed, proved, held)
        if self.stage is Berthing.LEAVING:
            self._watch_departure(proved)
        if self.stage is Berthing.RUNNING and not doors_closed and (self.start_enable or not self.stage_ms):
            self.notices.append(Notice("doors_waiting", details={"cause": NO_LONGER_PROVED}))
        self.start_enable = proved if self.stage is Berthing.LEAVING else doors_closed and not self._is_berthed
        self._drive_signals(desk)

    def _berth(self, stop: PlatformOnWay, doors_closed: bool, proved: bool, held: bool) -> None:
        cpcs, overdue = self.cpcs, self.stage_ms == PATIENCE_MS
        match self.stage:
            case Berthing.PROVING if cpcs.psc:
                self.dwelt_ms, self.berthed_mm = 0, self.odometer.estimate_mm
                self._enter(Berthing.OPENING)
            case Berthing.PROVING if self.stage_ms >= self.spec.psc_wait_s * 1000:
                self._correct(stop)
            case Berthing.OPENING if cpcs.has_passed_doc and not doors_closed:
                self.dwelt_ms = min(self.dwelt_ms, PATIENCE_MS)
                self._enter(Berthing.DWELL)
            case Berthing.OPENING if overdue:
                self._complain("its own doors have not opened" if cpcs.psds_open else "the PSDs have not opened")
            case Berthing.DWELL if self.dwelt_ms >= stop.dwell_ms and not held:
                self._enter(Berthing.CLOSING)
            # Any answer that counts from then on is to a frame sent after DOA had gone. A driver can give it again.
            case Berthing.CLOSING if proved and min(self.stage_ms, self.unauthorised_ms) >= self.spec.link_timeout_ms:
                self._leave(stop)
            case Berthing.CLOSING if overdue:
                self._complain("the PSDs have not closed" if doors_closed else "its own doors have not closed")

    def _miss(self, stop: PlatformOnWay) -> None:
        self.notices.append(Notice("stop_missed", details={"platform": stop.slug}))
        self.odometer.way.pass_stop()
        self.abandon_call()

    def _correct(self, stop: PlatformOnWay) -> None:
        error_mm = self.odometer.estimate_mm - stop.mark_mm
        if error_mm > ON_THE_MARK_MM + SEARCH_MM // 2 and self.advice.back_room_mm < LEAST_SET_BACK_MM:
            self._miss(stop)
            return
        if self.tries >= self.spec.psc_tries:
            cause = "the odometer" if self.odometer.high_mm - self.odometer.low_mm > 2 * DOUBT_MM else "the link"
            self.notices.append(
                Notice("psc_failed", details={"platform": stop.slug, "tries": self.tries, "cause": cause})
            )
            self._enter(Berthing.NO_PSC)
            return
        searching = abs(error_mm - self.offset_mm) < ON_THE_MARK_MM
        self.offset_mm = (-SEARCH_MM if self.offset_mm > 0 else SEARCH_MM) if searching else 0
        self.notices.append(
            Notice("correcting", details={"direction": "moves up" if self.offset_mm > error_mm else "sets back"})
        )
        self._enter(Berthing.CORRECTING)

    def _watch_departure(self, proved: bool) -> None:
        """The train soon runs out of the link's reach. Until then, the PSDs must stay closed."""
        if proved:
            self.stage_ms = 0
        elif self.stage_ms == PATIENCE_MS:
            self._complain(NO_LONGER_PROVED)
        self.has_set_off = self.has_set_off or self.odometer.speed.speed_mps > 0
        if (self.has_set_off and (self.bypassed or not self.cpcs.psc)) or (proved and self._is_at_next_stop()):
            self.bypassed = self.has_set_off = False
            self._enter(Berthing.RUNNING)

    def _is_at_next_stop(self) -> bool:
        """With a platform on each side, the link goes over to the other before the train has moved."""
        stop, berth = self.odometer.way.stop, self.berth
        if stop is None or berth is None or stop is berth:
            return False
        return berth.is_opposite or stop.start_mm <= self.odometer.estimate_mm <= stop.end_mm

    def _drive_signals(self, desk: Desk | None) -> None:
        stage = self.stage
        if not self._is_berthed or stage is Berthing.LEAVING:
            self.left = self.right = MAINTAIN_CLOSED
            return
        released = self.cpcs.psc and not self.odometer.speed.speed_mps
        if desk:
            doa, doc, dcc = desk.selector is self.side, desk.open_button, desk.close_button
        else:
            doa, doc, dcc = stage is not Berthing.CLOSING, stage is Berthing.OPENING, stage is Berthing.CLOSING
            released = released and not dcc
        doa, was = doa and released, self.left if self.side is LEFT else self.right
        if doa:
            self.unauthorised_ms = 0
        if doa != was.doa or released == was.dmc or doc != was.doc or dcc != was.dcc:
            near, far = DoorSignals(doa, not released, doc, dcc), DoorSignals(False, True, doc, dcc)
            self.left, self.right = (near, far) if self.side is LEFT else (far, near)

    def _complain(self, cause: str) -> None:
        if not self.cpcs.psc:
            has_moved = abs(self.odometer.estimate_mm - self.berthed_mm) > MOVED_MM
            cause = "the train has moved off the mark" if has_moved else "PSC is lost"
        self.notices.append(Notice("doors_waiting", details={"cause": cause, "stage": self.stage}))

    def _leave(self, berth: PlatformOnWay) -> None:
        if self.odometer.way.stop is berth:
            self.odometer.way.pass_stop()
        self.tries = self.offset_mm = 0
        self._enter(Berthing.LEAVING)

    def _enter(self, stage: Berthing) -> None:
        self.stage, self.stage_ms = stage, 0
        if stage is Berthing.RUNNING:
            self.berth = None
