"""One step of each train, each set of points and the relay, wired as shipped. Each step is computed once.

Each unit has a world of its own, whose radio the search fills and empties. A train never rolls: the search moves it
from one place to the next, wherever its authority allows.
"""

from collections.abc import Iterable
from functools import cache
from typing import Final, NamedTuple

from simulation.engine.actions import apply_action, expire
from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.messages import ATS, RELAY, Report
from simulation.engine.common.way import Way
from simulation.engine.control.eis import Eis
from simulation.engine.control.oc import QUEUE_MEMORY_MS, Oc
from simulation.engine.plant.faults import Faults
from simulation.engine.plant.hand_controls import HandControls
from simulation.engine.plant.motion import Motion
from simulation.engine.plant.radio import Radio
from simulation.engine.plant.wheels import Tachometer, Wheels
from simulation.engine.snapshot import constants_of
from simulation.engine.wiring.lineside import Lineside
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.wiring.visit import Visits
from simulation.engine.world import World
from simulation.proofs.forgotten import ALWAYS, TRAIN_LINES
from simulation.proofs.freezer import EPOCH_MS, Freezer
from simulation.proofs.rewinder import EVERY_FIELD, Forgotten, Rewinder
from simulation.proofs.scaled import changed
from simulation.scenario.schema import Action, Scenario
from simulation.scenario.setup import Setup, prepare
from stations.spec import Lie, LineSpec

# The longest cycle and the shortest silence that a line may have, so that every timeout is a few cycles.
CYCLE_MS = SILENCE_MS = 2_000
OLD_MS = max(QUEUE_MEMORY_MS, 2 * SILENCE_MS + CYCLE_MS)
# A tick in which the world makes no survey of its trains.
NOW_MS = 2 * EPOCH_MS + TICK_MS
CLEAR_MM = 5_000
# In place of a state's number.
NOT_BEGUN: Final = -1
FORGOTTEN: Final[Forgotten] = {
    **ALWAYS,
    **dict.fromkeys((Wheels, Tachometer, Visits), EVERY_FIELD),
    Onboard: ("cycled_ms", "cycle_due_ms", "radio_due_ms"),
    Motion: TRAIN_LINES,
    Lineside: ("broadcast_due_ms",),
    Faults: ("version",),
    # For the log and the alarms.
    Eis: ("cause",),
    HandControls: ("no_power",),
    Oc: ("detection_due_ms",),
}


class Mail(NamedTuple):
    to: str
    sender: str
    message: int


class Runner(NamedTuple):
    """A train, and where its nose starts."""

    id: str
    service: str
    start_m: float
    # Otherwise it speaks from the first cycle on.
    begins_at_will: bool = True


class Reach(NamedTuple):
    """All that a train stands on or has authority for, ahead and behind."""

    # Each track, from and to.
    stretches: tuple[tuple[str, float, float], ...] = ()
    areas: tuple[str, ...] = ()
    # The points that it may run over, as they must lie; and those whose key it has.
    needs: tuple[tuple[str, Lie], ...] = ()
    keys: tuple[str, ...] = ()
    is_through: bool = False


class TrainStep(NamedTuple):
    # None once it is through, and has nothing left to give back.
    train: int | None
    sent: tuple[Mail, ...] = ()
    reach: Reach = Reach()
    # What it did, in words.
    news: tuple[str, ...] = ()


class OcStep(NamedTuple):
    oc: int
    sent: tuple[Mail, ...]
    is_thrown: bool
    had_key: bool


class Junction:
    def __init__(self, line: LineSpec, services: str | Iterable[Runner], last_mm: float | None = None) -> None:
        """`services` is the trains, or a letter for each service.

        With `last_mm`, a train ends by standing that far past its last points. Otherwise it vanishes beyond them.
        """
        self.runners = _queued(line, services) if isinstance(services, str) else list(services)
        self.plans = [{"id": each.id, "service": each.service, "start_m": each.start_m} for each in self.runners]
        self.names, self.slugs = [each.id for each in self.runners], [points.slug for points in line.points]
        self.freezer, self._last_mm = Freezer(), last_mm
        setup = _scaled(prepare(Scenario.parse({"line": line, "duration_s": 0, "trains": self.plans})))
        self._worlds = {name: _world(setup, name) for name in (*self.names, *self.slugs, RELAY)}
        self.units = {name: _rewinder(self._worlds[name], name) for name in (*self.names, *self.slugs)}
        self._first = {name: unit.save() for name, unit in self.units.items()}
        self._reaches: dict[tuple[str, int | None], Reach] = {}
        self._message, self.relay = cache(self.freezer.thaw), cache(self._relay)
        self.train_steps, self.oc_step = cache(self._train_steps), cache(self._oc_step)
        self._stepped = cache(self._train_step)
        self.ordered, self.detected = cache(self._ordered), cache(self._detected)

    def is_train(self, name: str) -> bool:
        return name in self.names

    def at_start(self) -> tuple[tuple[int | None, ...], tuple[int, ...], tuple[int | None, ...]]:
        signed_on = self._worlds[RELAY].around.radio.reports
        return (
            tuple(NOT_BEGUN if each.begins_at_will else self._first[each.id] for each in self.runners),
            tuple(self._first[slug] for slug in self.slugs),
            tuple(self.freezer.freeze(Report(name, NOW_MS - OLD_MS, signed_on[name].spans)) for name in self.names),
        )

    def begun(self) -> tuple[int, ...]:
        return tuple(self._first[name] for name in self.names)

    def reach(self, name: str, train: int | None) -> Reach:
        if train is not None and (name, train) not in self._reaches:
            self.units[name].restore(self._first[name] if train == NOT_BEGUN else train)
            self._reaches[name, train] = _reach_of(self._worlds[name].trains[name])
        return self._reaches.get((name, train)) or Reach()

    def _train_steps(self, name: str, train: int | None, inbox: tuple[int, ...], may_wait: bool) -> list[TrainStep]:
        if train is None:
            return [TrainStep(None)]
        if train == NOT_BEGUN:
            begun = self._train_step(name, self._first[name], inbox, False)
            return [begun._replace(news=(f"train {name} begins",)), TrainStep(train, reach=self.reach(name, train))]
        step = self._stepped(name, train, inbox, True)
        return [step, self._stepped(name, train, inbox, False)] if step.news and may_wait else [step]

    def _train_step(self, name: str, train: int, inbox: tuple[int, ...], may_move: bool) -> TrainStep:
        world, unit = self._worlds[name], self.units[name]
        unit.restore(train)
        onboard, news = world.trains[name], list[str]()
        eis, motion = onboard.eis, onboard.train.motion
        to_mm = _next_place_mm(onboard, self._last_mm)
        if self._last_mm is None and _is_through(onboard):
            return TrainStep(None)
        if may_move and to_mm is not None and eis.authority_mm >= onboard.atp.front_mm + to_mm - motion.position_mm:
            motion.position_mm = to_mm
            motion.face(1)
            onboard.atp.odometer.set_position(to_mm)
            news.append(f"train {name} moves up to {_place_in_words(motion.way, motion.nose_mm)}")
        onboard.wheels.sampled_mm = onboard.reader.sampled_mm = motion.position_mm
        onboard.monitor.last_nose_mm = motion.nose_mm
        if eis.cancelled:
            apply_action(world, Action(do="set_route", target=name))
        sent = self._ticked(name, inbox)
        after = unit.save()
        if (name, after) not in self._reaches:
            self._reaches[name, after] = _reach_of(onboard)
        return TrainStep(after, sent, self._reaches[name, after], tuple(news))

    def _oc_step(self, slug: str, number: int, inbox: tuple[int, ...]) -> OcStep:
        """The blades are detected one cycle after a throw."""
        world = self._worlds[slug]
        self.units[slug].restore(number)
        expire(world)
        lineside = world.around.wake_points(slug)
        oc, commanded = lineside.oc, lineside.machine.commanded
        key = oc.grant.key if oc.grant else None
        sent = self._ticked(slug, inbox)
        lie = lineside.machine.commanded
        offered = [
            (getattr(message, "key", None), getattr(message, "lie", None)) for message in map(self._message, inbox)
        ]
        oc.queue, oc.requests = dict(sorted(oc.queue.items())), dict(sorted(oc.requests.items()))
        return OcStep(self.units[slug].save(), sent, lie is not commanded, key is not None and (key, lie) in offered)

    def _ordered(self, number: int, order: Action) -> int | None:
        """The state of its target after an order, unless that changed nothing."""
        world, unit = self._worlds[order.target], self.units[order.target]
        unit.restore(number)
        if order.fault == "oc_restart" and world.around.linesides[order.target].is_idle:
            return None
        apply_action(world, order)
        return None if (after := unit.save()) == number else after

    def _detected(self, slug: str, number: int) -> Lie | None:
        self.units[slug].restore(number)
        return self._worlds[slug].around.machines[slug].detected

    def _relay(
        self, reports: tuple[int | None, ...], inbox: tuple[int, ...]
    ) -> tuple[tuple[int | None, ...], tuple[Mail, ...]]:
        radio = self._worlds[RELAY].around.radio = Radio()
        for report in reports:
            if report is not None:
                radio.keep(self._message(report))
        sent = self._ticked(RELAY, inbox)
        kept = (radio.reports.get(name) for name in self.names)
        return tuple(self.freezer.freeze(report) if report else None for report in kept), sent

    def _ticked(self, name: str, inbox: tuple[int, ...]) -> tuple[Mail, ...]:
        """What a unit sends in a tick of its world. The ATS answers an OC only after an override."""
        world = self._worlds[name]
        radio = world.around.radio
        radio.in_the_air = {NOW_MS: [(name, self._message(message)) for message in inbox]}
        world.tick()
        posted = (each for due in radio.in_the_air.values() for each in due)
        return tuple([Mail(to, name, self.freezer.freeze(message)) for to, message in posted if to != ATS])


def _queued(line: LineSpec, services: str) -> list[Runner]:
    """Each is named as its service. A second train on an approach stands behind the first."""
    origins = [next(each.origin for each in line.services if each.slug == service) for service in services]
    return [
        Runner(service, service, 300, False) if origins[n] in origins[:n] else Runner(service, service, 560)
        for n, service in enumerate(services)
    ]


def _scaled(setup: Setup) -> Setup:
    line, cycle_s = setup.line, CYCLE_MS / 1000
    radio = {"radio_delay_ms": TICK_MS, "radio_loss_percent": 0, "radio_repeat_percent": 0}
    line = changed(
        line,
        stations=(),
        services=tuple(changed(service, stops=()) for service in line.services),
        points=tuple(changed(points, throw_s=2 * TICK_MS / 1000, restart_s=cycle_s) for points in line.points),
        car_types=tuple(changed(car, change_ends_s=cycle_s) for car in line.car_types),
        signalling=changed(line.signalling, silence_s=SILENCE_MS / 1000, **radio),
        radio_cycle_ms=CYCLE_MS,
    )
    return prepare(changed(setup.scenario, line=line), is_stored=True)


def _world(setup: Setup, unit: str) -> World:
    """In a train's world there is no other. In the rest every train stands mute, to be sent to."""
    world = World.of(setup)
    world.admit_trains()
    world.around.log.now_ms = NOW_MS
    for name, onboard in world.trains.items():
        apply_action(world, Action(do="take_over", target=name))
        onboard.cycled_ms = onboard.eis.heard_ms = NOW_MS - CYCLE_MS
        onboard.cycle_due_ms = onboard.radio_due_ms = 0 if name == unit else 2 * NOW_MS
    if unit in world.trains:
        for name in world.trains.keys() - {unit}:
            world.take_off(world.trains[name], "train_removed")
    world.around.log.take()
    return world


def _rewinder(world: World, unit: str) -> Rewinder:
    around, constants = world.around, constants_of(world.setup)
    if onboard := world.trains.get(unit):
        # No door ever moves here.
        constants += [onboard.train.left_doors, onboard.train.right_doors]
        return Rewinder([onboard, around.log, around.traffic], constants, FORGOTTEN)
    return Rewinder([around.linesides[unit], around.log, around.faults], constants, FORGOTTEN)


def _is_through(onboard: Onboard) -> bool:
    way, keys = onboard.train.motion.way, onboard.eis.keys
    return _next_place_mm(onboard, None) is None and way.turn_mm is None and not (keys.locks or keys.releases)


def _next_place_mm(onboard: Onboard, last_mm: float | None) -> float | None:
    """With its nose on the first points, just clear of each, or where it turns back or ends."""
    way, car = onboard.train.motion.way, onboard.atp.car_type
    places_mm = [points.node_mm - car.nose_mm for points in way.points[:1]]
    places_mm += [points.end_mm - car.tail_mm + CLEAR_MM for points in way.points]
    if way.turn_mm is not None:
        places_mm = [*(at_mm for at_mm in places_mm if at_mm < way.turn_mm), way.turn_mm]
    elif last_mm is not None:
        places_mm.append(places_mm[-1] + last_mm)
    return min([at_mm for at_mm in places_mm if at_mm > onboard.train.motion.position_mm + 1], default=None)


def _place_in_words(way: Way, nose_mm: float) -> str:
    leg = way.leg_at(nose_mm)
    return f"{leg.on_track(nose_mm) / 1000:.0f} m on {leg.slug}"


def _reach_of(onboard: Onboard) -> Reach:
    """From where the train really is, and with none of the EIS's own geometry."""
    eis, motion = onboard.eis, onboard.train.motion
    way, ahead_mm, behind_mm = motion.way, eis.authority_mm, eis.rear_authority_mm
    from_mm, to_mm = min(behind_mm, motion.tail_mm), max(ahead_mm, motion.nose_mm)
    stretches = []
    for leg in way.legs:
        if leg.start_mm < to_mm and leg.end_mm > from_mm:
            ends_mm = leg.on_track(max(from_mm, leg.start_mm)), leg.on_track(min(to_mm, leg.end_mm))
            stretches.append((leg.slug, min(ends_mm), max(ends_mm)))
    within = [points for points in way.points if points.start_mm < to_mm and points.end_mm > from_mm]
    needed = [
        points
        for points in within
        if (points.start_mm < ahead_mm and motion.tail_mm <= points.node_mm)
        or (behind_mm < points.end_mm and points.start_mm < motion.nose_mm)
    ]
    return Reach(
        tuple(stretches),
        tuple([points.slug for points in within]),
        tuple([(points.slug, points.lie) for points in needed]),
        tuple([slug for slug, lock in eis.keys.locks.items() if lock.key]),
        _is_through(onboard),
    )
