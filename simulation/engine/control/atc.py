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
from simulation.engine.common.signals import LEFT, RIGHT, Berthing, Desk, DoorSignals, Notice
from simulation.engine.common.way import PlatformOnWay
from simulation.engine.control.cpcs import Cpcs
from simulation.engine.control.odometer import Odometer
from stations.spec import Side, SignallingSpec

MAINTAIN_CLOSED: Final = DoorSignals()
CLOSE_ALONE: Final = Desk(close_button=True)
# Nearer than this, the odometer sees nothing to correct; the train then searches this far ahead, and then behind.
ON_THE_MARK_MM: Final = 150
SEARCH_MM: Final = 200
FURTHEST_SET_BACK_MM: Final = 30_000
# How long a stage may take before it raises an alarm.
PATIENCE_MS: Final = 12_000
NO_LONGER_PROVED: Final = "the doors are no longer proved closed"


@dataclass(slots=True, eq=False)
class Atc:
    spec: SignallingSpec
    odometer: Odometer
    cpcs: Cpcs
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
    side: Side = RIGHT
    left: DoorSignals = MAINTAIN_CLOSED
    right: DoorSignals = MAINTAIN_CLOSED
    start_enable: bool = True
    # The operator's word stands in for the PSDs' proof, until the train has left.
    bypassed: bool = False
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
        assert stop is not None
        if self.odometer.estimate_mm - stop.mark_mm > FURTHEST_SET_BACK_MM:
            self.notices.append(Notice("stop_missed", details={"platform": stop.platform.slug}))
            self.skip_stop()
            return
        self.tries += 1
        self.berth, self.side = stop, stop.platform.side
        self.notices.append(Notice("psc_requested", details={"attempt": self.tries}))
        self._enter(Berthing.PROVING)

    def try_again(self) -> None:
        if self.stage is Berthing.NO_PSC:
            self.tries = 0
            self.arrive()

    def skip_stop(self) -> str | None:
        """Returns why not, if the stop cannot be skipped."""
        if self.odometer.way.stop is None:
            return "the train has no stop left"
        if self.stage in (Berthing.OPENING, Berthing.DWELL):
            self._enter(Berthing.CLOSING)
        elif self.stage is Berthing.CLOSING:
            return "the doors are already closing"
        elif self.stage is Berthing.CORRECTING and self.odometer.speed.speed_mps:
            return "the train is correcting its stop"
        else:
            # No door has been told to open, so this is a train that runs through.
            self.bypassed = self.stage is not Berthing.RUNNING
            self._leave(Berthing.LEAVING if self.bypassed else Berthing.RUNNING)
        return None

    def abandon_call(self) -> None:
        """Driven by hand, the train has run on out of the platform."""
        self.tries = self.offset_mm = 0
        self._enter(Berthing.RUNNING)

    def step(self, doors_closed: bool, held: bool, desk: Desk | None) -> None:
        """`held` is the ATS's word that the doors are to stay open. `desk` is None when driven automatically."""
        self.stage_ms += TICK_MS
        self.dwelt_ms += TICK_MS
        self.unauthorised_ms += TICK_MS
        cpcs, stop = self.cpcs, self.odometer.way.stop
        proved = doors_closed and (cpcs.psds_closed or self.bypassed)
        if desk and self.stage is Berthing.DWELL and desk == CLOSE_ALONE:
            self._enter(Berthing.CLOSING)
        if stop and self.stage is not Berthing.LEAVING:
            self._berth(stop, doors_closed, proved, held)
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
                self.dwelt_ms = 0
                self._enter(Berthing.OPENING)
            case Berthing.PROVING if self.stage_ms >= self.spec.psc_wait_s * 1000:
                self._correct(stop)
            case Berthing.OPENING if cpcs.psds_open and not doors_closed:
                self.dwelt_ms = min(self.dwelt_ms, PATIENCE_MS)
                self._enter(Berthing.DWELL)
            case Berthing.OPENING if overdue:
                self._complain("its own doors have not opened" if cpcs.psds_open else "the PSDs have not opened")
            case Berthing.DWELL if self.dwelt_ms >= stop.dwell_ms and not held:
                self._enter(Berthing.CLOSING)
            # Any answer that counts from then on is to a frame sent after DOA had gone. A driver can give it again.
            case Berthing.CLOSING if proved and min(self.stage_ms, self.unauthorised_ms) >= self.spec.link_timeout_ms:
                self._leave(Berthing.LEAVING)
            case Berthing.CLOSING if overdue:
                self._complain("the PSDs have not closed" if doors_closed else "its own doors have not closed")

    def _correct(self, stop: PlatformOnWay) -> None:
        if self.tries >= self.spec.psc_tries:
            self.notices.append(Notice("psc_failed", details={"platform": stop.platform.slug, "tries": self.tries}))
            self._enter(Berthing.NO_PSC)
            return
        error_mm = self.odometer.estimate_mm - stop.mark_mm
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
        if self.odometer.speed.speed_mps and (self.bypassed or not self.cpcs.psc):
            self.bypassed = False
            self._enter(Berthing.RUNNING)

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
        self.notices.append(Notice("doors_waiting", details={"cause": cause if self.cpcs.psc else "PSC is lost"}))

    def _leave(self, stage: Berthing) -> None:
        self.odometer.way.pass_stop()
        self.tries = self.offset_mm = 0
        self._enter(stage)

    def _enter(self, stage: Berthing) -> None:
        self.stage, self.stage_ms = stage, 0
        if stage is Berthing.RUNNING:
            self.berth = None
