"""Numbers that remember how a document spelt them, until a field says whether they are numbers or names."""

from typing import Any, get_args

# Where no field gives a type, as among a study's settings, these keys hold names.
NAMING_KEYS = (
    *("id", "target", "slug", "name", "train", "number", "line", "service", "route", "timetable", "car_type"),
    *("demand", "station", "origin", "destination"),
)


class _Whole(int):
    text: str


class _Fraction(float):
    text: str


def spelt(number: float, text: str) -> float:
    if str(number) == text:
        return number
    kept = _Whole(number) if isinstance(number, int) else _Fraction(number)
    kept.text = text
    return kept


def settled(value: Any, annotation: Any) -> Any:
    """A field's value with each such number as its text or as a plain number. Other specs settle their own."""
    if isinstance(value, _Whole | _Fraction):
        return _plain(value, _takes(annotation, str))
    if isinstance(value, list | dict) and _takes(annotation, Any):
        return _untyped(value, "")
    if isinstance(value, list):
        return [settled(entry, annotation) for entry in value]
    return value


def _plain(value: _Whole | _Fraction, is_name: bool) -> str | float:
    return value.text if is_name else int(value) if isinstance(value, int) else float(value)


def _untyped(value: Any, key: str) -> Any:
    if isinstance(value, dict):
        return {settled(own, str): _untyped(entry, str(own)) for own, entry in value.items()}
    if isinstance(value, list):
        return [_untyped(entry, key) for entry in value]
    return _plain(value, key.rpartition(".")[2] in NAMING_KEYS) if isinstance(value, _Whole | _Fraction) else value


def _takes(annotation: Any, kind: object) -> bool:
    return annotation is kind or any(_takes(each, kind) for each in get_args(annotation))
