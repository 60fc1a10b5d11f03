"""Every row and column of a timetable is read, warned of, or refused."""

import pytest

from languages.phrasebook import say
from stations.importers.timetables.days import days_in_title, days_of
from stations.sheets import workbook as workbooks
from stations.sheets.table import tables_in
from stations.spec import InvalidInputError
from tests.stations.test_timetable_files import BY_CALL, STRAIGHT, cells_of, refusal_of, workbook
from tests.timetables import timetable_of

STATIONS = "Alder,Birch,Cedar,Damson"
TWO = f"Train,{STATIONS}\n101,06:00,06:03,06:05,06:07\n{{}}\n141,09:00,09:03,09:05,09:07\n"


def turned(text):
    rows = [row.split(",") for row in text.splitlines()]
    return "\n".join(",".join("".join(row[at : at + 1]) for row in rows) for at in range(max(map(len, rows))))


def sheet(headings, *labels):
    rows = [f"{n},{own},{5 + n}:00,{5 + n}:03,{5 + n}:05,{5 + n}:07" for n, own in enumerate(labels, 1)]
    return "\n".join([f"Train,{headings},{STATIONS}", *rows])


def read(content, line=STRAIGHT, **options):
    told = timetable_of(content, line, **options)
    assert all(say(text, "ko") != text for text in told.warnings)
    return " ".join(trip.number for trip in told.timetable.trips), told.warnings


def stock_in(content, line=STRAIGHT, **options):
    return [
        (trip.train, trip.car_type, trip.driving) for trip in timetable_of(content, line, **options).timetable.trips
    ]


either_way = pytest.mark.parametrize("laid", [str, turned])


@pytest.mark.parametrize(
    ("days", "labels"),
    [
        (
            "01234",
            ["Mon-Fri", "Mondays to Fridays", "M–F", "Weekdays only", "평일", "월~금", "월화수목금", "1111100", "SX"],
        ),
        ("01234567", ["Daily", "every day", "매일", "Mon-Sun"]),
        ("56", ["Sat/Sun", "Sa, Su", "Saturday & Sunday", "Weekends", "주말", "토·일", "토일"]),
        ("567", ["휴일", "토·휴일", "주말 및 공휴일", "Weekends and public holidays"]),
        ("0456", ["Fri-Mon"]),
        ("0123", ["Weekdays except Fri", "평일(금요일 제외)", "Mon - Thurs"]),
        ("0123457", ["Not Sundays", "일요일 제외"]),
        ("", ["School days", "Summer", "A", "S", "방학"]),
    ],
)
def test_a_label_covers_its_days(days, labels):
    assert {label: "".join(map(str, sorted(days_of(label) or ()))) for label in labels} == dict.fromkeys(labels, days)


def test_a_title_names_days_only_in_whole_words():
    titles = ["Down, Mon-Fri", "2호선 평일 내선", "토·일 외선", "Sunbury to Monument", "3월 1일 개정", "Sheet1"]
    assert list(map(days_in_title, titles)) == ["Mon-Fri", "평일", "토·일", "", "", ""]


@either_way
@pytest.mark.parametrize(
    ("day", "numbers"),
    [("Mon-Fri", "1 2 5"), ("monday", "1 2 5"), ("평일", "1 2 5"), ("sat", "2 3 5"), ("일요일", "2 4 5")],
)
def test_a_day_takes_every_label_that_covers_it(laid, day, numbers):
    assert read(laid(sheet("Days", "Mon-Fri", "Daily", "Sat", "휴일", "")), day=day) == (numbers, [])


def test_trips_that_may_run_on_the_day_are_named():
    content = sheet("Days", "Weekdays", "Fri", "School days", "Sun", "Daily")
    left = "Left out 2 trips that may run on some of the days chosen: "
    assert read(content, day="Mon-Fri") == (
        "1 5",
        [left + "2 (row 3, column A): Fri, 3 (row 4, column A): School days."],
    )
    assert read(content, day="school days")[0] == "3 5"
    assert refusal_of(content, STRAIGHT, day="someday").startswith("--day: the file has no 'someday'")
    assert read(sheet("Days", "Weekdays", "Mon-Fri")) == ("1 2", [])


@either_way
def test_sheets_and_titles_name_days(laid):
    one, other = (laid(f"Train,{STATIONS}\n{n},6:00,6:03,6:05,6:07") for n in (1, 2))
    for content in (
        f"Mon-Fri\n{one}\nSaturdays\n{other}",
        workbook(**{"Mon-Fri": cells_of(one), "Sat": cells_of(other)}),
    ):
        assert refusal_of(content, STRAIGHT).startswith("--day: is needed")
        assert [read(content, day=day) for day in ("tuesday", "토요일")] == [("1", []), ("2", [])]


def test_trips_with_no_times_are_all_counted():
    content = TWO.format("105,06:40,,,\n107,TBC,TBC,TBC,TBC\n109")
    for laid, places in (
        (str, ("3, column A", "4, column A", "5, column A")),
        (turned, [f"1, column {c}" for c in "CDE"]),
    ):
        numbers, [warning] = read(laid(content))
        assert (numbers, warning[:17]) == ("101 141", "Left out 3 trips ")
        assert all(f"{n} (row {place})" in warning for n, place in zip((105, 107, 109), places, strict=True))


@either_way
@pytest.mark.parametrize("row", ["Extra,to follow", "see other leaflet", ",TBC,TBC,TBC,TBC"])
def test_a_row_of_words_is_named(laid, row):
    numbers, [warning] = read(laid(TWO.format(row)))
    assert (numbers, warning[:15]) == ("101 141", "Left out 1 row ")
    assert ("(row 3" if laid is str else "column C)") in warning


def test_a_row_that_is_no_call_and_a_column_that_is_not_used_are_named():
    content = (
        BY_CALL.replace("departure", "departure,crew").replace("23:55", "23:55,Kim") + "14,TBC,TBC,\n#15,Dangsan,,6:00"
    )
    assert read(content, "seoul-line-2")[1] == [
        "Left out 2 rows or columns that are no part of a trip: '14 TBC TBC' (row 12), '#15 Dangsan 6:00' (row 13).",
        "Did not use 1 column or row: 'crew' (row 1, column E).",
    ]
    assert read(sheet("Crew,Notes,Spare", "Kim,school days,"))[1] == [
        "Did not use 2 columns or rows: 'Crew' (row 1, column B), 'Notes' (row 1, column C)."
    ]


@either_way
@pytest.mark.parametrize(
    "row", ["then every 20 minutes until", ",then,every,20,mins", "이후 20분 간격", "and hourly until"]
)
def test_trips_that_are_not_written_out_are_refused(laid, row):
    message = refusal_of(laid(TWO.format(row)), STRAIGHT)
    assert "not written out" in message
    assert message.startswith("row 3" if laid is str else "row 1, column C")
    assert refusal_of(f"{BY_CALL}{row}", "seoul-line-2").startswith("row 12: ")


@either_way
def test_stock_is_read_and_a_flag_takes_its_place(laid):
    content = laid(sheet("car_type,driving", "melco,manual", "New stock,무인", ","))
    assert stock_in(content) == [("1", "melco", "manual"), ("2", "new", "driverless"), ("3", None, "driverless")]
    assert read(content)[1] == []
    assert {mode for _, _, mode in stock_in(content, driving="driverless")} == {"driverless"}
    assert read(content, car_type="gec")[1] == ["Took --car-type in place of what the file gives for 2 trips."]


def test_a_train_keeps_its_stock():
    rows = f"Train,Driving,{STATIONS}\n1,manual,6:00,6:02,6:04,6:06\n2,{{}},6:17,6:15,6:13,6:11"
    assert [stock_in(rows.format(mode))[1][0] for mode in ("manual", "driverless")] == ["1", "2"]
    assert stock_in(sheet("Set,Stock,Driving", "A,,manual", "A,new,")) == [("A", "new", "manual")] * 2
    assert refusal_of(sheet("Set,Stock", "A,melco", "A,new"), STRAIGHT).startswith("row 3, column A: train A is melco")
    assert refusal_of(sheet("Stock", "steam"), STRAIGHT).startswith("row 2, column A: unknown car type 'steam'")
    calls = "train,station,time,driving\n1,Alder,6:00,{}\n1,Birch,6:02,manual\n1,Cedar,6:04,"
    assert stock_in(calls.format("")) == [("1", None, "manual")]
    assert refusal_of(calls.format("driverless"), STRAIGHT).startswith("row 3: has 'manual'")


@pytest.mark.parametrize("line", ["straight", "loop"])
@pytest.mark.parametrize(
    "times",
    [
        "6:20,6:23,16:25,16:27",
        "6:20,6:23,6:25,16:27",
        "4:20,6:23,6:25,6:27",
        "6:20,16:23,6:25,6:27",
        "6:20,6:23,20:25,6:27",
    ],
)
def test_a_mistyped_hour_is_refused(line, times):
    line, names = (STRAIGHT, STATIONS) if line == "straight" else ("seoul-line-2", "당산,합정,홍대입구,신촌")
    assert refusal_of(f"train,{names}\n103,{times}", line).startswith("row 2, column ")
    calls = [f"103,{name},{time}" for name, time in zip(names.split(","), times.split(","), strict=True)]
    assert refusal_of("\n".join(["train,station,time", *calls]), line).startswith("row ")


def test_a_long_wait_is_refused_on_the_way_and_parts_trips_at_an_end():
    calls = "train,station,arr,dep\n1,Alder,,6:00\n1,Birch,6:02,16:03\n1,Cedar,16:05,"
    assert refusal_of(calls, STRAIGHT) == "row 3: the time jumps from 06:02:00 to 16:03:00 within one trip"
    numbers, [warning] = read("train,station,time\n1,Cedar,6:00\n1,Damson,6:02\n1,Damson,9:00\n1,Cedar,9:02")
    assert (numbers, warning.endswith("as another trip: 1 (row 2).")) == ("1 1", True)


def test_a_wide_sheet_is_read_whole_or_refused(monkeypatch):
    content = workbook(wide=[[f"c{n}" for n in range(300)], list(range(300)), [1]])
    [table] = tables_in(content, bool, None, 10)
    assert (table.header[-1], next(table.rows)[1][-1]) == ("c299", "299")
    monkeypatch.setattr(workbooks, "MOST_CELLS", 800)
    with pytest.raises(InvalidInputError, match="sheet wide, row 3: has more than 800 cells"):
        tables_in(content, bool, None, 10)
