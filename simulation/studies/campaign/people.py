"""A campaign's passengers: what it draws for them, and what must hold of them whatever the operator does."""

from collections.abc import Iterator
from typing import Any

from simulation.engine.common.events import Event
from simulation.engine.readout.calls import CallBook
from simulation.engine.readout.people import totals
from simulation.engine.world import World

# From a few people to more than the trains can take.
SETTINGS: dict[str, list[Any]] = {
    "demand_percent": [10, 100, 400],
    "warm_start": [False, True],
    "even_headways": [False, True],
}
# At each station of a line that has no demand of its own.
PEOPLE_AN_HOUR = 10_000
COUNTED_AFTER = ("people_exchanged", "people_put_off")


def demand_for(scenario: dict[str, Any]) -> dict[str, Any]:
    """The changes that give it one: its own, the line's first, or one that is made up."""
    line = scenario["line"]
    if line["demands"]:
        return {"demand": scenario["demand"] or line["demands"][0]["slug"]}
    each = {"entering": [PEOPLE_AN_HOUR], "leaving": [PEOPLE_AN_HOUR]}
    counts = [{"station": station["slug"]} | each for station in line["stations"]]
    return {"line.demands": [{"slug": "made-up", "counts": counts}], "demand": "made-up"}


def miscounts(world: World) -> Iterator[str]:
    """Counted afresh, door by door."""
    if people := totals(world):
        found = people["arrived"] + people["stranded"] + people["waiting"] + people["on_board"]
        if found != people["entered"]:
            yield f"{people['entered']} people have entered, and {found} are accounted for"
    for name, onboard in world.trains.items():
        if boarding := onboard.visits.boarding:
            car, at_doors = onboard.train.working.car_type, [sum(each.values()) for each in boarding.saloon.at_doors]
            most = max(sum(at_doors[n * car.doors_per_side :][: car.doors_per_side]) for n in range(car.cars))
            if most > round(car.people_per_car * car.crush_percent / 100):
                yield f"A car of train {name} holds {most} people, which is over its crush load"


def broken_chains(events: list[Event]) -> Iterator[str]:
    """A call's `on_board` is that of the train's call before, with those who boarded and less those who alighted."""
    book, loads = CallBook(), list[tuple[dict[str, Any], dict[str, Any]]]()
    last: dict[str, dict[str, Any]] = {}
    for event in events:
        book.note(event)
        if event["kind"] == "train_entered":
            last.pop(event["subject"], None)
        elif event["kind"] == "platform_entered" and "on_board" in event:
            # A train's first call begins with those whom it brought.
            loads.append((last.get(event["subject"], event), book.calls[-1]))
            last[event["subject"]] = book.calls[-1]
    for before, call in loads:
        if call["on_board"] != (due := before["on_board"] + call["boarded"] - call["alighted"]):
            yield f"Train {call['train']} has {call['on_board']} on board at {call['platform']}, and should have {due}"
