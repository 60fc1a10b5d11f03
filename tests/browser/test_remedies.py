"""Remedies, overrides, a silent train and platform protection, in a real Chromium on the real service."""

import re

import pytest
from playwright.sync_api import expect

from simulation.scenario.catalogue import ACTIONS, FAULTS, OVERRIDES
from tests.browser.pages import device, fact, go_to, panel, paused_run, press, serious, show, step, with_role
from tests.runs import INNER, driverless, inject, scenario
from tests.service_process import eventually

SHARES_SERVICE = True
BASE = "radio/base-station"
PROTECTED = {"options": {"platform_protection": True}}


@pytest.fixture
def shown_at(page, service):
    def at(t_s, view, *actions, **fields):
        run_id = paused_run(service, scenario(*actions, duration_s=300, **fields))
        step(service, run_id, t_s)
        page.goto(f"/runs/{run_id}?view={view}")
        return run_id

    return at


def alarm(page, kind):
    return page.locator(f"[data-alarm={kind}]")


def remedy(page, kind, label):
    return alarm(page, kind).get_by_role("button", name=re.compile(f"^{label}( \\(override\\))?: "))


def outcomes(service, run_id):
    return [e for e in service.events(run_id) if e["kind"] in ("action", "action_refused")]


def carried_out(service, run_id, count):
    eventually(lambda: len(outcomes(service, run_id)) == count)


def left_edge(locator):
    return locator.evaluate("path => path.getBBox().x")


def test_a_silent_train_leaves_a_ghost_and_gets_no_order_until_its_radio_is_repaired(page, service, shown_at):
    run_id = shown_at(10, "line", trains=[driverless(start_m=400)])
    expect(device(page, "2001")).to_be_visible()
    expect(page.locator("[data-ghost], [data-fact='Last report']")).to_have_count(0)
    press(page, "Base station")
    press(page, "Inject: Base station failed")
    expect(alarm(page, "unit_failed")).to_contain_text(BASE)
    step(service, run_id, 20)
    ghost = page.locator("[data-ghost='2001']")
    expect(ghost).to_have_text("2001: last report 20 s ago")
    expect(fact(page, "Last report")).to_contain_text("20 s ago; has moved")
    assert left_edge(ghost.locator(".hollow")) != pytest.approx(
        left_edge(device(page, "2001").locator(".body")), abs=50
    )

    press(page, "Orders and faults")
    expect(page.get_by_role("dialog")).to_contain_text("An order by radio may not reach it")
    press(page, "Hold")
    expect(page.get_by_role("status")).to_contain_text("Not done. 2001: the train's radio is silent.")
    expect(alarm(page, "order_not_delivered")).to_contain_text("An order has not reached the train: Hold")
    assert serious(page) == []

    # It also repairs the train, which is sound. That is no failure.
    remedy(page, "train_radio_lost", "Repair the radio").click()
    expect(page.locator("[data-kind=fault_cleared]")).to_have_count(1)
    step(service, run_id, 3)
    expect(ghost).to_have_count(0)
    expect(page.get_by_role("status")).not_to_contain_text("Not done")
    expect(page.locator(".remedies")).to_have_count(0)
    go_to(page, "0:25.00")
    expect(ghost).to_have_text("2001: last report 15 s ago")
    expect(page.locator(".remedies")).to_have_count(0)


def test_an_override_is_marked_and_a_refused_remedy_says_why(browser, page, service, shown_at):
    run_id = shown_at(20, "line", inject("radio_loss", "2001", 12), trains=[driverless(start_m=400)])
    restrict = remedy(page, "train_radio_lost", "Drive in restricted manual")
    expect(restrict).to_contain_text("▲ override")
    with with_role(browser, service, "onlooker", "viewer") as other:
        other.goto(f"/runs/{run_id}")
        expect(alarm(other, "train_radio_lost")).to_be_visible()
        expect(alarm(other, "train_radio_lost").get_by_role("button")).to_have_count(0)
    restrict.click()
    carried_out(service, run_id, 1)
    [refused] = outcomes(service, run_id)
    expect(page.get_by_role("status")).to_contain_text(f"Not done. 2001: {refused['reason']}.")

    remedy(page, "train_radio_lost", "Confirm it clear, and remove it").click()
    expect(remedy(page, "train_radio_lost", "Confirm: Confirm it clear, and remove it")).to_be_visible()
    step(service, run_id, 100)
    restrict.click()
    expect(device(page, "2001")).to_contain_text("restricted manual")
    assert [event["do"] for event in outcomes(service, run_id)] == ["drive_restricted"] * 2
    press(page, "Orders and faults")
    expect(page.get_by_role("button", name="End restricted driving")).to_be_enabled()


def test_a_remedys_later_orders_come_at_their_times_with_no_screen_open(page, service, shown_at):
    run_id = shown_at(55, "alarms", inject("wpcs_stuck", INNER), trains=[driverless()])
    [offered] = service.api.get(f"/runs/{run_id}/alarms").json()["alarms"]
    [orders] = [each["orders"] for each in offered["remedies"] if each["label"] == "Work the PSDs from the WCC"]
    began_s = service.run(run_id)["sim_s"]
    remedy(page, "doors_waiting", "Work the PSDs from the WCC").click()
    remedy(page, "doors_waiting", "Confirm: Work the PSDs from the WCC").click()
    expect(panel(page, "Orders to come").locator("li")).to_have_count(sum(o["after_s"] > 0 for o in orders))
    expect(remedy(page, "doors_waiting", "Work the PSDs from the WCC")).to_be_disabled()
    page.goto("/runs")
    step(service, run_id, 60)
    given = [(e["do"], e["subject"], round(e["t_s"] - began_s, 2)) for e in outcomes(service, run_id)]
    assert given == [(order["do"], order["target"], order["after_s"]) for order in orders]
    assert "departed" in {event["kind"] for event in service.events(run_id)}


def test_orders_to_come_can_be_withdrawn(page, service, shown_at):
    run_id = shown_at(82, "station", inject("psd_fails_to_open", INNER))
    step(service, run_id, 10)
    remedy(page, "door_lamp_dark", "Repair, and cycle the doors").click()
    expect(panel(page, "Orders to come")).to_contain_text("2001: Cycle the doors")
    press(page, "Withdraw")
    expect(panel(page, "Orders to come")).to_have_count(0)
    step(service, run_id, 5)
    assert {event["do"] for event in outcomes(service, run_id)} == {"repair"}


def test_a_platform_shows_its_emergency_stop_and_its_occupied_gap_in_words(page, service, shown_at):
    run_id = shown_at(100, "station", inject("person_trapped", INNER), **PROTECTED)
    summary = page.locator(f"[data-platform-summary={INNER}]")
    expect(summary).to_have_text("▲ Gap occupied")
    expect(fact(page, "Waits for")).to_have_text(f"the gap at {INNER} to be clear")
    device(page, INNER).press("Enter")
    press(page, "Platform emergency stop")
    expect(summary).to_have_text("▲ Emergency stop · ▲ Gap occupied")
    step(service, run_id, 1)
    show(page, "Line")
    expect(device(page, INNER)).to_contain_text("▲ Emergency stop · Gap occupied")
    remedy(page, "gap_occupied", "Clear the gap").click()
    remedy(page, "platform_stopped", "Reset the emergency stop").click()
    carried_out(service, run_id, 3)
    step(service, run_id, 20)
    expect(device(page, INNER)).not_to_contain_text("▲")
    assert "departed" in {event["kind"] for event in service.events(run_id)}


def test_the_form_offers_every_order_and_fault_the_base_station_and_platform_protection(page, service):
    page.goto("/runs/new")
    page.get_by_label("Platform protection").select_option("On")
    page.get_by_label("Duration (s)").fill("5")
    press(page, "+ Action")
    orders = page.locator("[id='actions[0].do'] option")
    expect(orders).to_have_count(len(ACTIONS))
    assert set(orders.filter(has_text="override").evaluate_all("all => all.map(o => o.value)")) == set(OVERRIDES)
    expect(page.locator("[id='actions[0].fault'] option:not([value=''])")).to_have_count(len(FAULTS))
    page.get_by_label("Fault", exact=True).select_option("base_station_loses")
    expect(page.locator("datalist option")).to_have_attribute("value", BASE)
    page.get_by_label("Target").fill(BASE)
    press(page, "Start the run")
    expect(panel(page, "Injected faults")).to_contain_text("Base station loses messages")
    assert service.api.get(f"/runs/{page.url.rpartition('/')[2]}/layout").json()["platform_protection"] is True
