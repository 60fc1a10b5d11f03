import json
from contextlib import suppress
from random import Random

import pytest

from simulation.engine.common.reading import Reading
from simulation.field.forms.hints import Hints
from simulation.field.log_reader import read_log
from simulation.field.ordering import merged
from simulation.field.point_map import PointMap
from stations.spec import InvalidInputError

HEADER = "time,sensor_code,psd_closed,train_doors_closed"
ROWS = [
    Reading(1_500, 0x3F, True, False, 6_030.5, "gec", "good"),
    Reading(2_000, 0x00, False, True, None, None, None),
]


def read(text, encoding="utf-8"):
    return read_log(text.encode(encoding), ["gec"])


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER},laser_mm,car_type,verdict\n1.5,0x3F,1,0,6030.5,gec,good\n2,0,0,1,,,\n",
        "합정 내선\r\n\r\nTime;Sensor Code;PSD closed;Train doors closed;Laser (mm);Car type;Verdict;비고\r\n"
        "1,5; 63 ;TRUE;FALSE;6030,5;GEC;양호;첫차\r\n;;;\r\n2,0;0X00;0;1;-;;;\r\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp949"])
def test_a_log_reads_the_same_however_it_was_saved(text, encoding):
    assert read(text, encoding).readings == ROWS


def test_rows_can_be_json():
    names = ("time", "sensor_code", "psd_closed", "train_doors_closed", "laser_mm", "car_type", "verdict")
    rows = [dict(zip(names, (row.at_ms / 1000, *row[1:]), strict=False)) for row in ROWS]
    assert read(json.dumps(rows)).readings == read(json.dumps({"rows": rows})).readings == ROWS


@pytest.mark.parametrize(
    ("first", "second", "shown"),
    [
        ("23:59:59.500", "00:00:01", "00:00:01.000"),
        ("2026-03-02T08:00:00+09:00", "2026-03-01 23:00:01.5Z", "2026-03-02T08:00:01.500+09:00"),
        ("2026/3/2 8:00:00", "2026.03.02 08:00:01.500", "2026-03-02T08:00:01.500"),
        ("1772438400", "1772438401.5", "1772438401.500"),
    ],
)
def test_times_count_from_the_first_row(first, second, shown):
    log = read(f"{HEADER}\n{first},0,1,1\n{second},1,1,1")
    early_ms, late_ms = (reading.at_ms for reading in log.readings)
    assert (late_ms - log.clock.origin_ms(early_ms), log.clock.text(late_ms)) == (1_500, shown)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,sensor_code\n1,0", "header: has no column psd_closed, train_doors_closed"),
        (f"{HEADER}\n1,0,1,1\nnan,0,1,1", "row 3, time: 'nan' is not a time"),
        (f"{HEADER}\n-1,0,1,1", "row 2, time: '-1' is not a time"),
        (f"{HEADER}\n1,0,1,1\n08:00:00,0,1,1", "row 3, time: is a time of day, but the earlier rows have seconds"),
        (f"{HEADER}\n1,256,1,1", "row 2, sensor_code: should be a byte"),
        (f"{HEADER}\n1,3F,1,1", "row 2, sensor_code: should be a byte"),
        (f"{HEADER}\n1,0,2,1", "row 2, psd_closed: should be 1 or 0, not '2'"),
        (f"{HEADER},car_type\n1,0,1,1,gce", "row 2, car_type: unknown car type 'gce'; did you mean 'gec'?"),
        (f"{HEADER},laser_mm\n1,0,1,1,far", "row 2, laser_mm: should be a number"),
        ('[{"time": 1, "sensor": 0}]', "rows[0]: unknown key 'sensor'; did you mean 'sensor_code'?"),
        ("[" * 100_000, "is not valid JSON"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_log_is_refused_with_the_place_and_the_cause(text, message):
    with pytest.raises(InvalidInputError) as refused:
        read(text)
    assert message in str(refused.value)


def rows(*pairs):
    return [Reading(at_ms, code, True, True) for at_ms, code in pairs]


def test_late_rows_take_their_place_and_repeats_are_dropped():
    outcome = merged(rows((1, 1), (3, 7)), rows((3, 7), (4, 15), (4, 15), (2, 3), (1, 1)))
    assert (outcome.readings, outcome.repeated, outcome.late) == (rows((1, 1), (2, 3), (3, 7), (4, 15)), 3, 1)


def test_a_gap_that_passes_within_one_timestamp_is_no_repeat():
    gap = rows((1, 0xFF), (1, 0xFE), (1, 0xFF))
    assert merged([], gap).readings == merged(gap, gap).readings == merged(gap[:2], gap[1:]).readings == gap


WORDS = (
    *("time", "date", "ms", "tag", "value", "quality", "platform", "psd_closed", "psd_1_open", "Ma", "laser_mm", "W"),
    *("", "0", "1", "192", "1e99", "-1", "Bad", "열림", "46097.58554", "0.58554", "140311", "1773669791000", "²"),
    *("08:00:00", "2026-03-16", "03/04/26", "2026-03-16 08:00:00", "2199-12-31T23:59:59-19:00", "1970-01-01 00:00 KST"),
)
SHAPES = (
    (HEADER, ["0,1,1", "63,,0", ",0,"]),
    ("time,tag,value", ["sensor_code,63", "psd_closed,1", "train_doors_closed,0", "W,2", "psd_closed,0"]),
)


@pytest.mark.parametrize("seed", range(4))
def test_any_table_is_read_or_refused(seed):
    chance, point_map, count = Random(seed), PointMap.parse({"signals": {"Ma": {"tag": "W", "bit": 1}}}), 0
    for _ in range(150):
        header, shape = chance.choice(SHAPES)
        header = [*header.split(","), *chance.sample(WORDS[:13], chance.randrange(3))]
        times, extra = chance.sample(WORDS[21:], 1) * 9 + ["1"], chance.choices(WORDS, k=2)
        usual = [[chance.choice(times), *shape[at % len(shape)].split(","), *extra][: len(header)] for at in range(9)]
        rows = [[cell if chance.random() < 0.96 else chance.choice(WORDS) for cell in row] for row in usual]
        maps = chance.choice([(None, None), (point_map, None), (None, point_map)])
        hints = Hints(*maps, time_zone=chance.choice(["", "Europe/Berlin"]), is_batch=chance.random() < 0.3)
        with suppress(InvalidInputError):
            log = read_log("\n".join(map(",".join, [header, *rows[: chance.randrange(10)]])).encode(), [], hints=hints)
            count += len([log.clock.text(reading.at_ms) for reading in log.readings])
    assert count > 50
