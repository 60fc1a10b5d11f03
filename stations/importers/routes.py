"""Picks the route that the user means."""

import re
from collections.abc import Callable

from stations.importers.itinerary import listed
from stations.sheets.table import key_of
from stations.spec.problems import quoted, refusal


def pick_route(wanted: str | None, routes: dict[str, list[str]]) -> str:
    """`routes` has each one's other names. `2` finds `Line 2` and `2호선`, and so does a part that fits only one."""

    def menu(keys: list[str]) -> str:
        return listed([f"{key} ({routes[key][-1]})" if routes[key] else key for key in keys], 50)

    if wanted is None and len(routes) > 1:
        raise refusal("", f"has {len(routes)} routes; choose one with --route: {menu([*routes])}")
    if wanted is None:
        return next(iter(routes))
    if [*routes] == [""]:
        raise refusal("--route", "cannot apply: the file names no routes; head their column line or 호선")
    for test in name_tests(wanted):
        found = [key for key, names in routes.items() if any(map(test, [key, *names]))]
        if len(found) == 1:
            return found[0]
        if found:
            raise refusal("--route", f"{quoted(wanted)} fits several routes: {menu(found)}")
    raise refusal("--route", f"there is no route {quoted(wanted)}; choose from {menu([*routes])}")


def name_tests(wanted: str) -> list[Callable[[str], bool]]:
    """From the strictest to the loosest: as typed; in any case and spacing; without "line"; as a part."""
    return [
        lambda name: name == wanted,
        lambda name: bool(key_of(wanted)) and key_of(name) == key_of(wanted),
        lambda name: bool(_bare(wanted)) and _bare(name) == _bare(wanted),
        lambda name: bool(key_of(wanted)) and not wanted.isdigit() and key_of(wanted) in key_of(name),
    ]


def _bare(name: str) -> str:
    return re.sub("^(line|route)?0*|(line|호선|선)$", "", key_of(name))
