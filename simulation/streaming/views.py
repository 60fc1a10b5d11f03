"""What a screen is sent of a frame: all of it, or only the changes that its view needs."""

from functools import cached_property
from typing import Annotated, Any

import msgspec

from simulation.engine.readout.picture import GROUPS
from simulation.streaming.frames import joined

Names = Annotated[frozenset[Annotated[str, msgspec.Meta(max_length=120)]], msgspec.Meta(max_length=100)]
Picture = dict[str, Any]


class View(msgspec.Struct, frozen=True, tag="view"):
    # Fields whose changes the screen does not need; and the platforms, trains and points of which it needs all.
    leave_out: Names = frozenset()
    whole: Names = frozenset()


class Shot:
    """One frame of a run. Each form of it is encoded once, however many screens take it."""

    def __init__(self, seq: int, frame: bytes, earlier: "Shot | None") -> None:
        self.seq, self._frame, self._earlier = seq, frame, earlier
        self._by_view: dict[View, str] = {}
        if earlier:
            earlier._earlier = None

    @cached_property
    def whole(self) -> str:
        return joined({"type": "frame", "seq": self.seq}, self._frame).decode()

    def changes(self, view: View) -> str:
        """Since the frame before. What is new comes whole, and what has gone is null."""
        if self._changed is None:
            return self.whole
        if view not in self._by_view:
            groups = {group: _wanted(changed, self._added, view) for group, changed in self._changed.items()}
            head = {"type": "frame", "seq": self.seq, "partial": True}
            self._by_view[view] = msgspec.json.encode(head | self._picture | groups).decode()
        return self._by_view[view]

    @cached_property
    def _picture(self) -> Picture:
        return dict(msgspec.json.decode(self._frame))

    @cached_property
    def _added(self) -> set[str]:
        before = self._earlier._picture if self._earlier else {}
        return {name for group in self._changed or () for name in self._picture[group].keys() - before[group].keys()}

    @cached_property
    def _changed(self) -> dict[str, Picture] | None:
        now, before = self._picture, self._earlier._picture if self._earlier else {}
        groups = [group for group in GROUPS if group in now]
        if not groups or not all(group in before for group in groups):
            return None
        return {group: _differences(before[group], now[group]) for group in groups}


def _differences(before: Picture, now: Picture) -> Picture:
    found: Picture = dict.fromkeys(before.keys() - now.keys())
    for name, state in now.items():
        if (was := before.get(name, {})) != state:
            found[name] = {field: value for field, value in state.items() if field not in was or was[field] != value}
    return found


def _wanted(changed: Picture, added: set[str], view: View) -> Picture:
    found = {}
    for name, fields in changed.items():
        if fields is None or name in added or name in view.whole:
            found[name] = fields
        elif kept := {field: value for field, value in fields.items() if field not in view.leave_out}:
            found[name] = kept
    return found
