"""Replay, branches, the charts and the cab, in a real Chromium on the real service."""

import re

from playwright.sync_api import expect

from tests.browser.pages import go_to, panel, paused_run, press, show, step
from tests.runs import INNER, driverless, inject, order, scenario, train
from tests.service_process import eventually

SHARES_SERVICE = True
DRAWN = ("Overview", "Line", "Station", "Train", "Cab")
# A replay has no controls, and a chart's legend follows the pointer.
SHOWN = """() => [...document.querySelectorAll(
  "main .view :is(text, title, dd, td, [data-board]), .side li [data-state]")].map((part) => part.textContent)"""


def settled(page):
    def twice():
        first = page.evaluate(SHOWN)
        page.wait_for_timeout(400)
        return first == page.evaluate(SHOWN) and first

    return eventually(twice)


def test_a_replay_shows_what_the_live_views_showed(page, service):
    trains = [driverless(), train(id="2003", start_m=500)]
    run_id = paused_run(service, scenario(inject("laser_failed", INNER, 10), trains=trains))
    step(service, run_id, 41.5)
    page.goto(f"/runs/{run_id}")
    expect(page.locator("[data-alarm]")).to_have_count(1)
    live = {}
    for view in DRAWN:
        show(page, view)
        live[view] = settled(page)
    step(service, run_id, 40)
    page.get_by_role("button", name="Acknowledge: ").click()
    expect(page.locator(".clock time")).to_have_text("1:21.50")
    assert settled(page) != live["Cab"]

    go_to(page, "0:41.50")
    for view in DRAWN:
        show(page, view)
        assert settled(page) == live[view], view


def test_a_branch_ends_with_the_same_digest_unless_something_else_is_done(page, service):
    parent = service.ended(service.begin(scenario(inject("psd_fails_to_open", INNER), order("bypass", "2001", 80))))

    def branch(untick):
        page.goto(f"/runs/{parent['id']}")
        page.locator("[data-mark=psd_not_opened]").last.click()
        expect(page.locator("[data-status]")).to_contain_text("replay")
        page.get_by_role("slider", name="Timeline").press("ArrowRight")
        press(page, "Branch from here…")
        page.get_by_role("checkbox", name="Bypass").set_checked(not untick)
        press(page, "Start the branch")
        expect(page.get_by_role("status")).to_contain_text("The branch waits at")
        page.get_by_label("Speed", exact=True).select_option("50")
        press(page, "Resume")
        return service.ended(re.search(r"/runs/([\w-]+)", page.url)[1])["result"]

    assert len(parent["result"]["hazards"]) == 1
    assert branch(untick=False)["digest"] == parent["result"]["digest"]
    assert branch(untick=True)["hazards"] == []


def test_the_charts_show_plan_and_fact_and_the_tolerance(page, service):
    trains = [train(halts_mm=[250]), driverless(id="2002", service="outer", car_type="new")]
    page.goto(f"/runs/{service.ended(service.begin(scenario(trains=trains)))['id']}?view=charts")
    expect(page.locator("[data-path]")).to_have_count(2)
    expect(page.locator("[data-histogram]")).to_have_count(2)
    expect(page.locator("[data-tolerance]").first).to_have_attribute("data-tolerance", "-600 600")
    with page.expect_download() as download:
        page.get_by_role("link", name="Signals (VCD)").click()
    assert "$enddefinitions" in download.value.path().read_text()


def test_a_train_is_driven_to_a_stop_from_the_keyboard(page, service):
    run_id = paused_run(service, scenario(trains=[train()], duration_s=None))
    page.goto(f"/runs/{run_id}?view=cab")
    page.get_by_role("button", name="Take over").press("Enter")
    expect(page.get_by_role("button", name="Hand back")).to_be_visible()

    def keys(*names, shown, then_s):
        for name in names:
            page.keyboard.press(name)
        expect(page.get_by_role("button", name=shown, exact=True)).to_have_attribute("aria-pressed", "true")
        step(service, run_id, then_s)

    def error_mm():
        return service.api.get(f"/runs/{run_id}/frame").json()["trains"]["2001"]["errors_mm"][INNER]

    keys("n", "ArrowUp", "ArrowUp", shown="P2", then_s=8)
    keys("n", shown="N", then_s=1)
    while error_mm() < -1_600:
        step(service, run_id, max(0.05, round(-error_mm() / 6_000 - 0.3, 1)))
    keys("b", shown="B7", then_s=8)
    expect(page.locator("[data-stop-error]")).to_have_text(re.compile(rf"^.?{abs(error_mm()):,} mm$"))
    expect(page.locator("[data-board]")).to_contain_text("good")
    keys("ArrowRight", "o", shown="Open doors", then_s=6)
    expect(page.locator("[data-door-lamp]")).to_have_text("dark")
    keys("c", shown="Close doors", then_s=9)
    expect(page.locator("[data-door-lamp]")).to_have_text("lit")
    expect(panel(page, "Needs attention")).to_contain_text("No alarm")
