"""The loop that the speed benchmarks run, for the twin and for SUMO: Line 2's size, with even spacing."""

import json
from math import cos, pi, sin

STATIONS, LENGTH_M, TRAINS, DWELL_S, HOUR_S = 43, 48_800, 30, 30, 3_600
SPACING_M = LENGTH_M / STATIONS
MARK_M = SPACING_M - 50


def write_scenario(path, driving, times=1, duration_s=HOUR_S):
    count = STATIONS * times
    tracks = [
        {"slug": f"t{n}", "from_node": f"n{n}", "to_node": f"n{(n + 1) % count}", "length_m": round(SPACING_M, 3)}
        for n in range(count)
    ]
    platforms = [
        {"slug": f"p{n}", "track": f"t{n}", "stop_mark_m": round(MARK_M), "dwell_s": DWELL_S} for n in range(count)
    ]
    line = {
        "slug": "loop",
        "tracks": tracks,
        "stations": [{"slug": f"s{n}", "platforms": [platform]} for n, platform in enumerate(platforms)],
        "services": [{"slug": "round", "origin": "n0", "destination": "n0", "stops": [p["slug"] for p in platforms]}],
    }
    fleet = {"service": "round", "count": TRAINS * times, "driving": driving}
    path.write_text(json.dumps({"line": line, "duration_s": duration_s, "fleet": fleet}))
    return path


def write_sumo_files(folder):
    """Each train has two laps of stops, which is more than its hour."""
    radius_m = LENGTH_M / 2 / pi
    angles = [2 * pi * n / STATIONS for n in range(STATIONS)]
    nodes = [f'<node id="n{n}" x="{radius_m * cos(a):.1f}" y="{radius_m * sin(a):.1f}"/>' for n, a in enumerate(angles)]
    track = f'speed="22.22" length="{SPACING_M:.1f}" allow="rail_urban"'
    edges = [f'<edge id="t{n}" from="n{n}" to="n{(n + 1) % STATIONS}" {track}/>' for n in range(STATIONS)]
    stock = (
        '<vType id="metro" vClass="rail_urban" carFollowModel="Rail" trainType="custom" length="200" minGap="20" '
        'maxSpeed="22.22" decel="0.97" mass="350000" speedTable="0 23" tractionTable="320 320" resistanceTable="6 22"/>'
    )
    trains = []
    for train in range(TRAINS):
        way = [f"t{(train * STATIONS // TRAINS + n) % STATIONS}" for n in range(2 * STATIONS)]
        stops = "".join(f'<stop edge="{edge}" endPos="{MARK_M:.0f}" duration="{DWELL_S}"/>' for edge in way)
        route = f'<route edges="{" ".join(way)}"/>'
        trains.append(f'<vehicle id="{train}" type="metro" depart="0" departPos="300">{route}{stops}</vehicle>')
    for name, tag, parts in (("nod", "nodes", nodes), ("edg", "edges", edges), ("rou", "routes", [stock, *trains])):
        (folder / f"loop.{name}.xml").write_text(f"<{tag}>{''.join(parts)}</{tag}>")
