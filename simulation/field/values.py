"""What a cell, a register or a payload says, as the value of a signal."""

import re
from collections.abc import Collection

from simulation.engine.common.signals import Verdict
from simulation.field.point_map import Point
from simulation.field.signals import Value, is_bit
from stations.sheets.numbers import plain_number_in
from stations.sheets.table import is_nothing
from stations.spec.problems import quoted, unknown

MOST_LASER_MM = 1e6
TRUTHS = dict.fromkeys(("1", "1.0", "1,0", "true", "yes", "closed"), True) | dict.fromkeys(
    ("0", "0.0", "0,0", "false", "no", "open"), False
)
VERDICTS: dict[str, Verdict] = {verdict.value: verdict for verdict in Verdict} | dict(
    zip(("진입", "미달", "양호", "초과", "불명"), Verdict, strict=True)
)
_WHOLE = re.compile(r"0x[0-9a-f]{1,16}|0b[01]{1,64}|[0-9]{1,20}([.,]0+)?")


class BadValueError(ValueError):
    """Its text is the cause. The caller knows the place."""


def value_in(name: str, given: object, car_types: Collection[str], point: Point | None = None) -> Value:
    """`given` is text, a number or a truth. The point's `bit` and `invert` are applied."""
    text, invert = str(given).strip(), point is not None and point.invert
    if point and point.bit is not None:
        if (word := _whole_number(text)) is None:
            raise BadValueError(f"should be a whole number, not {quoted(text)}")
        return bool(word >> point.bit & 1) != invert
    if is_bit(name):
        if (truth := TRUTHS.get(text.lower())) is None:
            raise BadValueError(f"should be 1 or 0, not {quoted(text)}")
        return truth != invert
    if name == "sensor_code":
        if (code := _whole_number(text)) is None or code > 0xFF:
            raise BadValueError(f"should be a byte, such as 0x3F or 63, not {quoted(text)}")
        return code ^ 0xFF if invert else code
    if is_nothing(text) or (name == "verdict" and text.lower() == "clear"):
        return None
    if name == "laser_mm":
        return -_laser_mm(text) if invert else _laser_mm(text)
    choices: dict[str, str] = {**VERDICTS} if name == "verdict" else {slug.lower(): slug for slug in car_types}
    if text.lower() not in choices:
        raise BadValueError(unknown(name.replace("_", " "), text, dict.fromkeys(map(str, choices.values()))))
    return choices[text.lower()]


def _whole_number(cell: str) -> int | None:
    text = cell.lower().lstrip("'")
    if not _WHOLE.fullmatch(text):
        return None
    return int(text, 0) if text.startswith(("0x", "0b")) else int(re.split("[.,]", text)[0])


def _laser_mm(cell: str) -> float:
    # No laser reads to a thousandth of a millimetre, so this comma stands between the thousands.
    value_mm = plain_number_in(re.sub(r"(?<=\d),(?=\d{3}$)", "", cell.removesuffix("mm").strip()))
    if value_mm is None or abs(value_mm) > MOST_LASER_MM:
        raise BadValueError(f"should be a number of millimetres, not {quoted(cell)}")
    return value_mm
