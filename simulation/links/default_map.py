"""Where the emulator serves each signal. A URL that comes with no point map is read by this one."""

from typing import Any

from simulation.engine.common.signals import Verdict
from simulation.field.point_map import PointMap
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import refusal

# Each has the register of its place here. Then come the PSDs, sixteen to a pair of registers.
WHOLE_POINTS = (
    *("sensor_code", "psd_closed", "train_doors_closed", "psd_command", "laser_mm", "car_type", "verdict"),
    *("simulated", "heartbeat"),
)
FIRST_PSD_REGISTER = 10
NO_LASER = -32_768
MOST_UNITS = 247
NAMESPACE_INDEX = 2
TOPIC_ROOT = "station-twin"
STALE_S = 5


def default_map(protocol: str, line: LineSpec, platform: PlatformSpec, is_alone: bool = False) -> PointMap:
    """An emulator of one platform alone answers to any unit ID. With more, each has that of its place on the line."""
    names = [*WHOLE_POINTS, *(f"psd_{psd.number}_{end}" for psd in platform.psds for end in ("closed", "open"))]
    slug = platform.slug
    extras: dict[str, Any] = {"stale_s": STALE_S}
    if protocol == "modbus":
        points = {name: _register(name, line) for name in names}
        extras["unit"] = 1 if is_alone else _unit_of(line, platform)
    elif protocol == "opcua":
        points = {name: {"node": f"ns={NAMESPACE_INDEX};s={slug}.{name}"} for name in names}
    else:
        points = {name: {"topic": f"{TOPIC_ROOT}/{slug}/{name}"} for name in names}
        extras["online"] = {"topic": f"{TOPIC_ROOT}/{slug}/online"}
    extras |= {name: points.pop(name) for name in ("simulated", "heartbeat")}
    return PointMap.parse({"poll_ms": 100, **extras, "signals": points})


def _unit_of(line: LineSpec, platform: PlatformSpec) -> int:
    if (unit := [each.slug for each in line.platforms].index(platform.slug) + 1) > MOST_UNITS:
        raise refusal("platform", f"only a line's first {MOST_UNITS} platforms have a Modbus unit ID")
    return unit


def _register(name: str, line: LineSpec) -> dict[str, Any]:
    if name not in WHOLE_POINTS:
        _, number, end = name.split("_")
        pair, bit = divmod(int(number) - 1, 16)
        return {"holding": FIRST_PSD_REGISTER + 2 * pair + (end == "open"), "bit": bit}
    point: dict[str, Any] = {"holding": WHOLE_POINTS.index(name)}
    if name == "laser_mm":
        return point | {"type": "int16", "no_reading": NO_LASER}
    if name in ("car_type", "verdict"):
        words = [car.slug for car in line.car_types] if name == "car_type" else [each.value for each in Verdict]
        return point | {"no_reading": 0, "codes": {str(code): word for code, word in enumerate(words, 1)}}
    return point
