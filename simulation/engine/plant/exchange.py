"""People alight from one train and board it, door by door, in its visit to one platform."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.doorways import facing_psds
from simulation.engine.plant.choices import Choices
from simulation.engine.plant.crowd import Crowd, add, count_of, take
from simulation.engine.plant.doorway import Doorway, doorways_of
from simulation.engine.plant.passengers import Passengers
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.saloon import Saloon
from simulation.engine.plant.train import Train

EXCHANGE_EVERY_MS: Final = 500
# People see that their door stays shut, and reach another, this long after the first has opened.
GIVE_UP_MS: Final = 4_000
# For each person fewer ahead of them, they go further by this share of their least walk. So a queue goes to the doors
# beside its own, and those who waited far beyond a short train spread along it.
DETOUR_SHARE: Final = 1 / 16


@dataclass(slots=True, eq=False)
class Exchange:
    passengers: Passengers
    train: Train
    saloon: Saloon
    platform: Platform
    crowd: Crowd
    # The platforms that the train is announced for.
    calls: list[str]
    choices: Choices
    # Whether its service calls here, even if this train skips the stop.
    is_expected: bool
    chance: Stream
    # While the train's doors are unlocked.
    doorways: list[Doorway] = field(default_factory=list)
    # When the first of them opened, and when someone last needed one.
    opened_ms: int | None = None
    needed_ms: int | None = None
    # People keep the doors from closing.
    holds: bool = False
    boarded: int = 0
    alighted: int = 0
    # None until the doors have closed.
    left_behind: int | None = None

    @staticmethod
    def of(passengers: Passengers, train: Train, saloon: Saloon, platform: Platform, calls: list[str]) -> "Exchange":
        slug, beside = platform.spec.slug, train.alongside
        crowd = passengers.crowds[slug]
        saloon.station, saloon.visits = crowd.station, saloon.visits + 1
        is_expected = beside is not None and slug in train.motion.way.leg_at(beside.leg_mm).step.stops
        choices = Choices.of(passengers.journeys, crowd.station, calls)
        chance = Stream.of(passengers.seed, f"{train.id}/obstacles/{saloon.visits}")
        return Exchange(passengers, train, saloon, platform, crowd, calls, choices, is_expected, chance)

    def announce(self, calls: list[str]) -> None:
        if calls != self.calls:
            self.calls, self.choices = calls, Choices.of(self.passengers.journeys, self.crowd.station, calls)
            if self.doorways:
                self._line_up()

    def step(self, now_ms: int) -> bool:
        """Returns whether the train's doors have just locked."""
        train = self.train
        if train.doors_unlocked and not train.motion.speed_mps:
            if not self.doorways:
                self._begin()
            self._pass_people(now_ms)
        elif self.doorways:
            self._end()
            return True
        return False

    def finish(self) -> None:
        """As the train leaves the platform."""
        if self.doorways:
            self._end()
        if self.left_behind is None and self.is_expected:
            self.left_behind = sum([count_of(queue, self.choices.takes) for queue in self.crowd.queues])
        self.passengers.boardings += self.boarded
        self.passengers.left_behind += self.left_behind or 0
        self.passengers.carried_on += self.carried_on()

    def carried_on(self) -> int:
        """Those still on board who wanted to alight here."""
        if self.left_behind is None and not (self.is_expected or self.doorways):
            return 0
        return sum([count_of(people, self.choices.leaves) for people in self.saloon.at_doors])

    def _begin(self) -> None:
        train, beside = self.train, self.train.alongside
        assert beside is not None
        if beside.is_stop:
            # A diverted train may be the first that calls here.
            self.passengers.serve(beside.slug, facing_psds(beside.platform, train.working.car_type))
        self.doorways = doorways_of(train, self.platform, self.crowd, self.chance)
        self.opened_ms = self.needed_ms = self.left_behind = None
        self._line_up()

    def _line_up(self) -> None:
        choices = self.choices
        if self.crowd.faced:
            self.passengers.cross_to(self.crowd, choices)
        for doorway in self.doorways:
            doorway.owed = count_of(doorway.queue, choices.takes)
            if doorway.door:
                doorway.alighting = count_of(self.saloon.at_doors[doorway.place], choices.leaves)

    def _pass_people(self, now_ms: int) -> None:
        spec, strokes = self.passengers.spec, (self.train.left_doors.stroke, self.platform.psds.stroke)
        is_any_open = is_needed = is_any_stuck = False
        for doorway in self.doorways:
            was_open = doorway.is_open
            doorway.sense(*strokes)
            if doorway.is_open:
                is_any_open = True
                if doorway.alighting or doorway.queue:
                    is_needed = is_needed or self._is_needed(doorway)
                    if doorway.is_passable:
                        self._pass(doorway)
            elif was_open:
                self._close(doorway)
            elif doorway.alighting or doorway.queue:
                is_any_stuck = True
        if not is_any_open:
            if self.opened_ms is not None and self.left_behind is None:
                self.left_behind = self._unboarded()
            self.holds = False
            return
        opened_ms = now_ms if self.opened_ms is None else self.opened_ms
        self.opened_ms, self.left_behind = opened_ms, None
        if is_any_stuck:
            is_needed = self._walk_over(now_ms - opened_ms >= GIVE_UP_MS) or is_needed
        if is_needed:
            self.needed_ms = now_ms
        # A train that goes out of service waits for all who can get off.
        has_time = now_ms - opened_ms < spec.longest_dwell_s * 1000 or self.choices.next_station is None
        self.holds = has_time and self.needed_ms is not None and now_ms - self.needed_ms <= spec.clearing_s * 1000

    def _is_needed(self, doorway: Doorway) -> bool:
        return doorway.alighting > 0 or (doorway.owed > 0 and self.saloon.has_room(doorway.place))

    def _pass(self, doorway: Doorway) -> None:
        """Those who alight go first."""
        spec, saloon, choices, place = self.passengers.spec, self.saloon, self.choices, doorway.place
        doorway.spent_s += doorway.pace * EXCHANGE_EVERY_MS / 1000
        while doorway.alighting:
            if doorway.spent_s < spec.alighting_s:
                return
            doorway.spent_s -= spec.alighting_s
            doorway.alighting -= 1
            self.alighted += 1
            self.passengers.put_down(self.crowd.station, saloon.alight(place, choices.leaves))
        while doorway.queue and saloon.has_room(place):
            takes_s = spec.boarding_s * (1 + (spec.crush_factor - 1) * saloon.crush(place))
            if doorway.spent_s < takes_s:
                return
            if (destination := take(doorway.queue, choices.takes)) < 0:
                doorway.owed = 0
                break
            doorway.spent_s -= takes_s
            doorway.owed = max(0, doorway.owed - 1)
            self.crowd.waiting -= 1
            self.boarded += 1
            saloon.board(place, destination)
        doorway.spent_s = 0.0

    def _walk_over(self, is_time: bool) -> bool:
        """From shut doorways to open ones: on the platform to any, and in the train to one of the same car.

        Returns whether anyone that the train waits for has yet to.
        """
        per_car, choices, is_awaited = self.saloon.doors_per_car, self.choices, False
        opened = [doorway for doorway in self.doorways if doorway.is_open]
        for shut in self.doorways:
            if shut.is_open:
                continue
            in_car = [each for each in opened if each.place // per_car == shut.place // per_car]
            is_awaited = is_awaited or shut.owed > 0 or (shut.alighting > 0 and bool(in_car))
            if not is_time:
                continue
            while shut.alighting and in_car:
                other, at_doors = self._handiest(shut, in_car), self.saloon.at_doors
                add(at_doors[other.place], take(at_doors[shut.place], choices.leaves))
                shut.alighting, other.alighting = shut.alighting - 1, other.alighting + 1
            while (destination := take(shut.queue, choices.takes)) >= 0:
                other = self._handiest(shut, opened)
                add(other.queue, destination)
                if shut.owed:
                    shut.owed, other.owed = shut.owed - 1, other.owed + 1
            shut.owed = 0
        return is_awaited

    def _handiest(self, shut: Doorway, opened: list[Doorway]) -> Doorway:
        """The nearest, unless so many have gone there that the next is worth the walk."""
        detour_mm = min([abs(other.at_mm - shut.at_mm) for other in opened]) * DETOUR_SHARE
        costs_mm = [abs(other.at_mm - shut.at_mm) + other.joined * detour_mm for other in opened]
        best = opened[costs_mm.index(min(costs_mm))]
        best.joined += 1
        return best

    def _close(self, doorway: Doorway) -> None:
        odds = self.passengers.spec.obstacle_percent / 100 * self.saloon.crush(doorway.place)
        if doorway.psd and doorway.psd.opening and doorway.luck < odds:
            doorway.psd.has_caught = True

    def _unboarded(self) -> int:
        """One who came as the doors were about to close has missed the train, and was not left by it."""
        total = 0
        for doorway in self.doorways:
            wanting = count_of(doorway.queue, self.choices.takes)
            is_barred = self.opened_ms is None or (doorway.door is not None and not self.saloon.has_room(doorway.place))
            total += wanting if is_barred else min(wanting, doorway.owed)
        return total

    def _end(self) -> None:
        if self.left_behind is None:
            self.left_behind = self._unboarded()
        self.doorways, self.holds = [], False
        self.train.motion.carry(self.saloon.on_board)
