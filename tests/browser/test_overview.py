"""The demonstration on Line 2, as a controller sees it, in a real Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import SIZES, VIEWS, device, panel, press, show

WITH_DEMO = True
# What is cut off by a box that cannot be scrolled.
CUT_OFF = """() => [...document.querySelectorAll("main .panel, .top, .subhead, .timeline")].filter((box) => {
  const { right, bottom } = box.getBoundingClientRect();
  return right > innerWidth + 1 || bottom > innerHeight + 1 || box.scrollWidth > box.clientWidth + 1;
}).map((box) => box.ariaLabel ?? box.className)"""


def test_the_home_page_shows_every_platform_and_leads_to_it(page):
    expect(page.locator("[data-status]")).to_contain_text("running")
    expect(page.locator(".device [data-doors]")).to_have_count(86)
    page.get_by_label("Speed", exact=True).select_option("50")
    expect(page.locator("[data-headways]")).to_have_count(2, timeout=90_000)
    page.get_by_label("Speed", exact=True).select_option("1")
    device(page, "hapjeong-outer").locator(".mini-board").click(force=True)
    expect(page).to_have_url(re.compile("view=station&platform=hapjeong-outer"))
    page.reload()
    expect(page.get_by_role("heading", name="Hapjeong 합정")).to_be_visible()


def test_wall_mode_has_no_controls(page):
    page.get_by_role("link", name="Wall mode").click()
    expect(panel(page, "Needs attention")).to_be_visible()
    expect(page.locator(":is(button, input, select):not([inert]):visible")).to_have_count(0)
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()


@pytest.mark.parametrize("language", ["en", "ko"])
def test_every_view_fits_both_screens(page, language):
    if language == "ko":
        press(page, "한국어")
        expect(page.locator("html")).to_have_attribute("lang", "ko")
    for size in SIZES:
        page.set_viewport_size(size)
        for place, view in enumerate(VIEWS):
            page.locator("nav.tabs a").nth(place).click()
            expect(page.locator(f"main .{view.lower()}-view")).to_be_visible()
            assert page.evaluate(CUT_OFF) == [], (view, size)
            assert page.evaluate("document.documentElement.scrollHeight") == size["height"]


def test_the_line_view_pans_zooms_and_opens_any_station(page):
    show(page, "Line")
    whole, part = page.get_by_label("The whole line"), page.get_by_label("Tracks, points and trains")
    expect(whole.get_by_role("button", name="Open ")).to_have_count(43)
    expect(device(part, "guui")).to_be_visible()
    box = part.bounding_box()
    for _ in range(2):
        page.mouse.move(box["x"] + box["width"] - 20, box["y"] + 5)
        page.mouse.down()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 5, steps=3)
        page.mouse.up()
    expect(device(part, "jamsil")).to_be_visible()
    expect(device(part, "guui")).to_have_count(0)
    page.mouse.wheel(0, -800)
    expect(page.locator("[data-scale]")).to_have_text("50 m")

    device(whole, "hapjeong").locator("text").click()
    expect(page.get_by_role("heading", name="Hapjeong 합정")).to_be_visible()
    expect(page).to_have_url(re.compile("view=station&platform=hapjeong-inner"))
