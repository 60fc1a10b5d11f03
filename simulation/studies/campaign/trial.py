"""Plays one case: its orders and faults, then the recovery; and judges it."""

from bisect import insort
from collections.abc import Iterable
from dataclasses import dataclass, field

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.events import Event
from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Action
from simulation.scenario.setup import Setup
from simulation.studies.campaign import limits, people, recovery
from simulation.studies.campaign.draws import Draws, Timed
from simulation.studies.cases import Pulse, amended
from simulation.studies.schema import LONGEST_CASE_S

# How soon the draws learn of a moment.
STRIDE_MS = 250
ROUND_MS = 15_000
# With nothing moving for this long and a dwell, the service is not going to start by itself.
STANDSTILL_S = 240
# A train on a loop has finished once it has run this far after the recovery began.
FAR_ENOUGH_MM = 2_000_000
UNFINISHED, EXCEPTION, MISCOUNTED = "unfinished", "exception", "miscounted"


@dataclass(frozen=True, slots=True)
class Finding:
    # A hazard's kind, UNFINISHED, EXCEPTION or MISCOUNTED.
    kind: str
    message: str
    t_s: float


@dataclass(slots=True)
class Trial:
    simulation: Simulation
    events: list[Event] = field(default_factory=list)
    # All that was given, the recovery's orders too.
    given: list[Timed] = field(default_factory=list)
    due: list[Timed] = field(default_factory=list)
    explained: list[str] = field(default_factory=list)
    finding: Finding | None = None
    recovery_s: float = 0

    @staticmethod
    def of(setup: Setup) -> "Trial":
        return Trial(Simulation(amended(setup, duration_s=LONGEST_CASE_S)))

    def queue(self, actions: list[Timed]) -> None:
        for action in actions:
            insort(self.due, action, key=lambda each: each["at_s"])

    def advance(self, to_ms: int) -> list[Event]:
        simulation = self.simulation
        while self.due and (at_ms := to_tick_ms(self.due[0]["at_s"])) <= to_ms:
            simulation.advance(at_ms)
            self.given.append(action := self.due.pop(0))
            simulation.apply(Action.parse({name: value for name, value in action.items() if name != "at_s"}))
        simulation.advance(to_ms)
        self.events += (latest := simulation.take_events())
        if any(event["kind"] in people.COUNTED_AFTER for event in latest):
            self.note_miscount(people.miscounts(simulation.world))
        return latest

    def note_miscount(self, messages: Iterable[str]) -> None:
        if self.finding is None and (message := next(iter(messages), None)):
            self.finding = Finding(MISCOUNTED, message, self.simulation.now_ms / 1000)


def play(setup: Setup, script: list[Timed], draws: Draws | None, recovery_s: float, pulse: Pulse) -> Trial:
    """With `draws`, they add to the script as it runs, and `recovery_s` counts from the last action."""
    trial = Trial.of(setup)
    simulation = trial.simulation
    trial.queue(script)
    try:
        while trial.due or (draws and not draws.is_done(simulation.now_ms / 1000) and _is_busy(simulation)):
            latest = trial.advance(simulation.now_ms + STRIDE_MS)
            pulse()
            if draws:
                trial.queue(draws.react(simulation, latest))
        last_s = max([action["at_s"] for action in trial.given] + [each.at_s for each in setup.scenario.actions] + [0])
        trial.recovery_s = max(simulation.now_ms / 1000, recovery_s + (last_s if draws else 0))
        trial.advance(to_tick_ms(trial.recovery_s))
        stuck = _recover(trial, pulse)
    except Exception as error:
        trial.finding = Finding(EXCEPTION, f"{type(error).__name__}: {error}", simulation.now_ms / 1000)
        return trial
    _judge(trial, stuck)
    return trial


def _is_busy(simulation: Simulation) -> bool:
    return bool(simulation.world.trains or simulation.world.dispatcher.waiting)


def _recover(trial: Trial, pulse: Pulse) -> str | None:
    """Returns what is wrong, if a train does not finish."""
    simulation, world = trial.simulation, trial.simulation.world
    patience_ms = 1000 * (STANDSTILL_S + max((platform.dwell_s for platform in world.setup.line.platforms), default=0))
    furthest_mm: dict[tuple[str, bool], float] = {}
    run_mm: dict[str, float] = {}
    moved_ms = simulation.now_ms
    while waiting := [*(name for name in world.trains if not _has_lapped(simulation, name, run_mm)), *_due(simulation)]:
        if simulation.now_ms - moved_ms > patience_ms or simulation.is_over:
            cause = world.trains[waiting[0]].waits_for() if waiting[0] in world.trains else ("room to enter", None)
            return (
                f"Train {waiting[0]} does not finish, and waits for {cause[0] if cause else 'nothing that it knows of'}"
            )
        trial.queue(recovery.round_of(simulation))
        trial.advance(simulation.now_ms + ROUND_MS)
        pulse()
        for name, onboard in world.trains.items():
            key, at_mm = (name, onboard.train.has_changed_ends), onboard.train.motion.position_mm
            gained_mm = at_mm - furthest_mm.get(key, at_mm)
            if key not in furthest_mm or gained_mm > 1_000:
                furthest_mm[key], run_mm[name] = at_mm, run_mm.get(name, 0) + gained_mm
                furthest_mm.pop((name, not key[1]), None)
                moved_ms = simulation.now_ms if name in waiting else moved_ms
        moved_ms = max([moved_ms, *(due_ms for due_ms, _, _ in world.dispatcher.waiting)])
    return None


def _has_lapped(simulation: Simulation, train: str, run_mm: dict[str, float]) -> bool:
    is_endless = simulation.world.trains[train].train.motion.way.plan.repeat_from is not None
    return is_endless and run_mm.get(train, 0) >= FAR_ENOUGH_MM


def _due(simulation: Simulation) -> list[str]:
    return [working.id for _, working, _ in simulation.world.dispatcher.waiting]


def _judge(trial: Trial, stuck: str | None) -> None:
    trial.note_miscount([*people.miscounts(trial.simulation.world), *people.broken_chains(trial.events)])
    if trial.finding:
        return
    of_line = limits.circumstances(trial.simulation.world.setup.line)
    for place, event in enumerate(trial.events):
        if event["level"] == "hazard":
            if (reason := limits.explanation(event, trial.events[:place], of_line)) is None:
                trial.finding = Finding(event["kind"], f"{event['subject']}: {event['message']}", event["t_s"])
                return
            trial.explained += [] if reason in trial.explained else [reason]
    if stuck:
        trial.finding = Finding(UNFINISHED, stuck, trial.simulation.now_ms / 1000)
