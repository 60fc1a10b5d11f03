"""Bad input, reported as places and causes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

MOST_CHOICES_LISTED = 8
MOST_CHARACTERS_QUOTED = 60


@dataclass(frozen=True, slots=True)
class Problem:
    field: str
    message: str

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class InvalidInputError(Exception):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.problems,)


def refusal(field: str, message: str) -> InvalidInputError:
    return InvalidInputError([Problem(field, message)])


def raise_any(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise InvalidInputError(found)


def within(field: str, problems: Iterable[Problem]) -> list[Problem]:
    return [Problem(f"{field}.{p.field}" if p.field else field, p.message) for p in problems]


def quoted(value: object) -> str:
    text = repr(value)
    return text if len(text) <= MOST_CHARACTERS_QUOTED else text[:MOST_CHARACTERS_QUOTED] + "…"


def unknown(what: str, given: object, valid: Iterable[object]) -> str:
    """Says that a name is unknown, and offers the nearest valid one."""
    names = {str(name).lower(): str(name) for name in valid}
    if not names:
        return f"unknown {what} {quoted(given)}; there is none to choose from"
    text = str(given).lower()[:MOST_CHARACTERS_QUOTED]
    close = get_close_matches(text, names, n=1)
    if not close and len(names) <= MOST_CHOICES_LISTED:
        return f"unknown {what} {quoted(given)}; choose from {', '.join(names.values())}"
    nearest = (close or get_close_matches(text, names, n=1, cutoff=0))[0]
    return f"unknown {what} {quoted(given)}; did you mean {names[nearest]!r}?"


def from_pydantic(errors: Iterable[Mapping[str, Any]], skip: int = 0) -> list[Problem]:
    """Rewords pydantic's errors. `skip` drops the leading parts of each location."""
    problems = []
    for error in errors:
        context = error.get("ctx", {})
        location = [*error["loc"][skip:], *([context["key"]] if "key" in context else [])]
        # Parts in angle brackets tag the branch of a union, and are no place in the user's file.
        parts = [f"[{p}]" if isinstance(p, int) else f".{p}" for p in location if not str(p).startswith("<")]
        problems.append(Problem("".join(parts).removeprefix("."), _cause(error)))
    return problems


def _cause(error: Mapping[str, Any]) -> str:
    given = "nothing" if error["input"] is None else quoted(error["input"])
    match error["type"]:
        case "missing":
            return "is required"
        case "refused":
            return str(error["msg"])
        case "model_type" | "model_attributes_type" | "dict_type":
            return f"should be a mapping of names to values, not {given}"
        case "tuple_type" | "list_type":
            return f"should be a list, not {given}"
        case "too_long":
            return f"should have at most {error['ctx']['max_length']} entries"
        case "too_short":
            return f"should have at least {error['ctx']['min_length']} valid entry"
    text = str(error["msg"]).removeprefix("Input ").removeprefix("String ").split(", unable to")[0].split(", got a")[0]
    return f"{text}, not {given}"
