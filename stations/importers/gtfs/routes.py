"""Picks a feed's route: by the name that riders know before its ID, and a railway before a bus."""

from dataclasses import dataclass

from stations.importers.gtfs.feed import Feed
from stations.importers.itinerary import listed
from stations.importers.routes import name_tests
from stations.spec.problems import quoted, refusal

BY_ID = "id="
# Of the basic route types, and of the extended ones: railways, urban railways, trams and funiculars.
RAIL_TYPES = frozenset(
    (0, 1, 2, 5, 7, 12, *range(100, 200), *range(300, 700), *range(900, 1_000), *range(1_400, 1_500))
)


@dataclass(frozen=True, slots=True)
class _Route:
    id: str
    names: tuple[str, ...] = ()
    is_rail: bool = True

    def __str__(self) -> str:
        return f"{' '.join(self.names)} ({BY_ID}{self.id})" if self.names else self.id


def route_of(feed: Feed, wanted: str | None, warnings: list[str]) -> tuple[str, str]:
    """Its ID and its name."""
    routes = _routes(feed, warnings)
    rails = [route for route in routes if route.is_rail]
    if wanted is None:
        route, *others = rails or routes
        if others:
            raise refusal("", f"has {len(others) + 1} routes; choose one with --route: {_menu(rails or routes)}")
        if len(routes) > 1:
            warnings.append(f"Took {route}, the only railway among the feed's {len(routes)} routes.")
    else:
        route = _named(wanted, rails, routes)
        if other := next((each for each in rails if each.id == wanted and each is not route), None):
            warnings.append(f"Took {route}, by its name. For {other}, give --route {BY_ID}{other.id}.")
    if not route.is_rail:
        warnings.append(f"The feed says that {route} is no railway.")
    return route.id, (route.id, *route.names)[-1]


def _routes(feed: Feed, warnings: list[str]) -> list[_Route]:
    rows = feed.rows("routes", ["route_id"], ["route_short_name", "route_long_name", "route_type"], may_lack=True)
    routes = {
        route_id: _Route(route_id, tuple(filter(None, names)), _is_rail(kind)) for _, (route_id, *names, kind) in rows
    }
    if not routes:
        routes = {route_id: _Route(route_id) for _, (route_id,) in feed.rows("trips", ["route_id"])}
        warnings.append("The feed has no routes.txt, or an empty one, so the routes are those that trips.txt names.")
    if not routes:
        raise refusal("trips.txt", "has no routes")
    return [*routes.values()]


def _is_rail(kind: str) -> bool:
    whole = kind.removesuffix(".0")
    return not (whole.isascii() and whole.isdigit()) or int(whole[:9]) in RAIL_TYPES


def _named(wanted: str, rails: list[_Route], routes: list[_Route]) -> _Route:
    same, alike, bare, part = name_tests(wanted)
    candidates = [[route for route in routes if f"{BY_ID}{route.id}" == wanted]]
    for among in (rails, routes):
        candidates += [[route for route in among if any(map(test, route.names))] for test in (same, alike, bare)]
        candidates += [[route for route in among if test(route.id)] for test in (same, alike, bare)]
    for among in (rails, routes):
        candidates.append([route for route in among if any(map(part, (route.id, *route.names)))])
    found = next(filter(None, candidates), None)
    if found is None:
        raise refusal("--route", f"there is no route {quoted(wanted)}; choose from {_menu(rails or routes)}")
    if len(found) > 1:
        raise refusal("--route", f"{quoted(wanted)} fits several routes: {_menu(found)}")
    return found[0]


def _menu(routes: list[_Route]) -> str:
    return listed([*map(str, routes)], 50)
