"""Gives each distinct state of some controllers a number, and makes the controllers anew from it.

It takes every field that an object has, so the search cannot overlook one that a controller gains later.
"""

from collections.abc import Iterable
from dataclasses import fields
from enum import Enum
from functools import cache
from typing import Any, Final

from pydantic import BaseModel

from simulation.engine.snapshot import is_made_whole

# Whole numbers from here on are times. They are kept apart from the rest, so that a rig can move them.
EPOCH_MS: Final = 10**12
_TIME, _CONSTANT = object(), object()
_PLAIN: Final = frozenset((type(None), bool, float, str, bytes))


@cache
def _names(cls: Any) -> tuple[str, ...]:
    return tuple(each.name for each in fields(cls))


class Freezer:
    def __init__(self, constants: Iterable[object] = (), timeless: Iterable[type] = ()) -> None:
        """`constants` are objects, besides specs, that never change. `timeless` are immutable types with no time."""
        self._plain = _PLAIN | frozenset(timeless)
        self._constants: dict[int, object] = {id(constant): constant for constant in constants}
        self._shapes: list[Any] = []
        self._shape_numbers: dict[Any, int] = {}
        self._numbers: dict[tuple[int, tuple[int, ...]], int] = {}
        self._shape_of: list[int] = []
        self.times_of: list[tuple[int, ...]] = []

    def freeze(self, value: Any) -> int:
        times: list[int] = []
        shape = self._outline(value, times)
        number = self._shape_numbers.setdefault(shape, len(self._shapes))
        if number == len(self._shapes):
            self._shapes.append(shape)
        return self._number(number, tuple(times))

    def thaw(self, number: int) -> Any:
        return self._made(self._shapes[self._shape_of[number]], list(reversed(self.times_of[number])))

    def retimed(self, number: int, new_times: dict[int, int]) -> int:
        return self._number(self._shape_of[number], tuple(map(new_times.__getitem__, self.times_of[number])))

    def _number(self, shape: int, times: tuple[int, ...]) -> int:
        number = self._numbers.setdefault((shape, times), len(self._shape_of))
        if number == len(self._shape_of):
            self._shape_of.append(shape)
            self.times_of.append(times)
        return number

    def _outline(self, value: Any, times: list[int]) -> Any:
        cls: Any = type(value)
        if cls in self._plain:
            return value
        if cls is int:
            if value < EPOCH_MS:
                return value
            times.append(value)
            return _TIME
        if id(value) in self._constants or isinstance(value, BaseModel | Enum):
            self._constants[id(value)] = value
            return _CONSTANT, id(value)
        if cls is dict:
            parts = [part for item in value.items() for part in item]
        elif isinstance(value, list | tuple):
            parts = list(value)
        else:
            parts = [getattr(value, name) for name in _names(cls)]
        return cls, *[part if type(part) in self._plain else self._outline(part, times) for part in parts]

    def _made(self, shape: Any, times: list[int]) -> Any:
        if type(shape) is not tuple:
            return times.pop() if shape is _TIME else shape
        cls = shape[0]
        if cls is _CONSTANT:
            return self._constants[shape[1]]
        parts = [part if type(part) in self._plain else self._made(part, times) for part in shape[1:]]
        if cls is list:
            return parts
        if cls is dict:
            return dict(zip(parts[::2], parts[1::2], strict=True))
        if issubclass(cls, tuple) or is_made_whole(cls):
            return tuple(parts) if cls is tuple else cls(*parts)
        value = cls.__new__(cls)
        for name, part in zip(_names(cls), parts, strict=True):
            object.__setattr__(value, name, part)
        return value
