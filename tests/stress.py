"""Seeded scenarios that try to break the interlocking, and what must hold in each."""

import random

from simulation.engine.simulation import Simulation
from tests.runs import inject, line_of, order, setup

FAULTY_S = 300
LONGEST_S = 3_600


def stress_scenario(seed):
    """2 to 6 trains, up to 30% of messages lost, others late or repeated, OC restarts and forced releases."""
    chance = random.Random(seed)
    line = line_of(("junction", "terminus")[seed % 2])
    points = [each.slug for each in line.points]
    trains, actions = [], []
    for number in range(chance.randint(2, 6)):
        name = f"T{number}"
        driving = chance.choice(["driverless", "driverless", "manual"])
        trains.append(
            {
                "id": name,
                "service": chance.choice(line.services).slug,
                "driving": driving,
                "depart_s": chance.randint(0, 90),
            }
        )
        actions.append(inject("radio_loss", name, rate=chance.uniform(0, 0.3), for_s=FAULTY_S))
        actions.append(inject("radio_repeats", name, rate=chance.uniform(0, 0.3), for_s=FAULTY_S))
        actions.append(inject("radio_delay", name, delay_s=chance.choice([0, 0.5, 2]), for_s=FAULTY_S))
        actions += [
            order("set_route", name, at_s) for at_s in (*range(chance.randint(20, 60), FAULTY_S, 45), FAULTY_S + 30)
        ]
    for _ in range(chance.randint(0, 5)):
        actions.append(inject("oc_restart", chance.choice(points), chance.uniform(0, FAULTY_S)))
    for _ in range(chance.randint(0, 25)):
        actions.append(order("force_release", chance.choice(points), chance.uniform(0, FAULTY_S)))
    return setup(*actions, line=line, seed=seed, trains=trains, duration_s=LONGEST_S)


def stress(seed):
    """Runs until every train has finished. Returns the events, and what went wrong."""
    simulation = Simulation(stress_scenario(seed))
    world, events, wrong = simulation.world, [], []
    while not simulation.is_over and (world.trains or world.dispatcher.waiting):
        simulation.step()
        if simulation.now_ms % 250 == 0:
            held = [slug for train in world.trains.values() for slug, lock in train.eis.keys.locks.items() if lock.key]
            if len(set(held)) < len(held):
                wrong.append(f"two holders at {simulation.now_ms} ms: {held}")
    for _ in range(100):
        simulation.step()
    events = simulation.take_events()
    wrong += [f"{event['t_s']} {event['kind']} {event['subject']}" for event in events if event["level"] == "hazard"]
    wrong += [f"{name} waits for {train.waits_for()}" for name, train in world.trains.items()]
    wrong += [f"{slug} is still held" for slug, points in simulation.picture()["points"].items() if points["holder"]]
    return events, wrong
