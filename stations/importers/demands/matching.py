"""Tells which of the line's stations each of a file's names means."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache

from anyascii import anyascii

from stations import bundled
from stations.importers.itinerary import counted, listed
from stations.importers.romanisation import romanised
from stations.importers.timetables.headings import BRACKETS
from stations.importers.timetables.names import Stations
from stations.spec.problems import quoted

MOST_NAMED = 60
# For stations of other lines, which a city's file has by the dozen.
FEW_NAMED = 5
MOST_GUESSES = 200


def surely(name: str, stations: Stations) -> str | None:
    """By its own name, or by that in the other language. A name that two stations share means neither."""
    found = frozenset([name]) if name in stations.labels else stations.named(name)
    if not found:
        others = [*_translations().get(BRACKETS.sub("", name).strip().lower(), ()), romanised(name), anyascii(name)]
        found = next(filter(None, map(stations.named, others)), found)
    return min(found) if len(found) == 1 else None


@cache
def _translations() -> dict[str, tuple[str, ...]]:
    return {name.lower(): names for names in bundled.station_names() for name in names}


def matched(names: Iterable[str], stations: Stations, warnings: list[str]) -> dict[str, str]:
    """A station that has no name in the file may have one in brackets, or in another romanisation."""
    sure = {name: surely(name, stations) for name in dict.fromkeys(names)}
    slugs = {name: slug for name, slug in sure.items() if slug}
    free = stations.labels.keys() - slugs.values()
    strange = [name for name in sure if name not in slugs and not stations.named(name)]
    guesses = {name: _like(name, stations) & free for name in strange[:MOST_GUESSES]} if free else {}
    for name, like in guesses.items():
        if len(like) == 1 and sum(like <= other for other in guesses.values()) == 1:
            slugs[name] = min(like)
            warnings.append(f"Took {quoted(name)} for {stations.labels[slugs[name]]}.")
    return slugs


def _like(name: str, stations: Stations) -> set[str]:
    second = {slug for other in second_names(name) for slug in stations.named(other)}
    # Two Korean names that differ by a syllable are two places, however alike they are in Latin letters.
    spelt = stations.resembling(anyascii(romanised(name)))
    return second or {slug for slug in spelt if name.isascii() or stations.labels[slug].isascii()}


def second_names(name: str) -> list[str]:
    """총신대입구(이수) is also 이수."""
    return [other.strip() for other in BRACKETS.findall(name)]


def unmatched(names: Iterable[str], found: Collection[str], used: Collection[str], stations: Stations) -> Iterator[str]:
    strange = [name for name in dict.fromkeys(names) if name not in found]
    missing = [label for slug, label in stations.labels.items() if slug not in used]
    # Only where the line lacks some may one of these be needed for an alias.
    most = MOST_NAMED if missing else FEW_NAMED
    if strange:
        yield (
            f"Left out {counted(len(strange), 'station of the file that is', 'stations of the file that are')}"
            f" not on the line: {listed(strange, most)}."
        )
    if missing:
        yield (
            f"The file has nobody at {counted(len(missing), 'station', 'stations')}"
            f" of the line: {listed(missing, MOST_NAMED)}."
        )
    if strange and missing:
        yield "If a station has another name in the file, give --aliases OLD=NEW."
