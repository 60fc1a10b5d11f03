import os
import shutil
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.service_process import eventually

VIEWS = ("Overview", "Line", "Station", "Train", "Cab", "Alarms", "Charts", "Compare")
SIZES = ({"width": 1366, "height": 768}, {"width": 1920, "height": 1080})
# The shell is the same browser without its windows, and is much lighter.
CHROMIUM_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
OFFLINE_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def chromium_path():
    return os.environ.get("TWIN_TEST_CHROMIUM") or next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)


def launch(playwright, path):
    return playwright.chromium.launch(executable_path=path, args=OFFLINE_FLAGS)


@contextmanager
def logged_in(browser, service, username="admin", password=None):
    """A page that has logged in. On the way out, it must have had no error and asked no other host.

    A test that provokes an error in the console names a part of its text in `page.excused`.
    """
    context = browser.new_context(base_url=service.url, viewport=SIZES[0])
    page, faults = context.new_page(), []
    page.excused = []

    def on_console(message):
        if message.type == "error" and not any(part in message.text for part in page.excused):
            faults.append(f"{message.text} {message.location['url']}")

    page.on("console", on_console)
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url.startswith((service.url, "data:")) or faults.append(request.url))
    page.goto("/")
    page.get_by_label("User").fill(username)
    page.get_by_label("Password").fill(password or service.password)
    page.get_by_role("button", name="Log in").click()
    page.wait_for_selector(".top")
    yield page
    context.close()
    assert faults == []


def device(page, target):
    return page.locator(f'[data-target="{target}"]').first


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def paused_run(service, scenario):
    run_id = service.begin(scenario | {"speed": 0.01})
    service.api.post(f"/runs/{run_id}/pause")
    return run_id


def step(service, run_id, seconds):
    """Moves a paused run on, and waits until it is there."""
    eventually(lambda: service.run(run_id)["status"] == "paused")
    to_s = service.run(run_id)["sim_s"] + seconds
    for ticks in range(round(seconds * 20), 0, -1_200):
        service.api.post(f"/runs/{run_id}/step", json={"ticks": min(ticks, 1_200)}).raise_for_status()
    eventually(lambda: (run := service.run(run_id))["sim_s"] > to_s - 0.01 and run["status"] == "paused")


def fact(page, name):
    return page.locator(f'[data-fact="{name}"]')


def show(page, view):
    page.get_by_role("navigation", name="Views").get_by_role("link", name=view).click()


def panel(page, name):
    return page.get_by_role("region", name=name, exact=True)


def follow_user_menu(page, name):
    page.locator("button.user").click()
    page.get_by_role("link", name=name, exact=True).click()


def go_to(page, clock):
    """Replays a moment, given as the page's clock will show it."""
    page.get_by_label("Go to the time").fill(clock)
    page.keyboard.press("Enter")
    expect(page.locator(".clock time")).to_have_text(clock)


def with_role(browser, service, name, role):
    return logged_in(browser, service, name, service.command("user", name, "--role", role).stdout.strip())


def serious(page):
    found = Axe().run(page).response["violations"]
    return [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
