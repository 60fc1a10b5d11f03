"""What staff at a train see with their own eyes. Each `why_not` returns why they would not act, if so."""

from simulation.engine.common.signals import DoorCommand
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.train import Train
from stations.spec import Driving


def why_not_standing(train: Train) -> str | None:
    return "the train is moving" if train.motion.speed_mps else None


def why_not_clear(train: Train) -> str | None:
    motion = train.motion
    for points in motion.way.points:
        if points.start_mm <= motion.nose_mm and motion.tail_mm <= points.end_mm:
            return f"it stands in the switching area of {points.slug}"
    return why_not_standing(train)


def why_not_remove(train: Train, platform: Platform | None) -> str | None:
    if train.motion.wrecked:
        return None
    is_released = train.working.driving is Driving.DRIVERLESS and not train.dmc
    if train.doors_unlocked or train.door_command is DoorCommand.OPEN or is_released:
        return "its doors are open"
    if platform and any(psd.opening or psd.ordered_open for psd in platform.psds.doors):
        return "PSDs are open beside it"
    return why_not_standing(train)


def nearest_platform(train: Train) -> str | None:
    """Where they lead its people: the one beside it, or else the nearest on its way."""
    if train.alongside:
        return train.alongside.slug
    near = [(abs(each.mark_mm - train.motion.position_mm), each.slug) for each in train.motion.way.platforms]
    return min(near)[1] if near else None
