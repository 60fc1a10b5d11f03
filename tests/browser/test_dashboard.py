"""The dashboard in a real Chromium, on the real service."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import device, logged_in, paused_run, press
from tests.runs import INNER, hapjeong, inject, scenario, train


def test_from_the_admin_to_the_board_and_the_lamp(page, service):
    page.get_by_role("link", name="Admin").click()
    page.get_by_role("link", name="Platforms").click()
    page.locator("#changelist-filter").get_by_role("link", name="Hapjeong (Seoul").click()
    page.get_by_role("link", name=INNER).click()
    page.get_by_label("Tolerance (mm)").select_option("400")
    page.get_by_role("button", name="Save", exact=True).first.click()
    expect(page.locator(".messagelist .success")).to_be_visible()

    # -470 mm would be good at ±600. With no corrections allowed, the train stays there to be read.
    line = service.api.get("/lines/hapjeong").json()
    line["crew"]["corrections"] = 0
    page.goto("/runs/" + service.begin(scenario(line=line, trains=[train(halts_mm=[-470])], speed=20, duration_s=60)))
    expect(page.locator("[data-status]")).to_contain_text("finished")
    for board in ("Driver", "Conductor"):
        expect(page.locator(f"[data-board={board}]")).to_have_text("short -500")
        expect(page.locator(f"[data-board={board}]")).to_have_attribute("data-colour", "red")
    expect(page.locator("[data-sensor-code]")).to_have_text("0x3E")

    page.goto("/runs/" + paused_run(service, scenario(trains=[train(halts_mm=[190])], duration_s=None)))
    expect(page.get_by_label("Stop zone").first).to_contain_text("±400 mm")
    expect(page.locator("[data-door-lamp]")).to_have_text("lit")
    device(page, INNER).click()
    press(page, "Inject: PSD fails to open")
    expect(page.get_by_label("Hazards and faults")).to_contain_text("PSD fails to open")
    page.get_by_label("Speed").select_option("20")
    press(page, "Resume")
    expect(page.locator("[data-kind=door_lamp_dark]").first).to_be_visible()
    expect(page.locator("[data-board=Driver]")).to_have_text("good +200")
    expect(page.locator("[data-door-lamp]")).to_have_text("dark")
    expect(page.locator("[data-relay=DIR]")).to_have_text("DIR ↓")

    press(page, "Orders and faults")
    press(page, "Bypass")
    expect(page.get_by_label("Hazards and faults")).to_contain_text("40 of 40 PSDs that stayed shut")
    press(page, "Stop")
    press(page, "Stop the run")
    expect(page.locator("[data-status]")).to_contain_text("cancelled")


def test_the_home_page_shows_the_demonstration_and_an_example_starts_in_one_click(page):
    expect(page.locator("[data-status]")).to_contain_text("running")
    press(page, "Examples")
    page.get_by_role("button", name="Before: the train leaves").click()
    expect(page).to_have_url(re.compile("/runs/"))
    expect(page.get_by_role("heading", level=1)).to_contain_text("Before: the train leaves")
    page.get_by_label("Speed").select_option("50")
    expect(page.get_by_role("status")).to_contain_text("set out to show: departed psd unopened")


def test_step_moves_the_clock_by_a_tick_and_the_keyboard_reaches_a_single_door(page, service):
    page.goto("/runs/" + paused_run(service, scenario()))
    expect(page.locator(".clock time")).to_have_text("0:00.00")
    press(page, "Step")
    expect(page.locator(".clock time")).to_have_text("0:00.05")
    device(page, INNER).press("Enter")
    page.get_by_label("Device").select_option(label="PSD 12")
    press(page, "Isolate")
    expect(device(page, f"{INNER}/psd-12")).to_contain_text("PSD 12: isolated")


def test_a_refused_action_says_why_and_a_fault_clears_from_the_list(page, service):
    page.goto("/runs/" + paused_run(service, scenario(inject("sensor_stuck_on", f"{INNER}/M2"))))
    press(page, "Clear")
    expect(page.get_by_label("Hazards and faults")).to_contain_text("None")
    press(page, "Orders and faults")
    page.get_by_label("rate").first.fill("7")
    press(page, "Inject: Radio loses messages")
    expect(page.get_by_role("status")).to_contain_text("rate: should be less than or equal to 1, not 7")
    press(page, "Orders and faults")
    press(page, "Release the hold")
    expect(page.get_by_role("status")).to_contain_text("Not done. 2001: the train is not held.")
    press(page, "Dismiss")
    expect(page.get_by_role("status")).not_to_contain_text("Not done")


def test_a_viewer_gets_no_controls(browser, service):
    with logged_in(browser, service, "guest", service.command("user", "guest").stdout.strip()) as page:
        expect(page.get_by_label("Schematic", exact=True)).to_be_visible()
        expect(page.get_by_role("button", name=re.compile("Force release|Add a train"))).to_have_count(0)
        page.goto(f"/?view=station&platform={INNER}")
        device(page, f"{INNER}/M2").click()
        expect(page.get_by_role("button", name="Inject: Stuck ON")).to_be_disabled()
        expect(page.get_by_label("Run controls")).to_have_count(0)
        expect(page.get_by_role("link", name="Admin")).to_have_count(0)


def test_names_stay_text(page, service):
    markup = "<img src=x onerror=alert(1)>"
    page.goto(
        "/runs/"
        + paused_run(service, scenario(name=markup, line=hapjeong({"name": markup}), trains=[train(id=markup)]))
    )
    expect(page.get_by_role("heading", level=1)).to_have_text(markup)
    expect(page.locator("[data-kind=train_entered]")).to_contain_text(markup)
    expect(page.locator("img[src=x]")).to_have_count(0)
    for view in ("Line", "Train"):
        press(page, view)
        expect(page.get_by_role("combobox", name="Train")).to_have_value(markup)
        expect(page.locator("img[src=x]")).to_have_count(0)


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080)])
def test_every_view_fits_the_screen(page, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    for view, panel in (("Line", "Points"), ("Station", "Train"), ("Train", "Door link")):
        press(page, view)
        expect(page.get_by_role("region", name=panel)).to_be_in_viewport(ratio=1)
        assert page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [*size]


def test_the_api_docs_load_from_local_files(page):
    page.get_by_role("link", name="API").click()
    expect(page.get_by_text("/api/v1/runs/{run_id}/scenario")).to_be_visible()


def test_the_page_marks_its_data_stale_while_the_server_is_away_and_recovers(page, service):
    page.goto("/runs/" + service.begin(scenario(duration_s=None, speed=1)))
    expect(page.locator("[data-status]")).to_contain_text("running")
    service.stop()
    expect(page.locator("[data-status]")).to_contain_text("stale")
    service.start()
    expect(page.locator("[data-status]")).to_contain_text("running")
