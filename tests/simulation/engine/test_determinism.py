"""A run is a function of its line, scenario, seed and actions."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulation.engine.simulation import Simulation
from simulation.engine.snapshot import SnapshotError
from simulation.scenario.catalogue import ACTIONS, FAULTS, Device
from simulation.scenario.schema import Action
from tests.runs import INNER, inject, run, setup, train

TARGETS = {
    Device.PLATFORM: [INNER],
    Device.SENSOR: [f"{INNER}/{name}" for name in ("Ma", "M3", "F1", "C")],
    Device.PSD: [f"{INNER}/psd-1", f"{INNER}/psd-40"],
    Device.BOARD: [f"{INNER}/driver-board", f"{INNER}/conductor-board"],
    Device.TRAIN: ["2001", "inner-1"],
    Device.TRAIN_DOOR: ["2001/door-right-3", "inner-1/door-left-40"],
    Device.MANUAL_TRAIN: ["2001"],
    Device.DRIVERLESS_TRAIN: ["inner-1"],
    Device.TACHOMETER: ["2001/left", "inner-1/left", "inner-1/right"],
    Device.BALISE: ["inner-approach-b3", f"{INNER}/psm-4"],
    # The line has none. A crossing takes the faults that an OC of points does.
    Device.CROSSING: [],
    Device.TRACK: ["inner-platform"],
    Device.POINTS: [],
    Device.BASE_STATION: ["radio/base-station"],
    Device.RELAY: ["2001/K2", "2001/DIR", "inner-1/ZVR"],
}
NEEDED = {
    "speed_limit": {"limit_kmh": 20},
    "reroute": {"service": "outer"},
    "set_notch": {"notch": 3},
    "set_reverser": {"direction": "back"},
    "select_side": {"side": "right"},
}
EVERYTHING = [
    {"do": do, "target": target} | ({"fault": fault} if fault else NEEDED.get(do, {}))
    for do, fault, entry in [
        *((do, fault, entry) for do in ("inject", "clear") for fault, entry in FAULTS.items()),
        *((do, None, entry) for do, entry in ACTIONS.items()),
    ]
    for device in entry.devices
    for target in TARGETS[device]
]
TRAFFIC = {
    "trains": [train()],
    "fleet": {"service": "inner", "count": 2, "headway_s": 30, "driving": "driverless"},
    "duration_s": 200,
}
SCRIPTS = st.lists(
    st.builds(lambda action, at_s: action | {"at_s": at_s}, st.sampled_from(EVERYTHING), st.integers(0, 150)),
    max_size=8,
)


@settings(max_examples=30)
@given(SCRIPTS, st.lists(st.integers(0, 4_000), min_size=1, max_size=4))
def test_a_restored_run_equals_an_unbroken_one_whatever_goes_wrong(script, save_ticks):
    unbroken = run(*script, **TRAFFIC)
    simulation = Simulation(setup(*script, **TRAFFIC))
    events = []
    for tick in range(4_000):
        if tick in save_ticks:
            simulation = Simulation(setup(*script, **TRAFFIC), simulation.save())
        simulation.step()
        events += simulation.take_events()
    assert events == unbroken.events
    assert simulation.result(events) == unbroken.result
    assert simulation.picture() == unbroken.simulation.picture()


@settings(max_examples=15)
@given(SCRIPTS)
def test_a_live_action_equals_a_scripted_one(script):
    simulation = Simulation(setup(**TRAFFIC))
    while True:
        for action in script:
            if action["at_s"] * 1000 == simulation.now_ms:
                simulation.apply(Action.parse({key: value for key, value in action.items() if key != "at_s"}))
        if simulation.is_over:
            break
        simulation.step()
    assert simulation.digest == run(*script, **TRAFFIC).result["digest"]


def test_the_seed_changes_the_run():
    assert len({run(seed=seed, trains=[train()]).result["digest"] for seed in (1, 1, 2)}) == 2


def test_one_more_fault_does_not_reshuffle_the_other_trains():
    def outer_call(*actions):
        calls = run(*actions, trains=[train(), train(id="2002", service="outer")]).result["calls"]
        return next(call for call in calls if call["train"] == "2002")

    assert outer_call() == outer_call(inject("radio_loss", "2001", rate=0.5))


def test_a_snapshot_of_something_else_is_refused():
    with pytest.raises(SnapshotError, match="damaged"):
        Simulation(setup(), b"not a snapshot")
    with pytest.raises(SnapshotError, match="another scenario"):
        Simulation(setup(trains=[]), Simulation(setup()).save())


def test_an_idle_platform_sleeps():
    assert run(duration_s=200).simulation.world.around.awake == {}
