"""Tables of passengers, as they are published and as people save them."""

import csv
import io
import re
from datetime import date, datetime, time
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from languages.phrasebook import say
from stations.demand_file import demand_file
from stations.importers.demands import read_demand
from stations.importers.demands.options import DemandOptions
from stations.importers.demands.periods import hours_in, month_in, weekday_equivalents
from stations.importers.romanisation import romanised
from stations.spec import DemandSpec, InvalidInputError
from stations.spec.demand import in_hour
from tests.imports import SHARED, imported, needs_shared_data
from tests.languages.test_korean import HANGUL
from tests.runs import line_of

LONG = """station,hour,entering,leaving
Hapjeong,7,1200,300
Hapjeong,8,2400,500
Sinchon,7,100,1500
Sinchon,8,200,1600
"""
COUNTED = {
    ("hapjeong", "entering"): {7: 1200, 8: 2400},
    ("hapjeong", "leaving"): {7: 300, 8: 500},
    ("sinchon", "entering"): {7: 100, 8: 200},
    ("sinchon", "leaving"): {7: 1500, 8: 1600},
}
SEOUL = """사용월,호선명,지하철역,07시-08시 승차인원,07시-08시 하차인원,08시-09시 승차인원,08시-09시 하차인원,작업일자
202602,2호선,합정,12000,3000,24000,5000,20260303
202602,2호선,신촌(지하),1000,15000,2000,16000,20260303
202602,6호선,합정,5,5,5,5,20260303
202602,6호선,망원,5,5,5,5,20260303
202602,경의선,신촌,5,5,5,5,20260303
"""
TWO_ROWS = """시간대별 이용현황,,,,,,,,
사용월,호선명,역ID,지하철역,07:00:00~07:59:59,,08:00:00~08:59:59,,작업일시
,,,,승차,하차,승차,하차,
Feb-26,2호선,0238,합정,"1,200",300,"2,400",500,2026-03-03
,,0240,신촌,100,"1,500",200,"1,600",2026-03-03
합계,,,,"1,300","1,800","2,600","2,100",
"""
FLOWS = "origin,destination,hour,people\nHapjeong,Sinchon,8,900\nSinchon,Hapjeong,8,40\nSinchon,Sadang,8,2.5\n"
FLOWING = {("hapjeong", "sinchon"): {8: 900}, ("sinchon", "hapjeong"): {8: 40}, ("sinchon", "sadang"): {8: 2.5}}


def read(content, transfers=None, line=None, **options):
    content, transfers = (own.encode() if isinstance(own, str) else own for own in (content, transfers))
    options = DemandOptions.parse({"slug": "mine"} | options)
    found = read_demand(content, transfers, line or line_of("seoul-line-2"), options)
    assert [text for text in found.warnings if say(text, "ko") == text] == []
    return found


def figures(demand):
    rows = {(c.station, kind): getattr(c, kind) for c in demand.counts for kind in ("entering", "leaving")}
    rows |= {(flow.origin, flow.destination): flow.people for flow in demand.flows}
    return {key: {h: in_hour(own, h) for h in range(24) if in_hour(own, h)} for key, own in rows.items() if any(own)}


def transfers_of(found):
    return {count.station: count.transfers for count in found.demand.counts if count.transfers}


def said(found):
    return " ".join(found.warnings)


def rows_of(text):
    return [[int(cell) if cell.isdigit() else cell or None for cell in row] for row in csv.reader(io.StringIO(text))]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows_of(rows) if isinstance(rows, str) else rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        LONG,
        LONG.replace(",", ";").replace("1200", "1.200").replace("2400", "2.400").encode("utf-16"),
        LONG.replace(",7,", ",07:00-08:00,").replace(",8,", ",8 AM,").replace("entering,leaving", "Boardings,Exits"),
        LONG + LONG,
        LONG.replace("Hapjeong,8,2400,500", "Hapjeong,08:00,2000,500\n,08:30,400,-"),
        "역명,시간대,승차,하차\n합정역,7시,1200,300\n합정,8시,2400,500\n신촌,7시,100,1500\n신촌,8시,200,1600",
        "station,kind,7,8,total\nHapjeong,in,1200,2400,3600\n,out,300,500,800\nSinchon,in,100,200,\n,out,1500,1600,",
        "station,entering_07,entering_08,leaving_07,leaving_08\nHapjeong,1200,2400,300,500\nSinchon,100,200,1500,1600",
        ",entering,,leaving,\nstation,7,8,7,8\nHapjeong,1200,2400,300,500\nSinchon,100,200,1500,1600",
        "station,hour,kind,people\n"
        + "".join(f"{s},{h},{kind},{n}\n" for (s, kind), own in COUNTED.items() for h, n in own.items()),
        workbook(
            notes="Made by us",
            승차=[["역명", time(7), time(8)], ["합정", 1200, 2400], ["신촌", 100, 200]],
            하차="역명,7,8\n합정,300,500\n신촌,1500,1600",
        ),
    ],
)
def test_plain_counts(content):
    found = read(content)
    assert (figures(found.demand), found.boardings, found.days) == (COUNTED, 3900, 1)


@pytest.mark.parametrize(
    ("content", "days"),
    [
        (SEOUL.encode("cp949"), 10),
        (SEOUL.encode("utf-8-sig"), 10),
        (SEOUL.replace(",", "\t").encode("utf-16"), 10),
        (SEOUL + SEOUL.partition("\n")[2].replace("20260303", "20260304"), 10),
        (SEOUL.replace("202602,", '"202,602",'), 10),
        (SEOUL + SEOUL.replace("202602", "202601").replace("000,", "999,"), 10),
        (workbook(Sheet1=[[datetime(2026, 2, 1) if c == 202602 else c for c in row] for row in rows_of(SEOUL)]), 10),
        (TWO_ROWS.encode("cp949"), 1),
        (workbook(Sheet1=TWO_ROWS), 1),
    ],
)
def test_seouls_counts(content, days):
    found = read(content, days=days, month="2026-02")
    assert (figures(found.demand), found.boardings) == (COUNTED, 3900 * days)


@pytest.mark.parametrize(
    "content",
    [
        FLOWS,
        "from,to,08:00,09:00\nHapjeong,Sinchon,900,0\nSinchon,Hapjeong,40,\nSinchon,Sadang,2.5,0\nSadang,Sadang,3,0",
        "hour,from/to,Hapjeong,Sinchon,Sadang,Remarks,Total\n8,Hapjeong,-,900,0,ok,905\n8,Sinchon,40,,2.5,5,47.5",
        workbook(**{"08시": [[None, "합정", "신촌", "사당"], ["합정", None, 900], ["신촌", 40, None, 2.5]]}),
    ],
)
def test_flows(content):
    found = read(content)
    assert (figures(found.demand), found.boardings, found.summary()["stations"]) == (FLOWING, 942.5, 3)


def test_figures_with_no_hour_hold_all_day_and_a_band_is_shared_out():
    found = read(",Hapjeong,Sinchon\nHapjeong,0,60\nSinchon,30,0")
    assert ([flow.people for flow in found.demand.flows], "no hour" in said(found)) == ([(60,), (30,)], True)
    banded = read(FLOWS.replace("Sinchon,8,900", "Sinchon,23:00-02:00,900")).demand
    assert figures(banded)["hapjeong", "sinchon"] == {23: 300, 0: 300, 1: 300}


@pytest.mark.parametrize(
    ("hours", "texts"),
    [
        ((7,), ["7", "07", "7.0", "0700", "07:30", "7시", "07~08", "07-08시간대", "07:00:00~07:59:59", "h07", "7 am"]),
        ((0,), ["24", "24:00", "23:60", "1900-01-01 00:00:00", "24:00:00.000", "24시 이후", "12 AM", "00시-01시"]),
        ((5,), ["06시 이전", "before 6"]),
        ((19,), ["7pm", "오후 7시", "7:00:00 PM"]),
        ((23,), ["23-24", "23시-00시"]),
        (None, ["", "31", "peak", "2026-07-08 00:00:00", "8-Jul", "0.29"]),
    ],
)
def test_hours(hours, texts):
    assert {text: hours_in(text) for text in texts} == dict.fromkeys(texts, hours)


def test_months():
    texts = ["202602", "2026-02", "2026.2", "2026년 2월", "26년 02월", "Feb-26", "26-Feb", "Feb.26", "February 2026"]
    texts += ["1-Feb-26", "2/1/2026", "01.02.2026", "02/2026", "46054", "2026-02-01 00:00:00", "202602.0"]
    assert {text: month_in(text) for text in texts} == dict.fromkeys(texts, date(2026, 2, 1))
    assert [month_in(text) for text in ("202613", "Feb", "3/4/2026", "9" * 99)] == [None] * 4
    assert [weekday_equivalents(date(2026, month, 1)) for month in (2, 7)] == [25, 28]


def test_a_month_gets_a_stated_default_and_dates_give_their_mean():
    found = read(SEOUL)
    assert (found.days, found.boardings, figures(found.demand)["hapjeong", "entering"][7]) == (25, 39_000, 480)
    assert "2026-02 by 25 days" in said(found)
    assert "--days" not in said(read(SEOUL, days=25))
    daily = "날짜,역명,구분,06시 이전,06시-07시\n" + "".join(
        f"2026-02-0{day},{name},{kind},{day},10\n"
        for day in (6, 7)
        for name in ("합정", "신촌")
        for kind in ("승차", "하차")
    )
    found = read(daily)
    assert figures(found.demand)["sinchon", "leaving"] == {5: 6.5, 6: 10}
    assert "2 dates, 1 of them at weekends" in said(found)
    for written in (r"2/\1/2026", r"0\1.02.2026", r"\1-Feb-26", r"2026020\1"):
        again = read(re.sub(r"2026-02-0(\d)", written, daily), month="2026-02")
        assert (again.demand, again.warnings) == (found.demand, found.warnings)


def test_a_working_day_has_the_same_people_and_higher_peaks():
    text = "station,kind,8,12,13\n" + "".join(
        f"{s},{k},4000,1000,1000\n" for s in ("합정", "신촌") for k in ("in", "out")
    )
    # A fifth of the 600 rest, at 40 in each hour; the other four fifths make the day.
    found = read(text, days=10, working_days=8)
    assert list(figures(found.demand).values()) == [{8: 450, 12: 75, 13: 75}] * 4
    assert read(text, days=10, working_days=10).demand == read(text, days=10).demand
    assert figures(read(LONG, days=2, working_days=1).demand) == figures(read(LONG, days=2).demand)


def test_routes_are_found_by_their_stations_or_named():
    assert "took 2호선," in said(read(SEOUL))
    assert read(SEOUL, route="2").boardings == 39_000
    assert read(SEOUL, route="2, 6호선").boardings == 39_010
    carried_on = SEOUL + "".join(f"202602,연장선,{name},1,1,1,1,\n" for name in ("사당", "방배"))
    assert read(carried_on).summary()["stations"] == 4


def test_stations_without_a_match_are_named_on_both_sides():
    line = imported("station,distance_km\n합정,0\n신촌,1\n잠실새내,1\n").line
    text = LONG + "신천,8,1,1\n"
    found = read(text, line=line)
    assert "not on the line: 신천." in said(found)
    assert "of the line: 잠실새내." in said(found)
    assert read(text, line=line, aliases="신천=잠실새내").warnings == []


def test_korean_counts_reach_a_line_with_english_names():
    line = imported("station,distance_km\nCity Hall,0\nMangwon,1\nYeonsinnae,1\nDokbawi,1\n").line
    found = read("역명,시,승차,하차\n시청,8,1,1\n망원,8,2,2\n연신내,8,3,3\n독바위,8,4,4\n대흥,8,5,5\n", line=line)
    assert [(c.station, c.entering[8]) for c in found.demand.counts] == [
        (station.slug, n) for n, station in enumerate(line.stations, 1)
    ]


def test_names_are_romanised_by_their_sound():
    signs = {"신림": "sillim", "종로3가": "jongno3ga", "왕십리": "wangsimni", "독립문": "dongnimmun", "일원": "irwon"}
    assert {name: romanised(name) for name in signs} == signs
    line = imported("station,distance_km\n독립문,0\n압구정,1\n").line
    assert read(LONG.replace("Hapjeong", "Dongnimmun").replace("Sinchon", "Apgujeong"), line=line).warnings == []


def test_rows_that_differ_are_added_with_a_warning():
    found = read(LONG + "Hapjeong,7,1,0\n")
    assert (figures(found.demand)["hapjeong", "entering"][7], "Added up" in said(found)) == (1201, True)


def test_transfers_come_from_a_file_or_a_column():
    published = '연번,역명,토요일,평일(일평균)\n1,합정,5,"76,959"\n2,이수,5,7\n3,망원,5,5\n'.encode("cp949")
    found = read(SEOUL.replace("신촌(지하)", "신촌(이수)"), published, days=10)
    assert (transfers_of(found), "망원" in said(found)) == ({"hapjeong": 76_959, "sinchon": 7}, True)
    assert transfers_of(read(LONG, "station,transfers\nSinchon,9\n")) == {"sinchon": 9}

    def with_column(*cells):
        return "\n".join(map(",".join, zip(LONG.splitlines(), ("transfers", *cells), strict=True)))

    assert transfers_of(read(with_column("80", "80", "", "6"), days=2)) == {"hapjeong": 40, "sinchon": 3}
    assert transfers_of(read(with_column("80", "20", "", ""))) == {"hapjeong": 100}


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("train,station,departure\n1,Hapjeong,05:30\n", {}, "has no passengers"),
        (LONG.replace("Sinchon", "Atlantis"), {}, "fewer than two.*Atlantis"),
        (LONG.replace("2400", "many"), {}, "row 3, 'entering': 'many' is not a number"),
        (LONG.replace("2400", "-1"), {}, "row 3, 'entering'"),
        (LONG.replace("2400", "2,400"), {}, "row 3: has more cells"),
        (LONG.replace("2400", "9" * 12), {}, "합정: has over 1,000,000"),
        (LONG.replace(",8,", ",peak,"), {}, "row 3, 'hour'"),
        (LONG[:-6], {}, "row 5: has fewer cells"),
        (LONG, {"month": "2026-02"}, "--month: cannot apply"),
        (LONG, {"route": "2"}, "--route: cannot apply"),
        (LONG, {"days": 5, "working_days": 6}, "--working-days: cannot be more than the 5"),
        (LONG, {"days": 0}, "days"),
        (LONG, {"transfers": LONG}, "--transfers: needs a column"),
        (LONG, {"transfers": "station,transfers\nSinchon,1\nSinchon,2"}, "--transfers row 3.*second figure"),
        ("station,7,8\nHapjeong,1,2\nSinchon,1,2\n", {}, "entering or leaving"),
        ("station,kind,7\nHapjeong,inner,1\nSinchon,in,1\n", {}, "row 2, 'kind'"),
        ("date,station,entering\n2026-02-02,Hapjeong,1\n2026-02-02,Sinchon,1\n", {}, "no hours"),
        ("day,station,hour,in\nSat,Hapjeong,7,1\nSun,Sinchon,7,1\n", {}, "--day: Sat, Sun"),
        (workbook(weekday=LONG, sunday=LONG.replace("00", "")), {}, "--sheet: weekday, sunday"),
        (SEOUL.replace("202602,6", "202601,6"), {}, "--month: 2026-01, 2026-02"),
        (SEOUL.replace("202602,6", "soon,6"), {}, "row 4, '사용월'"),
        (SEOUL, {"month": "2025-02"}, "choose from 2026-02"),
        (SEOUL, {"route": "9"}, "choose from 2호선"),
        (SEOUL.replace("망원", "신촌"), {}, "--route: 2호선"),
    ],
)
def test_a_file_is_refused_with_the_place_and_the_cause(content, options, message):
    with pytest.raises(InvalidInputError, match=message) as refused:
        read(content, **options)
    assert HANGUL.search(say(refused.value.problems[0].message, "ko"))


PEOPLE = st.integers(1, 2_000_000).map(lambda n: n / 1000)
HOURLY = st.lists(PEOPLE, min_size=24, max_size=24) | st.lists(PEOPLE, min_size=1, max_size=1)


@settings(max_examples=30)
@given(HOURLY, HOURLY, HOURLY, PEOPLE)
def test_an_exported_demand_is_imported_as_it_was(entering, leaving, people, transfers):
    counts = [{"station": "sinchon", "entering": entering, "leaving": leaving, "transfers": transfers}]
    flows = [{"origin": "sinchon", "destination": "sadang", "people": people}]
    demand = DemandSpec.parse({"slug": "mine", "counts": counts, "flows": flows})
    found = read(demand_file(demand))
    assert (figures(found.demand), transfers_of(found)) == (figures(demand), {"sinchon": transfers})


@needs_shared_data
def test_the_published_files_give_the_bundled_weekday():
    files = [(SHARED / "ridership" / name).read_bytes() for name in ("gates-by-hour-2026-02.csv", "transfers-2021.csv")]
    found = read(*files, days=24, working_days=17)
    assert (found.summary()["stations"], found.boardings) == (43, 35_228_191)
    for ours, shipped in zip(found.demand.counts, line_of("seoul-line-2").demands[0].counts, strict=True):
        assert (ours.station, ours.transfers) == (shipped.station, shipped.transfers)
        assert ours.entering + ours.leaving == pytest.approx(shipped.entering + shipped.leaving, abs=1)


def test_the_manuals_tables_can_be_imported():
    tables = re.findall(r"```csv\n(.*?)```", (Path(__file__).parents[2] / "docs/demand.md").read_text(), re.DOTALL)
    assert [read(table).boardings for table in tables] == [3800, 3600, 1150, 1310]


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"station,{form.format('entries', '승차')},{form.format('exits', '하차')}\nHapjeong,500,400\nSinchon,3,4\n"
            for form in (
                *("{0} per day", "{0} a day", "{0}/day", "Daily {0}", "average_daily_{0}", "{0} (per weekday)"),
                *("{0} per month", "Monthly {0}", "annual {0}", "{0} per year", "weekly {0} total"),
                *("일평균 {1}인원", "1일 평균 {1}", "{1}(명/일평균)", "월간 {1}", "연간{1}인원"),
            )
        ),
        "origin,destination,trips per day\nHapjeong,Sinchon,900\n",
        "daily trips,Hapjeong,Sinchon\nHapjeong,0,900\nSinchon,40,0\n",
        "station,kind,people\nHapjeong,entries per day,900\nSinchon,exits per day,900\n",
    ],
)
def test_headings_of_a_day_or_longer_are_not_taken_for_hours(content):
    with pytest.raises(InvalidInputError, match="totals for whole days"):
        read(content)


def test_a_days_figures_may_stand_beside_those_of_its_hours():
    wide = read("station,in 07,entries per day,transfers per day\nHapjeong,10,999,70\nSinchon,20,999,0\n")
    assert figures(wide.demand) == {("hapjeong", "entering"): {7: 10}, ("sinchon", "entering"): {7: 20}}
    assert wide.summary()["transfers_a_day"] == 70
    assert figures(read(LONG.replace("entering,leaving", "daily entries,daily exits")).demand) == COUNTED


def test_warnings_count_one_in_the_singular_and_name_few_stations_of_other_lines():
    others = "".join(f"Elsewhere {number},10\n" for number in range(60))
    warnings = read(LONG + "Atlantis,7,1,1\n", f"station,transfers\nHapjeong,5\n{others}").warnings
    assert "Left out 1 station of the file that is not on the line: Atlantis." in warnings
    [transfers] = [text for text in warnings if "transfers at 60 stations" in text]
    assert transfers.count("Elsewhere") == 5
