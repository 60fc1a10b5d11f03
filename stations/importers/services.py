"""Finds the services that a line needs. Each runs from end to end or round a loop, and a trip is part of one."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import cycle, islice, pairwise
from typing import Any

from stations.importers.itinerary import Itinerary, Side
from stations.slugs import free_slug

NAMES = {True: ("Forward", "정방향"), False: ("Reverse", "역방향")}
SLUGS = {True: "forward", False: "reverse"}
SERVICE_SLUG_LENGTH = 36

Sides = tuple[Side, ...]


@dataclass(frozen=True, slots=True)
class Service:
    sides: Sides
    is_loop: bool = False
    slug: str = ""
    names: tuple[str, str] = ("", "")
    # Only if it begins on the open line, just after this platform.
    begins_after: Side | None = None

    @property
    def stops(self) -> list[Side]:
        return [self.sides[index] for index in stopping(self.sides)]

    @property
    def ends_by_turning(self) -> bool:
        return self.sides[-2:-1] == (self.sides[-1].opposite,)

    def takes_in(self, sides: Sides) -> bool:
        if sides[0] not in self.sides:
            return False
        first = self.sides.index(sides[0])
        return sides == tuple(islice(cycle(self.sides) if self.is_loop else self.sides, first, first + len(sides)))

    def turning(self) -> "Service":
        """The same, but into the departure platform of its terminus."""
        names = (f"{self.names[0][:90]}, to turn in the platform", f"{self.names[1][:90]}, 승강장 회차")
        return replace(self, sides=(*self.sides, self.sides[-1].opposite), slug=f"{self.slug}-turning", names=names)

    def document(self, origin: str, destination: str, platforms: dict[Side, str]) -> dict[str, Any]:
        own = {"slug": self.slug, "name": self.names[0], "name_ko": self.names[1]}
        return own | {"origin": origin, "destination": destination, "stops": [platforms[side] for side in self.stops]}


def stopping(sides: Sides) -> list[int]:
    """The indices of all but the platforms that a train leaves aside, to turn in the opposite one."""
    return [index for index, side in enumerate(sides) if sides[index + 1 : index + 2] != (side.opposite,)]


def services_of(itinerary: Itinerary) -> list[Service]:
    """The busiest of each direction is `forward` or `reverse`, and these come first."""
    trips = Counter(journey.sides for journey in itinerary.journeys)
    traffic = Counter(dict.fromkeys(itinerary.ways_m, 0))
    for sides, count in trips.items():
        traffic.update({way: count for way in pairwise(sides) if way in itinerary.ways_m})
    traffic.subtract({way: traffic[way] + 1 for way in itinerary.bypasses})
    onward = {here: there for (here, there), _ in reversed(traffic.most_common())}
    back = {there: here for (here, there), _ in reversed(traffic.most_common())}
    found: list[Service] = []

    def rank(sides: Sides) -> tuple[bool, int]:
        is_special = len(stopping(sides)) < len(sides) or not itinerary.bypasses.isdisjoint(pairwise(sides))
        return is_special, -trips[sides] * len(sides)

    for sides in (
        *sorted(trips, key=rank),
        *itinerary.ways_m,
    ):
        if not any(service.takes_in(sides) for service in found):
            found.append(_whole(sides, onward, back, itinerary))
    if not any(not service.sides[0].is_forward for service in found):
        found += _way_back(found[0], onward, back)
    named: list[Service] = []
    for service in found:
        named.append(_named(service, named, itinerary))
    return sorted(named, key=lambda service: (service.slug != "forward", service.slug != "reverse"))


def _whole(sides: Sides, onward: dict[Side, Side], back: dict[Side, Side], itinerary: Itinerary) -> Service:
    """Carries a stretch on along the busiest track, at each end where that leads off the line or back to it."""
    ahead, behind = _followed(sides[-1], onward), _followed(sides[0], back)
    for lap in (sides, (*sides, *ahead)):
        ring = tuple(dict.fromkeys(lap))
        if all(way in itinerary.ways_m for way in pairwise((*ring, ring[0]))) and Service(ring, True).takes_in(sides):
            first = ring.index(min(ring) if ring[0].is_forward else max(ring))
            return Service((*ring[first:], *ring[:first]), True)
    ahead = [] if ahead and ahead[-1] in onward else ahead
    behind = [] if behind and behind[-1] in back else behind
    return Service((*reversed(behind), *sides, *ahead))


def _followed(start: Side, following: dict[Side, Side]) -> list[Side]:
    """Until the track ends, or comes round."""
    seen, here = {start: None}, start
    while here in following and (here := following[here]) not in seen:
        seen[here] = None
    return [*seen][1:]


def _way_back(service: Service, onward: dict[Side, Side], back: dict[Side, Side]) -> list[Service]:
    """Where every trip goes out and comes back, `reverse` is the second half."""
    turn = next((index for index, side in enumerate(service.sides) if not side.is_forward), 0)
    if service.is_loop or not turn or len(sides := service.sides[turn:]) < 2:
        return []
    before = service.sides[turn - 1]
    if sides[0] not in back:
        return [Service(sides)]
    return [Service(sides, begins_after=before)] if onward.get(before) == sides[0] else []


def _named(service: Service, earlier: list[Service], itinerary: Itinerary) -> Service:
    is_forward, taken = service.sides[0].is_forward, [other.slug for other in earlier]
    main = next((other for other in earlier if other.slug == SLUGS[is_forward]), None)
    if main is None:
        return replace(service, slug=SLUGS[is_forward], names=NAMES[is_forward])
    own = [side for side in (service.sides[-1], *service.sides) if side not in main.sides]
    name = itinerary.halts[(own or service.sides[-1:])[0].halt].name[:100]
    name = "express" if not own and itinerary.bypasses.intersection(pairwise(service.sides)) else name
    slug = free_slug(f"{SLUGS[is_forward]} {name}", taken, SERVICE_SLUG_LENGTH)
    return replace(service, slug=slug, names=(f"{NAMES[is_forward][0]} ({name})", f"{NAMES[is_forward][1]} ({name})"))
