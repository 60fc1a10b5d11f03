"""The demonstration, Line 2 with 36 trains, on the real service. Each function returns whether the target is met."""

import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import monotonic, sleep

from simulation import examples
from tests.service_process import ENDED, Service, busiest, eventually

LINE_2 = examples.find("line-2-fleets").scenario
HOUR_S = 3_600
KILLS = 5


@contextmanager
def live_line_2(**fields):
    with TemporaryDirectory() as folder, Service(Path(folder) / "data", "--no-demo") as service:
        run_id = service.begin(LINE_2 | fields)
        eventually(lambda: service.run(run_id)["sim_s"])
        yield service, run_id


def a_day(_):
    began, memory_mb = monotonic(), {}
    with live_line_2(speed=1000, duration_s=24 * HOUR_S) as (service, run_id):
        worker = busiest(service.pool("live"))
        while (run := service.run(run_id))["status"] not in ENDED:
            memory_mb.setdefault(int(run["sim_s"] // HOUR_S), worker.memory_info().rss / 1e6)
            sleep(2)
        took_s = monotonic() - began
        with closing(sqlite3.connect(service.data / "twin.sqlite3")) as database:
            tables = database.execute("SELECT name, sum(pgsize) / 1e6 FROM dbstat GROUP BY 1 ORDER BY 2 DESC LIMIT 6")
            print("Largest tables:", ", ".join(f"{name} {size_mb:.0f} MB" for name, size_mb in tables))
        size_mb = sum(path.stat().st_size for path in service.data.glob("twin.sqlite3*")) / 1e6
    print(
        f"A day: {run['status']} in {took_s:.0f} s with {len(run['result']['calls']):,} calls,",
        f"stored in {size_mb:.0f} MB; the worker's memory after 1, 10 and 23 hours:",
        *(f"{memory_mb[hour]:.0f} MB" for hour in (1, 10, 23)),
    )
    return size_mb < 500 and memory_mb[10] <= 1.2 * memory_mb[1]


def recovery(_):
    chance, took_s = Random(1), {"the run's process": [], "its whole worker": []}
    with live_line_2() as (service, run_id):
        for name, times_s in took_s.items():
            for _ in range(KILLS):
                sleep(chance.uniform(1, 6))
                victims = service.descendants("live@") if "whole" in name else [busiest(service.pool("live"))]
                for process in victims:
                    process.kill()
                began, reached_s = monotonic(), service.run(run_id)["sim_s"]
                while service.run(run_id)["sim_s"] == reached_s:
                    sleep(0.1)
                times_s.append(monotonic() - began)
            print(f"Recovery from killing {name}: median {median(times_s):.1f} s, longest {max(times_s):.1f} s")
    return max(map(max, took_s.values())) < 15
