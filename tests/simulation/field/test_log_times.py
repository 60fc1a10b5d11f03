"""The ways in which a log gives its times, and the order of its rows."""

import io
from datetime import UTC, datetime, timedelta
from random import Random
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from simulation.engine.common.reading import UNKNOWN_INTERVAL
from stations.spec import InvalidInputError
from tests.log_forms import HEADER, csv_of, expected, plain, read, states, tag_rows, timed

TRUE_STATES = [(code, bool(psd), bool(doors)) for _, code, psd, doors in plain()]


def shown(*cells, header="time", **hints):
    log = read(f"{header};{';'.join(HEADER[1:])}\n" + "".join(f"{cell};0;1;1\n" for cell in cells), **hints)
    return [log.clock.text(reading.at_ms) for reading in log.readings]


@pytest.mark.parametrize(
    "cell",
    [
        *("2026. 3. 16. 오후 2:03:11.25", "2026-03-16 오후 02:03:11.250", "2026년 3월 16일 (월) 14시 3분 11.25초"),
        *("3/16/2026 2:03:11.25 pm", "03/16/26 02:03:11.250PM", "16/03/2026 14:03:11.25", "16.03.2026 14:03:11,250"),
        *("16-Mar-26 14:03:11.25", "March 16th, 2026 at 2:03:11.25 p.m.", "Mon Mar 16 14:03:11.25 2026"),
        *(
            "16-MAR-26 02.03.11.250000 PM",
            "2026-03-16 14:03:11:250",
            "2026-03-16-14.03.11.250000",
            "26.03.16 14:03:11.25",
        ),
        *("20260316140311250", "20260316140311.25", "20260316T140311.250", "20260316 14:03:11.25", "46097.585546875"),
        *(
            "14:03:11.25 16/03/2026",
            "16/Mar/2026:14:03:11.25",
            "\uff12\uff10\uff12\uff16-03-16 14:03:11.25",
            "'2026-03-16 14:03:11.25",
        ),
    ],
)
def test_a_timestamp_in_any_usual_form(cell):
    assert shown(cell) == ["2026-03-16T14:03:11.250"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("date;time", cell) for cell in ("2026-03-16;14:03:11.25", "20260316;140311250", "46097;0.585546875")),
        ("일자;시간", "2026.03.16;오후 2:03:11.25"),
        ("Tag_Dt;Uhrzeit", "16.03.2026;14:03:11,25"),
        ("Time;Date;Millitm", "14:03:11;03/16/2026;250"),
        ("date;time", "2026-03-16;2026-03-16 14:03:11.25"),
        ("Date;Time;AM/PM", "3/16/2026;2:03:11.25;PM"),
        ("TimeString;Time_ms", "16.03.2026 14:03:11.25;46097585546,875"),
        ("date", "2026-03-16 14:03:11.25"),
        ("No;LOGGED_AT", "1;2026-03-16 14:03:11.25"),
    ],
)
def test_the_time_is_found_in_one_column_or_several(header, cell):
    assert shown(cell, header=header) == ["2026-03-16T14:03:11.250"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("time", cell) for cell in ("1773637391.25", "1773637391250", "1773637391250000", "1773637391250000000")),
        *(("time", f"2026-03-16 {rest}") for rest in ("14:03:11.25", "05:03:11.25Z", "14:03:11.25 KST")),
        *(("time", f"2026-03-16T{rest}") for rest in ("00:03:11.25-05", "10:33:11.25 +0530", "14:03:11.25 GMT+9")),
        ("Time (UTC)", "2026-03-16 05:03:11.25"),
        ("time", "46097.585546875"),
    ],
)
def test_times_are_shown_in_the_zone_of_the_site(header, cell):
    assert shown(cell, header=header, time_zone="Asia/Seoul") == ["2026-03-16T14:03:11.250+09:00"]


@pytest.mark.parametrize(
    ("cells", "texts"),
    [
        (
            ["3/16/2026 11:59:59 PM", "3/17/2026", "3/17/2026 12:00:01 AM"],
            ["16T23:59:59", "17T00:00:00", "17T00:00:01"],
        ),
        (["2026-03-16 오전 11:59:59", "2026-03-16 오후 12:00:00"], ["16T11:59:59", "16T12:00:00"]),
        (["2026-03-16 23:59:59", "2026-03-16 24:00:01"], ["16T23:59:59", "17T00:00:01"]),
        (["12/03/2026 23:00:00", "13/03/2026 05:00:00"], ["12T23:00:00", "13T05:00:00"]),
        (["03/04/2026 23:59:00", "03/05/2026 00:01:00"], ["04T23:59:00", "05T00:01:00"]),
        (["05.03.2026 08:00:00"], ["05T08:00:00"]),
        (["03/03/2026 08:00:00"], ["03T08:00:00"]),
    ],
)
def test_midnight_noon_and_dates_that_the_file_settles(cells, texts):
    assert shown(*cells) == [f"2026-03-{text}.000" for text in texts]


def test_a_date_that_is_truly_ambiguous_names_the_flag():
    with pytest.raises(InvalidInputError, match=r"row 2, time: '03/04/2026 8:00:00' .* --date-order dmy or mdy"):
        shown("03/04/2026 8:00:00")
    assert shown("03/04/2026 8:00:00", date_order="dmy") == ["2026-04-03T08:00:00.000"]
    assert shown("03/04/26 8:00:00", date_order="mdy") == ["2026-03-04T08:00:00.000"]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (
            ["13/03/2026 8:00:00", "14/03/2026 8:00:00", "03/15/2026 8:00:00"],
            "row 4, time: .* no date in the order dmy",
        ),
        (["03:11.5"], "is not a time"),
        (["2026-03-16", "2026-03-16"], "is not a time"),
        (["2026-02-30 08:00:00"], "is not a time"),
        (["1.77367E+12", "1.77367E+12"], "has lost its last digits"),
        (["2026-03-16 08:00:00 CST"], "name it with --time-zone"),
    ],
)
def test_a_time_that_cannot_be_trusted_is_refused(cells, message):
    with pytest.raises(InvalidInputError, match=message):
        shown(*cells)


def test_seconds_of_the_day_are_not_taken_for_excel_days():
    assert shown("46097.123456", "46097.623456", "46099.000001") == ["46097.123", "46097.623", "46099.000"]
    assert shown("1500", "2750", header="time (ms)") == ["1.500", "2.750"]


@pytest.mark.parametrize("is_apart", [False, True])
def test_a_workbook_with_real_date_cells(is_apart):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["합정 내선"])
    book.active.append(["Date"] * is_apart + HEADER)
    for moment, *rest in plain():
        book.active.append([*((moment.date(), moment.time()) if is_apart else (moment,)), *rest])
    book.save(file)
    assert timed(read(file.getvalue())) == expected()


def to_the_second(rows):
    return [(moment.replace(microsecond=0), *rest) for moment, *rest in rows]


@pytest.mark.parametrize("turn", [lambda rows: rows[::-1], lambda rows: sorted(rows, key=lambda r: r[0], reverse=True)])
def test_newest_first_whichever_way_the_rows_of_one_second_stand(turn):
    assert states(read(csv_of(HEADER, turn(to_the_second(plain()))))) == TRUE_STATES
    tags = to_the_second(tag_rows())
    header = ["time", "tag", "value"]
    assert states(read(csv_of(header, turn(tags)))) == states(read(csv_of(header, tags)))


def moved(rows, first, by_s):
    return [(moment + timedelta(seconds=by_s * (at >= first)), *rest) for at, (moment, *rest) in enumerate(rows)]


def check_step(log, rows, first):
    assert states(log) == TRUE_STATES
    assert [at for at, each in enumerate(log.readings) if each.unknown & UNKNOWN_INTERVAL] == [first]
    assert [datetime.fromisoformat(log.clock.text(each.at_ms)) for each in log.readings] == [row[0] for row in rows]
    assert len([text for text in log.warnings if "The clock steps" in text]) == 1


# On the way in, with the doors open, on the way out, and between the calls.
@pytest.mark.parametrize("first", [7, 13, 60, 165])
@pytest.mark.parametrize("back_s", [90, 600, 3600])
def test_a_clock_that_steps_back_leaves_the_rows_in_their_order(first, back_s):
    rows = moved(plain(), first, -back_s)
    check_step(read(csv_of(HEADER, rows)), rows, first)
    check_step(read(csv_of(HEADER, rows[::-1])), rows, first)
    assert states(read(csv_of(["time", "tag", "value"], tag_rows(rows)))) == states(
        read(csv_of(["time", "tag", "value"], tag_rows()))
    )


@pytest.mark.parametrize(("first", "by_s"), [(60, -2), (13, 3600), (27, 300)])
def test_a_small_step_back_and_steps_forward_that_the_signals_show(first, by_s):
    rows = moved(plain(), first, by_s)
    check_step(read(csv_of(HEADER, rows)), rows, first)


def test_a_service_day_keeps_its_date_past_midnight():
    later = datetime(2026, 3, 17) - plain()[165][0] + timedelta(seconds=1)
    rows = [((moment + later).replace(day=16), *rest) for moment, *rest in plain()]
    check_step(read(csv_of(HEADER, rows)), rows, 165)


def test_polls_that_crowd_among_earlier_ones_follow_a_step_though_nothing_moves():
    log = read(csv_of(HEADER, [(at_s, 0, 1, 1) for at_s in (*range(20), *(at + 0.3 for at in range(10, 30)))]))
    assert [at for at, each in enumerate(log.readings) if each.unknown & UNKNOWN_INTERVAL] == [20]


def test_a_file_that_is_grouped_by_tag_is_sorted_with_a_warning():
    rows = sorted(tag_rows(moved(plain(), 165, -600)), key=lambda row: row[1])
    assert read(csv_of(["time", "tag", "value"], rows)).warnings[0].startswith("The time goes back within a tag.")


def test_a_gap_between_trains_is_no_step():
    log = read(csv_of(HEADER, moved(plain(), 165, 3600)))
    assert (log.warnings, log.readings[165].at_ms - log.readings[164].at_ms > 3_600_000) == ([], True)


@pytest.mark.parametrize("seed", range(40))
def test_rows_that_are_late_shuffled_or_repeated_are_sorted(seed):
    chance, size = Random(seed), [1, 3, 20, 60, 165][seed % 5]
    moments = [[row for row in plain() if row[0] == at] for at in dict.fromkeys(row[0] for row in plain())]
    blocks = [moments[at : at + size] for at in range(0, len(moments), size)]
    if seed % 2:
        chance.shuffle(blocks)
    else:
        blocks.insert(chance.randrange(len(blocks)), blocks.pop(chance.randrange(len(blocks))))
    blocks += chance.sample(blocks, seed % 3 // 2)
    log = read(csv_of(HEADER, [row for block in blocks for moment in block for row in moment]))
    assert (timed(log), log.warnings) == (expected(), [])


@pytest.mark.parametrize("change", [datetime(2026, 3, 29, 1, tzinfo=UTC), datetime(2026, 10, 25, 1, tzinfo=UTC)])
def test_daylight_saving(change):
    zone, middle = ZoneInfo("Europe/Berlin"), plain()[165][0]
    zoned = [((change + (moment - middle)).astimezone(zone), *rest) for moment, *rest in plain()]
    local = [(moment.replace(tzinfo=None), *rest) for moment, *rest in zoned]
    for log in (read(csv_of(HEADER, zoned)), read(csv_of(HEADER, local), time_zone="Europe/Berlin")):
        assert (timed(log), log.warnings) == (expected(), [])
        assert [log.clock.text(each.at_ms) for each in log.readings] == [
            row[0].isoformat(timespec="milliseconds") for row in zoned
        ]
    check_step(read(csv_of(HEADER, local)), local, 165)
