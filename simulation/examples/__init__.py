"""The scenarios that ship with the product, a folder for each topic."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from stations.documents import read_file

_FOLDER = Path(__file__).parent
TOPICS = {
    "service": "Ordinary service",
    "stop-position": "Stop-position detection",
    "door-lamp": "Door lamp circuit",
}
DEMONSTRATION = "in-service"


@dataclass(frozen=True, slots=True)
class Example:
    slug: str
    topic: str
    scenario: dict[str, Any]


@cache
def all_examples() -> tuple[Example, ...]:
    # A file's leading number only sets the order.
    return tuple(
        Example(path.stem.partition("-")[2], topic, read_file(path))
        for folder, topic in TOPICS.items()
        for path in sorted((_FOLDER / folder).glob("*.yaml"))
    )


def find(slug: str) -> Example | None:
    return next((example for example in all_examples() if example.slug == slug), None)
