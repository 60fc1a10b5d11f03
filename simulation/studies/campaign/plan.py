"""A campaign's cases. Each draws its settings, its stock and its actions from its own seed."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from simulation.engine.common.chance import Stream
from simulation.scenario.catalogue import ACTIONS, FAULTS
from simulation.scenario.journeys import Journeys
from simulation.scenario.schema import Scenario, TrainPlan
from simulation.scenario.setup import Setup, prepare, working_problems
from simulation.studies.campaign import people
from simulation.studies.campaign.draws import Draws, Timed, pick
from simulation.studies.campaign.trial import EXCEPTION, MISCOUNTED, UNFINISHED, Trial, play
from simulation.studies.cases import Case, Pulse, amended, check_length, findings
from simulation.studies.schema import StudySpec
from simulation.studies.settings import changed
from stations.spec import Driving, InvalidInputError, Problem
from stations.spec.problems import refusal, within

MOST_TRAINS = 10
# Where the scenario names none.
DRAWN_TRAINS = (1, 2, 2, 3)
DEPARTURES_S = (0, 5, 20, 45, 90)
LINGERS_S = (0, 5, 20, 60)
# A hazard's replay goes on for this long after it.
AFTERMATH_S = 10
MOST_FINDINGS_SHOWN = 200


class Campaign:
    together = 1

    def __init__(self, study: StudySpec) -> None:
        self._study = study
        self._bases = [scenario.model_dump(mode="json") for scenario in study.bases.values()]
        self._choices = {setting: study.choices(setting) for setting in study.vary}
        if study.with_passengers:
            # After the study's own, whose draws then stay the same.
            for setting, values in people.SETTINGS.items():
                self._choices.setdefault(setting, {str(value): value for value in values})
        self._demands = [people.demand_for(base) if study.with_passengers else {} for base in self._bases]
        self._setup = lru_cache(maxsize=512)(self._prepared)
        self.count = len(self._bases) * study.seeds

    def check(self) -> None:
        """Raises InvalidInputError."""
        for index, place in enumerate(self._study.bases):
            try:
                self._check_base(self._setup(index, ()))
            except InvalidInputError as error:
                raise InvalidInputError(within(place, error.problems)) from None
            for setting, choices in self._choices.items():
                try:
                    if setting in ("seed", "line", "actions", "trains", "fleet", "timetable"):
                        raise refusal("", "cannot be varied in a campaign")
                    for label in choices:
                        self._check_base(self._setup(index, ((setting, label),)))
                except InvalidInputError as error:
                    raise InvalidInputError(Problem(f"vary.{setting}", str(p)) for p in error.problems) from None

    def case(self, number: int) -> Case:
        # The scenarios take turns, so that a campaign that is cut short has tried them all.
        turn, index = divmod(number, len(self._bases))
        seed = (self._bases[index]["seed"] + turn + 2**63) % 2**64 - 2**63
        chance = Stream.of(seed, f"campaign {index} settings")
        settings = {setting: pick(chance, list(choices)) for setting, choices in self._choices.items()}
        changes = self._changes(index, tuple(settings.items())) | {"seed": seed}
        return {"case": number, "cell": index, "scenario": index, "settings": settings, "changes": changes}

    def run(self, number: int, pulse: Pulse) -> Case:
        case = self.case(number)
        index, seed = case["scenario"], case["changes"]["seed"]
        chance = Stream.of(seed, f"campaign {index}")
        base = self._setup(index, tuple(case["settings"].items()))
        setup, linger_s = amended(_with_stock(base, chance), seed=seed), pick(chance, LINGERS_S)
        draws = Draws.of(chance, self._study.most_actions, base.scenario.duration_s or 0)
        trial, script = play(setup, [], draws, linger_s, pulse), draws.drawn
        tried = sorted({action.get("fault") or action["do"] for action in script} | {a["do"] for a in script})
        found: Case = {"drawn": len(script), "tried": tried, "explained": trial.explained, "finding": None}
        if trial.finding:
            recovery_s = trial.recovery_s
            script, trial = _shrunk(script, trial, lambda fewer: play(setup, fewer, None, recovery_s, pulse))
            assert trial.finding is not None
            found["finding"] = {"kind": trial.finding.kind, "message": trial.finding.message, "actions": script}
            trial = _cut_short(setup, trial)
        own = [action.model_dump(mode="json", exclude_none=True) for action in setup.scenario.actions]
        trains = [train.model_dump(mode="json") for train in setup.scenario.trains]
        changes = case["changes"] | {"trains": trains, "actions": own + trial.given}
        return findings(trial.simulation, trial.events, changes) | found

    def summary(self, cases: list[Case]) -> dict[str, Any]:
        names = [base["name"] for base in self._bases]
        failed = sorted((c for c in cases if c["finding"]), key=lambda c: (len(c["finding"]["actions"]), c["case"]))
        tried, reasons = {name for case in cases for name in case["tried"]}, dict[str, list[int]]()
        for case in cases:
            for reason in case["explained"]:
                reasons.setdefault(reason, []).append(case["case"])
        return {
            "actions_drawn": sum(case["drawn"] for case in cases),
            "never_drawn": [name for name in (*ACTIONS, *FAULTS) if name not in tried],
            "unexplained": len(failed),
            "unexplained_by_kind": dict(Counter(case["finding"]["kind"] for case in failed)),
            "findings": [
                {"case": case["case"], "scenario": names[case["scenario"]]} | case["finding"]
                for case in failed[:MOST_FINDINGS_SHOWN]
            ],
            "explained": [
                {"reason": reason, "cases": len(numbers), "case": numbers[0]}
                for reason, numbers in sorted(reasons.items(), key=lambda entry: -len(entry[1]))
            ],
        }

    def _check_base(self, setup: Setup) -> None:
        scenario = setup.scenario
        check_length(scenario)
        if scenario.fleet or scenario.timetable or len(scenario.trains) > MOST_TRAINS:
            raise refusal("trains", f"a campaign takes up to {MOST_TRAINS} named trains, and no fleet or timetable")
        if not (scenario.trains or _entrants(setup)):
            raise refusal("trains", "is required, since no train can enter this line at a service's origin")

    def _changes(self, index: int, settings: tuple[tuple[str, str], ...]) -> dict[str, Any]:
        return self._demands[index] | {setting: self._choices[setting][label] for setting, label in settings}

    def _prepared(self, index: int, settings: tuple[tuple[str, str], ...]) -> Setup:
        return prepare(Scenario.parse(changed(self._bases[index], self._changes(index, settings))))


def _fitting(setup: Setup, train: TrainPlan) -> list[TrainPlan]:
    """The train as each car type that can work it."""
    each = [train.model_copy(update={"car_type": car.slug}) for car in setup.line.car_types]
    return [plan for plan in each if not any(working_problems(setup.roster.working(plan), setup))]


def _entrants(setup: Setup) -> list[TrainPlan]:
    trains = [TrainPlan(id="1", service=service.slug) for service in setup.line.services]
    return [train for train in trains if _fitting(setup, train)]


def _with_stock(setup: Setup, chance: Stream) -> Setup:
    """Each train gets either kind of stock, and any car type that fits. A scenario with no train gets some."""
    scenario, trains = setup.scenario, list(setup.scenario.trains)
    if not trains:
        entrants = _entrants(setup)
        for number in range(1, pick(chance, DRAWN_TRAINS) + 1):
            drawn = {"id": f"train-{number}", "depart_s": pick(chance, DEPARTURES_S) * (number > 1)}
            trains.append(pick(chance, entrants).model_copy(update=drawn))
    # The scenario's own actions may need its stock as it is.
    named = {action.target.partition("/")[0] for action in scenario.actions}
    for place, train in enumerate(trains):
        if train.id not in named:
            driving = pick(chance, list(Driving))
            trains[place] = pick(chance, _fitting(setup, train)).model_copy(update={"driving": driving})
    workings = [(f"trains[{place}]", setup.roster.working(train)) for place, train in enumerate(trains)]
    roster = replace(setup.roster, workings=workings)
    return amended(replace(setup, roster=roster, journeys=Journeys.of(scenario, roster)), trains=tuple(trains))


def _shrunk(script: list[Timed], trial: Trial, replay: Callable[[list[Timed]], Trial]) -> tuple[list[Timed], Trial]:
    """Leaves out halves and then single actions, until none can go without losing that kind of finding."""
    kind, script = trial.finding and trial.finding.kind, sorted(script, key=lambda action: action["at_s"])
    size, has_shrunk = max(1, len(script) // 2), False
    while script:
        for first in reversed(range(0, len(script), size)):
            fewer = _without_orphans(script[:first] + script[first + size :], script)
            if len(fewer) < len(script) and (again := replay(fewer)).finding and again.finding.kind == kind:
                script, trial, has_shrunk = fewer, again, True
        if size == 1 and not has_shrunk:
            break
        size, has_shrunk = max(1, size // 2), False
    return script, trial


def _without_orphans(fewer: list[Timed], script: list[Timed]) -> list[Timed]:
    gone = {action["target"] for action in script if action["do"] == "add_train" and action not in fewer}
    return [action for action in fewer if action["target"].partition("/")[0] not in gone]


def _cut_short(setup: Setup, trial: Trial) -> Trial:
    """A hazard's replay ends soon after it, with nothing given since."""
    finding = trial.finding
    if finding is None or finding.kind in (UNFINISHED, EXCEPTION, MISCOUNTED):
        return trial
    short = Trial.of(setup)
    short.queue([action for action in trial.given if action["at_s"] <= finding.t_s])
    short.advance(round(finding.t_s * 1000) + AFTERMATH_S * 1000)
    return short
