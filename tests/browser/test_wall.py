"""The real line on the wall."""

from datetime import UTC, datetime

from playwright.sync_api import expect

from tests.browser.pages import serious

SHARES_SERVICE = True
LINE = "seoul-line-2"


def post_row(service, run_id, psd_closed=1):
    row = {"time": datetime.now(UTC).isoformat(), "sensor_code": 0, "psd_closed": psd_closed, "train_doors_closed": 1}
    service.api.post(f"/shadows/{run_id}/rows", json=[row]).raise_for_status()


def test_a_controller_watches_two_platforms_and_answers_an_alarm(page, service):
    runs = {
        slug: service.api.post(
            "/shadows", params={"platform": slug, "line": LINE, "live": True, "timeout_s": s}
        ).json()["id"]
        for slug, s in (("sadang-inner", 600), ("gangnam-outer", 1))
    }
    try:
        page.goto(f"/field/wall?line={LINE}")
        sound, silent = (page.locator(f'.wall-tile[data-platform="{slug}"]') for slug in runs)
        expect(sound).to_contain_text("no data")
        for run_id in runs.values():
            post_row(service, run_id)
        expect(sound.get_by_role("img", name="PSDs closed")).to_be_visible()
        expect(silent).to_contain_text("stale")
        expect(page.get_by_role("status")).to_contain_text("not live: 1 of 2")

        post_row(service, runs["sadang-inner"], psd_closed=0)
        expect(sound.get_by_role("img", name="PSDs open")).to_be_visible()
        expect(page.locator("[data-alarm]")).to_have_count(2)
        alarm = page.locator("[data-alarm]").first
        expect(alarm).to_have_attribute("data-alarm", "psd_open_without_train")
        assert serious(page) == []
        alarm.get_by_role("button", name="Acknowledge").click()
        expect(page.locator('[data-alarm="psd_open_without_train"] [data-state]')).to_have_text("Acknowledged: admin")

        page.route("**/api/v1/walls/*", lambda route: None)
        expect(page.get_by_role("status")).to_contain_text("the server has not answered")
        sound.get_by_role("link").click()
        expect(page).to_have_url(f"/runs/{runs['sadang-inner']}?view=station")
    finally:
        for run_id in runs.values():
            service.api.post(f"/runs/{run_id}/cancel")
