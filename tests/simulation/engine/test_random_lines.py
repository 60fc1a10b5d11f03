"""A slice of `make bench ARGS=lines`."""

import pytest

from simulation.engine.control.regulator import Regulator
from tests.random_lines import random_scenario, try_line, try_shuttle

SEEDS = range(120)


@pytest.mark.parametrize("first", SEEDS[::20])
def test_whatever_passes_the_checks_runs_to_its_end(first):
    tried = [try_line(seed) for seed in SEEDS[first : first + 20]]
    assert {each["seed"]: each["wrong"] for each in tried if each["wrong"]} == {}
    assert sum(bool(each["refused"]) for each in tried) <= 4


def test_so_it_does_with_mass_and_running_times():
    tried = [try_line(seed, has_mass=True) for seed in range(20)]
    assert {each["seed"]: each["wrong"] for each in tried if each["wrong"]} == {}
    assert sum(bool(each["refused"]) for each in tried) <= 4


def test_the_slice_has_every_part():
    assert {part for seed in SEEDS for part in random_scenario(seed)[1]} == {
        "both directions",
        "both sides",
        "branch",
        "crossover",
        "depot",
        "diamond",
        "double slip",
        "overtaking",
        "passing loop",
        "scissors",
        "siding",
        "single slip",
        "stop marks",
        "turn-back over several tracks",
        "turning loop",
    }


@pytest.mark.parametrize("seed", [82, 541, 362, 379, 756, 805, 996, 1650])
def test_lines_that_once_went_wrong(seed):
    """Full traction just before a lower limit, calls on both sides of a track, turns in a platform, seven trains on a
    single line, and a protected descent."""
    assert try_line(seed)["wrong"] == []


def test_fleets_that_shuttle_for_ever_keep_moving():
    tried = {seed: wrong for seed in SEEDS if (wrong := try_shuttle(seed)) is not None}
    assert len(tried) >= 5
    assert {seed: wrong for seed, wrong in tried.items() if wrong} == {}


@pytest.mark.plain
def test_with_no_word_from_the_ats_trains_lock_each_other_in_but_come_to_no_harm(monkeypatch):
    monkeypatch.setattr(Regulator, "why_wait", lambda *_: None)
    monkeypatch.setattr(Regulator, "why_not_enter", lambda *_: None)
    wrong = [line for seed in range(3) for line in try_line(seed)["wrong"]]
    assert {line.split()[1] for line in wrong if line[0].isdigit()} == {"deadlock"}
