"""Which PSD faces which door of a train that stands at the mark."""

from functools import lru_cache
from typing import Final

from stations.spec import CarTypeSpec, PlatformSpec

# No train has so many doors on a side.
FIRST_SPARE_CODE: Final = 100


def facing_psds(platform: PlatformSpec, car: CarTypeSpec) -> tuple[int, ...]:
    """For each door from the front, the number of the PSD whose opening holds its centre; 0 at a fixed panel."""
    openings = tuple([(psd.number, psd.position_mm, psd.width_mm) for psd in platform.psds])
    return _facing(openings, car.door_positions_mm)


def door_code(car: CarTypeSpec, car_types: tuple[CarTypeSpec, ...]) -> int:
    """How the door link names a layout of doors: by their number, unless an earlier layout has as many."""
    doors_mm = car.door_positions_mm
    layouts = list(dict.fromkeys([each.door_positions_mm for each in car_types]))
    alike = [layout for layout in layouts if len(layout) == len(doors_mm)]
    return len(doors_mm) if alike[0] == doors_mm else FIRST_SPARE_CODE + layouts.index(doors_mm)


@lru_cache(maxsize=256)
def _facing(openings: tuple[tuple[int, int, int], ...], doors_mm: tuple[int, ...]) -> tuple[int, ...]:
    numbers = []
    for door_mm in doors_mm:
        apart_mm, number, width_mm = min([(abs(at_mm - door_mm), n, wide_mm) for n, at_mm, wide_mm in openings])
        numbers.append(number if 2 * apart_mm <= width_mm else 0)
    return tuple(numbers)
