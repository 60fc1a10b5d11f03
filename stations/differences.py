"""Where two documents differ."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

# What names an entry of a list, where anything does.
NAMING_KEYS = ("slug", "train", "number", "name", "cars", "points", "station", "origin")


def differences(ours: Any, theirs: Any, field: str = "", by_name: bool = False) -> Iterator[dict[str, Any]]:
    """Each has `field` and the two `values`. With `by_name`, entries of lists are paired by name and not by place."""
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key in ours | theirs:
            yield from differences(ours.get(key), theirs.get(key), f"{field}.{key}".lstrip("."), by_name)
    elif isinstance(ours, list) and isinstance(theirs, list) and not by_name:
        for index, pair in enumerate(zip_longest(ours, theirs)):
            yield from differences(pair[0], pair[1], f"{field}[{index}]")
    elif isinstance(ours, list) and isinstance(theirs, list) and (key := _naming_key([*ours, *theirs])):
        own, other = _by_name(ours, key), _by_name(theirs, key)
        for name in own | other:
            yield from differences(own.get(name), other.get(name), f"{field}[{name}]", by_name)
    elif ours != theirs:
        yield {"field": field, "values": [ours, theirs]}


def _by_name(entries: list[dict[str, Any]], key: str) -> dict[str, Any]:
    """A train may have several trips. Its second is `2001#2`."""
    seen, named = Counter[str](), {}
    for entry in entries:
        name = f"{entry[key]} → {entry.get('destination')}" if key == "origin" else str(entry[key])
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name}#{seen[name]}"] = entry
    return named


def _naming_key(entries: list[Any]) -> str | None:
    return next((key for key in NAMING_KEYS if entries and isinstance(entries[0], dict) and key in entries[0]), None)
