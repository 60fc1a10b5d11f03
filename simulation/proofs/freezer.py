"""Gives each distinct value a number, and makes the value anew from it.

It takes every field that an object has, so the search cannot overlook one that a controller gains later.
"""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from enum import Enum
from functools import cache
from itertools import chain
from typing import Any, Final

from pydantic import BaseModel

from simulation.engine.snapshot import is_made_whole

# Whole numbers from here on are times, which a rig can move.
EPOCH_MS: Final = 10**12
PLAIN: Final = frozenset((type(None), bool, int, float, str, bytes))
_CONSTANT, _SEEN = object(), object()

# A value as nested tuples, which can be hashed.
Outline = Any


@cache
def field_names(cls: Any) -> tuple[str, ...]:
    return tuple(each.name for each in fields(cls))


@cache
def has_identity(cls: Any) -> bool:
    """Whether it can change, so that it matters who else refers to it."""
    return not (cls.__dataclass_params__.frozen or is_made_whole(cls))


class Freezer:
    def __init__(self, constants: Iterable[object] = (), timeless: Iterable[type] = ()) -> None:
        """`constants` are objects, besides specs, that never change. `timeless` are immutable types with no time."""
        self._plain = set(PLAIN) | set(timeless)
        self._constants: list[object] = []
        self._constant_outlines: dict[int, Outline] = {}
        for constant in constants:
            self._keep(constant)
        # A value is one row of outlines, or several. Each row is kept once, with the times in it.
        self._numbers: dict[tuple[Outline, ...], int] = {}
        self._rows_of: list[tuple[Outline, ...]] = []
        self._kept_rows: dict[tuple[int, Outline], Outline] = {}
        self._times_by_row: dict[int, tuple[int, ...]] = {}
        self._retimed: dict[tuple[int, ...], int] = {}
        self.times_of: list[tuple[int, ...]] = []
        # The objects that can change, as they are met and as they are made; and whether any was ever met twice.
        self._seen: dict[int, int] = {}
        self._remade: list[object] = []
        self._has_shared = False

    def freeze(self, value: Any) -> int:
        self._seen.clear()
        return self._number(((self._outline(value),),))

    def thaw(self, number: int) -> Any:
        self._remade.clear()
        return self._made(self._rows_of[number][0][0])

    def retimed(self, number: int, new_times: dict[int, int]) -> int:
        key = (number, *map(new_times.__getitem__, self.times_of[number]))
        if (found := self._retimed.get(key)) is None:
            rows = [_moved(row, new_times) if self._times_by_row[id(row)] else row for row in self._rows_of[number]]
            found = self._retimed[key] = self._number(tuple(rows))
        return found

    def _keep(self, constant: object) -> Outline:
        if id(constant) not in self._constant_outlines:
            self._constant_outlines[id(constant)] = _CONSTANT, len(self._constants)
            self._constants.append(constant)
        return self._constant_outlines[id(constant)]

    def _number(self, rows: tuple[Outline, ...]) -> int:
        number = self._numbers.get(rows)
        if number is None:
            rows = tuple([row if id(row) in self._times_by_row else self._kept(n, row) for n, row in enumerate(rows)])
            number = self._numbers[rows] = len(self._rows_of)
            self._rows_of.append(rows)
            self.times_of.append(tuple({*chain.from_iterable(map(self._times_by_row.__getitem__, map(id, rows)))}))
        return number

    def _kept(self, place: int, row: Outline) -> Outline:
        kept = self._kept_rows.setdefault((place, row), row)
        if kept is row:
            self._times_by_row[id(row)] = tuple(_times_in(row))
        return kept

    def _outline(self, value: Any) -> Outline:
        cls: Any = type(value)
        plain = self._plain
        if cls in plain:
            return value
        if cls is list or cls is tuple:
            parts = value
        elif cls is dict:
            parts = chain.from_iterable(value.items())
        elif known := self._constant_outlines.get(id(value)):
            return known
        elif isinstance(value, tuple):
            parts = value
        elif isinstance(value, Enum):
            plain.add(cls)
            return value
        elif isinstance(value, BaseModel):
            return self._keep(value)
        else:
            if has_identity(cls):
                if id(value) in self._seen:
                    self._has_shared = True
                    return _SEEN, self._seen[id(value)]
                self._seen[id(value)] = len(self._seen)
            parts = [getattr(value, name) for name in field_names(cls)]
        return cls, *[part if type(part) in plain else self._outline(part) for part in parts]

    def _made(self, outline: Outline) -> Any:
        if type(outline) is not tuple:
            return outline
        cls = outline[0]
        if cls is _CONSTANT:
            return self._constants[outline[1]]
        if cls is _SEEN:
            return self._remade[outline[1]]
        is_whole = cls is list or cls is dict or issubclass(cls, tuple) or is_made_whole(cls)
        if not is_whole:
            value = cls.__new__(cls)
            if has_identity(cls):
                self._remade.append(value)
        parts = [self._made(part) if type(part) is tuple else part for part in outline[1:]]
        if cls is list:
            return parts
        if cls is dict:
            return dict(zip(parts[::2], parts[1::2], strict=True))
        if is_whole:
            return tuple(parts) if cls is tuple else cls(*parts)
        for name, part in zip(field_names(cls), parts, strict=True):
            object.__setattr__(value, name, part)
        return value


def is_time(value: object) -> bool:
    return type(value) is int and value >= EPOCH_MS


def _times_in(outline: Outline) -> Iterator[int]:
    for part in outline:
        if type(part) is tuple:
            yield from _times_in(part)
        elif type(part) is int and part >= EPOCH_MS:
            yield part


def _moved(outline: Outline, new_times: dict[int, int]) -> Outline:
    return tuple(
        [
            _moved(part, new_times) if type(part) is tuple else new_times.get(part, part) if type(part) is int else part
            for part in outline
        ]
    )
