"""The object controller alone, against messages that are late, repeated or wrong."""

import pytest

from simulation.engine.common.messages import KeyAnswer, KeyRequest, Release, Released, StandsClear, Throw, Waiting
from simulation.engine.control.oc import Oc
from stations.spec import Lie
from tests.runs import line_of


@pytest.fixture
def oc():
    return Oc(line_of("junction").points[1], seed=1, silence_ms=5_000)


def send(oc, message, now_ms=1_000):
    oc.outbox.clear()
    oc.receive(now_ms, message)
    return [answer for _, answer in oc.outbox]


def key_for(oc, train, number):
    [answer] = send(oc, KeyRequest(train, number, number))
    return answer.key


def test_a_repeated_request_gets_the_same_answer_and_a_late_one_none(oc):
    key = key_for(oc, "A", 100)
    assert len(key) == 16
    assert key_for(oc, "A", 100) == key
    assert key_for(oc, "B", 110) is key_for(oc, "B", 110) is None
    assert send(oc, Release("A", 100, key)) == send(oc, Release("A", 100, key)) == [Released("23", 100)]
    assert send(oc, KeyRequest("A", 100, 100)) == send(oc, KeyRequest("A", 90, 90)) == []
    assert send(oc, KeyRequest("B", 110, 110)) == [KeyAnswer("23", 110, None)]
    assert oc.grant is None


def test_keys_are_never_reused(oc):
    keys = set()
    for number in range(1, 500):
        keys.add(key := key_for(oc, "A", number))
        send(oc, Release("A", number, key))
    assert len(keys) == 499


def test_a_stale_repeated_or_wrong_key_moves_nothing_and_frees_nothing(oc):
    stale = key_for(oc, "A", 100)
    send(oc, Throw("A", stale, Lie.REVERSE))
    send(oc, Release("A", 100, stale))
    key = key_for(oc, "B", 200)
    send(oc, Throw("B", key, Lie.NORMAL))
    for train, wrong in (("A", stale), ("B", stale), ("B", bytes(16)), ("B", key)):
        send(oc, Throw(train, wrong, Lie.REVERSE))
    for release in (
        Release("A", 100, stale),
        Release("B", 200, stale),
        Release("B", 200, None),
        Release("B", 150, key),
    ):
        send(oc, release)
    assert (oc.commanded, oc.grant.train) == (Lie.NORMAL, "B")


def test_a_cancellation_that_overtakes_its_request_leaves_nothing_locked(oc):
    send(oc, Release("A", 100, None))
    assert send(oc, KeyRequest("A", 100, 100)) == []
    assert oc.grant is None


def test_the_longest_waiter_goes_first(oc):
    send(oc, Waiting("late", 500))
    send(oc, Waiting("early", 400))
    assert key_for(oc, "late", 500) is None
    assert key_for(oc, "early", 400) is not None


def test_a_key_outlasts_a_restart_and_any_time_and_only_the_operators_word_frees_it(oc):
    key = key_for(oc, "A", 100)
    oc.restart(until_ms=11_000)
    assert send(oc, Release("A", 100, key)) == []
    oc.step(10**9, Lie.NORMAL, broadcast=True)
    send(oc, StandsClear("A", up_to_ms=99))
    assert oc.grant.key == key
    send(oc, StandsClear("A", up_to_ms=100))
    assert oc.grant is None
