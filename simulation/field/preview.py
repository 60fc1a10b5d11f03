"""A look at a log before it is judged: what it holds, what we make of each name, and what it still lacks."""

from dataclasses import asdict
from typing import Any

from simulation.field.forms.guesses import guess_of
from simulation.field.forms.headings import meaning_of
from simulation.field.forms.hints import Hints
from simulation.field.forms.sources import is_readable
from simulation.field.forms.survey import Survey, survey_of
from simulation.field.log_reader import log_of
from simulation.field.logs import car_types_of, hints_for
from simulation.field.options import ShadowOptions, find_platform
from simulation.field.point_map import PointMap
from simulation.field.saved_maps import as_written, remembered
from simulation.field.signals import NAMES, lacking
from simulation.field.times import AmbiguousDateError
from stations.spec.problems import InvalidInputError

MOST_NAMES = 5_000
SAMPLES_SHOWN = 4


def preview_of(content: bytes, options: ShadowOptions, point_map: PointMap | None) -> dict[str, Any]:
    """Raises InvalidInputError only where the file holds no table."""
    line, platform = find_platform(options)
    saved, cars = remembered(line.slug, platform.slug), car_types_of(line)
    hints = hints_for(line, platform, options, point_map, None if point_map else saved)
    survey = survey_of(content, cars, options.encoding, hints)
    table, ends = survey.table, ("closed", "open")
    return {
        "has_tags": survey.has_tags,
        "headings": table.header,
        "columns": {role: table.header[at] for role, at in survey.layout.roles.items()},
        "names": _names(survey, cars, hints),
        "signals": [*NAMES, *(f"psd_{number}_{end}" for end in ends for number in sorted(hints.psds))],
        "door_names": {number: name for name, number in hints.psd_at.items()},
        "lacking": ([] if "time" in survey.layout.roles else ["time"]) + lacking(survey.sources.by_signal),
        "remembered_map": as_written(saved) if saved else None,
        "uses_remembered_map": survey.sources.is_remembered,
    } | _trial(survey, content, cars, hints)


def _names(survey: Survey, cars: list[str], hints: Hints) -> list[dict[str, Any]]:
    uses: dict[int, list[dict[str, Any]]] = {}
    for signal, (at, point) in survey.sources.by_signal.items():
        uses.setdefault(at, []).append({"signal": signal, "invert": point.invert, "bit": point.bit})
    places = [at for at, name in enumerate(survey.names) if name]
    places = sorted(sorted(places, key=lambda at: at not in uses)[:MOST_NAMES])
    guesses = {at: guess for at in places if (guess := guess_of(survey.names[at], hints))}
    offers = {
        at: {"signal": signal, "invert": invert, "bit": None}
        for at, (signal, invert) in guesses.items()
        if not meaning_of(survey.names[at], hints) or at not in uses
        if all(is_readable(signal, cell, cars) for cell in survey.samples[at][:SAMPLES_SHOWN])
    }
    return [
        {
            "name": survey.names[at],
            "samples": [cell[:40] for cell in survey.samples[at][:SAMPLES_SHOWN]],
            "uses": uses.get(at, []),
            "guess": offers.get(at),
        }
        for at in places
    ]


def _trial(survey: Survey, content: bytes, cars: list[str], hints: Hints) -> dict[str, Any]:
    """What comes of reading it as it stands."""
    try:
        log = log_of(survey, content, cars, hints)
    except InvalidInputError as error:
        orders = error.orders if isinstance(error, AmbiguousDateError) else []
        return {"problems": [asdict(each) for each in error.problems], "date_orders": orders}
    if not log.samples or not log.clock:
        return {"problems": [{"field": "", "message": "has no rows"}]}
    first, last = (log.clock.text(pick(each.at_ms for each in log.samples)) for pick in (min, max))
    return {"rows": len(log.samples), "first_time": first, "last_time": last, "warnings": log.warnings}
