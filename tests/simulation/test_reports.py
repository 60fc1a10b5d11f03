"""Figures, diagrams and exports."""

import csv
import io
from itertools import pairwise

import pytest
from vcd.reader import TokenKind, tokenize

from tests.runs import INNER, driverless, hapjeong, inject, line_of, order, train

MARKUP = "<img src=x onerror=alert(1)>"


def sheet(api, run_id, name):
    content = api.download(f"/runs/{run_id}/{name}.csv")
    assert content.startswith(b"\xef\xbb\xbf")
    assert content.endswith(b"\r\n")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def waves(content):
    """Each signal's changes, as a VCD reader finds them."""
    names, changes, scope, now_ms = {}, {}, [], 0
    for token in tokenize(io.BytesIO(content)):
        match token.kind:
            case TokenKind.SCOPE:
                scope.append(token.data.ident)
            case TokenKind.UPSCOPE:
                scope.pop()
            case TokenKind.VAR:
                names[token.data.id_code] = f"{scope[-1]}.{token.data.reference}"
            case TokenKind.CHANGE_TIME:
                now_ms = token.data
            case TokenKind.CHANGE_SCALAR | TokenKind.CHANGE_STRING:
                changes.setdefault(names[token.data.id_code], []).append((now_ms / 1000, token.data.value))
    return changes


def test_calls_and_events_as_csv_have_the_korean_names_and_plain_numbers(api):
    done = api.served(api.begin(trains=[train(halts_mm=[-900, 0])], duration_s=120))
    [row], [call] = sheet(api, done["id"], "calls"), done["result"]["calls"]
    assert (row["station_ko"], row["halts"], row["first_verdict"], row["last_verdict"]) == (
        "합정",
        "2",
        "short",
        "good",
    )
    assert (int(row["first_error_mm"]), float(row["departed_s"])) == (call["halts"][0]["error_mm"], call["departed_s"])
    events = sheet(api, done["id"], "events")
    assert [int(event["seq"]) for event in events] == list(
        range(1, api.get(f"/runs/{done['id']}/frame")["event_count"] + 1)
    )
    opened = next(event for event in events if event["kind"] == "psd_opened")
    assert (opened["station_ko"], opened["message"], opened["message_ko"]) == ("합정", "PSDs unlock", "PSD 쇄정 해제")


def test_a_stored_run_has_the_energy_of_its_calls(api):
    done = api.served(api.begin(options={"mass_t": 341.5}, duration_s=60))
    [row], [call] = sheet(api, done["id"], "calls"), api.get(f"/runs/{done['id']}/calls")
    for key in ("traction_kwh", "regenerated_kwh"):
        assert float(row[key]) == call[key] == done["result"]["calls"][0][key] == done["result"][key] > 0


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        *((name, f"'{name}") for name in ("=1+1", "+82", "-x", "@SUM(A1)", "＝1+1", "0201", "1-1", "1E5", "TRUE")),  # noqa: RUF001
        *((name, name) for name in (MARKUP, 'a,"b";c', "2001", "inner-1")),
    ],
)
def test_a_name_stays_text_in_a_spreadsheet(api, name, cell):
    line = hapjeong()
    line["stations"][0]["name"] = name
    run_id = api.served(api.begin(name=name, line=line, trains=[train(id=name)], duration_s=10))["id"]
    [call], entered = sheet(api, run_id, "calls"), sheet(api, run_id, "events")[0]
    assert call["station"] == call["train"] == entered["subject"] == cell


def test_the_vcd_has_each_edge_of_a_call_at_its_tick(api):
    trains = [driverless(id="$end 가"), train(id="B", service="outer", depart_s=5)]
    done = api.served(api.begin(order("emergency_brake", "B", 8), order("release_brake", "B", 20), trains=trains))
    call, found = done["result"]["calls"][0], waves(api.download(f"/runs/{done['id']}/signals.vcd"))
    assert found[f"{INNER}.psds_open"] == [(0, "0"), (call["psd_opened_s"], "1"), (call["psd_closed_s"], "0")]
    assert [level for _, level in found[f"{INNER}.verdict"]][:4] == ["clear", "entry", "short", "good"]
    assert [level for _, level in found["%24end%20%EA%B0%80.DMC"]] == ["1", "0", "1"]
    assert found["B.door_lamp"][:2] == [(0, "x"), (5, "1")]
    assert [level for _, level in found["B.emergency_brake"]] == ["x", "0", "1", "0"]
    assert {name[:2] for name in waves(api.download(f"/runs/{done['id']}/signals.vcd", owner="B"))} == {"B."}


def test_the_report_groups_first_halts_and_can_stop_at_a_moment(api):
    trains = [train(halts_mm=[-900, 0]), train(id="2", service="outer", car_type="new", halts_mm=[300], depart_s=60)]
    run_id = api.served(api.begin(inject("laser_failed", INNER, 90), trains=trains, duration_s=110))["id"]
    whole, early = api.get(f"/runs/{run_id}/report"), api.get(f"/runs/{run_id}/report", t_s=60)
    assert [(s["platform"], s["car_type"], round(s["errors_mm"][0], -2)) for s in whole["stops"]] == [
        (INNER, "gec", -900),
        ("hapjeong-outer", "new", 300),
    ]
    counts = [
        [each["figures"][key] for key in ("calls", "first_halts_in_tolerance", "alarms")] for each in (whole, early)
    ]
    assert counts == [[2, 1, 1], [1, 0, 0]]
    assert whole["figures"]["mean_error_mm"] == pytest.approx(-300, abs=5)


def test_a_held_train_falls_behind_its_planned_path(api):
    done = api.served(api.begin(order("hold", "2001", 0, for_s=100), duration_s=130))
    [path], [call] = api.get(f"/runs/{done['id']}/paths", to_s=130), done["result"]["calls"]
    (_, mark_m), (planned_s, _) = path["planned"]
    assert planned_s == pytest.approx(call["departed_s"] - call["late_s"])
    assert call["late_s"] > 25
    standing_s = [t_s for t_s, at_m in path["actual"] if abs(at_m - mark_m) <= 1]
    assert standing_s[0] == pytest.approx(call["arrived_s"], abs=5)
    assert standing_s[-1] == pytest.approx(call["departed_s"], abs=5)


def test_a_timetable_is_drawn_before_its_trains_run(api):
    run_id = api.served(api.begin(line="terminus", trains=[], timetable="last-trains", duration_s=10))["id"]
    paths = api.get(f"/runs/{run_id}/paths", to_s=1_300)
    assert [bool(path["actual"]) for path in paths] == [True, False, False, False, False]
    assert all(sorted(path["planned"], key=lambda point: point[0]) == path["planned"] != [] for path in paths)
    assert paths[0]["planned"][0][1] == pytest.approx(paths[0]["actual"][0][1], abs=5)


def test_a_plan_follows_a_warm_train_through_its_trips_and_past_a_stop(api):
    trips = [
        {"number": "1", "first_stop": "guui-inner", "departures": ["07:58", "08:00:50", "pass", "08:04"]},
        {"number": "2", "first_stop": "jamsil-inner", "departures": ["08:05", "08:07"]},
    ]
    table = {"slug": "mine", "trips": [trip | {"train": "A", "service": "inner"} for trip in trips]}
    line = line_of("seoul-line-2").model_dump(mode="json") | {"timetables": [table]}
    fields = {"timetable": "mine", "start_time": "08:00", "warm_start": True, "duration_s": 60}
    [path] = api.get(f"/runs/{api.served(api.begin(line=line, trains=[], **fields))['id']}/paths", to_s=500)
    (began_s, start_m), *calls = path["planned"]
    assert (began_s, start_m) == (0, pytest.approx(path["actual"][0][1], abs=30))
    assert [t_s for t_s, _ in calls[1::2]] == [50, 300, 420]
    # Gangbyeon to Jamsil, past Jamsillaru, and on to Jamsilsaenae.
    assert [abs(b[1] - a[1]) for a, b in pairwise(calls[1::2])] == pytest.approx([2_800, 1_200], abs=5)


def test_a_path_breaks_while_its_train_is_off_the_line(api):
    trips = [
        {"first_stop": "guui-inner", "departures": ["08:01"], "enters": "08:00"},
        {"first_stop": "jamsil-inner", "departures": ["08:04"], "enters": "08:03"},
    ]
    table = {"slug": "mine", "trips": [trip | {"train": "A", "service": "inner"} for trip in trips]}
    line = line_of("seoul-line-2").model_dump(mode="json") | {"timetables": [table]}
    run_id = api.served(api.begin(line=line, trains=[], timetable="mine", duration_s=220))["id"]
    [path] = api.get(f"/runs/{run_id}/paths", to_s=220)
    for kind in ("actual", "planned"):
        [at] = path["breaks"][kind]
        assert path[kind][at - 1][0] < 150
        assert path[kind][at][0] == pytest.approx(180, abs=5)
    [path] = api.get(f"/runs/{run_id}/paths", to_s=220, span_s=50)
    assert path["breaks"] == {"actual": [], "planned": []}


def test_a_comparison_names_the_settings_that_differ_and_sees_no_difference_in_a_shorter_twin(api):
    ids = [api.served(api.begin(**fields))["id"] for fields in ({}, {"duration_s": 50}, {"seed": 2})]
    shorter, reseeded = (api.get(f"/runs/{ids[0]}/comparison/{other}") for other in ids[1:])
    assert (shorter["settings"], shorter["first_events"]) == ([{"field": "duration_s", "values": [100, 50]}], None)
    assert reseeded["settings"] == [{"field": "seed", "values": [1, 2]}]
    assert reseeded["first_events"][0] != reseeded["first_events"][1]
