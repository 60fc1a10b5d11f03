"""The scenarios that ship with the product, a folder for each topic; and the studies."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from stations.documents import read_file

_FOLDER = Path(__file__).parent
# Each folder's title, and the dashboard's view that shows it best; None leaves that to the line.
TOPICS = {
    "service": ("Ordinary service", None),
    "cab": ("In the cab", "cab"),
    "stop-position": ("Stop-position detection", "station"),
    "door-lamp": ("Door lamp circuit", "station"),
    "driverless": ("Driverless door control", "train"),
    "odometry": ("Odometry and protection", "train"),
    "interlocking": ("Train-centric interlocking", "line"),
}
DEMONSTRATION = "line-2"


@dataclass(frozen=True, slots=True)
class Example:
    slug: str
    topic: str
    view: str | None
    scenario: dict[str, Any]


@cache
def all_examples() -> tuple[Example, ...]:
    # A file's leading number only sets the order.
    return tuple(
        Example(path.stem.partition("-")[2], topic, view, read_file(path))
        for folder, (topic, view) in TOPICS.items()
        for path in sorted((_FOLDER / folder).glob("*.yaml"))
    )


def slugs() -> list[str]:
    """Without reading the files."""
    return [path.stem.partition("-")[2] for folder in TOPICS for path in sorted((_FOLDER / folder).glob("*.yaml"))]


def find(slug: str) -> Example | None:
    return next((example for example in all_examples() if example.slug == slug), None)


@cache
def studies() -> dict[str, Path]:
    paths = sorted((_FOLDER / "studies").glob("*.yaml"), key=lambda path: int(path.stem.partition("-")[0]))
    return {path.stem.partition("-")[2]: path for path in paths}
