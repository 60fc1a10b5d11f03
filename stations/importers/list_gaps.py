"""Tells from the values whether a row's distance is from the previous station or to the next."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeVar

from stations.importers.list_columns import Column, metres_in
from stations.importers.options import ImportOptions, Towards
from stations.sheets.table import Row
from stations.spec.problems import refusal

# Less than this is rounding.
SAME_WITHIN_M = 50
T = TypeVar("T")


@dataclass(slots=True)
class Gaps:
    # From each row to the next, and from the last back to the first where the file gives that.
    onward_m: list[float | None]
    # By the place in that list: what another column says.
    doubts_m: dict[int, float] = field(default_factory=dict)
    towards: Towards = Towards.PREVIOUS


def gaps_of(columns: list[Column], rows: list[Row], options: ImportOptions) -> Gaps:
    filled = [(column, values) for column in columns if any(values := metres_in(column, rows, options.unit))]
    if not filled:
        raise refusal("", "has no distances: every cell of that column is empty or 0")
    marks_m = next((values for column, values in filled if column.role == "cumulative"), None)
    steps = [(column, values) for column, values in filled if column.role != "cumulative"]
    check = None if marks_m is None else _differences(marks_m)
    if not steps:
        return Gaps(check or [], towards=options.distances or Towards.PREVIOUS)
    if len(steps) > 1 and steps[0][1] != steps[1][1] and not options.distances:
        ordered = (steps[0][1], steps[1][1]), (steps[1][1], steps[0][1])
        previous, following = max(ordered, key=lambda pair: _agreement(onward(pair[0], Towards.PREVIOUS), pair[1]))
        if _agreement(onward(previous, Towards.PREVIOUS), following) >= (len(rows) - 1) / 2:
            return _checked(Gaps(onward(previous, Towards.PREVIOUS)), following)
    column, values = steps[0]
    towards = options.distances or column.towards or _direction(column, values, check)
    return _checked(Gaps(onward(values, towards), towards=towards), check)


def onward(values: list[T], towards: Towards) -> list[T]:
    return values if towards is Towards.NEXT else [*values[1:], *values[:1]]


def _direction(column: Column, values: list[float | None], check: list[float | None] | None) -> Towards:
    if check:
        previous, following = (_agreement(onward(values, towards), check) for towards in Towards)
        if previous != following:
            return Towards.PREVIOUS if previous > following else Towards.NEXT
    if bool(values[0]) != bool(values[-1]):
        return Towards.NEXT if values[0] else Towards.PREVIOUS
    raise refusal(
        column.heading,
        "a distance may be from the previous station or to the next; say which with --distances previous or "
        "--distances next",
    )


def _differences(marks_m: list[float | None]) -> list[float | None]:
    """The count may run either way. Where it turns back, as a branch's does, there is no distance."""
    marks_m = [marks_m[0] or 0, *marks_m[1:]]
    steps = [None if here is None or there is None else there - here for here, there in pairwise(marks_m)]
    sense = 1 if sum(1 if step > 0 else -1 for step in steps if step) >= 0 else -1
    return [*(round(step * sense, 1) if step and step * sense > 0 else None for step in steps), None]


def _agreement(ours: list[float | None], theirs: list[float | None]) -> int:
    return sum(bool(a and b and abs(a - b) < SAME_WITHIN_M) for a, b in zip(ours, theirs, strict=True))


def _checked(gaps: Gaps, others_m: list[float | None] | None) -> Gaps:
    for index, other_m in enumerate(others_m or []):
        if (own_m := gaps.onward_m[index]) is None:
            gaps.onward_m[index] = other_m
        elif own_m and other_m and abs(own_m - other_m) >= SAME_WITHIN_M:
            gaps.doubts_m[index] = other_m
    return gaps
