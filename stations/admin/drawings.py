"""A line and a platform, drawn to scale."""

from dataclasses import dataclass
from math import atan2, cos, degrees, dist, sin
from typing import Any

from django.template.loader import render_to_string

from stations.schematic import Corner, schematic_of, spot_on
from stations.spec import CarTypeSpec, LineSpec, PlatformSpec, PointsSpec, TrackSpec
from stations.spec.berths import berth_of, stop_mark_for
from stations.spec.equipment import clear_width_at_tolerance_mm, clear_width_mm
from stations.spec.network import Junction, Network
from stations.spec.platform import SENSOR_NAMES

WIDTH = 900
MARGIN = 40
HEAD = 64
FOOT = 56
LANE = 20
LEAST_PER_M = 0.19
SLIP_REACH = 24
NAME_WIDTH = 80
# A one-way track of this length or more has an arrow, at this share of its length.
LEAST_ARROWED = 60
ARROW_SHARE = 0.45
RULES_M = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1_000, 2_000)


@dataclass(frozen=True, slots=True)
class _Sheet:
    """The schematic in the drawing's units."""

    network: Network
    shapes: dict[str, list[Corner]]
    from_m: float
    top: float
    per_m: float

    def spot(self, track: str, at_m: float) -> tuple[float, float]:
        line_m, lane = spot_on(self.shapes[track], at_m)
        return round(MARGIN + (line_m - self.from_m) * self.per_m, 1), round(HEAD + (lane - self.top) * LANE, 1)

    def beyond(self, node: str, track: str, reach: float = 0) -> tuple[float, float]:
        """So far from a node, the way that one of its tracks leaves it."""
        spec = self.network.tracks[track]
        at_m, next_m = (0, 1) if spec.from_node == node else (spec.length_m, spec.length_m - 1)
        (x, y), angle = self.spot(track, at_m), self.angle(track, at_m, next_m)
        return round(x + reach * cos(angle), 1), round(y + reach * sin(angle), 1)

    def _straight(self, node: str, track: str) -> float:
        """How far a track runs from a node before it bends."""
        corners = self.shapes[track][:: 1 if self.network.tracks[track].from_node == node else -1]
        return dist(*(self.spot(track, corner[0]) for corner in corners[:2]))

    def angle(self, track: str, from_m: float, to_m: float) -> float:
        (here_m, here), (there_m, there) = (spot_on(self.shapes[track], at_m) for at_m in (from_m, to_m))
        return atan2((there - here) * LANE, (there_m - here_m) * self.per_m)

    def turned(self, track: str, from_m: float, to_m: float) -> str:
        x, y = self.spot(track, from_m)
        return f"translate({x} {y}) rotate({degrees(self.angle(track, from_m, to_m)):.0f})"

    def track(self, spec: TrackSpec) -> dict[str, Any]:
        corners, length_m = self.shapes[spec.slug], spec.length_m
        ends = ((spec.from_node, 0, 1), (spec.to_node, length_m, length_m - 1))
        arrow_m = length_m * ARROW_SHARE
        is_level = spot_on(corners, arrow_m)[1] == spot_on(corners, arrow_m + 1)[1]
        has_arrow = not spec.two_way and is_level and length_m * self.per_m > LEAST_ARROWED
        return {
            "spec": spec,
            "corners": [self.spot(spec.slug, corner[0]) for corner in corners],
            "arrow": has_arrow and self.turned(spec.slug, arrow_m, arrow_m + 1),
            "buffers": [
                self.turned(spec.slug, *end_m)
                for node, *end_m in ends
                if spec.turn_back and len(self.network.tracks_at[node]) == 1
            ],
        }

    def deck(self, platform: PlatformSpec) -> dict[str, Any]:
        start_m, end_m = (platform.stop_mark_m + mm / 1000 for mm in (platform.start_mm, platform.end_mm))
        (x, _), (_, y), (to_x, _) = (self.spot(platform.track, m) for m in (start_m, (start_m + end_m) / 2, end_m))
        is_below = (to_x > x) == (platform.side == "right")
        return {"x": min(x, to_x), "width": round(abs(to_x - x), 1), "y": y + (5 if is_below else -14)}

    def junction(self, junction: Junction) -> dict[str, Any]:
        spec, node = junction.spec, junction.node
        if isinstance(spec, PointsSpec):
            at = self.beyond(node, spec.toe_track)
            # Its name stands on the side that the reverse track leaves free.
            return {"at": at, "is_below": self.beyond(node, spec.reverse_track, 9)[1] < at[1]}
        roads = [(spec.first_track, spec.second_onward_track), (spec.second_track, spec.first_onward_track)]
        reach = min(SLIP_REACH, *(self._straight(node, track) for track in spec.tracks))
        chords = [[self.beyond(node, track, reach) for track in road] for road in roads[: 1 + spec.double]]
        return {"at": self.beyond(node, spec.first_track), "roads": chords}


def line_drawing(line: LineSpec, links: dict[str, str] | None = None) -> str:
    """Its references must be sound. `links` has an address for each platform, PM and crossing."""
    network, links = Network.of(line), links or {}
    schematic = schematic_of(network)
    shapes = {slug: _wrapped(shape, schematic["loop_m"]) for slug, shape in schematic["tracks"].items()}
    places_m, lanes = ([corner[part] for shape in shapes.values() for corner in shape] for part in (1, 2))
    span_m = max(places_m) - min(places_m)
    per_m = max(LEAST_PER_M, (WIDTH - 2 * MARGIN) / span_m)
    sheet = _Sheet(network, shapes, min(places_m), min(lanes), per_m)
    stations: list[dict[str, Any]] = []
    for station in filter(lambda each: each.platforms, line.stations):
        decks: list[dict[str, Any]] = [
            sheet.deck(p) | {"slug": p.slug, "link": links.get(p.slug)} for p in station.platforms
        ]
        x, low = decks[0]["x"] + decks[0]["width"] / 2, max(deck["y"] for deck in decks)
        stations.append({"spec": station, "decks": decks, "x": x, "low": low})
    for each in stations:
        # Of two stations on branches side by side, the lower has its name beneath it.
        is_lower = any(abs(one["x"] - each["x"]) < NAME_WIDTH and one["low"] < each["low"] for one in stations)
        each["y"] = is_lower and each["low"] + 26
    keyed = {junction.spec.slug: sheet.junction(junction) for junction in network.junction_at.values()}
    for track, diamonds in network.diamonds_on.items():
        keyed |= {each.spec.slug: {"at": sheet.spot(track, each.at_mm / 1000), "is_diamond": True} for each in diamonds}
    context = {
        "width": round(2 * MARGIN + span_m * per_m),
        "height": round(HEAD + FOOT + (max(lanes) - min(lanes)) * LANE),
        "tracks": [sheet.track(track) for track in line.tracks],
        "balises": [(balise.slug, *sheet.spot(balise.track, balise.position_m)) for balise in line.balises],
        "keyed": [each | {"slug": slug, "link": links.get(slug)} for slug, each in keyed.items()],
        "stations": sorted(stations, key=lambda station: station["x"]),
        "is_ring": bool(schematic["loop_m"]),
        "rule": _rule(per_m),
    }
    return render_to_string("admin/stations/line_drawing.html", context)


def platform_drawing(platform: PlatformSpec, car_types: tuple[CarTypeSpec, ...], two_way: bool = False) -> str:
    """The whole platform, and its front again at a larger scale, with a car type that stops at the main mark."""
    car = min(
        car_types,
        key=lambda each: (stop_mark_for(platform, each.cars) is not None, each.synthetic),
        default=CarTypeSpec(slug="standard"),
    )
    to_mm = max(platform.end_mm, platform.laser.position_mm if platform.laser else 0) + 2_000
    spans_mm = (min(platform.start_mm, car.tail_mm) - 2_000, platform.middle_group_mm - 5_000)
    fits = [
        (
            each.slug,
            each.length_mm / 1000,
            clear_width_mm(berth, each, 0)[0],
            clear_width_at_tolerance_mm(berth, each)[0],
        )
        for each in car_types
        for berth in [berth_of(platform, True, each.cars).platform]
    ]
    views = [_platform_view(platform, car, from_mm, to_mm) for from_mm in spans_mm]
    views[0]["marks"] = [
        {"x": round((berth.shift_mm - spans_mm[0]) * WIDTH / (to_mm - spans_mm[0]), 1), "cars": cars, "way": way}
        for forward, way in ((True, 1), (False, -1))[: 1 + two_way]
        for cars in (None, *(mark.cars for mark in platform.stop_marks))
        for berth in [berth_of(platform, forward, cars)]
    ]
    context = {"width": WIDTH, "platform": platform, "car": car, "views": views, "fits": fits}
    return render_to_string("admin/stations/platform_drawing.html", context)


def _platform_view(platform: PlatformSpec, car: CarTypeSpec, from_mm: int, to_mm: int) -> dict[str, Any]:
    per_mm = WIDTH / (to_mm - from_mm)

    def x(at_mm: float) -> float:
        return round((at_mm - from_mm) * per_mm, 1)

    def span(centre_mm: float, width_mm: float) -> dict[str, float]:
        return {"x": x(centre_mm - width_mm / 2), "width": round(width_mm * per_mm, 1), "middle": x(centre_mm)}

    ends_mm = car.body_ends_mm
    return {
        "deck": span((platform.start_mm + platform.end_mm) / 2, platform.end_mm - platform.start_mm),
        "cars": [
            span((front + rear) / 2, front - rear) for front, rear in zip(ends_mm[::2], ends_mm[1::2], strict=True)
        ],
        "doors": [span(at_mm, car.door_width_mm) for at_mm in car.door_positions_mm],
        "psds": [span(psd.position_mm, psd.width_mm) | {"spec": psd} for psd in platform.psds],
        "sensors": [(name, x(at_mm)) for name, at_mm in zip(SENSOR_NAMES, platform.sensor_positions_mm, strict=True)],
        "groups": [
            ("Ma–M3", x(platform.middle_group_mm)),
            ("Fa–F3", x(platform.front_group_mm)),
            ("C", x(platform.sensor_positions_mm[-1])),
        ],
        "markers": [(marker.number, x(-marker.before_mm)) for marker in platform.markers],
        "laser": platform.laser and x(platform.laser.position_mm),
        "tolerance": span(0, 2 * platform.tolerance_mm),
        "rule": _rule(per_mm * 1000),
    }


def _wrapped(shape: list[Corner], loop_m: float | None) -> list[Corner]:
    """A loop is laid out from one place both ways, and drawn as one lap."""
    lap_m = (shape[0][1] + shape[-1][1]) / 2 // loop_m * loop_m if loop_m else 0
    return [(at_m, line_m - lap_m, lane) for at_m, line_m, lane in shape]


def _rule(per_m: float) -> dict[str, float]:
    metres = next((metres for metres in RULES_M if metres * per_m > 50), RULES_M[-1])
    return {"metres": metres, "width": round(metres * per_m, 1)}
