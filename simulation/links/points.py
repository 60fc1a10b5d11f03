"""What a link asks of its point map."""

import re
from collections.abc import Iterator, Sequence

from simulation.field.point_map import MODBUS_TABLES, Point, PointMap
from simulation.field.signals import is_bit, lacking
from simulation.field.values import BadValueError, value_in
from stations.spec.problems import Problem, quoted

# The points that tell of the source, and not of the platform.
OWN_POINTS = ("heartbeat", "online", "simulated")
SOURCES_OF = {"modbus": MODBUS_TABLES, "opcua": ("node",), "mqtt": ("topic",)}
REGISTERS = ("holding", "input")
KEYS_FOR = {"unit": MODBUS_TABLES, "type": REGISTERS, "low_word_first": REGISTERS, "field": ("topic",)}
NODE_ID = re.compile(
    r"(ns=(?P<index>[0-9]{1,4});|nsu=(?P<uri>[^;]+);)?"
    r"(?P<rest>i=[0-9]{1,9}|s=.+|g=[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}|b=.+)"
)


def points_of(point_map: PointMap) -> dict[str, Point]:
    return point_map.signals | {name: point for name in OWN_POINTS if (point := getattr(point_map, name))}


def register_count(point: Point) -> int:
    return 2 if point.type and point.type.endswith("32") else 1


def map_problems(point_map: PointMap, protocol: str) -> Iterator[Problem]:
    for need in lacking(point_map.signals):
        yield Problem("signals", f"lacks {need}")
    if point_map.unit is not None and protocol != "modbus":
        yield Problem("unit", "is for Modbus")
    if point_map.good_quality is not None and protocol != "mqtt":
        yield Problem("good_quality", "is for MQTT")
    if point_map.columns is not None:
        yield Problem("columns", "is for a file, not for a live link")
    for name, point in points_of(point_map).items():
        place = name if name in OWN_POINTS else f"signals.{name}"
        for problem in _point_problems(name, point, SOURCES_OF[protocol]):
            yield Problem(f"{place}.{problem.field}", problem.message)


def code_problems(point_map: PointMap, car_types: Sequence[str]) -> Iterator[Problem]:
    """Car types are a line's, so only who knows the line can check their codes."""
    if point := point_map.signals.get("car_type"):
        for problem in _code_problems("car_type", point, car_types):
            yield Problem(f"signals.car_type.{problem.field}", problem.message)


def _point_problems(name: str, point: Point, sources: Sequence[str]) -> Iterator[Problem]:
    source, is_register = point.source, point.source in REGISTERS
    if source not in sources:
        yield Problem(source, f"does not fit this URL, which takes {', '.join(sources)}")
        return
    for key, takers in KEYS_FOR.items():
        if source not in takers and getattr(point, key) is not Point.model_fields[key].default:
            yield Problem(key, f"does not go with `{source}`")
    if source in MODBUS_TABLES:
        if not (is_register or is_bit(name) or name in OWN_POINTS):
            yield Problem(source, "holds one bit, and this signal needs a register")
        if point.bit is not None and point.bit >= (bits := 16 * register_count(point) if is_register else 1):
            yield Problem("bit", f"should be at most {bits - 1} here")
        if getattr(point, source) + register_count(point) > 65_536:
            yield Problem(source, "leaves no room for its second register")
        if name in ("car_type", "verdict") and not point.codes:
            yield Problem("codes", "is required, to say what each number stands for")
    if point.scale is not None and name != "laser_mm":
        yield Problem("scale", "is for the laser")
    if point.node and not NODE_ID.fullmatch(point.node):
        yield Problem("node", f"should be a node's ID, such as ns=2;s=PSD.Closed, not {quoted(point.node)}")
    if point.topic and re.search(r"[+#\x00-\x1f]", point.topic):
        yield Problem("topic", "should be one topic, without + or #")
    if name not in (*OWN_POINTS, "car_type"):
        yield from _code_problems(name, point, ())


def _code_problems(name: str, point: Point, car_types: Sequence[str]) -> Iterator[Problem]:
    for code, meaning in (point.codes or {}).items():
        try:
            value_in(name, meaning, car_types)
        except BadValueError as error:
            yield Problem(f"codes.{code}", str(error))
