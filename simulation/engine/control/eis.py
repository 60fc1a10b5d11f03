"""EIS, the electronic interlocking system in each train: takes its routes, and gives ATP the movement authority (MA).

    WAITING   until it is the nearest train, no other stands in the route, the ATS has no other to go first, and it is
              first in every OC's queue
    ASKING    for the keys one by one, in the order of the PMs' names; a refusal gives them all back
    SETTING   throws the PMs and publishes its claim; when all are detected and the claim is acknowledged, the MA
              extends over the route
    then      each key goes back when the safe rear end has left its switching area

The MA always shrinks before a key goes back. Nothing here knows more of another train or an OC than their messages.
"""

from dataclasses import dataclass, field
from enum import StrEnum
from math import inf
from typing import Final

from simulation.engine.common.messages import RELAY, Bulletin, Claim, ForceRefused, FromOc, Outbox, Report, Waiting
from simulation.engine.common.on_way import PointsOnWay
from simulation.engine.common.signals import Notice
from simulation.engine.control.atp import WORTH_STARTING_MM, Atp
from simulation.engine.control.key_ring import KeyRing, Lock
from simulation.engine.control.moving_block import MovingBlock, Neighbour, spans_of
from simulation.engine.control.platform_watch import PlatformWatch
from simulation.engine.control.routes import Route, next_route

# An MA is asked for at least this far ahead, and a route when it comes this near.
REACH_MM: Final = 800_000.0
# A route that begins further than this past a stop is not asked for until the call is over.
PAST_THE_STOP_MM: Final = 30_000
# What a train keeps behind it until its call is over, since it may have to set back.
SET_BACK_MM: Final = 3_000
# It keeps the key of points so near, for ATP's overlap behind it too.
SET_BACK_KEY_MM: Final = 9_000
SET_BACK_SPARE_MM: Final = 2_000
MOST_UNANSWERED: Final = 400


class Stage(StrEnum):
    WAITING = "waiting"
    ASKING = "asking"
    SETTING = "setting"


class Orders:
    """The ATS's word on whether a train is to wait for another. It is no lock: no train's safety rests on it."""

    def why_wait(self, now_ms: int, eis: "Eis", is_last_word: bool) -> tuple[str, str] | None:
        """The cause, and the other train."""
        return None


@dataclass(slots=True, eq=False)
class Eis:
    train: str
    atp: Atp
    keys: KeyRing
    block: MovingBlock
    silence_ms: int
    heard_ms: int
    # With platform protection on.
    platforms: PlatformWatch | None = None
    authority_mm: float = -inf
    # How far back the rear may come, and the furthest on that the others have been told it is.
    rear_authority_mm: float = inf
    left_behind_mm: float = -inf
    reach_mm: float = -inf
    listening_to_mm: float = -inf
    rear_mm: float = -inf
    # Routes are set up to here; `route` is the next.
    cleared_to_mm: float = -inf
    # The end of the standing place of the last route that was set.
    stands_by_mm: float = -inf
    route: Route | None = None
    found_for: tuple[int, float] = (-1, 0.0)
    stage: Stage = Stage.WAITING
    since_ms: int | None = None
    claim: Claim | None = None
    # After a forced release, until the operator sets a route.
    cancelled: bool = False
    is_silent: bool = False
    is_secured: bool = False
    # Why the MA ends where it does, and the train to blame, if there is one.
    cause: tuple[str, str | None] = ("its first authority", None)
    inbox: list[Bulletin | Report | FromOc] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    @property
    def is_on_points(self) -> bool:
        """Whether it has yet to prove that it has left a switching area."""
        front_mm, rear_mm = self.atp.front_mm, self.atp.rear_mm
        return any(
            lock.points.start_mm < front_mm and rear_mm <= lock.points.end_mm for lock in self.keys.locks.values()
        )

    def step(self, now_ms: int, may_ask: bool, orders: Orders | None = None) -> Outbox:
        """One radio cycle. `may_ask` is false while the ATS holds the train."""
        atp, keys = self.atp, self.keys
        outbox: Outbox = []
        self._listen(now_ms)
        odometer, stop = atp.odometer, atp.odometer.way.stop
        if odometer.valid or self.rear_mm == -inf:
            self.rear_mm = min(atp.rear_mm, stop.mark_mm + atp.tail_mm - SET_BACK_MM) if stop else atp.rear_mm
        route = self.route
        if route and route.points and odometer.valid and route.points[0].end_mm < self.rear_mm:
            # A train with no brakes can run over points that were never set for it. Its route begins beyond them.
            self._stop_asking()
            self.cleared_to_mm = route.points[0].end_mm
        if keys.locks:
            self._answer_forced_releases(outbox)
            if odometer.valid:
                is_berthing = stop is not None and atp.stop_by_mm > stop.mark_mm + atp.nose_mm
                kept_mm = stop.mark_mm + atp.tail_mm - SET_BACK_KEY_MM if stop and is_berthing else inf
                keys.release_passed(min(self.rear_mm, kept_mm))
        self._find_route()
        cause = self._work_route(now_ms, self.route, may_ask, orders, outbox) if self.route else None
        self._set_authority(now_ms, cause)
        self._set_rear_authority(now_ms)
        if keys.releases:
            outbox += keys.releases.items()
        report = self.report(now_ms)
        outbox.append((RELAY, report))
        for other in self.block.others:
            outbox.append((other.train, report))
        return outbox

    def report(self, now_ms: int) -> Report:
        way, front_mm, route = self.atp.odometer.way, self.atp.front_mm, self.route
        claiming = self.claim is not None and route is not None
        bound_mm = min(way.barrier_mm, inf if route is None else route.claim_to_mm if claiming else route.start_mm)
        wish_mm = front_mm + max(REACH_MM, 2 * self.atp.braking_mm)
        self.reach_mm = bound_mm if claiming else min(max(self.reach_mm, wish_mm), bound_mm)
        self.listening_to_mm = (
            max(self.reach_mm, route.claim_to_mm if route and route.start_mm <= wish_mm else -inf)
            + self.block.separation_mm
        )
        unanswered = self.block.unanswered
        unanswered[now_ms] = self.reach_mm
        if len(unanswered) > MOST_UNANSWERED:
            del unanswered[next(iter(unanswered))]
        spans = spans_of(way, self.rear_mm, front_mm, True) + spans_of(way, front_mm, self.reach_mm, False)
        listens = [
            leg.slug
            for leg in way.legs
            if leg.end_mm > self.rear_mm and leg.start_mm < max(front_mm, self.listening_to_mm)
        ]
        waiting = self.cancelled or (self.since_ms is not None and self.stage is Stage.WAITING)
        return Report(self.train, now_ms, tuple(spans), tuple(listens), self.claim, waiting, self._acknowledgements())

    def committed_mm(self) -> float:
        """The train could not stop before here, or could not stand anywhere before here without blocking points."""
        stop_mm = self.atp.front_mm + self.atp.braking_mm
        route = next_route(self.atp.odometer.way, self.atp.car_type, self.rear_mm)
        inside = route is not None and route.start_mm < min(stop_mm, self.cleared_to_mm)
        return max(stop_mm, min(route.contested_to_mm, self.cleared_to_mm)) if route and inside else stop_mm

    def give_up_from(self, at_mm: float) -> None:
        """Cuts the MA back, and only then gives back the keys from there on."""
        self._stop_asking()
        self.authority_mm, self.reach_mm = min(self.authority_mm, at_mm), min(self.reach_mm, at_mm)
        self.cleared_to_mm, self.stands_by_mm = min(self.cleared_to_mm, at_mm), min(self.stands_by_mm, at_mm)
        self.block.retreat(at_mm)
        self.keys.give_back_from(at_mm)

    def stand_back(self) -> None:
        """For a train that stands and waits for its time: gives back the routes beyond the section that it is in."""
        atp = self.atp
        section = atp.odometer.way.section_at(atp.front_mm)
        if section is None or atp.rear_mm < section.start_mm or not atp.odometer.valid:
            return
        if self.cleared_to_mm > section.end_mm and (section.room.stands or not section.room.two_way):
            self.give_up_from(section.end_mm)

    def set_route(self) -> str | None:
        """Returns why not, as `secure` does."""
        if not self.cancelled:
            return "its route has not been cancelled"
        self.cancelled = False
        return None

    def secure(self, staff_say: str | None) -> str | None:
        """`staff_say` is why they will not vouch for the train, if they will not."""
        if not self.is_silent:
            return "the train is not silent; use a forced release"
        if staff_say:
            return staff_say
        self.surrender()
        self.is_secured = True
        self.notices.append(Notice("confirmed_clear"))
        return None

    def surrender(self) -> None:
        """For a train that staff have secured: it has no MA and no key, and starts afresh when the radio is back."""
        self.give_up_from(-inf)
        self.found_for = (-1, 0.0)

    def turn_round(self) -> None:
        """For the other cab. The train holds no key by then."""
        self.surrender()
        self.block.unanswered, self.block.ahead, self.block.obstacle_mm = {}, [], inf
        self.rear_mm, self.left_behind_mm, self.cause = -inf, -inf, ("its first authority", None)

    def _listen(self, now_ms: int) -> None:
        odometer, has_news = self.atp.odometer, False
        for message in self.inbox:
            if isinstance(message, Report):
                self.block.hear(message)
                has_news = True
            elif not isinstance(message, Bulletin):
                self.keys.receive(message)
            elif self.block.receive(message):
                self.heard_ms, self.is_secured, has_news = now_ms, False, True
        self.inbox.clear()
        if has_news:
            self.block.place(odometer.way, odometer.estimate_mm + self.atp.nose_mm, self.listening_to_mm)
        if self.is_silent != (now_ms - self.heard_ms > self.silence_ms):
            self.is_silent = not self.is_silent
            self.notices.append(Notice("train_radio_lost" if self.is_silent else "train_radio_restored"))

    def _answer_forced_releases(self, outbox: Outbox) -> None:
        atp = self.atp
        for lock in self.keys.in_order():
            points, state = lock.points, self.keys.states.get(lock.points.slug)
            if state is None or state.forced is None or (state.holder, state.number) != (self.train, lock.number):
                continue
            room_mm = points.start_mm - atp.front_mm
            if not (lock.refusal and lock.refusal[0] == state.forced):
                if points.start_mm >= self.cleared_to_mm or (atp.odometer.valid and room_mm >= atp.braking_mm):
                    self.keys.give_back(lock, state.forced)
                    self.give_up_from(points.start_mm if points.start_mm < self.cleared_to_mm else inf)
                    self.cancelled = True
                    self.notices.append(Notice("route_cancelled", details={"points": points.slug}))
                    return
                lock.refusal = state.forced, _why_not(room_mm, atp)
            outbox.append((points.slug, ForceRefused(self.train, *lock.refusal)))

    def _find_route(self) -> None:
        way = self.atp.odometer.way
        if self.found_for[0] != way.version or self.found_for[1] != self.cleared_to_mm:
            found = next_route(
                way, self.atp.car_type, self.rear_mm if self.cleared_to_mm == -inf else self.cleared_to_mm
            )
            if not (found and found.is_like(self.route)):
                self._stop_asking()
                self.route = found
            elif self.route and self.claim is None:
                self.route.end_mm = found.end_mm
            self.found_for = (way.version, self.cleared_to_mm)

    def _work_route(
        self, now_ms: int, route: Route, may_ask: bool, orders: Orders | None, outbox: Outbox
    ) -> tuple[str, str | None] | None:
        """Returns what the route waits for."""
        atp, stop = self.atp, self.atp.odometer.way.stop
        if self.cancelled:
            return "the operator to set its route again", None
        overlap_mm = max(PAST_THE_STOP_MM, atp.stop_curves.short_m * 1000 + 2 * WORTH_STARTING_MM)
        calls_first = stop is not None and stop.mark_mm + atp.nose_mm + overlap_mm < route.start_mm
        if calls_first or route.start_mm - atp.front_mm > max(REACH_MM, 2 * atp.braking_mm) or not may_ask:
            self._stop_asking()
            return None
        if self.since_ms is None:
            self.since_ms = now_ms
        # Until an answer has covered the route, the train knows nothing of who is in it.
        if self.block.answered_seq < self.since_ms:
            return "its route", None
        inside = [other for other in self.block.ahead if _is_inside(other, route)]
        if any(is_body and low < route.start_mm for other in inside for low, _, is_body, _ in other.pieces):
            route.queued_ms = now_ms
        for other in inside:
            if not self._will_make_way(other, route):
                self._stop_asking(keep_place=True)
                return f"train {other.report.train} to clear the way", other.report.train
        if self.stage is not Stage.SETTING:
            order = orders.why_wait(now_ms, self, False) if orders else None
            if order is None and (cause := self._take_keys(now_ms, route, self.since_ms, outbox)):
                return cause
            # Another train may have taken a route while the keys came.
            if order := order or (orders.why_wait(now_ms, self, True) if orders else None):
                self._stop_asking(keep_place=True)
                return order
            self.stage = Stage.SETTING
        return self._set(now_ms, route, self.since_ms, inside, outbox)

    def _will_make_way(self, other: Neighbour, route: Route) -> bool:
        """Whether to queue behind it. A train that must first come back over these points must find them free."""
        report = other.report
        if any(is_body and low < route.start_mm for low, _, is_body, _ in other.pieces) or report.is_waiting:
            return False
        if any(other.overlaps(points.start_mm, points.end_mm) for points in route.points):
            return True
        is_junior = report.claim is not None and (self.since_ms or 0, self.train) < (
            report.claim.since_ms,
            report.train,
        )
        return is_junior and not any(is_body and low < route.claim_to_mm for low, _, is_body, _ in other.pieces)

    def _take_keys(self, now_ms: int, route: Route, since_ms: int, outbox: Outbox) -> tuple[str, str | None] | None:
        keys = self.keys
        wanted = sorted(route.points, key=lambda points: points.slug)
        outbox += [(points.slug, Waiting(self.train, since_ms)) for points in wanted]
        for points in wanted:
            lock, state = keys.locks.get(points.slug), keys.states.get(points.slug)
            if lock and lock.points is not points:
                return f"its own tail to clear {points.name}", None
            if lock and lock.key:
                continue
            if state is None or now_ms - state.sent_ms > self.silence_ms:
                self._stop_asking(keep_place=True)
                return f"the OC of {points.name} to answer", None
            rival = state.holder or state.first_in_queue
            if rival not in (None, self.train) or (lock and lock.refused):
                self._stop_asking(keep_place=True)
                return (
                    f"{points.name}, which train {rival} {'holds' if state.holder else 'asked for first'}",
                    rival,
                )
        self.stage = Stage.ASKING
        for points in wanted:
            if points.slug not in keys.locks or not keys.locks[points.slug].key:
                keys.ask(now_ms, points, since_ms, outbox)
                return f"the key of {points.name}", None
        return None

    def _set(
        self, now_ms: int, route: Route, since_ms: int, inside: list[Neighbour], outbox: Outbox
    ) -> tuple[str, str | None] | None:
        locks = [self.keys.locks[points.slug] for points in route.points]
        self.keys.throw_unproved(locks, outbox)
        if self.claim is None and not inside:
            self.claim = Claim(now_ms, since_ms)
        if inside:
            return f"train {inside[0].report.train} to clear the way", inside[0].report.train
        if unproved := next((lock for lock in locks if not self._is_proved(now_ms, lock)), None):
            return _proof_of(unproved.points), None
        if self.claim is None or self.block.answered_seq < self.claim.seq:
            return "its route", None
        two_way = [
            leg.slug
            for leg in self.atp.odometer.way.legs
            if leg.track.two_way and route.start_mm < leg.end_mm and leg.start_mm < route.contested_to_mm
        ]
        for report in self.block.others:
            if (
                any(span.track in two_way for span in report.spans)
                and (self.train, self.claim.seq) not in report.acknowledges
            ):
                return f"train {report.train} to acknowledge its claim", report.train
        named = [points.slug if points.is_crossing else f"{points.slug} {points.lie}" for points in route.points]
        settings = ", ".join(named) or "over two-way track"
        self.notices.append(Notice("route_set", details={"route": settings}))
        self.cleared_to_mm, self.stands_by_mm, self.route, self.claim = route.contested_to_mm, route.end_mm, None, None
        self._stop_asking()
        self._find_route()
        return None

    def _stop_asking(self, keep_place: bool = False) -> None:
        """All or nothing: gives back whatever it has of a route that is not yet set."""
        if self.route and self.stage is not Stage.WAITING:
            self.keys.give_back_from(self.route.start_mm)
            self.reach_mm = min(self.reach_mm, self.route.start_mm)
            self.block.retreat(self.route.start_mm)
        self.stage, self.claim = Stage.WAITING, None
        if not keep_place:
            self.since_ms = None

    def _is_proved(self, now_ms: int, lock: Lock) -> bool:
        # A train too near to stop trusts the points through their OC's silence, since that keeps the key.
        if lock.proved and now_ms - lock.heard_ms > self.silence_ms:
            braking_mm = self.atp.braking_mm
            lock.proved = braking_mm > 0 and lock.points.start_mm - self.atp.front_mm < braking_mm
        return lock.proved

    def _set_authority(self, now_ms: int, route_cause: tuple[str, str | None] | None) -> None:
        block = self.block
        authority_mm, self.cause = block.limit_mm, ("the radio" if self.is_silent else "its authority", None)
        if block.obstacle and authority_mm < block.published_mm:
            self.cause = (f"train {block.obstacle} ahead", block.obstacle)
        if self.route and self.route.start_mm <= authority_mm:
            authority_mm, self.cause = (
                self.route.start_mm,
                ("the radio", None) if self.is_silent else route_cause or self.cause,
            )
        for lock in self.keys.locks.values():
            points = lock.points
            # A train that is already in the switching area stops too, until its rear is over the blades.
            is_ahead = self.atp.rear_mm <= points.node_mm and points.start_mm < min(authority_mm, self.cleared_to_mm)
            if is_ahead and not self._is_proved(now_ms, lock):
                authority_mm, self.cause = points.start_mm, (_proof_of(points), None)
        if self.platforms and self.platforms.limit_mm < authority_mm:
            authority_mm, self.cause = self.platforms.limit_mm, (self.platforms.cause, self.cause[1])
        self.authority_mm, self.atp.train_ahead_mm = authority_mm, block.obstacle_mm

    def _set_rear_authority(self, now_ms: int) -> None:
        """A follower may have come up to the separation, and another train may have any points that are given back."""
        atp, way = self.atp, self.atp.odometer.way
        self.left_behind_mm = max(self.left_behind_mm, self.rear_mm)
        least_mm = max(self.left_behind_mm - self.block.separation_mm + SET_BACK_SPARE_MM, way.legs[0].start_mm)
        for points in way.points:
            if points.end_mm > least_mm and points.start_mm < atp.front_mm:
                lock = self.keys.locks.get(points.slug)
                least_mm = least_mm if lock and self._is_proved(now_ms, lock) else points.end_mm
        is_stopped = self.is_secured or (self.platforms is not None and self.platforms.limit_mm < atp.front_mm)
        self.rear_authority_mm = inf if is_stopped else least_mm

    def _acknowledgements(self) -> tuple[tuple[str, int], ...]:
        """Of each claim that does not face this train on track that it has published as its own."""
        if not any(report.claim is not None for report in self.block.others):
            return ()
        facing = [o.report.train for o in self.block.ahead if any(p[3] and p[0] < self.reach_mm for p in o.pieces)]
        return tuple([(r.train, r.claim.seq) for r in self.block.others if r.claim and r.train not in facing])


def _is_inside(other: Neighbour, route: Route) -> bool:
    """One that runs the same way may be anywhere beyond the standing place."""
    return any(low < (route.claim_to_mm if faces else route.end_mm) for low, _, _, faces in other.pieces)


def _proof_of(points: PointsOnWay) -> str:
    return f"the OC of {points.name} to answer" if points.is_crossing else f"{points.name} to be detected {points.lie}"


def _why_not(room_mm: float, atp: Atp) -> str:
    if not atp.odometer.valid:
        return "its position is invalid"
    if room_mm < 0:
        return "it is in the switching area"
    return f"it needs {atp.braking_mm / 1000:.0f} m to stop, and is {room_mm / 1000:.0f} m from the switching area"
