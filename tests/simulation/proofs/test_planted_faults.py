"""A fault planted in each controller is found by the search."""

import pytest

from simulation.engine.common.messages import Release
from simulation.engine.common.signals import DoorReport, Verdict
from simulation.engine.control import link_frames
from simulation.engine.control.atc import Atc
from simulation.engine.control.cpcs import Cpcs
from simulation.engine.control.dmu import Dmu
from simulation.engine.control.door_lamp import DoorLamp
from simulation.engine.control.eis import Eis
from simulation.engine.control.key_ring import KeyRing
from simulation.engine.control.oc import Oc
from simulation.engine.control.tcu import Tcu
from simulation.engine.control.train_radio import TrainRadio
from simulation.engine.control.wpcs import Wpcs
from simulation.proofs.door_lamp import LampRig
from simulation.proofs.doors import DoorsRig
from simulation.proofs.keys import KeysRig
from simulation.proofs.site import Site
from simulation.proofs.stop_position import TcuRig
from simulation.proofs.verify import decide
from tests.runs import INNER, line_of

pytestmark = pytest.mark.plain

SITE = Site.of(line_of("hapjeong"), INNER, {})
RIGS = {
    "lamp": lambda: LampRig(SITE),
    "tcu": lambda: TcuRig(SITE, with_stuck_sensor=False),
    "stuck": lambda: TcuRig(SITE, with_stuck_sensor=True),
    "doors": lambda: DoorsRig(SITE, by_hand=False),
    "by hand": lambda: DoorsRig(SITE, by_hand=True),
    "keys": lambda: KeysRig(line_of("junction"), "ab", 0),
    "radio": lambda: KeysRig(line_of("junction"), "ab", 1),
}


def before(**fields):
    def faulty(sound, unit, *arguments):
        for name, value in fields.items():
            setattr(unit, name, value)
        return sound(unit, *arguments)

    return faulty


def after(**fields):
    def faulty(sound, unit, *arguments):
        sound(unit, *arguments)
        for name, value in fields.items():
            setattr(unit, name, value)

    return faulty


def closed_under_dmc(sound, wpcs, reports):
    has_dmc = wpcs.receiver.last and wpcs.receiver.last.flags & link_frames.DMC_RIGHT
    return sound(wpcs, [DoorReport.CLOSED] * len(reports) if has_dmc else reports)


def keeps_a_copy(_, ring, rear_mm):
    for slug, lock in ring.locks.items():
        if lock.points.end_mm < rear_mm:
            ring.releases[slug] = Release(ring.train, lock.number, lock.key, None)


# Each with the method that it replaces, the rig, the claim that it breaks, and whether a scenario can show it.
PLANTED = {
    "silence picks K2T up": (
        *(DoorLamp, "_time_k2t", lambda sound, lamp, closed: sound(lamp, bool(closed))),
        *("lamp", "lamp_dark_without_psds", True),
    ),
    "K2T never picks up": (DoorLamp, "_time_k2t", lambda *_: None, "lamp", "lamp_lit_after_a_cycle", False),
    "the radio takes silence for an open PSD": (
        *(TrainRadio, "step", lambda sound, radio, heard, alongside: sound(radio, bool(heard), alongside)),
        *("lamp", "lamp_dark_without_psds", True),
    ),
    "the TCU knows no `over`": (
        *(
            Tcu,
            "_judge_fix",
            lambda sound, tcu, fix: Verdict.GOOD if sound(tcu, fix) is Verdict.OVER else sound(tcu, fix),
        ),
        *("tcu", "tcu_good_only_within_tolerance", True),
    ),
    "the laser is not consulted": (
        *(Tcu, "step", lambda sound, tcu, signals, _, radio_type: sound(tcu, signals, Dmu(None), radio_type)),
        *("stuck", "tcu_good_with_a_stuck_sensor", True),
    ),
    "the CPCS takes the PSDs for closed": (
        Cpcs,
        "listen",
        after(psds_closed=True),
        "doors",
        "doors_closed_for_start_enable",
        False,
    ),
    "the WPCS reports closed as soon as DMC rises": (
        *(Wpcs, "answers", closed_under_dmc),
        *("doors", "doors_closed_for_start_enable", False),
    ),
    "the WPCS uses the table as printed": (Wpcs, "listen", before(as_printed=True), "doors", "doors_stay_locked", True),
    "the ATC overlooks a DOA that is given again": (
        *(Atc, "step", before(unauthorised_ms=10_000)),
        *("by hand", "doors_closed_for_start_enable_by_hand", False),
    ),
    "a returned key is kept": (KeyRing, "release_passed", keeps_a_copy, "keys", "keys_one_holder_2_trains", False),
    "the OC takes any key": (Oc, "may_throw", lambda *_: True, "radio", "keys_no_throw_without_one_2_trains", False),
    "keys go back at the train's front": (
        *(KeyRing, "release_passed", lambda sound, ring, rear_mm: sound(ring, rear_mm + 300_000)),
        *("keys", "keys_no_throw_without_one_2_trains", False),
    ),
    "keys never go back": (KeyRing, "release_passed", lambda *_: None, "keys", "keys_no_deadlock_2_trains", False),
    "the EIS gives authority with no route": (
        *(Eis, "_set_authority", after(authority_mm=1e9)),
        *("keys", "keys_no_throw_without_one_2_trains", True),
    ),
}


@pytest.mark.parametrize("fault", PLANTED)
def test_the_search_finds_it(fault, monkeypatch):
    unit, method, faulty, rig_name, claim, trips_a_monitor = PLANTED[fault]
    sound = getattr(unit, method)
    monkeypatch.setattr(unit, method, lambda *arguments: faulty(sound, *arguments))
    rig = RIGS[rig_name]()
    rig.claims = {claim: rig.claims[claim]}
    if not trips_a_monitor:
        rig.scenarios = lambda _: iter(())
    [found] = decide(lambda: rig)
    assert found.holds is False
    assert found.counterexample
    assert not trips_a_monitor or found.scenario["expect"]["hazards"]
