"""A link's sample, as the value of a signal."""

import math
from collections.abc import Collection

from simulation.field.point_map import Point
from simulation.field.signals import Value, is_bit
from simulation.field.values import BadValueError, value_in
from simulation.links.samples import Bad
from stations.spec.problems import quoted

PRESENCE = {"online": True, "offline": False}


def value_of(name: str, sample: object, point: Point, car_types: Collection[str]) -> Value:
    """Raises BadValueError."""
    if isinstance(sample, Bad):
        raise BadValueError(sample.cause)
    number = _number(sample)
    if sample is None or (number is not None and (number == point.no_reading or math.isnan(number))):
        if is_bit(name) or name == "sensor_code":
            raise BadValueError("has no value")
        return None
    if name == "heartbeat":
        return str(sample)
    if point.codes:
        sample = _meaning(sample, number, point.codes)
    elif number is not None and name == "laser_mm":
        sample = f"{number * (point.scale or 1):.1f}"
    elif number is not None and number < 0 and number.is_integer() and point.bit is not None:
        # A status word of a signed type, with its top bit on.
        sample = int(number) % 2**64
    if name in ("online", "simulated"):
        return value_in("in_position", PRESENCE.get(str(sample).lower(), sample), (), point)
    return value_in(name, sample, car_types, point)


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
