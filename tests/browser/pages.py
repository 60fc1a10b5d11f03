from contextlib import contextmanager

from tests.service_process import eventually


@contextmanager
def logged_in(browser, service, username="admin", password=None):
    """A page that has logged in. On the way out, it must have had no script error and asked no other host."""
    context = browser.new_context(base_url=service.url, viewport={"width": 1366, "height": 768})
    page, faults = context.new_page(), []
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
