"""Each visit of a train to a platform, gathered from the events."""

from dataclasses import dataclass, field
from typing import Any, Final

from simulation.engine.common.events import Event
from simulation.engine.readout.running import ENERGY_FIELDS, EnergyBook

FIRST_TIMES: Final = {"halted": "arrived_s", "psd_opened": "psd_opened_s", "train_doors_opened": "train_doors_opened_s"}
LAST_TIMES: Final = {
    "train_doors_closed": "train_doors_closed_s",
    "psd_closed": "psd_closed_s",
    "departed": "departed_s",
}
HALT_FIELDS: Final = ("t_s", "error_mm", "verdict", "board", "colour", "sensor_code")
DEPARTURE_FIELDS: Final = ("late_s", "headway_s")
PEOPLE_FIELDS: Final = ("alighted", "boarded", "on_board", "left_behind")
# No other kind of event changes a call.
CALL_KINDS: Final = ("train_entered", "trip_began", "platform_entered", "people_exchanged", *FIRST_TIMES, *LAST_TIMES)


@dataclass(slots=True, eq=False)
class CallBook:
    calls: list[dict[str, Any]] = field(default_factory=list)
    latest: dict[str, dict[str, Any]] = field(default_factory=dict)
    car_types: dict[str, str] = field(default_factory=dict)
    trips: dict[str, str] = field(default_factory=dict)
    energy: EnergyBook = field(default_factory=EnergyBook)

    def note(self, event: Event) -> None:
        kind, train = event["kind"], event.get("train") or event["subject"]
        if kind == "train_entered":
            self.car_types[train] = event["car_type"]
        elif kind == "trip_began":
            self.trips[train] = event["trip"]
        elif kind == "platform_entered":
            blank = dict.fromkeys([*FIRST_TIMES.values(), *LAST_TIMES.values(), *DEPARTURE_FIELDS, *ENERGY_FIELDS])
            names = {"train": train, "car_type": self.car_types[train], "platform": event["platform"]}
            self.latest[train] = names | {"trip": self.trips.get(train)} | blank | {"halts": []}
            self.latest[train] |= dict.fromkeys(PEOPLE_FIELDS, 0 if "on_board" in event else None)
            self.latest[train]["on_board"] = event.get("on_board")
            self.calls.append(self.latest[train])
        elif train in self.latest:
            _add(self.latest[train], event)
        self.energy.note(train, event, self.latest.get(train))


def _add(call: dict[str, Any], event: Event) -> None:
    kind = event["kind"]
    if kind in LAST_TIMES:
        call[LAST_TIMES[kind]] = event["t_s"]
    elif kind in FIRST_TIMES and call[FIRST_TIMES[kind]] is None:
        call[FIRST_TIMES[kind]] = event["t_s"]
    if kind == "halted":
        call["halts"].append({key: event[key] for key in HALT_FIELDS})
    elif kind == "people_exchanged":
        call.update({key: event[key] for key in PEOPLE_FIELDS})
    elif kind == "departed":
        call.update({key: event[key] for key in DEPARTURE_FIELDS if event.get(key) is not None})
