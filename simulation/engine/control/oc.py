"""OC, the object controller of one point machine (PM). The PM is a semaphore, and a key is the proof of holding it.

    request   new, the PM free, nobody waiting longer    a new key
              a repeat                                    the same answer
              late                                        ignored
    throw     only with the holder's key, and to one position for each key
    release   only with the holder's key; or, with none, a request withdrawn before its key was used

A crossing has one too, with nothing to throw. A key never times out, and survives a restart. Only its holder, or the
operator's word, frees it.
"""

from dataclasses import dataclass, field
from hashlib import blake2b
from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.messages import (
    ATS,
    ForceRefused,
    KeyAnswer,
    KeyRequest,
    Outbox,
    PointsState,
    Release,
    Released,
    StandsClear,
    Throw,
    ToOc,
    Waiting,
)
from simulation.engine.common.signals import Notice
from stations.spec import CrossingSpec, Lie
from stations.spec.track import KeyedSpec

KEY_BYTES: Final = 16
# A train that stops saying that it waits loses its place. This is the queue's rule, and no key's.
QUEUE_MEMORY_MS: Final = 4_000
# Far longer than any message can be under way.
REQUEST_MEMORY_MS: Final = 600_000
THROW_GRACE_MS: Final = 3_000


def key_hint(key: bytes) -> str:
    """All of a key that is ever shown."""
    return f"{key[:2].hex()}…"


@dataclass(slots=True, eq=False)
class Grant:
    train: str
    number: int
    key: bytes
    lie: Lie | None = None


@dataclass(slots=True, eq=False)
class Oc:
    spec: KeyedSpec
    seed: int
    silence_ms: int
    commanded: Lie = Lie.NORMAL
    detected: Lie | None = Lie.NORMAL
    grant: Grant | None = None
    keys_made: int = 0
    # Each train's newest request, and whether it was refused. A train numbers its requests by the clock.
    requests: dict[str, tuple[int, bool]] = field(default_factory=dict)
    # Since when each train has waited, and when it last said so.
    queue: dict[str, tuple[int, int]] = field(default_factory=dict)
    # When the operator ordered a forced release that has no answer yet; that time is also its number.
    forced: int | None = None
    down_until_ms: int = 0
    detection_due_ms: int | None = None
    outbox: Outbox = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    @property
    def is_idle(self) -> bool:
        return not (self.grant or self.queue or self.down_until_ms or self.detection_due_ms is not None)

    def waiting(self) -> list[str]:
        """The longest waiter first."""
        return sorted(self.queue, key=lambda train: (self.queue[train][0], train))

    def restart(self, until_ms: int) -> None:
        self.down_until_ms, self.queue, self.forced = until_ms, {}, None
        self._note("oc_down")

    def force_release(self, now_ms: int) -> str | None:
        """Returns why not, if there is nothing to ask."""
        if self.down_until_ms:
            return "its OC is down"
        if self.grant is None:
            return "no train holds it"
        self.forced = now_ms
        return None

    def receive(self, now_ms: int, message: ToOc) -> None:
        if self.down_until_ms:
            return
        grant = self.grant if self.grant and self.grant.train == message.train else None
        match message:
            case Waiting() if grant is None or grant.lie is None:
                self.queue[message.train] = (message.since_ms, now_ms)
            case KeyRequest():
                self._answer(now_ms, message, grant)
            case Throw():
                self._throw(now_ms, message)
            case Release():
                self._release(message, grant)
            case ForceRefused() if grant and message.forced == self.forced:
                self.forced = None
                self._note("force_release_refused", train=message.train, reason=message.reason)
            case StandsClear() if grant and grant.number <= message.up_to_ms:
                self._free(grant, "on the operator's word")

    def step(self, now_ms: int, detected: Lie | None, broadcast: bool) -> None:
        if self.down_until_ms > now_ms:
            return
        if self.down_until_ms:
            self.down_until_ms = 0
            self._note("oc_up")
        self._watch_detection(now_ms, detected)
        if self.forced is not None and self.grant and now_ms - self.forced > 2 * self.silence_ms:
            self.forced = None
            self._note("force_release_unanswered", train=self.grant.train)
        if broadcast:
            self.queue = {train: place for train, place in self.queue.items() if now_ms - place[1] < QUEUE_MEMORY_MS}
            self._broadcast(now_ms)

    def may_throw(self, throw: Throw) -> bool:
        return self.grant is not None and throw.key == self.grant.key and self.grant.lie in (None, throw.lie)

    def _answer(self, now_ms: int, request: KeyRequest, grant: Grant | None) -> None:
        train, number = request.train, request.number
        last, refused = self.requests.get(train, (-1, False))
        if number > last:
            self.queue[train] = (request.since_ms, now_ms)
            ahead = self.grant.train if self.grant else self.waiting()[0]
            refused = self.grant is not None or ahead != train
            self.requests = {t: seen for t, seen in self.requests.items() if now_ms - seen[0] < REQUEST_MEMORY_MS}
            self.requests[train] = (number, refused)
            self._note("key_requested", train=train)
            if refused:
                self._note("key_refused", train=train, other=ahead)
            else:
                grant = self.grant = Grant(train, number, self._new_key())
                self._note("key_granted", train=train, key=key_hint(grant.key))
        if grant and grant.number == number:
            self.outbox.append((train, KeyAnswer(self.spec.slug, number, grant.key)))
        elif refused and number >= last:
            self.outbox.append((train, KeyAnswer(self.spec.slug, number, None)))

    def _throw(self, now_ms: int, throw: Throw) -> None:
        grant = self.grant
        if not self.may_throw(throw):
            self._note("key_rejected", train=throw.train, key=key_hint(throw.key))
        elif grant and grant.lie is not throw.lie:
            grant.lie = throw.lie
            self.commanded = throw.lie
            self.queue.pop(throw.train, None)
            if not isinstance(self.spec, CrossingSpec):
                self._note("points_ordered", train=throw.train, position=throw.lie)
            if self.detected is not throw.lie:
                self.detection_due_ms = now_ms + to_tick_ms(self.spec.throw_s) + THROW_GRACE_MS

    def _release(self, release: Release, grant: Grant | None) -> None:
        if grant and grant.number == release.number:
            if not (release.key == grant.key or (release.key is None and grant.lie is None)):
                self._note("key_rejected", train=release.train, key=key_hint(release.key or bytes(2)))
                return
            if release.forced is not None and release.forced == self.forced:
                self._note("force_release_granted", train=release.train)
            self._free(grant, "by the train")
        # The request itself may still be on its way.
        if release.number >= self.requests.get(release.train, (-1, False))[0]:
            self.requests[release.train] = (release.number, False)
        self.outbox.append((release.train, Released(self.spec.slug, release.number)))

    def _free(self, grant: Grant, how: str) -> None:
        self.grant = self.forced = None
        self._note("key_released", train=grant.train, key=key_hint(grant.key), how=how)

    def _watch_detection(self, now_ms: int, detected: Lie | None) -> None:
        if detected is not self.detected:
            self.detected = detected
            if detected is self.commanded:
                self.detection_due_ms = None
                self._note("points_detected", train=self.grant.train if self.grant else None, position=detected)
            elif self.detection_due_ms is None:
                self.detection_due_ms = now_ms
        if self.detection_due_ms is not None and now_ms >= self.detection_due_ms:
            self.detection_due_ms = None
            if detected is not self.commanded:
                self._note("points_not_detected", position=self.commanded)

    def _broadcast(self, now_ms: int) -> None:
        grant, waiting = self.grant, self.waiting()
        proved = grant.lie if grant and grant.lie is self.detected and grant.lie is self.commanded else None
        holder, number = (grant.train, grant.number) if grant else (None, 0)
        state = PointsState(
            self.spec.slug, now_ms, holder, number, proved, waiting[0] if waiting else None, self.forced
        )
        # Only those with a use for it listen.
        self.outbox += [(train, state) for train in dict.fromkeys([*waiting, *([grant.train, ATS] if grant else [])])]

    def _new_key(self) -> bytes:
        self.keys_made += 1
        # The count within it means that none is ever made twice.
        secret = blake2b(f"{self.seed}/{self.spec.slug}/{self.keys_made}".encode(), digest_size=KEY_BYTES - 4)
        return secret.digest() + self.keys_made.to_bytes(4, "big")

    def _note(self, kind: str, **details: str | None) -> None:
        self.notices.append(Notice(kind, details=dict(details)))
