"""Line 2's simulated loads beside the published congestion, which nothing in the model is fitted to."""

import csv
from dataclasses import dataclass
from statistics import correlation, mean

from stations.importers.demands import read_demand
from stations.importers.demands.options import DemandOptions
from stations.spec.timetable import seconds_of, time_of
from tests.imports import SHARED
from tests.runs import line_of, run

GATES, TRANSFERS, CONGESTION = (
    SHARED / "ridership" / name
    for name in ("gates-by-hour-2026-02.csv", "transfers-2021.csv", "congestion-2026-03.csv")
)
DAYS, WORKING_DAYS = 24, 17
HALF_HOUR_S = 1_800
PEOPLE_AT_100_PERCENT = 1_600
CIRCLES = {"내선": "inner", "외선": "outer"}
# The loop's stations are numbered from 201, in the line's order. The outer circle leaves Seongsu under another number.
FIRST_NUMBER = 201
SEONGSU, SEONGSU_OUTER = 211, 9001


@dataclass
class Loads:
    """In percent, by platform."""

    simulated: dict
    published: dict
    result: dict

    @property
    def r(self):
        return correlation([self.simulated[slug] for slug in self.published], list(self.published.values()))

    @property
    def means(self):
        return mean(self.simulated[slug] for slug in self.published), mean(self.published.values())


def imported(days=DAYS, working_days=WORKING_DAYS, with_transfers=True):
    transfers = TRANSFERS.read_bytes() if with_transfers else None
    options = DemandOptions.parse({"slug": "weekday", "days": days, "working_days": working_days})
    return read_demand(GATES.read_bytes(), transfers, line_of("seoul-line-2"), options).demand


def published_percent(time):
    """The load on leaving each platform, in the half hour from that time."""
    hour, minute = time.split(":")
    rows = csv.DictReader(CONGESTION.read_text("cp949").splitlines())
    by_number = {
        (int(row["역번호"]), CIRCLES[row["상하구분"]]): float(row[f"{int(hour)}시{minute}분"])
        for row in rows
        if (row["요일구분"], row["호선"]) == ("평일", "2호선")
    }
    by_number[SEONGSU, "outer"] = by_number[SEONGSU_OUTER, "outer"]
    stations = enumerate(line_of("seoul-line-2").stations, FIRST_NUMBER)
    return {f"{each.slug}-{side}": by_number[number, side] for number, each in stations for side in CIRCLES.values()}


def loads_at(time, demand=None, lead_s=HALF_HOUR_S, **fields):
    """Of the trains that leave in the half hour from that time, in a run that begins warm some time before."""
    line = line_of("seoul-line-2")
    result = run(
        line=line.model_copy(update={"demands": (demand,)}) if demand else line,
        trains=[],
        timetable="weekday",
        demand="weekday",
        start_time=time_of(seconds_of(time) - lead_s),
        warm_start=True,
        duration_s=lead_s + HALF_HOUR_S,
        **fields,
    ).result
    people = {}
    for call in result["calls"]:
        if call["departed_s"] and call["departed_s"] >= lead_s:
            people.setdefault(call["platform"], []).append(call["on_board"])
    simulated = {slug: 100 * mean(each) / PEOPLE_AT_100_PERCENT for slug, each in people.items()}
    return Loads(simulated, published_percent(time), result)
