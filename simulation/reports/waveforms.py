"""The signals of trains, platforms and points as a value change dump (VCD, IEEE 1364), exact to the tick."""

from collections.abc import Iterator
from typing import IO, Any
from urllib.parse import quote

from vcd import VCDWriter

from simulation.engine.common.events import Event, time_ms_of
from simulation.engine.control.door_lamp import DoorLamp
from simulation.engine.wiring.driverless_cab import SIGNALS, SIGNALS_AT_REST
from simulation.models import Run
from simulation.runs.archive import events_of, setup_of
from simulation.runs.reels import owner_of
from stations.spec import Driving, LineSpec

HIGH = ("high", "up", "on", "lit")
# An event's signal, with its new level or with the detail that holds it.
FIXED: dict[str, tuple[str, int | str]] = {
    "psd_opened": ("psds_open", 1),
    "psd_closed": ("psds_open", 0),
    "train_doors_opened": ("doors_open", 1),
    "train_doors_closed": ("doors_open", 0),
    "key_granted": ("locked", 1),
    "key_released": ("locked", 0),
    "emergency_brake": ("emergency_brake", 1),
    "points_not_detected": ("detected", "none"),
}
WORDED = {
    "verdict": ("verdict", "verdict"),
    "points_ordered": ("commanded", "position"),
    "points_detected": ("detected", "position"),
}
KINDS = ("train_entered", "train_finished", "train_removed", "signal", "relay", "door_lamp", "alarm_cleared")

Levels = dict[str, int | str]
POINTS_AT_REST: Levels = {"locked": 0, "commanded": "normal", "detected": "normal"}


def write_signals(run: Run, owners: list[str], file: IO[str]) -> None:
    """Of the platforms, trains and points named, or else of all."""
    line, chosen = setup_of(run.id).line, {"owner__in": owners} if owners else {}

    def events(*kinds: str) -> Iterator[Event]:
        return events_of(run.id, 0, kind__in=kinds, seq__lte=run.event_count, **chosen)

    at_rest: dict[str, tuple[str, Levels]] = {
        **{each.slug: ("platforms", {"psds_open": 0, "verdict": "clear"}) for each in line.platforms},
        **{each.slug: ("points", POINTS_AT_REST) for each in line.keyed},
        **{each.slug: ("points", {"locked": 0}) for each in line.crossings},
        **{e["subject"]: ("trains", _train_at_rest(line, e.get("driving"))) for e in events("train_entered")},
    }
    with VCDWriter(file, timescale="1 ms", date="", comment="Simulated by Station Twin") as writer:
        variables = {
            (owner, name): _declare(writer, group, owner, name, level)
            for owner, (group, levels) in at_rest.items()
            if owner in owners or not owners
            for name, level in levels.items()
        }
        for event in events(*KINDS, *FIXED, *WORDED):
            owner = owner_of(event)
            for name, level in _changes(event, at_rest[owner][1]).items():
                if (owner, name) in variables:
                    writer.change(variables[owner, name], time_ms_of(event), level)
        writer.flush(run.sim_ms)


def _declare(writer: VCDWriter, group: str, owner: str, name: str, level: int | str) -> Any:
    # A name may hold spaces, or VCD's own keywords.
    scope = (group, quote(owner, safe="").replace(".", "%2E"))
    if isinstance(level, str):
        return writer.register_var(scope, name, "string", init=level)
    # A train's signals are unknown until it enters the line.
    return writer.register_var(scope, name, "wire", 1, "x" if group == "trains" else level)


def _train_at_rest(line: LineSpec, driving: str | None) -> Levels:
    if driving == Driving.DRIVERLESS:
        own = {name: bool(SIGNALS_AT_REST >> bit & 1) for bit, name in enumerate(SIGNALS)}
    else:
        own = DoorLamp(line.door_lamp_circuit, 0).relays() | {"door_lamp": True}
    return {name: int(high) for name, high in (own | {"doors_open": False, "emergency_brake": False}).items()}


def _changes(event: Event, at_rest: Levels) -> Levels:
    match kind := event["kind"]:
        case "train_entered":
            return at_rest
        case "train_finished" | "train_removed":
            return dict.fromkeys(at_rest, "x")
        case "signal" | "relay" | "door_lamp":
            return {event["subject"].partition("/")[2] or kind: int(event["state"] in HIGH)}
        case "alarm_cleared":
            return {"emergency_brake": 0} if event["alarm"] == "emergency_brake" else {}
        case _ if kind in WORDED:
            return {WORDED[kind][0]: event[WORDED[kind][1]]}
    return dict([FIXED[kind]])
