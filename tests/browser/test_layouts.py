"""Crossings, slips and berths on the dashboard, in a real Chromium on the real service."""

import pytest
from playwright.sync_api import expect

from tests.browser.pages import VIEWS, device, fact, paused_run, press, serious, show, step
from tests.stations.layouts import served

SHARES_SERVICE = True
MARKS = {"track": "t", "stop_mark_m": 800, "stop_marks": [{"cars": 6, "before_m": 40}]}
HALT = {
    "slug": "halt",
    "tracks": [{"slug": "t", "from_node": "a", "to_node": "b", "length_m": 1100, "two_way": True}],
    "stations": [{"slug": "halt", "platforms": [{"slug": "south"} | MARKS, {"slug": "north", "side": "left"} | MARKS]}],
    "services": [{"slug": "west", "origin": "b", "destination": "a", "stops": ["south"]}],
    "car_types": [{"slug": "six", "cars": 6}],
}


def train(number, service, **fields):
    return {"id": number, "service": service, "driving": "driverless"} | fields


@pytest.fixture
def open_at(page, service):
    def begin(t_s, scenario, query="view=line"):
        run_id = paused_run(service, scenario)
        step(service, run_id, t_s)
        page.goto(f"/runs/{run_id}?{query}")
        return run_id

    return begin


def middle(locator):
    expect(locator).to_be_attached()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_crossing_shows_its_holder_and_queue_and_has_its_own_orders(page, open_at):
    line = served("diamond", "a b", "c d")
    open_at(10, {"line": line, "trains": [train("A", "s1"), train("B", "s2", depart_s=5)]})
    expect(page.locator('[data-points="X"] td')).to_have_text(["crossing", "–", "A", "B"])
    expect(device(page, "X")).to_contain_text("Crossing X: held by A")
    expect(page.locator(".diamond.held")).to_have_count(1)
    expect(page.locator("[data-message=key_granted]")).to_have_count(1)
    page.get_by_role("region", name="Points").get_by_role("button", name="Orders and faults").click()
    expect(page.get_by_role("dialog")).to_contain_text("OC restart")
    expect(page.get_by_role("dialog")).not_to_contain_text("Jammed")
    page.keyboard.press("Escape")
    press(page, "Force release…")
    expect(page.get_by_role("dialog")).to_contain_text("Force release of crossing X")


def test_a_slip_shows_its_roads_and_its_position(page, open_at):
    open_at(12, {"line": served("double-slip", "a d"), "trains": [train("1", "s1")]})
    expect(device(page, "31")).to_contain_text("Slip 31: reverse, held by 1")
    expect(page.locator("[data-slip-roads='2']")).to_have_count(1)


def test_a_short_train_from_the_far_end_stands_at_its_own_psds_between_two_platforms(page, open_at):
    open_at(55, {"line": HALT, "trains": [train("A", "west")]}, "view=station")
    expect(page.locator('[data-platform-summary="south"]')).to_contain_text("24 of 40 PSDs open")
    expect(page.get_by_role("region", name="Stop zone")).to_contain_text("far end · up to 6 cars")
    expect(page.locator('[data-target="A"]')).to_have_count(1)
    (door_x, door_y), (psd_x, psd_y) = (middle(device(page, name)) for name in ("A/door-left-1", "south/psd-32"))
    assert door_x == pytest.approx(psd_x, abs=2)
    assert middle(device(page, "north/psd-32"))[1] < middle(device(page, "A/door-right-1"))[1] < door_y < psd_y


def test_every_view_opens_on_a_warm_single_track(page, open_at):
    open_at(5, {"line": "single-track", "timetable": "morning", "start_time": "06:13", "warm_start": True})
    expect(fact(page, "Service")).to_contain_text("trip 10")
    expect(page.locator(".buffer-stop")).to_have_count(4)
    for view in VIEWS:
        show(page, view)
        expect(page.locator("main.run")).to_be_visible()


def test_the_form_starts_a_run_warm(page, service):
    page.goto("/runs/new?example=single-track")
    expect(page.get_by_label("Warm start")).to_have_value("true")
    page.get_by_label("Start time").fill("06:20")
    press(page, "Start the run")
    page.wait_for_selector("main.run")
    scenario = service.api.get(f"/runs/{page.url.rpartition('/')[2]}/scenario").json()
    assert (scenario["start_time"], scenario["warm_start"]) == ("06:20", True)


def test_an_ended_run_names_the_train_that_never_entered_and_its_alarm_leads_to_the_line(page, service):
    held = {"at_s": 0, "do": "inject", "fault": "radio_loss", "rate": 1, "target": "A"}
    trains = [train("A", "a"), train("B", "a", depart_s=1)]
    run_id = service.begin({"line": "junction", "duration_s": 70, "trains": trains, "actions": [held]})
    assert [each["id"] for each in service.ended(run_id)["result"]["not_entered"]] == ["B"]
    page.goto(f"/runs/{run_id}?view=overview")
    expect(page.get_by_label("Warnings")).to_contain_text("Train B never entered")
    assert serious(page) == []
    page.locator("[data-alarm=train_not_entered] a").first.click()
    expect(page.locator(".line-view")).to_be_visible()
