"""A shadow's result, as the command and the API give it."""

from collections.abc import Iterable
from typing import Any

from simulation.engine.common.events import Event, time_ms_of
from simulation.engine.shadow.shadow import Shadow
from simulation.engine.shadow.summary import summarise
from simulation.field.log_reader import Log
from simulation.field.ordering import merged
from simulation.field.times import Clock
from stations.spec import LineSpec, PlatformSpec


def judge(log: Log, line: LineSpec, platform: PlatformSpec, silence_s: float) -> dict[str, Any]:
    """A whole log at once, with no run. It has at least one row."""
    assert log.clock is not None
    ordered = merged([], log.readings)
    origin_ms = log.clock.origin_ms(ordered.readings[0].at_ms)
    readings = (reading._replace(at_ms=reading.at_ms - origin_ms) for reading in ordered.readings)
    return {
        "line": line.slug,
        "platform": platform.slug,
        "is_simulated": log.is_simulated,
        "rows": len(ordered.readings),
        "repeated_rows": ordered.repeated,
        "late_rows": ordered.late,
        "warnings": log.warnings,
    } | result_of(Shadow.of(line, platform, silence_s).run(readings), log.clock, origin_ms)


def result_of(events: Iterable[Event], clock: Clock | None, origin_ms: int) -> dict[str, Any]:
    """Each call and finding also gets its `time`, as the log writes it."""
    summary = summarise(events)
    if clock:
        for entry in (*summary["calls"], *summary["findings"]):
            entry["time"] = clock.text(origin_ms + time_ms_of(entry))
    return summary
