"""A breadth-first search of all that a rig can reach, so the first way to break a claim is a shortest one."""

from collections import deque
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

MOST_STATES = 1_000_000


# What the surroundings did, which a rig puts in words; the next state; the claims that this breaks; and whether it is a
# disturbance, on which progress must not depend.
Move = tuple[Any, Hashable, tuple[str, ...], bool]


class Rig(Protocol):
    """The shipped controllers, wired to surroundings that may do anything within the bounds."""

    @property
    def claims(self) -> dict[str, str]: ...

    @property
    def bounds(self) -> str: ...

    # The claim that a goal can be reached from every state, if the rig makes one.
    @property
    def progress_claim(self) -> str | None: ...

    def starts(self) -> Iterable[Move]: ...

    def moves(self, state: Any) -> Iterable[Move]: ...

    def is_goal(self, state: Any) -> bool: ...

    def in_words(self, labels: list[Any]) -> list[str]: ...

    def scenarios(self, labels: list[Any]) -> Iterator[dict[str, Any]]:
        """Ways to stage a counterexample in the simulation, the likeliest first."""


@dataclass(slots=True)
class Outcome:
    states: int = 0
    is_complete: bool = True
    counterexamples: dict[str, list[Any]] = field(default_factory=dict)


def search(rig: Rig, most_states: int = MOST_STATES) -> Outcome:
    """It stops early only once every claim is broken."""
    outcome = Outcome()
    numbers: dict[Hashable, int] = {}
    came_by: list[tuple[int, Any]] = []
    # For each state, those from which an undisturbed move leads to it.
    leads_from: list[list[int]] = []
    goals: list[int] = []
    queue: deque[tuple[int, Iterable[Move] | Hashable]] = deque()

    def path(number: int) -> list[Any]:
        labels = []
        while number >= 0:
            number, label = came_by[number]
            labels.append(label)
        return labels[::-1]

    def take(source: int, moves: Iterable[Move]) -> None:
        for label, state, breaks, is_disturbance in moves:
            for claim in breaks:
                if claim not in outcome.counterexamples:
                    outcome.counterexamples[claim] = [*path(source), label]
            number = numbers.get(state)
            if number is None:
                number = numbers[state] = len(came_by)
                came_by.append((source, label))
                leads_from.append([])
                queue.append((number, state))
            if rig.progress_claim and source >= 0 and not is_disturbance:
                leads_from[number].append(source)

    take(-1, rig.starts())
    while queue and not rig.claims.keys() <= outcome.counterexamples.keys() and len(numbers) < most_states:
        number, state = queue.popleft()
        if rig.is_goal(state):
            goals.append(number)
        take(number, rig.moves(state))
    outcome.states, outcome.is_complete = len(numbers), not queue
    if rig.progress_claim and outcome.is_complete and (stuck := _first_stuck(goals, leads_from)) is not None:
        outcome.counterexamples[rig.progress_claim] = path(stuck)
    return outcome


def _first_stuck(goals: list[int], leads_from: list[list[int]]) -> int | None:
    can_finish, pending = set(goals), list(goals)
    while pending:
        for earlier in leads_from[pending.pop()]:
            if earlier not in can_finish:
                can_finish.add(earlier)
                pending.append(earlier)
    return next((number for number in range(len(leads_from)) if number not in can_finish), None)
