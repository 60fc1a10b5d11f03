"""A file's trips as it writes them, whatever its layout."""

from dataclasses import dataclass, field

from stations.importers.timetables.headings import Role


@dataclass(slots=True)
class Stop:
    station: str
    # Where the file has the times, and where the station's name.
    place: str
    named_at: str
    arrival: str = ""
    departure: str = ""
    platform: str = ""
    passes: bool = False


@dataclass(slots=True)
class Entry:
    place: str
    sheet: str
    labels: dict[Role, str]
    stops: list[Stop] = field(default_factory=list)

    @property
    def number(self) -> str:
        return self.labels.get(Role.NUMBER) or self.labels.get(Role.TRAIN, "")


LABELS = (Role.NUMBER, Role.TRAIN, Role.BLOCK, Role.DIRECTION, Role.DAY, Role.ROUTE)


def on_sheet(sheet: str, place: str) -> str:
    return f"sheet {sheet}, {place}" if sheet else place
