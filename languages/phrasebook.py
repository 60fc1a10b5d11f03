"""Translates finished English sentences.

The engine and the checks know no language, and a run's record is stored in English. So a sentence is translated when
it is shown, by the pattern that it fits: "train {train} ahead". In a translation, `{cause!t}` is translated in turn.
"""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

from django.utils.functional import lazy
from django.utils.translation import get_language

FOLDER = Path(__file__).parent
# These are looked up whole, and only by the dashboard; so their words cannot be mistaken for a part of a sentence.
APART = ("dashboard", "examples")
BLANK = re.compile(r"\{(\w+)(!t)?\}")


@cache
def chapters(language: str) -> dict[str, dict[str, str]]:
    """Each file of the language's folder; `dashboard.wall.toml` is a part of `dashboard`. English has none."""
    found: dict[str, dict[str, str]] = {}
    for path in sorted((FOLDER / language).glob("*.toml")):
        found.setdefault(path.name.partition(".")[0], {}).update(tomllib.loads(path.read_text("utf-8")))
    return found


@cache
def phrases(language: str) -> dict[str, str]:
    """The most exact patterns first."""
    found = (pair for name, chapter in chapters(language).items() if name not in APART for pair in chapter.items())
    return dict(sorted(found, key=lambda pair: -len(BLANK.sub("", pair[0]))))


def say(english: str, language: str | None = None) -> str:
    """In the request's language, unless one is named. What fits no pattern stays as it is."""
    language = language or get_language()
    return _translate(english, language) if language and phrases(language) else english


# For labels, which are made before any request.
say_later = lazy(say, str)


@lru_cache(maxsize=10_000)
def _translate(english: str, language: str) -> str:
    book = phrases(language)
    if whole := book.get(english) or book.get(english[:1].lower() + english[1:]):
        return whole
    found = next(((match, text) for regex, text in _patterns(language) if (match := regex.fullmatch(english))), None)
    if found is None:
        return english
    parts, text = found
    return BLANK.sub(lambda blank: _translate(parts[blank[1]], language) if blank[2] else parts[blank[1]], text)


@cache
def _patterns(language: str) -> list[tuple[re.Pattern[str], str]]:
    def regex(english: str) -> re.Pattern[str]:
        pieces = re.split(r"\{(\w+)\}", english)
        return re.compile("".join(f"(?P<{p}>.+?)" if i % 2 else re.escape(p) for i, p in enumerate(pieces)))

    return [(regex(english), text) for english, text in phrases(language).items() if BLANK.search(english)]
