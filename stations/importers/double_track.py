"""Lays a double-track line through an itinerary's stations. Unless it is a loop, each end is like this:

==[last platform]== out ==A== tail ==|
                         /
==[first platform]======B==== entry ==
"""

from dataclasses import dataclass, field
from math import ceil
from typing import Any

from stations.importers.itinerary import Halt, Itinerary, Journey, names_of
from stations.slugs import free_slug
from stations.spec import CarTypeSpec, LineSpec, TrackSpec
from stations.spec.equipment import standard_platform
from stations.spec.problems import refusal
from stations.spec.survey import JOINING_ROOM_MM
from stations.spec.timetable import LATEST_S, time_of
from stations.spec.track import standard_balises

NAMES = {"forward": ("Forward", "정방향"), "reverse": ("Reverse", "역방향")}
STATION_SLUG_LENGTH = 28
MOST_STATIONS = 500
MOST_CALLS = 200_000
LONGEST_GAP_M = 100_000
# From a platform to the points before it; and what a tail or an entry track has beyond a train's length.
CLEAR_M = 60
CROSSOVER_M = 90
SPARE_M = 120
TAG_M = 25
# A trip enters the line this long before its first dwell begins.
RUN_IN_S = 70


def lay_line(itinerary: Itinerary, slug: str, car_type: CarTypeSpec | None) -> LineSpec:
    """With no car type, for the standard train."""
    stock = car_type or CarTypeSpec(slug="standard")
    builder = _Builder(itinerary, standard_platform(stock), ceil(stock.length_mm / 1000))
    builder.check_spacing()
    for halt in itinerary.halts:
        taken = [station["slug"] for station in builder.stations]
        own = free_slug(
            halt.other_name if halt.other_name.isascii() and halt.other_name else halt.name, taken, STATION_SLUG_LENGTH
        )
        builder.stations.append({"slug": own, **names_of(halt.name, halt.other_name), "platforms": []})
    services = [builder.lay(direction) for direction in NAMES]
    laid = [balise for track in builder.tracks for balise in standard_balises(TrackSpec.parse(track))]
    trips = builder.trips()
    return LineSpec.parse(
        {
            "slug": slug,
            **names_of(itinerary.name or slug),
            "notes": f"From {itinerary.source[:200]}: the stations and their distances. Assumed: level, straight, "
            "80 km/h double track, standard side platforms, the balises and any crossovers.",
            "tracks": builder.tracks,
            "balises": [*builder.tags, *laid],
            "points": builder.points,
            "stations": builder.stations,
            "services": services,
            "timetables": [{"slug": itinerary.timetable, "trips": trips}] if trips else [],
            "car_types": [car_type] if car_type else [],
        }
    )


@dataclass(slots=True)
class _Builder:
    itinerary: Itinerary
    platform: dict[str, Any]
    train_m: int
    stations: list[dict[str, Any]] = field(default_factory=list)
    tracks: list[dict[str, Any]] = field(default_factory=list)
    tags: list[dict[str, Any]] = field(default_factory=list)
    points: list[dict[str, Any]] = field(default_factory=list)

    def check_spacing(self) -> None:
        halts, least_m = self.itinerary.halts, ceil(self.platform["length_m"]) + 10
        if not 2 + self.itinerary.is_loop <= len(halts) <= MOST_STATIONS:
            raise refusal("", f"a line needs from 2 to {MOST_STATIONS} stations, and a loop 3, not {len(halts)}")
        for index, halt in enumerate(halts):
            if (index or self.itinerary.is_loop) and not least_m <= halt.gap_m <= LONGEST_GAP_M:
                raise refusal(
                    halt.place,
                    f"{halt.name} is {halt.gap_m:g} m from {halts[index - 1].name}, and should be from {least_m} m to "
                    "100 km; check the unit with --unit, or choose a shorter train with --car-type",
                )

    def lay(self, direction: str) -> dict[str, Any]:
        """One direction's tracks and platforms. Returns its service."""
        is_loop, count = self.itinerary.is_loop, len(self.stations)
        order = [*range(count)] if direction == "forward" else [*reversed(range(count))]
        stops = [f"{self.stations[index]['slug']}-{direction}" for index in order]
        node = f"{stops[-1]}-end" if is_loop else f"{direction}-joins"
        for index, stop in zip(order, stops, strict=True):
            is_first = stop == stops[0] and not is_loop
            length_m = CLEAR_M + self.platform["length_m"] if is_first else self._gap_m(index, direction == "forward")
            self._track(f"to-{stop}", node, node := f"{stop}-end", length_m)
            self._platform(index, stop, direction, length_m)
        if not is_loop:
            self._lay_ends(direction, stops)
        ends = (node, node) if is_loop else (f"{direction}-entry", f"{direction}-buffer")
        names = dict(zip(("name", "name_ko"), NAMES[direction], strict=True))
        return {"slug": direction, **names, "origin": ends[0], "destination": ends[1], "stops": stops}

    def trips(self) -> list[dict[str, Any]]:
        journeys, taken = self.itinerary.journeys, set[str]()
        trips: list[dict[str, Any]] = []
        if sum(len(journey.departures_s) for journey in journeys) > MOST_CALLS:
            raise refusal("", f"the timetable has more than {MOST_CALLS:,} calls")
        for journey in journeys:
            if trip := self._trip(journey):
                name = "".join(char for char in journey.name if char.isprintable() and char != "/")[:40].strip()
                name = name if name and name not in taken else f"{name[:33]}#{len(trips) + 1}"
                taken.add(name)
                trips.append({"train": name} | trip)
        if left := len(journeys) - len(trips):
            self.itinerary.warnings.append(
                f"Left out {left} trips that begin where no train fits before the platform, or end after 47:59."
            )
        return trips

    def _trip(self, journey: Journey) -> dict[str, Any] | None:
        direction, is_loop = "forward" if journey.is_forward else "reverse", self.itinerary.is_loop
        count, times_s, halt = len(self.stations), journey.departures_s, self.itinerary.halts[journey.first]
        passed = journey.first if journey.is_forward else count - 1 - journey.first
        room_m = self._gap_m(journey.first, journey.is_forward) - self.platform["length_m"] - self.train_m
        if times_s[-1] > LATEST_S or (passed and room_m * 1000 <= JOINING_ROOM_MM):
            return None
        return {
            "service": direction,
            "enters": time_of(max(0, round(times_s[0] - self._dwell_s(halt) - RUN_IN_S))),
            "first_stop": f"{self.stations[journey.first]['slug']}-{direction}" if passed else None,
            "departures": [time_of(time_s) for time_s in times_s],
            "terminates": not is_loop and passed + len(times_s) < count,
        }

    def _gap_m(self, index: int, is_forward: bool) -> float:
        """From the station before, in that direction."""
        halts = self.itinerary.halts
        return halts[index if is_forward else (index + 1) % len(halts)].gap_m

    def _dwell_s(self, halt: Halt) -> float:
        return halt.dwell_s or float(self.platform["dwell_s"])

    def _track(self, slug: str, from_node: str, to_node: str, length_m: float, **more: object) -> None:
        self.tracks.append({"slug": slug, "from_node": from_node, "to_node": to_node, "length_m": length_m, **more})

    def _platform(self, index: int, slug: str, direction: str, track_m: float) -> None:
        own = {
            "slug": slug,
            "name": NAMES[direction][0],
            "name_ko": NAMES[direction][1],
            "track": f"to-{slug}",
            "stop_mark_m": round(track_m - self.platform["beyond_mark_m"], 3),
            "dwell_s": self._dwell_s(self.itinerary.halts[index]),
        }
        self.stations[index]["platforms"].append(self.platform | own)

    def _lay_ends(self, direction: str, stops: list[str]) -> None:
        other = "reverse" if direction == "forward" else "forward"
        entry, out, tail = (f"{direction}-{part}" for part in ("entry", "out", "tail"))
        parts, joins = f"{direction}-parts", f"{direction}-joins"
        self._track(entry, entry, joins, self.train_m + SPARE_M)
        self._track(out, f"{stops[-1]}-end", parts, CLEAR_M + CROSSOVER_M)
        self._track(tail, parts, f"{direction}-buffer", self.train_m + SPARE_M, two_way=True, turn_back=True)
        self._track(f"{direction}-crossover", parts, f"{other}-joins", CROSSOVER_M, speed_limit_kmh=35)
        near, far = (11, 21) if direction == "forward" else (21, 11)
        self._points(f"{near}B", f"to-{stops[0]}", entry, f"{other}-crossover")
        self._points(f"{far}A", tail, out, f"{direction}-crossover")

    def _points(self, slug: str, toe: str, normal: str, reverse: str) -> None:
        self.tags.append({"slug": f"TG-{slug}", "track": toe, "position_m": TAG_M})
        tracks = {"toe_track": toe, "normal_track": normal, "reverse_track": reverse}
        self.points.append({"slug": slug, **tracks, "tag": f"TG-{slug}", "area_start_m": 20, "area_end_m": 65})
