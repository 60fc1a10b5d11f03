"""Line 2 with 60 trains in a real Chromium, on the real service. Each function returns whether the target is met."""

from contextlib import contextmanager
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import sleep

from playwright.sync_api import expect, sync_playwright

from tests.browser.pages import SIZES, chromium_path, launch, logged_in, show
from tests.service_process import ENDED, Service

LINE_2 = {"line": "seoul-line-2", "fleet": [{"service": service, "count": 30} for service in ("inner", "outer")]}
LEAST_FPS = 50
WATCHED_MINUTES = 10
# Of the heap after the first two minutes, in which the lists and the charts fill.
MOST_GROWTH = 0.1
SEEKS = 40
FRAME_RATE = """(span_ms) => new Promise((resolve) => {
  let [began, count] = [null, 0];
  requestAnimationFrame(function draw(now) {
    began ??= now;
    if (now - began < span_ms) count++, requestAnimationFrame(draw);
    else resolve((count * 1000) / (now - began));
  });
})"""
SEEK = """(t_s) => new Promise((resolve) => {
  const [slider, began] = [document.querySelector("[type=range]"), performance.now()];
  const clock = `${Math.floor(t_s / 60)}:${String(t_s % 60).padStart(2, "0")}.00`;
  slider.value = t_s;
  slider.dispatchEvent(new Event("input", { bubbles: true }));
  requestAnimationFrame(function look() {
    if (document.querySelector(".clock time").textContent !== clock) requestAnimationFrame(look);
    else requestAnimationFrame(() => resolve(performance.now() - began));
  });
})"""


@contextmanager
def _wall():
    with (
        TemporaryDirectory() as folder,
        Service(Path(folder) / "data", "--no-demo") as service,
        sync_playwright() as playwright,
        logged_in(launch(playwright, chromium_path()), service) as page,
    ):
        page.set_viewport_size(SIZES[1])
        yield service, page


def drawing(_):
    rates, heaps_mb, nodes = {"Overview": [], "Line": []}, [], []
    with _wall() as (service, page):
        page.goto(f"/runs/{service.begin(LINE_2 | {'speed': 1})}")
        expect(page.locator("[data-status]")).to_contain_text("running", timeout=60_000)
        tools = page.context.new_cdp_session(page)
        for _ in range(WATCHED_MINUTES):
            for view, measured in rates.items():
                show(page, view)
                measured.append(page.evaluate(FRAME_RATE, 30_000))
            tools.send("HeapProfiler.collectGarbage")
            heaps_mb.append(tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6)
            nodes.append(tools.send("Memory.getDOMCounters")["nodes"])
    for view, measured in rates.items():
        print(f"{view}: {median(measured):.1f} frames a second, and {min(measured):.1f} in the worst half minute")
    print("Heap each minute, in MB:", *(f"{size:.1f}" for size in heaps_mb), "; nodes:", *nodes)
    return min(map(min, rates.values())) >= LEAST_FPS and heaps_mb[-1] <= heaps_mb[1] * (1 + MOST_GROWTH)


def seeking(_):
    with _wall() as (service, page):
        run_id = service.begin(LINE_2 | {"duration_s": 3_600})
        while service.run(run_id)["status"] not in ENDED:
            sleep(1)
        page.goto(f"/runs/{run_id}")
        expect(page.locator("[data-status]")).to_contain_text("finished", timeout=60_000)
        took_ms = [page.evaluate(SEEK, t_s) for t_s in Random(1).sample(range(1, 3_600), SEEKS)]
    print(f"Seek: {SEEKS} in an hour's run, median {median(took_ms):.0f} ms, longest {max(took_ms):.0f} ms")
    return max(took_ms) < 1_000
