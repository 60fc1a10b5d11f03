"""Passengers in the pictures, the record, the reports and the exports."""

import msgspec
import pytest

from simulation.engine.readout.running import ENERGY_FIELDS
from simulation.engine.simulation import Simulation
from simulation.runs.reels import Camera, picture_in
from tests.crowded import crowded
from tests.runs import order, setup
from tests.simulation.test_reports import sheet

PEOPLE = ("alighted", "boarded", "on_board", "left_behind")
TWO_TRAINS = [{"id": "A", "service": "one"}, {"id": "B", "service": "two", "depart_s": 150}]


@pytest.mark.parametrize("driving", ["manual", "driverless"])
@pytest.mark.parametrize(("demand_percent", "waits"), [(10, False), (200, True)])
def test_a_train_waits_for_its_passengers_only_beyond_the_platforms_dwell(driving, demand_percent, waits):
    trains = [{"id": "A", "service": "one", "driving": driving}]
    simulation = Simulation(setup(**crowded(trains=trains, demand_percent=demand_percent)))
    dwell = []
    for at_ms in range(500, 130_000, 500):
        simulation.advance(at_ms)
        if (train := simulation.picture()["trains"]["A"])["stage"] == "dwell":
            dwell.append(train["waits_for"])
    assert dwell[:56] == [None] * 56
    assert set(dwell[61:-1]) == ({"its passengers"} if waits else set())


def test_a_partial_picture_keeps_the_crowds_that_it_does_not_name(monkeypatch):
    monkeypatch.setattr("simulation.runs.reels.FEW_TRAINS", 0)
    simulation, camera, truth = Simulation(setup(**crowded())), Camera(), {}
    while simulation.now_ms < 90_000:
        simulation.step()
        camera.shoot(simulation, events := simulation.take_events())
        if simulation.now_ms % 1_000 and any(event["subject"] == "park-in" for event in events):
            truth[simulation.now_ms] = msgspec.to_builtins(simulation.picture()["crowds"])
    [reel] = camera.take()
    assert len(truth) > 2
    assert {at_ms: msgspec.json.decode(picture_in(reel["pictures"], at_ms))["crowds"] for at_ms in truth} == truth


def test_sections_have_the_loads_of_the_calls_in_steps_of_the_time_of_day(api):
    done = api.served(api.begin(**crowded(trains=TWO_TRAINS, duration_s=600)))
    path, calls = f"/runs/{done['id']}/sections", done["result"]["calls"]
    found = api.get(path, step_s=600)
    assert (found["from_s"], found["to_s"]) == (-120, 600)
    assert found["directions"] == [{"service": "one", "sections": [["park", "terminus"], ["terminus", "park"]]}]
    inward = [call["on_board"] for call in calls if call["platform"] == "park-in"]
    [cell] = [cell for cell in found["cells"] if cell["from_station"] == "park"]
    assert (cell["from_s"], cell["trains"], cell["people"]) == (-120, 2, sum(inward))
    assert cell["load_percent"] == pytest.approx(sum(inward) / 2 / 16, abs=0.1)
    assert cell["fullest_percent"] == pytest.approx(max(inward) / 16, abs=0.1)

    fine = api.get(path, step_s=60)["cells"]
    starts = sorted(
        (c for c in calls if c["platform"] != "park-out" and c["departed_s"]), key=lambda c: c["departed_s"]
    )
    for cell, call in zip(fine, starts, strict=True):
        assert cell["people"] == call["on_board"]
        assert -60 < cell["from_s"] - call["departed_s"] < 40
    late = api.get(path, step_s=60, span_s=600 - fine[-1]["from_s"] - 1)["cells"]
    assert late == [cell for cell in fine if cell["from_s"] >= fine[-1]["from_s"]]
    second_s = next(call["arrived_s"] for call in calls if call["platform"] == "terminus-1")
    assert api.get(path, step_s=60, to_s=second_s)["cells"] == fine[:1]


def test_the_report_and_the_exports_agree_with_the_result(api):
    done = api.served(api.begin(order("skip_stop", "B", 155), **crowded(trains=TWO_TRAINS, duration_s=700)))
    totals, report = done["result"]["passengers"], api.get(f"/runs/{done['id']}/report")
    assert (report["figures"]["boarded"], report["figures"]["left_behind"]) == (
        totals["boardings"],
        totals["left_behind"],
    )
    assert [each["platform"] for each in report["people"] if each["left_behind"] > 500] == ["park-in"]
    rows = sheet(api, done["id"], "calls")
    assert [[int(r[key]) for key in PEOPLE] for r in rows] == [
        [c[key] for key in PEOPLE] for c in done["result"]["calls"]
    ]
    assert [{key: float(text) for key, text in row.items()} for row in sheet(api, done["id"], "passengers")] == [totals]
    rows, cells = sheet(api, done["id"], "sections"), api.get(f"/runs/{done['id']}/sections")["cells"]
    assert sorted(int(row["people"]) for row in rows) == sorted(cell["people"] for cell in cells)
    assert (rows[0]["from_station_ko"], rows[0]["to_station"], rows[0]["time"]) == ("공원", "Terminus", "'08:00:00")


def test_a_sections_energy_is_that_of_the_call_that_ends_it_in_any_span(api, monkeypatch):
    trains = [{"id": "A", "service": "down", "driving": "driverless"}]
    done = api.served(api.begin(line="yizhuang", trains=trains, duration_s=480))
    path, calls = f"/runs/{done['id']}/sections", [call for call in done["result"]["calls"] if call["halts"]]

    def energy(**query):
        cells = api.get(path, step_s=60, **query)["cells"]
        return [cell[name] for cell in cells for name in ("traction_kwh", "regenerated_kwh")]

    second, third = ([pytest.approx(call[name], abs=0.01) for name in ENERGY_FIELDS] for call in calls[1:3])
    assert energy(to_s=calls[2]["arrived_s"]) == second + third
    assert energy(to_s=calls[2]["arrived_s"] - 2) == [*second, None, None]
    late = {"to_s": calls[2]["arrived_s"], "span_s": calls[2]["arrived_s"] - calls[1]["departed_s"]}
    assert energy(**late) == third
    # Without the call before, the meter's whole reading would pass for one section's.
    monkeypatch.setattr(
        "simulation.reports.sections.BEFORE_S", calls[1]["departed_s"] // 60 * 60 - calls[1]["departed_s"]
    )
    assert energy(**late) == [None, None]


def test_with_no_demand_nobody_is_counted(api):
    run_id = api.served(api.begin(**crowded(demand=None, duration_s=200)))["id"]
    assert set(api.get(f"/runs/{run_id}/report")) == {"figures", "stops"}
    assert [(cell["trains"], cell["people"]) for cell in api.get(f"/runs/{run_id}/sections")["cells"]] == [(1, None)]
    assert api.client.get(f"/api/v1/runs/{run_id}/passengers.csv").status_code == 409
