"""All of Line 2's platforms, emulated in this process and polled over Modbus TCP by the real service, on SQLite."""

import asyncio
import sqlite3
import time
from bisect import bisect_left
from collections import Counter, defaultdict
from contextlib import closing
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from unittest.mock import patch

import psutil

from simulation import examples
from simulation.links.address import address_of
from simulation.links.emulator import modbus
from simulation.links.emulator.playing import Player
from simulation.links.emulator.serving import maps_for, serving
from simulation.links.map_files import text_of
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from tests.link_admin import LINKS, Engineer, free_port, link_form
from tests.runs import line_of
from tests.service_process import Service, eventually

LINE = "seoul-line-2"
FOR_S = 300
POLL_S = 0.1
# How often the stored pictures' times are looked at.
LOOK_S = 0.05
SETTLE_S = 5
DOORS = ("psd_closed", "train_doors_closed")
PAGE_FIGURES = ("page_count", "freelist_count", "page_size")


def whole_line(_, for_s=FOR_S):
    line = line_of(LINE)
    scenario = Scenario.parse(examples.find("line-2-fleets").scenario | {"line": line, "duration_s": for_s})
    with TemporaryDirectory() as folder, Service(Path(folder) / "data", "--no-demo") as service:
        watch = _Watch(service, Player(prepare(scenario), [platform.slug for platform in line.platforms], 1))
        with patch.object(modbus._Units, "async_getValues", watch.counting(modbus._Units.async_getValues)):
            asyncio.run(watch.play(maps_for(line, line.platforms, ["modbus"])))
        return watch.report(len(line.platforms))


class _Watch:
    def __init__(self, service, player):
        self.service, self.player = service, player
        self.polls, self.door_changes = Counter(), []
        # By platform: each new time of its stored picture, and when that was first seen.
        self.pictures = defaultdict(list)

    def counting(self, answer):
        def counted(units, unit, *request):
            # One request covers a platform's registers.
            self.polls[unit] += 1
            return answer(units, unit, *request)

        return counted

    async def play(self, maps):
        address = address_of(f"modbus://127.0.0.1:{free_port()}")
        async with serving(self.player, maps, {"modbus": address}):
            holding = asyncio.create_task(self.player.hold())
            await asyncio.to_thread(self._set_up, address.url, maps)
            self.player.outlets = [*self.player.outlets, self._note]
            looking = asyncio.create_task(self._look())
            self.polls.clear()
            before = self._used()
            await self.player.play()
            self.used = {name: value - before[name] for name, value in self._used().items()}
            self.made = dict(self.polls)
            await asyncio.sleep(SETTLE_S)
            self.shadows = await asyncio.to_thread(self._shadows)
            self.memory_mb = self.worker.memory_info().rss / 1e6
            for task in (holding, looking):
                task.cancel()

    def report(self, count):
        took_s = self.used["wall"]
        share, least = sum(self.made.values()) / count / took_s * POLL_S, min(self.made.values()) / took_s * POLL_S
        lags_s = [self._lag_s(slug, at_s) for slug, at_s, _ in self.door_changes]
        served = Counter(slug for slug, _, opens in self.door_changes if opens)
        kept = Counter(own["platform"] for own in self.shadows for call in own["calls"] if call["train_doors_opened_s"])
        findings = Counter(finding["kind"] for own in self.shadows for finding in own["findings"])
        lost, high_s = (served - kept).total(), quantiles(lags_s, n=100)[-1]
        print(
            f"{count} platforms for {took_s:.0f} s: {share:.1%} of the polls due were made, and {least:.1%} at the",
            f"worst platform. From a door's change to the stored picture: median {median(lags_s):.2f} s,",
            f"99% within {high_s:.2f} s, longest {max(lags_s):.2f} s, of {len(lags_s)}.",
            f"Calls lost: {lost} of {served.total()}. Findings: {dict(findings) or 'none'}.",
            f"Cores: link worker {self.used['worker'] / took_s:.2f}, emulator {self.used['emulator'] / took_s:.2f}.",
            f"The worker's memory: {self.memory_mb:.0f} MB. Stored: {self.used['bytes'] / took_s * 3_600e-6:.0f} MB an",
            f"hour. The emulator fell {self.player.behind_s:.1f} s behind at most.",
        )
        return least >= 0.99 and not lost and high_s <= 1 and not findings

    def _set_up(self, url, maps):
        engineer = Engineer(self.service)
        engineer.save("add/", link_form(url, text_of(maps), platform=f"{LINE}/{next(iter(maps))}"))
        page = engineer.browser.get(f"{LINKS}1/copy/").text
        rows = page.partition("<textarea")[2].partition(">")[2].partition("</textarea>")[0]
        engineer.save("1/copy/", {"rows": rows, "is_enabled": "on"})
        eventually(lambda: [tile["feed"] for tile in self._tiles()] == ["live"] * len(maps))
        (self.worker,) = self.service.descendants("twin.up.links")

    def _tiles(self):
        return self.service.api.get(f"/walls/{LINE}").json()["platforms"]

    def _shadows(self):
        return [self.service.api.get(f"/shadows/{tile['run_id']}").json() for tile in self._tiles()]

    def _used(self):
        worker_s, emulator_s = (sum(process.cpu_times()[:2]) for process in (self.worker, psutil.Process()))
        with closing(self._database()) as database:
            pages, free, size = (database.execute(f"PRAGMA {own}").fetchone()[0] for own in PAGE_FIGURES)
        return {"wall": time.monotonic(), "worker": worker_s, "emulator": emulator_s, "bytes": (pages - free) * size}

    def _database(self):
        return sqlite3.connect(self.service.data / "twin.sqlite3")

    async def _note(self, change):
        if any(name in change.values for name in DOORS):
            self.door_changes.append((change.platform, change.at_s, change.values.get(DOORS[1]) is False))

    async def _look(self):
        query = "SELECT platform, origin_ms + sim_ms FROM simulation_feed JOIN simulation_checkpoint USING (run_id)"
        with closing(self._database()) as database:
            while True:
                for slug, at_ms in database.execute(query).fetchall():
                    if not self.pictures[slug] or self.pictures[slug][-1][0] != at_ms / 1000:
                        self.pictures[slug].append((at_ms / 1000, time.time()))
                await asyncio.sleep(LOOK_S)

    def _lag_s(self, slug, at_s):
        pictures = self.pictures[slug]
        place = bisect_left(pictures, (at_s, 0))
        return pictures[place][1] - at_s if place < len(pictures) else float("inf")
