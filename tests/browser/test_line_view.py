"""The schematic and the interlocking, in a real Chromium on the real service."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import device, fact, paused_run, press, step

SHARES_SERVICE = True
A = {"id": "A", "service": "a", "driving": "driverless"}
B = {"id": "B", "service": "b", "driving": "driverless"}


@pytest.fixture
def junction_at(page, service):
    def show(t_s, *trains):
        run_id = paused_run(service, {"line": "junction", "trains": trains})
        step(service, run_id, t_s)
        page.goto(f"/runs/{run_id}")
        return run_id

    return show


def row(page, points):
    return page.locator(f'[data-points="{points}"] td')


def right_edge(page, train, mark):
    return page.locator(f"[data-reach={train}] .{mark}").evaluate("path => path.getBBox().x + path.getBBox().width")


def test_points_show_their_position_holder_and_queue_and_a_train_says_what_it_waits_for(page, junction_at):
    junction_at(58, A, B)
    expect(row(page, "23")).to_have_text(["reverse", "reverse", "A", "B"])
    expect(device(page, "23")).to_contain_text("Points 23: reverse, held by A")
    assert right_edge(page, "A", "interval") < right_edge(page, "A", "braking") < right_edge(page, "A", "authority")
    device(page, "B").press("Enter")
    expect(fact(page, "Waits for")).to_have_text("points 23, which train A holds")
    press(page, "23")
    expect(page.locator("[data-message] .message-text")).to_have_text(
        ["request", re.compile(r"^key \w{4}…$"), "throw reverse", "detected reverse"]
    )


def test_points_are_marked_only_once_their_throw_is_overdue(page, service, junction_at):
    run_id = junction_at(4, A)
    expect(row(page, "23").nth(1)).to_have_text("moving")
    service.api.post(f"/runs/{run_id}/actions", json={"do": "inject", "fault": "points_jammed", "target": "23"})
    expect(page.locator("[data-kind=fault_injected]")).to_have_count(1)
    step(service, run_id, 10)
    expect(row(page, "23").nth(1)).to_have_text("▲ none")


def test_a_forced_release_needs_a_confirmation_and_shows_the_holders_answer(page, service, junction_at):
    run_id = junction_at(12, A)
    press(page, "23")
    press(page, "Force release…")
    assert service.api.get(f"/runs/{run_id}/actions").json() == []
    press(page, "Confirm the forced release")
    expect(page.locator("[data-kind=action]")).to_have_count(1)
    step(service, run_id, 2)
    expect(page.get_by_role("alert")).to_contain_text("Train A grants the forced release")
    expect(row(page, "23").nth(2)).to_have_text("–")
    press(page, "Set its route again")
    expect(page.locator("[data-kind=action]")).to_have_count(2)

    step(service, run_id, 18)
    press(page, "Force release…")
    press(page, "Confirm the forced release")
    expect(page.locator("[data-kind=action]")).to_have_count(3)
    step(service, run_id, 2)
    expect(page.get_by_role("alert")).to_contain_text(re.compile(r"refuses the forced release: it needs \d+ m to stop"))
    expect(page.locator("[data-message=force_release_refused]")).to_have_count(1)


def test_a_track_gets_a_speed_limit_and_a_train_is_added_and_removed(page, service, junction_at):
    run_id = junction_at(1, A)
    device(page, "c-platform").press("Enter")
    page.get_by_label("limit (km/h)").fill("25")
    press(page, "Temporary speed limit")
    expect(device(page, "c-platform")).to_contain_text("▲ 25 km/h")

    press(page, "Add a train…")
    page.get_by_label("name").fill("007")
    page.get_by_label("service").select_option("b")
    press(page, "Add")
    expect(page.locator("[data-kind=action]")).to_have_count(2)
    step(service, run_id, 0.25)
    page.get_by_role("combobox", name="Train").select_option("007")
    page.get_by_role("region", name="Train").get_by_role("button", name="Orders and faults").click()
    press(page, "Remove the train")
    press(page, "Confirm: Remove the train")
    expect(page.get_by_role("region", name="Train")).to_contain_text("007 is not on the line")
