"""A platform's standing in figures and words, as the command, the API and the workbook give it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from math import isnan, sqrt
from typing import Any

import numpy as np

from simulation.health.days import day_text
from simulation.health.figures import Start
from simulation.health.standing import STROKES, Part, Standing, Stroke
from simulation.health.sums import Moments, Sums

TREND_PERIODS = 30
# The stops and the sensors are of this many of the newest days with calls.
RECENT_DAYS = 30
# To rank a reopening door among slowing ones, by the time that it costs a call.
REOPENING_S = 6

Report = dict[str, Any]


def platform_report(standing: Standing, names: Mapping[str, str], most_doors: int | None = None) -> Report:
    """`most_doors` limits those with no finding."""
    days, doors = standing.days, standing.doors
    ranked = _ranked(doors) if doors else []
    found = sum(doors.finding(column) is not None for column in ranked) if doors else 0
    shown = ranked if most_doors is None else ranked[: max(found, most_doors)]
    return {
        "calls": sum(sums.calls for _, sums in days),
        "days": len(days),
        "first_day": day_text(days[0][0]),
        "last_day": day_text(days[-1][0]),
        **_column(standing.whole, 0, None),
        "doors_found": found,
        "doors": [
            {"door": column + 1, "name": names.get(number := str(column + 1), number)}
            | _column(part, column, standing.whole)
            for column in shown
            if (part := doors)
        ],
    }


def details_of(standing: Standing) -> Report:
    recent = standing.days[-RECENT_DAYS:]
    return {"stops": _stops(recent), "disagreements": _disagreements(recent), "warnings": _limits(standing)}


def worst_first(report: Report) -> tuple[bool, float]:
    """A sorting key, for a door or a platform."""
    changes_s = [report[name]["change_s"] for name in STROKES if report[name]["change_s"] is not None]
    if report["reopenings"]["is_reopening"]:
        changes_s.append(REOPENING_S * report["reopenings"]["percent"] / 100)
    return min([(report["finding"] is None, -max(changes_s, default=-1)), *map(worst_first, report.get("doors", ()))])


def chart_of(standing: Standing, door: int | None) -> list[Report]:
    """Each period of a door, or of the platform."""
    part, column = (standing.doors, door - 1) if door and standing.doors else (standing.whole, 0)
    rows: list[Report] = [
        {"day": day_text(period.day), "part": period.part, "calls": period.sums.calls} for period in standing.periods
    ]
    for name, stroke in part.strokes.items():
        is_relative = part is not standing.whole and stroke.way.is_relative
        usual_s = _level_s(standing.whole.strokes[name]) if is_relative else np.zeros(len(rows))
        own_s = np.where(stroke.series.calls > 0, stroke.series.mean_s, np.nan) + usual_s[:, None]
        # The middle four fifths of the doors.
        ordered, count = np.sort(own_s, 1), np.isfinite(own_s).sum(1)
        low_s, high_s = (ordered[np.arange(len(rows)), (count * share).astype(int)] for share in (0.1, 0.9))
        expected_s = np.where(part.is_current[:, column], usual_s + stroke.trend.baseline_s[column], np.nan)
        for at, row in enumerate(rows):
            row[name] = {
                "time_s": _rounded(own_s[at, column]),
                "baseline_s": _rounded(expected_s[at]),
                "neighbours_s": [_rounded(low_s[at]), _rounded(high_s[at])] if is_relative and count[at] else None,
            }
    others = [table.sum(1) - table[:, column] for table in (part.reopened, part.closings)]
    for at, row in enumerate(rows):
        row["reopened_percent"] = _percent(part.reopened[at, column], part.closings[at, column])
        row["neighbours_reopened_percent"] = _percent(others[0][at], others[1][at])
    return rows


def _ranked(doors: Part) -> list[int]:
    """The columns of the doors that a log has told of, in the order of `worst_first`."""
    is_logged = doors.closings.any(0) | np.any([stroke.series.calls.any(0) for stroke in doors.strokes.values()], 0)
    reopenings = doors.reopenings
    lost_s = np.where(reopenings.is_reopening, REOPENING_S * reopenings.reopened / np.maximum(reopenings.calls, 1), -1)
    for stroke in doors.strokes.values():
        lost_s = np.fmax(lost_s, stroke.trend.change_s)
    return sorted(np.flatnonzero(is_logged).tolist(), key=lambda each: (doors.finding(each) is None, -lost_s[each]))


def _column(part: Part, column: int, whole: Part | None) -> Report:
    """`whole` is the platform, if this is one of its doors."""
    report: Report = {"finding": part.finding(column)}
    for name, stroke in part.strokes.items():
        trend, baseline_s = stroke.trend, float(stroke.trend.baseline_s[column])
        if whole and stroke.way.is_relative:
            # As it would be now, had it changed only as its neighbours have.
            newest = trend.recent if trend.recent[:, column].any() else trend.baseline
            level_s = _level_s(whole.strokes[name])[newest[:, column]]
            baseline_s += float(level_s.mean()) if len(level_s) else 0
        report[name] = {
            "start": stroke.way.start.value,
            "end": stroke.way.end.value,
            "is_slowing": bool(trend.is_slowing[column]),
            "baseline_s": _rounded(baseline_s),
            "recent_s": _rounded(baseline_s + trend.change_s[column]),
            "change_s": _rounded(trend.change_s[column]),
        }
    own = part.reopenings
    report["reopenings"] = {
        "is_reopening": bool(own.is_reopening[column]),
        "calls": int(own.calls[column]),
        "reopened": int(own.reopened[column]),
        "percent": _percent(own.reopened[column], own.calls[column]),
        "baseline_percent": _rounded(100 * own.baseline_share[column], 1),
        "neighbours_percent": _rounded(100 * own.usual_share[column], 1),
    }
    return report | _small_trend(part, column, report)


def _level_s(stroke: Stroke) -> Any:
    """The platform's usual time in each period. Nought where nothing gives the doors' times a start."""
    return stroke.series.mean_s[:, 0] * (stroke.series.calls[:, 0] > 0)


def _small_trend(part: Part, column: int, report: Report) -> Report:
    """Of the figure that matters most."""
    if report["finding"] == "reopening":
        last = zip(part.reopened[-TREND_PERIODS:, column], part.closings[-TREND_PERIODS:, column], strict=True)
        return {"trend_of": "reopenings", "trend": [_percent(*each) for each in last]}
    # The closing, which holds trains up, unless the opening tells more.
    name = "opening" if report["opening"]["is_slowing"] and not report["closing"]["is_slowing"] else "closing"
    series, baseline_s = part.strokes[name].series, part.strokes[name].trend.baseline_s[column]
    changes_s = np.where(series.calls[:, column] > 0, series.mean_s[:, column] - baseline_s, np.nan)
    return {"trend_of": name, "trend": [_rounded(each) for each in changes_s[-TREND_PERIODS:].tolist()]}


def _stops(days: Sequence[tuple[date, Sums]]) -> list[Report]:
    by_car: dict[str, list[Moments]] = defaultdict(list)
    for _, sums in days:
        for car_type, moments in sums.stops_mm.items():
            by_car[car_type].append(moments)
    stops = []
    for car_type, own in sorted(by_car.items()):
        calls = sum(each.calls for each in own)
        mean_mm = sum(each.calls * each.mean for each in own) / calls
        squares = sum((each.calls - 1) * each.variance + each.calls * (each.mean - mean_mm) ** 2 for each in own)
        scatter_mm = round(sqrt(squares / (calls - 1))) if calls > 1 else None
        stops.append({"car_type": car_type or None, "calls": calls, "mean_mm": round(mean_mm), "sd_mm": scatter_mm})
    return stops


def _disagreements(days: Sequence[tuple[date, Sums]]) -> list[Report]:
    counts, last_days = Counter[tuple[str, str]](), {}
    for day, sums in days:
        for kind, sensor, count in sums.disagreements:
            counts[kind, sensor] += count
            last_days[kind, sensor] = day_text(day)
    return [
        {"kind": kind, "sensor": sensor or None, "count": count, "last_day": last_days[kind, sensor]}
        for (kind, sensor), count in counts.most_common()
    ]


def _limits(standing: Standing) -> list[str]:
    """What could not be judged, and why."""
    closing, limits = standing.whole.strokes["closing"], []
    if not standing.doors:
        limits.append("The logs tell only of all PSDs together, so no door can be named. Log psd_1_closed and so on.")
    if closing.way.start is Start.TRAIN_DOORS:
        limits.append(
            "With no psd_command, the PSDs are timed from the train's doors, so both slowing alike cannot be seen."
        )
    parts = filter(None, (standing.whole, standing.doors))
    if not any(np.isfinite(stroke.trend.change_s).any() for part in parts for stroke in part.strokes.values()):
        limits.append("There are too few calls, in all or since the last repair, to tell whether doors are slowing.")
    return limits


def _percent(count: float, calls: float) -> float | None:
    return round(float(100 * count / calls), 1) if calls else None


def _rounded(value: float, digits: int = 3) -> float | None:
    return None if isnan(value) else round(float(value), digits) + 0.0
