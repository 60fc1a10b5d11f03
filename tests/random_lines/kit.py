"""Lays track, points and platforms with random figures."""

from itertools import count

from stations.spec import TrackSpec
from stations.spec.equipment import standard_platform
from stations.spec.track import standard_balises

# Of a switching area, on the toe track and on the others.
TOE_M, LEG_M = 5, 40


class Kit:
    def __init__(self, chance, stock):
        self.chance, self.stock, self._numbers = chance, stock, count(1)
        longest = max(stock, key=lambda car: car.cars)
        self.train_m, self._platform = longest.length_mm / 1000, standard_platform(longest)
        self.tracks, self.tags, self.stations, self.parts = {}, [], [], set()
        self.keyed = {"points": [], "slips": [], "crossings": []}

    def name(self, prefix):
        return f"{prefix}{next(self._numbers)}"

    def node(self):
        return self.name("n")

    def metres(self, low, high):
        return round(self.chance.uniform(low, high), 1)

    def track(self, from_node, to_node, length_m, **fields):
        slug, chance = self.name("t"), self.chance
        self.tracks[slug] = {
            "slug": slug,
            "from_node": from_node,
            "to_node": to_node,
            "length_m": round(length_m, 1),
            "gradient_permille": chance.choice([0, 0, self.metres(-10, 10), self.metres(-35, 35)]),
            "speed_limit_kmh": chance.choice([80, 80, 80, 60, 45, 35]),
        } | fields
        return slug

    def dead_end(self, from_node, length_m):
        """Over one track or several. Returns them, and the buffer stop."""
        pieces = self.chance.choice([1, 1, 2, 3])
        self.parts |= {"turn-back over several tracks"} if pieces > 1 else set()
        nodes = [from_node, *(self.node() for _ in range(pieces))]
        fields = {"two_way": True, "turn_back": True, "speed_limit_kmh": 45}
        return [self.track(nodes[n], nodes[n + 1], length_m / pieces, **fields) for n in range(pieces)], nodes[-1]

    def points(self, node, toe, normal, reverse):
        slug, track = self.name("P"), self.tracks[toe]
        from_node_m = min(20, track["length_m"] / 2)
        at_m = from_node_m if track["from_node"] == node else track["length_m"] - from_node_m
        self.tags.append({"slug": f"tag-{slug}", "track": toe, "position_m": at_m})
        area = {"area_start_m": from_node_m - TOE_M, "area_end_m": from_node_m + LEG_M}
        tracks = {"toe_track": toe, "normal_track": normal, "reverse_track": reverse}
        self.keyed["points"].append({"slug": slug, "tag": f"tag-{slug}", "throw_s": self.metres(2, 8)} | tracks | area)

    def crossing(self, track, other_track, **fields):
        self.parts.add("diamond")
        self.keyed["crossings"].append({"slug": self.name("X"), "track": track, "other_track": other_track} | fields)

    def room_m(self):
        """A track between two switching areas, on which the longest train mostly has room, and often only just."""
        return 2 * LEG_M + self.train_m + self.chance.choice([self.metres(15, 60), self.metres(60, 250)])

    def platform(self, track, before_m=LEG_M, after_m=LEG_M, both_sides=False):
        """Anywhere on a track, keeping so much free at its ends. Returns the slugs."""
        chance, length_m = self.chance, self.tracks[track]["length_m"]
        low_m, high_m = before_m + self._platform["length_m"] - 5, length_m - after_m - 4
        return self.platform_at(track, chance.choice([low_m, high_m, self.metres(low_m, high_m)]), both_sides)

    def platform_at(self, track, mark_m, both_sides=False):
        chance, longest = self.chance, max(car.cars for car in self.stock)
        marks = [
            {"cars": cars, "before_m": 20 * chance.randint(1, longest - cars)}
            for cars in sorted({car.cars for car in self.stock} - {longest})
            if chance.random() < 0.5
        ]
        self.parts |= ({"stop marks"} if marks else set()) | ({"both sides"} if both_sides else set())
        own = {"track": track, "stop_mark_m": round(mark_m, 1), "dwell_s": chance.randint(5, 15), "stop_marks": marks}
        sides = chance.sample(["left", "right"], 1 + both_sides)
        platforms = [self._platform | own | {"slug": self.name("s"), "side": side} for side in sides]
        self.stations.append({"slug": self.name("station"), "platforms": platforms})
        return [platform["slug"] for platform in platforms][: chance.choice([1, 2])]

    def line(self, **fields):
        spacing_m = self.chance.choice([100, 200, 200, 300])
        laid = [each for track in self.tracks.values() for each in standard_balises(TrackSpec.parse(track), spacing_m)]
        return {
            "slug": "random",
            "tracks": list(self.tracks.values()),
            "balises": [*self.tags, *laid],
            "stations": self.stations,
            "car_types": self.stock,
            **self.keyed,
            **fields,
        }
