"""The part of the EIS that talks to the OCs: the keys that the train has asked for, holds, or is giving back."""

from dataclasses import dataclass, field

from simulation.engine.common.messages import (
    FromOc,
    KeyAnswer,
    KeyRequest,
    Outbox,
    PointsState,
    Release,
    Released,
    Throw,
)
from simulation.engine.common.on_way import PointsOnWay


@dataclass(slots=True, eq=False)
class Lock:
    points: PointsOnWay
    number: int
    key: bytes | None = None
    refused: bool = False
    # Whether the OC's last word was that the points lie as ordered under this key.
    proved: bool = False
    heard_ms: int = 0
    # A forced release that has been refused, so that a repeat of it gets the same answer.
    refusal: tuple[int, str] | None = None


@dataclass(slots=True, eq=False)
class KeyRing:
    train: str
    locks: dict[str, Lock] = field(default_factory=dict)
    # Repeated until the OC has acknowledged them.
    releases: dict[str, Release] = field(default_factory=dict)
    states: dict[str, PointsState] = field(default_factory=dict)

    def receive(self, message: FromOc) -> None:
        slug = message.points
        lock = self.locks.get(slug)
        if isinstance(message, PointsState):
            if slug not in self.states or message.sent_ms > self.states[slug].sent_ms:
                self.states[slug] = message
                if lock and lock.key:
                    mine = (message.holder, message.number) == (self.train, lock.number)
                    lock.proved, lock.heard_ms = mine and message.proved is lock.points.lie, message.sent_ms
        elif isinstance(message, KeyAnswer):
            if lock and lock.number == message.number:
                lock.key, lock.refused = message.key, message.key is None
        elif isinstance(message, Released) and slug in self.releases and self.releases[slug].number == message.number:
            del self.releases[slug]

    def ask(self, now_ms: int, points: PointsOnWay, since_ms: int, outbox: Outbox) -> None:
        if points.slug not in self.releases:
            lock = self.locks.setdefault(points.slug, Lock(points, now_ms))
            outbox.append((points.slug, KeyRequest(self.train, lock.number, since_ms)))

    def throw_unproved(self, locks: list[Lock], outbox: Outbox) -> None:
        outbox += [(k.points.slug, Throw(self.train, k.key, k.points.lie)) for k in locks if k.key and not k.proved]

    def give_back(self, lock: Lock, forced: int | None = None) -> None:
        slug = lock.points.slug
        del self.locks[slug]
        self.states.pop(slug, None)
        if not lock.refused:
            self.releases[slug] = Release(self.train, lock.number, lock.key, forced)

    def give_back_from(self, at_mm: float) -> None:
        for lock in self.in_order():
            if lock.points.start_mm >= at_mm:
                self.give_back(lock)

    def release_passed(self, rear_mm: float) -> None:
        """Each PM whose switching area the train has wholly left, one a cycle and in order."""
        first = min(self.locks.values(), key=lambda lock: lock.points.node_mm, default=None)
        if first and first.points.end_mm < rear_mm:
            self.give_back(first)

    def in_order(self) -> list[Lock]:
        return sorted(self.locks.values(), key=lambda lock: lock.points.node_mm)
