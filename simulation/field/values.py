"""What a cell, a register or a payload says, as the value of a signal."""

import re
import unicodedata
from collections.abc import Collection

from simulation.engine.common.signals import Verdict
from simulation.field.point_map import Point
from simulation.field.signals import ONE_PSD, Value, is_bit
from stations.sheets.numbers import plain_number_in
from stations.sheets.table import is_nothing, key_of
from stations.spec.problems import quoted, unknown

MOST_LASER_MM = 1e6
# These have no reading for much of the time, and that is no fault.
OPTIONAL = ("laser_mm", "car_type", "verdict")


def _truths(true: str, false: str) -> dict[str, bool]:
    return dict.fromkeys(true.split(), True) | dict.fromkeys(false.split(), False)


TRUTHS = _truths(
    "true t yes y on high active set 참 예 켜짐 온 있음 유 동작 감지 검지 차광 detected covered blocked "
    "occupied present 재선 점유 정위치 inposition berthed",
    "false f no n off low inactive reset 거짓 아니오 아니요 꺼짐 오프 없음 무 복귀 미감지 미검지 비감지 입광 "
    "notdetected uncovered clear vacant absent 비재선 비점유 미정위치 비정위치 정위치아님 notinposition",
)
# Whether the door is closed. No heading and no `invert` changes what these say.
DOOR_WORDS = _truths(
    "closed close shut locked allclosed closedlocked closedandlocked "
    "닫힘 닫음 닫기 폐 폐문 폐쇄 전폐 잠김 잠금 쇄정 닫힘완료",
    "open opened fullyopen notclosed unlocked 열림 열기 개 개문 개방 전개 해정 열림완료",
)
MOVING_WORDS = _truths("opening 열리는중 열림중", "closing moving 닫히는중 닫힘중 동작중")
# What historians and spreadsheets write in place of a sample.
_BAD_SAMPLE = re.compile(
    r"(bad|uncertain|comm).*|(io)?timeout|nodata|nosample|novalue|noresult|notconnect(ed)?|disconnected|offline|"
    r"shutdown|intfshut|ptcreated|scanoff|configure|calcfailed|outofserv(ice)?|invalid|err(or)?|fail(ed|ure)?|stale|"
    r"unknown|undefined|questionable|불량|불확실|불명|알수없음|오류|에러|결측|(값|데이터)없음|통신(이상|불량|두절|장애|오류|끊김)"
)
_NO_SAMPLE = re.compile(r"#[a-z/0]+[!?]?|[#?*-]+|[+-]?inf(inity)?|\(null\)|<null>")
VERDICTS: dict[str, Verdict] = {verdict.value: verdict for verdict in Verdict} | dict(
    zip(("진입", "미달", "양호", "초과", "불명"), Verdict, strict=True)
)
_WHOLE = re.compile(r"0x[0-9a-f]{1,16}|0b[01]{1,64}|-?[0-9]{1,20}([.,]0+)?")


class BadValueError(ValueError):
    """Its text is the cause. The caller knows the place."""


def value_in(name: str, given: object, car_types: Collection[str], point: Point | None = None) -> Value:
    """`given` is text, a number or a truth. The point's `bit` and `invert` are applied. A bad sample is None."""
    text = unicodedata.normalize("NFKC", str(given)).strip()
    try:
        return _value(name, text, car_types, point)
    except BadValueError:
        if is_bad_sample(text):
            return None
        raise


def is_bad_sample(text: str) -> bool:
    return is_nothing(text) or bool(_NO_SAMPLE.fullmatch(text.lower()) or _BAD_SAMPLE.fullmatch(key_of(text)))


def whole_number_in(cell: str) -> int | None:
    text = re.sub(r"^16#(.*)|^([0-9a-f]+)h$", r"0x\1\2", cell.lower().lstrip("'"))
    if not _WHOLE.fullmatch(text):
        number = plain_number_in(text) if "e" in text else None
        return int(number) if number is not None and number.is_integer() else None
    return int(text, 0) if text.startswith(("0x", "0b")) else int(re.split("[.,]", text)[0])


def _value(name: str, text: str, car_types: Collection[str], point: Point | None) -> Value:
    invert = point is not None and point.invert
    if point and point.bit is not None:
        if (word := whole_number_in(text)) is None:
            raise BadValueError(f"should be a whole number, not {quoted(text)}")
        return bool(word >> point.bit & 1) != invert
    if is_bit(name):
        return _bit(name, text, invert)
    if name == "sensor_code":
        code = int(text, 2) if re.fullmatch("[01]{8}", text) else whole_number_in(text)
        if code is None or not 0 <= code <= 0xFF:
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


def _bit(name: str, text: str, invert: bool) -> bool:
    if (number := 1 if text == "1" else 0 if text == "0" else whole_number_in(text)) in (0, 1):
        return bool(number) != invert
    if (word := key_of(text)) in DOOR_WORDS or word in MOVING_WORDS:
        if name.endswith("_closed"):
            return DOOR_WORDS.get(word, False)
        if ONE_PSD.fullmatch(name):
            return not DOOR_WORDS.get(word, True) and word not in ("notclosed", "unlocked", "해정")
        if name == "psd_command":
            return MOVING_WORDS.get(word, not DOOR_WORDS.get(word))
    # At any other signal, `closed` and `open` are said of its contact.
    if (truth := (TRUTHS.get(word) if word not in ("closed", "open") else word == "closed")) is None:
        raise BadValueError(f"should be 1 or 0, not {quoted(text)}")
    return truth != invert


def _laser_mm(cell: str) -> float:
    # No laser reads to a thousandth of a millimetre, so this comma stands between the thousands.
    value_mm = plain_number_in(re.sub(r"(?<=\d),(?=\d{3}$)", "", cell.removesuffix("mm").strip()))
    if value_mm is None or abs(value_mm) > MOST_LASER_MM:
        raise BadValueError(f"should be a number of millimetres, not {quoted(cell)}")
    return value_mm
