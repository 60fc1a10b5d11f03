"""A slice of `make bench ARGS=lines`."""

import pytest

from tests.random_lines import random_scenario, try_line

SEEDS = range(120)


@pytest.mark.parametrize("first", SEEDS[::20])
def test_whatever_passes_the_checks_runs_to_its_end(first):
    tried = [try_line(seed) for seed in SEEDS[first : first + 20]]
    assert {each["seed"]: each["wrong"] for each in tried if each["wrong"]} == {}
    assert sum(bool(each["refused"]) for each in tried) <= 4


def test_the_slice_has_every_part():
    assert {part for seed in SEEDS for part in random_scenario(seed)[1]} == {
        "both directions",
        "both sides",
        "branch",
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
