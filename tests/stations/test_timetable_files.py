"""One made-up timetable, written in each of the ways that planners write them."""

import io
import re
from contextlib import suppress
from datetime import datetime, time, timedelta

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stations.spec import InvalidInputError
from stations.spec.references import reference_problems
from stations.spec.timetable import seconds_of, time_of
from tests.imports import imported, needs_shared_data
from tests.runs import line_of, run
from tests.timetables import WEEKDAY, timetable_of

BY_CALL = """train_no,station,arrival,departure
11,Dangsan,,23:55
11,Hapjeong,23:57,23:58
11,Hongik University,24:00,24:01
11,Sinchon,24:03,
12,Sinchon,,23:56
12,Hongik University,pass,pass
12,Hapjeong,23:59,24:00
12,Dangsan,24:03,
13,Hapjeong,,24:10
13,Hongik University,24:12,
"""
TRIPS = [
    ("11", "inner", "dangsan-inner", "23:55:00 23:58:00 24:01:00 24:03:30"),
    ("12", "outer", "sinchon-outer", "23:56:00 pass 24:00:00 24:03:30"),
    ("13", "inner", "hapjeong-inner", "24:10:00 24:12:30"),
]
PAIRS = """11,,23:55,23:57,23:58,00:00,00:01,00:03,
12,00:03,,23:59,00:00,|,|,,23:56
13,-,-,,00:10,00:12,,-,-
"""
FORMS = {
    "a row a call": BY_CALL,
    "hours that start again": BY_CALL.replace("24:", "00:"),
    "Korean, under a title and over units": "2호선 시각표\n\n열차 번호,역명,도착시각,출발시각\n,,(시:분),(시:분)\n"
    + BY_CALL.partition("\n")[2]
    .replace("Dangsan", "당산역")
    .replace("Sinchon", "신촌(지하)")
    .replace("Hapjeong", "238 합정")
    .replace("Hongik University", "홍대입구 Hongik Univ.")
    .replace("pass,pass", "통과,23:58"),
    "slugs": BY_CALL.replace("Hongik University", "hongik").replace("Dangsan", "DANGSAN Station"),
    "semicolons and no colons": BY_CALL.replace(",", ";").replace("24:", "").replace(":", ""),
    "dots": BY_CALL.replace(":", "."),
    "half days": BY_CALL.replace("23:", "오후 11:").replace("24:", "오전 12:"),
    "dates": BY_CALL.replace("23:", "2026-03-31 23:").replace("24:", "2026-04-01T00:"),
    "zeros for no time": BY_CALL.replace(",,23", ",00:00:00,23").replace(",\n", ",00:00:00\n"),
    "newest first": "\n".join([BY_CALL.splitlines()[0], *BY_CALL.splitlines()[:0:-1]]),
    "sorted by station": "\n".join(
        [BY_CALL.splitlines()[0], *sorted(BY_CALL.replace("24:", "0:").splitlines()[1:], key=lambda row: row[3:])]
    ),
    "merged numbers": BY_CALL.replace("11,H", ",H").replace("12,H", ",H").replace("13,Ho", ",Ho"),
    "a column a station, in pairs": "Train,Dangsan arr,Dangsan dep,Hapjeong (Arr.),Hapjeong (Dep.),hongik_arrival,"
    "hongik_departure,신촌 도착,신촌 출발\n" + PAIRS,
    "pairs under merged stations": "평일\n열차번호,당산,,합정,,홍대입구,,신촌,\n,착,발,착,발,착,발,착,발\n" + PAIRS,
    "a row of arrivals and one of departures": """열번,시발역,구분,당산,합정,홍대입구,신촌,비고
km,,,0,2.0,3.1,4.4,
11,당산,도착,,23:57,24:00,24:03,막차
,,출발,23:55,23:58,24:01,,
13,합정,도착,,,24:12,,
13,합정,출발,,24:10,,,
열번,시발역,구분,신촌,홍대입구,합정,당산,비고
12,신촌,도착,,レ,23:59,24:03,
,,출발,23:56,,24:00,,
""",
    "as printed": """2호선 내선
km,열차번호,,11,13
,종착역,,신촌,홍대입구
0.0,당산,발,23:55,…
2.0,합정,착,23:57,…
,,발,23:58,0:10
3.1,홍대입구,착,0:00,0:12
,,발,0:01,
4.4,신촌,착,0:03,

2호선 외선
km,열차번호,,12
0.0,신촌,발,23:56
1.3,홍대입구,발,↓
2.4,합정,착,23:59
,,발,0:00
4.4,당산,착,0:03
""",
    "as printed, with the stations in the middle": """11,13,Station,,12.0
23:55,,Dangsan,237,24:03:30
23:58,24:10,Hapjeong,238,24:00
24:01,24:12:30,Hongik University,239,|
24:03:30,,Sinchon,240,23:56
""",
    "as printed, in pairs": """Train,11,,12,,13,
Station,Arr,Dep,Arr,Dep,Arr,Dep
Dangsan,,23:55,24:03,,,
Hapjeong,23:57,23:58,23:59,24:00,,24:10
Hongik University,24:00,24:01,,,24:12,
Sinchon,24:03,,,23:56,,
""",
}
ASIDES = {
    "a row of arrivals and one of departures": ["Did not use 3 columns or rows"],
    "as printed": ["Did not use 2 columns or rows"],
    "as printed, with the stations in the middle": ["Left out 1 row or column that is no part of a trip"],
}
STRAIGHT = imported("station,distance_km\nAlder,0\nBirch,1\nCedar,1\nDamson,1\n").line


def trips_in(content, *line, **options):
    trips = timetable_of(content, *line, **options).timetable.trips
    return [(trip.number, trip.service, trip.first_stop, " ".join(trip.departures)) for trip in trips]


def refusal_of(content, *line, **options):
    with pytest.raises(InvalidInputError) as refused:
        timetable_of(content, *line, **options)
    return str(refused.value)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def cells_of(text, as_time=str):
    return [[as_time(cell) if ":" in cell else cell or None for cell in row.split(",")] for row in text.splitlines()]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_trips(form):
    assert trips_in(FORMS[form]) == TRIPS
    unused = [text.partition(": ")[0] for text in timetable_of(FORMS[form]).warnings]
    assert unused == ASIDES.get(form, [])


@pytest.mark.parametrize("encoding", ["cp949", "utf-8-sig", "utf-16"])
def test_korean_is_read_in_any_encoding(encoding):
    assert trips_in(FORMS["pairs under merged stations"].encode(encoding)) == TRIPS


@pytest.mark.parametrize("form", ["a row a call", "as printed, in pairs"])
@pytest.mark.parametrize(
    "as_cell",
    [
        lambda s: time(s // 3600 % 24, s // 60 % 60),
        lambda s: timedelta(seconds=s),
        lambda s: s / 86_400,
        lambda s: 46_000 + s / 86_400,
        lambda s: datetime(2026, 3, 1) + timedelta(seconds=s),
        lambda s: time(s // 3600, s // 60 % 60) if s < 86_400 else datetime(1899, 12, 31) + timedelta(seconds=s),
    ],
    ids=["time", "duration", "serial", "dated serial", "date", "time past 24:00"],
)
def test_a_workbook_holds_times_in_many_ways(form, as_cell):
    assert trips_in(workbook(day=cells_of(FORMS[form], lambda cell: as_cell(seconds_of(cell))))) == TRIPS


def test_a_printed_workbook_keeps_all_its_trains():
    rows = [["역명", *range(300)]]
    rows += [
        [name, *(time_of(20_000 + 180 * n + 120 * at) for n in range(300))] for at, name in enumerate(("당산", "합정"))
    ]
    assert [trip[0] for trip in trips_in(workbook(inner=rows))] == [str(n) for n in range(300)]


def test_sheets_are_read_together_unless_they_are_for_different_days():
    one, other = (cells_of(f"train,{names}\n{names[0]}1,06:00,06:03") for names in ("당산,합정", "합정,당산"))
    both = timetable_of(workbook(cover=[["Issued in March"]], 내선=one, 외선=other)).summary()
    assert both["services"] == {"inner": 1, "outer": 1}
    assert both["warnings"] == ["Left out these sheets, which hold no trips of this line: cover."]
    days = workbook(평일=one, 토요일=other)
    assert refusal_of(days) == "--day: is needed to choose among: 평일, 토요일"
    assert trips_in(days, day="토요일")[0][1] == trips_in(days, sheet="토요일")[0][1] == "outer"


def test_a_file_of_several_lines_and_days_needs_a_choice():
    rows = ["호선,요일,열차코드,역사명,열차출발시간"]
    for labels, stations in (("02호선,DAY", "당산 합정"), ("02호선,SAT", "합정 당산"), ("6호선,DAY", "망원 합정")):
        rows += [f"{labels},7,{station},06:0{2 * at}:00" for at, station in enumerate(stations.split())]
    assert refusal_of("\n".join(rows)) == "--route: is needed to choose among: 02호선, 6호선"
    assert trips_in("\n".join(rows), route="2", day="sat") == [("7", "outer", "hapjeong-outer", "06:00:00 06:02:00")]


@pytest.mark.parametrize("option", ["day", "route", "sheet", "service", "car_type", "aliases"])
def test_an_option_that_cannot_apply_is_refused(option):
    assert refusal_of(BY_CALL, **{option: "odd"}).startswith(f"--{option.replace('_', '-')}: ")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (BY_CALL.replace("11,Hapjeong", "11,Atlantis"), "row 3: unknown station 'Atlantis'"),
        ("train,당산,망원,홍대입구\n1,6:00,6:02,6:04", "row 1, column C: unknown station '망원'"),
        ("train,망원,당산,합정\n1,600,602,604", "row 1, column B: unknown station '망원'"),
        ("역명,1,2\n당산,6:00,7:00\n망원,6:02,7:02\n홍대입구,6:04,7:04", "row 3, column A: unknown station '망원'"),
        (BY_CALL.replace("23:58", "23:61"), "row 3: '23:61' should be a time"),
        ("train,당산,합정,홍대입구\n1,6:00,soon,6:04", "row 2, column C: 'soon' should be a time"),
        (BY_CALL.replace("23:57,23:58", "23:47,23:48"), "row 3: the time runs backward, from 23:55:00 to 23:47:00"),
        (BY_CALL.replace("23:57,23:58", "23:58,23:57"), "row 3: the time runs backward, from 23:58:00 to 23:57:00"),
        ("train,당산,합정,홍대입구,신촌\n1,6:10,6:02,6:04,6:06", "row 2, column C: the time runs backward"),
        (
            "train,당산,홍대입구,합정,신촌\n1,6:00,6:02,6:04,6:06",
            "column D: no service goes on from '홍대입구' to '합정'",
        ),
        (BY_CALL.replace("11,Hapjeong", "11,"), "row 3: has a time, but no station"),
        ("station,departure\n당산,6:00\n합정,6:02", "row 1: has no column of train numbers"),
        ("station,distance\n당산,0\n합정,2", "has no trips"),
        ("train,station,time\n", "has no trips"),
        ("", "is empty"),
    ],
)
def test_a_fault_is_named_with_its_place(content, message):
    assert message in refusal_of(content)


def test_an_older_name_is_taken_only_where_its_spelling_and_its_place_agree():
    renamed = timetable_of("train,신대방,구로공단,대림\n1,6:00,6:02,6:04")
    assert (renamed.warnings, len(renamed.timetable.trips[0].departures)) == (
        ["Took '구로공단' for 구로디지털단지."],
        3,
    )
    assert "unknown station '구로공단'" in refusal_of("train,합정,구로공단\n1,6:00,6:20")
    # It is spelt most like 신촌, on the other side of the city.
    older = "train,잠실,신천,종합운동장\n1,6:00,6:02,6:04"
    assert "unknown station '신천'" in refusal_of(older)
    assert trips_in(older, aliases="신천=잠실새내") == [("1", "inner", "jamsil-inner", "06:00:00 06:02:00 06:04:00")]
    assert "unknown station '을지로5가'" in refusal_of("train,을지로3가,을지로5가\n1,6:00,6:02")


def test_a_missing_row_is_a_pass_with_a_warning():
    missing = BY_CALL.replace("12,Hongik University,pass,pass\n", "")
    assert trips_in(missing) == TRIPS
    assert timetable_of(missing).warnings[0].endswith("first 12 at 홍대입구.")


def test_a_trip_with_no_times_is_left_out_and_counted():
    told = timetable_of(BY_CALL + "14,Dangsan,,06:00\n15,Dangsan,,\n").summary()
    assert (told["trips"], told["warnings"]) == (
        3,
        ["Left out 2 trips with no times at two stations: 14 (row 12), 15 (row 13)."],
    )


@settings(max_examples=12)
@given(st.sampled_from([0, 1]), st.integers(0, 42), st.integers(2, 100), st.integers(15_000, 86_000), st.data())
def test_any_trip_round_the_loop_comes_back_as_it_was_written(way, first, count, start_s, data):
    line = line_of("seoul-line-2")
    service, names = line.services[way], {p.slug: s.name_ko for s in line.stations for p in s.platforms}
    passes = data.draw(st.sets(st.integers(1, 99), max_size=5)) - {count - 1}
    stops = [service.stops[(first + at) % 43] for at in range(count)]
    times_s = [None if at in passes else start_s + 150 * at for at in range(count)]
    rows = [f"1,{names[stop]},{time_of(s % 86_400) if s else '통과'}" for stop, s in zip(stops, times_s, strict=True)]
    [trip] = timetable_of("\n".join(["열차,역,시각", *rows])).timetable.trips
    assert (trip.service, trip.first_stop or service.stops[0]) == (service.slug, stops[0])
    assert list(trip.departures) == [time_of(s) if s else "pass" for s in times_s]


def test_a_lap_may_begin_at_any_column():
    stations = [station.name_ko for station in line_of("seoul-line-2").stations]
    times = [time_of(30_000 + 150 * ((at - 10) % 43)) for at in range(43)]
    [trip] = trips_in(f"train,{','.join(stations)}\n1,{','.join(times)}")
    assert trip[1:] == ("inner", "seongsu-inner", " ".join(sorted(times)))


def linked(rows, header="train,Alder,Birch,Cedar,Damson"):
    trips = timetable_of(f"{header}\n{rows}", STRAIGHT).timetable.trips
    return [(trip.train, trip.number, trip.service, trip.enters) for trip in trips]


def test_a_train_turns_back_at_an_end_of_the_line_but_not_where_it_has_no_crossover():
    trips = linked("1,6:00,6:02,6:04,6:06\n2,6:17,6:15,6:13,6:11\n3,7:00,7:02,,\n4,7:09,7:07,,")
    assert [trip[:3] for trip in trips] == [
        ("1", "1", "forward"),
        ("1", "2", "reverse"),
        ("3", "3", "forward"),
        ("4", "4", "reverse"),
    ]


def test_a_short_trip_terminates_and_a_whole_one_does_not():
    trips = timetable_of(
        "train,Alder,Birch,Cedar,Damson\n1,6:00,6:02,6:04,6:06\n2,,7:00,7:02,", STRAIGHT
    ).timetable.trips
    assert [(trip.first_stop, trip.terminates) for trip in trips] == [(None, False), ("birch-forward", True)]


@pytest.mark.parametrize("heading", ["block", "편성", "Set No.", "train"])
def test_a_block_keeps_its_train_which_enters_again_after_a_long_rest(heading):
    rows = "1,A,6:00,6:02,6:04,6:06\n2,B,6:17,6:15,6:13,6:11\n4,A,9:06,9:04,9:02,9:00"
    assert linked(rows, f"trip,{heading},Alder,Birch,Cedar,Damson") == [
        ("A", "1", "forward", None),
        ("B", "2", "reverse", None),
        ("A", "4", "reverse", "08:58:30"),
    ]


def test_a_train_that_goes_out_and_back_under_one_number_works_two_trips():
    calls = zip(["Cedar", "Damson", "Damson", "Cedar"], ["6:00", "6:02", "6:08", "6:10"], strict=True)
    content = "\n".join(["train,station,time", *(f"7,{station},{at}" for station, at in calls)])
    assert [trip[1::2] for trip in trips_in(content, STRAIGHT)] == [
        ("forward", "06:00:00 06:02:30"),
        ("reverse", "06:08:00 06:10:00"),
    ]
    assert timetable_of(content, STRAIGHT).summary()["trains"] == 1


def test_a_train_that_goes_on_under_another_number_leaves_at_that_trips_time():
    first, second = timetable_of(
        "train,뚝섬,성수 도착,성수 출발,건대입구\n1,6:00,6:02,,\n2,,,6:03,6:05"
    ).timetable.trips
    assert (first.departures[-1], second.train, second.enters) == ("06:03:00", "1", None)


def test_a_platform_or_a_direction_chooses_among_services_with_the_same_stations():
    rows = "train,station,platform,time\n1,Park,,6:00\n1,Terminus,2,6:05\n1,Park,,6:08"
    assert trips_in(rows, "terminus") == [("1", "two", None, "06:00:00 06:05:00 06:08:00")]
    assert trips_in("열차,방향,역,시각\n1,외선,합정,6:00", "hapjeong") == [("1", "outer", None, "06:00:00")]
    assert "fits several services" in refusal_of("열차,역,시각\n1,합정,6:00", "hapjeong")


def test_imported_trips_run_to_their_times():
    rows = "train,Alder,Birch,Cedar,Damson\n1,6:00,pass,6:04,6:06\n2,,6:17,6:15,6:13"
    table = timetable_of(rows, STRAIGHT).timetable
    line = STRAIGHT.model_copy(update={"timetables": (table,)})
    result = run(line=line, trains=[], timetable="mine", start_time="05:58", duration_s=1_300).result
    calls = [call for call in result["calls"] if call["psd_opened_s"] is not None]
    assert [(call["train"], call["trip"], call["platform"][0]) for call in calls] == [
        ("1", trip, station) for trip, station in zip("111222", "acddcb", strict=True)
    ]
    assert [call["departed_s"] for call in calls[:5]] == pytest.approx([120, 360, 480, 900, 1_020], abs=10)
    assert (result["hazards"], [train["finished"] for train in result["trains"]]) == ([], [True])


WORDS = [
    "",
    "",
    "train",
    "station",
    "arr",
    "dep",
    "time",
    "block",
    "km",
    "Alder",
    "Birch",
    "Cedar",
    "Ceder",
    "Birch dep",
]
WORDS += ["1", "2", "6:00", "6:02", "23:59", "0:01", "47:59", "0.25", "0600", "|", "-", "2026-02-30 6:00", "46000.5"]


@settings(max_examples=300)
@given(st.sampled_from([*FORMS]), st.lists(st.tuples(st.integers(0, 999), st.sampled_from(WORDS)), max_size=5))
def test_a_spoilt_file_gives_trips_that_fit_the_line_or_is_refused(form, spoilt):
    text = FORMS[form]
    for korean, english, name in (
        ("당산", "Dangsan", "Alder"),
        ("합정", "Hapjeong", "Birch"),
        ("신촌", "Sinchon", "Damson"),
    ):
        text = text.replace(korean, name).replace(english, name)
    cells = re.split("([,\n])", re.sub("홍대입구|Hongik University|hongik", "Cedar", text))
    for at, word in spoilt:
        cells[2 * at % (len(cells) + 1)] = word
    with suppress(InvalidInputError):
        table = timetable_of("".join(cells), STRAIGHT).timetable
        assert table.trips
        assert reference_problems(STRAIGHT.model_copy(update={"timetables": (table,)})) == []


@needs_shared_data
def test_line_2s_real_weekday():
    told = timetable_of(WEEKDAY.read_bytes())
    trips = told.timetable.trips
    assert (len(trips), sum(len(trip.departures) for trip in trips), told.warnings) == (518, 20_576, [])
    assert sum(trip.departures[0] <= "08:00:00" < trip.departures[-1] for trip in trips) == 58
    assert (told.summary()["trains"], told.summary()["services"]) == (84, {"inner": 253, "outer": 265})
    last = {}
    for trip in trips:
        if before := last.get(trip.train):
            assert (before.service, before.departures[-1]) == (trip.service, trip.departures[0])
            assert (trip.first_stop, trip.enters) == (f"seongsu-{trip.service}", None)
        last[trip.train] = trip
