"""A bad scenario is refused with its field and its cause."""

import copy
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulation.engine.common.event_kinds import HAZARDS as HAZARD_WORDINGS
from simulation.engine.simulation import Simulation
from simulation.scenario.catalogue import HAZARDS
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations.spec import InvalidInputError
from tests.runs import INNER, hapjeong, inject, order, scenario, setup, train


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"duration_s": -1}, "duration_s: should be greater than or equal to 0, not -1"),
        ({"duration_s": "long"}, "duration_s: should be a valid number, not 'long'"),
        ({"duration_s": float("nan")}, "duration_s: should be a finite number"),
        ({"seed": True}, "seed: cannot be true or false"),
        ({"options": {"tolerance_mm": 450}}, "options.tolerance_mm: unknown tolerance 450"),
        ({"options": {"stop_detecton": "tracked"}}, "options.stop_detecton: unknown key 'stop_detecton'; did you mean"),
        ({"options": {"door_lamp_circuit": "legasy"}}, "did you mean 'legacy'?"),
        ({"trains": [train(), train()]}, "trains[1].id: '2001' is already the name"),
        ({"trains": [{"id": "1"}]}, "trains[0].service: is required"),
        ({"trains": [train(start_m=1100)]}, "trains[0].start_m: the train would start alongside platform"),
        ({"trains": "2001"}, "trains: should be a list"),
        (
            {"actions": [inject("laser_fail", INNER)]},
            "actions[0].fault: unknown fault 'laser_fail'; did you mean 'laser_failed'?",
        ),
        ({"actions": [inject("sensor_stuck_on", f"{INNER}/M4")]}, "actions[0].target: unknown sensor"),
        ({"actions": [inject("radio_loss", "2001", rate=30)]}, "actions[0].rate: should be less than or equal to 1"),
        ({"actions": [inject("laser_failed", INNER, rate=1)]}, "actions[0].rate: does not apply to 'laser_failed'"),
        ({"actions": [order("inject", INNER, 0)]}, "actions[0].fault: is required"),
        ({"actions": [order("bypass", "2002", 0)]}, "actions[0].target: unknown train '2002'; did you mean '2001'?"),
        (
            {"expect": {"hazards": ["colision"]}},
            "expect.hazards[0]: unknown hazard 'colision'; did you mean 'collision'?",
        ),
        ({"line": hapjeong({"track": "nowhere"})}, f"line.platforms[{INNER}].track: unknown track"),
        ({"line": hapjeong(tracks={"inner-platform": {"to_node": "x"}})}, "line.services[inner]: no track leads from"),
        (
            {"line": hapjeong({"length_m": 100})},
            "line.stations[0].platforms[0].sensors: sensor C at -187230 mm is off the platform",
        ),
    ],
)
def test_the_message_names_the_field_and_the_cause(fields, message):
    with pytest.raises(InvalidInputError) as refusal:
        setup(**fields)
    assert message in str(refusal.value)


def places(value, path=()):
    yield path
    entries = value.items() if isinstance(value, dict) else enumerate(value[:2]) if isinstance(value, list) else ()
    for key, entry in entries:
        yield from places(entry, (*path, key))


WHOLE = scenario(
    inject("radio_loss", "2001", rate=0.2, for_s=5),
    line=hapjeong(),
    options={"tolerance_mm": 500},
    fleet=[{"service": "outer", "count": 2}],
    trains=[train(halts_mm=[0])],
)
ODD_VALUES = [
    None,
    True,
    0,
    1,
    -1,
    2,
    50,
    999,
    -5000,
    1e300,
    10**30,
    "",
    "x",
    "inner",
    "\0",
    "\ud800",
    [],
    [[]],
    {},
    {"a": 1},
]


@settings(max_examples=400)
@given(st.sampled_from([*places(WHOLE)][1:]), st.sampled_from(ODD_VALUES))
def test_any_one_wrong_value_is_refused_or_runs(path, value):
    document = parent = copy.deepcopy(WHOLE)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = value
    try:
        parsed = Scenario.parse(document)
        simulation = None if isinstance(parsed.line, str) else Simulation(prepare(parsed))
    except InvalidInputError as error:
        problems = error.problems
    else:
        while simulation and simulation.now_ms < 45_000:
            simulation.step()
        return
    assert all(problem.field and problem.message for problem in problems)


def test_every_hazard_that_a_monitor_reports_can_be_expected():
    assert set(HAZARDS) == set(HAZARD_WORDINGS)


def test_a_refusal_passes_whole_between_processes():
    with pytest.raises(InvalidInputError) as refusal:
        setup(duration_s=-1)
    assert pickle.loads(pickle.dumps(refusal.value)).problems == refusal.value.problems
