"""A platform as one train meets it: from either end, and with the mark for that train's length.

Every mark has sensors, a laser and markers placed as the main mark's are, and wired to the one TCU. So a berth is the
platform itself, with its ends and its PSDs measured from another mark.
"""

from dataclasses import dataclass

from stations.spec.platform import PlatformSpec, StopMarkSpec


@dataclass(frozen=True, slots=True)
class Berth:
    # Measured from this mark, in the train's direction. Its `stop_mark_m` may lie off the platform's track.
    platform: PlatformSpec
    # Whether the train runs in the track's direction, and how far along the track this mark is past the main one.
    forward: bool = True
    shift_mm: int = 0

    @property
    def mark_mm(self) -> int:
        """From the track's start."""
        return round(self.platform.stop_mark_m * 1000)

    def from_main_mm(self, position_mm: int) -> int:
        """What lies so far past the main mark lies this far past the berth's."""
        return position_mm - self.shift_mm if self.forward else self.shift_mm - position_mm


def stop_mark_for(platform: PlatformSpec, cars: int) -> StopMarkSpec | None:
    """None for the main mark."""
    return min((mark for mark in platform.stop_marks if cars <= mark.cars), key=lambda mark: mark.cars, default=None)


def berth_of(platform: PlatformSpec, forward: bool, cars: int | None = None) -> Berth:
    """From the far end, the main mark is at the last PSD."""
    mark = stop_mark_for(platform, cars) if cars else None
    if forward and mark is None:
        return Berth(platform)
    before_mm = round(mark.before_m * 1000) if mark else 0
    shift_mm = -before_mm if forward else min(psd.position_mm for psd in platform.psds) + before_mm
    frame = Berth(platform, forward, shift_mm)
    # The platform reaches as far as its sensors, even where its far end is tight.
    end_mm = frame.from_main_mm(platform.end_mm if forward else platform.start_mm)
    spare_mm = max(0, max(platform.sensor_positions_mm) - end_mm)
    changes = {
        "length_m": platform.length_m + spare_mm / 1000,
        "stop_mark_m": platform.stop_mark_m + shift_mm / 1000,
        "beyond_mark_m": (end_mm + spare_mm) / 1000,
        "side": platform.side if forward else platform.side.opposite,
        "psds": tuple(p.model_copy(update={"position_mm": frame.from_main_mm(p.position_mm)}) for p in platform.psds),
    }
    return Berth(platform.model_copy(update=changes), forward, shift_mm)
