"""The shadow judges what a log supports, and no more: by its resolution, its signals, and what it did not see."""

from functools import cache
from itertools import groupby

import pytest

from simulation.engine import snapshot
from simulation.engine.common.event_kinds import COMMANDED, NAMED
from simulation.engine.common.reading import (
    UNKNOWN_INTERVAL,
    UNKNOWN_PSDS,
    UNKNOWN_SENSORS,
    UNKNOWN_TRAIN_DOORS,
    Reading,
)
from simulation.engine.common.signals import Verdict
from simulation.engine.shadow.door_names import door_name
from simulation.engine.shadow.limits import LIMITS
from simulation.engine.shadow.picture import picture
from simulation.engine.shadow.shadow import Shadow
from stations.spec import LineSpec
from tests.benchmarks.polling import EVERY_COLUMN, LOGGERS, POLLS_MS
from tests.field_logs import kinds_in, shadowed
from tests.languages.test_korean import untranslated
from tests.polled_logs import FAULTS, Logger, by_position_bits, call, in_a_row, polled, rated_line, with_columns
from tests.runs import INNER, hapjeong, line_of, setup

EVERYTHING = UNKNOWN_SENSORS | UNKNOWN_PSDS | UNKNOWN_TRAIN_DOORS
FIRST_SEED = 100_000


@cache
def made(fault=None, number=0):
    return call(FIRST_SEED + number, fault)


def changes_in(rows):
    return [next(alike) for _, alike in groupby(rows, lambda row: row[1:])]


def rows_of(*faults, columns=()):
    return changes_in(with_columns(row, columns) for row in in_a_row([made(fault) for fault in faults]))


def judged(rows):
    return shadowed(rows, line=rated_line())


def unchecked_in(summary):
    reasons = {each["reason"] for each in summary["unchecked"]}
    return {name for name, (_, reason) in LIMITS.items() if reason in reasons}


def open_ms(rows):
    """From just before the first door unlocks until just after the last one locks."""
    open_at = [at for at, row in enumerate(rows) if not (row.psd_closed and row.train_doors_closed)]
    return rows[open_at[0]].at_ms - 500, rows[open_at[-1] + 1].at_ms + 500


def spoiled(rows, unknown, from_ms, to_ms):
    """As `Signals` gives a spell of bad quality: each signal holds its last good value."""
    held, then = ([row for row in rows if row.at_ms <= at_ms][-1] for at_ms in (from_ms, to_ms))

    def bad(row):
        return row._replace(
            unknown=row.unknown | unknown,
            sensor_code=row.sensor_code & ~unknown | held.sensor_code & unknown,
            psd_closed=(held if unknown & UNKNOWN_PSDS else row).psd_closed,
            train_doors_closed=(held if unknown & UNKNOWN_TRAIN_DOORS else row).train_doors_closed,
        )

    within = [held._replace(at_ms=from_ms), *(row for row in rows if from_ms < row.at_ms < to_ms)]
    before, after = [row for row in rows if row.at_ms < from_ms], [row for row in rows if row.at_ms > to_ms]
    return [*before, *map(bad, within), then._replace(at_ms=to_ms), *after]


def without(rows, from_ms, to_ms, mark=None):
    before, after = [row for row in rows if row.at_ms < from_ms], [row for row in rows if row.at_ms >= to_ms]
    if mark == "silence":
        before.append(before[-1]._replace(at_ms=from_ms, is_silence=True))
    return before + after


@pytest.mark.parametrize("poll_ms", POLLS_MS)
def test_healthy_calls_give_no_finding_however_they_are_polled(poll_ms):
    rows = in_a_row([made(number=number) for number in range(3)])
    for seed, form in enumerate(LOGGERS):
        summary = judged(polled(rows, Logger(poll_ms, **form), seed))
        verdicts = [each["verdict"] for each in summary["calls"]]
        assert (kinds_in(summary), len(verdicts), summary["trains_without_a_call"]) == ([], 3, 0), form
        assert set(verdicts) <= ({"good"} if "laser_mm" in form.get("columns", ()) else {"good", "unknown"}), form
        assert summary["resolution_s"] == pytest.approx(poll_ms / 1000, rel=0.25), form
        assert "polled" in unchecked_in(summary), form


@pytest.mark.parametrize(("fault", "kind"), FAULTS.items())
def test_a_planted_fault_is_found_at_each_rate(fault, kind):
    for poll_ms in POLLS_MS:
        found = set(kinds_in(judged(polled(in_a_row([made(fault)]), Logger(poll_ms, EVERY_COLUMN)))))
        assert found == {kind, *made(fault).hazards}, poll_ms


def test_a_log_of_every_change_with_every_column_leaves_nothing_unchecked():
    summary = judged(rows_of(None, columns=EVERY_COLUMN))
    assert (kinds_in(summary), summary["unchecked"]) == ([], [])
    assert summary["resolution_s"] <= 0.05


def test_a_first_scan_that_stamps_the_sensors_backward_blames_none():
    codes = ((0, 0), (9_000, 0x08), (9_002, 0x0C), (9_004, 0x0E), (9_006, 0x0F), (15_000, 0x1F), (15_002, 0x1E))
    rows = [Reading(at_ms, code, True, True) for at_ms, code in codes]
    assert kinds_in(shadowed([*rows, rows[-1]._replace(at_ms=40_000)])) == []


@pytest.mark.parametrize(("pace", "poll_ms", "stated_ms"), [(1, 1_000, 100), (10, 500, 50), (30, 250, 20)])
def test_a_link_may_read_a_slower_gateway_or_a_quicker_replay(pace, poll_ms, stated_ms):
    rows = polled(in_a_row([made(number=2), made("opened short"), made(number=1)]), Logger(poll_ms))
    summary = judged([row._replace(at_ms=row.at_ms // pace, within_ms=stated_ms) for row in rows])
    assert [each["verdict"] for each in summary["calls"]] == ["good", "short", "good"]
    assert kinds_in(summary) == made("opened short").hazards


def one_second_log(*codes):
    rows = [Reading(1_000 * at_s, code, True, True) for at_s, code in codes]
    return [*rows, rows[-1]._replace(at_ms=rows[-1].at_ms + 3_000, psd_closed=False, train_doors_closed=False)]


@pytest.mark.parametrize(
    ("codes", "verdict"),
    [
        # 0x3F is a good stop of any car type, and a short one of the long nose.
        ([(15, 0x0F), (16, 0x3F)], "unknown"),
        ([(15, 0x3E), (16, 0x3F)], "good"),
        # A stop that is corrected at once. The tail of a train gives 0x3C too.
        ([(15, 0x3F), (16, 0xF7), (17, 0xFF), (19, 0xF7), (20, 0x7B), (21, 0x3D), (22, 0x3C)], "good"),
        # 0xFB is a good stop, and also the next gap between two cars.
        ([(15, 0x3C), (16, 0xFB)], "good"),
        ([(15, 0x3C), (16, 0xF7), (17, 0xFF), (24, 0xDE), (25, 0xFB)], "over"),
    ],
)
def test_the_verdict_is_the_one_that_every_possible_place_gives(codes, verdict):
    summary = shadowed(one_second_log((0, 0), (9, 0x03), (10, 0x0F), *codes))
    assert [each["verdict"] for each in summary["calls"]] == [verdict]
    assert kinds_in(summary) == ["doors_opened_out_of_position"] * (verdict == "over")
    assert ("position_open" in unchecked_in(summary)) == (verdict == "unknown")


def test_a_train_may_leave_one_place_for_another_with_the_same_code_between_two_polls():
    seen = {"laser_mm": 5_465.0, "car_type": "long-nose", "verdict": Verdict.GOOD}
    rows = [row._replace(**seen) for row in one_second_log((0, 0), (10, 0x0F), (15, 0x3C), (16, 0x7F), (17, 0xFF))]
    closed = rows[-1]._replace(at_ms=50_000, psd_closed=True, train_doors_closed=True)
    gone = closed._replace(at_ms=54_000, laser_mm=None, verdict=Verdict.OVER)
    summary = shadowed([Reading(0, 0, True, True), *rows[1:], closed, gone, gone._replace(at_ms=60_000)])
    assert (summary["calls"][0]["verdict"], kinds_in(summary)) == ("good", [])


@pytest.mark.parametrize("has_presence", [True, False])
@pytest.mark.parametrize(
    ("fault", "kinds"),
    [
        (None, []),
        ("opened short", ["doors_opened_out_of_position", "departed_psd_unopened"]),
        ("PSDs unopened", ["departed_psd_unopened"]),
        ("train doors unopened", ["departed_train_doors_unopened"]),
        ("moved with a PSD open", ["moved_with_doors_open", "psd_open_without_train"]),
        ("PSD open with no train", ["psd_open_without_train"]),
    ],
)
def test_an_in_position_bit_is_enough(fault, kinds, has_presence):
    summary = judged(changes_in(by_position_bits(row, has_presence) for row in in_a_row([made(fault), made()])))
    assert (kinds_in(summary), len(summary["calls"]), summary["calls"][-1]["verdict"]) == (kinds, 2, "good")
    assert "no_sensors" in unchecked_in(summary)


@pytest.mark.parametrize("unknown", [UNKNOWN_PSDS, UNKNOWN_TRAIN_DOORS, UNKNOWN_SENSORS, 0x04, EVERYTHING])
def test_no_finding_rests_on_a_spell_of_bad_quality(unknown):
    for rows in (rows_of(None), polled(rows_of(None, None), Logger(1_000))):
        for from_ms in range(15_000, 85_000, 13_000):
            for length_ms in (1_000, 45_000):
                summary = judged(spoiled(rows, unknown, from_ms, from_ms + length_ms))
                assert kinds_in(summary) == [], (from_ms, length_ms)


@pytest.mark.parametrize("mark", ["silence", None])
def test_nor_on_a_gap(mark):
    """A logger that writes every poll needs no mark to show one."""
    rows = polled(rows_of(None, None), Logger(1_000, keeps_all=True))
    for from_ms in range(15_000, 85_000, 13_000):
        for length_ms in (6_000, 36_000, 95_000):
            summary = judged(without(rows, from_ms, from_ms + length_ms, mark))
            assert kinds_in(summary) == ["feed_silent"] * (mark == "silence"), (from_ms, length_ms)


def test_a_clock_that_steps_loses_no_finding_and_makes_none():
    rows = polled(rows_of("PSDs unopened"), Logger(1_000))
    for at in range(1, len(rows)):
        after = [row._replace(at_ms=row.at_ms - rows[at].at_ms + rows[at - 1].at_ms + 1) for row in rows[at:]]
        after[0] = after[0]._replace(unknown=UNKNOWN_INTERVAL)
        assert kinds_in(judged(rows[:at] + after)) == ["departed_psd_unopened"], at


def test_a_log_may_begin_at_any_row():
    rows = polled(rows_of(None, columns=EVERY_COLUMN), Logger(1_000, EVERY_COLUMN))
    assert [kinds_in(judged(rows[first:])) for first in range(len(rows))] == [[]] * len(rows)


def test_a_fault_that_was_seen_is_found_and_one_that_was_not_is_named_as_unchecked():
    rows = rows_of("PSDs unopened")
    opened_ms, closed_ms = open_ms(rows)
    for spell in (
        (UNKNOWN_SENSORS, opened_ms, closed_ms + 30_000),
        (UNKNOWN_PSDS, opened_ms + 9_000, opened_ms + 10_000),
        (EVERYTHING, opened_ms - 12_000, opened_ms - 1_000),
    ):
        assert kinds_in(judged(spoiled(rows, *spell))) == ["departed_psd_unopened"], spell
    summary = judged(spoiled(rows, UNKNOWN_PSDS, opened_ms, closed_ms))
    assert (kinds_in(summary), summary["calls"][0]["is_partial"]) == ([], True)
    assert "psds_unseen" in unchecked_in(summary)


def with_psds(numbers, letter, columns=EVERY_COLUMN):
    def changed(row):
        psds = "".join(letter if at in numbers else each for at, each in enumerate(row.psds, 1))
        return row._replace(psds=psds, psd_closed=row.psd_closed and letter != "u")

    return [changed(row) for row in rows_of(None, columns=columns)]


def test_psds_are_named_by_car_and_door():
    line = line_of("hapjeong")
    assert [door_name(line, line.platforms[0], number) for number in (1, 5, 40, 41)] == ["1-1", "2-1", "10-4", "41"]
    (finding,) = judged(with_psds([5, 12], "c"))["findings"]
    assert (finding["kind"], finding["psds"], finding["count"]) == ("departed_psd_unopened", "5 12", 2)
    assert finding["message"].endswith("stayed shut: 2-1, 3-4")
    named = {each["kind"]: each.get("psd_names") for each in judged(with_psds([7], "u"))["findings"]}
    assert named == {"psd_open_without_train": "2-3", "moved_with_doors_open": "2-3"}


def test_a_psd_that_is_isolated_or_unknown_or_behind_a_short_train_is_no_finding():
    line = hapjeong()
    line["stations"][0]["platforms"][0]["psds"][4]["isolated"] = True
    for letter in "cu":
        summary = shadowed(polled(with_psds([5], letter), Logger(250, EVERY_COLUMN)), line=LineSpec.parse(line))
        assert (kinds_in(summary), len(summary["calls"])) == ([], 1)
    for rows, limit in (
        (with_psds([5], "?"), "psd_unseen"),
        (with_psds(range(33, 41), "c", columns=("psds",)), "may_be_short"),
    ):
        assert kinds_in(summary := judged(rows)) == []
        assert limit in unchecked_in(summary)
    assert kinds_in(judged(with_psds(range(33, 41), "c"))) == ["departed_psd_unopened"]


def test_the_command_tells_psds_that_failed_from_those_never_told():
    rows = rows_of("PSDs unopened", columns=EVERY_COLUMN)
    assert [each["commanded"] for each in judged(rows)["findings"]] == [True]
    assert [each["commanded"] for each in judged([r._replace(psd_command=False) for r in rows])["findings"]] == [False]
    assert kinds_in(judged([row._replace(train_doors_closed=True) for row in rows])) == ["psd_not_opened"]


def door_log(lags_ms, poll_ms):
    rows = []
    for number, lag_ms in enumerate(lags_ms):
        # The first five calls lock within one poll, and the others on either side of one.
        locks_ms = 40_100 if number < 5 else 40_800
        for at_ms, there, psds, doors in (
            (0, False, True, True),
            (5_000, True, True, True),
            (8_000, True, False, False),
            (locks_ms, True, False, True),
            (locks_ms + lag_ms, True, True, True),
            (50_000, False, True, True),
        ):
            bits = {"unknown": UNKNOWN_SENSORS, "in_position": there, "train_present": there}
            rows.append(Reading(number * 100_000 + at_ms, 0, psds, doors, **bits))
    return polled(rows, Logger(poll_ms, jitter=0), seed=31)


def test_a_coarse_clock_does_not_pass_for_slower_doors():
    summary = shadowed(door_log([500] * 10, 1_000))
    assert {each["psd_closed_s"] - each["train_doors_closed_s"] > 0.5 for each in summary["calls"]} == {True, False}
    assert kinds_in(summary) == []
    assert kinds_in(shadowed(door_log([500] * 5 + [3_000] * 5, 1_000))) == ["doors_slowing"]


def test_a_sensor_that_chatters_beside_a_standing_train_is_found_in_a_polled_log():
    rows = polled(rows_of(None), Logger(100, keeps_all=True))
    from_ms = open_ms(rows)[0] + 5_000
    loose = [
        r._replace(sensor_code=r.sensor_code ^ 4 * (0 < r.at_ms - from_ms < 8_000) * (r.at_ms // 250 % 2)) for r in rows
    ]
    assert kinds_in(judged(loose)) == ["sensor_chattering"]


def test_a_shadow_that_is_saved_and_restored_at_every_row_says_the_same():
    made_up = setup(line=rated_line())
    constants, line = snapshot.constants_of(made_up), made_up.line
    rows = polled(in_a_row([made("one PSD unopened")]), Logger(1_000, EVERY_COLUMN))
    shadow = Shadow.of(line, line.platforms[0], 900)
    for row in rows:
        list(shadow.take(row))
        shadow = snapshot.restore(constants, snapshot.save(constants, shadow), Shadow)
    assert shadow.run([]) == Shadow.of(line, line.platforms[0], 900).run(rows)


def test_the_picture_has_each_psd_and_names_what_is_unknown():
    line = line_of("hapjeong")
    shadow = Shadow.of(line, line.platforms[0], 900)
    list(shadow.take(Reading(0, 0x3C, False, True, unknown=UNKNOWN_TRAIN_DOORS | 1, psds="ouc?" + "c" * 36)))
    platform = picture(shadow)["platforms"][INNER]
    assert platform["unknown"] == ["Ma", "train_doors_closed", "psd_4_closed"]
    assert (platform["psds"]["open_percent"][:5], platform["psds"]["unknown"]) == ([100, 50, 0, 0, 0], [4])


def test_every_reason_and_named_finding_is_translated():
    wordings = [text.format(platform=7, psd_names=7) for text in (*NAMED.values(), *COMMANDED.values())]
    assert untranslated([*wordings, *(reason for _, reason in LIMITS.values())]) == []


def test_the_order_within_one_scan_does_not_make_a_manual_train_driverless():
    rows = []
    # Its PSDs are read first, but unlock at the same poll. Driverless stock opens them sooner and closes them later.
    for number, (lead_ms, lag_ms) in enumerate([(20, 750)] * 3 + [(1_000, 3_000)] * 3):
        for at_ms, psds, doors, there in (
            (0, True, True, True),
            (5_000 - lead_ms, False, True, True),
            (5_000, False, False, True),
            (35_000, False, True, True),
            (35_000 + lag_ms, True, True, True),
            (50_000, True, True, False),
        ):
            bits = {"unknown": UNKNOWN_SENSORS, "in_position": there, "train_present": there, "within_ms": 250}
            rows.append(Reading(number * 100_000 + at_ms, 0, psds, doors, **bits))
    summary = shadowed(rows)
    assert (len(summary["calls"]), kinds_in(summary)) == (6, [])


@pytest.mark.parametrize(("leaving", "kinds"), [((), []), ((0x7B, 0x73, 0x7F, 0x70), ["sensor_stuck"])])
def test_a_sensor_has_sat_through_a_train_only_if_the_log_shows_it_leaving(leaving, kinds):
    rows = [(0, 0, True), (10, 0x0F, True), (12, 0x7F, True), (15, 0x7F, False), (45, 0x7F, True)]
    rows += [(50 + place, code, True) for place, code in enumerate((*leaving, 0))]
    assert kinds_in(shadowed([Reading(t_s * 1000, code, shut, shut) for t_s, code, shut in rows])) == kinds


def test_a_replay_that_is_quicker_than_any_train_keeps_its_verdict():
    speed = 10
    arrival = [(0, 0), (23_000, 0x0F), (28_600, 0x3C), (29_200, 0x3F)]
    rows = [Reading(at_ms // speed, code, True, True, within_ms=20) for at_ms, code in arrival]
    summary = shadowed([*rows, rows[-1]._replace(at_ms=32_000 // speed, psd_closed=False, train_doors_closed=False)])
    assert ([each["verdict"] for each in summary["calls"]], kinds_in(summary)) == (["good"], [])


def test_a_feed_that_has_had_no_row_shows_nothing_as_known():
    line = line_of("hapjeong")
    shadow = Shadow.of(line, line.platforms[0], 900)
    (event,) = shadow.run([Reading(0, 0, True, True, is_silence=True)])
    assert event["message"] == "No rows are coming"
    shown = picture(shadow)["platforms"][INNER]
    assert (shown["unknown"], len(shown["psds"]["unknown"])) == (
        ["sensor_code", "psd_closed", "train_doors_closed"],
        40,
    )


def test_a_train_that_leaves_a_polled_platform_is_over_once():
    line = rated_line()
    events = Shadow.of(line, line.platforms[0], 900).run(polled(in_a_row([made()]), Logger(100), 0))
    leaving = events[[event["kind"] for event in events].index("psd_closed") :]
    assert [event["verdict"] for event in leaving if event["kind"] == "verdict"] == ["over", "clear"]


@pytest.mark.parametrize(("within_ms", "kinds"), [(0, ["departed_psd_unopened"]), (100, [])], ids=["posted", "link"])
def test_silence_in_mid_call_hides_the_doors_from_a_link_but_not_from_batches_that_come_late(within_ms, kinds):
    rows = [row._replace(within_ms=within_ms) for row in rows_of("PSDs unopened")]
    opened = next(at for at, row in enumerate(rows) if not row.train_doors_closed)
    rows.insert(opened + 1, rows[opened]._replace(is_silence=True))
    assert kinds_in(judged(rows)) == ["feed_silent", *kinds]
