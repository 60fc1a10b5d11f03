"""Loads, crowds and queues, in a real Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import SIZES, VIEWS, device, fact, panel, paused_run, press, serious, show, step
from tests.browser.test_accessibility import ENGLISH
from tests.browser.test_overview import CUT_OFF
from tests.crowded import crowded
from tests.runs import train

SHARES_SERVICE = True
OF_PEOPLE = "[data-load], [data-waiting], [data-queues], [data-car], .chart-choice, [data-fact='On board']"
# What is drawn in a strong red or green.
COLOURED = """() => [...document.querySelectorAll(".strip-box *")].filter((part) => {
  const [red, green, blue] = getComputedStyle(part).fill.match(/\\d+/g) ?? [];
  return Math.max(red, green) - blue > 40;
}).length"""


@pytest.fixture(scope="module")
def ended(service):
    """One train, which finds a crowd at Park and leaves a greater one."""
    return service.ended(service.begin(crowded(name="1", demand_percent=200, duration_s=480)))


def picture(service, run_id, t_s):
    return service.api.get(f"/runs/{run_id}/frame", params={"t_s": t_s}).json()


def test_the_station_view_follows_each_queue_and_each_car_live(page, service):
    run_id = paused_run(service, crowded(demand_percent=200))
    page.goto(f"/runs/{run_id}?view=overview")
    expect(page.locator("[data-waiting]")).to_have_count(4)
    step(service, run_id, 40)
    device(page, "park-in").locator(".mini-board").click(force=True)
    for seconds in (10, 48):
        step(service, run_id, seconds)
        now = picture(service, run_id, 1e6)
        crowd, state = now["crowds"]["park-in"], now["trains"]["A"]
        expect(page.locator("[data-crowd=park-in]")).to_have_text(f"{crowd['waiting']:,} waiting")
        expect(page.locator("[data-queues=park-in] text")).to_have_text([str(n) for n in crowd["queues"] if n])
    expect(device(page, "A").locator("[data-load]")).to_have_text([f"{int(n / 1.6 + 0.5)}%" for n in state["in_cars"]])
    expect(fact(page, "Waits for")).to_have_text("its passengers")
    show(page, "Train")
    expect(page.locator("[data-car]")).to_contain_text([f"{n} people" for n in state["in_cars"]])


def test_a_replay_is_calm_until_a_platform_is_overcrowded(page, service, ended):
    page.goto(f"/runs/{ended['id']}?view=overview&t=100")
    then = picture(service, ended["id"], 100)
    expect(device(page, "A").locator("[data-load]")).to_have_text(f"{then['trains']['A']['load_percent']}%")
    expect(device(page, "park-in").locator("[data-waiting]")).to_have_text(f"{then['crowds']['park-in']['waiting']:,}")
    expect(page.locator(".mini-board.lit")).to_have_count(1)
    assert page.evaluate(COLOURED) == 0
    page.goto(f"/runs/{ended['id']}?view=overview")
    expect(device(page, "park-in").locator(".crowd-bar.full")).to_have_count(1)
    expect(panel(page, "Needs attention")).to_contain_text("Platform overcrowded")
    show(page, "Line")
    expect(panel(page, "Terminus (example) 종착역 (예제)")).to_contain_text("▲ Overcrowded")


def test_only_a_train_that_stands_off_its_mark_colours_its_board(page, service):
    run = service.ended(service.begin({"line": "hapjeong", "duration_s": 60, "trains": [train(halts_mm=[-900, 0])]}))
    halted_s = run["result"]["calls"][0]["halts"][0]["t_s"]
    for t_s, count in ((halted_s - 3, 0), (halted_s + 1, 1)):
        page.goto(f"/runs/{run['id']}?view=overview&t={t_s}")
        expect(page.locator(".mini-board.lit")).to_have_count(1)
        expect(page.locator(".mini-board.off-mark")).to_have_count(count)


def test_cars_and_doors_keep_their_places_when_a_train_changes_ends(page, service, ended):
    call = next(call for call in ended["result"]["calls"] if call["platform"] == "terminus-1")
    seen = []
    for t_s in (call["train_doors_closed_s"], call["departed_s"] - 0.5):
        page.goto(f"/runs/{ended['id']}?view=station&platform=terminus-1&t={t_s}")
        chips = device(page, "A").locator("[data-load]")
        expect(chips).to_have_count(10)
        loads = [chip.text_content() for chip in sorted(chips.all(), key=lambda chip: chip.bounding_box()["x"])]
        seen.append((loads, round(device(page, "A/door-left-1").bounding_box()["x"] / 20)))
    assert picture(service, ended["id"], t_s)["trains"]["A"]["changed_ends"]
    assert seen[0] == seen[1]
    assert loads != loads[::-1]


def test_the_heat_map_tells_its_figures_to_the_keyboard_and_the_pointer(page, ended):
    page.goto(f"/runs/{ended['id']}?view=charts")
    press(page, "Load by section")
    inward, outward = (call["on_board"] for call in ended["result"]["calls"][:2])
    first = page.locator("[data-section='park terminus'] td").first
    expect(first).to_have_text(str(int(round(inward / 16, 1) + 0.5)))
    page.get_by_label("Time span").press("Tab")
    readout = page.locator("[data-readout]")
    expect(readout).to_contain_text(f"Park → Terminus, 08:00–08:05: trains 1, {inward:,} people")
    for key in ("ArrowDown", "ArrowRight"):
        page.keyboard.press(key)
    expect(readout).to_contain_text(f"Terminus → Park, 08:05–08:10: trains 1, {outward:,} people")
    page.locator("[data-section='park terminus'] td").last.hover()
    expect(readout).to_contain_text("no train")
    expect(page.locator("[data-total=entered]")).to_have_text(f"{ended['result']['passengers']['entered']:,}")
    expect(page.locator("[data-people=park-in] td")).to_contain_text(["0", f"{inward:,}"])
    with page.expect_download() as download:
        page.get_by_role("link", name="Passengers (CSV)").click()
    assert download.value.path().read_text("utf-8-sig").startswith("entered,")


def test_stock_with_a_mass_has_its_energy_by_section(page, service):
    run = service.ended(
        service.begin({"line": "yizhuang", "duration_s": 300, "trains": [{"id": "A", "service": "down"}]})
    )
    page.goto(f"/runs/{run['id']}?view=charts")
    press(page, "Traction energy by section")
    page.locator(".heat-map td[class^=shade]").first.hover()
    told = page.locator("[data-readout]", has_text="kWh").text_content()
    assert float(re.search(r"each (\S+) kWh", told)[1]) == pytest.approx(
        run["result"]["calls"][1]["traction_kwh"], abs=0.06
    )
    expect(page.get_by_label("Legend")).to_contain_text("kWh")
    expect(panel(page, "Passengers")).to_have_count(0)


def test_every_view_with_people_fits_passes_axe_and_speaks_korean(page, ended):
    press(page, "한국어")
    expect(page.get_by_role("button", name="English")).to_be_visible()
    for view in ("overview", "line", "station", "train", "charts&chart=loads"):
        page.goto(f"/runs/{ended['id']}?view={view}&t=100")
        expect(page.locator("[data-load], [data-car], [data-section]").first).to_be_visible()
        assert (page.evaluate(CUT_OFF), serious(page)) == ([], []), view
        # Platforms show both their names.
        lines = page.locator("body").inner_text().replace("For the", "").splitlines()
        assert [line for line in lines if ENGLISH.search(line)] == [], view
    assert page.evaluate("document.documentElement.scrollHeight") == SIZES[0]["height"]


def test_nothing_of_people_shows_with_no_demand(page, service):
    run_id = service.ended(service.begin(crowded(demand=None, duration_s=80)))["id"]
    page.goto(f"/runs/{run_id}")
    for view in VIEWS:
        show(page, view)
        expect(page.locator(f"main .{view.lower()}-view")).to_be_visible()
        expect(page.locator(OF_PEOPLE)).to_have_count(0)


def test_the_form_offers_a_demand_and_with_it_a_warm_start(page, service):
    origin = service.begin(crowded(demand=None, start_time=None, duration_s=1))
    page.goto(f"/runs/new?from={origin}")
    page.get_by_label("Demand", exact=True).select_option(label="Busy")
    page.get_by_label("Scale of the demand").fill("50")
    page.get_by_label("Start time").fill("18:00")
    page.get_by_label("Warm start").select_option("true")
    page.get_by_label("Even headways").select_option("true")
    assert serious(page) == []
    press(page, "Start the run")
    expect(page).to_have_url(re.compile(r"/runs/[-\da-f]{36}$"))
    made = service.api.get(f"/runs/{page.url.rpartition('/')[2]}/scenario").json()
    assert [made[key] for key in ("demand", "demand_percent", "start_time", "warm_start")] == [
        "busy",
        50,
        "18:00",
        True,
    ]
    assert made["options"] == {"even_headways": True}
