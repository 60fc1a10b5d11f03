"""Many screens on a live Line 2 and one web process. Each function returns whether the target is met."""

import asyncio
import json
import re
from concurrent.futures import ProcessPoolExecutor
from itertools import cycle
from random import Random
from statistics import median, quantiles
from time import sleep, time

from playwright.sync_api import expect, sync_playwright
from websockets.asyncio.client import connect

from tests.benchmarks.endurance import live_line_2
from tests.browser.pages import chromium_path, launch, logged_in, show

SCREENS, DEAF_SCREENS, WATCHED_S, ANSWER_EVERY = 500, 20, 60, 4
ACTIONS = 300
HEAD = re.compile(rb'"seq":(\d+).*?"tick_at":([\d.]+)')
# The time from asking for a fault, or for its end, until the page has drawn that.
ACTION = """async ([path, action, token]) => {
  const isShown = () => document.querySelector("main").textContent.includes("Laser failed");
  const [began, was] = [performance.now(), isShown()];
  fetch(path, { method: "POST", body: JSON.stringify(action), headers: { Authorization: `Bearer ${token}` } });
  while (isShown() === was) await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  return performance.now() - began;
}"""


def many_screens(_):
    with live_line_2() as (service, run_id), ProcessPoolExecutor(1) as crowd:
        [web], views = service.descendants("daphne"), _views_of_the_dashboard(service, run_id)
        address = f"ws://127.0.0.1:{service.port}/ws/runs/{run_id}"
        watching = crowd.submit(_watch, address, {"Authorization": f"Bearer {service.token}"}, views)
        while service.metrics()["twin_sockets",] < SCREENS + DEAF_SCREENS and not watching.done():
            sleep(1)
        sleep(10)
        web.cpu_percent()
        first_mb = web.memory_info().rss / 1e6
        sleep(WATCHED_S - 15)
        load, last_mb = web.cpu_percent(), web.memory_info().rss / 1e6
        late_ms, frame_bytes = watching.result()
    rate, p99_ms = len(late_ms) / SCREENS / WATCHED_S, quantiles(late_ms, n=100)[-1]
    print(
        f"Screens: {SCREENS} and {DEAF_SCREENS} that never read;",
        f"{rate:.2f} frames a second of {frame_bytes:,.0f} bytes;",
        f"tick to client {median(late_ms):.0f} ms at the median and {p99_ms:.0f} ms at p99;",
        f"the web process takes {load:.0f}% of a core, and {first_mb:.0f} MB and later {last_mb:.0f} MB",
    )
    return p99_ms < 250 and rate > 9.9


def actions(_):
    chance, took_ms = Random(1), []
    with (
        live_line_2() as (service, run_id),
        sync_playwright() as playwright,
        logged_in(launch(playwright, chromium_path()), service) as page,
    ):
        page.goto(f"/runs/{run_id}")
        expect(page.locator("[data-status]")).to_contain_text("running", timeout=60_000)
        show(page, "Station")
        target = service.api.get(f"/runs/{run_id}/layout").json()["stations"][0]["platforms"][0]["slug"]
        for do in ("inject", "clear") * (ACTIONS // 2):
            action = {"do": do, "fault": "laser_failed", "target": target}
            took_ms.append(page.evaluate(ACTION, [f"/api/v1/runs/{run_id}/actions", action, service.token]))
            sleep(chance.uniform(0.05, 0.25))
    p99_ms = quantiles(took_ms, n=100)[-1]
    print(f"Actions: {ACTIONS}, on screen after {median(took_ms):.0f} ms at the median and {p99_ms:.0f} ms at p99")
    return p99_ms < 300


def _views_of_the_dashboard(service, run_id):
    """What the real page asks for on three of its views."""
    said, views = [], []
    with sync_playwright() as playwright, logged_in(launch(playwright, chromium_path()), service) as page:
        page.on("websocket", lambda socket: socket.on("framesent", lambda text: said.append(text)))
        page.goto(f"/runs/{run_id}")
        for view in ("Line", "Station", "Overview"):
            show(page, view)
            page.wait_for_timeout(1_500)
            views.append([text for text in said if json.loads(text)["type"] == "view"][-1])
    return views


def _watch(address, headers, views):
    late_ms, sizes = [], []

    async def read(socket, from_s):
        count = 0
        while time() < from_s + WATCHED_S:
            frame = await socket.recv(decode=False)
            now_s, count, head = time(), count + 1, HEAD.search(frame)
            if count % ANSWER_EVERY == 0:
                await socket.send(b'{"type":"ack","seq":%s}' % head[1], text=True)
            if from_s <= now_s < from_s + WATCHED_S:
                late_ms.append((now_s - float(head[2])) * 1000)
                sizes.append(len(frame))

    async def crowd():
        options = {"additional_headers": headers, "proxy": None, "ping_interval": None, "close_timeout": 0}
        deaf, sockets = [await connect(address, **options) for _ in range(DEAF_SCREENS)], []
        for view, _ in zip(cycle(views), range(SCREENS), strict=False):
            sockets.append(await connect(address, **options))
            await sockets[-1].send(view)
        for socket in deaf:
            socket.transport.pause_reading()
        # The first seconds clear what has piled up while the others connected.
        from_s = time() + 5
        await asyncio.gather(*(read(socket, from_s) for socket in sockets))

    asyncio.run(crowd())
    return late_ms, sum(sizes) / len(sizes)
