"""A line as its passengers know it: how far the stations are apart, where to wait, and how many travel.

A station is its index in the line.
"""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

import networkx

from simulation.scenario.flows import hourly_flows, within_hour
from simulation.scenario.roster import Roster, start_time_s
from simulation.scenario.schema import Scenario
from stations.spec.demand import HOURS, DemandSpec

HOUR_S = 3_600
PERIODS_AN_HOUR = 4
# Ways that differ by less are equally short.
SAME_KM = 0.05
# The timetable's calls in this first stretch give the headway at a warm start.
OPENING_S = 1_800


@dataclass(frozen=True, slots=True)
class Journeys:
    demand: DemandSpec
    share: float
    # The time of day at 0 s.
    zero_s: float
    stations: list[str]
    station_of: dict[str, int]
    platforms_at: list[list[str]]
    # By the shortest way that services go; infinite where none does.
    km: list[list[float]]
    # By platform: how far it is to each station that a service calls at next, and where they called before.
    leads_to: dict[str, dict[int, float]]
    comes_from: dict[str, list[int]]
    # From each station, those that the run's services reach with no change.
    direct: list[set[int]]
    headways_s: dict[str, float]
    _flows: dict[int, list[list[float]]] = field(default_factory=dict)
    _rides: dict[tuple[int, int], list[float]] = field(default_factory=dict)

    @staticmethod
    def of(scenario: Scenario, roster: Roster) -> "Journeys | None":
        line = roster.line
        demand = next((each for each in line.demands if each.slug == scenario.demand), None)
        if demand is None:
            return None
        station_of = {p.slug: n for n, station in enumerate(line.stations) for p in station.platforms}
        leads_to: dict[str, dict[int, float]] = {slug: {} for slug in station_of}
        comes_from: dict[str, list[int]] = {slug: [] for slug in station_of}
        for here, there, km in _links(roster):
            before, after = station_of[here], station_of[there]
            if before != after:
                leads_to[here][after] = min(km, leads_to[here].get(after, inf))
                comes_from[there] += [before] * (before not in comes_from[there])
        return Journeys(
            demand,
            scenario.demand_percent / 100,
            start_time_s(line, scenario) or 0,
            [station.slug for station in line.stations],
            station_of,
            [[platform.slug for platform in station.platforms] for station in line.stations],
            _distances_km(len(line.stations), station_of, leads_to),
            leads_to,
            comes_from,
            _direct(roster, station_of),
            _headways_s(roster),
        )

    def period_at(self, now_ms: int) -> int:
        """Flows are even through each period."""
        return int((self.zero_s + now_ms / 1000) * PERIODS_AN_HOUR // HOUR_S)

    def flows_per_s(self, period: int) -> list[list[float]]:
        """By origin and destination."""
        hour, part = divmod(period, PERIODS_AN_HOUR)
        share, scale = (part + 0.5) / PERIODS_AN_HOUR, self.share / HOUR_S
        return [
            [within_hour(before, now, after, share) * scale for before, now, after in zip(*rows, strict=True)]
            for rows in zip(*(self._flows_in((hour + step) % HOURS) for step in (-1, 0, 1)), strict=True)
        ]

    def platforms_for(self, origin: int, destination: int) -> list[str]:
        """Those from which the shortest way leads."""
        return [slug for slug in self.platforms_at[origin] if self._next_stations(slug, destination)]

    def riding_per_s(self, platform: str) -> list[float]:
        """As the run begins, and by destination, those who ride into a platform."""
        if not self._rides:
            self._trace_rides()
        rides = [self._rides.get((before, self.station_of[platform])) for before in self.comes_from[platform]]
        totals = [0.0] * len(self.stations)
        for ride in filter(None, rides):
            totals = [total + more for total, more in zip(totals, ride, strict=True)]
        return totals

    def _flows_in(self, hour: int) -> list[list[float]]:
        if hour not in self._flows:
            self._flows[hour] = hourly_flows(self.demand, hour, self.stations, self.km)
        return self._flows[hour]

    def _next_stations(self, platform: str, destination: int) -> list[tuple[float, int]]:
        most_km = self.km[self.station_of[platform]][destination] + SAME_KM
        onward = self.leads_to[platform].items()
        return [(km, after) for after, km in onward if km + self.km[after][destination] <= most_km < inf]

    def _trace_rides(self) -> None:
        flows, count = self.flows_per_s(self.period_at(0)), len(self.stations)
        for destination in range(count):
            riding = [row[destination] for row in flows]
            for _, here in sorted(((row[destination], n) for n, row in enumerate(self.km)), reverse=True):
                if riding[here] and (platforms := self.platforms_for(here, destination)):
                    _, after = min(self._next_stations(platforms[0], destination))
                    self._rides.setdefault((here, after), [0.0] * count)[destination] = riding[here]
                    riding[after] += riding[here]


def _links(roster: Roster) -> list[tuple[str, str, float]]:
    """Each service's runs from a platform to the next."""
    links = []
    for slug, survey in roster.surveys.items():
        marks_mm = [(call.slug, call.mark_mm) for call in survey.calls]
        if roster.plans[slug].repeat_from is not None:
            marks_mm += [(first, at_mm + survey.length_mm) for first, at_mm in marks_mm[:1]]
        links += [(here, there, (to_mm - from_mm) / 1e6) for (here, from_mm), (there, to_mm) in pairwise(marks_mm)]
    return links


def _distances_km(count: int, station_of: dict[str, int], leads_to: dict[str, dict[int, float]]) -> list[list[float]]:
    graph = networkx.MultiDiGraph()
    graph.add_nodes_from(range(count))
    graph.add_weighted_edges_from(
        (station_of[slug], *link) for slug, links in leads_to.items() for link in links.items()
    )
    found = dict(networkx.all_pairs_dijkstra_path_length(graph))
    return [[float(found[origin].get(destination, inf)) for destination in range(count)] for origin in range(count)]


def _direct(roster: Roster, station_of: dict[str, int]) -> list[set[int]]:
    direct: list[set[int]] = [set() for _ in roster.line.stations]
    for slug in roster.services or roster.plans:
        stops = [station_of[call.slug] for call in roster.surveys[slug].calls]
        for n, station in enumerate(stops):
            direct[station].update(stops[n + 1 :] if roster.plans[slug].repeat_from is None else stops)
    return direct


def _headways_s(roster: Roster) -> dict[str, float]:
    """By the fleets and the timetable; or else by the service's own headway."""
    workings = roster.samples
    per_s: dict[str, float] = dict.fromkeys((platform.slug for platform in roster.line.platforms), 0.0)
    for working in {working.fleet: working for working in workings if working.fleet}.values():
        for stop in working.plan.service.stops:
            per_s[stop] += 1 / working.headway_s
    timed = Counter(
        call.platform for working in workings for call in working.calls if 0 < (call.due_s or 0) <= OPENING_S
    )
    usual_s = {stop: service.headway_s for service in roster.line.services for stop in service.stops}
    rates = {slug: rate + timed[slug] / OPENING_S for slug, rate in per_s.items()}
    return {slug: 1 / rate if rate else usual_s.get(slug, 0.0) for slug, rate in rates.items()}
