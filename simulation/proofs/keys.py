"""The keys of the junction's three PMs, among two or three trains."""

from simulation.proofs.cycles import Cycles
from simulation.proofs.cycles import State as State
from simulation.proofs.junction import CYCLE_MS, Junction, OcStep, Reach
from simulation.scenario.schema import Action
from stations.spec import LineSpec

HOLDER, THROW, DEADLOCK = "keys_one_holder", "keys_no_throw_without_one", "keys_no_deadlock"


class KeysRig(Cycles):
    def __init__(self, line: LineSpec, services: str, disturbances: int) -> None:
        restarts = [Action(do="inject", target=points.slug, fault="oc_restart") for points in line.points]
        releases = [Action(do="force_release", target=points.slug) for points in line.points]
        super().__init__(line, Junction(line, services), disturbances, [*restarts, *releases])
        self._suffix = suffix = f"_{len(services)}_trains"
        self.claims = {
            HOLDER + suffix: "At most one train holds the key of a PM.",
            THROW + suffix: "A PM is thrown only with its current key, which a train holds for all of its authority.",
            DEADLOCK + suffix: "From every state, all the trains can still get through.",
        }
        self.progress_claim = DEADLOCK + suffix
        self.bounds = (
            f"{len(services)} trains and 3 PMs, each train once through the junction. The first train of each approach "
            f"begins to ask in any cycle, and an OC hears the trains in any order. Up to {disturbances} of these in "
            "all: a message is lost; one to or from an OC is delayed or repeated by any time; an OC restarts; the "
            "operator forces a release. Trains move a switching area at a time, as soon as they may. "
            f"The radio cycle is {CYCLE_MS // 1000} s."
        )

    def broken_by_trains(self, state: State, reaches: tuple[Reach, ...]) -> tuple[str, ...]:
        keys = [slug for reach in reaches for slug in reach.keys]
        is_keyless = any(slug not in reach.keys for reach in reaches for slug in reach.areas)
        return (HOLDER + self._suffix,) * (len(keys) > len(set(keys))) + (THROW + self._suffix,) * is_keyless

    def broken_by_ocs(self, state: State, steps: tuple[OcStep, ...]) -> tuple[str, ...]:
        junction = self._junction
        for slug, step in zip(junction.slugs, steps, strict=True):
            if step.is_thrown:
                reaches = map(junction.reach, junction.names, state.trains)
                if not step.had_key or any(slug in reach.areas for reach in reaches):
                    return (THROW + self._suffix,)
        return ()
