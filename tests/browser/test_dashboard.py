"""The dashboard in a real Chromium, on the real service."""

import codecs
import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import VIEWS, device, follow_user_menu, panel, paused_run, press, show
from tests.runs import INNER, hapjeong, inject, order, scenario, train


def test_from_the_admin_to_the_board_and_the_lamp(page, service):
    follow_user_menu(page, "Admin")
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
    for board in ("driver-board", "conductor-board"):
        expect(page.locator(f"[data-board={board}]")).to_have_text("short -500")
        expect(page.locator(f"[data-board={board}]")).to_have_attribute("data-colour", "red")
    expect(page.locator("[data-sensor-code]")).to_have_text("0x3E")

    page.goto("/runs/" + paused_run(service, scenario(trains=[train(halts_mm=[190])], duration_s=None)))
    expect(page.get_by_label("Stop zone").first).to_contain_text("±400 mm")
    expect(page.locator("[data-door-lamp]")).to_have_text("lit")
    device(page, INNER).click()
    press(page, "Inject: PSD fails to open")
    expect(panel(page, "Injected faults")).to_contain_text("PSD fails to open")
    page.get_by_label("Speed").select_option("20")
    press(page, "Resume")
    expect(page.locator("[data-kind=door_lamp_dark]").first).to_be_visible()
    expect(page.locator("[data-board=driver-board]")).to_have_text("good +200")
    expect(page.locator("[data-door-lamp]")).to_have_text("dark")
    expect(page.locator("[data-relay=DIR]")).to_have_text("DIR ↓")

    press(page, "Orders and faults")
    press(page, "Bypass")
    expect(panel(page, "Needs attention")).to_contain_text("40 of 40 PSDs that stayed shut")
    press(page, "Stop")
    press(page, "Stop the run")
    expect(page.locator("[data-status]")).to_contain_text("cancelled")


def test_an_example_starts_in_one_click(page):
    press(page, "Examples")
    page.get_by_role("button", name="Before: the train leaves").click()
    expect(page).to_have_url(re.compile("/runs/"))
    expect(page.get_by_role("heading", level=1)).to_contain_text("Before: the train leaves")
    page.get_by_label("Speed").select_option("50")
    expect(page.get_by_role("status")).to_contain_text("set out to show: Left with PSDs unopened")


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
    page.excused.append("422")
    page.goto("/runs/" + paused_run(service, scenario(inject("sensor_stuck_on", f"{INNER}/M2"))))
    press(page, "Clear")
    expect(panel(page, "Injected faults")).to_contain_text("None")
    press(page, "Orders and faults")
    page.get_by_label("rate").first.fill("7")
    press(page, "Inject: Radio loses messages")
    expect(page.get_by_role("status")).to_contain_text("rate: should be less than or equal to 1, not 7")
    press(page, "Orders and faults")
    press(page, "Release the hold")
    expect(page.get_by_role("status")).to_contain_text("Not done. 2001: the train is not held.")
    press(page, "Dismiss")
    expect(page.get_by_role("status")).not_to_contain_text("Not done")


@pytest.mark.parametrize("name", ["<img src=x onerror=alert(1)>", "=1+1"])
def test_names_stay_text_in_the_pages_and_in_the_csv(page, service, name):
    line = hapjeong({"name": name})
    line["stations"][0] |= {"name": name, "name_ko": "합정"}
    fault = order("emergency_brake", name, 50)
    run = service.ended(service.begin(scenario(fault, name=name, line=line, trains=[train(id=name)], duration_s=70)))
    page.goto(f"/runs/{run['id']}")
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    expect(page.get_by_role("heading", name=f"{name} 합정")).to_be_visible()
    for view in VIEWS:
        show(page, view)
        expect(page.locator("main .view")).to_contain_text(name)
        expect(page.locator("img[src=x]")).to_have_count(0)

    show(page, "Charts")
    with page.expect_download() as download:
        page.get_by_role("link", name="Calls (CSV)").click()
    # Excel takes UTF-8 only after a byte-order mark, and a leading apostrophe keeps a formula as text.
    raw = download.value.path().read_bytes()
    [row] = csv.DictReader(raw.decode("utf-8-sig").splitlines())
    as_text = "'=1+1" if name == "=1+1" else name
    assert raw.startswith(codecs.BOM_UTF8)
    assert (row["station"], row["station_ko"], row["train"]) == (as_text, "합정", as_text)

    for path in ("/runs", "/audit"):
        page.goto(path)
        expect(page.get_by_role("cell", name=name, exact=True).first).to_be_visible()


def test_the_api_docs_load_from_local_files(page):
    follow_user_menu(page, "API")
    expect(page.get_by_text("/api/v1/runs/{run_id}/scenario")).to_be_visible()


def test_the_form_builds_a_scenario_and_puts_each_error_at_its_field(page, service):
    page.excused.append("422")
    page.goto("/runs")
    page.get_by_role("link", name="New run").click()
    page.get_by_label("Name", exact=True).fill("From the form")
    page.get_by_label("Duration (s)").fill("soon")
    page.get_by_label("Speed (× real time)").fill("")
    page.get_by_label("Stop errors (mm)").fill("-630, 0")
    press(page, "+ Action")
    page.get_by_label("Fault", exact=True).select_option("laser_failed")
    page.get_by_label("Target").fill("hapjeong-iner")
    press(page, "Start the run")
    expect(page.get_by_label("Duration (s)")).to_be_focused()
    expect(page.get_by_label("Duration (s)")).to_have_accessible_description(re.compile("number"))
    page.get_by_label("Duration (s)").fill("70")
    press(page, "Start the run")
    expect(page.get_by_label("Target")).to_have_accessible_description(re.compile(INNER))
    page.get_by_label("Target").fill(INNER)
    press(page, "Start the run")
    expect(page.locator("[data-status]")).to_contain_text("finished")
    made = service.api.get(f"/runs/{page.url.rpartition('/')[2]}/scenario").json()
    assert (made["trains"][0]["halts_mm"], made["actions"][0]["fault"]) == ([-630, 0], "laser_failed")


def test_the_list_finds_runs_and_sets_two_side_by_side(page, service):
    for name, circuit in (("Twin A", "legacy"), ("Twin B", "improved")):
        fault = inject("psd_fails_to_open", INNER)
        service.ended(service.begin(scenario(fault, name=name, options={"door_lamp_circuit": circuit})))
    page.goto("/runs")
    page.get_by_role("searchbox").fill("twin")
    expect(page.locator("tbody tr")).to_have_count(2)
    page.get_by_label("Pick: Twin A").check()
    page.get_by_label("Pick: Twin B").check()
    page.get_by_label("Result").select_option(label="not passed")
    expect(page.locator("tbody tr")).to_have_text([re.compile("Twin A")])
    press(page, "Compare the two picked")
    expect(panel(page, "What differs")).to_contain_text(re.compile("door_lamp_circuit legacy → improved"))
    expect(panel(page, "Figures").get_by_role("row", name="Hazards")).to_have_text("Hazards10−1")
    expect(page.locator("[data-path]")).to_have_count(2)
