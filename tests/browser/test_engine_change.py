"""The page of a run that another engine began says so, and starts it afresh."""

import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.browser.pages import paused_run, press, serious, step
from tests.runs import scenario


def test_resuming_an_old_run_gives_the_reason_and_a_button_that_runs_it_afresh(page, service):
    run_id = paused_run(service, scenario())
    step(service, run_id, 20)
    with closing(sqlite3.connect(service.data / "twin.sqlite3", timeout=30)) as database, database:
        ageing = "UPDATE simulation_run SET engine = 'older', digest = 'other' WHERE id = ?"
        database.execute(ageing, [run_id.replace("-", "")])
    page.goto(f"/runs/{run_id}")
    press(page, "Resume")
    expect(page.locator(".afresh")).to_contain_text("Another version of the engine began this run")
    expect(page.get_by_role("button", name="Branch from here…")).to_have_count(0)
    assert serious(page) == []
    press(page, "Run afresh")
    expect(page.locator("[data-status]")).to_contain_text("running")
    expect(page.locator(".afresh")).to_have_count(0)
    assert run_id not in page.url
