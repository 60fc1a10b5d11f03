"""Finds a line's stations by the names that a file gives them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher

from anyascii import anyascii

from stations.importers.romanisation import romanised
from stations.importers.timetables.headings import BRACKETS, MOST_CHARACTERS
from stations.sheets.table import key_of
from stations.spec import LineSpec
from stations.spec.problems import quoted, refusal, unknown

LEAST_LIKENESS = 0.8
_SUFFIX = re.compile(r"(?<=.)(역|station|stn)$")
_CODE = re.compile(r"^[A-Z]?\d{2,4}[\s.:_-]+")
_BOTH_LANGUAGES = re.compile(r"([가-힣][가-힣\d\s.·]*?)[\s/]+([A-Za-z].*)|([A-Za-z][^가-힣]*?)[\s/]+([가-힣].*)", re.S)
_SHORT = {"university": "univ", "national": "natl", "street": "st", "road": "rd", "centre": "center", "and": ""}


class Stations:
    def __init__(self, line: LineSpec, aliases: str = "") -> None:
        self.labels = {s.slug: s.name_ko or s.name or s.slug for s in line.stations}
        self._names = [name for s in line.stations for name in (s.name_ko, s.name, s.slug) if name]
        self._exact: dict[str, set[str]] = defaultdict(set)
        self._loose: dict[str, set[str]] = defaultdict(set)
        self._found: dict[str, frozenset[str]] = {}
        for station in line.stations:
            for name in filter(None, (station.name, station.name_ko, station.slug)):
                self._exact[key_of(name)].add(station.slug)
                for form in (*_forms(name), *_forms(anyascii(name)), *_forms(romanised(name))):
                    self._loose[form].add(station.slug)
        for station in line.stations:
            for platform in station.platforms:
                self._exact.setdefault(key_of(platform.slug), {station.slug})
        for pair in filter(str.strip, aliases.split(",")):
            old, _, new = (part.strip() for part in pair.partition("="))
            if not old or not new:
                raise refusal("--aliases", f"{quoted(pair)} should be the file's name, = and the line's name")
            if not (meant := self.named(new)):
                raise refusal("--aliases", self.unknown(new))
            self._exact[key_of(old)] = self._loose[_key(old)] = set(meant)
            self._found.clear()

    def named(self, text: str) -> frozenset[str]:
        """The slugs of those that have this name. Two stations may share one."""
        if text not in self._found:
            self._found[text] = frozenset(self._look_up(text) if 0 < len(text) <= MOST_CHARACTERS else ())
        return self._found[text]

    def resembling(self, text: str) -> set[str]:
        """Those that it could be a misspelling or an older name of."""
        own = next(_forms(text[:MOST_CHARACTERS]), "")
        return {slug for key, slugs in self._loose.items() if _resembles(own, key) for slug in slugs}

    def unknown(self, text: str) -> str:
        return unknown("station", text, self._names)

    def _look_up(self, text: str) -> set[str]:
        exact = self._exact.get(key_of(text)) if key_of(text) else None
        return exact or next((self._loose[form] for form in _forms(text) if form in self._loose), set())


def _key(name: str) -> str:
    return _SUFFIX.sub("", key_of(re.sub(r"[a-z]+", lambda word: _SHORT.get(word[0], word[0]), name.lower())))


def _forms(name: str) -> Iterator[str]:
    """The surest first."""
    bare = _CODE.sub("", BRACKETS.sub("", name).strip())
    halves = both.groups("") if (both := _BOTH_LANGUAGES.fullmatch(bare)) else ()
    # A bracket may hold the name in the other language. In the same one it is a landmark, or a platform's side.
    others = [other for other in BRACKETS.findall(name) if other.isascii() != bare.isascii()]
    return filter(None, map(_key, (BRACKETS.sub("", name), bare, *halves, *others)))


def _resembles(one: str, other: str) -> bool:
    if re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return False
    # A Korean station that is renamed mostly keeps its district: 구로공단 became 구로디지털단지.
    keeps_stem = not one.isascii() and min(len(one), len(other)) > 2 and one[:2] == other[:2]
    return keeps_stem or SequenceMatcher(None, one, other).ratio() >= LEAST_LIKENESS
