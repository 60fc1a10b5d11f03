"""Gives each distinct state of some wired-up equipment a number, and puts the same objects back into it.

It saves every field of every object that the equipment reaches, except those that a rig names as forgotten. Those go
back to what they were at the start. A search does this a million times, so the code for it is written out once, a line
for each field, as `dataclasses` does for `__init__`.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import is_dataclass
from enum import Enum
from typing import Any, Final

from simulation.proofs.freezer import PLAIN, Freezer, Outline, field_names, has_identity, is_time

EVERY_FIELD: Final = ("*",)
FOR_THE_LOG: Final = "notices"
_AS_AT_FIRST: Final = object()

Forgotten = Mapping[type, Collection[str]]


class Rewinder(Freezer):
    def __init__(
        self, roots: Iterable[object], constants: Iterable[object], forgotten: Forgotten, timeless: Iterable[type] = ()
    ) -> None:
        """`constants` are left as they are, and so is all that only they reach."""
        super().__init__(constants, timeless)
        self._parts: list[Any] = []
        self._find_parts(list(roots))
        self._scope: dict[str, Any] = {"outline": self._outline, "made": self._made, "same": _AS_AT_FIRST}
        rows, lines = list[str](), list[str]()
        for part in self._parts:
            cls: Any = type(part)
            names, dropped = field_names(cls), forgotten.get(cls, ())
            dropped = names if dropped is EVERY_FIELD else [*dropped, *{FOR_THE_LOG} & {*names}]
            own = self._named(part)
            lines += [f"{own}.{name} = {self._copy_of(getattr(part, name))}" for name in dropped]
            kept = [self._code(f"{own}.{name}", getattr(part, name)) for name in names if name not in dropped]
            if kept:
                lines.append(f"if rows[{len(rows)}] is not present[{len(rows)}]:")
                lines.append(f"    {''.join(f'{target}, ' for _, target, _ in kept)}= rows[{len(rows)}]")
                lines += [f"    {line}" for _, _, line in kept if line]
                rows.append(f"({''.join(f'{read}, ' for read, _, _ in kept)})")
        exec("def restore(rows, present):\n    " + "\n    ".join(lines), self._scope)
        exec(f"def read():\n    return ({', '.join(rows)},)", self._scope)
        self._read, self._restore = self._scope["read"], self._scope["restore"]
        self._unknown: tuple[Outline, ...] = (None,) * len(rows)
        self._present = self._unknown

    def save(self) -> int:
        self._seen.clear()
        number = self._number(self._read())
        self._present = self._unknown if self._has_shared else self._rows_of[number]
        return number

    def restore(self, number: int) -> None:
        """Right after `save` it writes only what differs, so change the equipment only after this."""
        self._remade.clear()
        self._restore(self._rows_of[number], self._present)
        self._present = self._unknown

    def touch(self) -> None:
        """For whoever changes the equipment between `save` and `restore` all the same."""
        self._present = self._unknown

    def _find_parts(self, value: Any) -> None:
        cls = type(value)
        if id(value) in self._constant_outlines:
            return
        if isinstance(value, list | tuple | dict):
            for entry in value.values() if isinstance(value, dict) else value:
                self._find_parts(entry)
        elif is_dataclass(cls) and has_identity(cls):
            self._keep(value)
            self._parts.append(value)
            self._find_parts([getattr(value, name) for name in field_names(cls)])

    def _named(self, value: object) -> str:
        name = f"g{len(self._scope)}"
        self._scope[name] = value
        return name

    def _copy_of(self, value: Any) -> str:
        if type(value) is list:
            return f"[{', '.join(map(self._copy_of, value))}]"
        if type(value) is dict:
            return f"{{{', '.join(f'{self._named(key)}: {self._copy_of(entry)}' for key, entry in value.items())}}}"
        return self._named(value)

    def _is_flat(self, value: Any) -> bool:
        """Whether nothing in it can change unseen by `==`, or must be moved in time."""
        if type(value) in self._plain or isinstance(value, Enum) or id(value) in self._constant_outlines:
            return not is_time(value)
        if isinstance(value, list | tuple | dict):
            return all(map(self._is_flat, value.items() if isinstance(value, dict) else value))
        return not is_dataclass(value)

    def _code(self, place: str, first: Any) -> tuple[str, str, str]:
        """What reads a field; where its outline is unpacked to; and what then writes it."""
        if first is not None and (type(first) in PLAIN or isinstance(first, Enum)):
            return place, place, ""
        local = place.replace(".", "_")
        if not self._is_flat(first):
            return f"outline({place})", local, f"{place} = made({local})"
        is_container = isinstance(first, list | tuple | dict) or (first is not None and type(first) in self._plain)
        copy = self._copy_of(first)
        test = f"== {self._named(eval(copy, self._scope))}" if is_container else f"is {copy}"
        return (
            f"same if {place} {test} else outline({place})",
            local,
            f"{place} = {copy} if {local} is same else made({local})",
        )
