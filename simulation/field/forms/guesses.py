"""What a site's own name for a signal probably means. A guess is only offered: the user confirms it in a map."""

import re
from collections.abc import Iterator

from simulation.field.forms.headings import Fit, meaning_of
from simulation.field.forms.hints import Hints

MOST_WORDS = 12
SHORT_FORMS = {
    **dict.fromkeys(("cls", "clsd", "cl", "clo", "lck", "lckd", "cll", "adcl"), "closed"),
    **dict.fromkeys(("opn", "op", "opnd"), "open"),
    **dict.fromkeys(("trn", "tr", "veh"), "train"),
    **dict.fromkeys(("dr", "drs"), "door"),
    **dict.fromkeys(("sns", "sens", "snsr"), "sensor"),
    "td": "train door",
    "pos": "position",
    "prs": "present",
    "pres": "present",
    "occ": "occupied",
    "lsr": "laser",
    "dist": "",
    "range": "",
    "dcu": "psd",
}
# What ends the name of any tag, and says nothing.
ENDINGS = ("pv", "value", "val", "cv", "sts", "di", "ai", "fb")


def guess_of(name: str, hints: Hints) -> tuple[str, bool] | None:
    """The signal, and whether the name says its opposite. The longest end of the name that we know decides."""
    for ending in _endings(name):
        if meaning := meaning_of(ending, hints):
            return meaning.signal, meaning.fit is Fit.OPPOSITE
    return None


def _endings(name: str) -> Iterator[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name[:200])
    words = re.findall(r"\d+-\d(?!\d)|[mf][a123](?![^\W_])|[^\W\d_]+|\d+", spaced.casefold())[-MOST_WORDS:]
    while words and words[-1] in ENDINGS:
        words.pop()
    words = [SHORT_FORMS.get(word, word) for word in words]
    return (" ".join(words[first:]) for first in range(len(words)))
