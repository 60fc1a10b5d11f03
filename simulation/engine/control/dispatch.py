"""The ATS's dispatching: puts trains on the line when they are due and there is room."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import takewhile

from simulation.engine.common.clock import to_tick_ms
from simulation.scenario.roster import Roster, Working


@dataclass(slots=True, eq=False)
class Dispatcher:
    roster: Roster
    # Each waiting train, with its time and its fleet. A fleet has only its next train here.
    waiting: list[tuple[int, Working, int | None]]
    sent_by_fleet: list[int]
    # Trains that the scenario's later actions add.
    promised: list[str] = field(default_factory=list)

    @staticmethod
    def of(roster: Roster) -> "Dispatcher":
        dispatcher = Dispatcher(roster, [], [0] * len(roster.fleets))
        dispatcher.waiting = sorted(((to_tick_ms(w.depart_s), w, None) for _, w in roster.workings), key=lambda w: w[0])
        for index in range(len(roster.fleets)):
            dispatcher._queue_next(index)
        return dispatcher

    def is_to_come(self, train_id: str) -> bool:
        name, _, number = train_id.rpartition("-")
        for (_, fleet), sent in zip(self.roster.fleets, self.sent_by_fleet, strict=True):
            if fleet.name == name and self.roster.find_in_fleets(train_id):
                return int(number) > sent
        return train_id in self.promised or any(working.id == train_id for _, working, _ in self.waiting)

    def add(self, now_ms: int, working: Working, fleet: int | None = None) -> None:
        self.promised = [train_id for train_id in self.promised if train_id != working.id]
        self.waiting.append((now_ms, working, fleet))
        self.waiting.sort(key=lambda waiting: waiting[0])

    def send_due(self, now_ms: int, enter: Callable[[Working], bool]) -> bool:
        """`enter` says whether there was room. Trains that start at one place go in their order."""
        blocked, sent = [], False
        for _, working, fleet in list(takewhile(lambda entry: entry[0] <= now_ms, self.waiting)):
            place = (working.plan.steps[working.first_step].heading, working.start_mm - working.car_type.length_mm)
            if place in blocked or not enter(working):
                blocked.append(place)
                continue
            sent, self.waiting = True, [other for other in self.waiting if other[1] is not working]
            if fleet is not None:
                self.sent_by_fleet[fleet] += 1
                self._queue_next(fleet)
        return sent

    def _queue_next(self, index: int) -> None:
        fleet, sent = self.roster.fleets[index][1], self.sent_by_fleet[index]
        if fleet.has(sent):
            working = fleet.working(sent)
            self.add(to_tick_ms(working.depart_s), working, index)
