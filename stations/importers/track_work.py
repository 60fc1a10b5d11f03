r"""Lays the tracks, points and diamonds that join a line's platforms.

A terminus. The crossover in front of it is laid only where trains turn in the departure platform:

===C===[arrival platform]=== out ===A=== tail ===|
    \                              /
=====D=[departure platform]=======B==== entry ===

A flat junction, where the branch's one track crosses the main line's other:

===[platform]===A=======
                 \
===[platform]===B=X=====
                 \ \
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from stations.importers.itinerary import Side, Way
from stations.importers.services import Service

# From a platform to the points before or after it, and from points to the next.
CLEAR_M = 60
CROSSOVER_M = 90
CROSSOVER_KMH = 35
# What a tail or an entry track has beyond a train's length.
SPARE_M = 120
# From a platform where trains turn to the points in front of it.
TURN_CLEAR_M = 40
TAG_M = 25
# From a junction's points to its first diamond, and on to each further one.
DIAMOND_M = 70
LEAST_LEG_M = 100


@dataclass(slots=True)
class TrackWork:
    ways_m: dict[Way, float]
    # These lie between the two lines, and cross nothing.
    bypasses: Collection[Way]
    platforms: dict[Side, str]
    platform_m: float
    train_m: float
    speed_kmh: float
    tracks: dict[str, dict[str, Any]] = field(default_factory=dict)
    tags: list[dict[str, Any]] = field(default_factory=list)
    points: list[dict[str, Any]] = field(default_factory=list)
    crossings: list[dict[str, Any]] = field(default_factory=list)
    # Where each platform ends, along the track `to-` and its slug.
    platform_ends_m: dict[Side, float] = field(default_factory=dict)
    # The nodes where trains enter and leave the line, by the first and the last platform.
    entries: dict[Side, str] = field(default_factory=dict)
    exits: dict[Side, str] = field(default_factory=dict)
    # The ways that had to be made longer, to hold their points.
    stretched: list[Way] = field(default_factory=list)
    _numbers: dict[int, int] = field(default_factory=dict)
    _legs: dict[Way, str] = field(default_factory=dict)
    _arriving: dict[Side, list[str]] = field(default_factory=lambda: defaultdict(list))
    _leaving: dict[Side, list[str]] = field(default_factory=lambda: defaultdict(list))
    # How far each track that meets a platform's approach or its way out ends from that platform's end.
    _before_m: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    _after_m: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    def lay(self, services: list[Service], turning_in: Collection[Side]) -> None:
        """The services' ends are named after them, and the earlier of two services has the normal lie."""
        for side in (service.sides[end] for service in services for end in (0, -1)):
            self._numbers.setdefault(side.halt, 10 * len(self._numbers) + 11)
        order = [
            (here, there) for s in services for here, there in zip(s.sides, (*s.sides[1:], s.sides[0]), strict=True)
        ]
        for way in dict.fromkeys(way for way in (*order, *self.ways_m) if way in self.ways_m):
            slug = self._legs[way] = f"{self.platforms[way[0]]}-leg-{len(self._leaving[way[0]]) + 1}"
            self._track(slug, "", "", self.ways_m[way])
            self._leaving[way[0]].append(slug)
            self._arriving[way[1]].append(slug)
        self._lay_ends(services, turning_in)
        for side in self.platforms:
            self._lay_platform(side, side in turning_in, side.opposite in turning_in)
        for side in turning_in:
            self._lay_front_crossover(side)
        self._fit_legs()

    def _lay_ends(self, services: list[Service], turning_in: Collection[Side]) -> None:
        firsts = {side: slug for side, slug in self.platforms.items() if not self._arriving[side]}
        lasts = {side: slug for side, slug in self.platforms.items() if not self._leaving[side]}
        termini = {side for side in lasts if side.opposite in firsts}
        for service in (each for each in reversed(services) if not each.is_loop):
            firsts |= {} if service.begins_after else {service.sides[0]: service.slug}
            lasts |= {} if service.ends_by_turning else {service.sides[-1]: service.slug}
        room_m = self.train_m + SPARE_M
        for side, name in firsts.items():
            entry = self.entries[side] = f"{name}-entry"
            self._track(entry, entry, f"{name}-joins", room_m, two_way=side in turning_in)
            self._arriving[side].append(entry)
        for side, name in lasts.items():
            out, tail, parts, crossover = (f"{name}-{part}" for part in ("out", "tail", "parts", "crossover"))
            self._leaving[side].append(out)
            self.exits[side] = f"{name}-buffer" if side in termini else f"{name}-exit"
            if side not in termini:
                self._track(out, "", self.exits[side], room_m)
                continue
            self._track(out, "", parts, CLEAR_M + CROSSOVER_M)
            self._track(tail, parts, self.exits[side], room_m, two_way=True, turn_back=True)
            self._track(crossover, parts, "", CROSSOVER_M, speed_limit_kmh=CROSSOVER_KMH)
            self._points(side, "A", parts, tail, out, crossover)
            self._arriving[side.opposite].append(crossover)

    def _lay_platform(self, side: Side, is_turned_in: bool, is_crossed_from: bool) -> None:
        slug = self.platforms[side]
        own, end = f"to-{slug}", f"{slug}-end"
        arriving = self._arriving[side]
        joins = self.tracks[arriving[0]]["to_node"] or f"{slug}-joins"
        lead_m = TURN_CLEAR_M + CROSSOVER_M if is_crossed_from else CLEAR_M
        self._track(own, joins, end, lead_m + self.platform_m)
        self.platform_ends_m[side] = before_m = lead_m + self.platform_m
        first, after_m = own, 0.0
        if is_crossed_from:
            self.tracks[own]["from_node"] = f"{slug}-crosses"
            self._track(first := f"{slug}-in", joins, f"{slug}-crosses", CLEAR_M)
            before_m += CLEAR_M
        if is_turned_in:
            self.tracks[own] |= {"to_node": f"{slug}-turns", "two_way": True, "turn_back": True}
            self.tracks[own]["length_m"] += TURN_CLEAR_M
            self._track(f"{slug}-on", f"{slug}-turns", end, CROSSOVER_M)
            after_m = TURN_CLEAR_M + CROSSOVER_M
        self._fan(side, arriving, first, joins, before_m, is_facing=False)
        last = f"from-{slug}"
        if len(self._leaving[side]) > 1:
            self._track(last, end, end := f"{slug}-parts", CLEAR_M)
            after_m += CLEAR_M
        self._fan(side, self._leaving[side], last, end, after_m, is_facing=True)

    def _fan(self, side: Side, legs: list[str], toe: str, node: str, used_m: float, is_facing: bool) -> None:
        """Joins one track to several, by a ladder of points."""
        key, spent_m = ("from_node", self._after_m) if is_facing else ("to_node", self._before_m)
        for rank in reversed(range(len(legs))):
            self.tracks[legs[rank]][key], spent_m[legs[rank]] = node, used_m
            letter = "A" if is_facing else "B"
            if rank == 1:
                self._points(side, letter, node, toe, legs[0], legs[1])
            elif rank:
                rung = f"{self.platforms[side]}-{letter.lower()}{rank}"
                self._track(rung, *((node, rung) if is_facing else (rung, node)), CLEAR_M)
                self._points(side, letter, node, toe, rung, legs[rank])
                toe, node, used_m = rung, rung, used_m + CLEAR_M

    def _lay_front_crossover(self, side: Side) -> None:
        slug, other = self.platforms[side], self.platforms[side.opposite]
        crossover, crosses, turns = f"{other}-across", f"{other}-crosses", f"{slug}-turns"
        self._track(crossover, crosses, turns, CROSSOVER_M, speed_limit_kmh=CROSSOVER_KMH)
        self._points(side, "C", crosses, f"{other}-in", f"to-{other}", crossover)
        self._points(side, "D", turns, f"to-{slug}", f"{slug}-on", crossover)

    def _fit_legs(self) -> None:
        """A way's own track is what its ends leave of it. With no points, it is one track with the platform's."""
        diamonds = self._diamonds()
        for way, slug in self._legs.items():
            leg, own = self.tracks[slug], self.tracks[f"to-{self.platforms[way[1]]}"]
            leg["length_m"] = round(leg["length_m"] - self._after_m[slug] - self._before_m[slug], 1)
            is_merged = leg["to_node"] == own["from_node"] and len(self._arriving[way[1]]) == 1 and not own["two_way"]
            crossed = sum(way in pair for pair in diamonds)
            if is_merged and len(self._leaving[way[0]]) == 1:
                least_m = (DIAMOND_M * (crossed + 1) if crossed else 0) + 10 - CLEAR_M
            else:
                is_merged, least_m = False, LEAST_LEG_M + DIAMOND_M * crossed
            if leg["length_m"] < least_m:
                leg["length_m"] = least_m
                self.stretched.append(way)
            if is_merged:
                own |= {"from_node": leg["from_node"], "length_m": round(own["length_m"] + leg["length_m"], 1)}
                self.platform_ends_m[way[1]] += leg["length_m"]
                self._legs[way] = own["slug"]
                del self.tracks[slug]
        for index, (out, back) in enumerate(diamonds):
            out_m, back_m = (
                DIAMOND_M * sum(pair[end] == way for pair in diamonds[: index + 1])
                for end, way in enumerate((out, back))
            )
            crossed_back = self.tracks[self._legs[back]]
            self.crossings.append(
                {"slug": f"X{index + 1}", "track": self._legs[out], "position_m": out_m}
                | {"other_track": crossed_back["slug"], "other_position_m": crossed_back["length_m"] - back_m}
            )

    def _diamonds(self) -> list[tuple[Way, Way]]:
        """At a junction, the track out to each branch crosses the track in from each that ranks before it."""
        ways, found = {slug: way for way, slug in self._legs.items() if way not in self.bypasses}, []
        for side in self.platforms:
            outs = [ways[slug] for slug in self._leaving[side] if slug in ways]
            backs = [ways[slug] for slug in self._arriving[side.opposite] if slug in ways]
            ranks = {there.opposite: rank for rank, (_, there) in enumerate(outs)}
            backs = [way for _, way in sorted(enumerate(backs), key=lambda each: ranks.get(each[1][0], each[0]))]
            pairs = product(enumerate(outs), enumerate(backs if len(backs) > 1 else ()))
            found += [(out, back) for (rank, out), (other_rank, back) in pairs if rank > other_rank]
        return found

    def _track(self, slug: str, from_node: str, to_node: str, length_m: float, **more: object) -> None:
        own = {"slug": slug, "from_node": from_node, "to_node": to_node, "length_m": length_m}
        self.tracks[slug] = own | {"speed_limit_kmh": self.speed_kmh, "two_way": False} | more

    def _points(self, side: Side, letter: str, node: str, toe: str, normal: str, reverse: str) -> None:
        """Each station's points are numbered on from 11, 21, 31 and so on."""
        number = self._numbers.setdefault(side.halt, 10 * len(self._numbers) + 11)
        taken = {points["slug"] for points in self.points}
        slug = next(slug for step in range(len(taken) + 1) if (slug := f"{number + step}{letter}") not in taken)
        track = self.tracks[toe]
        at_m = TAG_M if track["from_node"] == node else track["length_m"] - TAG_M
        self.tags.append({"slug": f"TG-{slug}", "track": toe, "position_m": at_m})
        tracks = {"toe_track": toe, "normal_track": normal, "reverse_track": reverse}
        self.points.append({"slug": slug, **tracks, "tag": f"TG-{slug}", "area_start_m": 20, "area_end_m": 65})
