"""The lines and car types that ship with the product."""

from pathlib import Path

from stations.documents import read_file
from stations.spec import CarTypeSpec, LineSpec, TrackSpec
from stations.spec.track import standard_balises

_FOLDER = Path(__file__).parent


def car_types() -> tuple[CarTypeSpec, ...]:
    return tuple(CarTypeSpec.parse(entry) for entry in read_file(_FOLDER / "car_types.yaml"))


def line_slugs() -> list[str]:
    return sorted(path.stem for path in (_FOLDER / "lines").glob("*.yaml"))


def line(slug: str) -> LineSpec:
    """A file lists only the tags of its points; the standard balises are laid here."""
    document = read_file(_FOLDER / "lines" / f"{slug}.yaml")
    laid = [balise for track in document["tracks"] for balise in standard_balises(TrackSpec.parse(track))]
    return LineSpec.parse(document | {"car_types": car_types(), "balises": [*document.get("balises", ()), *laid]})
