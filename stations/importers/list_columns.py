"""The columns of a station list: their usual headings, and the figures in them."""

import re
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from stations.importers.options import METRES, Towards, Unit
from stations.sheets.numbers import DECIMAL_MARKS, number_in, plain_number_in
from stations.sheets.table import Row, is_nothing, key_of
from stations.spec.problems import quoted, refusal

# The better heading comes first, where a file has two for one thing.
HEADINGS = {
    "station": "station stationname 역명 정거장명 역사명 역이름 전철역명 정거장 stopname stop name stations 역 이름",
    "korean": "nameko stationko stationnameko koreanname namekorean korean 한글역명 역명한글",
    "english": "nameen stationen stationnameen englishname english 영문역명 역명영문 영문명 영어역명 "
    "외국어표기로마자 로마자",
    "line": "linename routename 노선명 선명 호선명 호선 line route 노선 linenumber lineno lineid routeid 노선번호",
    "gap": "distance dist interstationdistance spacing gap length 역간거리 후행역간거리 구간거리 철도거리역간 "
    "거리 역간",
    "previous": "distancefromprevious distancefrompreviousstation distancefromprev fromprevious 전역거리 이전역거리",
    "next": "distancetonext distancetonextstation distancenext tonext 다음역거리 다음역까지거리",
    "cumulative": "cumulative cumulativedistance cumdistance cumdist cum chainage kilometrage totaldistance "
    "distancefromstart position 누계 누계거리 누적거리 호선별누계 철도거리누계 영업거리누계",
    "run_time": "runtime runningtime traveltime journeytime 소요시간 운행시간 운전시분 역간소요시간 time 시간",
    "transfer": "환승거리 환승역명 환승노선 환승소요시간 transferdistance walkingdistance",
}
_ROLES = {key: (role, rank) for role, keys in HEADINGS.items() for rank, key in enumerate(keys.split())}
_UNITS = {
    "km": "km|kilomet(?:re|er)s?|킬로미터",
    "mi": "mi|miles?",
    "m": "m|met(?:re|er)s?|미터",
    "ft": "ft|feet",
    "min": "min|mins|minutes|분",
    "s": "s|sec|secs|seconds|초|mmss",
}
_DISTANCE = r"\b(dist|distances?|spacing|chainage|kilometrage|mileage)\b|거리"
_SPAN = r"(from|to|since|between|cum\w*|total|inter)\b"
# For a heading that is none of the above, the first of these that its words fit.
_PHRASES = (
    ("transfer", rf"^(?=.*({_DISTANCE})).*(transfer|walk|환승)"),
    ("", r"\b(depot|airport|cent(re|er)|bus|platform|dwell|opening|arrival|departure)\b|승강장|정차|도착|출발"),
    ("previous", rf"^(?=.*({_DISTANCE})).*(\b(prev|previous|preceding|prior)\b|from (the )?last|전역|이전|앞 ?역)"),
    ("next", rf"^(?=.*({_DISTANCE})).*(\b(next|following)\b|다음)"),
    (
        "cumulative",
        rf"^(?=.*({_DISTANCE})).*(\b(cum\w*|accum\w*|total|running|along|from|since|chainage)\b|누계|누적|[기시]점)",
    ),
    ("gap", rf"^(?=.*({_DISTANCE})).*(\b(between|inter\w*|section|segment|stations?|stops?)\b|역간|구간)"),
    (
        "run_time",
        r"\b(run|running|travel|journey|trip) times?\b|^time (from (the )?prev|to (the )?next|between)|소요 ?시간",
    ),
    ("english", r"^(?=.*\b(station|stop|name)\b).*\b(en|eng|english)\b|역명? ?영[문어]"),
    ("korean", r"^(?=.*\b(station|stop|name)\b).*\b(ko|kor|korean)\b|역명? ?(한글|국문)"),
    ("station", r"^((metro|subway|rail|railway) )?(station|stop|stn)s?( names?)?$|^names? of (the )?(station|stop)s?$"),
    ("line", r"^((metro|subway|rail|railway|train|transit|mrt) )?(line|route|corridor)( (name|no|number|colou?r))?$"),
    ("line", r"^name of (the )?(line|route)$|(노선|호선)(명|명칭|이름)?$"),
)
LONGEST_HEADING = 80
# No two stations are nearer or further apart than this, as a rule.
USUAL_GAP_M = (200, 60_000)
LONGEST_RUN_S = 3_000


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    heading: str
    role: str
    rank: int
    unit: str | None

    @property
    def is_guess(self) -> bool:
        """It was told from the heading's words, and gives way to a heading that is known whole."""
        return self.rank == len(_ROLES)

    @property
    def towards(self) -> Towards | None:
        return Towards(self.role) if self.role in tuple(Towards) else None


def column_of(heading: str, index: int = 0) -> Column | None:
    key = key_of(heading)
    if key in _ROLES:
        return Column(index, heading, *_ROLES[key], None)
    for unit, spellings in _UNITS.items():
        for ending in re.finditer(f"(?=(?:in)?(?:{spellings})$)", key):
            # A heading that is only `km` is the distance along the line.
            if known := _ROLES.get(key[: ending.start()] or ("cumulative" if unit == "km" else "")):
                return Column(index, heading, *known, unit)
    return _by_its_words(heading, index)


def _by_its_words(heading: str, index: int) -> Column | None:
    words = re.findall(r"[a-z]+|[가-힣]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading).lower())
    if len(heading) > LONGEST_HEADING:
        return None
    unit = next(filter(None, map(unit_in, reversed(words))), None)
    text = " ".join(word for word in words if not unit_in(word))
    text = (
        f"{text} distance" if unit in tuple(Unit) and not re.search(_DISTANCE, text) and re.match(_SPAN, text) else text
    )
    role = next((role for role, phrase in _PHRASES if re.search(phrase, text)), None)
    return Column(index, heading, role, len(_ROLES), unit) if role else None


def unit_in(cell: str) -> str | None:
    """Of a cell that holds only a unit, such as `(km)` or `in metres`."""
    return next(
        (unit for unit, known in _UNITS.items() if re.fullmatch(f"(?:in|단위)?(?:{known})", key_of(cell))), None
    )


def metres_in(column: Column, rows: list[Row], unit: Unit | None) -> list[float | None]:
    """Of every reading of its marks and its unit, the one that puts stations as far apart as stations are."""
    cells = [(number, cells[column.index]) for number, cells in rows]
    suffix = re.compile(r"(?<=[\d ])(km|mi|m|ft)$", re.IGNORECASE)
    written = {found[0].lower() for _, cell in cells if (found := suffix.search(cell))}
    if len(written) > 1:
        raise refusal(column.heading, "has distances in several units")
    stated = unit or next(iter(written), column.unit)
    units = [Unit(stated)] if stated in tuple(Unit) else [Unit.KM, Unit.M]
    readings = {
        tuple(None if value is None else round(value * METRES[each], 1) for value in values)
        for values in _readings(column, [(number, suffix.sub("", cell)) for number, cell in cells])
        for each in units
    }
    odd = {reading: _odd_gaps(reading, column.role == "cumulative") for reading in readings}
    best = [reading for reading in readings if odd[reading] == min(odd.values())]
    if len(best) > 1 or min(odd.values()) > len(rows) / 2:
        raise refusal(column.heading, "its figures are no distances between stations; name their unit with --unit")
    return list(best[0])


def seconds_in(column: Column, rows: list[Row]) -> list[float | None]:
    times_s = [_seconds(column, number, cells[column.index]) for number, cells in rows]
    usual_s = median([time_s for time_s in times_s if time_s] or [60])
    # A spreadsheet takes 01:30 for an hour and a half, and a bare 2 is minutes.
    scale = 1 / 60 if usual_s > LONGEST_RUN_S else 60 if usual_s < 20 else 1
    return [None if time_s is None else round(time_s * scale) for time_s in times_s]


def _seconds(column: Column, number: int, cell: str) -> float | None:
    if is_nothing(cell):
        return None
    if clock := re.fullmatch(r"(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)(?: ?AM)?", cell, re.IGNORECASE):
        return int(clock[1] or 0) % 12 * 3600 + int(clock[2]) * 60 + float(clock[3].replace(",", "."))
    if spelt := re.fullmatch(r"(?:(\d+) ?(?:분|min|m))? ?(?:(\d+) ?(?:초|sec|s))?", cell, re.IGNORECASE):
        return int(spelt[1] or 0) * 60 + int(spelt[2] or 0)
    if (value := plain_number_in(cell)) is not None and 0 <= value < 86_400:
        return value * (60 if column.unit == "min" else 1)
    raise refusal(f"row {number}, {column.heading}", f"{quoted(cell)} should be a time, such as 1:30 or 90")


def _readings(column: Column, cells: list[tuple[int, str]]) -> list[list[float | None]]:
    readings, faults = [], []
    for mark in DECIMAL_MARKS:
        values = [None if is_nothing(cell) else number_in(cell, mark) for _, cell in cells]
        wrong = [
            (number, cell)
            for (number, cell), value in zip(cells, values, strict=True)
            if not is_nothing(cell) and (value is None or (value < 0 and column.role != "cumulative"))
        ]
        faults.append(wrong)
        readings += [] if wrong else [values]
    if not readings:
        number, cell = min(faults, key=len)[0]
        raise refusal(f"row {number}, {column.heading}", f"{quoted(cell)} should be a distance, such as 1.2")
    return readings


def _odd_gaps(reading: tuple[float | None, ...], is_cumulative: bool) -> int:
    given = [value for value in reading if value is not None]
    gaps_m = [abs(later - earlier) for earlier, later in pairwise(given)] if is_cumulative else given
    return sum(not USUAL_GAP_M[0] <= gap_m <= USUAL_GAP_M[1] for gap_m in gaps_m if gap_m)
