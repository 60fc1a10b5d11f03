"""Calls' figures, as the worker keeps them from uploads and feeds."""

from datetime import date, datetime, timedelta, timezone
from random import Random

import msgspec
import pytest
from django.utils import timezone as clock

from simulation.health import ledger
from simulation.health.keeping import keep_calls
from simulation.health.sums import Sums
from simulation.models import Feed, HealthCall, HealthDay, HealthLog, Run
from tests.door_logs import MONDAY, Doors, from_day, local, seconds
from tests.runs import INNER

DOORS = Doors(count=4, calls=4)
LUMPED = {"signals": ("all",)}
SEOUL = timezone(timedelta(hours=9))


def upload(api, text="", live=False, name="log"):
    response = api.client.post(f"/api/v1/shadows?platform={INNER}&live={live}&name={name}", text, "text/csv")
    assert response.status_code == 201, response.content
    return api.served(response.json()["id"])["id"]


def feed(api, run_id, header, *batches):
    for rows in batches:
        assert (
            api.client.post(f"/api/v1/shadows/{run_id}/rows", "\n".join([header, *rows]), "text/csv").status_code == 202
        )
        api.served(run_id)


def days(is_simulated=False):
    stored = HealthDay.objects.filter(platform__is_simulated=is_simulated).order_by("day")
    return {each.day: msgspec.msgpack.decode(each.sums, type=Sums) for each in stored}


def calls(is_simulated=False):
    return [sums.calls for sums in days(is_simulated).values()]


def in_zone(zone):
    return lambda day, at_s: datetime.fromisoformat(local(day, at_s)).replace(tzinfo=SEOUL).astimezone(zone).isoformat()


def epoch_seconds(day, at_s):
    return f"{datetime.fromisoformat(in_zone(SEOUL)(day, at_s)).timestamp():.3f}"


def test_an_upload_is_kept_by_day_and_outlives_its_run(api, monkeypatch):
    monkeypatch.setattr("simulation.workers.listener.READINGS_PER_ROUND", 130)
    Run.objects.get(pk=upload(api, DOORS.text(0, 2, **LUMPED))).delete()
    assert {day: sums.calls for day, sums in days().items()} == {MONDAY: 4, MONDAY + timedelta(days=2): 4}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({}, {}),
        ({}, {"stamp": lambda day, at_s: local(day, int(at_s))}),
        ({}, {"stamp": in_zone(SEOUL)}),
        ({"stamp": in_zone(SEOUL)}, {"stamp": in_zone(timezone(timedelta()))}),
        ({"stamp": in_zone(SEOUL)}, {"stamp": epoch_seconds}),
    ],
    ids=["the same", "whole seconds", "with its zone", "in another zone", "from the epoch"],
)
def test_overlapping_logs_count_each_call_once_until_one_is_removed(api, first, second):
    upload(api, DOORS.text(0, 1, **LUMPED, **first))
    upload(api, DOORS.text(1, 2, **LUMPED, **second))
    assert sum(calls()) == 12
    ledger.remove(HealthLog.objects.earliest("id"))
    assert calls() == [4, 4]


def test_a_log_with_no_dates_is_todays_or_its_names_and_counts_once_whenever_it_comes(api):
    text = DOORS.text(0, stamp=seconds, **LUMPED)
    upload(api, text, name="psd_2025-11-03")
    upload(api, text)
    assert list(days()) == [date(2025, 11, 3)]
    upload(api, Doors(count=4, calls=4, slower={0: from_day(0, 0.5)}).text(0, stamp=seconds, **LUMPED))
    assert {day: sums.calls for day, sums in days().items()} == {date(2025, 11, 3): 4, clock.localdate(): 4}


def test_simulated_figures_stand_apart_even_if_a_feed_says_so_late(api):
    upload(api, DOORS.text(0, **LUMPED))
    live, (header, *rows) = upload(api, live=True), DOORS.text(1, **LUMPED).splitlines()
    feed(api, live, header, rows[: len(rows) // 2 + 5])
    assert (calls(), calls(True)) == ([4, 2], [])
    feed(api, live, f"{header},source", [f"{row},simulated" for row in rows[len(rows) // 2 + 5 :]])
    assert (calls(), calls(True)) == ([4], [4])


def test_late_rows_leave_the_figures_of_the_whole_file(api):
    text = DOORS.text(0, **LUMPED)
    header, *rows = text.splitlines()
    upload(api, text)
    whole = days()
    ledger.remove(HealthLog.objects.get())
    batches = [rows[first : first + 45] for first in range(0, len(rows), 45)]
    Random(4).shuffle(batches)
    feed(api, upload(api, live=True), header, *batches)
    assert (days(), HealthCall.objects.count()) == (whole, 4)


def test_a_train_that_is_still_there_counts_once_the_log_ends_and_one_that_was_there_before_it_does_not(api):
    header, *rows = DOORS.text(0, **LUMPED).splitlines()
    open_rows = [index for index, row in enumerate(rows) if row.endswith(",0,0")]
    upload(api, "\n".join([header, *rows[open_rows[0] : open_rows[-1] + 3]]))
    assert calls() == [3]


def test_removed_calls_stay_out_while_their_feed_goes_on(api):
    live, (header, *rows) = upload(api, live=True), DOORS.text(0, **LUMPED).splitlines()
    feed(api, live, header, rows[: len(rows) // 4 + 5])
    assert ledger.remove(HealthLog.objects.get()) == 1
    feed(api, live, header, rows[len(rows) // 4 + 5 :])
    assert calls() == [3]


def test_it_costs_one_query_at_most_while_no_call_ends(api, django_assert_num_queries):
    run = Run.objects.get(pk=upload(api, DOORS.text(0, **LUMPED), live=True))
    own = Feed.objects.get(run=run)
    with django_assert_num_queries(1):
        keep_calls(run, own, [])
        keep_calls(run, own, [{"seq": run.event_count + 1, "kind": "verdict"}])
