"""The signals of a platform by name, and the reading that their values make. Files and links both go through here."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from simulation.engine.common.reading import (
    EMPTY_PLATFORM,
    PSD_CLOSED,
    PSD_FULLY_OPEN,
    PSD_UNKNOWN,
    PSD_UNLOCKED,
    PSD_UNLOGGED,
    UNKNOWN_PSDS,
    UNKNOWN_SENSORS,
    UNKNOWN_TRAIN_DOORS,
    Reading,
)
from simulation.engine.common.signals import Verdict
from stations.spec.platform import CODE_BITS, SENSOR_NAMES

# None is a sample of bad quality, or no reading.
Value = bool | int | float | str | None

SENSORS = tuple(name.value for name in SENSOR_NAMES[:CODE_BITS])
BITS = ("psd_closed", "train_doors_closed", "in_position", "train_present", "psd_command", *SENSORS)
NAMES = ("sensor_code", *BITS, "laser_mm", "car_type", "verdict")
# What a log's `source` says of a simulation's signals.
SIMULATED = "simulated"
# `open` is the switch at the end of a door's travel.
ONE_PSD = re.compile(r"psd_([1-9][0-9]{0,2})_(closed|open)")


def is_signal(name: str) -> bool:
    return name in NAMES or ONE_PSD.fullmatch(name) is not None


def is_bit(name: str) -> bool:
    return name in BITS or ONE_PSD.fullmatch(name) is not None


def psd_numbers(names: Iterable[str]) -> list[int]:
    """Of the PSDs that have a `closed` signal of their own."""
    return sorted(int(one[1]) for name in names if (one := ONE_PSD.fullmatch(name)) and one[2] == "closed")


def lacking(names: Collection[str]) -> list[str]:
    """What a shadow needs besides these."""
    needs = {
        "train_doors_closed": "train_doors_closed" in names,
        "the PSDs (psd_closed, or psd_1_closed and so on)": "psd_closed" in names or bool(psd_numbers(names)),
        "the position (sensor_code, Ma to F3, or in_position)": (
            "sensor_code" in names or "in_position" in names or all(name in names for name in SENSORS)
        ),
    }
    return [need for need, is_met in needs.items() if not is_met]


@dataclass(slots=True)
class Signals:
    """The newest value of each signal. One that has had no value yet is unknown."""

    names: Collection[str]
    values: dict[str, Value] = field(default_factory=dict)
    # A signal with no good sample keeps the value that it has here.
    last: Reading = field(default=EMPTY_PLATFORM, init=False)
    _psds: list[tuple[str, str] | None] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        numbers = psd_numbers(self.names)
        self._psds = [
            (f"psd_{number}_closed", f"psd_{number}_open") if number in numbers else None
            for number in range(1, max(numbers, default=0) + 1)
        ]

    def resume(self, last: Reading) -> None:
        """Takes up the values of an earlier reading."""
        held = values_of(last)
        self.values, self.last = {name: held.get(name) for name in self.names}, last

    def reading(self, at_ms: int, within_ms: int = 0) -> Reading:
        values, last = self.values, self.last
        code, unknown = self._code()
        psds = "".join([self._psd(*names) if names else PSD_UNLOGGED for names in self._psds])
        psd_closed, doors_closed = values.get("psd_closed"), values.get("train_doors_closed")
        if psd_closed is None and psds:
            psd_closed = False if PSD_UNLOCKED in psds or PSD_FULLY_OPEN in psds else PSD_UNKNOWN not in psds or None
        unknown |= (UNKNOWN_PSDS if psd_closed is None else 0) | (UNKNOWN_TRAIN_DOORS if doors_closed is None else 0)
        laser_mm, car_type, verdict = values.get("laser_mm"), values.get("car_type"), values.get("verdict")
        self.last = Reading(
            at_ms,
            code | (last.sensor_code & unknown & UNKNOWN_SENSORS),
            last.psd_closed if psd_closed is None else bool(psd_closed),
            last.train_doors_closed if doors_closed is None else bool(doors_closed),
            None if laser_mm is None else float(laser_mm),
            None if car_type is None else str(car_type),
            None if verdict is None else Verdict(str(verdict)),
            False,
            unknown,
            self._bit("in_position"),
            self._bit("train_present"),
            self._bit("psd_command"),
            psds,
            within_ms,
        )
        return self.last

    def _bit(self, name: str) -> bool | None:
        return None if (value := self.values.get(name)) is None else bool(value)

    def _code(self) -> tuple[int, int]:
        """The code, and a mask of the sensors that it says nothing of."""
        if (whole := self.values.get("sensor_code")) is not None:
            return int(whole), 0
        bits = [self.values.get(name) for name in SENSORS]
        return sum(1 << at for at, bit in enumerate(bits) if bit), sum(
            1 << at for at, bit in enumerate(bits) if bit is None
        )

    def _psd(self, closed: str, fully_open: str) -> str:
        if (is_closed := self.values.get(closed)) is None:
            return PSD_UNKNOWN
        return PSD_CLOSED if is_closed else PSD_FULLY_OPEN if self.values.get(fully_open) else PSD_UNLOCKED


def values_of(reading: Reading) -> dict[str, Value]:
    """A reading as signals again: those that it has."""
    unknown, code = reading.unknown, reading.sensor_code
    values: dict[str, Value] = {
        "sensor_code": None if unknown & UNKNOWN_SENSORS else code,
        "psd_closed": None if unknown & UNKNOWN_PSDS else reading.psd_closed,
        "train_doors_closed": None if unknown & UNKNOWN_TRAIN_DOORS else reading.train_doors_closed,
        "laser_mm": reading.laser_mm,
        "car_type": reading.car_type,
        "verdict": reading.verdict,
        "in_position": reading.in_position,
        "train_present": reading.train_present,
        "psd_command": reading.psd_command,
    }
    values |= {name: None if unknown >> at & 1 else bool(code >> at & 1) for at, name in enumerate(SENSORS)}
    for number, letter in enumerate(reading.psds, 1):
        if letter != PSD_UNLOGGED:
            values[f"psd_{number}_closed"] = None if letter == PSD_UNKNOWN else letter == PSD_CLOSED
            values[f"psd_{number}_open"] = None if letter == PSD_UNKNOWN else letter == PSD_FULLY_OPEN
    return values
