"""The page of door health."""

from playwright.sync_api import expect

from tests.browser.pages import panel, press, serious
from tests.door_logs import Doors, by_day

SHARES_SERVICE = True
PLATFORM = "hapjeong-outer"


def test_an_engineer_finds_a_slowing_door_notes_its_repair_and_removes_the_log(page, service):
    page.goto("/field/health?line=junction")
    expect(page.get_by_text("station-twin simulate wearing-door")).to_be_visible()

    doors = Doors(count=8, calls=5, slower={5: by_day(0.15)})
    log = doors.text(0, 1, 2, 3, signals=("command", "closed", "in_position"), more={"source": "simulated"})
    query = {"platform": PLATFORM, "line": "hapjeong", "name": "<b>week</b>"}
    service.ended(service.api.post("/shadows", params=query, content=log).json()["id"])
    page.goto(f"/field/health?line=hapjeong&platform={PLATFORM}&simulated=1")
    found = page.locator('[data-door="2-1"] [data-finding]')
    expect(found).to_have_text("▲ slowing")
    expect(page.locator("[data-story]")).to_contain_text("Simulated log")
    expect(page.locator(".day-chart circle")).to_have_count(4)
    assert serious(page) == []

    page.get_by_label("Day of the repair").fill("2026-03-18")
    page.get_by_label("What was done").fill("New belt")
    press(page, "Note a repair")
    expect(panel(page, "Repairs")).to_contain_text("New belt")
    expect(found).to_have_count(0)
    expect(page.locator("[data-repair]")).to_have_count(1)

    press(page, "Logs")
    page.get_by_role("row", name="<b>week</b>").get_by_role("button", name="Remove").click()
    page.get_by_role("dialog").get_by_role("button", name="Remove").click()
    expect(page.get_by_text("<b>week</b>")).to_have_count(0)
    page.goto("/audit?deed=repair")
    expect(page.locator('[data-deed="repair"]')).to_contain_text("2-1, 2026-03-18, New belt")
