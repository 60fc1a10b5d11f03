"""The routes of door health."""

from io import BytesIO

import pytest
from openpyxl import load_workbook

from simulation.models import HealthLog
from tests.door_health import WEARING, summed, wearing
from tests.door_logs import Doors, from_day
from tests.field_logs import simulated_log
from tests.kept_days import keep
from tests.runs import INNER, inject

LINE = "/api/v1/health/hapjeong"
OUTER = "hapjeong-outer"


@pytest.fixture
def week(bundled_lines):
    keep(summed(Doors(calls=20), range(7)), "hapjeong", [INNER])
    keep(summed(wearing(1, calls=20, reopens={2: from_day(0, 0.3)}), range(7)), "hapjeong", [OUTER])
    keep(summed(Doors(calls=20, slower={0: from_day(5, 0.3)}), range(7)), "hapjeong", [INNER], is_simulated=True)


def findings(client, platform=OUTER):
    return {
        door["name"]: door["finding"] for door in client.get(f"{LINE}/{platform}").json()["doors"] if door["finding"]
    }


def test_a_line_is_ranked_worst_first_with_simulated_figures_apart(week, client_for):
    viewer = client_for("viewer")
    assert viewer.get("/api/v1/health").json() == [{"line": "hapjeong", "platforms": 2}]
    ranked = viewer.get(LINE).json()
    assert [(each["platform"], each["is_simulated"], each["finding"], each["doors_found"]) for each in ranked] == [
        (OUTER, False, None, 2),
        (INNER, True, "slowing", 0),
        (INNER, False, None, 0),
    ]
    assert ranked[0]["name"].startswith("Hapjeong, Outer")
    assert [door["door"] for door in ranked[0]["doors"][:2]] == [2, WEARING]
    days = viewer.get(f"{LINE}/{OUTER}/days", {"door": WEARING}).json()
    first, last = days[0]["closing"], days[-1]["closing"]
    assert (len(days), last["time_s"] - first["time_s"]) == (7, pytest.approx(0.36, abs=0.05))
    assert last["neighbours_s"][0] < 3 < last["neighbours_s"][1] < last["time_s"]
    assert last["baseline_s"] == pytest.approx(first["time_s"], abs=0.06)
    addresses = ("/api/v1/health/junction", "/api/v1/health/none", f"{LINE}/none", f"{LINE}/{OUTER}?simulated=true")
    assert [viewer.get(each).status_code for each in addresses] == [200, 404, 404, 404]
    assert viewer.get(f"{LINE}/{OUTER}/days", {"door": 41}).status_code == 422


def test_an_engineer_notes_a_repair_and_takes_it_back_and_both_are_audited(week, client_for):
    engineer, operator = client_for("engineer"), client_for("operator")

    def note(client, **body):
        return client.post(f"{LINE}/{OUTER}/repairs", {"day": "2026-03-22"} | body, "application/json")

    assert note(operator).status_code == 403
    for body, field in (({"door": "11-1"}, "door"), ({"day": "2199-01-01"}, "day"), ({"note": "x" * 501}, "note")):
        assert note(engineer, **body).json()["detail"][0]["field"] == field
    repair = note(engineer, door="5-1", note="=new belt").json()
    assert (repair["door"], findings(engineer)) == (WEARING, {"1-2": "reopening"})
    assert engineer.get(LINE).json()[0]["doors_found"] == 1
    for address in (f"{LINE}/report.xlsx", f"{LINE}/{OUTER}/report.xlsx"):
        book = load_workbook(BytesIO(operator.get(address).content))
        assert [(cell.value, cell.data_type) for cell in book["repairs"][2][3:6:2]] == [
            ("5-1", "s"),
            ("=new belt", "s"),
        ]
    assert (book["closing_s"].max_row, book["closing_s"].max_column) == (8, 46)
    address = f"/api/v1/repairs/{repair['id']}"
    assert [client.delete(address).status_code for client in (operator, engineer, engineer)] == [403, 204, 404]
    assert engineer.get(LINE).json()[0]["doors_found"] == 2
    assert findings(engineer) == {"1-2": "reopening", "5-1": "slowing"}
    entries = engineer.get("/api/v1/audit").json()["entries"]
    assert [(each["deed"], each["run_name"], each["details"]["door"]) for each in entries] == [
        ("delete_repair", OUTER, "5-1"),
        ("repair", OUTER, "5-1"),
    ]


def test_an_upload_gives_stops_and_sensors_and_an_engineer_can_remove_it(api, client_for):
    text, result = simulated_log(inject("sensor_stuck_off", f"{INNER}/M2", 220), count=3)
    api.served(api.client.post(f"/api/v1/shadows?platform={INNER}", text, "text/csv").json()["id"])
    report = api.get(f"/health/hapjeong/{INNER}")
    true_mm = {call["car_type"]: call["halts"][-1]["error_mm"] for call in result["calls"][:2]}
    stops_mm = {each["car_type"]: each["mean_mm"] for each in report["stops"]}
    assert {car_type: stops_mm[car_type] for car_type in true_mm} == pytest.approx(true_mm, abs=10)
    assert [(each["kind"], each["sensor"]) for each in report["disagreements"]] == [("sensor_stuck", "M2")]
    assert (report["is_simulated"], [log["calls"] for log in report["logs"]]) == (True, [2])
    address = f"/api/v1/health-logs/{HealthLog.objects.get().id}"
    assert [client.delete(address).status_code for client in (api.client, client_for("engineer"))] == [403, 204]
    assert (api.get("/health"), api.get("/audit")["entries"][0]["deed"]) == ([], "remove_figures")
