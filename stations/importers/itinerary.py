"""What a station list or a feed says of a line, before any track is laid."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

HANGUL = re.compile("[가-힣]")


class Side(NamedTuple):
    """A station as trains of one direction meet it: the place of one platform."""

    halt: int
    is_forward: bool

    @property
    def opposite(self) -> "Side":
        return Side(self.halt, not self.is_forward)


# The track from one platform to the next. Between the two directions, it is a turning loop.
Way = tuple[Side, Side]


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
    """A trip. With no `sides`, it calls at every station of a stretch."""

    name: str
    is_forward: bool
    # The index of its first station.
    first: int
    # One for each side. None where it does not stop.
    departures_s: tuple[int | None, ...]
    # A side followed by its opposite means that the train crosses over, and turns in the second platform.
    sides: tuple[Side, ...] = ()
    block: str = ""
    # At its last station, if before the last departure.
    arrives_s: int | None = None

    @property
    def times_s(self) -> list[int]:
        return [time_s for time_s in self.departures_s if time_s is not None]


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
    # If empty, both directions join each halt to the next.
    ways_m: dict[Way, float] = field(default_factory=dict)
    # The ways beside the stations, on which an express overtakes.
    bypasses: set[Way] = field(default_factory=set)
    # Of its longest service, or once round its loop. Known once the line is laid.
    length_m: float = 0

    def spelt_out(self) -> "Itinerary":
        """With its ways, and each journey's sides. It shares the warnings."""
        if self.ways_m:
            return self
        count = len(self.halts)
        onward_m = {
            (Side((index - 1) % count, True), Side(index, True)): halt.gap_m
            for index, halt in enumerate(self.halts)
            if index or self.is_loop
        }
        back_m = {(there.opposite, here.opposite): gap_m for (here, there), gap_m in onward_m.items()}
        journeys = []
        for journey in self.journeys:
            steps = (step if journey.is_forward else -step for step in range(len(journey.departures_s)))
            sides = tuple(Side((journey.first + step) % count, journey.is_forward) for step in steps)
            journeys.append(replace(journey, sides=sides))
        return replace(self, ways_m=onward_m | back_m, journeys=journeys)


def names_of(name: str, other_name: str = "") -> dict[str, str]:
    """As the line spec holds them: each in its own language."""
    texts = [" ".join(text.split())[:120] for text in (name, other_name) if text]
    return {"name_ko" if HANGUL.search(text) else "name": text for text in reversed(texts)}


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def listed(names: list[str], most: int = 20) -> str:
    return ", ".join(names[:most]) + (f" … ({len(names)})" if len(names) > most else "")
