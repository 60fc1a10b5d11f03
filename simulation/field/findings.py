"""A shadow's result, as the command and the API give it."""

from collections.abc import Iterable
from typing import Any

from simulation.engine.common.events import Event, time_ms_of
from simulation.engine.shadow.summary import summarise
from simulation.field.times import Clock


def result_of(events: Iterable[Event], clock: Clock | None, origin_ms: int) -> dict[str, Any]:
    """Each call and finding also gets its `time`, as the log writes it."""
    summary = summarise(events)
    if clock:
        for entry in (*summary["calls"], *summary["findings"]):
            entry["time"] = clock.text(origin_ms + time_ms_of(entry))
    return summary
