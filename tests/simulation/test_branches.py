"""A branch is its parent up to a moment, and goes its own way only if it is told to."""

import pytest

from simulation.models import Keyframe, Run
from tests.runs import INNER, inject, order, train

BYPASS = {"do": "bypass", "target": "2001"}


@pytest.fixture
def parent(api):
    """The PSDs fail. A train is added live at 20 s, and the script holds it; the operator bypasses at 150 s."""
    run_id = api.begin(inject("psd_fails_to_open", INNER), inject("laser_failed", INNER, 200), duration_s=260)
    api.paused_at(run_id, 400)
    api.post(f"/runs/{run_id}/actions", {"do": "add_train", "target": "extra", "service": "outer"})
    api.paused_at(run_id, 2_600)
    for action in (BYPASS, {"do": "hold", "target": "extra", "for_s": 5}):
        api.post(f"/runs/{run_id}/actions", action)
    api.post(f"/runs/{run_id}/resume")
    return api.served(run_id)


def branch(api, parent, **body):
    response = api.post(f"/runs/{parent['id']}/branch", body)
    assert response.status_code == 201, response.text
    return response.json()["id"]


def picture(api, run_id, t_s):
    frame = api.get(f"/runs/{run_id}/frame", t_s=t_s)
    return [frame[key] for key in ("t_s", "event_count", "trains", "platforms", "faults")]


@pytest.mark.parametrize("at_s", [0, 20, 47.35, 120, 135, 150, 260])
def test_a_branch_with_no_new_action_has_the_same_result_and_the_same_record(api, parent, at_s):
    done = api.served(branch(api, parent, at_s=at_s))
    assert done["result"] == parent["result"]
    assert (done["parent_id"], done["branched_s"]) == (parent["id"], at_s)
    for t_s in (10, 119.5, 120, 140, 255):
        assert picture(api, done["id"], t_s) == picture(api, parent["id"], t_s)
    lists = [api.get(f"/runs/{each['id']}/alarms")["alarms"] for each in (parent, done)]
    assert [(a["id"], a["state"], a["count"]) for a in lists[0]] == [
        (a["id"], a["state"], a["count"]) for a in lists[1]
    ]
    assert api.get(f"/runs/{done['id']}/scenario") == api.get(f"/runs/{parent['id']}/scenario")


def test_another_decision_has_another_outcome_and_the_comparison_says_where_they_part(api, parent):
    later = api.get(f"/runs/{parent['id']}/later-actions", t_s=130)
    assert [action["do"] for action in later] == ["bypass", "hold", "inject"]
    run_id = branch(api, parent, at_s=130, leave_out=[0], paused=True, name="Mend it")
    assert (api.served(run_id)["status"], api.get(f"/runs/{run_id}/frame")["t_s"]) == ("paused", 130)
    mend = {"do": "clear", "fault": "psd_fails_to_open", "target": INNER}
    api.post(f"/runs/{run_id}/actions", mend)
    api.post(f"/runs/{run_id}/resume")
    done = api.served(run_id)
    assert (parent["passed"], done["passed"], done["name"]) == (False, True, "Mend it")
    assert api.served(api.post("/runs", api.get(f"/runs/{run_id}/scenario")).json()["id"])["result"] == done["result"]

    comparison = api.get(f"/runs/{parent['id']}/comparison/{run_id}")
    assert comparison["actions"] == [[BYPASS | {"at_s": 150}], [mend | {"at_s": 130}]]
    assert (comparison["settings"], comparison["first_events"][1]["kind"]) == ([], "fault_cleared")


@pytest.mark.parametrize("mishap", ["parent deleted", "keyframe of another version", "parent not begun"])
def test_a_branch_is_computed_from_the_beginning_if_it_must_be(api, parent, mishap):
    run_id = branch(api, parent, at_s=135)
    if mishap == "parent deleted":
        Run.objects.filter(pk=parent["id"]).delete()
    elif mishap == "parent not begun":
        run_id = branch(api, {"id": run_id}, at_s=130)
    else:
        Keyframe.objects.update(snapshot=b"other")
    assert api.served(run_id)["result"] == parent["result"]
    assert picture(api, run_id, 60)[0] == 60


def test_an_action_that_the_parent_takes_at_the_same_tick_afterwards_is_not_the_branchs(api):
    run_id = api.begin()
    api.paused_at(run_id, 100)
    branch_id = branch(api, {"id": run_id}, at_s=5)
    api.post(f"/runs/{run_id}/actions", BYPASS)
    api.served(run_id)
    assert api.served(branch_id)["result"] == api.served(api.begin())["result"]


def test_a_branch_that_the_engine_now_computes_differently_fails_and_says_so(api, parent):
    Run.objects.get().events.filter(seq=3).update(kind="another")
    assert "cannot branch" in api.served(branch(api, parent, at_s=30))["error"]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"at_s": 11}, "at_s"),
        ({"at_s": 1, "leave_out": [2]}, "leave_out"),
        ({"at_s": 1, "leave_out": [0]}, "actions[0].target"),
        ({"at_s": 5, "duration_s": 2}, "duration_s"),
        ({"at_s": 5, "duration_s": None}, "duration_s"),
    ],
)
def test_a_branch_that_cannot_be_is_refused(api, body, field):
    actions = [order("add_train", "x", 3, service="outer"), order("hold", "x", 4)]
    run_id = api.served(api.begin(*actions, trains=[train()], duration_s=10))["id"]
    assert api.post(f"/runs/{run_id}/branch", body).json()["detail"][0]["field"] == field
