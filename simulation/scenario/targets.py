"""The names of devices, such as `hapjeong-inner/M2` and `2001/door-right-7`."""

from collections.abc import Iterator

from simulation.scenario.catalogue import ACTIONS, BOARDS, FAULTS, RELAYS, Device
from simulation.scenario.roster import Roster
from simulation.scenario.schema import Action
from stations.spec import CarTypeSpec, LineSpec, PlatformSpec, Problem, Side
from stations.spec.platform import SENSOR_NAMES
from stations.spec.problems import unknown


def psd_name(number: int) -> str:
    return f"psd-{number}"


def train_door_name(side: Side, number: int) -> str:
    return f"door-{side}-{number}"


def action_problems(action: Action, line: LineSpec, roster: Roster) -> Iterator[Problem]:
    entry = FAULTS[action.fault] if action.fault else ACTIONS[action.do]
    owner = action.target.partition("/")[0]
    platforms = [platform for platform in line.platforms if platform.slug == owner]
    trains = [owner] if roster.find(owner) else []
    device = _devices(platforms, trains, roster).get(action.target)
    if device in entry.devices:
        return
    nearby = _devices(platforms, trains, roster)
    if not any(kind in entry.devices for kind in nearby.values()):
        nearby = _devices(list(line.platforms[:100]), roster.some_ids()[:100], roster)
    suitable = [name for name, kind in nearby.items() if kind in entry.devices]
    wanted = " or ".join(kind.replace("_", " ").replace("psd", "PSD") for kind in entry.devices)
    if device is None:
        yield Problem("target", unknown(wanted, action.target, suitable))
    else:
        example = f", such as {suitable[0]!r}" if suitable else ""
        yield Problem(
            "target", f"{action.fault or action.do!r} applies to a {wanted}{example}, not to {action.target!r}"
        )


def _devices(platforms: list[PlatformSpec], train_ids: list[str], roster: Roster) -> dict[str, Device]:
    devices = {}
    for platform in platforms:
        devices[platform.slug] = Device.PLATFORM
        devices |= {f"{platform.slug}/{part}": kind for part, kind in _platform_parts(platform)}
    for working in filter(None, map(roster.find, train_ids)):
        devices[working.id] = Device.TRAIN
        devices |= {f"{working.id}/{part}": kind for part, kind in _train_parts(working.car_type)}
    return devices


def _platform_parts(platform: PlatformSpec) -> Iterator[tuple[str, Device]]:
    yield from ((name, Device.SENSOR) for name in SENSOR_NAMES)
    yield from ((name, Device.BOARD) for name in BOARDS)
    yield from ((psd_name(psd.number), Device.PSD) for psd in platform.psds)


def _train_parts(car_type: CarTypeSpec) -> Iterator[tuple[str, Device]]:
    yield from ((name, Device.RELAY) for name in RELAYS)
    for side in Side:
        for index in range(car_type.cars * car_type.doors_per_side):
            yield train_door_name(side, index + 1), Device.TRAIN_DOOR
