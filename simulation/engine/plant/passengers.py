"""Everyone who travels in a run: their coming, their changing and their going, with the totals."""

from dataclasses import dataclass
from typing import Final

from simulation.engine.common.doorways import facing_psds
from simulation.engine.plant.choices import Choices
from simulation.engine.plant.crowd import Crowd, take
from simulation.engine.plant.saloon import Saloon
from simulation.scenario.journeys import Journeys
from simulation.scenario.setup import Setup
from simulation.scenario.working import Working
from stations.spec.demand import PassengerSpec
from stations.spec.network import Network

GATHER_EVERY_MS: Final = 1_000


@dataclass(slots=True, eq=False)
class Passengers:
    journeys: Journeys
    network: Network
    spec: PassengerSpec
    seed: int
    crowds: dict[str, Crowd]
    # With none, the trains that orders add make the service. Otherwise no order changes who travels.
    has_own_trains: bool
    # Whose flows the crowds have; -1 when they are to be given anew.
    period: int = -1
    entered: int = 0
    arrived: int = 0
    # Put down where no train goes their way.
    stranded: int = 0
    # Those who do not come, since no train of the run goes their way.
    unserved: float = 0.0
    unserved_per_s: float = 0.0
    boardings: int = 0
    left_behind: int = 0
    carried_on: int = 0
    # In person-seconds.
    waiting_s: int = 0
    riding_s: int = 0

    @staticmethod
    def of(setup: Setup, journeys: Journeys) -> "Passengers":
        line, seed, trains = setup.line, setup.scenario.seed, setup.roster.samples
        crowds = {spec.slug: Crowd.of(spec, journeys.station_of[spec.slug], seed) for spec in line.platforms}
        passengers = Passengers(journeys, setup.network, line.passengers, seed, crowds, bool(trains))
        passengers.expect(trains, True)
        if setup.scenario.warm_start:
            passengers._share_out(journeys.period_at(0))
            for slug, crowd in crowds.items():
                passengers.entered += crowd.gather(journeys.headways_s[slug] / 2)
        return passengers

    def expect(self, workings: list[Working], is_service: bool) -> None:
        """People can wait at the platforms that these trains call at; and come there, if they make the service."""
        seen: set[tuple[str, bool, str]] = set()
        for working in workings:
            car = working.car_type
            for step in working.plan.steps:
                for stop in step.stops:
                    if (stop, step.forward, car.slug) not in seen:
                        seen.add((stop, step.forward, car.slug))
                        self.serve(stop, facing_psds(self.network.berth(stop, step.forward, car.cars).platform, car))
                        if is_service and not self.crowds[stop].is_in_service:
                            self.crowds[stop].is_in_service, self.period = True, -1

    def serve(self, platform: str, psds: tuple[int, ...]) -> None:
        self.crowds[platform].expect(psds, self.spec.stairs_factor)

    def gather(self, now_ms: int) -> None:
        """For the second that ends now."""
        if (period := self.journeys.period_at(now_ms - GATHER_EVERY_MS)) != self.period:
            self._share_out(period)
        waiting = 0
        for crowd in self.crowds.values():
            self.entered += crowd.gather(GATHER_EVERY_MS / 1000)
            waiting += crowd.waiting
        self.unserved += self.unserved_per_s
        self.waiting_s += waiting
        self.riding_s += self.entered - self.arrived - self.stranded - waiting

    def fill(self, saloon: Saloon, platform: str) -> None:
        """With a headway's worth of those who ride into a platform."""
        headway_s = self.journeys.headways_s[platform]
        saloon.fill([per_s * headway_s for per_s in self.journeys.riding_per_s(platform)])
        self.entered += saloon.on_board

    def put_down(self, station: int, destination: int) -> None:
        if destination == station:
            self.arrived += 1
        elif crowd := self._crowd_for(station, destination):
            crowd.take_in(destination)
        else:
            self.stranded += 1

    def empty(self, saloon: Saloon, station: int) -> None:
        everyone = [True] * len(self.journeys.stations)
        for place, people in enumerate(saloon.at_doors):
            while people:
                self.put_down(station, saloon.alight(place, everyone))

    def cross_to(self, crowd: Crowd, choices: Choices) -> None:
        """Those who wait for such a train on another platform of its station come over."""
        for slug in self.journeys.platforms_at[crowd.station]:
            other = self.crowds[slug]
            if other is not crowd and other.waiting and choices.next_station in self.journeys.leads_to[slug]:
                for queue in other.queues:
                    while (destination := take(queue, choices.takes)) >= 0:
                        other.waiting -= 1
                        crowd.take_in(destination)

    def _crowd_for(self, station: int, destination: int) -> Crowd | None:
        """One in service, or else one that any train calls at."""
        found = None
        for slug in self.journeys.platforms_for(station, destination):
            crowd = self.crowds[slug]
            if crowd.faced and crowd.is_in_service:
                return crowd
            found = found or (crowd if crowd.faced else None)
        return found

    def _share_out(self, period: int) -> None:
        self.period, self.unserved_per_s = period, 0.0
        for each in self.crowds.values():
            each.destinations, each.per_s = [], []
        served = {each.station for each in self.crowds.values() if each.is_in_service}
        for origin, row in enumerate(self.journeys.flows_per_s(period)):
            for destination, per_s in enumerate(row):
                crowd = self._crowd_for(origin, destination) if per_s and destination in served else None
                if crowd and crowd.is_in_service:
                    crowd.destinations.append(destination)
                    crowd.per_s.append(per_s + (crowd.per_s[-1] if crowd.per_s else 0.0))
                else:
                    self.unserved_per_s += per_s
