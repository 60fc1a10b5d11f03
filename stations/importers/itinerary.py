"""What a station list or a feed says of a line, before any track is laid."""

import re
from dataclasses import dataclass, field

HANGUL = re.compile("[가-힣]")


@dataclass(slots=True)
class Halt:
    name: str
    # Where the file has it, for messages.
    place: str
    # From the station before. The first has it only on a loop, from the last.
    gap_m: float = 0
    # In the other language, if the file has both.
    other_name: str = ""
    dwell_s: float | None = None


@dataclass(frozen=True, slots=True)
class Journey:
    """A trip that calls at every station of a stretch."""

    name: str
    is_forward: bool
    # The index of its first station.
    first: int
    departures_s: tuple[int, ...]


@dataclass(slots=True)
class Itinerary:
    name: str
    source: str
    halts: list[Halt]
    is_loop: bool = False
    timetable: str = ""
    journeys: list[Journey] = field(default_factory=list)
    run_time_s: float | None = None
    warnings: list[str] = field(default_factory=list)


def names_of(name: str, other_name: str = "") -> dict[str, str]:
    """As the line spec holds them: each in its own language."""
    texts = [" ".join(text.split())[:120] for text in (name, other_name) if text]
    return {"name_ko" if HANGUL.search(text) else "name": text for text in reversed(texts)}


def listed(names: list[str], most: int = 20) -> str:
    return ", ".join(names[:most]) + (f" … ({len(names)})" if len(names) > most else "")
