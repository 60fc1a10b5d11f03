"""A link's sample, as the value of a signal."""

import math
from collections.abc import Collection

from simulation.field.point_map import Point
from simulation.field.signals import Value
from simulation.field.values import OPTIONAL, BadValueError, value_in
from simulation.links.points import OWN_POINTS
from simulation.links.samples import Bad
from stations.spec.problems import MOST_CHARACTERS_QUOTED, quoted

PRESENCE = {"online": True, "offline": False}


def value_of(name: str, sample: object, point: Point, car_types: Collection[str]) -> Value:
    """Raises BadValueError."""
    if isinstance(sample, Bad):
        raise BadValueError(sample.cause)
    if name == "heartbeat":
        return str(sample)[:MOST_CHARACTERS_QUOTED]
    number, value = _number(sample), None
    if sample is not None and (number is None or not (number == point.no_reading or math.isnan(number))):
        if point.codes:
            sample = _meaning(sample, number, point.codes)
        elif number is not None and name == "laser_mm":
            sample = f"{number * (point.scale or 1):.1f}"
        if name in OWN_POINTS:
            value = value_in("in_position", PRESENCE.get(str(sample).lower(), sample), (), point)
        else:
            value = value_in(name, sample, car_types, point)
    if value is None and name not in OPTIONAL:
        raise BadValueError("has no value")
    return value


def _number(sample: object) -> float | None:
    try:
        return float(sample) if isinstance(sample, int | float | str) else None
    except (ValueError, OverflowError):
        return None


def _meaning(sample: object, number: float | None, codes: dict[str, str]) -> str:
    for code, meaning in codes.items():
        if code.lower() == str(sample).lower() or (number is not None and _number(code) == number):
            return meaning
    raise BadValueError(f"is {quoted(sample)}, which is not among its codes")
