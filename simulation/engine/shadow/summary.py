"""A shadow's calls and findings, and the checks that it could not make, gathered from its events."""

from collections import Counter
from collections.abc import Iterable
from statistics import median_high
from typing import Any, Final

from simulation.engine.common.events import ALARM_LEVELS, Event, details_of
from simulation.engine.readout.calls import FIRST_TIMES, LAST_TIMES
from simulation.engine.readout.result import finding_of
from simulation.engine.shadow.limits import LIMITS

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
            blank = dict.fromkeys([*(f"{name}_s" for name in DOOR_TIMES), "departed_s", "resolution_s"])
            stays.append(stay := {"train": event["train"], "entered_s": event["t_s"], **blank, "is_partial": False})
        elif stay is None:
            continue
        elif kind == "opening_judged" and "verdict" not in stay:
            stay.update(details_of(event), t_s=event["t_s"], limits=f"{event.get('limits', '')} not_left")
        elif kind in DOOR_TIMES:
            stay["is_partial"] |= event.get("is_late", False)
            if kind in LAST_TIMES or stay[FIRST_TIMES[kind]] is None:
                stay[f"{kind}_s"] = event["t_s"]
        elif kind == "train_gone":
            stay.update({"limits": ""} | details_of(event))
            stay = None
    calls = [stay for stay in stays if "verdict" in stay]
    for stay in stays:
        stay["resolution_s"] = stay["resolution_s"] or None
    resolutions_s = [stay["resolution_s"] for stay in calls or stays if stay["resolution_s"]]
    return {
        "calls": calls,
        "trains_without_a_call": len(stays) - len(calls),
        "findings": findings,
        "resolution_s": median_high(resolutions_s) if resolutions_s else None,
        "unchecked": _unchecked(Counter([name for call in calls for name in set(call.pop("limits").split())])),
    }


def _unchecked(counts: Counter[str]) -> list[dict[str, Any]]:
    return [
        {"check": check, "reason": reason, "calls": counts[name]}
        for name, (checks, reason) in LIMITS.items()
        for check in checks
        if counts[name]
    ]
