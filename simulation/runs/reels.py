"""The recorded pictures of a run: JSON Lines, compressed with Zstandard, a reel at a time.

A reel begins with a whole picture, and has another every half second and wherever the run was paused. A tick between
those that has events adds one too. With many trains the whole ones come every second, and one between is `partial`,
with just the platforms, crowds, trains and points that the events are about; null is one that has gone.

A reel's places are a JSON list of `[t_s, {train: [service, track, forward, metres along it that way]}]`, compressed.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import msgspec
import zstandard

from simulation.engine.common.events import Event
from simulation.engine.readout.picture import GROUPS
from simulation.engine.simulation import Simulation

WHOLE_EVERY_MS = 500
WITH_MANY_TRAINS_MS = 1_000
PLACES_EVERY_MS = 5_000
# A reel begins at each keyframe, so that a branch can take those before it as they are.
KEYFRAME_EVERY_MS = 120_000
PICTURES_PER_REEL = 200
FEW_TRAINS = 4
# Pictures repeat those just before them, so a short window loses nothing, and pays for a better search.
COMPRESSION = zstandard.ZstdCompressionParameters.from_level(
    9, strategy=zstandard.STRATEGY_BTLAZY2, window_log=18, chain_log=17, hash_log=17
)

Places = tuple[float, dict[str, tuple[str, str, bool, int]]]


def owner_of(event: Event) -> str:
    return str(event["subject"]).partition("/")[0]


@dataclass(slots=True)
class _Loading:
    first_ms: int
    pictures: list[bytes] = field(default_factory=list)
    places: list[Places] = field(default_factory=list)


@dataclass(slots=True)
class Camera:
    reels: list[_Loading] = field(default_factory=list)
    # The time and the event count of the last whole picture.
    whole_at: tuple[int, int] | None = None

    def shoot(self, simulation: Simulation, events: list[Event], whole: bool = False) -> None:
        now_ms, world = simulation.now_ms, simulation.world
        has_few = len(world.trains) <= FEW_TRAINS
        is_due = now_ms % (WHOLE_EVERY_MS if has_few else WITH_MANY_TRAINS_MS) == 0
        moment = (now_ms, world.around.log.count)
        if not (is_due or events or whole) or moment == self.whole_at:
            return
        if not self.reels or (is_due and self._is_full(self.reels[-1], now_ms)):
            self.reels.append(_Loading(now_ms))
        reel = self.reels[-1]
        if is_due or whole or not reel.pictures or has_few:
            picture = simulation.picture()
            if now_ms % PLACES_EVERY_MS == 0:
                reel.places.append((picture["t_s"], {name: _place(train) for name, train in picture["trains"].items()}))
            self.whole_at = moment
        else:
            picture = simulation.picture(sorted(set(map(owner_of, events)))) | {"partial": True}
        reel.pictures.append(msgspec.json.encode(picture))

    def take(self) -> list[dict[str, Any]]:
        """Each reel as the fields of its model. The last goes on filling, since a long reel compresses better."""
        taken, self.reels = self.reels, self.reels[-1:]
        compressor = zstandard.ZstdCompressor(compression_params=COMPRESSION)
        return [
            {
                "first_ms": reel.first_ms,
                "pictures": compressor.compress(b"\n".join(reel.pictures)),
                "places": zstandard.compress(msgspec.json.encode(reel.places)) if reel.places else b"",
            }
            for reel in taken
        ]

    def _is_full(self, reel: _Loading, now_ms: int) -> bool:
        return len(reel.pictures) >= PICTURES_PER_REEL or (now_ms % KEYFRAME_EVERY_MS == 0 and reel.first_ms < now_ms)


def _place(train: dict[str, Any]) -> tuple[str, str, bool, int]:
    at_mm, legs = train["position_mm"], train["legs"]
    track, forward, start_mm = next((leg for leg in reversed(legs) if leg[2] <= at_mm), legs[0])
    return train["service"], track, forward, round((at_mm - start_mm) / 1000)


def places_in(reels: Iterable[bytes]) -> Iterator[Places]:
    for reel in filter(None, reels):
        yield from msgspec.json.decode(zstandard.decompress(reel))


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
            group: {k: v for k, v in (picture[group] | change[group]).items() if v is not None}
            for group in GROUPS
            if group in picture
        }
        picture = {key: merged.get(key, change[key]) for key in picture}
    return msgspec.json.encode(picture)


def cut_short(pictures: bytes, places: bytes, at_ms: int) -> tuple[bytes, bytes]:
    """A reel's two parts without what comes after a time."""
    lines = [line for line, shot in _shots(pictures) if round(shot.t_s * 1000) <= at_ms]
    moments = [moment for moment in places_in([places]) if round(moment[0] * 1000) <= at_ms]
    return zstandard.compress(b"\n".join(lines)), zstandard.compress(msgspec.json.encode(moments))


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
