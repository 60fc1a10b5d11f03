"""Keeps who changed what in a line or a car type, and when."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.db import transaction

from stations.differences import differences
from stations.models import CarType, Change, Line, Means

MOST_DIFFERENCES = 200


@dataclass(frozen=True, slots=True)
class Author:
    name: str
    means: Means


@contextmanager
def recorded(author: Author, slugs: Iterable[str] = ()) -> Iterator[None]:
    """A transaction that may change these lines, add or delete any, and change any car type."""
    with transaction.atomic():
        # The lock keeps two editors from reading the same line and then undoing each other.
        watched = list(Line.objects.select_for_update().filter(slug__in=list(slugs)).values_list("pk", flat=True))
        before = _state(watched)
        yield
        after = _state(watched)
        for key in before | after:
            old, new = before.get(key), after.get(key)
            found = [_brief(each) for each in islice(differences(old, new, by_name=True), MOST_DIFFERENCES)]
            if found:
                subject = {key[0]: (new or old or {})["slug"]}
                Change.objects.create(user=author.name, means=author.means, differences=found, **subject)


def _state(watched: list[int]) -> dict[tuple[str, int], dict[str, Any]]:
    def of(line: Line) -> dict[str, Any]:
        if line.pk not in watched:
            return {"slug": line.slug}
        return line.spec_data() | {"stock": sorted(line.stock.values_list("slug", flat=True))}

    lines = {("line", line.pk): of(line) for line in Line.objects.all()}
    return lines | {("car_type", car.pk): car.spec_data() | {"shared": car.shared} for car in CarType.objects.all()}


def _brief(difference: dict[str, Any]) -> dict[str, Any]:
    return difference | {"values": [True if isinstance(value, dict) else value for value in difference["values"]]}
