"""Several screens on one run: alarms, roles, the audit log and a lost server, in a real Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import VIEWS, device, follow_user_menu, panel, paused_run, press, show, step, with_role
from tests.runs import INNER, clear, inject, scenario
from tests.service_process import eventually

POST = """async ([path, body]) => (await fetch(path, {method: "POST", body: JSON.stringify(body), headers: {
  "X-CSRFToken": document.querySelector("[name=csrfmiddlewaretoken]").value}})).status"""
SEND = """([path, message]) => new Promise((resolve) => {
  const socket = new WebSocket(`ws://${location.host}${path}`);
  socket.onopen = () => socket.send(JSON.stringify(message));
  socket.onmessage = ({ data }) => JSON.parse(data).type === "frame" || resolve(JSON.parse(data).type);
})"""
COUNT_TONES = """window.tones = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (at) { window.tones++; start.call(this, at); };"""


@pytest.fixture
def alarmed(service):
    """Paused at 2 s with the laser failed, which recovers at 3 s and fails again at 5 s."""
    faults = inject("laser_failed", INNER), clear("laser_failed", INNER, 3), inject("laser_failed", INNER, 5)
    run_id = paused_run(service, scenario(*faults))
    step(service, run_id, 2)
    return run_id


def answer(page, verb):
    page.get_by_role("button", name=f"{verb}: ").click()


def test_an_alarm_goes_through_its_states_on_every_screen(browser, page, service, alarmed):
    with with_role(browser, service, "lee", "operator") as other:
        page.goto(f"/runs/{alarmed}")
        other.goto(f"/runs/{alarmed}?view=alarms")
        expect(other.locator("[data-state]")).to_have_text("Unacknowledged")
        step(service, alarmed, 2)
        expect(other.locator("[data-state]")).to_have_text("Cleared, unacknowledged")
        step(service, alarmed, 3)
        expect(other.locator("[data-alarm] [data-count]")).to_have_text(["2"])

        answer(page, "Acknowledge")
        expect(other.locator("[data-alarm]")).to_contain_text(re.compile(r"Acknowledged by admin, \d{4}-"))
        answer(other, "Shelve…")
        other.get_by_label("Reason").fill("A fitter is on the way")
        press(other, "Shelve")
        expect(panel(page, "Needs attention").locator("[data-alarm]")).to_have_count(0)
        page.get_by_role("link", name="1 shelved").click()
        expect(page.locator("[data-alarm]")).to_contain_text(re.compile("Shelved by lee until .*: A fitter"))
        answer(page, "Unshelve")

        other.locator("[data-alarm]").get_by_role("link", name=INNER).click()
        expect(other.locator(".device.pointed").first).to_have_attribute("data-target", INNER)
        answer(other, "Recover…")
        press(other, "Clear: Laser failed")
        expect(panel(other, "Injected faults")).to_contain_text("None")

    page.goto(f"/audit?run_id={alarmed}&user=lee")
    expect(page.locator("[data-deed]")).to_have_text([re.compile("Laser failed"), re.compile("A fitter is on the way")])


def test_the_sound_is_off_until_it_is_asked_for(page, alarmed):
    page.add_init_script(COUNT_TONES)
    page.goto(f"/runs/{alarmed}")
    page.locator("[data-state]").click()
    assert page.evaluate("tones") == 0
    press(page, "Sound")
    eventually(lambda: page.evaluate("tones"))


def test_a_viewer_can_change_nothing_by_page_api_or_socket(browser, service, alarmed):
    def state():
        return [service.api.get(path).json() for path in (f"/runs/{alarmed}", f"/runs/{alarmed}/alarms", "/audit")]

    before = state()
    with with_role(browser, service, "guest", "viewer") as page:
        page.goto(f"/runs/{alarmed}")
        acting = re.compile("Acknowledge|Shelve…|Recover|Clear|Resume|Step|^Stop$|Branch|Take over|Add a train|Force")
        for view in VIEWS:
            show(page, view)
            expect(page.locator(f".{view.lower()}-view")).to_be_visible()
            expect(page.locator("button:enabled").filter(has_text=acting)).to_have_text([])
        show(page, "Station")
        device(page, f"{INNER}/M2").click()
        expect(page.get_by_role("button", name="Inject: Stuck ON")).to_be_disabled()

        page.excused.append("403")
        hold = {"do": "hold", "target": "2001"}
        paths = service.api.get("/openapi.json").json()["paths"]
        names = {"run_id": alarmed, "alarm_id": before[1]["alarms"][0]["id"]}
        posts = [path.format(**names) for path, methods in paths.items() if "post" in methods and "/runs" in path]
        assert len(posts) > 10
        assert {page.evaluate(POST, [path, hold]) for path in posts} == {403}
        assert page.evaluate(SEND, [f"/ws/runs/{alarmed}", {"type": "action"} | hold]) == "error"
        page.goto("/admin/stations/line/")
        expect(page).to_have_url(re.compile("/admin/login"))
    assert state() == before


def test_what_an_operator_does_on_the_page_is_in_the_audit_log(page, service, alarmed):
    page.goto(f"/runs/{alarmed}")
    press(page, "Orders and faults")
    press(page, "Hold")
    expect(page.locator("[data-kind=action]")).to_have_count(1)
    press(page, "Stop")
    press(page, "Stop the run")
    expect(page.locator("[data-status]")).to_contain_text("cancelled")
    follow_user_menu(page, "Audit log")
    expect(page.locator("[data-deed]").nth(0)).to_have_attribute("data-deed", "cancel")
    expect(page.locator("[data-deed]").nth(1)).to_contain_text(re.compile("admin.*2001"))


def test_data_is_stale_within_two_seconds_of_a_silence(page, service):
    """By the page's own clock, which the test moves. A frozen server, like a cut cable, closes no socket."""
    page.clock.install()
    page.goto("/runs/" + paused_run(service, scenario()))
    expect(page.locator("[data-status]")).to_contain_text("paused")
    [web] = service.descendants("daphne")
    web.suspend()
    try:
        page.wait_for_timeout(200)
        page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 0.5)
        page.clock.run_for(1_250)
        expect(page.locator("[data-status]")).to_contain_text("stale")
    finally:
        web.resume()


def test_the_page_reconnects_by_itself_and_shows_what_changed_meanwhile(page, service, alarmed):
    page.excused += ["WebSocket", "ERR_"]
    page.goto(f"/runs/{alarmed}")
    expect(page.locator("[data-state]")).to_have_text("Unacknowledged")
    service.stop()
    expect(page.locator("[data-status]")).to_contain_text("stale")
    page.context.set_offline(True)
    service.start()
    step(service, alarmed, 2)
    page.context.set_offline(False)
    expect(page.locator("[data-status]")).to_contain_text("paused")
    expect(page.locator(".clock time")).to_have_text("0:04.00")
    expect(page.locator("[data-state]")).to_have_text("Cleared, unacknowledged")
