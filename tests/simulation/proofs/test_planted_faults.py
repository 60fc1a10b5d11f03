"""A fault planted in a controller, in the wiring or in the handling of an order is found by the search."""

from dataclasses import replace

import pytest

from simulation.engine.actions import train_orders
from simulation.engine.common.messages import Bulletin, PointsState, Release
from simulation.engine.common.signals import DoorReport, Verdict
from simulation.engine.control import link_frames
from simulation.engine.control.atc import Atc
from simulation.engine.control.cpcs import Cpcs
from simulation.engine.control.dmu import Dmu
from simulation.engine.control.door_lamp import DoorLamp
from simulation.engine.control.eis import Eis
from simulation.engine.control.key_ring import KeyRing
from simulation.engine.control.moving_block import MovingBlock
from simulation.engine.control.oc import Oc
from simulation.engine.control.start_interlock import StartInterlock
from simulation.engine.control.tcu import Tcu
from simulation.engine.control.train_radio import TrainRadio
from simulation.engine.control.wpcs import Wpcs
from simulation.engine.wiring.driverless_cab import DriverlessCab
from simulation.engine.wiring.lineside import Lineside
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.wiring.surroundings import Surroundings
from simulation.engine.wiring.wayside import Wayside
from simulation.proofs.authority import AuthorityRig, PointsRig
from simulation.proofs.door_lamp import LampRig
from simulation.proofs.doors import DoorsRig
from simulation.proofs.keys import KeysRig
from simulation.proofs.site import Site
from simulation.proofs.start import StartRig
from simulation.proofs.stop_position import TcuRig
from simulation.proofs.verify import decide
from stations.spec import Driving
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
    "points": lambda: PointsRig(line_of("junction"), 0, 1),
    "silence": lambda: PointsRig(line_of("junction"), 1, 1),
    "manual": lambda: StartRig(SITE, Driving.MANUAL, 2),
    "driverless": lambda: StartRig(SITE, Driving.DRIVERLESS, 2),
    "following": lambda: AuthorityRig("following", 0, 1),
    "converging": lambda: AuthorityRig("converging", 0, 1),
    "facing": lambda: AuthorityRig("facing", 0, 1),
    "following, by radio": lambda: AuthorityRig("following", 1, 0),
}
DETECTED = "authority_only_over_detected_points"
MANUAL, DRIVERLESS = "start_needs_door_interlock_manual", "start_needs_door_interlock_driverless"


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


def closed_under_dmc(sound, wpcs, reports, *rest):
    has_dmc = wpcs.receiver.last and wpcs.receiver.last.flags & link_frames.DMC_RIGHT
    return sound(wpcs, [DoorReport.CLOSED] * len(reports) if has_dmc else reports, *rest)


def keeps_a_copy(_, ring, rear_mm):
    for slug, lock in ring.locks.items():
        if lock.points.end_mm < rear_mm:
            ring.releases[slug] = Release(ring.train, lock.number, lock.key, None)


def never_shrinks(sound, eis, *arguments):
    was_mm = eis.authority_mm
    outbox = sound(eis, *arguments)
    eis.authority_mm = max(was_mm, eis.authority_mm)
    return outbox


def forgets_in_silence(sound, eis, now_ms):
    if not any(isinstance(message, Bulletin) for message in eis.inbox):
        eis.block.others, eis.block.obstacle_mm = (), 1e9
    sound(eis, now_ms)


def skips_with_a_bypass(sound, world, action):
    if action.do == "skip_stop":
        world.trains[action.target].cab.bypass()
    return sound(world, action)


def without_the_laser(sound, wayside):
    wayside.platform.laser.working = False
    sound(wayside)


def reports_the_command(sound, lineside, log):
    """As if the OC's detection input were wired to its own output."""
    grant, outbox = lineside.oc.grant, sound(lineside, log)
    return [(to, replace(m, proved=grant.lie) if grant and isinstance(m, PointsState) else m) for to, m in outbox]


def with_empty_bulletins(sound, around, aerial, train, to, message):
    sound(around, aerial, train, to, Bulletin(message.seq, ()) if isinstance(message, Bulletin) else message)


def runs_on_its_wish(sound, onboard, around):
    sound(onboard, around)
    onboard.eis.authority_mm = onboard.eis.listening_to_mm


# Each with the method that it replaces, the rig, the claim that it breaks, and whether a scenario can show it.
PLANTED = {
    "silence picks K2T up": (
        *(DoorLamp, "_time_k2t", lambda sound, lamp, closed, *rest: sound(lamp, bool(closed), *rest)),
        *("lamp", "lamp_dark_without_psds", True),
    ),
    "K2T never picks up": (DoorLamp, "_time_k2t", lambda *_: None, "lamp", "lamp_lit_after_a_cycle", False),
    "the radio takes silence for an open PSD": (
        *(TrainRadio, "step", lambda sound, radio, heard, *rest: sound(radio, bool(heard), *rest)),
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
    "the EIS trusts a silent OC": (
        Eis,
        "_is_proved",
        lambda _, eis, now_ms, lock: lock.proved,
        "silence",
        DETECTED,
        False,
    ),
    "the EIS takes a key for detection": (Eis, "_is_proved", lambda *_: True, "points", DETECTED, False),
    "the start interlock overlooks the doors": (
        *(StartInterlock, "step", lambda sound, interlock, _, *rest: sound(interlock, True, *rest)),
        *("driverless", DRIVERLESS, True),
    ),
    "a stale word of the PSDs counts": (TrainRadio, "step", after(answers_due=0), "manual", MANUAL, False),
    "the block overlooks the train ahead": (
        *(MovingBlock, "place", after(obstacle_mm=1e9)),
        *("following", "authorities_apart_following", True),
    ),
    "a lost bulletin means a clear track": (
        *(Eis, "_listen", forgets_in_silence),
        *("following, by radio", "authorities_apart_following", False),
    ),
    "a forced release leaves the authority": (
        *(Eis, "step", never_shrinks),
        *("converging", "authorities_apart_converging", False),
    ),
    "wiring: silence reaches the radio as an open PSD": (
        *(ManualCab, "_exchange", lambda sound, cab, wayside: bool(sound(cab, wayside))),
        *("lamp", "lamp_dark_without_psds", True),
    ),
    "wiring: the platform never answers that its PSDs are closed": (
        *(Wayside, "answer", lambda *_: None),
        *("lamp", "lamp_lit_after_a_cycle", False),
    ),
    "wiring: the laser does not reach the DMU": (
        *(Wayside, "_judge_position", without_the_laser),
        *("stuck", "tcu_good_with_a_stuck_sensor", True),
    ),
    "wiring: the verdict is always good": (
        *(Wayside, "_report_position", after(verdict=Verdict.GOOD)),
        *("tcu", "tcu_good_only_within_tolerance", False),
    ),
    "wiring: left and right are crossed": (
        *(DriverlessCab, "work_train_doors", lambda sound, cab, left, right: sound(cab, right, left)),
        *("doors", "doors_stay_locked", True),
    ),
    "wiring: the door loop stands in for START ENABLE": (
        *(DriverlessCab, "doors_proved", lambda _, cab: cab.train.door_loop),
        *("by hand", "doors_closed_for_start_enable_by_hand", False),
    ),
    "wiring: the lamp is not in the start interlock": (
        ManualCab,
        "doors_proved",
        lambda *_: True,
        "manual",
        MANUAL,
        True,
    ),
    "wiring: the train lines are not connected": (
        *(Onboard, "work_start_interlock", lambda *_: None),
        *("driverless", DRIVERLESS, True),
    ),
    "wiring: the OC reports its command as detected": (
        Lineside,
        "step",
        reports_the_command,
        "points",
        DETECTED,
        False,
    ),
    "wiring: an OC's words are not sent": (Lineside, "step", lambda *_: [], "keys", "keys_no_deadlock_2_trains", False),
    "wiring: bulletins come empty": (
        *(Surroundings, "send", with_empty_bulletins),
        *("following", "authorities_apart_following", True),
    ),
    "wiring: ATP is given what the EIS listens to": (
        *(Onboard, "_use_radio", runs_on_its_wish),
        *("facing", "authorities_apart_facing", True),
    ),
    "orders: skipping a stop is a silent bypass": (
        *(train_orders, "carry_out", skips_with_a_bypass),
        *("driverless", DRIVERLESS, False),
    ),
}


@pytest.mark.parametrize("fault", PLANTED)
def test_the_search_finds_it(fault, monkeypatch):
    unit, method, faulty, rig_name, claim, trips_a_monitor = PLANTED[fault]
    sound = getattr(unit, method)
    kind = property if isinstance(sound, property) else lambda function: function
    monkeypatch.setattr(unit, method, kind(lambda *arguments: faulty(sound, *arguments)))
    rig = RIGS[rig_name]()
    rig.claims = {claim: rig.claims[claim]}
    if not trips_a_monitor:
        rig.scenarios = lambda _: iter(())
    [found] = decide(lambda: rig)
    assert found.holds is False
    assert found.counterexample
    assert not trips_a_monitor or found.scenario["expect"]["hazards"]
