"""Studies on the dashboard, worked by the real workers."""

import json

from playwright.sync_api import expect

from tests.browser.pages import panel, press, serious
from tests.runs import INNER, inject, scenario
from tests.studies import sweep

SHARES_SERVICE = True


def start(page, study):
    page.goto("/studies")
    expect(page.get_by_label("The study, as YAML")).not_to_be_empty()
    page.get_by_label("The study, as YAML").fill(json.dumps(study))
    press(page, "Start the study")


def test_a_sweep_shows_its_table_and_plot_and_a_case_opens_in_replay(page):
    page.excused.append("422")
    start(page, sweep(vary={"dwel_s": [1]}))
    expect(page.get_by_role("alert")).to_contain_text("did you mean 'dwell_s'?")
    assert serious(page) == []
    start(page, sweep(measures=["stop_error_mm"]))
    measure = panel(page, "Stop error of the first halt (mm)")
    expect(measure.locator("tbody tr")).to_have_count(2)
    expect(measure.locator("img")).not_to_have_js_property("naturalWidth", 0)
    assert serious(page) == []
    with page.expect_download() as download:
        page.get_by_role("link", name="Workbook (xlsx)").click()
    assert download.value.path().read_bytes()[:2] == b"PK"
    measure.get_by_role("button", name="Cases").last.click()
    page.get_by_role("button", name="Replay").first.click()
    expect(page.locator(".banner")).to_contain_text("Replay")
    expect(page.locator("h1")).to_contain_text("Untitled study, case")


def test_a_fault_matrix_shows_its_progress_and_keeps_its_cases_when_cancelled(page):
    start(page, {"kind": "fault_matrix", "scenarios": [scenario(duration_s=300)]})
    page.wait_for_function("() => document.querySelector('progress')?.value >= 30")
    press(page, "Cancel the study")
    page.get_by_label("Effect").select_option("hazard")
    assert serious(page) == []
    page.locator("[data-effect=hazard] button").first.click()
    expect(page.locator(".banner")).to_contain_text("Replay")


def test_a_scenario_file_plays_on_the_dashboard(page):
    content = json.dumps(scenario(inject("psd_fails_to_open", INNER), name="From a file")).encode()
    page.goto("/runs")
    page.locator("[type=file]").set_input_files({"name": "a.yaml", "mimeType": "text/plain", "buffer": content})
    expect(page.locator("h1")).to_have_text("From a file")
