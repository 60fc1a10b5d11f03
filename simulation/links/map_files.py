"""The file that `emulate` prints and `--map` reads: one point map, or one for each platform and protocol."""

import json
from collections.abc import Mapping
from typing import Any

from simulation.field.point_map import SOURCES, PointMap
from stations.spec.problems import InvalidInputError, refusal, unknown, within


def text_of(maps: Mapping[str, Mapping[str, PointMap]]) -> str:
    """Takes them by platform and protocol. The text is JSON, and so YAML too, with a line for each point."""
    plain = {
        slug: {protocol: each.model_dump(exclude_unset=True) for protocol, each in own.items()}
        for slug, own in maps.items()
    }
    flat = [each for own in plain.values() for each in own.values()]
    return _laid_out(flat[0] if len(flat) == 1 else {"platforms": plain}, "") + "\n"


def map_in(document: object, platform: str, protocol: str) -> PointMap:
    if not (isinstance(document, dict) and list(document) == ["platforms"]):
        return PointMap.parse(document)
    found, place = document["platforms"], "platforms"
    for what, key in (("platform", platform), ("protocol", protocol)):
        if not isinstance(found, dict) or key not in found:
            raise refusal(place, unknown(what, key, found if isinstance(found, dict) else ()))
        found, place = found[key], f"{place}.{key}"
    try:
        return PointMap.parse(found)
    except InvalidInputError as error:
        raise InvalidInputError(within(place, error.problems)) from None


def _laid_out(value: Any, indent: str | None) -> str:
    """With no indent, on one line."""
    if not isinstance(value, dict):
        return json.dumps(int(value) if isinstance(value, float) and value.is_integer() else value)
    is_point = any(isinstance(value.get(key), int | str) for key in SOURCES)
    inner = None if indent is None or is_point else f"{indent}  "
    keys = sorted(value, key=lambda key: key == "signals")
    entries = [f"{json.dumps(key)}: {_laid_out(value[key], inner)}" for key in keys]
    if inner is None:
        return "{" + ", ".join(entries) + "}"
    return "{\n" + ",\n".join(inner + entry for entry in entries) + f"\n{indent}}}"
