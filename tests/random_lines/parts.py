"""A line that grows from west to east, part by part, with the services that its parts allow."""

from dataclasses import dataclass, field

from tests.random_lines.kit import TOE_M, Kit


@dataclass
class Stub:
    """A track that the next part begins with, or ends at."""

    node: str
    track: str


@dataclass
class Corridor:
    kit: Kit
    origin: str = ""
    destination: str = ""
    # The eastern ends of the line so far. On single track they are one.
    east: Stub | None = None
    west: Stub | None = None
    # The places to call at, from west to east. Each has choices, and a choice is a few platforms.
    eastward: list = field(default_factory=list)
    westward: list = field(default_factory=list)
    services: list = field(default_factory=list)
    # Where trains can join the line eastward, and how many places lie behind there.
    feeders: list = field(default_factory=list)
    # Just outside a western terminus: where a service that runs to and fro begins and ends.
    shuttle_node: str = ""
    shuttles: list = field(default_factory=list)

    @property
    def is_single(self):
        return self.east is self.west

    def stops(self, places):
        chance = self.kit.chance
        return [stop for choices in places if chance.random() < 0.8 for stop in chance.choice(choices)]

    def service(self, origin, destination, stops):
        self.services.append({"slug": self.kit.name("v"), "origin": origin, "destination": destination, "stops": stops})

    def serve(self, arrival, departure, calls=(), calls_back=()):
        """Out to a node, and back from another."""
        self.service(self.origin, arrival, [*self.stops(self.eastward), *calls])
        self.service(departure, self.destination, [*calls_back, *self.stops(self.westward[::-1])])

    def serve_round(self, calls):
        stops = [*self.stops(self.eastward), *calls, *self.stops(self.westward[::-1])]
        self.service(self.origin, self.destination, stops)
        if self.shuttle_node and calls:
            stops = [*self.stops(self.eastward[1:]), *calls, *self.stops(self.westward[:0:-1]), *self.westward[0][0]]
            ends = dict.fromkeys(("origin", "destination"), self.shuttle_node)
            self.shuttles.append({"slug": self.kit.name("v"), "stops": stops} | ends)

    def extend(self, length_m):
        """Plain track. Returns the tracks that lead east and west."""
        kit, node = self.kit, self.kit.node()
        if self.is_single:
            # Which way a two-way track is drawn must make no difference.
            ends = (self.east.node, node)[:: kit.chance.choice([1, -1])]
            self.east = self.west = Stub(node, kit.track(*ends, length_m, two_way=True))
        else:
            other = kit.node()
            self.east = Stub(node, kit.track(self.east.node, node, length_m))
            self.west = Stub(other, kit.track(other, self.west.node, length_m))
        return self.east.track, self.west.track


def begin(kit):
    corridor, kind = Corridor(kit), kit.chance.choice(["double", "double", "single", "terminus", "depot"])
    length_m, node = kit.train_m + kit.metres(60, 300), kit.node()
    corridor.origin = corridor.destination = kit.node()
    if kind == "double":
        corridor.destination, other = kit.node(), kit.node()
        corridor.east = Stub(node, kit.track(corridor.origin, node, length_m))
        corridor.west = Stub(other, kit.track(other, corridor.destination, length_m))
    elif kind == "single":
        corridor.east = corridor.west = Stub(node, kit.track(corridor.origin, node, length_m, two_way=True))
    elif kind == "terminus":
        length_m = kit.train_m + kit.metres(70, 200)
        track = kit.track(node, corridor.origin, length_m, two_way=True, turn_back=True)
        stop = kit.platform_at(track, length_m - kit.metres(35, 55))[:1]
        corridor.east = corridor.west = Stub(node, track)
        corridor.eastward, corridor.westward = [[stop]], [[stop]]
        if kit.chance.random() < 0.6:
            corridor.shuttle_node = node
            corridor.extend(kit.train_m + kit.metres(60, 400))
    else:
        kit.parts.add("depot")
        throat = kit.node()
        (first, corridor.origin), (second, corridor.destination) = (
            (kit.track(throat, end, kit.train_m + kit.metres(125, 250), two_way=True, turn_back=True), end)
            for end in (kit.node(), kit.node())
        )
        corridor.east = corridor.west = Stub(node, kit.track(throat, node, kit.metres(60, 400), two_way=True))
        kit.points(throat, corridor.east.track, first, second)
    return corridor


def station(corridor):
    kit = corridor.kit
    east, west = corridor.extend(kit.room_m() + kit.metres(0, 300))
    stops = kit.platform(east, both_sides=kit.chance.random() < 0.25)
    kit.parts |= {"both directions"} if corridor.is_single else set()
    corridor.eastward.append([stops])
    corridor.westward.append([stops if corridor.is_single else kit.platform(west)])


def plain(corridor):
    corridor.extend(corridor.kit.metres(100, 1200))


def change_of_track(corridor):
    """From single to double, or back."""
    kit, node = corridor.kit, corridor.kit.node()
    if corridor.is_single:
        toe, other = corridor.east, kit.node()
        corridor.east = Stub(node, kit.track(toe.node, node, kit.metres(100, 500)))
        corridor.west = Stub(other, kit.track(other, toe.node, kit.metres(100, 500)))
        kit.points(toe.node, toe.track, corridor.east.track, corridor.west.track)
        return
    joint = kit.node()
    legs = kit.track(corridor.east.node, joint, 60), kit.track(joint, corridor.west.node, 60)
    corridor.east = corridor.west = Stub(node, kit.track(joint, node, kit.metres(60, 900), two_way=True))
    kit.points(joint, corridor.east.track, *legs)


def passing_loop(corridor):
    kit, toe = corridor.kit, corridor.east
    kit.parts.add("passing loop")
    joint, node, length_m, two_way = kit.node(), kit.node(), kit.room_m(), kit.chance.random() < 0.5
    roads = kit.track(toe.node, joint, length_m, two_way=two_way), kit.track(joint, toe.node, length_m, two_way=two_way)
    corridor.east = corridor.west = Stub(node, kit.track(joint, node, kit.metres(100, 900), two_way=True))
    kit.points(toe.node, toe.track, *roads)
    kit.points(joint, corridor.east.track, *roads)
    if two_way or kit.chance.random() < 0.7:
        stops = [kit.platform(road) for road in roads]
        corridor.eastward.append([stops[0]] * 3 + [stops[1]] * two_way)
        corridor.westward.append([stops[1]] * 3 + [stops[0]] * two_way)


def overtaking_loop(corridor):
    kit, toe, length_m = corridor.kit, corridor.east, corridor.kit.room_m()
    kit.parts.add("overtaking")
    main, _ = corridor.extend(length_m)
    joint = corridor.east.node
    loop = kit.track(toe.node, joint, length_m + 5)
    onward, _ = corridor.extend(kit.metres(60, 400))
    kit.points(toe.node, toe.track, main, loop)
    kit.points(joint, onward, main, loop)
    corridor.eastward.append([kit.platform(loop), kit.platform(main), []])


def branch(corridor):
    """On double track it is a flat junction, whose outward line crosses the other main line."""
    kit, east, west = corridor.kit, corridor.east, corridor.west
    kit.parts.add("branch")
    onward, back = corridor.extend(kit.metres(160, 400))
    if corridor.is_single:
        node = kit.node()
        kit.points(east.node, east.track, onward, kit.track(east.node, node, kit.metres(50, 500), two_way=True))
        _terminus(corridor, node)
        return
    arrival, departure, length_m = kit.node(), kit.node(), kit.room_m() + 100
    out, home = kit.track(east.node, arrival, length_m), kit.track(departure, west.node, length_m + kit.train_m)
    kit.points(east.node, east.track, onward, out)
    kit.points(west.node, west.track, back, home)
    at_m = kit.metres(50, 90)
    kit.crossing(out, back, position_m=at_m, other_position_m=kit.tracks[back]["length_m"] - at_m)
    corridor.serve(arrival, departure, kit.platform(out, 110, 10), kit.platform(home, kit.chance.choice([5, 100])))


def crossing_line(corridor):
    """Another line crosses the eastward track, on a diamond or a slip."""
    kit, ends = corridor.kit, (corridor.kit.node(), corridor.kit.node())
    before, _ = corridor.extend(kit.metres(100, 300))
    lengths_m = kit.train_m + kit.metres(60, 200), kit.metres(100, 400)
    if kit.chance.random() < 0.4:
        kit.crossing(before, kit.track(*ends, sum(lengths_m)), other_position_m=lengths_m[0])
        corridor.service(*ends, [])
        return
    node, is_double = corridor.east.node, kit.chance.random() < 0.6
    kit.parts.add("double slip" if is_double else "single slip")
    after, _ = corridor.extend(kit.metres(100, 300))
    tracks = before, after, kit.track(ends[0], node, lengths_m[0]), kit.track(node, ends[1], lengths_m[1])
    names = "first_track", "first_onward_track", "second_track", "second_onward_track"
    kit.keyed["slips"].append({"slug": kit.name("S"), "double": is_double} | dict(zip(names, tracks, strict=True)))
    corridor.service(*ends, [])
    corridor.service(corridor.origin, ends[1], corridor.stops(corridor.eastward))
    corridor.feeders += [(ends[0], len(corridor.eastward))] * is_double


def siding(corridor):
    """Between the two tracks. Trains turn back in it, and enter and leave service."""
    kit, east, west = corridor.kit, corridor.east, corridor.west
    kit.parts.add("siding")
    onward, back = corridor.extend(kit.metres(100, 400))
    joint = kit.node()
    legs = kit.track(east.node, joint, 90), kit.track(joint, west.node, 90)
    (toe, *_), buffer = kit.dead_end(joint, TOE_M + kit.train_m + kit.metres(88, 200))
    kit.points(east.node, east.track, onward, legs[0])
    kit.points(west.node, west.track, back, legs[1])
    kit.points(joint, toe, *legs)
    corridor.serve(buffer, buffer)
    if corridor.origin != corridor.destination:
        corridor.serve_round([])


def crossover(corridor):
    """Trains turn back on the running line, just past trailing points."""
    kit = corridor.kit
    kit.parts.add("crossover")
    east, back = corridor.extend(kit.metres(100, 200))
    node, opposite = corridor.east.node, corridor.west.node
    turning, _ = corridor.extend(kit.train_m + kit.metres(30, 200))
    kit.tracks[turning] |= {"two_way": True, "turn_back": True}
    corridor.extend(kit.metres(100, 400))
    kit.tracks[back]["from_node"] = joint = kit.node()
    link = kit.track(node, joint, 90, speed_limit_kmh=35)
    kit.points(node, turning, east, link)
    kit.points(joint, back, kit.track(opposite, joint, 60), link)
    if corridor.origin != corridor.destination:
        corridor.serve_round([])


def open_end(corridor):
    corridor.extend(corridor.kit.train_m + corridor.kit.metres(60, 300))
    for _ in range(2):
        corridor.serve(corridor.east.node, corridor.west.node)
    for origin, passed in corridor.feeders:
        corridor.service(origin, corridor.east.node, corridor.stops(corridor.eastward[passed:]))


def terminus(corridor):
    if not corridor.is_single:
        change_of_track(corridor)
    _terminus(corridor, corridor.east.node)


def turning_loop(corridor):
    kit = corridor.kit
    kit.parts.add("turning loop")
    if not corridor.is_single:
        change_of_track(corridor)
    toe, node, length_m = corridor.east, kit.node(), kit.room_m()
    out, home = kit.track(toe.node, node, length_m - 45), kit.track(node, toe.node, 45)
    kit.points(toe.node, toe.track, out, home)
    corridor.serve_round(kit.platform(out, after_m=0))


def scissors(corridor):
    kit, east, west = corridor.kit, corridor.east, corridor.west
    kit.parts.add("scissors")
    length_m = kit.metres(90, 140)
    straight = corridor.extend(length_m)
    ends = corridor.east.node, corridor.west.node
    diagonals = kit.track(east.node, ends[1], length_m + 1), kit.track(ends[0], west.node, length_m + 1)
    kit.crossing(*diagonals)
    kit.points(east.node, east.track, straight[0], diagonals[0])
    kit.points(west.node, west.track, straight[1], diagonals[1])
    for node, normal, reverse in zip(ends, straight, diagonals[::-1], strict=True):
        kit.points(node, _terminus(corridor, node), normal, reverse)


def _terminus(corridor, node):
    """Returns its first track."""
    kit = corridor.kit
    length_m = TOE_M + kit.train_m + kit.metres(42, 150)
    tracks, buffer = kit.dead_end(node, length_m)
    mark_m, piece_m = kit.metres(TOE_M + kit.train_m, length_m - 33), kit.tracks[tracks[0]]["length_m"]
    stop = kit.platform_at(tracks[int(mark_m // piece_m)], mark_m % piece_m, kit.chance.random() < 0.2)
    corridor.serve_round(stop)
    if kit.chance.random() < 0.5:
        corridor.serve(buffer, buffer, stop[:1], stop[:1])
    return tracks[0]


ON_SINGLE = station, station, plain, passing_loop, passing_loop, passing_loop, branch, crossing_line, change_of_track
ON_DOUBLE = station, station, plain, overtaking_loop, branch, crossing_line, siding, change_of_track, change_of_track


def random_corridor(kit, has_crossover):
    corridor = begin(kit)
    for _ in range(kit.chance.randint(2, 5)):
        kit.chance.choice(ON_SINGLE if corridor.is_single else ON_DOUBLE)(corridor)
    if has_crossover and not corridor.is_single:
        crossover(corridor)
    kit.chance.choice([open_end, terminus, turning_loop, open_end if corridor.is_single else scissors])(corridor)
    return corridor
