"""What a study can measure in one run. A rate's samples are true or false."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from statistics import fmean, stdev
from typing import Any

from simulation.engine.common.events import Event
from simulation.engine.monitors.doors import GRACE_MM


@dataclass(frozen=True, slots=True)
class Observed:
    result: dict[str, Any]
    events: list[Event]
    tolerances_mm: dict[str, int]
    min_headway_s: float | None = None
    # By car type, the people in a train at a load of 100%.
    capacities: dict[str, int] = field(default_factory=dict)
    passenger_minutes: float | None = None
    lost_minutes: float | None = None

    @property
    def stops(self) -> list[dict[str, Any]]:
        return [call for call in self.result["calls"] if call["halts"]]

    @property
    def first_halts(self) -> list[tuple[int, int, bool]]:
        """Of each stop: the error, how far that is beyond the tolerance, and whether the verdict was `good`."""
        halts = ((call["halts"][0], self.tolerances_mm[call["platform"]]) for call in self.stops)
        return [(h["error_mm"], abs(h["error_mm"]) - limit_mm, h["verdict"] == "good") for h, limit_mm in halts]

    def of_calls(self, field: str) -> list[float]:
        return [call[field] for call in self.result["calls"] if call[field] is not None]

    def total(self, field: str) -> list[float]:
        return [] if self.result[field] is None else [self.result[field]]

    @property
    def running_s(self) -> list[float]:
        """From each departure to that train's next stop."""
        left_s, found = dict[str, float | None](), []
        for call in self.stops:
            if (from_s := left_s.get(call["train"])) is not None:
                found.append(round(call["arrived_s"] - from_s, 2))
            left_s[call["train"]] = call["departed_s"]
        return found

    def of_events(self, kind: str) -> list[Event]:
        return [event for event in self.events if event["kind"] == kind]

    @property
    def dwells_s(self) -> list[float]:
        spans = ((call["train_doors_opened_s"], call["train_doors_closed_s"]) for call in self.stops)
        return [round(to_s - from_s, 2) for from_s, to_s in spans if from_s is not None and to_s is not None]

    @property
    def headway_spreads_percent(self) -> list[float]:
        """Each platform's coefficient of variation."""
        by_platform: dict[str, list[float]] = {}
        for call in self.result["calls"]:
            if call["headway_s"]:
                by_platform.setdefault(call["platform"], []).append(call["headway_s"])
        return [round(100 * stdev(own) / fmean(own), 1) for own in by_platform.values() if len(own) > 1]

    @property
    def mean_wait_s(self) -> list[float]:
        people = self.result["passengers"]
        return [round(60 * people["waiting_minutes"] / people["boardings"], 1)] if people["boardings"] else []

    @property
    def highest_load_percent(self) -> list[float]:
        loads = [100 * call["on_board"] / self.capacities[call["car_type"]] for call in self.result["calls"]]
        return [round(max(loads), 1)] if loads else []


@dataclass(frozen=True, slots=True)
class Measure:
    label: str
    samples: Callable[[Observed], Iterable[float]]
    is_rate: bool = False
    needs_demand: bool = False


def _of_people(label: str, samples: Callable[[Observed], Iterable[float | None]]) -> Measure:
    def found(run: Observed) -> list[float]:
        return [each for each in samples(run) if each is not None] if run.result["passengers"] else []

    return Measure(label, found, needs_demand=True)


MEASURES = {
    "min_headway_s": Measure("Minimum headway (s)", lambda run: filter(None, [run.min_headway_s])),
    "stop_error_mm": Measure("Stop error of the first halt (mm)", lambda run: [mm for mm, _, _ in run.first_halts]),
    "stop_distance_mm": Measure(
        "Distance of the first halt from the mark (mm)", lambda run: [abs(mm) for mm, _, _ in run.first_halts]
    ),
    "within_tolerance": Measure(
        "First halts within the tolerance", lambda run: [over_mm <= 0 for _, over_mm, _ in run.first_halts], True
    ),
    "false_good": Measure(
        "First halts wrongly judged good",
        lambda run: [is_good and over_mm > GRACE_MM for _, over_mm, is_good in run.first_halts],
        True,
    ),
    "false_refusal": Measure(
        "First halts wrongly refused",
        lambda run: [not is_good and over_mm < -GRACE_MM for _, over_mm, is_good in run.first_halts],
        True,
    ),
    "halts": Measure("Halts in a stop", lambda run: [len(call["halts"]) for call in run.stops]),
    "departed": Measure(
        "Stops that the train left", lambda run: [call["departed_s"] is not None for call in run.stops], True
    ),
    "stay_s": Measure(
        "From the first halt to departure (s)",
        lambda run: [round(c["departed_s"] - c["arrived_s"], 2) for c in run.stops if c["departed_s"] is not None],
    ),
    "dwell_s": Measure("From the doors' opening to their closing (s)", lambda run: run.dwells_s),
    "late_s": Measure("Lateness of a departure (s)", lambda run: run.of_calls("late_s")),
    "headway_s": Measure("Headway between departures (s)", lambda run: run.of_calls("headway_s")),
    "running_s": Measure("Running time from stop to stop (s)", lambda run: run.running_s),
    "traction_kwh": Measure("Traction energy of a case (kWh)", lambda run: run.total("traction_kwh")),
    "regenerated_kwh": Measure("Regenerated energy of a case (kWh)", lambda run: run.total("regenerated_kwh")),
    "odometer_error_mm": Measure(
        "Odometer's error at a balise (mm)", lambda run: [abs(e["correction_mm"]) for e in run.of_events("balise_read")]
    ),
    "headway_spread_percent": Measure("Spread of a platform's headways (%)", lambda run: run.headway_spreads_percent),
    "wait_s": _of_people("Mean wait for a train (s)", lambda run: run.mean_wait_s),
    "left_behind": _of_people("People left behind", lambda run: [sum(run.of_calls("left_behind"))]),
    "carried_on": _of_people("People carried past their stop", lambda run: [run.result["passengers"]["carried_on"]]),
    "highest_load_percent": _of_people("Highest load of a train (%)", lambda run: run.highest_load_percent),
    "passenger_minutes": _of_people("Passenger-minutes of waiting and riding", lambda run: [run.passenger_minutes]),
    "lost_minutes": _of_people("Passenger-minutes lost", lambda run: [run.lost_minutes]),
    "hazard": Measure("Cases with a hazard", lambda run: [bool(run.result["hazards"])], True),
    "alarm": Measure("Cases with an alarm", lambda run: [bool(run.result["alarms"])], True),
    "emergency_brake": Measure(
        "Cases with an emergency brake", lambda run: [bool(run.of_events("emergency_brake"))], True
    ),
}
