"""A line and a platform, drawn to scale."""

from itertools import pairwise
from typing import Any

from django.template.loader import render_to_string

from stations.schematic import schematic_of
from stations.spec import CarTypeSpec, LineSpec, PlatformSpec
from stations.spec.equipment import clear_width_at_tolerance_mm, clear_width_mm
from stations.spec.network import Network
from stations.spec.platform import SENSOR_NAMES

WIDTH = 900
MARGIN = 40
LANE = 20
LEAST_PER_M = 0.12
RULES_M = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1_000, 2_000)


def line_drawing(line: LineSpec, links: dict[str, str] | None = None) -> str:
    """Its references must be sound. `links` has an address for each platform."""
    network = Network.of(line)
    schematic = schematic_of(network)
    shapes = {slug: _wrapped(shape, schematic["loop_m"]) for slug, shape in schematic["tracks"].items()}
    places_m, lanes = ([corner[part] for shape in shapes.values() for corner in shape] for part in (1, 2))
    from_m, top, per_m = (
        min(places_m),
        min(lanes),
        max(LEAST_PER_M, (WIDTH - 2 * MARGIN) / (max(places_m) - min(places_m))),
    )

    def spot(track: str, at_m: float) -> tuple[float, float]:
        pairs = list(pairwise(shapes[track]))
        here, there = next((pair for pair in pairs if at_m <= pair[1][0]), pairs[-1])
        share = (at_m - here[0]) / (there[0] - here[0] or 1)
        lane = here[2] + min(1, max(0, share)) * (there[2] - here[2])
        return round(MARGIN + (here[1] + share * (there[1] - here[1]) - from_m) * per_m, 1), round(
            62 + (lane - top) * LANE, 1
        )

    def deck(platform: PlatformSpec) -> dict[str, Any]:
        (x, y), (to_x, _) = (
            spot(platform.track, platform.stop_mark_m + mm / 1000) for mm in (platform.start_mm, platform.end_mm)
        )
        is_below = (to_x > x) == (platform.side == "right")
        box = {"x": min(x, to_x), "width": round(abs(to_x - x), 1), "y": y + (5 if is_below else -14)}
        return box | {"slug": platform.slug, "link": (links or {}).get(platform.slug)}

    stations = []
    for station in filter(lambda each: each.platforms, line.stations):
        decks = [deck(platform) for platform in station.platforms]
        stations.append({"spec": station, "decks": decks, "x": decks[0]["x"] + decks[0]["width"] / 2})
    stations.sort(key=lambda station: station["x"])
    context = {
        "width": round(2 * MARGIN + (max(places_m) - from_m) * per_m),
        "height": round(125 + (max(lanes) - top) * LANE),
        "tracks": [
            {"spec": network.tracks[s], "corners": [spot(s, c[0]) for c in shape]} for s, shape in shapes.items()
        ],
        "balises": [(balise.slug, *spot(balise.track, balise.position_m)) for balise in line.balises],
        "points": [
            (junction.spec.slug, *spot(toe.slug, 0 if toe.from_node == node else toe.length_m))
            for node, junction in network.junction_at.items()
            for toe in network.tracks_at[node][:1]
        ],
        "stations": stations,
        "rule": _rule(per_m),
    }
    return render_to_string("admin/stations/line_drawing.html", context)


def platform_drawing(platform: PlatformSpec, car_types: tuple[CarTypeSpec, ...]) -> str:
    """The whole platform, and its front again at a larger scale, with the first car type at the mark."""
    car = min(car_types, key=lambda each: each.synthetic, default=CarTypeSpec(slug="standard"))
    to_mm = max(platform.end_mm, platform.laser.position_mm if platform.laser else 0) + 2_000
    spans_mm = (min(platform.start_mm, car.tail_mm) - 2_000, platform.middle_group_mm - 5_000)
    fits = [
        (
            each.slug,
            each.length_mm / 1000,
            clear_width_mm(platform, each, 0)[0],
            clear_width_at_tolerance_mm(platform, each)[0],
        )
        for each in car_types
    ]
    views = [_platform_view(platform, car, from_mm, to_mm) for from_mm in spans_mm]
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


def _wrapped(shape: list[tuple[float, float, float]], loop_m: float | None) -> list[tuple[float, float, float]]:
    """A loop is laid out from one place both ways, and drawn as one lap."""
    lap_m = (shape[0][1] + shape[-1][1]) / 2 // loop_m * loop_m if loop_m else 0
    return [(at_m, line_m - lap_m, lane) for at_m, line_m, lane in shape]


def _rule(per_m: float) -> dict[str, float]:
    metres = next((metres for metres in RULES_M if metres * per_m > 50), RULES_M[-1])
    return {"metres": metres, "width": round(metres * per_m, 1)}
