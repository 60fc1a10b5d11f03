"""Which of a platform's PSDs a train should open, and what staff call them."""

from dataclasses import dataclass
from typing import Final

from simulation.engine.shadow.door_names import door_names
from stations.spec import CarTypeSpec, PlatformSpec

MOST_NAMED: Final = 8


@dataclass(slots=True, eq=False)
class PsdPlan:
    spec: PlatformSpec
    car_types: tuple[CarTypeSpec, ...]
    isolated: tuple[int, ...]

    @staticmethod
    def of(spec: PlatformSpec, car_types: tuple[CarTypeSpec, ...]) -> "PsdPlan":
        return PsdPlan(spec, car_types, tuple([psd.number for psd in spec.psds if psd.isolated]))

    def names(self, numbers: list[int]) -> dict[str, str]:
        """As details of a finding."""
        if not numbers:
            return {}
        names = door_names(self.car_types, self.spec)
        listed = [names.get(number, str(number)) for number in numbers[:MOST_NAMED]]
        listed += ["…"] if len(numbers) > MOST_NAMED else []
        return {"psds": " ".join(map(str, numbers)), "psd_names": ", ".join(listed)}

    def left_shut(self, shut: list[int], car_type: str | None) -> list[int]:
        """Of the PSDs that stayed shut, those at a door of the train: of the type that leaves the fewest."""
        cars = [car for car in self.car_types if car.slug == car_type] or list(self.car_types)
        return min([[number for number in shut if number in facing] for facing in map(self.facing, cars)], key=len)

    def may_be_short(self, shut: list[int], opened: list[int]) -> bool:
        """Whether they are just those that a train with fewer cars would leave shut."""
        for car in self.car_types:
            facing = self.facing(car)
            lacking = len(facing) - facing.index(shut[0]) if shut[0] in facing else 1
            is_behind = all(number in facing[:-lacking] for number in opened)
            if opened and is_behind and lacking % car.doors_per_side == 0 and len(shut) >= car.doors_per_side:
                return True
        return False

    def facing(self, car: CarTypeSpec) -> list[int]:
        """From the front, with the train at the mark for its length."""
        marks = sorted([(mark.cars, mark.before_m) for mark in self.spec.stop_marks if mark.cars >= car.cars])
        before_mm = round(marks[0][1] * 1000) if marks else 0
        openings = [(psd.number, psd.position_mm + before_mm, psd.width_mm) for psd in self.spec.psds]
        return [
            number
            for door_mm in car.door_positions_mm
            for number, at_mm, width_mm in openings
            if 2 * abs(at_mm - door_mm) <= width_mm
        ]
