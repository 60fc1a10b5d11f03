"""Seeded lines of every kind of part, with random stock and timetables; and what must hold on each."""

import random
import re
from itertools import accumulate

from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations.spec import CarTypeSpec, InvalidInputError
from stations.spec.timetable import PASS, time_of
from tests.passengers import miscounts
from tests.random_lines.kit import Kit
from tests.random_lines.parts import random_corridor

FIRST_S = 8 * 3600
LONGEST_S = 6 * 3600
# No timetable here holds a train as long.
STUCK_AFTER_S = 900


def random_scenario(seed):
    """Returns it, and the names of its line's parts."""
    chance = random.Random(seed)
    kit = Kit(chance, [_car_type(chance, cars) for cars in chance.sample([3, 4, 6, 8, 10], chance.randint(1, 2))])
    corridor = random_corridor(kit, seed % 3 == 1)
    services = corridor.services
    trips = [trip for number in range(chance.randint(2, 4)) for trip in _trips(chance, f"T{number}", kit, services)]
    line = kit.line(services=services + corridor.shuttles, timetables=[{"slug": "day", "trips": trips}])
    trains = [
        {"id": f"U{number}", "service": chance.choice(services)["slug"], "depart_s": chance.randint(0, 300)}
        | _stock(chance, kit)
        for number in range(chance.randint(1, 3))
    ]
    scenario = {"line": line, "seed": seed, "duration_s": LONGEST_S, "timetable": "day", "trains": trains}
    scenario["options"] = {"platform_protection": chance.random() < 0.25}
    if chance.random() < 0.3:
        scenario |= {"start_time": time_of(FIRST_S + chance.randint(60, 500)), "warm_start": True}
    return scenario, kit.parts


def with_people(scenario):
    """And every other line with even headways. Its few trains may well leave a platform to fill up."""
    line = scenario["line"] | {"even_headways": bool(scenario["seed"] % 2), "passengers": {"crowded_per_m2": 10}}
    counts = [{"station": each["slug"], "entering": [600], "leaving": [600]} for each in line["stations"]]
    return scenario | {"line": line | {"demands": [{"slug": "day", "counts": counts}]}, "demand": "day"}


def with_mass(scenario):
    """And with running times to keep. Its draws are its own, so that a seed's line stays the same."""
    chance, line = random.Random(f"mass {scenario['seed']}"), scenario["line"]

    def heavy(car):
        mass_t = car.cars * chance.randint(25, 45)
        curve = {"effort_speeds_kmh": [0, 30, 60], "effort_kn": [share * mass_t for share in (1.1, 1, 0.5)]}
        effort = chance.choice([curve, {"power_kw": mass_t * chance.randint(5, 15)}])
        return CarTypeSpec.parse(car.model_dump() | {"mass_t": mass_t} | effort)

    trains = [
        train | {"run_s": chance.randint(40, 200), "load_percent": chance.choice([0, 100, 200])}
        for train in scenario["trains"]
    ]
    pace = {"timetable_running": True, "make_up_time": chance.random() < 0.5}
    pace |= {"coasting_percent": chance.choice([0, 20, 50]), "traction_easing": chance.choice([0, 3, 10])}
    line = line | {"car_types": [heavy(car) for car in line["car_types"]]}
    return scenario | {"line": line, "trains": trains, "options": scenario["options"] | pace}


def try_line(seed, has_mass=False, has_people=False):
    """Returns the line's parts, why the checks refused it, what went wrong, and the trains and calls that it had."""
    scenario, parts = random_scenario(seed)
    scenario = with_mass(scenario) if has_mass else scenario
    scenario = with_people(scenario) if has_people else scenario
    found = {"seed": seed, "parts": sorted(parts), "refused": None, "wrong": []}
    try:
        simulation = Simulation(prepare(Scenario.parse(scenario)))
    except InvalidInputError as error:
        return found | {"refused": re.sub(r"'[^']*'|\d+(\.\d+)?", "…", error.problems[0].message)}
    world, events, quiet_s = simulation.world, [], 0
    while (world.trains or world.dispatcher.waiting) and quiet_s < STUCK_AFTER_S and not simulation.is_over:
        simulation.advance(simulation.now_ms + 10_000)
        events += (news := simulation.take_events())
        quiet_s = 0 if news else quiet_s + 10
    result = simulation.result(events)
    wrong = _findings(result)
    wrong += [f"{name} waits for {train.waits_for()}" for name, train in world.trains.items()]
    wrong += [f"{each['id']} has not entered: {each['reason']}" for each in result["not_entered"]]
    opened = [(call["train"], call["platform"]) for call in result["calls"] if call["train_doors_opened_s"] is not None]
    for name, due in _due_calls(world.setup).items():
        if (made := [platform for train, platform in opened if train == name]) != due:
            wrong.append(f"{name} called at {made}, and not at {due}")
    if people := result["passengers"]:
        wrong += miscounts(result) + [event["message"] for event in events if event["kind"] == "people_put_off"]
        wrong += [f"{people[key]} {key}" for key in ("carried_on", "on_board", "stranded") if people[key]]
        found["arrived"] = people["arrived"]
    return found | {"wrong": wrong, "trains": len(result["trains"]), "calls": len(opened)}


def try_shuttle(seed, duration_s=2_400):
    """A fleet that runs to and fro for ever. Returns what went wrong, or None if the line has no such service."""
    scenario, _ = random_scenario(seed)
    shuttles = [each for each in scenario["line"]["services"] if each["origin"] == each["destination"]]
    stock = {"car_type": scenario["line"]["car_types"][0].slug, "driving": "driverless"}
    try:
        fleet = [{"service": each["slug"], "count": 2 + seed % 3} | stock for each in shuttles]
        setup = prepare(Scenario.parse({"line": scenario["line"], "duration_s": 0, "fleet": []}))
        fleet = [each for each in fleet if setup.roster.plans[each["service"]].repeat_from is not None]
        setup = prepare(Scenario.parse({"line": scenario["line"], "duration_s": duration_s, "fleet": fleet}))
    except InvalidInputError:
        return None
    if not fleet:
        return None
    simulation = Simulation(setup)
    events = list(simulation.run())
    wrong = _findings(simulation.result(events))
    lately = {event["subject"] for event in events if event["kind"] == "balise_read" and event["t_s"] > duration_s / 2}
    return wrong + [f"{n} waits for {t.waits_for()}" for n, t in simulation.world.trains.items() if n not in lately]


def _findings(result):
    found = [each for each in result["hazards"] + result["alarms"] if each["kind"] != "train_not_entered"]
    return [f"{each['t_s']} {each['kind']} {each['subject']}: {each['message']}" for each in found]


def _due_calls(setup):
    due = {}
    for _, working in setup.roster.workings:
        stops = [call.platform for call in working.calls] or [stop for s in working.plan.steps for stop in s.stops]
        due.setdefault(working.id, []).extend(stops)
    return due


def _car_type(chance, cars):
    brake_kmhps = round(chance.uniform(3, 4.3), 1)
    return CarTypeSpec(
        slug=f"cars-{cars}",
        cars=cars,
        max_speed_kmh=chance.choice([70, 80, 100]),
        acceleration_kmhps=round(chance.uniform(2.5, 4), 1),
        service_brake_kmhps=brake_kmhps,
        emergency_brake_kmhps=brake_kmhps + 1,
        change_ends_s=chance.randint(5, 30),
    )


def _stock(chance, kit):
    return {"car_type": chance.choice(kit.stock).slug, "driving": chance.choice(["manual", "driverless", "driverless"])}


def _trips(chance, train, kit, services):
    """Of one train. Its times take no account of the line, so it is often early or late."""
    time_s, stock = FIRST_S + chance.randint(0, 300), _stock(chance, kit)
    for number in range(chance.choice([1, 1, 2, 3])):
        service = chance.choice(services)
        stops, trip = service["stops"], {"train": train, "service": service["slug"]} | stock
        if stops and chance.random() < 0.4:
            trip["first_stop"] = chance.choice(stops)
            stops = stops[stops.index(trip["first_stop"]) :]
        if stops and chance.random() < 0.4:
            stops, trip["terminates"] = stops[: chance.randint(1, len(stops))], True
        if not stops or chance.random() < (0.2 if number else 0.6):
            trip["enters"] = time_of(time_s)
        _, *times_s = accumulate((chance.randint(30, 150) for _ in stops), initial=time_s)
        inner = range(1, len(stops) - 1)
        trip["departures"] = [
            PASS if n in inner and chance.random() < 0.1 else time_of(t) for n, t in enumerate(times_s)
        ]
        time_s = max([time_s, *times_s]) + chance.randint(1, 120)
        yield trip
