"""The keyboard, axe-core and Korean, on every page, in a real Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import VIEWS, paused_run, press, serious, show, step
from tests.runs import inject

SHARES_SERVICE = True
# Marks all that the pointer can press. Of a drawing's long rows, the owner's menu offers each part.
MARK = """() => [...document.querySelectorAll("a, button, input, select, [role=button]")]
  .filter((part) => part.checkVisibility() && !part.matches(":disabled, .device[tabindex='-1'], [data-mark]"))
  .map((part) => (part.unreached = true)).length"""
NOTE_FOCUS = "addEventListener('focusin', ({ target }) => (target.unreached = false))"
UNREACHED = "[...document.querySelectorAll('*')].filter((part) => part.unreached).map((part) => part.outerHTML)"
# Names in the line, units and the railway's abbreviations are the same in both languages.
ENGLISH = re.compile(r"\b(the|of|to|is|and|[Nn]ot?|at|by|for|with|from|[Tt]rain|[Dd]oors?|[Oo]pen|[Cc]losed?)\b")


@pytest.fixture(scope="module")
def busy_run(service):
    """Has trains of both kinds, points, a call, an alarm and a hazard."""
    trains = [{"id": "1", "service": "a"}, {"id": "2", "service": "b", "driving": "driverless"}]
    platforms = [p["slug"] for s in service.api.get("/lines/junction").json()["stations"] for p in s["platforms"]]
    faults = [inject("psd_fails_to_open", platform) for platform in platforms]
    options = {"door_lamp_circuit": "legacy"}
    run_id = paused_run(
        service, {"name": "1", "line": "junction", "trains": trains, "actions": faults, "options": options}
    )
    step(service, run_id, 170)
    return run_id


def every_page(page, run_id):
    for view in VIEWS:
        page.goto(f"/runs/{run_id}?view={view.lower()}&with={run_id}")
        expect(page.locator("[data-alarm], [data-figure]").first).to_be_visible()
        page.wait_for_load_state("networkidle")
        yield view
    for path, part in (("/runs", "tbody tr"), ("/audit", "tbody tr"), (f"/runs/new?from={run_id}", "datalist option")):
        page.goto(path)
        expect(page.locator(part).first).to_be_attached()
        yield path


def test_the_keyboard_reaches_every_control_and_axe_finds_nothing_serious(page, busy_run):
    page.add_init_script(NOTE_FOCUS)
    for name in every_page(page, busy_run):
        for _ in range(page.evaluate(MARK) + 12):
            page.keyboard.press("Tab")
        assert page.evaluate(UNREACHED) == [], name
        assert serious(page) == [], name


def test_so_it_is_with_the_dialogs_which_give_the_focus_back(page, busy_run):
    page.goto(f"/runs/{busy_run}")
    show(page, "Line")
    names = ("Examples", "Orders and faults", "Branch from here…", "Shelve…", "Add a train…", "Force release…", "Stop")
    for opener in (page.locator("button", has_text=name).first for name in names):
        opener.press("Enter")
        expect(page.get_by_role("dialog")).to_be_visible()
        assert serious(page) == []
        page.keyboard.press("Escape")
        expect(opener).to_be_focused()


def test_the_switch_leaves_no_english_on_any_page(page, busy_run):
    press(page, "한국어")
    expect(page.get_by_role("button", name="English")).to_be_visible()
    for name in every_page(page, busy_run):
        lines = page.locator("body").inner_text().splitlines()
        assert [line for line in lines if ENGLISH.search(line)] == [], name
    page.goto("/admin/")
    expect(page.locator("html")).to_have_attribute("lang", "ko")
    press(page, "English")
    expect(page.get_by_role("link", name="Platforms")).to_be_visible()
