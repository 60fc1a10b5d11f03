"""What can be run, and what can be done to a run."""

from dataclasses import asdict
from typing import Any, Literal

from django.http import HttpRequest
from ninja import Router

from simulation import examples
from simulation.api.published import schema_of
from simulation.engine.common.alarm_kinds import ALARM_KINDS
from simulation.models import Deed
from simulation.scenario.catalogue import ACTIONS, BY_RADIO, FAULTS, HAZARDS, OVERRIDES

router = Router(tags=["Catalogue"])


@router.get("/catalogue")
def get_catalogue(request: HttpRequest) -> Any:
    """Every action and fault, with the kinds of device that it applies to, and every hazard, alarm and audited deed."""
    return {
        "actions": {
            name: asdict(entry) | {"by_radio": name in BY_RADIO, "is_override": name in OVERRIDES}
            for name, entry in ACTIONS.items()
        },
        "faults": {name: asdict(entry) for name, entry in FAULTS.items()},
        "hazards": HAZARDS,
        "alarms": {name: asdict(known) for name, known in ALARM_KINDS.items()},
        "deeds": {deed.value: deed.label for deed in Deed},
    }


@router.get("/examples")
def list_examples(request: HttpRequest) -> Any:
    """Scenarios that ship with the product. Post one's `scenario` to `/runs`."""
    return [asdict(example) for example in examples.all_examples()]


@router.get("/schemas/{name}")
def get_schema(request: HttpRequest, name: Literal["line", "scenario", "study"]) -> Any:
    """The JSON Schema of a line file, a scenario or a study."""
    return schema_of(name)
