"""What a heading or a tag means, in English or Korean."""

import re
import unicodedata
from enum import IntEnum
from typing import NamedTuple

from simulation.field.clock import zone_in
from simulation.field.forms.hints import Hints
from simulation.field.signals import NAMES, SENSORS
from stations.sheets.table import key_of


class Fit(IntEnum):
    """Where two headings mean one signal, the better fit is used."""

    OWN_NAME = 0
    SYNONYM = 1
    # Such as `psd_open` for `psd_closed`.
    OPPOSITE = 2
    # Such as `PSD status`, which does not say what 1 means.
    NEEDS_WORDS = 3


class Meaning(NamedTuple):
    signal: str
    fit: Fit


def _by_word(**words: str) -> dict[str, str]:
    return {word: name for name, own in words.items() for word in own.split()}


# The columns that hold no signal. An earlier word is the better one.
ROLES = _by_word(
    time="time timestamp times ts datetime dateandtime eventtime sourcetimestamp sourcetime logtime "
    "timestring localtime timeofday epoch unixtime seconds elapsed t 시각 일시 시간 "
    "발생시각 발생일시 발생시간 수집시각 수집일시 기록시각 날짜시간 타임스탬프",
    date="date day eventdate logdate 날짜 일자 발생일자 발생일 수집일자 년월일 연월일",
    half="ampm 오전오후",
    milliseconds="ms msec millis millisecond milliseconds millitm 밀리초",
    tag="tag tagname tagid tagpath point pointname pointid signal signalname item itemid variable varname node nodeid "
    "topic name 태그 태그명 태그이름 포인트 포인트명 신호 신호명 항목 항목명",
    value="value val varvalue tagvalue newvalue 값 태그값 측정값 현재값 상태값",
    quality="opcquality quality qual q dataquality qualitycode valid validity statuscode status "
    "품질 품질코드 통신상태 상태",
    source="source",
    platform="platform 승강장",
)
OWN_NAMES = {key_of(name): name for name in NAMES}
SYNONYMS = _by_word(
    sensor_code="sensorbyte sensors 센서코드 센서값 검지코드",
    in_position="inpos traininposition berthed trainberthed 정위치 정위치정차 열차정위치 정위치검지 정위치신호",
    train_present="traindetected trackoccupied occupied 재선 열차재선 열차검지 열차감지 열차유무 열차있음",
    laser_mm="laser 레이저 레이저mm 레이저거리 레이저거리mm",
    car_type="traintype 차종 차량종류 차량형식",
    verdict="tcuverdict 판정 정차판정 판정결과",
) | {form.format(name.lower()): name for name in SENSORS for form in ("sensor{}", "{}sensor", "센서{}", "{}센서")}

_PSD = "psds?|(?:platform)?screendoors?|platformdoors?|스크린도어|(?:승강장)?안전문"
_TRAIN = "traindoors?|cardoors?|(?:열차|차량|전동차)?출입문|(?:열차|차량)(?:문|도어)"
_ALL = "(?:all|전체)?"
_STATE = (
    "(?:is)?(?:(?P<closed>closed(?:and)?locked|closed|close|locked|닫힘|전폐|폐문|잠김)|(?P<open>opened|open|열림|개방|개문)"
    "|(?P<full>fullyopen|fullopen|완전열림|전개))?(?:status|state|상태|신호)?"
)
_DOORS = re.compile(f"{_ALL}(?:(?P<psd>{_PSD})|{_TRAIN}){_ALL}{_STATE}")
_COMMAND = re.compile(
    f"(?:{_PSD})?(?:open|열림|개방|개문)(?:command|cmd|명령|지령)|(?:{_PSD})(?:command|cmd|명령|지령)"
)
_NUMBER = re.compile(r"(\D*?)(\d{1,3})(?:\s*[-_.–]\s*(\d))?(\D*)")
_ONE_DOOR = re.compile(f"(?P<kind>{_PSD}|door|도어)?(?:door|no)?#번?호?(?P<later>{_PSD})?{_STATE}")
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]$")
_HARMLESS = re.compile(r"[01]/[01]|on/off|bool(ean)?|bit|hex|byte|mm|m?s|sec|초|-|[ymdhsf\W]{6,}")
_QUALITY = re.compile(r"(.+?)[\W_]*(?:quality|qual|품질|[\W_](?:q|status|valid))\W*", re.IGNORECASE)


def role_of(heading: str) -> str | None:
    text = _without_unit(heading)
    if role := ROLES.get(key_of(text)):
        return role
    stem = re.fullmatch(r"(.+?)[ _]?(m?s|utc|kst|gmt)", text)
    return "time" if stem and ROLES.get(key_of(stem[1])) == "time" else None


def unit_of(text: str) -> str:
    """What a heading or a row of units says of the times: `s`, `ms`, a zone, or nothing."""
    inner = found[1] if (found := _BRACKETS.search(text)) else re.split("[ _]", text)[-1]
    if inner.lower() in ("s", "sec", "seconds", "초"):
        return "s"
    return "ms" if inner.lower() in ("ms", "msec", "milliseconds") else inner if zone_in(inner) else ""


def quality_subject(heading: str) -> str | None:
    """The heading that one such as `psd_closed.Quality` tells of."""
    return found[1] if len(heading) < 200 and (found := _QUALITY.fullmatch(heading)) else None


def meaning_of(name: str, hints: Hints) -> Meaning | None:
    text = re.sub(r"(?<=\w)[\W_]+(value|pv|값)$", "", _without_unit(name))
    if hints.platform:
        # A slug has no mark but these two.
        text = re.sub(rf"^{re.sub('[-_]', '[-_]', hints.platform.lower())}[\W_]+", "", text)
    if own := OWN_NAMES.get(key := key_of(text)) or OWN_NAMES.get(key_of(name)):
        return Meaning(own, Fit.OWN_NAME)
    if key in SYNONYMS or _COMMAND.fullmatch(key):
        return Meaning(SYNONYMS.get(key, "psd_command"), Fit.SYNONYM)
    if doors := _DOORS.fullmatch(key):
        fit = Fit.SYNONYM if doors["closed"] else Fit.OPPOSITE if doors["open"] else Fit.NEEDS_WORDS
        return None if doors["full"] else Meaning("psd_closed" if doors["psd"] else "train_doors_closed", fit)
    return _one_psd(text, hints)


def own_signals(names: list[str], hints: Hints) -> dict[int, str]:
    """Those of the names that are our own, by their places."""
    meanings = {at: meaning_of(name, hints) for at, name in enumerate(names)}
    return {at: each.signal for at, each in meanings.items() if each and each.fit is Fit.OWN_NAME}


def _one_psd(text: str, hints: Hints) -> Meaning | None:
    parts = _NUMBER.fullmatch(text)
    door = parts and _ONE_DOOR.fullmatch(f"{key_of(parts[1])}#{key_of(parts[4])}")
    if not parts or not door or not (door["kind"] or door["later"] or parts[3]):
        return None
    number = hints.psd_at.get(f"{int(parts[2])}-{parts[3]}") if parts[3] else int(parts[2])
    if not number or (hints.psds and number not in hints.psds):
        return None
    if door["open"] or door["full"]:
        return Meaning(f"psd_{number}_open", Fit.OWN_NAME if door["full"] else Fit.SYNONYM)
    fit = Fit.OWN_NAME if door["closed"] == "closed" else Fit.SYNONYM if door["closed"] else Fit.NEEDS_WORDS
    return Meaning(f"psd_{number}_closed", fit)


def _without_unit(heading: str) -> str:
    text = unicodedata.normalize("NFKC", heading[:200])
    found = _BRACKETS.search(text)
    is_unit = found and found.start() and (_HARMLESS.fullmatch(found[1].lower()) or zone_in(found[1]))
    return (text[: found.start()] if found and is_unit else text).casefold()
