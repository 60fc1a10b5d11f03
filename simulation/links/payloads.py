"""An MQTT payload: a bare value; or JSON with a value, or a field for each signal, and a quality and a timestamp."""

import json
from contextlib import suppress
from datetime import UTC, datetime

from simulation.field.point_map import Point
from simulation.links.gathering import Sample
from simulation.links.samples import Bad
from stations.spec.problems import quoted

MOST_BYTES = 256_000
VALUE_KEYS = ("value", "val", "v")
QUALITY_KEYS = ("quality", "q")
TIME_KEYS = ("timestamp", "ts", "time", "t")
# Classic OPC's good qualities. As a number, 0 is its bad one and OPC UA's good one; so that is not believed.
GOOD_QUALITIES = (1, *range(192, 220))
# As seconds this is the year 5138, and as milliseconds 1973.
LEAST_EPOCH_MS = 1e11
_ABSENT = object()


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


def sample_in(document: object, name: str, point: Point, is_shared: bool = False) -> Sample | None:
    """None if the message does not speak of this signal: a publisher may send only the fields that changed."""
    if isinstance(document, Bad) or document is None:
        return Sample(name, document)
    path = _path(document, point.field or (name if isinstance(document, dict) and name in document else ""))
    if path is None:
        return None
    value = path[-1]
    # Any message at all is a heartbeat.
    if isinstance(value, dict) and name != "heartbeat" and (value := _under([value], VALUE_KEYS)) is _ABSENT:
        if is_shared and len(path) == 1:
            return None
        value = Bad("the payload has no `value`; say by `field` where it is")
    if (quality := _under(path, QUALITY_KEYS)) is not _ABSENT and not _is_good(quality):
        value = Bad(f"its quality is {quoted(quality)}")
    return Sample(name, value, _stamp_ms(_under(path, TIME_KEYS)))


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


def _under(path: list[object], keys: tuple[str, ...]) -> object:
    """From the innermost object that has one of the keys."""
    for entries in reversed(path):
        if isinstance(entries, dict):
            for key in keys:
                for spelling in (key, key.capitalize(), key.upper()):
                    if spelling in entries:
                        return entries[spelling]
    return _ABSENT


def _is_good(quality: object) -> bool:
    text = str(quality).lower()
    return quality in GOOD_QUALITIES or text.startswith("good") or text in ("ok", "true", "192", "양호", "정상")


def _stamp_ms(given: object) -> int | None:
    with suppress(ValueError, OverflowError):
        if isinstance(given, int | float):
            return round(given if given >= LEAST_EPOCH_MS else given * 1000) if 0 < given < 1e14 else None
        if isinstance(given, str):
            # Only intervals are taken from it, so its zone does not matter.
            moment = datetime.fromisoformat(given)
            return round(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() * 1000)
    return None
