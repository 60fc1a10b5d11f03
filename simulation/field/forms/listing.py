"""Names from a user's file, for a message."""

from collections.abc import Iterable

MOST_LISTED = 40
MOST_CHARACTERS = 80


def listed(names: Iterable[str]) -> str:
    shown = ["".join(each if each.isprintable() else " " for each in name[:MOST_CHARACTERS]) for name in names]
    return ", ".join(shown[:MOST_LISTED]) + (f", … ({len(shown):,})" if len(shown) > MOST_LISTED else "")
