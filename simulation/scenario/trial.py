"""The scenario behind the admin's "Run this"."""

from itertools import count

from simulation.scenario.schema import Scenario
from simulation.scenario.setup import equipment_names
from stations.spec import LineSpec
from stations.spec.checks import start_problems, stock_problems
from stations.spec.network import Network
from stations.spec.paths import Planner
from stations.spec.problems import refusal
from stations.spec.survey import Survey

# From the platform's beginning, the better places first.
RUN_INS_MM = (*range(150_000, 0, -10_000), *range(160_000, 1_000_000, 20_000))
CALL_S = 180
HOUR_S = 3_600


def trial_of(line: LineSpec, platform: str | None) -> Scenario:
    """Every service for an hour, or one train that calls at a platform. The line must have no problems."""
    planner, name = Planner(Network.of(line)), platform or line.name or line.name_ko or line.slug
    live = {"name": name, "line": line, "speed": 1, "duration_s": HOUR_S}
    fleets = []
    for service in line.services:
        plan = planner.plan(line, service)
        survey = Survey.of(planner.network, plan)
        # Stock that does not fit comes last, so that if none does, the run is refused with the reason.
        misfit = {car.slug: any(stock_problems(car, planner.network, plan, survey)) for car in line.car_types}
        car = min(line.car_types, key=lambda each: (misfit[each.slug], each.synthetic))
        fleets.append({"service": service.slug, "car_type": car.slug if any(misfit.values()) else None})
        if platform in service.stops:
            taken = equipment_names(line)
            number = next(str(n) for n in count(1) if str(n) not in taken)
            train = {"id": number, "service": service.slug, "car_type": car.slug}
            begins_mm = next(passed.start_mm for passed in survey.calls if passed.slug == platform)
            for nose_mm in (begins_mm - run_in_mm for run_in_mm in RUN_INS_MM):
                if car.length_mm <= nose_mm < survey.first_run_mm and not any(
                    start_problems(survey, nose_mm, car.length_mm)
                ):
                    duration_s = CALL_S + planner.network.platforms[platform].dwell_s
                    return Scenario.parse(
                        live | {"trains": [train | {"start_m": nose_mm / 1000}], "duration_s": duration_s}
                    )
            return Scenario.parse(live | {"trains": [train]})
    if platform:
        raise refusal("", f"no service stops at {platform!r}; add it to a service's stops")
    return Scenario.parse(live | {"fleet": fleets})
