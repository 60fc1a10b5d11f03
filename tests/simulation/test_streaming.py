"""What each screen is sent, with no socket."""

import asyncio
import json

import msgspec
import pytest

from simulation.engine.readout.picture import GROUPS
from simulation.engine.simulation import Simulation
from simulation.scenario.schema import MOST_TRAINS
from simulation.streaming.hub import Feed
from simulation.streaming.screen import WINDOW_FRAMES, Screen
from tests.crowded import crowded
from tests.runs import driverless, run, setup, train
from twin.up.children import LARGEST_SOCKET_MESSAGE_BYTES

STILL = b'{"t_s":0}'


class Viewer:
    """Puts frames together as the dashboard does."""

    def __init__(self, **view):
        self.screen, self.frames, self.picture = Screen(self._take), [], None
        if view:
            self.say(type="view", **view)

    def say(self, **message):
        return asyncio.run(self.screen.hear(json.dumps(message)))

    async def _take(self, message):
        self.frames.append(frame := json.loads(message["text"]))
        if frame.get("partial"):
            frame = frame | {
                group: self._merged(self.picture[group], frame[group]) for group in GROUPS if group in frame
            }
        self.picture = {key: value for key, value in frame.items() if key != "partial"}

    @staticmethod
    def _merged(before, changes):
        gone = {name for name, fields in changes.items() if fields is None}
        return {name: before.get(name, {}) | changes.get(name, {}) for name in {*before, *changes} - gone}


def show(feed, frame=STILL, times=1):
    for _ in range(times):
        asyncio.run(feed.show(frame))


def test_changes_add_up_to_the_whole_picture_and_leave_out_only_what_the_view_does_not_need():
    trains = [driverless(), train(id="2002", service="outer", depart_s=20)]
    simulation = Simulation(setup(trains=trains, duration_s=200))
    plain, changes, narrow = Viewer(), Viewer(leave_out=[]), Viewer(leave_out=["odometer"], whole=["2002"])
    feed = Feed({plain.screen, changes.screen, narrow.screen})
    for at_ms in range(0, 200_000, 1_000):
        simulation.advance(at_ms)
        show(feed, msgspec.json.encode(simulation.picture()))
        assert changes.picture == plain.picture
        assert narrow.picture["trains"].get("2002") == plain.picture["trains"].get("2002")
        for viewer in (plain, changes, narrow):
            viewer.screen.unanswered.clear()
    assert plain.picture["trains"] == narrow.picture["trains"] == {}
    sent = [{field for f in each.frames[2:] for field in f["trains"].get("2001") or ()} for each in (changes, narrow)]
    assert sent[0] - sent[1] == {"odometer"}


def test_crowds_come_as_changes_and_their_queues_only_for_the_platforms_in_view():
    simulation = Simulation(setup(**crowded()))
    plain, changes, narrow = Viewer(), Viewer(leave_out=[]), Viewer(leave_out=["queues"], whole=["park-in"])
    feed = Feed({plain.screen, changes.screen, narrow.screen})
    for at_ms in range(0, 90_000, 1_000):
        simulation.advance(at_ms)
        show(feed, msgspec.json.encode(simulation.picture()))
        assert changes.picture == plain.picture
        assert narrow.picture["crowds"]["park-in"] == plain.picture["crowds"]["park-in"]
        for viewer in (plain, changes, narrow):
            viewer.screen.unanswered.clear()
    sent = {(slug, field) for f in narrow.frames[1:] for slug, fields in f["crowds"].items() for field in fields}
    assert {slug for slug, field in sent if field == "queues"} == {"park-in"}
    assert {slug for slug, field in sent if field == "waiting"} == {"park-in", "terminus-1"}


def test_with_no_demand_no_frame_speaks_of_crowds():
    viewer = Viewer(leave_out=[])
    show(Feed({viewer.screen}), msgspec.json.encode(run(duration_s=1).simulation.picture()), 2)
    assert [("partial" in frame, "crowds" in frame) for frame in viewer.frames] == [(False, False), (True, False)]


def test_a_screen_that_skipped_frames_or_changed_its_view_gets_a_whole_one():
    viewer, frame = Viewer(leave_out=[]), msgspec.json.encode(run(duration_s=1).simulation.picture())
    feed = Feed({viewer.screen})
    show(feed, frame, WINDOW_FRAMES + 5)
    viewer.say(type="ack", seq=WINDOW_FRAMES)
    show(feed, frame, 2)
    viewer.say(type="view", whole=["2001"])
    show(feed, frame)
    assert [each["seq"] for each in viewer.frames if not each.get("partial")] == [1, 26, 28]


def test_an_answer_to_a_frame_that_was_never_sent_earns_no_more():
    viewer = Viewer()
    feed = Feed({viewer.screen})
    for _ in range(50):
        show(feed)
        viewer.say(type="ack", seq=10**9)
    assert len(viewer.frames) == WINDOW_FRAMES


@pytest.mark.parametrize(
    ("messages", "reason"),
    [([{"seq": 1}] * 101, "more than 100 messages a second"), ([{"seq": "1" * 40_000}], "more than 32,768 bytes")],
)
def test_a_screen_that_says_too_much_is_told_why_it_must_close(messages, reason, monkeypatch):
    monkeypatch.setattr("simulation.streaming.screen.monotonic", lambda: 0)
    viewer = Viewer()
    *earlier, last = [viewer.say(type="ack", **message) for message in messages]
    assert (all(earlier), last) == (True, False)
    assert reason in viewer.frames[0]["detail"]


def test_a_screen_that_fails_is_dropped_and_the_others_get_their_frames():
    async def broken(_):
        raise OSError

    viewer = Viewer()
    feed = Feed({Screen(broken), viewer.screen})
    show(feed, times=2)
    assert ([frame["seq"] for frame in viewer.frames], feed.screens) == ([1, 2], {viewer.screen})


def test_a_socket_carries_a_frame_of_the_most_trains_each_with_its_doors_open():
    picture = run(trains=[driverless()], duration_s=50).simulation.picture()
    assert picture["trains"]["2001"]["doors"]["right"]["open_percent"]
    assert len(msgspec.json.encode(picture)) * MOST_TRAINS < LARGEST_SOCKET_MESSAGE_BYTES
