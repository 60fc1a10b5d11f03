"""Previews, remembered maps and live batches, through the API."""

import json
from random import Random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from simulation.field import feeds
from simulation.models import Feed, Run
from simulation.runs.reading_pages import feed_readings
from stations.documents import read_document
from tests.field_logs import kinds_in
from tests.log_forms import CASES, HEADER, csv_of, plain, read, site_log, site_map, tag_rows
from tests.runs import INNER

MAP = f"/lines/hapjeong/platforms/{INNER}/point-map"


def sent(api, path, text=None, point_map=None, query=""):
    form = {"file": SimpleUploadedFile("log.csv", text.encode())} if text else {}
    form |= {"map": json.dumps(point_map)} if point_map else {}
    return api.client.post(f"/api/v1{path}?platform={INNER}&{query}", form)


def stored(run_id):
    return feed_readings(Run.objects.get(pk=run_id), 0, 10**9)


def batch(api, run_id, text):
    return api.client.post(f"/api/v1/shadows/{run_id}/rows", text, "text/csv")


def test_a_preview_offers_guesses_and_a_map_is_remembered(api):
    preview = sent(api, "/logs/preview", site_log()).json()
    assert preview["columns"] == {"time": "Stamp", "tag": "Pt", "value": "Reading", "quality": "Flag"}
    assert len(preview["lacking"]) == 3
    guesses = {each["name"]: each["guess"] for each in preview["names"] if ".IN." in each["name"]}
    point_map = {"signals": {use["signal"]: {"tag": tag, "invert": use["invert"]} for tag, use in guesses.items()}}
    assert point_map == site_map()
    assert sent(api, "/shadows", site_log()).status_code == 422

    sent(api, "/shadows", site_log(), point_map, "remember_map=false")
    assert api.client.get(f"/api/v1{MAP}").status_code == 404
    sent(api, "/shadows", site_log(), point_map)
    again = sent(api, "/logs/preview", site_log()).json()
    assert (again["lacking"], again["uses_remembered_map"], again["first_time"]) == (
        [],
        True,
        "2026-03-16T14:03:11.000",
    )
    run_id = sent(api, "/shadows", site_log()).json()["id"]
    api.served(run_id)
    shadow = api.get(f"/shadows/{run_id}")
    assert kinds_in(shadow) == ["departed_psd_unopened"]
    assert [text[:23] for text in shadow["warnings"]] == ["The log is read by the ", "These tags are not used"]
    assert sent(api, "/shadows", csv_of(HEADER, plain())).json()["warnings"] == []


def test_a_map_is_saved_downloaded_and_forgotten(api, client_for):
    point_map = {"signals": {"psd_closed": {"column": "닫힘: 1", "bit": 0}, "Ma": {"tag": "0x1F", "invert": True}}}
    for client, status in ((client_for("viewer"), 403), (api.client, 200)):
        assert client.put(f"/api/v1{MAP}", point_map, "application/json").status_code == status
    assert api.get(MAP)["point_map"] == read_document(api.post("/logs/point-map.yaml", point_map).content) == point_map
    assert [api.client.delete(f"/api/v1{MAP}").status_code for _ in range(2)] == [204, 404]
    refused = sent(api, "/shadows", site_log(), {"signals": {"psd_close": {"tag": "x"}}}).json()
    assert refused["detail"][0]["field"] == "map.signals.psd_close"


def test_a_preview_asks_for_the_order_of_ambiguous_dates(api):
    text = csv_of(HEADER, [("03/04/2026 08:00:00", 0, 1, 1)])
    assert sent(api, "/logs/preview", text).json()["date_orders"] == ["dmy", "mdy"]
    preview = sent(api, "/logs/preview", text, query="date_order=dmy&time_zone=KST").json()
    assert preview["first_time"] == "2026-04-03T08:00:00.000+09:00"
    assert sent(api, "/logs/preview", text, query="time_zone=Asia/Soul").status_code == 422


def test_doors_are_known_by_car_and_door(api):
    names = sent(api, "/logs/preview", "time,2-1 closed,10-4 closed,11-1 closed\n1,1,1,1").json()["names"]
    assert [[use["signal"] for use in each["uses"]] for each in names] == [["psd_5_closed"], ["psd_40_closed"], []]


def test_a_stored_log_shows_the_times_of_a_clock_that_stepped(api):
    rows = [(moment.replace(hour=14 - (at > 164)), *rest) for at, (moment, *rest) in enumerate(plain())]
    run_id = sent(api, "/shadows", csv_of(HEADER, rows)).json()["id"]
    api.served(run_id)
    shadow = api.get(f"/shadows/{run_id}")
    assert [call["time"][11:19] for call in shadow["calls"]] == ["14:03:43", "13:05:43"]
    assert kinds_in(shadow) == ["departed_psd_unopened"]


@pytest.mark.parametrize("form", ["tags", "blanks"])
def test_batches_build_on_each_other_even_late_and_twice(api, form):
    text = site_log() if form == "tags" else (CASES / "blank-is-unchanged.csv").read_text()
    point_map = site_map() if form == "tags" else None
    header, *rows = text.splitlines()
    times = list(dict.fromkeys(row[:23] for row in rows))
    parts = [[row for row in rows if row[:23] in times[at : at + 25]] for at in range(0, len(times), 25)]
    parts += parts[::3]
    Random(3).shuffle(parts)
    run_id = sent(api, "/shadows", None, point_map, "live=true").json()["id"]
    answers = [batch(api, run_id, "\n".join([header, *part])).json() for part in parts]
    assert stored(run_id) == read(text, point_map).readings
    assert sum(each["accepted"] for each in answers) == len(stored(run_id))


def test_a_batch_may_give_one_signal_after_a_silence(api):
    run_id = sent(api, "/shadows", csv_of(HEADER, [(1, 63, 1, 1)]), query="live=true").json()["id"]
    Feed.objects.update(silent_at="2020-01-01T00:00Z")
    feeds.mark_silent()
    assert batch(api, run_id, '[{"time": 2, "psd_closed": false}]').status_code == 202
    assert batch(api, run_id, "time,tag,value,quality\n3,train_doors_closed,0,0").status_code == 202
    assert batch(api, run_id, "time,tag,value\n4,elsewhere,0").json()["accepted"] == 0
    assert batch(api, run_id, '[{"time": 5, "psd_closd": true}]').status_code == 422
    assert [(*each[:4], each.is_silence, bool(each.unknown)) for each in stored(run_id)] == [
        (1_000, 63, True, True, False, False),
        (1_000, 63, True, True, True, False),
        (2_000, 63, False, True, False, False),
        (3_000, 63, False, True, False, True),
    ]


def test_a_feed_of_tags_may_begin_with_any(api):
    run_id = sent(api, "/shadows", query="live=true", point_map={"signals": {}}).json()["id"]
    for row in tag_rows()[:12]:
        assert batch(api, run_id, csv_of(["time", "tag", "value"], [row])).status_code == 202
    assert stored(run_id)[-1][1:] == read(csv_of(HEADER, plain()[:3])).readings[-1][1:]
