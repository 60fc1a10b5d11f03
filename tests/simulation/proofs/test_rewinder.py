"""Saving and restoring equipment in place."""

from dataclasses import dataclass, field

from simulation.proofs.freezer import EPOCH_MS
from simulation.proofs.rewinder import Rewinder


@dataclass(eq=False)
class Relay:
    is_up: bool = False
    since_ms: int | None = None


@dataclass(eq=False)
class Rack:
    relays: list[Relay] = field(default_factory=lambda: [Relay()])
    spare: Relay | None = None
    steps: int = 0


def test_it_puts_the_same_objects_back_and_forgets_only_what_it_is_told_to():
    rack = Rack()
    [relay], rewinder = rack.relays, Rewinder([rack], [], {Rack: ("steps",)})
    first = rewinder.save()
    rack.steps = 7
    assert rewinder.save() == first
    rewinder.restore(first)
    relay.is_up, rack.steps = True, 7
    rack.relays.clear()
    assert rewinder.save() != first
    rewinder.restore(first)
    assert (rack.relays, relay.is_up, rack.steps) == ([relay], False, 0)


def test_a_new_object_that_two_others_refer_to_is_still_one():
    rack = Rack()
    rewinder = Rewinder([rack], [], {})
    first = rewinder.save()
    rewinder.restore(first)
    rack.spare = Relay(True)
    rack.relays.append(rack.spare)
    shared = rewinder.save()
    rewinder.restore(first)
    rewinder.restore(shared)
    assert (rack.relays[1] is rack.spare, rack.spare.is_up) == (True, True)


def test_times_are_found_and_moved():
    rack = Rack([Relay(since_ms=EPOCH_MS + 9)], steps=9)
    rewinder = Rewinder([rack], [], {})
    number = rewinder.save()
    assert rewinder.times_of[number] == (EPOCH_MS + 9,)
    rewinder.restore(rewinder.retimed(number, {EPOCH_MS + 9: EPOCH_MS + 4}))
    assert (rack.relays[0].since_ms, rack.steps) == (EPOCH_MS + 4, 9)
