"""The operator who gets the service going again: repairs everything, takes back the orders that raise no alarm, and
follows the first remedy of each alarm that stands. It does no more than that, and never removes a sound train."""

from simulation.engine.common.remedies import remedies_of
from simulation.engine.simulation import Simulation
from simulation.engine.wiring.onboard import Onboard
from simulation.scenario.catalogue import BRAKE_NOTCHES
from simulation.studies.campaign.draws import Timed


def round_of(simulation: Simulation) -> list[Timed]:
    """The orders of one round."""
    world, now_s = simulation.world, simulation.now_ms / 1000
    around = world.around
    faulty = dict.fromkeys(fault.target for fault in around.faults.active.values())
    orders: list[Timed] = [{"do": "repair", "target": target} for target in faulty]
    orders += [{"do": "lift_speed_limit", "target": track} for track in around.ats.limits_kmh]
    for onboard in world.trains.values():
        orders += [order | {"target": onboard.train.id} for order in _taken_back(onboard, simulation.now_ms)]
    timed = [{"at_s": now_s} | order for order in orders]
    for alarm in around.log.standing_alarms.values():
        for remedy in remedies_of(alarm)[:1]:
            for order in remedy["orders"]:
                given = {"at_s": round(now_s + order["after_s"], 2), "do": order["do"], "target": order["target"]}
                # Everything has just been repaired.
                if order["do"] != "repair" and given not in timed:
                    timed.append(given)
    return timed


def _taken_back(onboard: Onboard, now_ms: int) -> list[Timed]:
    orders: list[Timed] = [{"do": "release_hold"}] if onboard.duty.held_until_ms > now_ms else []
    if onboard.cab.controls:
        orders += [
            {"do": "set_notch", "notch": -BRAKE_NOTCHES},
            {"do": "select_side", "side": "off"},
            {"do": "close_doors"},
            {"do": "set_reverser", "direction": "forward"},
            {"do": "hand_back"},
        ]
    return orders
