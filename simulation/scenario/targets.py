"""The names of devices, such as `hapjeong-inner/M2` and `2001/door-right-7`."""

from collections.abc import Iterable, Iterator

from simulation.scenario.catalogue import ACTIONS, BOARDS, DRIVERLESS_RELAYS, FAULTS, RELAYS, Device
from simulation.scenario.roster import Roster
from simulation.scenario.schema import Action
from simulation.scenario.working import Working
from stations.spec import Driving, LineSpec, PlatformSpec, Problem, Side
from stations.spec.platform import SENSOR_NAMES
from stations.spec.problems import unknown

MOST_OWNERS_SUGGESTED = 100
BASE_STATION = "radio/base-station"

Named = Iterator[tuple[str, Device]]


def is_part(name: str, whole: str) -> bool:
    """A device is a part of itself too."""
    return name == whole or (name != BASE_STATION and name.startswith(f"{whole}/"))


def psd_name(number: int) -> str:
    return f"psd-{number}"


def marker_name(platform: str, number: int) -> str:
    return f"{platform}/psm-{number}"


def train_door_name(side: Side, number: int) -> str:
    return f"door-{side}-{number}"


def target_problems(action: Action, line: LineSpec, roster: Roster) -> Iterator[Problem]:
    kinds = (FAULTS[action.fault] if action.fault else ACTIONS[action.do]).devices
    owner = action.target.partition("/")[0]
    devices = list(_devices(line, roster, [p for p in line.platforms if p.slug == owner], [owner]))
    if any(name == action.target and kind in kinds for name, kind in devices):
        return
    exists = any(name == action.target for name, _ in devices)
    if not any(kind in kinds for _, kind in devices):
        some = slice(MOST_OWNERS_SUGGESTED)
        devices = list(_devices(line, roster, line.platforms[some], roster.some_ids()[some]))
    suitable = [name for name, kind in devices if kind in kinds]
    wanted = " or ".join(kind.replace("_", " ").replace("psd", "PSD").replace("points", "PM") for kind in kinds)
    if exists:
        example = f", such as {suitable[0]!r}" if suitable else ""
        yield Problem(
            "target", f"{action.fault or action.do!r} applies to a {wanted}{example}, not to {action.target!r}"
        )
    else:
        yield Problem("target", unknown(wanted, action.target, suitable))


def _devices(line: LineSpec, roster: Roster, platforms: Iterable[PlatformSpec], train_ids: list[str]) -> Named:
    yield from ((track.slug, Device.TRACK) for track in line.tracks)
    yield from ((points.slug, Device.POINTS) for points in line.points)
    yield from ((slip.slug, Device.POINTS) for slip in line.slips)
    yield from ((crossing.slug, Device.CROSSING) for crossing in line.crossings)
    for platform in platforms:
        yield from platform_devices(platform)
    for working in filter(None, map(roster.find, train_ids)):
        yield from train_devices(working)
    yield from ((balise.slug, Device.BALISE) for balise in line.balises)
    yield BASE_STATION, Device.BASE_STATION


def platform_devices(platform: PlatformSpec) -> Named:
    slug = platform.slug
    yield slug, Device.PLATFORM
    yield from ((f"{slug}/{name}", Device.SENSOR) for name in SENSOR_NAMES)
    yield from ((f"{slug}/{name}", Device.BOARD) for name in BOARDS)
    yield from ((f"{slug}/{psd_name(psd.number)}", Device.PSD) for psd in platform.psds)
    yield from ((marker_name(slug, marker.number), Device.BALISE) for marker in platform.markers)


def train_devices(working: Working) -> Named:
    train, manual = working.id, working.driving is Driving.MANUAL
    yield train, Device.TRAIN
    yield train, Device.MANUAL_TRAIN if manual else Device.DRIVERLESS_TRAIN
    yield from ((f"{train}/{name}", Device.RELAY) for name in (RELAYS if manual else DRIVERLESS_RELAYS))
    for side in Side:
        yield f"{train}/{side}", Device.TACHOMETER
        for index in range(working.car_type.cars * working.car_type.doors_per_side):
            yield f"{train}/{train_door_name(side, index + 1)}", Device.TRAIN_DOOR
