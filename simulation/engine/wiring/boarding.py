"""Joins a train's people to the platform beside it: carries the ATS's announcements to them, and logs their counts."""

from dataclasses import dataclass

from simulation.engine.common.events import EventLog
from simulation.engine.control.ats import Duty
from simulation.engine.plant.exchange import Exchange
from simulation.engine.plant.passengers import Passengers
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.saloon import Saloon
from simulation.engine.plant.staff import nearest_platform
from simulation.engine.plant.train import Train


@dataclass(slots=True, eq=False)
class Boarding:
    passengers: Passengers
    train: Train
    duty: Duty
    saloon: Saloon
    exchange: Exchange | None = None
    way_version: int = -1
    told: tuple[int, int, int, int] = (0, 0, 0, 0)

    @staticmethod
    def of(passengers: Passengers, train: Train, duty: Duty, is_under_way: bool) -> "Boarding":
        saloon, first = Saloon.of(train.working.car_type), train.motion.way.next_call()
        passengers.expect([train.working], not passengers.has_own_trains)
        if is_under_way and first:
            passengers.fill(saloon, first)
            saloon.station = passengers.journeys.station_of[first]
        train.motion.carry(saloon.on_board)
        return Boarding(passengers, train, duty, saloon)

    @property
    def holds(self) -> bool:
        return self.exchange is not None and self.exchange.holds

    def come_to(self, platform: Platform) -> None:
        self.exchange = Exchange.of(self.passengers, self.train, self.saloon, platform, self._announced())
        self.told, self.duty.load_percent = (0, 0, 0, 0), self.saloon.load_percent

    def step(self, log: EventLog) -> None:
        if exchange := self.exchange:
            if self.train.doors_unlocked and self.way_version != self.train.motion.way.version:
                exchange.announce(self._announced())
            if exchange.step(log.now_ms):
                self._tell(exchange, 0, log)

    def leave(self, log: EventLog) -> None:
        if exchange := self.exchange:
            exchange.finish()
            self._tell(exchange, exchange.carried_on(), log)
            self.exchange = None

    def put_off(self, log: EventLog) -> None:
        """From a train that leaves the line, staff lead them to the nearest platform."""
        saloon, journeys = self.saloon, self.passengers.journeys
        if count := saloon.on_board:
            platform = nearest_platform(self.train)
            station = journeys.station_of[platform] if platform else saloon.station
            self.passengers.empty(saloon, station)
            log.emit("people_put_off", self.train.id, count=count, station=journeys.stations[station])
            if exchange := self.exchange:
                exchange.alighted += count

    def _announced(self) -> list[str]:
        way = self.train.motion.way
        self.way_version = way.version
        return way.calls_beyond(self.train.alongside, self.duty.calls_left(2 * len(self.passengers.journeys.stations)))

    def _tell(self, exchange: Exchange, carried_on: int, log: EventLog) -> None:
        counts = exchange.alighted, exchange.boarded, exchange.left_behind or 0, carried_on
        if counts != self.told:
            self.told = counts
            log.emit(
                "people_exchanged",
                self.train.id,
                platform=exchange.platform.spec.slug,
                alighted=exchange.alighted,
                boarded=exchange.boarded,
                on_board=self.saloon.on_board,
                left_behind=exchange.left_behind or 0,
                carried_on=carried_on,
            )
