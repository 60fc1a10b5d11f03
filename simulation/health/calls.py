"""The figures of the calls among a shadow's events."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median_high
from typing import Any, NamedTuple

from simulation.engine.common.events import Event, time_ms_of
from simulation.engine.common.reading import PSD_CLOSED, Reading
from simulation.engine.shadow.summary import summarise
from simulation.health.figures import End, Figures, Start, Stroke
from simulation.health.strokes import closing_of, opening_of
from simulation.health.switches import switches_in
from stations.spec import PlatformSpec

DISAGREEMENTS = ("sensor_stuck", "sensor_chattering", "sensor_fault", "tcu_disagrees")
# The command may come before a coarse log shows the train.
LEAD_MS = 5_000
# Doors that open nearly together would fall now in one group and now in the other, by the very lag that is measured.
CLEAR_LEAD_MS = 250
USUAL_POLLS_MS = 1_200
# Doors that open again after so long begin another call.
APART_MS = 30_000

# The readings between two times, the second None for the log's end, after the one that held at the first.
Between = Callable[[int, int | None], Sequence[Reading]]


class Call(NamedTuple):
    # Of its last event.
    seq: int
    # When its first door opened, as the shadow counts, and how long until its last one locked.
    at_ms: int
    length_ms: int
    figures: Figures


def calls_in(events: Iterable[Event], between: Between, platform: PlatformSpec, has_ended: bool) -> Iterator[Call]:
    """Each takes the sensors' findings since the train before. One that is still there counts once the log ends."""
    own: list[Event] = []
    for event in events:
        own.append(event)
        if event["kind"] == "train_gone":
            yield from _calls(own, time_ms_of(event), between, platform) or _findings_alone(own)
            own = []
    if has_ended:
        yield from _calls(own, None, between, platform) or _findings_alone(own)


def figures_of(call: dict[str, Any], readings: Sequence[Reading], platform: PlatformSpec, **more: Any) -> Figures:
    """`call` is from the shadow's summary, and `readings` are those of its stay."""
    resolution_ms = _resolution_ms(call, readings)
    switches = switches_in(readings, resolution_ms)
    if call.get("is_partial"):
        # The shadow saw that the logger was away while doors moved.
        for door in switches.psds:
            door.holes.append((readings[0].at_ms, readings[-1].at_ms))
    closing, reopenings = closing_of(switches, (platform.psd_open_s + platform.psd_close_s) * 1000, resolution_ms)
    psds_ms = min((at_ms for door in switches.psds for at_ms in door.leavings(PSD_CLOSED)), default=None)
    train_ms = switches.train_doors.leavings(PSD_CLOSED)
    psds_first = psds_ms is not None and bool(train_ms) and psds_ms + CLEAR_LEAD_MS + resolution_ms < train_ms[0]
    stop = {"car_type": call["car_type"], "error_mm": call["error_mm"]}
    opening = opening_of(switches)
    return Figures(switches.each_door, opening, closing, reopenings, resolution_ms, psds_first, **stop, **more)


def _resolution_ms(call: dict[str, Any], readings: Sequence[Reading]) -> int:
    judged_ms = round((call.get("resolution_s") or 0) * 1000)
    if judged_ms > USUAL_POLLS_MS:
        # The shadow goes by the sensors, which some logs give only at rest. The doors' rows tell better.
        gaps_ms = (now.at_ms - before.at_ms for before, now in pairwise(readings) if now.at_ms > before.at_ms)
        judged_ms = min([judged_ms, *gaps_ms])
    return max(judged_ms, median_high(reading.within_ms for reading in readings))


def _calls(events: list[Event], to_ms: int | None, between: Between, platform: PlatformSpec) -> list[Call]:
    """Of one stay. It has several where the doors work again after a while: at a terminus, or by a stuck position."""
    if not (calls := summarise(events)["calls"]):
        return []
    call, found = calls[-1], _disagreements(events)
    own, cycles = [], _cycles(between(round(call["entered_s"] * 1000) - LEAD_MS, to_ms))
    # Of several, the shadow does not say which it missed a part of.
    call["is_partial"] &= len(cycles) == 1
    for readings in cycles:
        if opened := [index for index, each in enumerate(readings) if not _is_shut(each)]:
            at_ms, closed_ms = readings[opened[0]].at_ms, readings[min(opened[-1] + 1, len(readings) - 1)].at_ms
            figures = figures_of(call, readings, platform, disagreements=found)
            own.append(Call(events[-1]["seq"], at_ms, closed_ms - at_ms, figures))
            call, found = call | {"error_mm": None}, []
    return own


def _cycles(readings: Sequence[Reading]) -> list[Sequence[Reading]]:
    """Each from the last row before the doors began to open. One that began before the log did is left out."""
    starts, idle_ms = list[int](), None
    for index, (before, now) in enumerate(pairwise(readings)):
        if before.train_doors_closed and not before.psd_command:
            idle_ms = before.at_ms if idle_ms is None else idle_ms
            begins = now.psd_command or not now.train_doors_closed or (before.psd_closed and not now.psd_closed)
            if begins and (not starts or now.at_ms - idle_ms >= APART_MS):
                starts.append(index)
            idle_ms = None if begins else idle_ms
        else:
            idle_ms = None
    return [readings[first : last + 1] for first, last in pairwise([*starts, len(readings)])]


def _is_shut(reading: Reading) -> bool:
    return reading.psd_closed and reading.train_doors_closed


def _findings_alone(events: list[Event]) -> list[Call]:
    """A stuck sensor may keep the doors shut, and then there is no call to tell of it."""
    if not (found := _disagreements(events)):
        return []
    at_ms = next(time_ms_of(each) for each in events if each["kind"] in DISAGREEMENTS)
    opening, closing = (Stroke(Start.FIRST_DOOR, end, [None]) for end in (End.UNLOCKED, End.LOCKED))
    figures = Figures(False, opening, closing, [None], disagreements=found, is_call=False)
    return [Call(events[-1]["seq"], at_ms, 0, figures)]


def _disagreements(events: list[Event]) -> list[tuple[str, str]]:
    return [(each["kind"], each["subject"].partition("/")[2]) for each in events if each["kind"] in DISAGREEMENTS]
