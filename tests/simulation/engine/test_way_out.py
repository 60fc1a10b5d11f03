"""The ATS's search, on lines that are drawn as letters. A capital is a standing place, and `'` runs against it."""

import pytest

from simulation.engine.control.way_out import Journey, way_out
from stations.spec.standing import Room

PITCH_MM = 260_000


def journeys(*texts, holds=None):
    """Each section holds one train, unless `holds` says more."""

    def room(word):
        queue_mm = (holds or {}).get(word[0], 1) * PITCH_MM
        return Room(
            ord(word[0].upper()), "'" not in word, True, queue_mm, 0, word[0].isupper(), PITCH_MM, queue_mm, 0, 0
        )

    return [Journey(str(number), tuple(map(room, text.split()))) for number, text in enumerate(texts)]


@pytest.mark.parametrize(
    ("texts", "holds", "has_way_out"),
    [
        # W ==A==<L, M>==B== E
        (["A L B E", "B' M' A' W'"], None, True),
        (["A L B E", "B' L' A' W'"], None, False),
        (["A l B E", "B' m' A' W'"], None, False),
        (["L B E", "A L B E", "M' A' W'", "B' M' A' W'"], None, False),
        (["L B E", "A L B E", "M' A' W'", "B' M' A' W'"], {"L": 2}, True),
        # A dead end, and a turning loop.
        (["A T T' A' W'", "W A T T' A' W'"], None, False),
        (["T T' A' M' X'", "L A T T' A' M' X'"], None, True),
        (["R A' W'", "A R A' W'"], None, False),
        (["R A' W'", "A R A' W'"], {"R": 2}, True),
    ],
)
def test_it_finds_a_way_out_where_there_is_one(texts, holds, has_way_out):
    assert way_out(journeys(*texts, holds=holds)).has_way_out is has_way_out


def test_it_names_a_train_that_can_move_first():
    assert way_out(journeys("L A T T' A' M' X'", "T T' A' M' X'")).train == "1"


def test_no_train_passes_the_one_in_front_of_it():
    turns, goes_on = "A A' W'", "A B E"
    assert way_out(journeys(goes_on, turns, holds={"A": 2})).has_way_out
    assert not way_out(journeys(turns, goes_on, holds={"A": 2})).has_way_out
