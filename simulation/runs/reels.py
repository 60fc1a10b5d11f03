"""The recorded pictures of a run: JSON Lines, compressed with Zstandard, a reel at a time.

A reel begins with a whole picture, and has another every half second. A tick between those that has events adds a
`partial` picture, with just the platforms, trains and points that the events are about. Null is one that has gone.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import msgspec
import zstandard

from simulation.engine.events import Event
from simulation.engine.picture import GROUPS
from simulation.engine.simulation import Simulation

WHOLE_EVERY_MS = 500
PICTURES_PER_REEL = 200


def owner_of(event: Event) -> str:
    return str(event["subject"]).partition("/")[0]


@dataclass(slots=True)
class Camera:
    # Each with the time of its first picture.
    reels: list[tuple[int, list[bytes]]] = field(default_factory=list)

    def shoot(self, simulation: Simulation, events: list[Event]) -> None:
        now_ms = simulation.now_ms
        is_due = now_ms % WHOLE_EVERY_MS == 0
        if not (is_due or events):
            return
        if not self.reels or (is_due and len(self.reels[-1][1]) >= PICTURES_PER_REEL):
            self.reels.append((now_ms, []))
        pictures = self.reels[-1][1]
        if is_due or not pictures:
            pictures.append(msgspec.json.encode(simulation.picture()))
        else:
            pictures.append(
                msgspec.json.encode(simulation.picture(sorted(set(map(owner_of, events)))) | {"partial": True})
            )

    def take(self) -> list[tuple[int, bytes]]:
        taken, self.reels = self.reels, []
        return [(first_ms, zstandard.compress(b"\n".join(pictures))) for first_ms, pictures in taken]


class _Shot(msgspec.Struct):
    """Decodes no more of a picture than its outline."""

    t_s: float
    platforms: dict[str, msgspec.Raw]
    trains: dict[str, msgspec.Raw]
    partial: bool = False


def picture_in(reel: bytes, at_ms: int) -> bytes:
    """The reel must begin by that time."""
    since_whole: list[bytes] = []
    for line, shot in _shots(reel):
        if round(shot.t_s * 1000) > at_ms:
            break
        since_whole = [*since_whole, line] if shot.partial else [line]
    picture, *changes = map(msgspec.json.decode, since_whole)
    for change in changes:
        merged = {
            group: {k: v for k, v in (picture[group] | change[group]).items() if v is not None} for group in GROUPS
        }
        picture = {key: merged.get(key, change[key]) for key in picture}
    return msgspec.json.encode(picture)


def trace_in(reels: Iterable[bytes], train: str, from_s: float, to_s: float) -> list[dict[str, Any]]:
    """One train at each recorded moment, with the platform that it is alongside."""
    samples: list[dict[str, Any]] = []
    state: dict[str, Any] | None = None
    platform = None
    for _, shot in (each for reel in reels for each in _shots(reel)):
        has_train = train in shot.trains or not shot.partial
        if has_train:
            state = msgspec.json.decode(shot.trains.get(train, b"null"))
        slug = state["platform"] if state else None
        has_platform = slug in shot.platforms
        if has_platform or slug is None:
            platform = msgspec.json.decode(shot.platforms[slug]) if slug else None
        if state and (has_train or has_platform) and from_s <= shot.t_s <= to_s:
            samples.append({"t_s": shot.t_s, "train": state, "platform": platform})
    return samples


def _shots(reel: bytes) -> Iterator[tuple[bytes, _Shot]]:
    for line in zstandard.decompress(reel).splitlines():
        yield line, msgspec.json.decode(line, type=_Shot)
