"""The few Modbus requests that cover a map's points, and the samples in their answers."""

import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from simulation.field.point_map import PointMap
from simulation.links.points import REGISTERS, points_of, register_count

MOST_REGISTERS = 125
MOST_BITS = 2_000
FORMATS = {"uint16": ">H", "int16": ">h", "uint32": ">I", "int32": ">i", "float32": ">f"}
# A converter's marks for a wire that is broken or a range that is passed. No laser on a platform reads 32 m.
OUT_OF_RANGE = (32_767, -32_768)


class Slot(NamedTuple):
    unit: int
    table: str
    start: int
    end: int
    name: str
    format: str
    low_word_first: bool
    no_readings: tuple[float, ...]

    def sample(self, words: Sequence[int]) -> object:
        if self.table not in REGISTERS:
            return bool(words[0])
        packed = struct.pack(f">{len(words)}H", *(reversed(words) if self.low_word_first else words))
        (number,) = struct.unpack(self.format, packed)
        # A manual may give the mark of a signed register as 0xFFFF.
        return None if number in self.no_readings or int.from_bytes(packed) in self.no_readings else number


@dataclass(slots=True, eq=False)
class Span:
    """One request. Its slots are in order."""

    slots: list[Slot]

    @property
    def start(self) -> int:
        return self.slots[0].start

    @property
    def count(self) -> int:
        return max(slot.end for slot in self.slots) - self.start

    def without_holes(self) -> list["Span"]:
        """Requests for the mapped addresses alone."""
        spans: list[Span] = []
        for slot in self.slots:
            if not spans or slot.start > spans[-1].start + spans[-1].count:
                spans.append(Span([]))
            spans[-1].slots.append(slot)
        return spans

    def parts(self) -> list["Span"]:
        """For a device that refuses the whole: cut at the widest hole, or in the middle. Empty if it is one address."""
        slots = self.slots
        cuts = [at for at in range(1, len(slots)) if slots[at][:4] != slots[at - 1][:4]]
        if not cuts:
            return []
        cut = max(cuts, key=lambda at: (slots[at].start - slots[at - 1].end, -abs(2 * at - len(slots))))
        return [Span(slots[:cut]), Span(slots[cut:])]

    def samples(self, words: Sequence[int]) -> dict[str, object]:
        start = self.start
        return {slot.name: slot.sample(words[slot.start - start : slot.end - start]) for slot in self.slots}


def spans_of(point_map: PointMap) -> list[Span]:
    spans: list[Span] = []
    for (_, table), slots in groupby(sorted(_slots(point_map)), lambda slot: slot[:2]):
        span, most = None, MOST_REGISTERS if table in REGISTERS else MOST_BITS
        for slot in slots:
            if span is None or slot.end - span.start > most:
                spans.append(span := Span([]))
            span.slots.append(slot)
    return spans


def _slots(point_map: PointMap) -> Iterable[Slot]:
    for name, point in points_of(point_map).items():
        unit = next(unit for unit in (point.unit, point_map.unit, 1) if unit is not None)
        start, kind = getattr(point, point.source), point.type or ("int16" if name == "laser_mm" else "uint16")
        usual = OUT_OF_RANGE if name == "laser_mm" and kind == "int16" else ()
        marks = usual if point.no_reading is None else (point.no_reading,)
        end = start + register_count(point)
        yield Slot(unit, point.source, start, end, name, FORMATS[kind], point.low_word_first, marks)
