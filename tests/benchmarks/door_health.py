"""Door health on simulated doors. Each function returns whether the target is met."""

from collections import Counter
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import expect, sync_playwright

from simulation.field.log_reader import read_log
from simulation.health import files
from tests.browser.pages import chromium_path, launch, logged_in
from tests.door_health import EVERYDAY, POLLS_S, WEARING, named_each_day, named_in, wearing
from tests.door_logs import Doors, from_day
from tests.runs import CAR_TYPES, line_of
from tests.service_process import Service

# The limits were chosen on seeds below this.
FIRST_SEED = 10_000
WEEKS, WEEKS_AS_LOGS, PLATFORMS, YEAR = 200, 4, 86, 365
SOUND_PLATFORMS = 20
LINE = "seoul-line-2"
# Run by the service's own interpreter, in its data folder.
FILL = f"""
from tests.door_health import summed, wearing
from tests.door_logs import Doors
from tests.kept_days import keep
from tests.runs import line_of

worn, *sound = (platform.slug for platform in line_of("{LINE}").platforms)
keep(summed(wearing(1), range({YEAR})), "{LINE}", [worn])
keep(summed(Doors(reopened=0.01), range({YEAR})), "{LINE}", sound)
"""


def a_week(over_seeds):
    is_met = True
    for poll_s in POLLS_S:
        for how, measure, count in (("figures", _week, WEEKS), ("logs of the closed switches", _logs, WEEKS_AS_LOGS)):
            weeks = over_seeds(partial(measure, poll_s), count)
            days = [
                next(day for day, found in enumerate(week, 1) if WEARING in found)
                for week in weeks
                if WEARING in week[-1]
            ]
            others = sum(any(found.keys() - {WEARING} for found in week) for week in weeks)
            print(
                f"Polled at {poll_s or 'each change'}, from {how}: named in {len(days)} of {len(weeks)} weeks, "
                f"typically on day {median(days):g} and at the latest on day {max(days)}; anything else in {others}"
            )
            is_met &= not others and len(days) == len(weeks)
    weeks = over_seeds(_reopening, WEEKS)
    days = [next(day for day, found in enumerate(week, 1) if 5 in found) for week in weeks if 5 in week[-1]]
    print(
        f"Reopening at one call in five: named in {len(days)} of {len(weeks)} weeks, typically on day {median(days):g}"
    )
    return is_met


def a_sound_year(over_seeds):
    is_met = True
    for poll_s in (0, 1):
        years = over_seeds(partial(_year, poll_s), SOUND_PLATFORMS)
        named = Counter(("platform " * (door == 0)) + finding for year in years for door, finding in year)
        print(
            f"Polled at {poll_s or 'each change'}: {len(years)} sound platforms, judged daily for a year: {dict(named)}"
        )
        is_met &= not named.keys() & {"slowing", "reopening"}
    return is_met


def opening_a_year(_):
    with TemporaryDirectory() as folder, Service(Path(folder) / "data", "--no-demo") as service:
        root = str(Path(__file__).parents[2])
        filled = service.command("shell", "-c", f"import sys; sys.path.insert(0, {root!r})\n{FILL}")
        assert filled.returncode == 0, filled.stderr
        with sync_playwright() as playwright, logged_in(launch(playwright, chromium_path()), service) as page:
            took_s = []
            for _ in range(5):
                began = perf_counter()
                page.goto(f"/field/health?line={LINE}")
                page.wait_for_selector(".day-chart polyline.own")
                took_s.append(perf_counter() - began)
                expect(page.locator("[data-platform]")).to_have_count(PLATFORMS)
    print(f"A year of {PLATFORMS} platforms: drawn in {median(took_s):.2f} s, and at worst {max(took_s):.2f} s")
    return max(took_s) < 2


def _week(poll_s, seed):
    return named_each_day(wearing(FIRST_SEED + seed, poll_s), range(7))


def _logs(poll_s, seed):
    """The whole way: CSV, the reader, the shadow and the figures."""
    doors, line, read = wearing(2 * FIRST_SEED + seed, poll_s), line_of("hapjeong"), []
    for day in range(7):
        content = doors.text(day, signals=("closed", "in_position")).encode()
        log = read_log(content, CAR_TYPES)
        read.append(files.file_of(str(day), log, line, line.platforms[0], 900))
    return [named_in(files.days_of(read[:count])[0]) for count in range(1, 8)]


def _reopening(seed):
    return named_each_day(Doors(seed=FIRST_SEED + seed, reopened=0.01, reopens={5: from_day(0, 0.2)}), range(7))


def _year(poll_s, seed):
    days = named_each_day(Doors(seed=3 * FIRST_SEED + seed, poll_s=poll_s, **EVERYDAY), range(YEAR))
    return {each for found in days for each in found.items()}
