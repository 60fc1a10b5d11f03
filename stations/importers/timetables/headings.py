"""What the headings of a timetable mean, in their usual Korean and English spellings."""

import re
from enum import Enum, auto
from functools import lru_cache

from stations.sheets.table import key_of


class Role(Enum):
    NUMBER = auto()
    # The trip's number, unless another column has that: then it is the block.
    TRAIN = auto()
    BLOCK = auto()
    DIRECTION = auto()
    STATION = auto()
    STATION_CODE = auto()
    PLATFORM = auto()
    ARRIVAL = auto()
    DEPARTURE = auto()
    TIME = auto()
    # Says whether a row is an arrival, a departure or a pass.
    EVENT = auto()
    SEQUENCE = auto()
    DAY = auto()
    ROUTE = auto()
    CAR_TYPE = auto()
    DRIVING = auto()
    # Holds stations, times or figures that are no calls.
    ASIDE = auto()


_ID = "(id|no|nr|num|number|code|name)"
_TIME = "(time|times|at)?"
_WHEN = "(scheduled|planned|sched|public|계획|예정|열차)?"
_SPELLINGS = {
    Role.NUMBER: f"(trip|run|journey|working){_ID}?|tripshortname|(train|service)(no|nr|num|number|code)|headcode"
    "|reportingnumber|열차번호|열번|운행번호|열차코드|열차no|편명",
    Role.TRAIN: "trains?|train(id|name)|열차|열차명|열차id",
    Role.BLOCK: f"(block|set|trainset|unit|vehicle|diagram|duty|consist|formation|rake){_ID}?"
    "|(편성|차량|운용|행로|다이아|운행다이아)(번호|명)?",
    Role.DIRECTION: "(direction|dir|bound|service)(name|slug|id)?|updown|(운행|진행)?방향(구분)?|방면|운행계통"
    "|(상하행?선?|내외선|상행하행|내선외선)(구분)?",
    Role.STATION: "(station|stop|stn|location)s?(name)?(en|ko|english|korean)?|timingpoint"
    "|(한글|영문|지하철|전철)?(역|역사|정거장|정차역|정류장)(명|이름|명칭)?",
    Role.STATION_CODE: "(station|stop|stn)(id|slug|code|no|number)|역사?(코드|번호)",
    Role.PLATFORM: f"(platform|plat|track){_ID}?|승강장(번호)?|홈|번선|착발선",
    Role.ARRIVAL: f"{_WHEN}((arrival|arrive|arriving|arr|arv)s?{_TIME}|(도착|착)(예정)?(시각|시간)?)|a",
    Role.DEPARTURE: f"{_WHEN}((departure|depart|departing|dep|dept|dpt|leave)s?{_TIME}"
    "|(출발|발차|발)(예정)?(시각|시간)?)|d",
    Role.TIME: f"{_WHEN}(time|시각|시간)",
    Role.EVENT: "event|activity|(stop|call)type|arrdep|구분|정차(구분|여부|유형|종류)|통과(여부)?|착발(구분)?|발착",
    Role.SEQUENCE: "(stop|call)?(sequence|seq|order)|(정차|운행|역)?(순서|순번)",
    Role.DAY: "days?(run|ofoperation)?|(running|operating|service)days?|daytype|calendar"
    "|(운행)?요일(구분|명)?|주중주말|평휴일(구분)?|운행일",
    Role.ROUTE: f"(line|route){_ID}?|호선(명)?|노선(명|번호)?|선명",
    Role.CAR_TYPE: "(car|stock|vehicle|unit)(type|class)|(rolling)?stock|차종|차량(종류|형식|유형)",
    Role.DRIVING: "driving(mode)?|운전(방식|모드)",
    Role.ASIDE: "from|to|origin|destination|dest|terminus|headsign|(start|end|first|last)(s|station|stop|time)?"
    "|(시발|출발|종착|도착|시종착)역명?|시발|종착|행선(지|역)?|notes?|remarks?|comments?|비고|k?m|(distance|chainage)k?m?"
    "|(영업|누계|역간)?(거리|키로|킬로)k?m?|(dwell|run|running|journey|travel|total)time|dwell|duration|headway|layover"
    "|(소요|정차|운전)(시간|시분)|시격|no|연번|번호|cars|량수",
}
_PATTERNS = {role: re.compile(spelling) for role, spelling in _SPELLINGS.items()}
BRACKETS = re.compile(r"[(\[\uff08]([^)\]\uff09]*)[)\]\uff09]")
_EVENT_WORD = r"arrivals?|arrives?|arr|departures?|departs?|dep|도착|출발"
_AFTER = re.compile(
    rf"(.+?)[\s_:/(\[.-]*({_EVENT_WORD}|(?<=[\W_])[ad착발])[\s_]*(?:time|시각|시간)?[.)\]]*", re.I | re.S
)
_BEFORE = re.compile(rf"({_EVENT_WORD})[\s_:/.-]+(.+)", re.I | re.S)
_UNIT = re.compile(r"\W*(h+:m+(:s+)?|시:?분(:?초)?|text|min|s)?\W*", re.I)
MOST_CHARACTERS = 200


@lru_cache(maxsize=10_000)
def role_of(heading: str) -> Role | None:
    """A unit or a translation may follow, in brackets or after a slash."""
    if len(heading) > MOST_CHARACTERS:
        return None
    for text in (heading, BRACKETS.sub("", heading), re.split(r"[/\\\n]", heading)[0]):
        key = key_of(text)
        if role := next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(key)), None):
            return role
    return None


def event_of(cell: str) -> Role | None:
    role = role_of(cell)
    return role if role in (Role.ARRIVAL, Role.DEPARTURE) else None


def is_heading_row(cells: list[str]) -> bool:
    """Nothing but headings and units, as under a header or where it is repeated."""
    filled = [cell for cell in cells if cell]
    known = sum(bool(role_of(cell) or _UNIT.fullmatch(cell)) for cell in filled)
    return known == len(filled) or (known > 1 and not re.search(r"\d", "".join(filled)))


def without_event(heading: str) -> tuple[str, Role | None]:
    """`Seongsu (arr)` gives the station and the event."""
    if len(heading) <= MOST_CHARACTERS:
        if match := _AFTER.fullmatch(heading):
            return match[1], event_of(match[2])
        if match := _BEFORE.fullmatch(heading):
            return match[2], event_of(match[1])
    return heading, None
