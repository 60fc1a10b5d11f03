"""Faults that the engine once had, each put back by a patch, and a campaign's search for it. Plain Python only."""

from unittest.mock import patch

from simulation import examples
from simulation.engine.common.signals import DoorCommand
from simulation.engine.control.eis import Eis
from simulation.engine.control.lmcu import Lmcu
from simulation.engine.control.wpcs import Wpcs
from simulation.engine.plant.doors import Door
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.scenario.schema import Scenario
from simulation.studies.campaign.plan import Campaign
from simulation.studies.schema import StudySpec
from stations import bundled
from stations.documents import read_file
from tests.runs import line_of


def campaign(**fields):
    """The example, with its lines in place."""
    document = read_file(examples.studies()["campaign"]) | fields
    for scenario in document["scenarios"]:
        line = scenario["line"]
        scenario["line"] = line_of(line) if isinstance(line, str) else {"car_types": bundled.car_types()} | line
    study = StudySpec.parse(document | {"scenarios": list(map(Scenario.parse, document["scenarios"]))})
    return study, Campaign(study)


def restart_before_undetected_points():
    sound = Eis._is_proved
    return patch.object(
        Eis, "_is_proved", lambda eis, now_ms, lock: eis.atp.front_mm > lock.points.start_mm or sound(eis, now_ms, lock)
    )


def wcc_hand_back_latches_the_psds_open():
    sound = Wpcs.is_in_charge.fget

    def is_in_charge(wpcs):
        if wpcs.wcc_has_control:
            taken.append(wpcs)
        return sound(wpcs) or (wpcs.order is DoorCommand.OPEN and any(each is wpcs for each in taken[-50:]))

    taken = []
    return patch.object(Wpcs, "is_in_charge", property(is_in_charge))


def start_with_a_dark_lamp():
    return patch.object(ManualCab, "doors_proved", True)


def door_stays_blocked_once_the_obstacle_has_gone():
    sound = Door.read_faults

    def read_faults(door, faults, target):
        was_blocked = door.blocked
        sound(door, faults, target)
        door.blocked = was_blocked

    return patch.object(Door, "read_faults", read_faults)


def psds_open_by_count_and_not_by_place():
    def choose(lmcu, verdict, car_types):
        doors = min((len(car.door_positions_mm) for car in car_types), default=len(lmcu.spec.psds))
        lmcu.unfaced, lmcu.opened_at = tuple(psd.number for psd in lmcu.spec.psds[doors:]), verdict
        lmcu.withhold(lmcu.withheld)

    return patch.object(Lmcu, "_choose_psds", choose)


# Each with the findings that give it away.
MENDED = {
    restart_before_undetected_points: {"ran_through_points", "authority_overrun"},
    wcc_hand_back_latches_the_psds_open: {"unfinished"},
    start_with_a_dark_lamp: {"moved_with_doors_open", "departed_psd_unopened"},
    door_stays_blocked_once_the_obstacle_has_gone: {"unfinished"},
    psds_open_by_count_and_not_by_place: {"departed_psd_unopened"},
}


def first_finding(plant, numbers):
    """The first case among those that fails with the fault put back, or None."""
    _, plan = campaign(seeds=5_000)
    with plant():
        cases = (plan.case(number) | plan.run(number, lambda: None) for number in numbers)
        return next((case for case in cases if case["finding"]), None)
