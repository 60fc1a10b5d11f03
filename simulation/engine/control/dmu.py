"""DMU, the distance measuring unit: turns the laser's range into the distance that the boards show."""

from dataclasses import dataclass

from stations.spec import CarTypeSpec, LaserSpec


@dataclass(slots=True, eq=False)
class Dmu:
    spec: LaserSpec | None
    working: bool = False
    # Of the cab front, forward from the stop mark. None while no cab is in the beam.
    nose_mm: float | None = None
    slant: float = 1.0
    noise_mm: int = 0
    # The same, but it moves only as far as a reading forces it to. So noise does not make a board flicker.
    steady_mm: float = 0.0

    def __post_init__(self) -> None:
        self.slant = self.spec.slant if self.spec else 1.0

    def read(self, laser_working: bool, range_mm: float | None) -> None:
        """Corrects for the slant of the beam across the track."""
        self.working = laser_working and self.spec is not None
        is_first, self.nose_mm = self.nose_mm is None, None
        if self.spec is not None and self.working and range_mm is not None:
            nose_mm = self.spec.position_mm - range_mm / self.slant
            reach_mm = 0 if is_first else self.noise_mm
            self.nose_mm, self.steady_mm = nose_mm, min(max(self.steady_mm, nose_mm - reach_mm), nose_mm + reach_mm)

    def distance_mm(self, car_types: list[CarTypeSpec]) -> int | None:
        """Corrects for the length of the nose: midway between the candidates, until the car type is known."""
        if self.nose_mm is None:
            return None
        if len(car_types) == 1:
            return round(self.steady_mm - car_types[0].nose_mm)
        noses_mm = [car_type.nose_mm for car_type in car_types]
        return round(self.steady_mm - (min(noses_mm) + max(noses_mm)) / 2)
