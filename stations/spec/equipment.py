"""The standard platform: its equipment for a given train, and how well a train's doors meet its PSDs."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from math import ceil
from typing import Any

from pydantic import BaseModel, ValidationError

from stations.spec.car_type import CarTypeSpec
from stations.spec.platform import (
    STANDARD_SENSORS,
    PlatformSpec,
    PsdSpec,
    SensorSpec,
    Tolerance,
    ToleranceChoice,
    standard_equipment,
)

# The platform goes on this far past the nose and the tail of a train at the mark.
OVERHANG_MM = 2_800
# A PSD is so much wider than the door that it serves, where there is room.
PSD_MARGIN_MM = 700
LEAST_POST_MM = 100
LASER_AHEAD_OF_NOSE_MM = 6_030
# Assumed: what a wheelchair needs.
LEAST_CLEAR_WIDTH_MM = 800
# What depends on the stock.
FITTED = ("length_m", "beyond_mark_m", "front_group_mm", "middle_group_mm", "sensors", "laser", "psds")

_STANDARD_CAR = CarTypeSpec(slug="standard")
_NOWHERE: dict[str, Any] = {"slug": "standard", "track": "standard", "stop_mark_m": 0}
_STANDARD_PLATFORM = PlatformSpec(**_NOWHERE)


class _Site(BaseModel):
    """What decides a platform's equipment, read ahead of the rest."""

    length_m: float = PlatformSpec.model_fields["length_m"]  # type: ignore[assignment]
    beyond_mark_m: float = PlatformSpec.model_fields["beyond_mark_m"]  # type: ignore[assignment]
    tolerance_mm: ToleranceChoice = Tolerance.MM_600


def standard_platform(car: CarTypeSpec, tolerance_mm: int = Tolerance.MM_600) -> dict[str, Any]:
    """All but the names and the place of a platform. Stock with the standard doors gets the standard one."""
    standard, usual = _STANDARD_CAR, PlatformSpec(**_NOWHERE, tolerance_mm=Tolerance(tolerance_mm))
    fields = {name: value for name, value in usual if name not in ("slug", "name", "name_ko", "track", "stop_mark_m")}
    has_standard_nose = abs(car.nose_mm - standard.nose_mm) <= usual.tolerance_mm
    nose_mm = standard.nose_mm if has_standard_nose else car.nose_mm
    doors_mm, ends_mm = car.door_positions_mm, car.body_ends_mm
    nearest_mm = min(here - there for here, there in pairwise(doors_mm))
    width_mm = max(car.door_width_mm, min(car.door_width_mm + PSD_MARGIN_MM, nearest_mm - LEAST_POST_MM))
    same_body = doors_mm == standard.door_positions_mm
    rear_mm = STANDARD_SENSORS[-1].offset_mm if same_body else (ends_mm[-2] + ends_mm[-1]) // 2
    return fields | {
        "length_m": ceil((2 * (nose_mm + OVERHANG_MM) - doors_mm[-1]) / 1000),
        "beyond_mark_m": (nose_mm + OVERHANG_MM) / 1000,
        "front_group_mm": nose_mm,
        "middle_group_mm": ends_mm[1],
        "sensors": (*usual.sensors[:-1], SensorSpec(name=usual.sensors[-1].name, offset_mm=rear_mm)),
        "laser": {"position_mm": nose_mm + LASER_AHEAD_OF_NOSE_MM},
        "psds": [PsdSpec(number=n, position_mm=at_mm, width_mm=width_mm) for n, at_mm in enumerate(doors_mm, 1)],
    }


def equipped(given: dict[str, Any], stock: Sequence[CarTypeSpec]) -> dict[str, Any]:
    """A platform as it was written, with the equipment that it leaves out wherever the default would not do.

    The default is the standard platform, for ten cars of 20 m. It stays as long as it serves any of the stock.
    """
    # An empty key means the default, but for the laser.
    own = {key: value for key, value in given.items() if value is not None or key not in FITTED or key == "laser"}
    if all(key in own for key in FITTED):
        return given
    try:
        site = _Site.model_validate({key: own[key] for key in _Site.model_fields if own.get(key) is not None})
        fitted = _fitted(own, site, stock or [_STANDARD_CAR])
    except ValidationError:
        # The platform's own validation says what is wrong with it.
        return given
    return {key: fitted[key] for key in FITTED if key in fitted} | own


def read_for(given: dict[str, Any], stock: Sequence[CarTypeSpec]) -> PlatformSpec | dict[str, Any]:
    """What makes no platform comes back as data, so that its line can say where the fault is."""
    own = equipped(given, stock)
    return _as_written(own) or own


def refitted(platform: PlatformSpec, stock: Sequence[CarTypeSpec]) -> PlatformSpec:
    """For a platform that was read before its stock was known."""
    written = {key: value for key, value in platform if key in platform.model_fields_set}
    return platform if all(key in written for key in FITTED) else PlatformSpec.parse(equipped(written, stock))


def _fitted(own: dict[str, Any], site: _Site, stock: Sequence[CarTypeSpec]) -> dict[str, Any]:
    has_length = "length_m" in own
    start_mm = round((site.beyond_mark_m - site.length_m) * 1000)
    in_turn = sorted(stock, key=lambda car: (car.synthetic, -car.length_mm))
    fitting = [car for car in in_turn if car.door_positions_mm[-1] >= start_mm]
    written = _as_written(own) if "psds" in own else None
    if written and any(_serves(written, car) for car in fitting):
        return {}
    choices = (fitting or in_turn) if has_length else in_turn
    # The standard PSDs meet their doors. With no length, the standard train's bodies are enough to claim them.
    usual = [car for car in choices if _meets_standard_psds(car) or (not has_length and _has_standard_bodies(car))]
    fits = [car for car in usual if car in fitting]
    if start_mm > _STANDARD_CAR.door_positions_mm[-1] and (fits or (usual and has_length)):
        # The standard platform, cut short. A train's tail may overhang it, as long as its last door does not.
        reach_mm = min([start_mm, *(-(car.cars * car.car_pitch_mm) for car in fits)])
        return {} if written else standard_equipment(reach_mm, site.tolerance_mm)
    if fits and fits[0].cars <= _STANDARD_CAR.cars:
        return {}
    car = (fits or usual or choices)[0]
    fields = standard_platform(car, site.tolerance_mm)
    beyond_m = site.beyond_mark_m if "beyond_mark_m" in own else fields["beyond_mark_m"]
    if has_length:
        lacking_mm = (beyond_m - site.length_m) * 1000 - car.door_positions_mm[-1]
        cars = max(2, car.cars - max(0, ceil(lacking_mm / car.car_pitch_mm)))
        return standard_platform(car.model_copy(update={"cars": cars}), site.tolerance_mm)
    length_m = ceil(fields["length_m"] + beyond_m - fields["beyond_mark_m"] - 0.001)
    return fields | {"length_m": max(length_m, site.length_m) if own.keys() & {"psds", "sensors"} else length_m}


def _as_written(own: dict[str, Any]) -> PlatformSpec | None:
    try:
        return PlatformSpec.model_validate(own)
    except ValidationError:
        return None


def _serves(platform: PlatformSpec, car: CarTypeSpec) -> bool:
    is_clear = clear_width_mm(platform, car, 0)[0] >= min(LEAST_CLEAR_WIDTH_MM, car.door_width_mm)
    return is_clear and car.body_ends_mm[1] == platform.middle_group_mm


def _meets_standard_psds(car: CarTypeSpec) -> bool:
    return _serves(_STANDARD_PLATFORM, car.model_copy(update={"cars": min(car.cars, _STANDARD_CAR.cars)}))


def _has_standard_bodies(car: CarTypeSpec) -> bool:
    return car.body_ends_mm[1:-1] == _STANDARD_CAR.body_ends_mm[1:-1]


def is_built_for(platform: PlatformSpec, car: CarTypeSpec) -> bool:
    has_psds = {*car.door_positions_mm} <= {psd.position_mm for psd in platform.psds}
    return has_psds and car.body_ends_mm[1] == platform.middle_group_mm


def clear_width_mm(platform: PlatformSpec, car: CarTypeSpec, error_mm: int) -> tuple[int, int]:
    """The narrowest way through a door and its PSD at a stop error, and the number of that door."""
    psds = sorted(platform.psds, key=lambda psd: psd.position_mm)
    places_mm, widths = [psd.position_mm for psd in psds], []
    for number, door_mm in enumerate(car.door_positions_mm, 1):
        at_mm = door_mm + error_mm
        after = bisect_left(places_mm, at_mm)
        overlaps_mm = (
            min(psd.width_mm, car.door_width_mm, (psd.width_mm + car.door_width_mm) // 2 - abs(psd.position_mm - at_mm))
            for psd in psds[max(0, after - 1) : after + 1]
        )
        widths.append((max(0, *overlaps_mm), number))
    return min(widths)


def clear_width_at_tolerance_mm(platform: PlatformSpec, car: CarTypeSpec) -> tuple[int, int]:
    return min(clear_width_mm(platform, car, sign * platform.tolerance_mm) for sign in (-1, 1))
