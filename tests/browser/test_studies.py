"""Studies on the dashboard, worked by the real workers."""

import json
from io import BytesIO

from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser.pages import panel, press, serious
from tests.runs import INNER, driverless, hapjeong, inject, order, scenario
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


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    return download.value.path().read_bytes()


def test_a_campaign_shows_what_it_found_and_what_is_explained_and_replays_both(page):
    # Its doors do not face the PSDs. The order keeps the campaign from drawing another kind of stock.
    misfit = {"line": hapjeong(car_types=[{"slug": "odd", "door_pitch_mm": 3500}]), "name": "<b>Misfit</b>"}
    scenarios = [
        scenario(order("release_hold", "2001", 0), trains=[driverless(car_type="odd")], **misfit),
        scenario(inject("psd_forced_open", f"{INNER}/psd-3", 1)),
    ]
    start(page, {"kind": "campaign", "seeds": 2, "most_actions": 1, "scenarios": scenarios})
    finding = panel(page, "Unexplained").locator("[data-finding=door_opened_onto_panel]").first
    expect(finding).to_contain_text("▲ Door open onto a panel")
    expect(finding).to_contain_text("<b>Misfit</b>")
    explained = page.get_by_role("row").filter(has_text="A PSD can be forced open at any time")
    assert serious(page) == []
    report = downloaded(page, "Report (HTML)").decode()
    assert "Door open onto a panel" in report
    assert "&lt;b&gt;Misfit" in report
    book = load_workbook(BytesIO(downloaded(page, "Workbook (xlsx)")))
    assert book["campaign 1"]["A3"].value == "▲ Door open onto a panel"

    study = page.url
    for row, hazard in ((finding, "door_opened_onto_panel"), (explained, "psd_open_without_train")):
        row.get_by_role("button", name="Replay").click()
        expect(page.locator(".banner")).to_contain_text("Replay")
        page.goto(page.url.partition("?")[0])
        expect(page.locator(f"[data-alarm={hazard}]").first).to_be_visible()
        page.goto(study)
    press(page, "한국어")
    expect(page.locator("[data-finding=door_opened_onto_panel]").first).to_contain_text("고정벽 앞에서 열림")


def test_a_scenario_file_plays_on_the_dashboard(page):
    content = json.dumps(scenario(inject("psd_fails_to_open", INNER), name="From a file")).encode()
    page.goto("/runs")
    page.locator("[type=file]").set_input_files({"name": "a.yaml", "mimeType": "text/plain", "buffer": content})
    expect(page.locator("h1")).to_have_text("From a file")
