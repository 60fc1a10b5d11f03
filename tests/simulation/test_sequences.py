"""The later orders of a sequence are given by the worker, at their simulated times."""

import pytest

from simulation.api.sequences import PLAIN_ACTIONS
from simulation.engine.common.remedies import REMEDIES
from tests.runs import INNER

WCC = [
    {"do": "wcc_takeover", "target": INNER},
    {"do": "hold", "target": "2001"},
    {"do": "wcc_hand_back", "target": INNER, "after_s": 12},
    {"do": "release_hold", "target": "2001", "after_s": 5.5},
]
AS_GIVEN = [("wcc_takeover", 2), ("hold", 2), ("release_hold", 7.5), ("wcc_hand_back", 14)]


@pytest.fixture
def run_id(api):
    """Paused at 2 s, where the sequence has been given."""
    run_id = api.begin(duration_s=30)
    api.paused_at(run_id, 40)
    assert api.post(f"/runs/{run_id}/sequences", {"orders": WCC}).status_code == 202
    api.served(run_id)
    return run_id


def given(api, run_id):
    return [(event["do"], event["t_s"]) for event in api.get(f"/runs/{run_id}/events", kind="action")["events"]]


def finished(api, run_id):
    api.post(f"/runs/{run_id}/resume")
    return api.served(run_id)


def test_each_order_is_given_at_its_time_and_the_run_can_be_run_again(api, run_id):
    assert [each["due_s"] for each in api.get(f"/runs/{run_id}/follow-ups")] == [7.5, 14]
    api.paused_at(run_id, 110)
    assert given(api, run_id) == AS_GIVEN[:3]
    done = finished(api, run_id)
    assert (given(api, run_id), api.get(f"/runs/{run_id}/follow-ups")) == (AS_GIVEN, [])
    assert api.served(api.post("/runs", api.get(f"/runs/{run_id}/scenario")).json()["id"])["result"] == done["result"]
    entries = api.get("/audit", run_id=run_id, deed="action")["entries"]
    assert [entry["details"] for entry in reversed(entries)] == WCC


def test_a_branch_gives_the_orders_that_were_still_to_come(api, run_id):
    api.paused_at(run_id, 120)
    within, before = (api.post(f"/runs/{run_id}/branch", {"at_s": at_s}).json()["id"] for at_s in (3, 1))
    assert api.served(within)["result"] == finished(api, run_id)["result"]
    assert api.get(f"/runs/{before}/follow-ups") == []


def test_a_remedy_that_begins_with_a_later_order_begins_at_once(api):
    run_id = api.begin(duration_s=10)
    orders = [WCC[0] | {"after_s": 6}, WCC[2]]
    assert api.post(f"/runs/{run_id}/sequences", {"orders": orders}).status_code == 202
    api.served(run_id)
    assert given(api, run_id) == [("wcc_takeover", 0), ("wcc_hand_back", 6)]


def test_every_order_of_a_remedy_can_be_given_in_a_sequence():
    orders = [order for remedies in REMEDIES.values() for remedy in remedies for order in remedy.orders]
    assert {order.split()[0] for order in orders} <= set(PLAIN_ACTIONS)


def test_orders_to_come_can_be_withdrawn(api, run_id):
    api.paused_at(run_id, 120)
    assert [each["action"]["do"] for each in api.post(f"/runs/{run_id}/follow-ups/withdraw").json()] == [
        "wcc_hand_back"
    ]
    finished(api, run_id)
    assert given(api, run_id) == AS_GIVEN[:3]


@pytest.mark.parametrize(
    "orders",
    [[], WCC[2:], [*WCC, {"do": "hold", "target": "nobody", "after_s": 1}], [{"do": "reroute", "target": "2001"}]],
)
def test_a_sequence_with_one_wrong_order_stores_nothing(api, orders):
    run_id = api.begin()
    assert api.post(f"/runs/{run_id}/sequences", {"orders": orders}).status_code == 422
    assert api.get(f"/runs/{run_id}/actions") == api.get(f"/runs/{run_id}/follow-ups") == []
    assert api.get("/audit", run_id=run_id, deed="action")["entries"] == []
