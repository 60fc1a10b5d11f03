"""An MQTT payload: a bare value; or JSON with a value, or a field for each signal, and a quality and a timestamp."""

import json
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache

from simulation.field.forms.quality import qualities_of
from simulation.field.point_map import Point
from simulation.links.gathering import Sample
from simulation.links.samples import Bad
from stations.spec.problems import quoted

MOST_BYTES = 256_000
VALUE_KEYS = ("value", "val", "v")
QUALITY_KEYS = ("quality", "q", "statuscode")
TIME_KEYS = ("sourcetimestamp", "timestamp", "ts", "time", "t")
# As seconds this is the year 5138, and as milliseconds 1973.
LEAST_EPOCH_MS = 1e11


def document_in(payload: bytes) -> object:
    if len(payload) > MOST_BYTES:
        return Bad("the payload is too large")
    try:
        text = payload.decode("utf-8-sig").strip("\x00 \t\r\n")
    except UnicodeDecodeError:
        return Bad("the payload is not text")
    try:
        return json.loads(text) if text else None
    except (ValueError, RecursionError):
        return Bad("the payload is not valid JSON") if text.startswith(("{", "[")) else text


def sample_in(
    document: object, name: str, point: Point, is_shared: bool = False, good_quality: str | None = None
) -> Sample | None:
    """None if the message does not speak of this signal: a publisher may send only the fields that changed."""
    if isinstance(document, Bad) or document is None:
        return Sample(name, document)
    path = _path(document, point.field or (name if isinstance(document, dict) and name in document else ""))
    if path is None:
        return None
    value = path[-1]
    # Any message at all is a heartbeat.
    if isinstance(value, dict) and name != "heartbeat":
        if not (found := _under([value], VALUE_KEYS)) and is_shared and len(path) == 1:
            return None
        value = found[1] if found else Bad("the payload has no `value`; say by `field` where it is")
    if (quality := _under(path, QUALITY_KEYS)) and not _is_good(quality[0], str(quality[1])[:50], good_quality):
        value = Bad(f"its quality is {quoted(quality[1])}")
    return Sample(name, value, _stamp_ms(stamp[1]) if (stamp := _under(path, TIME_KEYS)) else None)


def _path(document: object, field: str) -> list[object] | None:
    """All from the document down to the field. A key may have dots of its own."""
    if not field:
        return [document]
    entries: dict[str, object] = document if isinstance(document, dict) else {}
    if isinstance(document, list):
        entries = {str(place): entry for place, entry in enumerate(document)}
    parts = field.split(".")
    for cut in range(len(parts), 0, -1):
        if (key := ".".join(parts[:cut])) in entries and (rest := _path(entries[key], ".".join(parts[cut:]))):
            return [document, *rest]
    return None


def _under(path: list[object], keys: tuple[str, ...]) -> tuple[str, object] | None:
    """From the innermost object that has one of the keys, in any case."""
    for entries in reversed(path):
        if isinstance(entries, dict):
            lowered = {key.lower(): value for key, value in entries.items()}
            if key := next((key for key in keys if key in lowered), None):
                return key, lowered[key]
    return None


@lru_cache(maxsize=100)
def _is_good(key: str, quality: str, good_quality: str | None) -> bool:
    if good_quality is not None:
        return quality.lower() == good_quality.lower()
    return qualities_of(Counter([quality]), key, True, []).get(quality, False)


def _stamp_ms(given: object) -> int | None:
    with suppress(ValueError, OverflowError):
        if isinstance(given, int | float):
            return round(given if given >= LEAST_EPOCH_MS else given * 1000) if 0 < given < 1e14 else None
        if isinstance(given, str):
            # Only intervals are taken from it, so its zone does not matter.
            moment = datetime.fromisoformat(given)
            return round(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() * 1000)
    return None
