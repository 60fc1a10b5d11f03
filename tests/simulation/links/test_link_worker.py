"""A line's links in this process, round by round, reading the emulator's Modbus server on loopback."""

import asyncio
import itertools
from contextlib import AsyncExitStack
from datetime import datetime, timedelta
from threading import Thread

import pytest
from django.db import OperationalError, connection
from django.db.models import F
from django.utils import timezone

from simulation.links.address import address_of
from simulation.links.emulator import modbus
from simulation.links.emulator.playing import Change
from simulation.models import Checkpoint, FeedPage, Link, LinkLease, Run
from simulation.runs.lease import LeaseLostError
from simulation.runs.pruning import prune_oldest
from simulation.runs.reading_pages import readings_in
from simulation.workers.links.feed import LinkFeed, cut_to
from simulation.workers.links.held import NO_PLATFORM, HeldLink
from simulation.workers.links.lease import LineLease
from simulation.workers.links.line import HeldLine
from simulation.workers.links.settings import spec_of
from stations import bundled, history, store
from stations.models import Line, Means, Platform
from tests.field_logs import HEADWAY_S, readings_of, simulated_log
from tests.link_admin import MODBUS_MAP, free_port
from tests.runs import INNER
from tests.service_process import eventually

# The laser's range numbers the rows.
POINT_MAP = f"poll_ms: 10\nsimulated: {{holding: 7}}\n{MODBUS_MAP}  laser_mm: {{holding: 4}}\n"


class Rig:
    def __init__(self, loop, api):
        self.loop, self.api, self.servers = loop, api, AsyncExitStack()
        url = f"modbus://127.0.0.1:{free_port()}"
        Link.objects.create(line_slug="hapjeong", platform_slug=INNER, url=url, point_map=POINT_MAP)
        self.take_over()

    @property
    def link(self):
        return Link.objects.get()

    @property
    def inbox(self):
        (held,) = self.line._links.values()
        return held._inbox

    def take_over(self):
        LinkLease.objects.update(until=timezone.now() - timedelta(seconds=1))
        self.line = HeldLine(LineLease.claim("hapjeong", even_if_abandoned=True), self.loop)

    def call(self, work):
        return asyncio.run_coroutine_threadsafe(work, self.loop).result()

    def serve(self, **values):
        server = modbus.serving(address_of(self.link.url), {INNER: spec_of(self.link).point_map})

        async def begin():
            self.outlet = await self.servers.enter_async_context(server)
            await self.outlet(Change(INNER, {"psd_closed": True, "train_doors_closed": True} | values, 0))

        self.call(begin())
        return self.until(lambda: self.link.is_connected and self.rows())

    def send(self, **values):
        """Returns once the link has taken it."""
        count = len(self.inbox.rows)
        self.call(self.outlet(Change(INNER, values, 0)))
        eventually(lambda: len(self.inbox.rows) > count)

    def until(self, condition):
        return eventually(lambda: (self.line.work(), condition())[1], 30)

    def edit(self, **fields):
        Link.objects.update(revision=F("revision") + 1, **fields)

    def rows(self):
        """The numbers in all runs, with None for a gap, and without the rows that repeat."""
        pages = FeedPage.objects.order_by("run__created_at", "stop")
        return without_heartbeats(readings_in(pages))

    def alarms(self):
        listed = self.api.get(f"/runs/{self.link.run_id}/alarms")["alarms"]
        return {alarm["kind"]: alarm for alarm in listed}

    def next_run(self):
        before = self.link.run_id
        self.until(lambda: self.link.run_id not in (None, before))
        return Run.objects.get(pk=before)


def without_heartbeats(readings):
    numbers, last = [], None
    for row in readings:
        if last is None or row.is_silence or last.is_silence or row.laser_mm != last.laser_mm:
            numbers.append(None if row.is_silence else row.laser_mm)
        last = row
    return numbers


@pytest.fixture
def rig(api):
    loop = asyncio.new_event_loop()
    Thread(target=loop.run_forever, daemon=True).start()
    made = Rig(loop, api)
    yield made
    made.line.stop_reading()
    made.call(made.servers.aclose())
    loop.call_soon_threadsafe(loop.stop)


def test_a_link_that_has_never_connected_is_silent_until_it_does(rig):
    rig.until(lambda: rig.link.problem and rig.alarms())
    assert rig.alarms()["feed_silent"]["state"] == "unacknowledged"
    (tile,) = rig.api.get("/walls/hapjeong")["platforms"]
    assert (tile["feed"], tile["last_row"], tile["problem"]) == ("waiting", None, rig.link.problem)
    rig.serve(laser_mm=1)
    rig.until(lambda: rig.rows() == [None, 1])
    assert rig.alarms()["feed_silent"]["state"] == "cleared_unacknowledged"
    assert (rig.link.problem, "refuses" in rig.link.last_problem) == ("", True)


def test_each_row_is_stored_once_wherever_the_database_fails(rig, monkeypatch):
    monkeypatch.setattr("simulation.runs.reading_pages.READINGS_PER_PAGE", 3)
    monkeypatch.setattr("simulation.workers.links.feed.READINGS_PER_PAGE", 3)
    rig.serve(laser_mm=0)
    failures = 0
    for number in range(1, 16):
        left = iter(range(number, -1_000, -1))

        def failing(execute, sql, *rest, left=left):
            if "SAVEPOINT" not in sql and next(left) == 0:
                raise OperationalError
            return execute(sql, *rest)

        rig.send(laser_mm=number)
        try:
            with connection.execute_wrapper(failing):
                rig.line.work()
        except OperationalError:
            failures += 1
        rig.until(lambda number=number: number in rig.rows())
    assert 8 < failures < 15
    assert rig.rows() == list(range(16))
    stored = list(readings_in(FeedPage.objects.all()))
    assert len({row.at_ms for row in stored}) == len(stored) == Checkpoint.objects.get().actions_applied


def test_rows_are_not_stored_again_when_only_the_answer_to_a_commit_is_lost(rig, monkeypatch):
    rig.serve(laser_mm=0)
    rig.send(laser_mm=1)
    rig.send(laser_mm=2)
    with monkeypatch.context() as patched:
        patched.setattr(HeldLink, "committed", HeldLink.forget)
        rig.line.work()
    rig.send(laser_mm=3)
    rig.until(lambda: 3 in rig.rows())
    assert rig.rows() == [0, 1, 2, 3]


def test_a_full_inbox_keeps_its_rows_and_marks_the_gap(rig, monkeypatch):
    rig.serve(laser_mm=0)
    monkeypatch.setattr("simulation.workers.links.tap.MOST_WAITING_ROWS", 2)
    rig.send(laser_mm=1)
    rig.send(laser_mm=2)
    eventually(lambda: rig.inbox.is_silent)
    monkeypatch.setattr("simulation.workers.links.tap.MOST_WAITING_ROWS", 100)
    rig.until(lambda: rig.rows() == [0, 1, 2, None, 2])


def test_a_replaced_worker_cannot_write_and_the_next_marks_the_gap(rig):
    rig.serve(laser_mm=0)
    assert LineLease.claim("hapjeong", even_if_abandoned=True) is None
    rig.send(laser_mm=1)
    replaced, run_id = rig.line, rig.link.run_id
    rig.take_over()
    with pytest.raises(LeaseLostError):
        replaced.work()
    replaced.stop_reading()
    rig.until(lambda: 1 in rig.rows())
    assert (rig.rows(), rig.link.run_id) == ([0, None, 1], run_id)


def test_a_new_days_run_keeps_the_alarms_in_view(rig):
    rig.serve(laser_mm=0)
    rig.call(rig.servers.aclose())
    rig.until(lambda: rig.alarms())
    rig.serve(laser_mm=1, psd_closed=False)
    standing = rig.until(lambda: rig.alarms().get("psd_open_without_train"))
    rig.api.post(f"/runs/{rig.link.run_id}/alarms/{standing['id']}/acknowledge")
    before = {kind: (alarm["state"], alarm["raised_at"]) for kind, alarm in rig.alarms().items()}
    (held,) = rig.line._links.values()
    held._feed.run.created_at -= timedelta(days=2)
    ended = rig.next_run()
    assert {kind: (alarm["state"], alarm["raised_at"]) for kind, alarm in rig.alarms().items()} == before
    assert (len(before), ended.status, rig.api.get(f"/shadows/{rig.link.run_id}")["findings"]) == (2, "finished", [])
    rig.send(laser_mm=2, psd_closed=True)
    rig.until(lambda: list(rig.alarms()) == ["feed_silent"])
    assert rig.rows() == [0, None, 1, 2]

    Run.objects.filter(pk=ended.pk).update(ended_at=timezone.now() - timedelta(days=3))
    prune_oldest(2)
    assert list(Run.objects.all()) == [rig.link.run]


def test_switching_off_writes_all_and_ends_the_run_which_nothing_else_can(rig):
    rig.serve(laser_mm=0)
    run_id = rig.link.run_id
    rows = [{"time": "2030-01-01T00:00:00Z", "sensor_code": 0, "psd_closed": 1, "train_doors_closed": 1}]
    for answer in (rig.api.post(f"/runs/{run_id}/cancel"), rig.api.post(f"/shadows/{run_id}/rows", rows)):
        assert (answer.status_code, "live link" in answer.json()["detail"]) == (409, True)
    rig.send(laser_mm=1)
    rig.edit(is_enabled=False)
    eventually(lambda: not rig.line.work())
    assert (rig.rows(), Run.objects.get().status, Run.objects.get().passed) == ([0, 1], "finished", True)
    assert (rig.link.run, rig.link.is_connected, LinkLease.objects.get().until) == (None, False, None)


def test_another_map_or_source_or_engine_gets_another_run(rig):
    rig.serve(laser_mm=5)
    rig.edit(point_map=POINT_MAP.replace("{holding: 4}", "{holding: 4, scale: 10}"))
    rig.next_run()
    rig.until(lambda: 50 in rig.rows())

    rig.send(simulated=True, laser_mm=6)
    real = rig.next_run()
    rig.until(lambda: 60 in rig.rows())
    assert (real.feed.is_simulated, rig.link.run.feed.is_simulated) == (False, True)
    assert 60 not in without_heartbeats(readings_in(real.feed_pages.all()))

    rig.line.stop_reading()
    eventually(lambda: not rig.line.work())
    Checkpoint.objects.update(snapshot=b"from another version")
    rig.take_over()
    assert rig.next_run().status == "finished"
    rig.until(lambda: rig.link.is_connected)


def test_a_link_waits_for_a_platform_that_has_gone(rig):
    rig.serve(laser_mm=0)
    line, author = store.find_line("hapjeong"), history.Author("kim", Means.ADMIN)
    with history.recorded(author, ["hapjeong"]):
        Line.objects.get(slug="hapjeong").delete()
    rig.until(lambda: rig.link.problem == NO_PLATFORM)
    store.save_line(line)
    rig.until(lambda: rig.rows() == [0, None, 0])
    assert Run.objects.count() == 1
    with history.recorded(author, ["hapjeong"]):
        Platform.objects.filter(slug=INNER).update(name="Renamed")
    rig.next_run()


def test_a_shadow_that_fails_keeps_its_rows_and_says_so(rig, monkeypatch):
    rig.serve(laser_mm=0)
    monkeypatch.setattr("simulation.workers.shadow_record.picture", lambda _: 1 / 0)
    rig.send(laser_mm=1)
    rig.until(lambda: rig.link.run is None)
    run = Run.objects.get()
    assert (run.status, run.error, rig.rows()) == ("failed", "ZeroDivisionError: division by zero", [0, 1, None])
    assert "has failed" in rig.link.problem


def test_a_day_ends_after_three_by_the_links_clock_with_no_train_at_the_platform(rig, monkeypatch):
    rig.serve(laser_mm=0)
    (held,) = rig.line._links.values()
    feed = held._feed
    feed.run.created_at = datetime.fromisoformat("2030-01-01T03:00:01+09:00")

    def is_due(moment):
        with monkeypatch.context() as patched:
            patched.setattr(timezone, "now", lambda: datetime.fromisoformat(f"2030-01-02T{moment}+09:00"))
            return feed.is_due_to_end("Asia/Seoul")

    assert [is_due("02:59"), is_due("03:00")] == [False, True]
    rig.send(train_doors_closed=False)
    rig.until(lambda: feed.shadow.stay)
    assert [is_due("08:59"), is_due("09:00")] == [False, True]


@pytest.mark.parametrize("slug", bundled.line_slugs())
def test_a_run_stores_only_its_own_platform_of_any_line(api, slug):
    line = store.find_line(slug)
    platform = line.platforms[-1]
    run = LinkFeed.open(Link(platform_slug=platform.slug), cut_to(line, platform.slug), None).run
    (station,) = api.get(f"/runs/{run.pk}/layout")["stations"]
    assert ([own["slug"] for own in station["platforms"]], len(run.record.scenario) < 20_000) == ([platform.slug], True)


def test_sound_trains_clear_yesterdays_alarm_but_doors_that_stay_slow_keep_theirs(api):
    link, line = Link(platform_slug=INNER), cut_to(store.find_line("hapjeong"), INNER)
    call, turns = readings_of(simulated_log(count=1)[0]), itertools.count()
    locked_ms = max(later.at_ms for row, later in itertools.pairwise(call) if later.psd_closed > row.psd_closed)

    def standing_after(feed, count, slower_ms):
        for turn in itertools.islice(turns, count):
            start_ms = 1_900_000_000_000 + turn * 2 * HEADWAY_S * 1000
            feed.take([row._replace(at_ms=start_ms + row.at_ms + slower_ms * (row.at_ms >= locked_ms)) for row in call])
        feed.write(feed.run)
        return set(feed.run.alarms.filter(until_ms=None, cleared_ms=None).values_list("kind", flat=True))

    yesterday = LinkFeed.open(link, line, None)
    assert standing_after(yesterday, 6, 0) == set()
    assert standing_after(yesterday, 3, 3_000) == {"doors_slowing"}
    yesterday.shadow.log.emit("sensor_stuck", f"{INNER}/M2", state="on")
    yesterday.write(yesterday.run)
    today = LinkFeed.open(link, line, yesterday)
    assert standing_after(today, 4, 3_000) == {"doors_slowing", "sensor_stuck"}
    assert standing_after(today, 2, 3_000) == {"doors_slowing"}
    assert standing_after(today, 3, 0) == set()
