"""A train's charts, in a real Chromium on the real service."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import fact, paused_run, show, step
from tests.runs import INNER, driverless, inject, order, scenario

SHARES_SERVICE = True


def channel(page, name):
    return page.locator(f'[data-channel="{name}"]')


def test_the_timing_chart_has_the_edges_of_the_call_to_the_tick(page, service):
    run = service.ended(service.begin(scenario(trains=[driverless()], duration_s=85)))
    page.goto(f"/runs/{run['id']}?view=train")
    [call] = run["result"]["calls"]
    for name, doors in (("PSDs open", "psd"), ("Train doors open", "train_doors")):
        edges = f"{call[f'{doors}_opened_s']:g} {call[f'{doors}_closed_s']:g}"
        expect(channel(page, name)).to_have_attribute("data-edges", edges)
    for name in ("PSC", "DMC", "DOA", "DOC", "DCC", "ZVR", "START ENABLE"):
        expect(channel(page, name)).to_have_attribute("data-edges", re.compile(r"^\S+ \S+$"))

    expect(channel(page, "DMC").locator("[data-level]")).to_have_text("1")
    page.get_by_label("Timing chart").hover()
    expect(channel(page, "DMC").locator("[data-level]")).to_have_text("0")


def test_the_link_shows_its_frames_decoded_and_counts_those_it_drops(page, service):
    run_id = paused_run(service, scenario(inject("link_corruption", INNER, rate=0.2), trains=[driverless()]))
    step(service, run_id, 50)
    page.goto(f"/runs/{run_id}")
    expect(page.get_by_label("Door signals")).to_be_visible()
    show(page, "Train")
    train = service.api.get(f"/runs/{run_id}/frame").json()["trains"]["2001"]
    assert train["frames"]["corrupt"] > 0
    expect(page.locator('[data-count="CPCS corrupt"]')).to_have_text(str(train["frames"]["corrupt"]))
    expect(page.get_by_label("From the platform")).to_contain_text("PSC PSDS-OPEN")
    expect(page.get_by_label("To the platform")).to_contain_text(train["sent"]["hex"][-4:].upper())


def test_the_distance_charts_show_the_speed_the_error_and_atps_own_curve(page, service):
    # The train ahead ends the authority, so ATP's curve falls to nothing before it.
    trains = [driverless(id="ahead", start_m=950), driverless(start_m=300)]
    faults = [inject("wheel_wear", "2001"), order("emergency_brake", "ahead", 0)]
    run_id = paused_run(service, scenario(*faults, trains=trains))
    step(service, run_id, 25)
    page.goto(f"/runs/{run_id}?view=train&train=2001")
    speed, error = page.get_by_label("Speed against distance"), page.get_by_label("Position error")
    train = service.api.get(f"/runs/{run_id}/frame").json()["trains"]["2001"]
    expect(speed.locator(".u-value").last).to_have_text(f"{train['speed_mps'] * 3.6:.1f} km/h")
    expect(error.locator(".u-value").last).to_have_text(f"{-train['odometer']['error_mm'] / 1000:.2f} m")
    expect(fact(page, "Position")).to_have_text("Valid")

    def curve_kmh(at_m, now_m):
        plot = speed.locator(".u-over")
        box = plot.bounding_box()
        plot.hover(position={"x": box["width"] * (0.65 + (at_m - now_m) / 2_000), "y": 20}, force=True)
        expect(speed.locator(".u-value").first).not_to_have_text(f"{now_m:.0f} m")
        return [float(text.split()[0]) for text in speed.locator(".u-value").all_inner_texts()[:3:2]]

    at_m, foreseen_kmh = curve_kmh(620, train["position_mm"] / 1000)
    step(service, run_id, 20)
    trace = service.api.get(f"/runs/{run_id}/trace", params={"train": "2001", "to_s": 45}).json()
    there = min(trace, key=lambda sample: abs(sample["train"]["position_mm"] / 1000 - at_m))["train"]
    # The interval is not as wide there as it was here, which shifts the curve by a few metres.
    assert 20 < foreseen_kmh == pytest.approx(there["atp"]["permitted_mps"] * 3.6, abs=4)
    assert foreseen_kmh < 70
