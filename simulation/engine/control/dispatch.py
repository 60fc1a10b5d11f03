"""The ATS's dispatching: puts trains on the line when they are due, in the next safe gap."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.scenario.roster import Roster
from simulation.scenario.working import Working

# A train that has waited this long to enter raises an alarm.
OVERDUE_MS: Final = 60_000
STILL_WORKING: Final = "it has not finished its trip before"
MOST_LISTED: Final = 2_000


@dataclass(slots=True, eq=False)
class Dispatcher:
    roster: Roster
    # Each waiting train, with its time and its fleet. A fleet has only its next train here.
    waiting: list[tuple[int, Working, int | None]]
    sent_by_fleet: list[int]
    # Trains that the scenario's later actions add.
    promised: list[str] = field(default_factory=list)
    # Why each train that is due has yet to enter, and since when it has been ready to.
    reasons: dict[str, str] = field(default_factory=dict)
    ready_ms: dict[str, int] = field(default_factory=dict)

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

    def send_due(self, now_ms: int, enter: Callable[[Working], bool], on_the_line: Collection[str] = ()) -> bool:
        """`enter` says whether it could, and notes why not. Trains that start at one place go in their order."""
        blocked: dict[tuple[tuple[str, bool], int], str] = {}
        sent, met = False, set[str]()
        for _, working, fleet in list(takewhile(lambda entry: entry[0] <= now_ms, self.waiting)):
            name = working.id
            if name in met or name in on_the_line:
                self.reasons.setdefault(name, STILL_WORKING)
                continue
            met.add(name)
            self.ready_ms.setdefault(name, now_ms)
            place = (working.plan.steps[working.first_step].heading, working.start_mm - working.car_type.length_mm)
            if place in blocked:
                self.reasons[name] = f"train {blocked[place]} has yet to enter at the same place"
            elif not enter(working):
                blocked[place] = name
            else:
                sent, self.waiting = True, [other for other in self.waiting if other[1] is not working]
                self.reasons.pop(name, None)
                del self.ready_ms[name]
                if fleet is not None:
                    self.sent_by_fleet[fleet] += 1
                    self._queue_next(fleet)
        return sent

    def overdue(self, now_ms: int) -> list[tuple[str, str]]:
        """Each with the reason."""
        return [(name, self.reasons[name]) for name, at_ms in self.ready_ms.items() if now_ms - at_ms >= OVERDUE_MS]

    def not_entered(self, now_ms: int) -> dict[str, str]:
        """Each train that is due, with the reason. Those of a fleet wait behind its next."""
        due: dict[str, str] = {}
        for due_ms, working, index in self.waiting:
            if due_ms <= now_ms and working.id in self.reasons:
                due[working.id] = self.reasons[working.id]
                if index is not None:
                    fleet, first = self.roster.fleets[index][1], self.sent_by_fleet[index] + 1
                    for later in map(fleet.working, takewhile(fleet.has, range(first, first + MOST_LISTED))):
                        if to_tick_ms(later.depart_s) > now_ms:
                            break
                        due[later.id] = f"train {working.id} has yet to enter at the same place"
        return due

    def _queue_next(self, index: int) -> None:
        fleet, sent = self.roster.fleets[index][1], self.sent_by_fleet[index]
        if fleet.has(sent):
            working = fleet.working(sent)
            self.add(to_tick_ms(working.depart_s), working, index)
