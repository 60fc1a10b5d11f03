"""The standard platform: its equipment for a given train, and how well a train's doors meet its PSDs."""

from bisect import bisect_left
from itertools import pairwise
from math import ceil
from typing import Any

from stations.spec.car_type import CarTypeSpec
from stations.spec.platform import STANDARD_SENSORS, PlatformSpec, PsdSpec, SensorSpec, Tolerance

# The platform goes on this far past the nose and the tail of a train at the mark.
OVERHANG_MM = 2_800
# A PSD is so much wider than the door that it serves, where there is room.
PSD_MARGIN_MM = 700
LEAST_POST_MM = 100
LASER_AHEAD_OF_NOSE_MM = 6_030


def standard_platform(car: CarTypeSpec, tolerance_mm: int = Tolerance.MM_600) -> dict[str, Any]:
    """All but the names and the place of a platform. Stock with the standard doors gets the standard one."""
    standard = CarTypeSpec(slug="standard")
    usual = PlatformSpec(slug="standard", track="standard", stop_mark_m=0, tolerance_mm=Tolerance(tolerance_mm))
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
