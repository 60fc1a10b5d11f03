"""The states of ISA-18.2, through the API."""

from datetime import timedelta

import pytest
from django.utils import timezone

from simulation.models import Alarm
from simulation.runs import alarms
from tests.runs import INNER, inject, run, train

# The laser fails from 10 to 20 s, and from 30 to 40 s.
TWICE = [inject("laser_failed", INNER, at_s, for_s=10) for at_s in (10, 30)]


class Desk:
    def __init__(self, api, *actions, **fields):
        self.api, self.run_id, self.t_s = api, api.begin(*actions, **fields), 0

    def at(self, t_s):
        self.api.paused_at(self.run_id, round((t_s - self.t_s) * 20))
        self.t_s = t_s
        return self.row()

    def rows(self, **query):
        return self.api.get(f"/runs/{self.run_id}/alarms", **query)["alarms"]

    def row(self, **query):
        [row] = self.rows(normal=True, **query)
        return row

    def answer(self, how, **body):
        return self.api.post(f"/runs/{self.run_id}/alarms/{self.rows(normal=True)[0]['id']}/{how}", body)


@pytest.fixture
def desk(api):
    return Desk(api, *TWICE)


def test_an_alarm_is_raised_acknowledged_cleared_and_raised_again_in_one_row(desk):
    raised = desk.at(15)
    assert (raised["state"], raised["priority"], raised["subject"]) == ("unacknowledged", "medium", INNER)
    assert (raised["cause"], raised["remedy"]) == ("The laser has failed", "Repair or replace it.")
    acknowledged = desk.answer("acknowledge").json()
    assert (acknowledged["state"], acknowledged["acknowledged_by"]) == ("acknowledged", "operator-0")
    assert acknowledged["acknowledged_at"] >= raised["raised_at"]
    assert (desk.at(25)["state"], desk.rows()) == ("normal", [])
    again = desk.at(35)
    assert (again["id"], again["state"], again["count"], again["acknowledged_by"]) == (
        raised["id"],
        "unacknowledged",
        2,
        None,
    )
    assert (desk.at(45)["state"], desk.answer("acknowledge").json()["state"]) == ("cleared_unacknowledged", "normal")


def test_each_past_state_can_be_looked_up_and_none_changes_the_digest(desk, api):
    desk.at(15)
    desk.answer("acknowledge")
    api.post(f"/runs/{desk.run_id}/resume")
    assert api.served(desk.run_id)["result"]["digest"] == run(*TWICE, trains=[train()], duration_s=100).result["digest"]
    states = [desk.row(t_s=t_s)["state"] for t_s in (12, 15, 25, 35, 45)]
    assert states == ["unacknowledged", "acknowledged", "normal", "unacknowledged", "cleared_unacknowledged"]
    assert desk.rows(t_s=9) == []


def test_what_came_again_unseen_is_not_acknowledged(desk):
    desk.at(35)
    assert desk.answer("acknowledge", count=1).status_code == 409
    assert desk.answer("acknowledge", count=2).json()["state"] == "acknowledged"


def test_a_reminder_of_a_standing_alarm_counts_but_needs_no_new_acknowledgement(api):
    desk = Desk(api, inject("door_lamp_failed", "2001", 40), duration_s=300)
    assert desk.at(100)["count"] == 1
    assert desk.at(200)["count"] == 2
    desk.answer("acknowledge", count=1)
    assert (desk.at(290)["state"], desk.row()["count"]) == ("acknowledged", 4)


@pytest.mark.parametrize(("until_s", "state"), [(35, "unacknowledged"), (45, "normal")])
def test_a_shelved_alarm_stays_quiet_until_its_time_is_up(desk, until_s, state):
    desk.at(15)
    shelved = desk.answer("shelve", for_s=600, reason="Fitters on site").json()
    assert (shelved["shelved_by"], shelved["shelved_for"]) == ("operator-0", "Fitters on site")
    alarms.unshelve_expired()
    assert (desk.at(until_s)["state"], desk.row()["count"]) == ("shelved", 2)
    Alarm.objects.filter(state="shelved").update(shelved_until=timezone.now() - timedelta(seconds=1))
    alarms.unshelve_expired()
    assert (desk.row()["state"], desk.row()["shelved_until"]) == (state, None)


def test_a_hazard_comes_first_and_cannot_be_shelved(api):
    desk = Desk(api, inject("psd_forced_open", f"{INNER}/psd-3"), inject("laser_failed", INNER, 5), trains=[])
    api.served(desk.run_id)
    assert [row["priority"] for row in desk.rows()] == ["critical", "high", "medium"]
    assert desk.answer("shelve", for_s=60).json() == {"detail": "A hazard cannot be shelved."}
    assert desk.answer("shelve", for_s=100_000).json()["detail"][0]["field"] == "for_s"
    assert api.post(f"/runs/{desk.run_id}/alarms/999/acknowledge").json() == {"detail": "There is no such alarm."}
