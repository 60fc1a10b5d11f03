"""The trains of a run: those named one by one, and those that fleets supply."""

import re
from dataclasses import dataclass

from simulation.scenario.schema import Driving, Scenario
from stations.spec import CarTypeSpec, LineSpec
from stations.spec.paths import ServicePath


@dataclass(frozen=True, slots=True)
class Working:
    """One train's trip."""

    id: str
    car_type: CarTypeSpec
    driving: Driving
    path: ServicePath
    depart_s: float
    start_mm: int
    halts_mm: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Fleet:
    name: str
    car_types: tuple[CarTypeSpec, ...]
    driving: Driving
    path: ServicePath
    depart_s: float
    headway_s: float
    count: int | None

    def has(self, index: int) -> bool:
        return self.count is None or index < self.count

    def working(self, index: int) -> Working:
        car_type = self.car_types[index % len(self.car_types)]
        depart_s = self.depart_s + index * self.headway_s
        return Working(f"{self.name}-{index + 1}", car_type, self.driving, self.path, depart_s, car_type.length_mm, ())


@dataclass(frozen=True, slots=True)
class Roster:
    workings: tuple[Working, ...]
    fleets: tuple[Fleet, ...]

    def find(self, train_id: str) -> Working | None:
        return next((working for working in self.workings if working.id == train_id), self.find_in_fleets(train_id))

    def find_in_fleets(self, train_id: str) -> Working | None:
        if match := re.fullmatch(r"(.+)-([1-9][0-9]{0,8})", train_id):
            for fleet in self.fleets:
                if fleet.name == match[1] and fleet.has(int(match[2]) - 1):
                    return fleet.working(int(match[2]) - 1)
        return None

    def some_ids(self) -> list[str]:
        return [working.id for working in self.workings] + [f.working(0).id for f in self.fleets if f.has(0)]


def make_roster(scenario: Scenario, line: LineSpec, paths: dict[str, ServicePath]) -> Roster:
    by_slug = {car_type.slug: car_type for car_type in line.car_types}
    real = tuple(car_type for car_type in line.car_types if not car_type.synthetic) or line.car_types
    workings = []
    for plan in scenario.trains:
        car_type = by_slug[plan.car_type] if plan.car_type else real[0]
        start_mm = car_type.length_mm if plan.start_m is None else round(plan.start_m * 1000)
        workings.append(
            Working(plan.id, car_type, plan.driving, paths[plan.service], plan.depart_s, start_mm, plan.halts_mm)
        )
    fleets = []
    for index, fleet in enumerate(scenario.fleet):
        earlier = sum(other.service == fleet.service for other in scenario.fleet[:index])
        path = paths[fleet.service]
        fleets.append(
            Fleet(
                name=f"{fleet.service}.{earlier + 1}" if earlier else fleet.service,
                car_types=(by_slug[fleet.car_type],) if fleet.car_type else real,
                driving=fleet.driving,
                path=path,
                depart_s=fleet.depart_s,
                headway_s=fleet.headway_s or path.service.headway_s,
                count=fleet.count,
            )
        )
    return Roster(tuple(workings), tuple(fleets))
