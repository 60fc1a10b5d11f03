"""A PSD's name as staff say it: the car and the door of the train that faces it, from the front."""

from functools import lru_cache

from simulation.engine.common.doorways import facing_psds
from stations.spec import CarTypeSpec, LineSpec, PlatformSpec


def door_name(line: LineSpec, platform: PlatformSpec, number: int) -> str:
    """Such as `2-1`. A PSD that faces no door, or that the platform lacks, keeps its number."""
    return door_names(line.car_types, platform).get(number, str(number))


@lru_cache(maxsize=256)
def door_names(car_types: tuple[CarTypeSpec, ...], platform: PlatformSpec) -> dict[int, str]:
    """By the car type that uses the most PSDs, so that no two have one name."""
    car = max(car_types, key=lambda each: len(set(facing_psds(platform, each)) - {0}))
    return {
        number: f"{index // car.doors_per_side + 1}-{index % car.doors_per_side + 1}"
        for index, number in enumerate(facing_psds(platform, car))
        if number
    }
