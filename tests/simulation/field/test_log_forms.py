"""Headings, values, blanks, qualities, tags and point maps."""

from datetime import timedelta
from itertools import pairwise

import pytest

from simulation.engine.common.reading import UNKNOWN_PSDS, UNKNOWN_SENSORS, UNKNOWN_TRAIN_DOORS
from simulation.field.point_map import PointMap
from stations.spec import InvalidInputError
from tests.log_forms import (
    HEADER,
    bits_of,
    csv_of,
    expected,
    plain,
    read,
    site_log,
    site_map,
    states,
    tag_rows,
    timed,
)

HEAD = ",".join(HEADER)
LONG = ["time", "tag", "value"]
ALL_UNKNOWN = UNKNOWN_SENSORS | UNKNOWN_PSDS | UNKNOWN_TRAIN_DOORS


def moments(rows):
    """The last state at each time."""
    return list({row[0]: row for row in rows}.values())


@pytest.mark.parametrize(
    ("heading", "closed", "opened"),
    [
        ("PSD Closed (0/1)", "1.000", "0.000"),
        ("스크린도어 닫힘", "On", "Off"),
        ("psd_open", "0", "1"),
        ("PSD 열림", "닫힘", "열림"),
        ("psd_open", "CLOSED", "Open"),
        ("PSD status", "locked", "closing"),
        ("hapjeong-inner/psd_closed", "TRUE", "FALSE"),
    ],
)
def test_a_word_says_what_the_door_is_whatever_the_heading(heading, closed, opened):
    log = read(f"time,sensor_code,{heading},출입문 닫힘\n1,0,{closed},1\n2,0,{opened},1", platform="hapjeong-inner")
    assert [each.psd_closed for each in log.readings] == [True, False]


def test_a_heading_that_does_not_say_what_one_means_is_not_guessed_at():
    with pytest.raises(InvalidInputError, match=r"(?s)has no column psd_closed.*--map.*PSD status"):
        read("time,sensor_code,PSD status,train_doors_closed\n1,0,1,1")


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("psd_1_closed,psd_5_closed", "1,0"),
        ("PSD 01 closed,psd_05_closed", "ON,OFF"),
        ("1-1,2-1", "닫힘,열림"),
        ("PSD 1-1 닫힘,PSD 2-1 닫힘", "1,0"),
        ("1번 PSD 열림,5번 PSD 열림", "0,1"),
    ],
)
def test_each_psd_by_itself(headings, cells):
    text = f"time,in_position,psd_command,train_doors_closed,{headings}\n1,1,1,1,{cells}"
    (reading,) = read(text, psd_at={"1-1": 1, "2-1": 5}).readings
    assert (reading.psds, reading.psd_closed, reading.in_position, reading.psd_command) == ("c---u", False, True, True)


def test_a_psd_may_have_a_switch_at_each_end():
    text = "time,sensor_code,train_doors_closed,psd_1_closed,psd_1_open\n1,0,1,1,0\n2,0,1,0,0\n3,0,1,0,1"
    assert [each.psds for each in read(text).readings] == ["c", "u", "o"]


@pytest.mark.parametrize(
    ("rows", "lasers_mm"),
    [
        (["1,0,1,1,600,gec", "2,1,1,1,,gec"], [600, None]),
        (["1,0,1,1,600,gec", "2,1,,,,", "3,,,,-,"], [600, 600, None]),
        (["1,0,1,1,600,gec", "2,1,,,600,gec", "3,3,,,,gec"], [600, 600, None]),
    ],
    ids=["no blanks", "blanks for unchanged", "a laser that is always written"],
)
def test_a_blank_is_unchanged_unless_the_log_writes_every_value(rows, lasers_mm):
    readings = read("\n".join([f"{HEAD},laser_mm,car_type", *rows])).readings
    assert [(each.laser_mm, each.car_type, each.psd_closed) for each in readings] == [
        (laser_mm, "gec", True) for laser_mm in lasers_mm
    ]


@pytest.mark.parametrize("are_blanks_first", [False, True])
def test_blanks_in_a_log_that_is_newest_first(are_blanks_first):
    rows = plain() if are_blanks_first else plain()[::-1]
    sparse = [rows[0]] + [
        (row[0], *("" if own == other else own for own, other in zip(row[1:], above[1:], strict=True)))
        for above, row in pairwise(rows)
    ]
    assert timed(read(csv_of(HEADER, sparse[::-1] if are_blanks_first else sparse))) == expected()


@pytest.mark.parametrize(
    "cell", ["Bad", "I/O Timeout", "#N/A", "NaN", "Comm Fail", "???", "#VALUE!", "통신이상", "null"]
)
def test_a_bad_value_is_unknown_and_never_zero(cell):
    log = read(f"{HEAD}\n1,63,1,1\n2,{cell},{cell},1\n3,63,1,1")
    assert [each.unknown for each in log.readings] == [0, UNKNOWN_SENSORS | UNKNOWN_PSDS, 0]
    assert states(log) == [(63, True, True)] * 3
    assert "sensor_code, psd_closed" in log.warnings[0]


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("Quality", "Good", "Bad"),
        ("Status", "GoodLocalOverride", "Uncertain_LastUsableValue"),
        ("quality", "192", "0"),
        ("OPC Quality", "216", "64"),
        ("StatusCode", "0x00000000", "0x80310000"),
        ("품질", "정상", "불량"),
        ("valid", "1", "0"),
        ("quality", "", "Bad"),
    ],
)
def test_a_sample_of_bad_quality_is_unknown(heading, good, bad):
    wide = read(f"{HEAD},{heading}\n1,63,1,1,{good}\n2,0,0,junk,{bad}\n3,63,1,1,{good}")
    rows = [(at, tag, value * (at != 2), bad if at == 2 else good) for at in (1, 2, 3) for tag, value in SAMPLE]
    for log in (wide, read(csv_of([*LONG, heading], rows))):
        assert [each.unknown for each in log.readings] == [0, ALL_UNKNOWN, 0]
        assert states(log) == [(63, True, True)] * 3


SAMPLE = (("sensor_code", 63), ("psd_closed", 1), ("train_doors_closed", 1))


@pytest.mark.parametrize("headings", ["psd_closed_status,{},train_doors_closed.Quality", "Quality,{},Quality"])
def test_each_column_may_have_its_own_quality(headings):
    header = f"time,sensor_code,psd_closed,{headings.format('train_doors_closed')}"
    log = read(f"{header}\n1,0,1,192,1,192\n2,0,0,0,1,192\n3,0,1,192,0,24")
    assert [each.unknown for each in log.readings] == [0, UNKNOWN_PSDS, UNKNOWN_TRAIN_DOORS]


def test_a_value_that_is_unchanged_comes_back_with_its_quality():
    log = read(f"{HEAD},quality\n1,0,1,1,Good\n2,,,,Bad\n3,1,,,\n4,,,,Good")
    assert [(each.unknown, each.sensor_code) for each in log.readings] == [(0, 0), *[(ALL_UNKNOWN, 0)] * 2, (0, 1)]


@pytest.mark.parametrize("order", [lambda row: row[0], lambda row: row[1], lambda row: row[:2]])
def test_tags_in_any_order_give_the_states_that_were(order):
    assert timed(read(csv_of(LONG, sorted(tag_rows(), key=order)))) == moments(expected())


def test_the_values_of_tags_are_found_among_other_columns():
    rows = [(number, at, tag, "설비", ["OFF", "ON"][bit]) for number, (at, tag, bit) in enumerate(tag_rows())]
    log = read(csv_of(["번호", "발생일시", "태그명", "설명", "상태"], rows).encode("cp949"))
    assert (timed(log), log.warnings) == (moments(expected()), ["These columns are not used: 번호, 설명."])


def test_a_tag_may_be_spelled_in_either_case_and_a_bit_with_an_exponent():
    rows = [(at, tag.upper() if bit else tag, f"{bit:E}") for at, tag, bit in tag_rows()]
    assert timed(read(csv_of(LONG, rows))) == moments(expected())


def test_a_coarse_clock_loses_no_edge_of_a_tag_and_invents_no_state():
    rows = [(moment.replace(microsecond=0), *rest) for moment, *rest in tag_rows()]
    found, true = states(read(csv_of(LONG, rows))), iter(each[1:4] for each in expected())
    assert all(state in true for state in found)
    for log in (found, states(read(csv_of(LONG, sorted(rows, key=lambda row: row[1]))))):
        codes = [state[0] for state in log]
        edges = sum((a ^ b).bit_count() for a, b in pairwise(codes))
        assert edges == sum(len(row[1]) == 2 for row in rows) - 8


def test_the_tags_of_one_poll_are_one_moment_though_each_has_its_own_stamp():
    polls = [plain()[0][0] + timedelta(seconds=at) for at in range(200)]
    polled = [(at, *[row for row in plain() if row[0] <= at][-1][1:]) for at in polls]
    rows = [
        (row[0] + timedelta(milliseconds=2 * turn), tag, bit)
        for row in polled
        for turn, (tag, bit) in enumerate(bits_of(row).items())
    ]
    assert timed(read(csv_of(LONG, rows))) == timed(read(csv_of(HEADER, polled)))


def test_a_map_says_what_a_sites_tags_are_and_the_others_are_named():
    with pytest.raises(InvalidInputError, match="--map"):
        read(site_log())
    log = read(site_log(), site_map())
    assert timed(log) == moments(expected())
    assert [text[:44] for text in log.warnings] == ["These tags are not used: HJ.OUT.SNS.MA, HJ.O"]


def test_a_map_may_be_partial_and_pick_bits_of_a_word_and_name_the_time():
    text = "Saved,Taken,sensor_code,WORD,Note\n2026-04-01 00:00:00,5,63,0x8001,x\n2026-04-01 00:00:00,6,63,-32766,y"
    signals = {
        "psd_closed": {"column": "word", "bit": 0},
        "train_doors_closed": {"tag": "WORD", "bit": 1, "invert": True},
    }
    for point_map in (
        {"signals": signals, "columns": {"time": "Taken"}},
        {"signals": signals | {"time": {"column": "Taken"}}},
    ):
        log = read(text, point_map)
        assert [each[:4] for each in log.readings] == [(5_000, 63, True, True), (6_000, 63, False, False)]
        assert log.warnings == ["These columns are not used: Saved, Note."]


def test_a_mistyped_map_is_refused_with_the_nearest_name():
    with pytest.raises(
        InvalidInputError, match=r"signals.psd_closed: unknown column 'ALL_CSL'; did you mean 'ALL_CLS'"
    ):
        read("time,sensor_code,ALL_CLS,train_doors_closed\n1,0,1,1", {"signals": {"psd_closed": {"column": "ALL_CSL"}}})


@pytest.mark.parametrize(
    "point_map",
    [
        site_map() | {"columns": {"time": "Stamp", "tag": "Pt"}},
        {"signals": {"psd_closed": {"column": "psd_closed", "invert": True}}, "columns": {"time": "sensor_code"}},
        {"signals": {"psd_closed": {"tag": "train_doors_closed"}, "in_position": {"tag": "psd_closed"}}},
        {"signals": {"psd_closed": {"column": "value"}}},
    ],
)
def test_a_remembered_map_leaves_a_log_in_our_own_names_alone(point_map):
    for text in (csv_of(HEADER, plain()), csv_of(LONG, tag_rows())):
        assert read(text, remembered=PointMap.parse(point_map)).readings == read(text).readings


def test_a_remembered_map_holds_for_names_that_are_not_quite_our_own():
    point_map = PointMap.parse({"signals": {"psd_closed": {"column": "PSD 닫힘", "invert": True}}, "time": "Taken"})
    log = read("Time,Taken,sensor_code,PSD 닫힘,train_doors_closed\n1,2,0,0,1", remembered=point_map)
    assert log.readings[0][:3] == (2_000, 0, True)


def test_titles_units_and_a_footer_are_no_rows():
    top = "PSD log\nExported,2026-03-17 09:00:00\nPlatform,hapjeong-inner\n\n"
    header, rows = csv_of(HEADER, plain()).split("\n", 1)
    log = read(f"{top}{header}\nyyyy-mm-dd hh:mm:ss,hex,0/1,0/1\n{rows}323 rows\n")
    assert (timed(log), log.warnings) == (expected(), ["Row 330 has no time, and is left out."])


def test_a_last_row_that_is_cut_short_is_left_out():
    log = read(csv_of(HEADER, plain()) + "2026-03-16 14:07:00.000,0x3")
    assert (timed(log), log.warnings) == (expected(), ["Row 325 is cut short, and is left out."])


def test_the_rows_of_other_platforms_are_left_out():
    rows = [(*row, "hapjeong-inner") for row in plain()] + [(plain()[5][0], 255, 0, 0, "other")]
    assert timed(read(csv_of([*HEADER, "platform"], rows), platform="hapjeong-inner")) == expected()


def test_columns_that_only_look_like_ours_do_not_spoil_a_log():
    header = [*HEADER, "status", "tag", "value", "PSD", "laser", "date"]
    log = read(csv_of(header, [(*row, "running", "a", 7, 3, "fine", "") for row in plain()]))
    assert (timed(log), log.warnings) == (expected(), [f"These columns are not used: {', '.join(header[4:])}."])
