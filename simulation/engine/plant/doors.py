"""Sliding doors, each with its own drive: the PSDs of a platform, or one side of a train."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.signals import DoorReport, Notice, count_of
from simulation.engine.plant.faults import Faults

# A closing door meets an obstacle when this share of its opening is left.
OBSTACLE_SHARE: Final = 0.2
CLOSINGS_PER_RATE: Final = 100


@dataclass(slots=True, eq=False)
class Door:
    name: str
    number: int
    position_mm: int
    isolated: bool = False
    # In the set's `stroke` units: whole numbers, so that a door takes exactly its time.
    opening: int = 0
    ordered_open: bool = False
    # Its controller withholds the open command, since the door that faces it is out of use.
    kept_shut: bool = False
    reopening: bool = False
    blocked: bool = False
    attempts: int = 0
    pause_ms: int = 0

    fails_to_open: bool = False
    fails_to_close: bool = False
    forced_open: bool = False
    obstacle: bool = False
    switch_stuck_closed: bool | None = None
    # Someone in a crowd is in its way, and steps clear when it reopens.
    has_caught: bool = False
    # What each closing adds to its times, and what they have added so far, as shares of a sound door's.
    wear_rate: float = 0.0
    wear: float = 0.0

    def report(self) -> DoorReport:
        if self.isolated:
            return DoorReport.OPEN if self.opening else DoorReport.ISOLATED
        closed = self.opening == 0 if self.switch_stuck_closed is None else self.switch_stuck_closed
        return DoorReport.CLOSED if closed else DoorReport.OPEN

    def read_faults(self, faults: Faults, target: str) -> None:
        self.fails_to_close = faults.has("door_fails_to_close", target)
        self.wear_rate = faults.value("door_wearing", target) / 100 / CLOSINGS_PER_RATE
        if not faults.has("door_wearing", target):
            self.wear = 0.0
        self.obstacle = faults.has("door_obstacle", target)
        if self.blocked and not self.obstacle:
            # Its edge feels that the way is free.
            self.blocked, self.attempts = False, 0
        self.switch_stuck_closed = faults.stuck("door_switch_bridged", "door_switch_open", target)


@dataclass(slots=True, eq=False)
class DoorSet:
    doors: list[Door]
    open_ms: int
    close_ms: int
    retries: int
    retry_pause_ms: int
    slower_percent: int = 0
    unlocked: int = 0
    reports: list[DoorReport] = field(default_factory=list)
    proved_closed: bool = True
    isolated: list[int] = field(default_factory=list)
    kept_shut: tuple[int, ...] = ()
    may_unlock: bool = True
    moving: list[Door] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.isolated = [door.number for door in self.doors if door.isolated]
        self._sense()

    @property
    def stroke(self) -> int:
        return self.open_ms * self.close_ms

    def open(self, rearmost_mm: int | None = None) -> None:
        """Opens every door, or those from the front back to a position."""
        for door in self.doors:
            door.ordered_open = rearmost_mm is None or door.position_mm >= rearmost_mm
            if door.blocked:
                door.blocked, door.attempts = False, 0
        self.wake()

    def keep_shut(self, numbers: tuple[int, ...]) -> None:
        if numbers != self.kept_shut:
            self.kept_shut = numbers
            for door in self.doors:
                door.kept_shut = door.number in numbers
            self.wake()

    def enable(self, may_unlock: bool) -> None:
        if may_unlock and not self.may_unlock:
            self.wake()
        self.may_unlock = may_unlock

    def close(self) -> None:
        for door in self.doors:
            door.ordered_open = False
        self.wake()

    def close_together(self) -> None:
        """One that is only part open waits, so that it locks no sooner than the train door that faces it."""
        for door in self.doors:
            if door.opening and door.pause_ms <= 0 and not door.reopening:
                door.pause_ms = (self.stroke - door.opening) // self.open_ms
        self.close()

    def isolate(self, name: str, isolated: bool) -> str | None:
        """Returns why not, if that changes nothing."""
        door = next(door for door in self.doors if door.name == name)
        if door.isolated == isolated:
            return f"the door is already {'isolated' if isolated else 'in use'}"
        door.isolated = isolated
        self.isolated = [door.number for door in self.doors if door.isolated]
        door.blocked, door.reopening, door.attempts, door.pause_ms = False, False, 0, 0
        if isolated:
            self.notices.append(Notice("door_isolated", door.name))
        self.wake()
        return None

    def wake(self) -> None:
        self.moving = self.doors

    def step(self) -> None:
        self.moving = [door for door in self.moving if self._drive(door)]
        self._sense()

    def _sense(self) -> None:
        self.unlocked = sum(door.opening > 0 for door in self.doors)
        self.reports = [door.report() for door in self.doors]
        self.proved_closed = not count_of(DoorReport.OPEN, self.reports)

    def _drive(self, door: Door) -> bool:
        """Moves one door by a tick, and says whether it has more to do."""
        if door.isolated:
            return self._slide_shut(door)
        if door.forced_open:
            return self._slide_open(door)
        if door.reopening:
            if not self._slide_open(door):
                self._finish_reopening(door)
            return True
        if door.ordered_open and not door.kept_shut:
            door.pause_ms = 0
            return not door.fails_to_open and (self.may_unlock or door.opening > 0) and self._slide_open(door)
        if door.blocked or door.fails_to_close or door.opening == 0:
            return False
        if door.pause_ms > 0:
            door.pause_ms -= TICK_MS
            return True
        if (door.obstacle or door.has_caught) and door.opening - self.open_ms * TICK_MS < self.stroke * OBSTACLE_SHARE:
            door.reopening, door.has_caught = True, False
            door.attempts += 1
            self.notices.append(Notice("door_reopened", door.name, {"attempt": door.attempts}))
            return True
        return self._slide_shut(door)

    def _finish_reopening(self, door: Door) -> None:
        door.reopening = False
        door.pause_ms = self.retry_pause_ms
        if door.obstacle and door.attempts > self.retries:
            door.blocked = True
            self.notices.append(Notice("door_blocked", door.name, {"attempts": door.attempts}))

    def _slide_open(self, door: Door) -> bool:
        door.opening = min(self.stroke, door.opening + self._slowed(door, self.close_ms * TICK_MS))
        return door.opening < self.stroke

    def _slide_shut(self, door: Door) -> bool:
        was_open, door.opening = door.opening > 0, max(0, door.opening - self._slowed(door, self.open_ms * TICK_MS))
        if door.opening == 0:
            door.attempts = 0
            if was_open:
                door.wear += door.wear_rate
        return door.opening > 0

    def _slowed(self, door: Door, step: int) -> int:
        step = step * 100 // (100 + self.slower_percent)
        return max(1, int(step / (1 + door.wear))) if door.wear else step
