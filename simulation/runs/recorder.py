"""Steps a run's engine and keeps its record, so that another worker can take over at any moment.

Events, applied actions and the run's time are written in one transaction. A checkpoint follows less often, with
the pictures and the newest saved state; from that the engine is deterministic up to the written time, and the digest
proves it.
"""

from collections import deque
from contextlib import suppress
from math import inf
from time import monotonic
from typing import Any

import msgspec

from simulation.engine.common.events import Event
from simulation.engine.readout.signal_logger import SignalLogger
from simulation.engine.simulation import Simulation
from simulation.engine.snapshot import SnapshotError
from simulation.loading.version import engine_version
from simulation.models import Checkpoint, Keyframe, LiveAction, Reel, Run, SignalPage, StoredEvent, Wanted
from simulation.runs import alarms, branches
from simulation.runs.archive import events_of, setup_of, stored_event
from simulation.runs.lease import Lease
from simulation.runs.reading_pages import packed
from simulation.runs.reels import KEYFRAME_EVERY_MS, Camera
from simulation.scenario.schema import Action

CHECKPOINT_EVERY_S = 5.0
# Saving a busy line's state holds up a frame or two, so it waits for a keyframe unless this much work is at stake.
MOST_WORK_TO_REPEAT_S = 3.0
RENEW_EVERY_S = 1.0
# Further back than this, a branch has more to compute, and the run takes less room.
ALL_KEYFRAMES_MS = 30 * KEYFRAME_EVERY_MS
OLD_KEYFRAME_EVERY_MS = 10 * KEYFRAME_EVERY_MS


class EngineChangedError(Exception):
    def __init__(self) -> None:
        super().__init__("another version of the engine began this run, and this one computes it differently")


class Recorder:
    def __init__(self, lease: Lease) -> None:
        self._lease = lease
        run = Run.objects.get(pk=lease.run_id)
        if run.branched_ms is not None and not run.digest:
            branches.inherit(run, lease)
        self._events_written = run.event_count
        self._keyframes: list[Keyframe] = []
        self._events: list[Event] = []
        self._applied: list[LiveAction] = []
        self._camera = Camera()
        self._unfinished_reel: Reel | None = None
        self._checkpoint_due = 0.0
        self._state: dict[str, Any] = {}
        self._unsaved_work_s = inf
        self._doubts_record = False
        self._newest_event: Event | None = None
        self.actions_applied = 0
        self.simulation = self._restore(run)
        self._logger = SignalLogger(self.simulation.world.around, each_door=True)
        self._signal_pages: list[SignalPage] = []
        self._catch_up(run)

    @property
    def has_news(self) -> bool:
        return bool(self._events or self._applied)

    def apply(self, live: LiveAction) -> None:
        # Noted first, so that an action on which the engine fails is in the run's scenario.
        if live.applied_ms is None:
            live.applied_ms = self.simulation.now_ms
            self._applied.append(live)
        self.simulation.apply(Action.parse(live.action))
        self.actions_applied = live.seq
        self._collect()

    def advance(self, to_ms: float, until: float) -> None:
        """Steps up to a simulated time, but no longer than until a time on the monotonic clock."""
        simulation, began = self.simulation, monotonic()
        while simulation.now_ms < to_ms and not simulation.is_over and monotonic() < until:
            simulation.step()
            self._collect()
            if simulation.now_ms % KEYFRAME_EVERY_MS == 0 and simulation.now_ms > self._recorded_ms:
                self._save_state()
                self._keyframes.append(Keyframe(run_id=self._lease.run_id, sim_ms=simulation.now_ms, **self._state))
                self._turn_signal_page()
        self._unsaved_work_s += monotonic() - began

    def write(self, run: Run, leaving: bool = False) -> list[Event]:
        """Call it within the lease's transaction. A run that is left stands still, and screens show that moment."""
        events = self.write_events(run)
        if leaving:
            self._camera.shoot(self.simulation, [], whole=True)
        if leaving or monotonic() >= self._checkpoint_due:
            if leaving or self._unsaved_work_s > MOST_WORK_TO_REPEAT_S:
                self._save_state()
            self._write_checkpoint(run)
        return events

    def write_events(self, run: Run) -> list[Event]:
        """With the actions and the time. It asks nothing of the engine, so it works after that has failed."""
        simulation, events = self.simulation, self._events
        StoredEvent.objects.bulk_create(stored_event(run, event) for event in events)
        alarms.record(run, events)
        LiveAction.objects.bulk_update(self._applied, ["applied_ms"])
        self._events_written += len(events)
        self._events, self._applied = [], []
        run.sim_ms, run.event_count, run.digest = simulation.now_ms, self._events_written, simulation.digest
        return events

    def _save_state(self) -> None:
        self._state = {"actions_applied": self.actions_applied, "snapshot": self.simulation.save()}
        self._unsaved_work_s = 0.0

    def _write_checkpoint(self, run: Run) -> None:
        if self._unfinished_reel:
            self._unfinished_reel.delete()
        reels = Reel.objects.bulk_create(Reel(run=run, **reel) for reel in self._camera.take())
        self._unfinished_reel = reels[-1] if reels else None
        if run.engine != engine_version():
            run.keyframes.all().delete()
            run.engine = engine_version()
        Keyframe.objects.bulk_create(self._keyframes)
        aged_ms = (keyframe.sim_ms - ALL_KEYFRAMES_MS for keyframe in self._keyframes)
        run.keyframes.filter(sim_ms__in=[at_ms for at_ms in aged_ms if at_ms % OLD_KEYFRAME_EVERY_MS]).delete()
        self._turn_signal_page()
        SignalPage.objects.bulk_create(self._signal_pages)
        self._keyframes, self._signal_pages = [], []
        picture = msgspec.json.encode(self.simulation.picture())
        Checkpoint(run=run, sim_ms=self.simulation.now_ms, picture=picture, **self._state).save()
        self._checkpoint_due = monotonic() + CHECKPOINT_EVERY_S

    def _turn_signal_page(self) -> None:
        if readings := self._logger.take():
            page = SignalPage(run_id=self._lease.run_id, last_ms=self.simulation.now_ms, readings=packed(readings))
            self._signal_pages.append(page)

    def _collect(self) -> None:
        simulation = self.simulation
        self._logger.note()
        if simulation.now_ms <= self._recorded_ms:
            self._logger.take()
        events = simulation.take_events()
        if events:
            self._newest_event = events[-1]
        self._events += [event for event in events if event["seq"] > self._events_written]
        if simulation.now_ms >= self._recorded_ms:
            self._camera.shoot(simulation, events)

    def _restore(self, run: Run) -> Simulation:
        setup = setup_of(run.pk)
        checkpoint = Checkpoint.objects.filter(run=run).first() or run.keyframes.order_by("sim_ms").last()
        self._recorded_ms = checkpoint.sim_ms if checkpoint else 0
        if checkpoint and run.engine == engine_version():
            with suppress(SnapshotError):
                simulation = Simulation(setup, bytes(checkpoint.snapshot))
                self.actions_applied = checkpoint.actions_applied
                return simulation
        # Another version made the record, and this one has to compute it again to see whether they agree.
        self._doubts_record = bool(run.digest) and (checkpoint is not None or run.engine != engine_version())
        self._give_up_if_cancelled(run)
        return Simulation(setup)

    def _give_up_if_cancelled(self, run: Run) -> None:
        """Starting over costs time that a cancel is not worth."""
        if self._doubts_record and run.wanted == Wanted.CANCEL:
            raise EngineChangedError

    def _check_newest_event(self) -> None:
        """The digest has the last word. This spares computing hours after the two have parted."""
        if self._doubts_record and (event := self._newest_event):
            stored = next(events_of(self._lease.run_id, seq=event["seq"]), None)
            if stored is None or any(stored[key] != event[key] for key in ("t_s", "kind", "subject")):
                raise EngineChangedError

    def _catch_up(self, run: Run) -> None:
        simulation = self.simulation
        self._collect()
        replay = deque(run.actions.filter(seq__gt=self.actions_applied, applied_ms__isnull=False))
        while replay or simulation.now_ms < run.sim_ms:
            if replay and replay[0].applied_ms == simulation.now_ms:
                self.apply(replay.popleft())
            else:
                self.advance((replay[0].applied_ms or 0) if replay else run.sim_ms, monotonic() + RENEW_EVERY_S)
                with self._lease.writing() as held:
                    self._give_up_if_cancelled(held)
                self._check_newest_event()
        if run.digest and run.digest != simulation.digest:
            raise EngineChangedError
