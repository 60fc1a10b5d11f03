"""A run's calls, stop errors and headline figures, up to a moment."""

from statistics import fmean, stdev
from typing import Any

from simulation.engine.common.event_kinds import ALARMS, HAZARDS
from simulation.engine.readout.calls import CALL_KINDS, CallBook
from simulation.models import Run
from simulation.runs.archive import event_count_at, events_of, setup_of

COUNTS = ("alighted", "boarded", "left_behind")


def calls_of(run: Run, to_ms: int | None = None) -> list[dict[str, Any]]:
    book = CallBook()
    for event in events_of(run.id, kind__in=CALL_KINDS, seq__lte=event_count_at(run, to_ms)):
        book.note(event)
    return book.calls


def report_of(run: Run, to_ms: int | None = None) -> dict[str, Any]:
    visits = calls_of(run, to_ms)
    calls = [call for call in visits if call["halts"]]
    events = run.events.filter(seq__lte=event_count_at(run, to_ms))
    tolerances_mm = {platform.slug: int(platform.tolerance_mm) for platform in setup_of(run.id).line.platforms}
    stops: dict[tuple[str, str], list[int]] = {}
    for call in calls:
        stops.setdefault((call["platform"], call["car_type"]), []).append(call["halts"][0]["error_mm"])
    errors_mm = [error_mm for group in stops.values() for error_mm in group]
    standing_s = [call["departed_s"] - call["arrived_s"] for call in calls if call["departed_s"] is not None]
    late_s, headways_s = ([call[key] for call in calls if call[key] is not None] for key in ("late_s", "headway_s"))
    figures = {
        "calls": len(calls),
        "hazards": events.filter(kind__in=HAZARDS).count(),
        "alarms": events.filter(kind__in=ALARMS).count(),
        "first_halts_in_tolerance": sum(abs(c["halts"][0]["error_mm"]) <= tolerances_mm[c["platform"]] for c in calls),
        "mean_error_mm": _mean(errors_mm),
        "sd_error_mm": round(stdev(errors_mm), 1) if len(errors_mm) > 1 else None,
        "mean_standing_s": _mean(standing_s),
        "longest_standing_s": round(max(standing_s), 1) if standing_s else None,
        "mean_late_s": _mean(late_s),
        "most_late_s": max(late_s, default=None),
        "mean_headway_s": _mean(headways_s),
        "longest_headway_s": max(headways_s, default=None),
    }
    people = _people_by_platform(visits) if setup_of(run.id).journeys else None
    if people is not None:
        figures |= {key: sum(each[key] for each in people) for key in COUNTS}
    return {
        "figures": figures,
        **({} if people is None else {"people": people}),
        "stops": [
            {"platform": platform, "car_type": car_type, "tolerance_mm": tolerances_mm[platform], "errors_mm": group}
            for (platform, car_type), group in stops.items()
        ],
    }


def _people_by_platform(calls: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A train that skips a stop leaves people behind too."""
    sums: dict[str, dict[str, int]] = {}
    for call in calls:
        own = sums.setdefault(call["platform"], dict.fromkeys(COUNTS, 0))
        for key in COUNTS:
            own[key] += call[key]
    return [{"platform": slug, **own} for slug, own in sums.items()]


def _mean(values: list[Any]) -> float | None:
    return round(fmean(values), 1) if values else None
