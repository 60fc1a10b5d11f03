"""How the trains ran, from the events: the energy of each call, and the running times that could not be kept."""

from dataclasses import dataclass, field
from math import fsum
from typing import Any, Final

from simulation.engine.common.events import Event

# A call's field, and the reading that an event has for it.
ENERGY_FIELDS: Final = {"traction_kwh": "traction_meter_kwh", "regenerated_kwh": "regenerated_meter_kwh"}


@dataclass(slots=True, eq=False)
class EnergyBook:
    """A call's energy runs up to its last halt; or up to the platform, for a train that does not stop."""

    readings_kwh: dict[tuple[str, str], float] = field(default_factory=dict)

    def note(self, train: str, event: Event, call: dict[str, Any] | None) -> None:
        for name, meter in ENERGY_FIELDS.items():
            if event["kind"] == "train_entered":
                self.readings_kwh.pop((train, name), None)
            elif call is not None and meter in event:
                call[name] = round((call[name] or 0.0) + event[meter] - self.readings_kwh.get((train, name), 0.0), 3)
                self.readings_kwh[train, name] = event[meter]


def energy_totals(calls: list[dict[str, Any]]) -> dict[str, float | None]:
    metered = [call for call in calls if call["traction_kwh"] is not None]
    return {name: round(fsum([call[name] for call in metered]), 3) if metered else None for name in ENERGY_FIELDS}


def energy_warnings(calls: list[dict[str, Any]]) -> list[str]:
    massless = sorted({call["car_type"] for call in calls if call["traction_kwh"] is None})
    is_partial = massless and any(call["traction_kwh"] is not None for call in calls)
    return [f"The energy leaves out the car types that have no mass: {', '.join(massless)}."] if is_partial else []


def run_time_warnings(missed: list[Event]) -> list[str]:
    """From the events `run_time_too_short`."""
    if not missed:
        return []
    first = missed[0]
    return [
        f"Running times too short to keep, and driven flat out: {len(missed)}. The first gives train "
        f"{first['subject']} {first['run_s']} s to {first['platform']}, where it needs {first['least_s']} s."
    ]
