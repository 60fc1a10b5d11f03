"""Puts trains on the line when they are due and there is room."""

from dataclasses import dataclass
from typing import Final

from simulation.engine.clock import to_tick_ms
from simulation.engine.plant.traffic import Traffic
from simulation.scenario.roster import Roster, Working

# A train that starts in mid-line must not appear within another's braking distance.
CLEAR_BEHIND_MM: Final = 1_000_000


@dataclass(slots=True, eq=False)
class Dispatcher:
    roster: Roster
    standoff_mm: float
    # Each waiting train, with its time and its fleet. A fleet has only its next train here.
    waiting: list[tuple[int, Working, int | None]]
    sent_by_fleet: list[int]

    @staticmethod
    def of(roster: Roster, standoff_m: float) -> "Dispatcher":
        dispatcher = Dispatcher(roster, standoff_m * 1000, [], [0] * len(roster.fleets))
        dispatcher.waiting = sorted(((to_tick_ms(w.depart_s), w, None) for w in roster.workings), key=lambda w: w[0])
        for index in range(len(roster.fleets)):
            dispatcher._queue_next(index)
        return dispatcher

    def is_to_come(self, train_id: str) -> bool:
        name, _, number = train_id.rpartition("-")
        for fleet, sent in zip(self.roster.fleets, self.sent_by_fleet, strict=True):
            if fleet.name == name and self.roster.find_in_fleets(train_id):
                return int(number) > sent
        return any(working.id == train_id for _, working, _ in self.waiting)

    def take_due(self, now_ms: int, traffic: Traffic) -> Working | None:
        blocked = []
        for index, (due_ms, working, fleet) in enumerate(self.waiting):
            if due_ms > now_ms:
                break
            place = (working.path.service.slug, working.start_mm - working.car_type.length_mm)
            if place in blocked:
                continue
            if not traffic.is_clear(working.path, place[1] - CLEAR_BEHIND_MM, working.start_mm + self.standoff_mm):
                blocked.append(place)
                continue
            del self.waiting[index]
            if fleet is not None:
                self.sent_by_fleet[fleet] += 1
                self._queue_next(fleet)
            return working
        return None

    def _queue_next(self, index: int) -> None:
        fleet, sent = self.roster.fleets[index], self.sent_by_fleet[index]
        if fleet.has(sent):
            working = fleet.working(sent)
            self.waiting.append((to_tick_ms(working.depart_s), working, index))
            self.waiting.sort(key=lambda waiting: waiting[0])
