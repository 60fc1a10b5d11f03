"""The search itself, on a rig small enough to check by eye; and the papers' three flaws."""

import pytest

from simulation.engine.simulation import Simulation
from simulation.proofs.authority import AuthorityRig
from simulation.proofs.search import search
from simulation.proofs.verify import decide, rigs
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from tests.runs import INNER, line_of


class Counter:
    """Adds 1 or 3, up to 9. It must not reach 7, and only a disturbance leads on from 5."""

    claims = {"not_7": "", "reaches_9": ""}
    progress_claim = "reaches_9"

    def starts(self):
        return [("start", 0, (), False)]

    def moves(self, state):
        return [(n, state + n, ("not_7",) * (state + n == 7), state == 5) for n in (1, 3) if state + n <= 9]

    def is_goal(self, state):
        return state == 9


def test_it_gives_a_shortest_way_to_each_breach():
    outcome = search(Counter())
    assert (outcome.states, outcome.is_complete) == (10, True)
    assert outcome.counterexamples == {"not_7": ["start", 1, 3, 3], "reaches_9": ["start", 1, 1, 3]}


def test_a_search_that_is_cut_short_says_so():
    outcome = search(Counter(), most_states=3)
    assert (outcome.is_complete, outcome.counterexamples) == (False, {})


@pytest.mark.parametrize(
    ("option", "claim", "hazard"),
    [
        ({"door_lamp_circuit": "legacy"}, "lamp_dark_without_psds", "departed_psd_unopened"),
        ({"door_table": "as_printed"}, "doors_stay_locked", "door_opened_against_dmc"),
        ({"door_table": "as_printed"}, "doors_stay_locked_by_hand", "door_opened_against_dmc"),
        ({"stop_detection": "code_table"}, "tcu_good_only_within_tolerance", "doors_opened_out_of_position"),
        ({"stop_detection": "code_table"}, "tcu_good_with_a_stuck_sensor", "doors_opened_out_of_position"),
        ({"stop_detection": "front_only"}, "tcu_good_only_within_tolerance", "doors_opened_out_of_position"),
    ],
)
def test_a_flaw_is_found_and_its_scenario_trips_a_monitor_that_the_default_does_not(option, claim, hazard):
    rig = next(rig for make in reversed(rigs(line_of("hapjeong"), INNER, option)) if claim in (rig := make()).claims)
    rig.claims = {claim: rig.claims[claim]}
    [found] = decide(lambda: rig)
    assert found.holds is False

    def hazards(**fields):
        simulation = Simulation(prepare(Scenario.parse(found.scenario | {"line": line_of("hapjeong")} | fields)))
        return {each["kind"] for each in simulation.result(simulation.run())["hazards"]}

    assert hazard in hazards() == set(found.scenario["expect"]["hazards"])
    assert hazard not in hazards(options={})


def test_the_improved_lamp_holds():
    found = decide(rigs(line_of("hapjeong"), INNER, {})[-1])
    assert {each.name: each.holds for each in found} == {"lamp_dark_without_psds": True, "lamp_lit_after_a_cycle": True}


@pytest.mark.parametrize(
    ("meeting", "train", "track"),
    [("following", 0, "west-out"), ("facing", 0, "west-out"), ("converging", 1, "north-out")],
)
def test_the_search_takes_a_train_onto_the_other_track_only_by_its_order(meeting, train, track):
    def tracks_reached(orders):
        rig, tracks = AuthorityRig(meeting, 0, orders), set()
        rig.broken_by_trains = lambda _, reaches: tracks.update(slug for slug, *_ in reaches[train].stretches) or ()
        assert search(rig).is_complete
        return tracks

    assert tracks_reached(1) - tracks_reached(0) == {track}
