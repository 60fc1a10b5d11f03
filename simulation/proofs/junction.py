"""One step of each shipped unit of the interlocking, on frozen states. Each step is computed once."""

from functools import cache
from typing import Any, NamedTuple

from simulation.engine.common.messages import ATS, RELAY, Outbox, Report, Throw
from simulation.engine.control.atp import Atp
from simulation.engine.control.eis import Eis
from simulation.engine.control.key_ring import KeyRing
from simulation.engine.control.moving_block import MovingBlock, spans_of
from simulation.engine.control.oc import QUEUE_MEMORY_MS, Oc
from simulation.engine.control.odometer import Odometer
from simulation.engine.plant.radio import Radio
from simulation.engine.wiring.onboard import way_of
from simulation.engine.wiring.surroundings import Surroundings
from simulation.proofs.freezer import EPOCH_MS, Freezer
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations.spec import LineSpec

# The longest cycle and the shortest silence that a line may have, so that every timeout is a few cycles.
CYCLE_MS = SILENCE_MS = 2_000
OLD_MS = max(QUEUE_MEMORY_MS, 2 * SILENCE_MS + CYCLE_MS)
NOW_MS = 2 * EPOCH_MS
# Where the noses of the first and the second train of an approach start.
STARTS_M = (560, 300)
CLEAR_MM = 5_000


class Mail(NamedTuple):
    to: str
    sender: str
    message: int


class Runner(NamedTuple):
    eis: Eis
    place: int
    may_ask: bool


class TrainStep(NamedTuple):
    # None once it is through, and has nothing left to give back.
    train: int | None
    sent: tuple[Mail, ...] = ()
    keys: tuple[str, ...] = ()
    begins: bool = False


class OcStep(NamedTuple):
    oc: int
    sent: tuple[Mail, ...]
    is_thrown: bool
    had_key: bool


class Junction:
    def __init__(self, line: LineSpec, services: str) -> None:
        """A train is named as its service."""
        origins = [next(each.origin for each in line.services if each.slug == service) for service in services]
        self.plans: list[dict[str, Any]] = [
            {"id": service, "service": service, "start_m": STARTS_M[origins[:n].count(origins[n])]}
            for n, service in enumerate(services)
        ]
        setup = prepare(Scenario.parse({"line": line, "duration_s": 0, "trains": self.plans}))
        self.names, self.slugs, self._line = list(services), [points.slug for points in line.points], line
        # An ATP that stands at each of a train's places.
        self._atps: dict[str, list[Atp]] = {}
        constants: list[object] = []
        for _, working in setup.roster.workings:
            way, car = way_of(working, Surroundings.of(setup)), working.car_type
            noses_mm = [start_m * 1000.0 for start_m in reversed(STARTS_M) if start_m * 1000 >= working.start_mm]
            noses_mm += [way.points[0].node_mm, *(points.end_mm + car.length_mm + CLEAR_MM for points in way.points)]
            odometers = [Odometer.of(line.signalling, way, car.pulse_mm, float(mm - car.nose_mm)) for mm in noses_mm]
            self._atps[working.id] = [Atp.of(line.signalling, car, odometer) for odometer in odometers]
            constants += [*self._atps[working.id], *way.points]
        self.freezer = Freezer(constants)
        self.train_steps, self.oc_step = cache(self._train_steps), cache(self._oc_step)
        self.relay, self.disturbed_oc = cache(self._relay), cache(self._disturbed_oc)
        self.within_authority = cache(self._within_authority)

    def is_train(self, name: str) -> bool:
        return name in self._atps

    def at_start(self) -> tuple[tuple[int | None, ...], tuple[int, ...], tuple[int | None, ...]]:
        trains, reports, freeze, before_ms = [], [], self.freezer.freeze, NOW_MS - CYCLE_MS
        for plan, (name, (atp, *_)) in zip(self.plans, self._atps.items(), strict=True):
            block = MovingBlock(self._line.signalling.separation_m * 1000)
            eis = Eis(name, atp, KeyRing(name), block, SILENCE_MS, before_ms)
            trains.append(freeze(Runner(eis, 0, plan["start_m"] != STARTS_M[0])))
            reports.append(
                freeze(Report(name, before_ms, tuple(spans_of(atp.odometer.way, atp.rear_mm, atp.front_mm, True))))
            )
        return tuple(trains), tuple(freeze(Oc(points, 1, SILENCE_MS)) for points in self._line.points), tuple(reports)

    def _train_steps(self, train: int | None, inbox: tuple[int, ...]) -> list[TrainStep]:
        if train is None:
            return [TrainStep(None)]
        may_ask = self.freezer.thaw(train).may_ask
        return [self._train_step(train, inbox, begins) for begins in ((False,) if may_ask else (True, False))]

    def _train_step(self, train: int, inbox: tuple[int, ...], begins: bool) -> TrainStep:
        eis, place, may_ask = self.freezer.thaw(train)
        atps = self._atps[eis.train]
        if place == len(atps) - 1 and not (eis.keys.locks or eis.keys.releases):
            return TrainStep(None)
        if place + 1 < len(atps) and eis.authority_mm >= atps[place + 1].front_mm:
            place += 1
        eis.atp, eis.inbox = atps[place], [self.freezer.thaw(message) for message in inbox]
        # After a forced release, the operator sets the route again at once.
        eis.cancelled = False
        sent = self._posted(eis.train, eis.step(NOW_MS, may_ask or begins))
        eis.notices, eis.cause = [], ("", None)
        keys = tuple(slug for slug, lock in eis.keys.locks.items() if lock.key)
        return TrainStep(self.freezer.freeze(Runner(eis, place, may_ask or begins)), sent, keys, begins)

    def _within_authority(self, train: int | None) -> list[str]:
        if train is None:
            return []
        eis = self.freezer.thaw(train).eis
        to_mm = max(eis.authority_mm, eis.atp.front_mm)
        return [p.slug for p in eis.atp.odometer.way.points if p.start_mm < to_mm and p.end_mm > eis.atp.rear_mm]

    def _oc_step(self, number: int, inbox: tuple[int, ...]) -> OcStep:
        """The blades are detected one cycle after a throw."""
        oc = self.freezer.thaw(number)
        lay, is_thrown, had_key = oc.commanded, False, True
        for message in map(self.freezer.thaw, inbox):
            commanded, key = oc.commanded, oc.grant.key if oc.grant else None
            oc.receive(NOW_MS, message)
            if oc.commanded is not commanded:
                is_thrown, had_key = True, had_key and isinstance(message, Throw) and message.key == key
        oc.step(NOW_MS, None if is_thrown else lay, True)
        sent = self._posted(oc.spec.slug, oc.outbox)
        # That timer only raises an alarm.
        oc.outbox, oc.notices, oc.detection_due_ms = [], [], None
        oc.queue, oc.requests = dict(sorted(oc.queue.items())), dict(sorted(oc.requests.items()))
        return OcStep(self.freezer.freeze(oc), sent, is_thrown, had_key)

    def _disturbed_oc(self, number: int, what: str) -> int | None:
        oc = self.freezer.thaw(number)
        if oc.is_idle:
            return None
        if what == "restart":
            oc.restart(NOW_MS + CYCLE_MS)
        elif oc.force_release(NOW_MS):
            return None
        oc.notices = []
        return self.freezer.freeze(oc)

    def _relay(
        self, reports: tuple[int | None, ...], mails: tuple[Mail, ...]
    ) -> tuple[tuple[int | None, ...], tuple[Mail, ...]]:
        radio, bulletins = Radio(), []
        for report in reports:
            if report is not None:
                radio.keep(self.freezer.thaw(report))
        for mail in mails:
            if bulletin := radio.relay(self.freezer.thaw(mail.message)):
                bulletins.append(Mail(mail.sender, RELAY, self.freezer.freeze(bulletin)))
        kept = (radio.reports.get(name) for name in self.names)
        return tuple(self.freezer.freeze(report) if report else None for report in kept), tuple(bulletins)

    def _posted(self, sender: str, outbox: Outbox) -> tuple[Mail, ...]:
        return tuple(Mail(to, sender, self.freezer.freeze(message)) for to, message in outbox if to != ATS)
