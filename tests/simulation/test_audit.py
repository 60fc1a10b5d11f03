from simulation.models import AuditEntry, Deed
from tests.runs import INNER, inject


def test_all_that_an_operator_does_is_logged_and_outlives_the_run(api, engineer):
    run_id = api.begin(inject("laser_failed", INNER), speed=1, name="Trial")
    api.paused_at(run_id, 20)
    alarm = f"alarms/{api.get(f'/runs/{run_id}/alarms')['alarms'][0]['id']}"
    orders = {
        "actions": {"do": "hold", "target": "2001"},
        "follow-ups/withdraw": {},
        "speed": {"speed": 2},
        f"{alarm}/acknowledge": {},
        f"{alarm}/shelve": {"for_s": 60},
        f"{alarm}/unshelve": {},
        "branch": {"at_s": 1},
        "resume": {},
        "cancel": {},
    }
    for path, body in orders.items():
        assert api.post(f"/runs/{run_id}/{path}", body).status_code < 300
    assert api.post(f"/runs/{run_id}/pause").status_code == 409
    api.served(run_id)
    engineer.post("/admin/simulation/run/", {"action": "delete_selected", "_selected_action": [run_id], "post": "yes"})

    entries = api.get("/audit")["entries"]
    # The tests of the links and of the doors' health have the others.
    of_runs = [deed for deed in Deed.values if not any(word in deed for word in ("link", "repair", "figures"))]
    assert sorted(entry["deed"] for entry in entries) == sorted(of_runs)
    assert (entries[0]["deed"], entries[0]["user"], entries[0]["run_name"]) == ("delete", "kim", "Trial")
    [action] = api.get("/audit", run_id=run_id, deed="action", user="operator-0")["entries"]
    assert (action["details"], action["sim_s"]) == ({"do": "hold", "target": "2001"}, 1)


def test_not_even_an_engineer_can_change_the_log(api, engineer):
    api.begin()
    page = f"/admin/simulation/auditentry/{AuditEntry.objects.get().pk}"
    assert "Started the run" in engineer.get(f"{page}/change/").text
    assert [engineer.post(f"{page}/{verb}/", {"post": "yes"}).status_code for verb in ("change", "delete")] == [
        403,
        403,
    ]
