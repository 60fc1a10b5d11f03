import asyncio

import msgspec

from simulation.scenario.schema import MOST_TRAINS
from simulation.streaming.hub import Feed
from tests.runs import driverless, run
from twin.up.children import LARGEST_SOCKET_MESSAGE_BYTES


def test_a_screen_that_fails_is_dropped_and_the_others_get_their_frames():
    seen = []

    async def sound(seq, _):
        seen.append(seq)

    async def broken(*_):
        raise OSError

    feed = Feed({broken, sound})
    for _ in range(2):
        asyncio.run(feed.show(b'{"t_s":0}'))
    assert (seen, feed.screens) == ([1, 2], {sound})


def test_a_socket_carries_a_frame_of_the_most_trains_each_with_its_doors_open():
    picture = run(trains=[driverless()], duration_s=50).simulation.picture()
    assert picture["trains"]["2001"]["doors"]["right"]["open_percent"]
    assert len(msgspec.json.encode(picture)) * MOST_TRAINS < LARGEST_SOCKET_MESSAGE_BYTES
