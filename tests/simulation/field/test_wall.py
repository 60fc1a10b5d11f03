"""The wall: each live shadow of a line, and one list of their alarms."""

from datetime import timedelta

from django.utils import timezone

from simulation.models import Feed, Link

HEADER = "time,sensor_code,psd_closed,train_doors_closed"
SHUT, OPEN_AND_EMPTY = "0,1,1", "0,0,1"


def opened(api, platform, *rows, line="hapjeong", live=True):
    text = "\n".join([HEADER, *rows]) if rows else ""
    response = api.client.post(f"/api/v1/shadows?platform={platform}&line={line}&live={live}", text, "text/csv")
    assert response.status_code == 201, response.content
    api.served(run_id := response.json()["id"])
    return run_id


def tiles(api):
    return {tile["platform"]: tile for tile in api.get("/walls/hapjeong")["platforms"]}


def test_the_alarms_of_all_platforms_stand_in_one_list_by_their_time_of_day(api):
    # The later alarm is the sooner after its own feed's first row.
    inner = opened(
        api, "hapjeong-inner", f"2026-03-16T08:00:00+09:00,{SHUT}", f"2026-03-16T08:05:00+09:00,{OPEN_AND_EMPTY}"
    )
    outer = opened(
        api, "hapjeong-outer", f"2026-03-16T08:06:00+09:00,{SHUT}", f"2026-03-16T08:07:00+09:00,{OPEN_AND_EMPTY}"
    )
    listed = lambda: [(a["run_id"], a["time"], a["state"]) for a in api.get("/walls/hapjeong")["alarms"]]  # noqa: E731
    assert listed() == [
        (outer, "2026-03-15T23:07:00Z", "unacknowledged"),
        (inner, "2026-03-15T23:05:00Z", "unacknowledged"),
    ]
    first = api.get("/walls/hapjeong")["alarms"][0]
    api.post(f"/runs/{outer}/alarms/{first['id']}/acknowledge")
    assert [(run_id, state) for run_id, _, state in listed()] == [(inner, "unacknowledged"), (outer, "acknowledged")]
    assert [(tile["feed"], tile["psds_open"], tile["has_train"]) for tile in tiles(api).values()] == [
        ("live", 40, False)
    ] * 2


def test_only_the_live_shadows_of_that_line_are_on_its_wall(api):
    opened(api, "hapjeong-inner", f"0,{OPEN_AND_EMPTY}", live=False)
    api.post(f"/runs/{(stopped := opened(api, 'hapjeong-inner', f'0,{OPEN_AND_EMPTY}'))}/cancel")
    api.served(stopped)
    opened(api, "hapjeong-inner", f"0,{OPEN_AND_EMPTY}", line="seoul-line-2")
    wall = api.get("/walls/hapjeong")
    assert (wall["platforms"], wall["alarms"]) == ([], [])
    assert api.get("/walls") == [{"line": "seoul-line-2", "platforms": 1}]
    assert api.client.get("/api/v1/walls/no-such-line").status_code == 404


def test_an_overdue_feed_is_stale_before_any_worker_has_said_so(api):
    opened(api, "hapjeong-inner", f"0,{SHUT}")
    opened(api, "hapjeong-outer")
    assert {slug: tile["feed"] for slug, tile in tiles(api).items()} == {
        "hapjeong-inner": "live",
        "hapjeong-outer": "waiting",
    }
    Feed.objects.filter(platform="hapjeong-inner").update(silent_at=timezone.now() - timedelta(seconds=1))
    assert tiles(api)["hapjeong-inner"]["feed"] == "stale"


def test_rows_that_no_worker_judges_make_a_feed_stale(api):
    run_id = opened(api, "hapjeong-inner", f"0,{SHUT}")
    for t_s, feed in ((50, "live"), (100, "stale")):
        api.client.post(f"/api/v1/shadows/{run_id}/rows", f"{HEADER}\n{t_s},{SHUT}", "text/csv")
        assert tiles(api)["hapjeong-inner"]["feed"] == feed
    assert tiles(api)["hapjeong-inner"]["problem"] == "Its rows are waiting for a worker."
    api.served(run_id)
    assert tiles(api)["hapjeong-inner"]["feed"] == "live"


def test_a_link_with_no_shadow_yet_has_its_place_unless_it_is_switched_off(api):
    for slug, is_enabled in (("hapjeong-inner", True), ("hapjeong-outer", False)):
        Link.objects.create(line_slug="hapjeong", platform_slug=slug, is_enabled=is_enabled, url="modbus://127.0.0.1:1")
    assert [(slug, tile["feed"], tile["run_id"]) for slug, tile in tiles(api).items()] == [
        ("hapjeong-inner", "waiting", None)
    ]
    assert api.get("/walls") == [{"line": "hapjeong", "platforms": 1}]
