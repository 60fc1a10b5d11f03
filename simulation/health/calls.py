"""The figures of the calls among a shadow's events."""

from collections.abc import Callable, Iterable, Iterator, Sequence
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
            if call := _call(own, time_ms_of(event), between, platform) or _findings_alone(own):
                yield call
            own = []
    if has_ended and (call := _call(own, None, between, platform) or _findings_alone(own)):
        yield call


def figures_of(call: dict[str, Any], readings: Sequence[Reading], platform: PlatformSpec, **more: Any) -> Figures:
    """`call` is from the shadow's summary, and `readings` are those of its stay."""
    polls_ms = sorted(reading.within_ms for reading in readings)
    resolution_ms = max(round((call.get("resolution_s") or 0) * 1000), polls_ms[len(polls_ms) // 2])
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


def _call(events: list[Event], to_ms: int | None, between: Between, platform: PlatformSpec) -> Call | None:
    if not (calls := summarise(events)["calls"]):
        return None
    call = calls[-1]
    at_ms = time_ms_of(call)
    entered_ms = round(call["entered_s"] * 1000)
    readings = between(entered_ms - LEAD_MS, to_ms)
    # What the last train's doors did is not this one's.
    shut = [
        index
        for index, each in enumerate(readings)
        if each.at_ms < min(entered_ms + 1, at_ms) and each.train_doors_closed and not each.psd_command
    ]
    if not shut:
        # The log began with the doors open.
        return None
    figures = figures_of(call, readings[shut[-1] :], platform, disagreements=_disagreements(events))
    closed_s = max(call["t_s"], call["psd_closed_s"] or 0, call["train_doors_closed_s"] or 0)
    return Call(events[-1]["seq"], at_ms, round(closed_s * 1000) - at_ms, figures)


def _findings_alone(events: list[Event]) -> Call | None:
    """A stuck sensor may keep the doors shut, and then there is no call to tell of it."""
    if not (found := _disagreements(events)):
        return None
    at_ms = next(time_ms_of(each) for each in events if each["kind"] in DISAGREEMENTS)
    opening, closing = (Stroke(Start.FIRST_DOOR, end, [None]) for end in (End.UNLOCKED, End.LOCKED))
    return Call(
        events[-1]["seq"], at_ms, 0, Figures(False, opening, closing, [None], disagreements=found, is_call=False)
    )


def _disagreements(events: list[Event]) -> list[tuple[str, str]]:
    return [(each["kind"], each["subject"].partition("/")[2]) for each in events if each["kind"] in DISAGREEMENTS]
