"""`station-twin health`, on logs as files."""

import io
import json
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone
from openpyxl import load_workbook

from simulation.field.log_writer import write_log
from simulation.models import HealthCall, HealthPlatform
from tests.door_logs import MONDAY, Doors, by_day, from_day, seconds
from tests.runs import INNER

DOORS = Doors(count=8, calls=8, slower={5: by_day(0.1)})
CLOSED = ("closed", "in_position")


@pytest.fixture
def health(bundled_lines, tmp_path, monkeypatch, capsys):
    """Gives the exit status, and the JSON or else the text."""
    monkeypatch.setattr("twin.management.commands.health.prepare_database", lambda: None)
    monkeypatch.chdir(tmp_path)

    def run(logs, *flags, as_json=True):
        for name, text in logs.items():
            (tmp_path / name).write_text(text)
        status = 0
        try:
            call_command("health", *logs, "--platform", INNER, *flags, *["--json"] * as_json)
        except SystemExit as stopped:
            status = stopped.code
        said = capsys.readouterr()
        return status, json.loads(said.out) if as_json and status < 2 else said.out + said.err

    return run


def found(report):
    return {door["name"]: door["finding"] for door in report["doors"] if door["finding"]}


@pytest.mark.parametrize("signals", [("command", "closed", "open"), CLOSED])
def test_the_worst_door_comes_first_whatever_the_order_of_the_files_and_nothing_is_kept(health, signals):
    logs = {f"{name}.csv": DOORS.text(day, signals=signals) for day, name in ((0, "mon"), (2, "wed"), (4, "fri"))}
    status, report = health(logs)
    assert (status, found(report), report["finding"], len(report["doors"])) == (1, {"2-1": "slowing"}, None, 8)
    assert (report["doors"][0]["door"], report["doors"][0]["closing"]["change_s"]) == (5, pytest.approx(0.4, abs=0.1))
    again = health(dict(reversed(logs.items())) | {"copy.csv": logs["fri.csv"]})[1]
    assert (again["doors"], again["calls"], again["repeated_calls"]) == (report["doors"], 24, 8)
    assert not HealthCall.objects.exists()


@pytest.mark.parametrize("position", ["in_position", "sensor_code"])
@pytest.mark.parametrize("is_stuck", [False, True])
def test_a_position_that_only_jumps_or_that_never_changes_hides_no_slow_door(health, position, is_stuck):
    header, *rows = DOORS.text(0, 2, 4, signals=CLOSED).splitlines()
    there = "63" if position == "sensor_code" else "1"
    cells = (row.split(",", 2) for row in rows)
    rows = [f"{time},{there if is_stuck or bit == '1' else 0},{rest}" for time, bit, rest in cells]
    report = health({"a.csv": "\n".join([header.replace("in_position", position), *rows])})[1]
    assert (report["calls"], found(report)) == (24, {"2-1": "slowing"})


def test_sound_doors_in_a_log_polled_each_second_give_no_finding_and_a_reopening_one_does(health):
    assert health({"a.csv": Doors(count=8, calls=12, poll_s=1).text(0, 1, 2, signals=CLOSED)})[0] == 0
    sticks = Doors(count=8, calls=20, poll_s=1, reopens={2: from_day(0, 0.5)})
    status, text = health({"a.csv": sticks.text(0, signals=CLOSED)}, as_json=False)
    assert (status, "FINDINGS: 1 door 1-2 is reopening" in text) == (1, True)


@pytest.mark.parametrize("first_day", [0, 2])
def test_a_door_that_reopens_at_every_call_is_named(health, first_day):
    doors = Doors(count=8, calls=8, reopens={2: from_day(first_day, 1)})
    assert found(health({"a.csv": doors.text(0, 1, 2, signals=CLOSED)})[1]) == {"1-2": "reopening"}


def test_a_log_of_all_doors_together_gives_the_platforms_trend(health):
    doors = Doors(count=8, calls=8, slower={0: by_day(0.15)})
    status, report = health({f"{day}.csv": doors.text(day, signals=("all",)) for day in (4, 0)})
    assert (status, report["finding"], report["doors"]) == (1, "slowing", [])
    assert any("no door can be named" in warning for warning in report["warnings"])


def test_logs_with_no_dates_go_by_their_names_their_clock_or_else_their_order(health):
    first, last = (DOORS.text(day, signals=CLOSED, stamp=seconds) for day in (0, 4))
    _, named = health({"b_20260320.csv": last, "a_2026-03-16.csv": first})
    assert (found(named), named["first_day"], named["last_day"]) == ({"2-1": "slowing"}, "2026-03-16", "2026-03-20")
    _, ordered = health({"mon.csv": first, "fri.csv": last, "copy.csv": first})
    assert (found(ordered), ordered["calls"]) == ({"2-1": "slowing"}, 16)
    assert any("in the order given" in warning for warning in ordered["warnings"])
    later = DOORS.text(4, signals=CLOSED, stamp=lambda day, at_s: seconds(0, day * 86_400 + at_s))
    _, counted = health({"b.csv": later, "a.csv": first})
    assert (found(counted), counted["last_day"]) == ({"2-1": "slowing"}, "day 5")
    status, text = health({"dated.csv": DOORS.text(0, signals=CLOSED), "plain.csv": last})
    assert (status, "plain.csv: has no dates, but dated.csv has" in text) == (2, True)
    assert health({"mon.csv": first, "fri.csv": last}, "--keep")[1]["last_day"] == str(timezone.localdate())


def test_other_days_of_a_timetable_that_is_kept_are_no_repeats_though_they_have_no_dates(health):
    class Punctual(Doors):
        def day(self, day):
            return super().day(0)[0], *super().day(day)[1:]

    doors = Punctual(count=8, calls=12, poll_s=0.25, slower={5: by_day(0.1)})
    logs = {f"{day}.csv": doors.text(day, signals=CLOSED, stamp=seconds) for day in (0, 1, 4)}
    report = health(logs | {"copy.csv": logs["4.csv"]}, "--keep")[1]
    assert (report["calls"], report["repeated_calls"], found(report)) == (36, 12, {"2-1": "slowing"})
    assert health({})[1]["calls"] == 36


def test_days_that_differ_in_one_door_alone_are_no_repeats(health):
    def text(late_s):
        rows = ["time,sensor_code,train_doors_closed,psd_1_closed,psd_2_closed,psd_3_closed", "0,0,1,1,1,1"]
        call = ((0, "63,,,,"), (3, ",,0,0,0"), (3.3, ",0,,,"), (27, ",1,,,"), (28, ",,1,,1"), (28 + late_s, ",,,1,"))
        rows += [f"{at_s + 100 * n},{cells}" for n in range(1, 9) for at_s, cells in (*call, (38, "0,,,,"))]
        return "\n".join(rows)

    report = health({f"{day}.csv": text(0.06 * day) for day in range(7)})[1]
    assert (report["calls"], found(report)) == (56, {"1-2": "slowing"})


def test_a_coarser_copy_of_a_log_with_no_dates_counts_once(health):
    forms = (Doors(count=8, calls=8, poll_s=poll_s) for poll_s in (0, 0.5))
    report = health({f"{each.poll_s}.csv": each.text(0, signals=CLOSED, stamp=seconds) for each in forms})[1]
    assert (report["calls"], report["repeated_calls"]) == (8, 8)


def test_seconds_that_run_on_past_midnight_from_log_to_log_settle_their_order(health):
    def late(day, at_s):
        return seconds(0, day * 86_400 + at_s + 17.75 * 3_600)

    report = health({f"{day}.csv": DOORS.text(day, signals=CLOSED, stamp=late) for day in (4, 3, 2, 1, 0)})[1]
    assert (found(report), report["last_day"]) == ({"2-1": "slowing"}, "day 6")


def test_a_simulated_log_is_left_out_of_a_real_ones_judgement(health):
    simulated = DOORS.text(4, signals=CLOSED, more={"source": "simulated"})
    status, report = health({"real.csv": DOORS.text(0, signals=CLOSED), "made.csv": simulated}, "--keep")
    assert (status, report["calls"], report["is_simulated"]) == (0, 8, False)
    assert any(warning.startswith("made.csv: Simulated") for warning in report["warnings"])
    assert [health({}, *flags)[1]["is_simulated"] for flags in ((), ["--simulated"])] == [False, True]


def test_what_is_kept_is_shown_with_no_log_and_a_repair_holds_for_both(health, tmp_path):
    assert health({})[0] == 2
    logs = {"week.csv": DOORS.text(0, 2, 4, signals=CLOSED)}
    given = health(logs, "--keep")[1]
    health(logs, "--keep")
    status, kept = health({}, "--xlsx", "health.xlsx")
    assert (status, kept["doors"], kept["calls"]) == (1, given["doors"], 24)
    sheet = load_workbook(tmp_path / "health.xlsx")["doors"]
    assert [cell.value for cell in sheet[2][:5]] == [INNER, "real", 5, "2-1", "slowing"]
    HealthPlatform.objects.get().repairs.create(door=5, day=MONDAY + timedelta(3), by="kim")
    assert (health({})[0], health(logs)[0]) == (0, 0)


def test_bad_input_names_its_place(health):
    quiet = io.StringIO()
    write_log([], 1_000, quiet)
    for logs, flags, words in (
        ({"a.csv": DOORS.text(0, signals=CLOSED), "b.csv": "time,x\n1,2\n"}, (), "b.csv"),
        ({"quiet.csv": quiet.getvalue()}, (), "quiet.csv: no train's doors open"),
        ({}, ["--keep"], "--keep: needs a LOG"),
        ({"a.csv": DOORS.text(0, signals=CLOSED)}, ["--xlsx", "no/such.xlsx"], "--xlsx"),
        ({"a.csv": DOORS.text(0, signals=CLOSED)}, ["--map", "none.yaml"], "none.yaml"),
    ):
        status, text = health(logs, *flags)
        assert (status, words in text) == (2, True), text
