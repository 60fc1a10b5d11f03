"""Saves and restores the state of a run.

It walks the engine's objects, so no unit can forget a field. What belongs to the setup is saved as a reference, and
only the engine's own classes can be restored. A snapshot resumes a run in the version that made it; it is no archive.
"""

import dataclasses
import sys
import zlib
from collections.abc import Callable, Iterator
from enum import Enum
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import Any, Final, TypeVar

import msgspec
from pydantic import BaseModel

from simulation.scenario.setup import Setup

FORMAT: Final = 2
OWN_PACKAGES: Final = ("simulation.engine.", "simulation.scenario.", "stations.spec.")
_PLAIN: Final = frozenset({type(None), bool, int, float, str, bytes})
_CONSTANT, _SEEN, _LIST, _DICT, _TUPLE, _OBJECT = range(6)

State = TypeVar("State")


class SnapshotError(Exception):
    pass


def constants_of(setup: Setup) -> list[object]:
    """Every object of the setup, in an order that depends only on its content. The state refers to no action."""
    # Whether two equal specs are one object depends on how they were read, so each place counts once.
    wholes = setup, setup.network, setup.roster, *filter(None, [setup.journeys])
    berths = [part for berth in setup.network.berths.values() for part in (berth, berth.platform)]
    return [*wholes, *_specs((setup.scenario.line, setup.line)), *berths, *_plans(setup)]


def save(constants: list[object], state: object) -> bytes:
    writer = _Writer({id(constant): index for index, constant in enumerate(constants)})
    tree = writer.write(state)
    layouts = [(cls.__module__, cls.__name__, _field_names(cls)) for cls in writer.classes]
    return zlib.compress(msgspec.msgpack.encode([FORMAT, len(constants), layouts, tree]), 1)


def restore(constants: list[object], snapshot: bytes, kind: type[State]) -> State:
    try:
        version, constant_count, layouts, tree = msgspec.msgpack.decode(zlib.decompress(snapshot))
    except (zlib.error, msgspec.DecodeError, ValueError, TypeError) as error:
        raise SnapshotError("the snapshot is damaged") from error
    if version != FORMAT or constant_count != len(constants):
        raise SnapshotError("the snapshot belongs to another version or another scenario")
    state = _Reader(constants, [_find_class(*layout) for layout in layouts]).read(tree)
    assert isinstance(state, kind)
    return state


def is_made_whole(cls: Any) -> bool:
    """A dataclass with a constructor of its own takes its fields in order, and never refers back to itself."""
    return not cls.__dataclass_params__.init


def _specs(value: object) -> Iterator[object]:
    if isinstance(value, tuple):
        for entry in value:
            yield from _specs(entry)
    elif isinstance(value, BaseModel):
        yield value
        yield from _specs(tuple(value.__dict__.values()))


def _plans(setup: Setup) -> Iterator[object]:
    workings = [working for _, working in setup.roster.workings]
    for plan in {id(plan): plan for plan in (*setup.roster.plans.values(), *(w.plan for w in workings))}.values():
        yield from (plan, *plan.steps)
    yield from (part for working in workings for part in (working, working.departures_s) if part)


@cache
def _field_names(cls: Any) -> list[str]:
    if issubclass(cls, Enum):
        return ["value"]
    if issubclass(cls, BaseModel):
        return list(cls.model_fields)
    return [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else list(cls._fields)


@cache
def _layout(cls: Any) -> tuple[bool, Callable[[Any], Any]]:
    """Whether others may refer to the same one, and what reads its fields."""
    names = _field_names(cls)
    fields_of = attrgetter(*names) if len(names) > 1 else lambda value: [getattr(value, name) for name in names]
    return dataclasses.is_dataclass(cls), fields_of


def _find_class(module: str, name: str, field_names: list[str]) -> Any:
    cls = getattr(sys.modules.get(module), name, None) if module.startswith(OWN_PACKAGES) else None
    if not isinstance(cls, type) or cls.__module__ != module or _field_names(cls) != field_names:
        raise SnapshotError(f"the snapshot belongs to another version: {name} has changed")
    return cls


class _Writer:
    def __init__(self, constants: dict[int, int]) -> None:
        self.constants = constants
        self.classes: dict[type, int] = {}
        self.seen: dict[int, int] = {}

    def write(self, value: Any) -> Any:
        cls: Any = type(value)
        if cls in _PLAIN:
            return value
        key = id(value)
        if key in self.constants:
            return [_CONSTANT, self.constants[key]]
        if key in self.seen:
            return [_SEEN, self.seen[key]]
        if cls is tuple:
            head, parts = [_TUPLE], value
        elif cls is list or cls is dict:
            self.seen[key] = len(self.seen)
            head, parts = ([_LIST], value) if cls is list else ([_DICT], chain.from_iterable(value.items()))
        else:
            has_identity, fields_of = _layout(cls)
            if has_identity:
                self.seen[key] = len(self.seen)
            head, parts = [_OBJECT, self.classes.setdefault(cls, len(self.classes))], fields_of(value)
        return head + [part if type(part) in _PLAIN else self.write(part) for part in parts]


class _Reader:
    def __init__(self, constants: list[object], classes: list[Any]) -> None:
        self.constants = constants
        self.classes = classes
        self.seen: list[Any] = []

    def read(self, node: Any) -> Any:
        if not isinstance(node, list):
            return node
        tag, *parts = node
        if tag in (_CONSTANT, _SEEN):
            return (self.constants if tag == _CONSTANT else self.seen)[parts[0]]
        if tag == _TUPLE:
            return tuple(map(self.read, parts))
        if tag == _OBJECT:
            return self._read_object(self.classes[parts[0]], parts[1:])
        # Registered before it is filled, because its content may refer back to it.
        value: Any = [] if tag == _LIST else {}
        self.seen.append(value)
        entries = list(map(self.read, parts))
        if tag == _LIST:
            value.extend(entries)
        else:
            value.update(zip(entries[::2], entries[1::2], strict=True))
        return value

    def _read_object(self, cls: Any, parts: list[Any]) -> Any:
        names = _field_names(cls)
        if issubclass(cls, Enum | BaseModel | tuple):
            construct: Any = cls
            return construct(**dict(zip(names, map(self.read, parts), strict=True)))
        if is_made_whole(cls):
            self.seen.append(None)
            place = len(self.seen) - 1
            self.seen[place] = cls(*map(self.read, parts))
            return self.seen[place]
        value = cls.__new__(cls)
        self.seen.append(value)
        for name, part in zip(names, parts, strict=True):
            object.__setattr__(value, name, self.read(part))
        return value
