"""What the headings of a table of passengers mean, in English and Korean."""

import re
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache

from stations.importers.demands.periods import hours_in
from stations.importers.timetables.headings import BRACKETS, MOST_CHARACTERS
from stations.sheets.table import key_of


class Label(StrEnum):
    STATION = "station"
    DESTINATION = "destination"
    ROUTE = "route"
    MONTH = "month"
    DATE = "date"
    DAY = "day"
    HOUR = "hour"
    KIND = "kind"
    # Says nothing of who travels: a row's number, a total, or when the file was made.
    IDLE = "idle"


class Kind(StrEnum):
    ENTERING = "entering"
    LEAVING = "leaving"
    TRANSFERS = "transfers"


class Span(StrEnum):
    """What a heading says that its figures add up."""

    DAY = "day"
    LONGER = "longer"


_TOTALS = "total totals sum all grandtotal subtotal 합계 총계 소계 계 총합계 전체"
_LABELS = {
    Label.STATION: "station stations stationname stop stopname name slug origin from originstation fromstation "
    "역 역명 역이름 지하철역 지하철역명 정거장 정거장명 출발역 승차역 승차역명 출발 기점 sttn substanm",
    Label.DESTINATION: "destination dest to destinationstation tostation 도착역 하차역 하차역명 도착 종점",
    Label.ROUTE: "route line routename linename 호선 호선명 노선 노선명 선명 sbwyroutlnnm linenum",
    Label.MONTH: "month yearmonth 사용월 월 연월 년월 사용년월 사용연월 기준월 기준년월 기준연월 usemm usemon",
    Label.DATE: "date 날짜 일자 사용일자 수송일자 사용일 기준일자",
    Label.DAY: "day daytype 요일 요일구분",
    Label.HOUR: "hour hours time hourofday period timeband starttime 시 시간 시간대 시각",
    Label.KIND: "kind direction type movement 구분 승하차 승하차구분",
    Label.IDLE: f"{_TOTALS} no id stationid code stationcode 연번 순번 번호 역번호 역id 역코드 고유역번호 "
    "작업일자 작업일시 등록일자 jobymd workdt",
}
_LABEL_OF = {key: label for label, keys in _LABELS.items() for key in keys.split()}
_KINDS = {
    Kind.ENTERING: "entering entries entry enter boardings boarding board get.?on tap.?ins? ons? in 승차 승차총",
    Kind.LEAVING: "leaving exits exit exiting leave alightings alighting alight get.?off tap.?outs? offs? out "
    "하차 하차총",
    Kind.TRANSFERS: "transfers transfer transferring interchanges? 환승",
}
_PEOPLE = "people passengers persons pax count counts trips journeys riders flow nope 인원 인원수 승객 승객수 통행량 명"


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(f"(?<![a-z])({'|'.join(sorted(words.split(), key=len, reverse=True))})(?![a-z])")


_KIND_WORDS = {kind: _any_of(words) for kind, words in _KINDS.items()}
_PEOPLE_WORDS = _any_of(rf"{_PEOPLE} per.?hour an.hour /h 시간당")
_SPAN_WORDS = {
    Span.LONGER: _any_of(
        r"(per|a|each).?(week|month|year|annum) weekly monthly yearly annual(ly|ised|ized)? week month year "
        "주간 주당 주평균 월간 월별 월평균 월합계 월계 연간 년간 연평균 연합계"
    ),
    Span.DAY: _any_of(r"(per|a|each|all).?(week)?day daily (week)?day 1?일평균 일일 1일 일별 일간 일합계 일계 하루"),
}
_SUM_WORDS = _any_of("average avg mean totals? ridership 평균 합계 총 수송 이용")


@dataclass(frozen=True, slots=True)
class Figures:
    """What a column of figures counts. The rows' labels say the rest."""

    kind: Kind | None = None
    hours: tuple[int, ...] | None = None
    # In a matrix.
    destination: str = ""
    span: Span | None = field(default=None, compare=False)


def label_of(heading: str) -> Label | None:
    short = heading[:MOST_CHARACTERS]
    return _LABEL_OF.get(key_of(short)) or _LABEL_OF.get(key_of(BRACKETS.sub("", short)))


def is_total(name: str) -> bool:
    return key_of(name) in _TOTALS.split()


@lru_cache(maxsize=4_096)
def figures_of(heading: str) -> Figures | None:
    """Such as `entering`, `people`, `07:00`, `leaving_07` or `04시-05시 승차인원`."""
    text = heading[:MOST_CHARACTERS].lower()
    kinds = [kind for kind, words in _KIND_WORDS.items() if words.search(text)]
    if len(kinds) > 1 or not key_of(text):
        return None
    kind = kinds[0] if kinds else None
    rest = _PEOPLE_WORDS.sub("", _KIND_WORDS[kind].sub("", text) if kind else text)
    spans = [span for span, words in _SPAN_WORDS.items() if words.search(rest)]
    # A month's daily mean is a day's figure.
    span = spans[-1] if spans else None
    for each in spans:
        rest = _SUM_WORDS.sub("", _SPAN_WORDS[each].sub("", rest))
    hours = hours_in(rest)
    if span is Span.LONGER and (hours or kind is Kind.TRANSFERS):
        return None
    return Figures(kind, hours, span=span) if hours or not key_of(rest) else None
