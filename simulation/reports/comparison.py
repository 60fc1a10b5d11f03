"""Where two runs differ: in what was asked, and in what first happened."""

from itertools import islice, zip_longest
from typing import Any

from simulation.models import Run
from simulation.runs.archive import events_of, scenario_of
from stations.differences import differences

MOST_DIFFERENCES = 50
OF_NO_EFFECT = ("name", "description")


def comparison_of(run: Run, other: Run) -> dict[str, Any]:
    ours, theirs = ({k: v for k, v in scenario_of(each).items() if k not in OF_NO_EFFECT} for each in (run, other))
    our_actions, their_actions = ours.pop("actions"), theirs.pop("actions")
    if ours["line"]["slug"] != theirs["line"]["slug"]:
        ours["line"], theirs["line"] = ours["line"]["slug"], theirs["line"]["slug"]
    # Past the end of the shorter run, there is nothing to compare.
    both_s = min(run.sim_ms, other.sim_ms) / 1000
    pairs = zip_longest(events_of(run.id), events_of(other.id))
    parting = next((pair for pair in pairs if pair[0] != pair[1]), None)
    if parting and min(event["t_s"] for event in parting if event) > both_s:
        parting = None
    return {
        "settings": list(islice(differences(ours, theirs), MOST_DIFFERENCES)),
        "actions": [_only_in(our_actions, their_actions), _only_in(their_actions, our_actions)],
        "first_events": parting,
    }


def _only_in(actions: list[dict[str, Any]], others: list[dict[str, Any]]) -> list[dict[str, Any]]:
    known = {frozenset(action.items()) for action in others}
    return list(islice((action for action in actions if frozenset(action.items()) not in known), MOST_DIFFERENCES))
