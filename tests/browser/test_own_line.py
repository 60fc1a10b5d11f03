"""An engineer's first ten minutes, as docs/tutorial.md tells them."""

from playwright.sync_api import expect

from tests.browser.pages import fact, follow_user_menu, panel, press, show
from tests.field_logs import simulated_log
from tests.imports import LIST
from tests.runs import INNER, inject


def test_a_station_is_added_in_the_admin_and_a_train_berths_at_it(page, tmp_path):
    follow_user_menu(page, "Admin")
    page.get_by_role("link", name="Add a standard platform").click()
    page.get_by_role("link", name="A new line").click()
    page.get_by_label("Name:", exact=True).fill("Riverside")
    press(page, "Add the platform")
    expect(page.get_by_text("Platform riverside-1 has been added.")).to_be_visible()
    press(page, "▶ Run this")
    page.get_by_label("Speed", exact=True).select_option("5")
    expect(page.locator('[data-platform-summary="riverside-1"]')).to_have_text("Verdict good · 40 of 40 PSDs open")
    press(page, "Stop")
    press(page, "Stop the run")
    expect(page.locator("[data-status]")).to_contain_text("cancelled")

    show(page, "Charts")
    with page.expect_download() as download:
        page.get_by_role("link", name="Simulated field log of riverside-1").click()
    download.value.save_as(tmp_path / "riverside.csv")
    page.get_by_role("link", name="Field data").click()
    page.get_by_label("Line", exact=True).select_option("riverside")
    page.get_by_label("Platform", exact=True).select_option("riverside-1")
    page.get_by_label("Field log").set_input_files(tmp_path / "riverside.csv")
    press(page, "Check the log")
    expect(page.get_by_text("The log has no findings.")).to_be_visible()
    expect(fact(page, "Our TCU")).to_have_text("good")


def test_an_upload_is_previewed_before_it_is_saved(page, service, tmp_path):
    (tmp_path / "list.csv").write_text(LIST, "utf-16")
    page.goto("/admin/")
    page.get_by_role("link", name="Import a line").click()
    page.get_by_label("File:").set_input_files(tmp_path / "list.csv")
    page.get_by_label("Slug").fill("trees")
    press(page, "Preview")
    expect(page.get_by_text("1,350").first).to_be_visible()
    assert service.api.get("/lines/trees").status_code == 404
    press(page, "Save the line")
    expect(page.get_by_text("The line has been imported.")).to_be_visible()
    assert len(service.api.get("/lines/trees").json()["stations"]) == 3


def test_a_live_feed_shows_the_real_platform_its_findings_and_its_silence(page, service):
    text, result = simulated_log(inject("train_doors_fail_to_open", "0"), count=1)
    header, *rows = text.splitlines()
    opened = sum(float(row.split(",")[0]) <= result["calls"][0]["psd_opened_s"] for row in rows)
    run_id = service.api.post("/shadows", params={"platform": INNER, "live": True, "timeout_s": 3}).json()["id"]
    page.goto(f"/runs/{run_id}")
    expect(page.get_by_text("No row has come yet.")).to_be_visible()
    service.api.post(f"/shadows/{run_id}/rows", content="\n".join([header, *rows[:opened]])).raise_for_status()
    expect(fact(page, "PSDs")).to_have_text("Open")
    expect(page.get_by_text("The feed is silent")).to_be_visible()
    service.api.post(f"/shadows/{run_id}/rows", content=text).raise_for_status()
    expect(panel(page, "Needs attention")).to_contain_text("Left with doors unopened")
    expect(fact(page, "PSDs")).to_have_text("Closed")
    show(page, "Call list")
    panel(page, "Call list").get_by_role("link").click()
    expect(page.locator("[data-status]")).to_contain_text("replay")
    expect(fact(page, "PSDs")).to_have_text("Open")
