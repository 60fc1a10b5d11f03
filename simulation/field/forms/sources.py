"""Which column or tag gives each signal: by the point map, and else by its own name."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from simulation.field.forms.headings import Fit, meaning_of, own_signals
from simulation.field.forms.hints import Hints
from simulation.field.forms.layout import index_of
from simulation.field.point_map import Point, PointMap
from simulation.field.signals import ONE_PSD, lacking
from simulation.field.values import DOOR_WORDS, BadValueError, value_in
from stations.sheets.table import key_of
from stations.spec.problems import refusal


class Source(NamedTuple):
    # Its place among the names.
    at: int
    point: Point


@dataclass(slots=True)
class Sources:
    by_signal: dict[str, Source] = field(default_factory=dict)
    # What the map names and the log lacks, by signal.
    absent: dict[str, str] = field(default_factory=dict)
    is_remembered: bool = False
    warnings: list[str] = field(default_factory=list)


def sources_in(
    names: list[str], samples: Callable[[int], Sequence[str]], car_types: Collection[str], hints: Hints
) -> Sources:
    """`names` are headings or tags, blank where they are out of the question."""
    mapped = _mapped(names, hints.any_map)
    if not hints.point_map and (not mapped or _is_in_own_names(names, mapped, hints)):
        return _beside(_named(names, samples, car_types, hints, {}), mapped)
    found = Sources(_named(names, samples, car_types, hints, mapped).by_signal | mapped, {}, not hints.point_map)
    if point_map := hints.any_map:
        wanted = {name: point.name_in_file for name, point in point_map.signals.items()}
        found.absent = {name: wish for name, wish in wanted.items() if wish and name not in mapped}
    return found


def _is_in_own_names(names: list[str], mapped: dict[str, Source], hints: Hints) -> bool:
    """A batch may hold only a few signals."""
    own = own_signals(names, hints)
    return not lacking(own.values()) or (hints.is_batch and all(source.at in own for source in mapped.values()))


def _beside(own: Sources, remembered: dict[str, Source]) -> Sources:
    """The log's own names hold. The remembered map adds only what they leave open."""
    used, read = {source.at for source in own.by_signal.values()}, dict(own.by_signal)
    for name, (at, point) in remembered.items():
        if name not in read and at not in used:
            own.by_signal[name], own.is_remembered = Source(at, point), True
        elif name not in read or read[name].at != at or point.invert or point.bit is not None:
            own.warnings = ["The log is read by its own names, and not by the platform's remembered map."]
    return own


def _mapped(names: list[str], point_map: PointMap | None) -> dict[str, Source]:
    points = point_map.signals.items() if point_map else ()
    places = {name: index_of(point.name_in_file, names) for name, point in points if point.name_in_file}
    return {name: Source(at, point) for name, point in points if (at := places.get(name)) is not None}


def _named(
    names: list[str],
    samples: Callable[[int], Sequence[str]],
    car_types: Collection[str],
    hints: Hints,
    mapped: dict[str, Source],
) -> Sources:
    claims: dict[str, list[tuple[Fit, int]]] = {}
    used = {source.at for source in mapped.values()}
    for at, name in enumerate(names):
        meaning = meaning_of(name, hints) if name and at not in used else None
        if meaning and meaning.signal not in mapped and _holds(*meaning, samples(at), car_types):
            claims.setdefault(meaning.signal, []).append((meaning.fit, at))
    found = Sources()
    for signal, own in claims.items():
        (fit, at), *others = sorted(own)
        if others and others[0][0] is fit:
            if fit is Fit.OWN_NAME:
                raise refusal("header", f"has two columns for {signal}; rename or remove one")
            continue
        # With no `closed` beside it, a door's `open` is its one signal.
        if (one := ONE_PSD.fullmatch(signal)) and fit is Fit.SYNONYM and one[2] == "open":
            closed = f"psd_{one[1]}_closed"
            if closed not in claims and closed not in mapped and closed not in hints.earlier_signals:
                signal, fit = closed, Fit.OPPOSITE
        found.by_signal[signal] = Source(at, Point(column=names[at][:500], invert=fit is Fit.OPPOSITE))
    return found


def _holds(signal: str, fit: Fit, samples: Sequence[str], car_types: Collection[str]) -> bool:
    """A name that is not our own counts only where the values bear it out."""
    if fit is Fit.NEEDS_WORDS:
        return any(key_of(cell) in DOOR_WORDS for cell in samples)
    return fit is Fit.OWN_NAME or not samples or any(is_readable(signal, cell, car_types) for cell in samples)


def is_readable(signal: str, cell: str, car_types: Collection[str]) -> bool:
    try:
        value_in(signal, cell, car_types)
    except BadValueError:
        return False
    return True
