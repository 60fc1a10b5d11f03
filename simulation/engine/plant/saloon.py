"""The people in one train: a count for each door and destination."""

from dataclasses import dataclass

from simulation.engine.plant.crowd import add, take
from stations.spec import CarTypeSpec


@dataclass(slots=True, eq=False)
class Saloon:
    # By the door's number less one. Both sides' doors share a place.
    at_doors: list[dict[int, int]]
    in_cars: list[int]
    doors_per_car: int
    # Of one car.
    seats: int
    rated: int
    most: int
    on_board: int = 0
    # Where it last was.
    station: int = -1
    visits: int = 0

    @staticmethod
    def of(car: CarTypeSpec) -> "Saloon":
        seats = round(car.people_per_car * car.seated_percent / 100)
        most = round(car.people_per_car * car.crush_percent / 100)
        return Saloon(
            [{} for _ in car.door_positions_mm], [0] * car.cars, car.doors_per_side, seats, car.people_per_car, most
        )

    @property
    def load_percent(self) -> int:
        return int(100 * self.on_board / (self.rated * len(self.in_cars)) + 0.5)

    def has_room(self, place: int) -> bool:
        return self.in_cars[place // self.doors_per_car] < self.most

    def crush(self, place: int) -> float:
        """The cube of those who stand in its car: 0 while all can sit, and 1 when it is full."""
        standing = max(0, self.in_cars[place // self.doors_per_car] - self.seats) / max(1, self.most - self.seats)
        return standing * standing * standing

    def board(self, place: int, destination: int) -> None:
        add(self.at_doors[place], destination)
        self.in_cars[place // self.doors_per_car] += 1
        self.on_board += 1

    def alight(self, place: int, wanted: list[bool]) -> int:
        """One of those who want to, as `take` does."""
        destination = take(self.at_doors[place], wanted)
        if destination >= 0:
            self.in_cars[place // self.doors_per_car] -= 1
            self.on_board -= 1
        return destination

    def fill(self, people: list[float]) -> None:
        """Evenly, with so many for each destination, or with as many as fit."""
        total = 0.0
        for count in people:
            total += count
        share, due = min(1.0, self.most * len(self.in_cars) / max(1.0, total)), 0.0
        for destination, count in enumerate(people):
            due += count * share
            while self.on_board + 1 <= due:
                door, car = divmod(self.on_board % len(self.at_doors), len(self.in_cars))
                self.board(car * self.doors_per_car + door, destination)
