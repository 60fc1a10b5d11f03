"""A shadow's calls and findings, gathered from its events."""

from collections.abc import Iterable
from typing import Any, Final

from simulation.engine.common.events import ALARM_LEVELS, Event, details_of
from simulation.engine.readout.calls import FIRST_TIMES, LAST_TIMES
from simulation.engine.readout.result import finding_of

DOOR_TIMES: Final = ("psd_opened", "train_doors_opened", "train_doors_closed", "psd_closed")


def summarise(events: Iterable[Event]) -> dict[str, Any]:
    """A call is a train's stay during which a door opened, and has the verdict of the first opening."""
    stays: list[dict[str, Any]] = []
    findings, stay = [], None
    for event in events:
        kind = event["kind"]
        if event["level"] in ALARM_LEVELS:
            findings.append(finding_of(event) | {"level": event["level"]})
        elif kind == "train_sensed":
            blank = dict.fromkeys([*(f"{name}_s" for name in DOOR_TIMES), "departed_s"])
            stays.append(stay := {"train": event["train"], "entered_s": event["t_s"], **blank})
        elif stay is None:
            continue
        elif kind == "opening_judged" and "verdict" not in stay:
            stay.update(details_of(event), t_s=event["t_s"])
        elif kind in DOOR_TIMES and (kind in LAST_TIMES or stay[FIRST_TIMES[kind]] is None):
            stay[f"{kind}_s"] = event["t_s"]
        elif kind == "train_gone":
            stay["departed_s"], stay = event["departed_s"], None
    calls = [stay for stay in stays if "verdict" in stay]
    return {"calls": calls, "trains_without_a_call": len(stays) - len(calls), "findings": findings}
