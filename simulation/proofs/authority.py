"""Movement authorities: they keep off points that are not detected, and off each other."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import Any, Final

from simulation.proofs.cycles import Cycles, State
from simulation.proofs.junction import CYCLE_MS, Junction, Reach, Runner
from simulation.proofs.layouts import LAYOUTS
from simulation.proofs.search import Move
from simulation.scenario.schema import Action
from stations.spec import LineSpec

DETECTED, APART = "authority_only_over_detected_points", "authorities_apart"
POINTS_FAULTS: Final = ("points_detection_lost", "points_jammed", "points_run_away", "oc_restart")
# Longer than the silence, so that a message can come stale.
LATEST_CYCLES: Final = 2
STOPPED_EVERY_S: Final = 4
# Far enough past the last points for another train to stand behind.
LAST_MM: Final = 350_000
PACE: Final = (
    f"The radio cycle and the silence are {CYCLE_MS // 1000} s. Trains move a switching area at a time, "
    "and need no distance to stop."
)


class PointsRig(Cycles):
    latest_cycles = LATEST_CYCLES

    def __init__(self, line: LineSpec, disturbances: int, faults: int) -> None:
        choices = [Action(do="inject", target=p.slug, fault=fault) for p in line.points for fault in POINTS_FAULTS]
        choices += [Action(do="repair", target=points.slug) for points in line.points]
        junction = Junction(line, [Runner("1", line.services[0].slug, 560, False)])
        super().__init__(line, junction, disturbances, (), faults, choices)
        self.claims = {
            DETECTED: "A train has authority over points, ahead or behind, only if they were detected in the "
            "position that it needs in the last radio cycle."
        }
        self.bounds = (
            f"One train over {len(line.points)} PMs, moving on or waiting in any cycle. Up to {faults} of these, at "
            f"any PM in any cycle: {', '.join(POINTS_FAULTS)}, or a repair. Besides, up to {disturbances} message is "
            f"lost, or delayed or repeated by up to {LATEST_CYCLES} cycles. {PACE}"
        )

    def at_start(self) -> State:
        return super().at_start()._replace(may_wait=True)

    def broken_by_trains(self, state: State, reaches: tuple[Reach, ...]) -> tuple[str, ...]:
        junction = self._junction
        for slug, lie in reaches[0].needs:
            if junction.detected(slug, state.ocs[junction.slugs.index(slug)]) is not lie:
                return (DETECTED,)
        return ()


class AuthorityRig(Cycles):
    upsets_reports, latest_cycles = True, LATEST_CYCLES

    def __init__(self, meeting: str, disturbances: int, orders: int) -> None:
        """`meeting` names a layout."""
        layout = LAYOUTS[meeting]()
        line, self._claim, self._overlap = layout.line, f"{APART}_{meeting}", cache(_overlap)
        choices = [*layout.diversions, *(Action(do="force_release", target=points.slug) for points in line.points)]
        super().__init__(line, Junction(line, layout.runners, LAST_MM), disturbances, (), orders, choices)
        self.claims = {
            self._claim: f"Two {meeting} trains never stand on or have authority for the same track or switching area."
        }
        staggered = "; or either, with the second train beginning in any cycle" * layout.runners[1].begins_at_will
        self.bounds = (
            f"{layout.in_words} An order is that or a forced release, in any cycle. A disturbance is a message of any "
            f"kind lost, or delayed or repeated by up to {LATEST_CYCLES} cycles. Up to {orders} order and "
            f"{disturbances} disturbance; or the order alone, with both trains free to wait anywhere{staggered}. {PACE}"
        )

    def starts(self) -> Iterator[Move]:
        staggered = self.at_start()
        together = staggered._replace(trains=self._junction.begun())
        states = [together, together._replace(disturbances=0, may_wait=True)]
        if staggered != together:
            states += [staggered._replace(disturbances=0), staggered._replace(orders=0)]
        return ((("start",), state, (), False) for state in states)

    def scenarios(self, labels: list[Any]) -> Iterator[dict[str, Any]]:
        """Authorities that overlap do harm only if one train is in the other's way, so the first is also stopped."""
        for seed, plan in enumerate(super().scenarios(labels)):
            yield plan
            stop = {"at_s": seed * STOPPED_EVERY_S, "do": "emergency_brake", "target": self._junction.names[0]}
            yield plan | {"actions": [*plan["actions"], stop]}

    def is_goal(self, state: State) -> bool:
        """One train is through the points, and the other has them. From there on it is alone among them."""
        one, other = map(self._junction.reach, self._junction.names, state.trains)
        return bool((one.is_through and other.areas) or (other.is_through and one.areas))

    def broken_by_trains(self, state: State, reaches: tuple[Reach, ...]) -> tuple[str, ...]:
        return (self._claim,) if self._overlap(reaches) else ()


def _overlap(reaches: tuple[Reach, ...]) -> bool:
    for one, other in combinations(reaches, 2):
        if set(one.areas) & set(other.areas):
            return True
        for track, low_mm, high_mm in one.stretches:
            if any(track == theirs and low < high_mm and high > low_mm for theirs, low, high in other.stretches):
                return True
    return False
