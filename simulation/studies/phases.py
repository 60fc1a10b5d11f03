"""When and where a fault matrix injects: the phases of one train's call or route, and the devices on its way."""

from collections.abc import Iterator
from dataclasses import dataclass

from simulation.engine.common.events import Event
from simulation.scenario.catalogue import Device
from simulation.scenario.setup import Setup
from simulation.scenario.targets import BASE_STATION, platform_devices, psd_name, train_devices, train_door_name
from simulation.scenario.working import Working

# Each phase after the approach begins at the first such event of the train, and so many seconds later.
CALL_PHASES = {
    "stopping": ("halted", -5),
    "doors opening": ("train_doors_opened", 0.5),
    "dwell": ("train_doors_closed", -15),
    "doors closing": ("train_doors_closed", -1),
    "departure": ("departed", 0.5),
}
ROUTE_PHASES = {
    "key granted": ("key_granted", 0),
    "points moving": ("points_ordered", 1),
    "route set": ("route_set", 0.5),
    "on the points": ("key_released", -8),
    "release": ("key_released", 0),
}
# By then a train has left the platform before, so a fault of its own does not hold it there.
CLEARING_S = 25


@dataclass(frozen=True, slots=True)
class Passage:
    """A call, or with no platform a route."""

    train: str
    platform: str | None
    phases_s: dict[str, float]
    devices: list[tuple[str, Device]]


def route_of(setup: Setup, working: Working, own: list[Event]) -> Passage | None:
    """`own` are that train's events, with no fault."""
    if not (phases_s := _phases_s(ROUTE_PHASES, own, _entered_s(own))):
        return None
    keys = [event["subject"] for event in own if event["kind"] == "key_granted"]
    crossings = [crossing.slug for crossing in setup.line.crossings]
    devices = [
        *_on_board(working),
        *((slug, Device.CROSSING if slug in crossings else Device.POINTS) for slug in keys),
        *((points.tag, Device.BALISE) for points in setup.line.points if points.slug == keys[0]),
    ]
    return Passage(working.id, None, phases_s, devices)


def calls_of(setup: Setup, working: Working, own: list[Event]) -> Iterator[Passage]:
    """Those that it makes whole, from the halt to the departure."""
    start, approach_s = 0, _entered_s(own)
    for end, event in enumerate(own, 1):
        if event["kind"] == "departed":
            if phases_s := _phases_s(CALL_PHASES, own[start:end], approach_s):
                if start:
                    phases_s["approach"] = min(phases_s["approach"], phases_s["stopping"])
                devices = [*_on_board(working), *_at_platform(setup, working, event["platform"], own[start:])]
                yield Passage(working.id, event["platform"], phases_s, devices)
            start, approach_s = end, event["t_s"] + CLEARING_S


def _entered_s(own: list[Event]) -> float:
    return next((float(event["t_s"]) for event in own if event["kind"] == "train_entered"), 0.0)


def _phases_s(phases: dict[str, tuple[str, float]], events: list[Event], approach_s: float) -> dict[str, float]:
    """Empty unless every phase comes."""
    first_s = {event["kind"]: event["t_s"] for event in reversed(events)}
    if not all(kind in first_s for kind, _ in phases.values()):
        return {}
    times_s = {"approach": approach_s} | {name: first_s[kind] + later_s for name, (kind, later_s) in phases.items()}
    return {name: max(0.0, round(at_s, 2)) for name, at_s in times_s.items()}


def _on_board(working: Working) -> Iterator[tuple[str, Device]]:
    yield from ((name, kind) for name, kind in train_devices(working) if kind is not Device.TRAIN_DOOR)
    yield BASE_STATION, Device.BASE_STATION


def _at_platform(setup: Setup, working: Working, slug: str, events: list[Event]) -> Iterator[tuple[str, Device]]:
    """Doors are alike, so one in the middle stands for each kind. So do one balise and one stop marker."""
    platform = setup.network.platforms[slug]
    door = min(len(platform.psds), len(working.car_type.door_positions_mm)) // 2
    yield from ((n, kind) for n, kind in platform_devices(platform) if kind not in (Device.PSD, Device.BALISE))
    yield f"{slug}/{psd_name(platform.psds[door].number)}", Device.PSD
    yield f"{working.id}/{train_door_name(platform.side, door + 1)}", Device.TRAIN_DOOR
    balises = [event["balise"] for event in events if event["kind"] == "balise_read"]
    markers = [name for name in balises if name.startswith(f"{slug}/")]
    yield from ((name, Device.BALISE) for name in [*[n for n in balises if "/" not in n][:1], *markers[-1:]])
