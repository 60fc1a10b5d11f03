"""Changes a scenario by a setting's name: a path such as `line.crew.stop_sd_mm`, or its last word alone."""

from typing import Any

from simulation.scenario.schema import Options
from stations.spec import (
    CarTypeSpec,
    CrewSpec,
    LineSpec,
    PassengerSpec,
    PlatformSpec,
    PointsSpec,
    SignallingSpec,
    TrackSpec,
)
from stations.spec.base import Named, Spec, number
from stations.spec.problems import quoted, refusal, unknown
from stations.spec.track import standard_balises

EVERY = "*"
BALISE_SPACING = "balise_spacing_m"
# Where a bare name is looked for. The first that has it wins.
_HOMES: dict[str, type[Spec]] = {
    "options": Options,
    "line": LineSpec,
    "line.crew": CrewSpec,
    "line.passengers": PassengerSpec,
    "line.signalling": SignallingSpec,
    "line.stations.*.platforms.*": PlatformSpec,
    "line.car_types.*": CarTypeSpec,
    "line.tracks.*": TrackSpec,
    "line.points.*": PointsSpec,
}
SHORT_NAMES = {
    name: [f"{home}.{name}"]
    for home, spec in reversed(_HOMES.items())
    for name in spec.model_fields
    if name not in Named.model_fields
} | {name: [f"trains.*.{name}", f"fleet.*.{name}"] for name in ("car_type", "driving", "run_s", "load_percent")}


class _Spacing(Spec):
    balise_spacing_m: float = number(None, 10, 100_000, "Between the line's balises, at most.")


def changed(scenario: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """`scenario` has its line in place and every default written out. It is left as it is."""
    for name, value in changes.items():
        if name == BALISE_SPACING:
            name, value = "line.balises", _balises(scenario["line"], _Spacing.parse({name: value}).balise_spacing_m)
        if name not in scenario and name not in SHORT_NAMES and "." not in name:
            raise refusal("", unknown("setting", name, [*scenario, *SHORT_NAMES, BALISE_SPACING]))
        places: list[str] = []
        for path in [name] if name in scenario else SHORT_NAMES.get(name, [name]):
            scenario = _with(scenario, path.split("."), value, places)
        if not places:
            raise refusal("", f"the scenario has nothing with the setting {quoted(name)}")
    return scenario


def _with(whole: Any, path: list[str], value: Any, places: list[str]) -> Any:
    """Adds to `places` each time that it sets the value."""
    if not path:
        places.append("")
        return value
    step, *rest = path
    if isinstance(whole, dict):
        if step not in whole:
            raise refusal("", unknown("key", step, whole))
        return whole | {step: _with(whole[step], rest, value, places)}
    if not isinstance(whole, list):
        raise refusal("", f"{quoted(whole)} has no part {quoted(step)}")
    names = [_name_of(entry) for entry in whole]
    if step != EVERY and step not in names:
        names = [str(index) for index in range(len(whole))] if step.isdecimal() or not any(names) else names
        if step not in names:
            raise refusal("", unknown("entry", step, names))
    return [_with(e, rest, value, places) if step in (EVERY, name) else e for name, e in zip(names, whole, strict=True)]


def _name_of(entry: Any) -> str | None:
    return (entry.get("slug") or entry.get("id") or entry.get("name")) if isinstance(entry, dict) else None


def _balises(line: dict[str, Any], spacing_m: float) -> list[dict[str, Any]]:
    """The tags of points stay where they are."""
    tags = {points["tag"] for points in line["points"]}
    laid = (balise for track in line["tracks"] for balise in standard_balises(TrackSpec.parse(track), spacing_m))
    return [b for b in line["balises"] if b["slug"] in tags] + [b.model_dump() for b in laid if b.slug not in tags]
