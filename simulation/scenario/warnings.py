"""What a run's result warns of."""

from simulation.scenario.roster import start_time_s
from simulation.scenario.setup import Setup
from stations.spec.advice import line_warnings
from stations.spec.timetable import time_of


def run_warnings(setup: Setup) -> list[str]:
    """The line's own, for the stock, the services and the timetable that the run uses."""
    line, roster = setup.line, setup.roster
    workings, scenario = roster.samples, setup.scenario
    cars = {working.car_type.slug for working in workings}
    used = {
        "car_types": tuple(car for car in line.car_types if car.slug in cars),
        "timetables": tuple(table for table in line.timetables if table.slug == scenario.timetable),
    }
    found = line_warnings(line.model_copy(update=used), roster.services, setup.network) if workings else []
    given = scenario.line
    if scenario.options.mass_t and not isinstance(given, str) and all(car.mass_t for car in given.car_types):
        found.append("The option mass_t changes nothing: each car type of the line has a mass of its own.")
    if roster.unjoined:
        found.append(
            f"No way leads to the start of {len(roster.unjoined)} trips from the trip before, first to "
            f"{roster.unjoined[0]}. Their trains leave the line and enter again."
        )
    if setup.journeys and setup.journeys.zero_s and not (scenario.start_time or scenario.timetable):
        zero = time_of(int(setup.journeys.zero_s))
        found.append(f"With no start_time, the run begins at {zero}, in its demand's busiest hour.")
    if scenario.demand_percent != 100 and not scenario.demand:
        found.append("demand_percent does nothing, since the scenario names no demand.")
    return found


def why_no_train(setup: Setup) -> str:
    scenario, roster = setup.scenario, setup.roster
    due_s = [working.depart_s for _, working in roster.workings]
    due_s += [fleet.depart_s for _, fleet in roster.fleets if fleet.has(0)]
    if due_s:
        return f"No train ran: the first is due at {min(due_s):g} s."
    if scenario.timetable and (zero_s := start_time_s(setup.line, scenario)) is not None:
        if scenario.warm_start:
            return f"No train ran: the timetable has none from {time_of(int(zero_s))} on."
        return f"No train ran: no trip begins from {time_of(int(zero_s))} on. Set warm_start for those under way."
    return "No train ran: the scenario has no trains, fleet or timetable."
