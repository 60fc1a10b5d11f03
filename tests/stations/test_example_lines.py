"""The bundled single track and scissors terminus keep their timetables."""

import pytest

from simulation import examples
from simulation.scenario.setup import prepare
from simulation.scenario.trial import trial_of
from stations.spec.advice import line_warnings
from tests.runs import line_of, run_on


@pytest.mark.parametrize(
    ("slug", "timetable", "duration_s", "calls"),
    [("single-track", "morning", 3_500, 43), ("scissors-terminus", "peak", 1_200, 15)],
)
def test_every_trip_runs_on_time_with_nothing_to_report(slug, timetable, duration_s, calls):
    assert line_warnings(line_of(slug)) == []
    outcome = run_on(slug, trains=[], timetable=timetable, duration_s=duration_s)
    result = outcome.result
    assert (outcome.hazards, outcome.alarms, result["warnings"], result["not_entered"]) == ([], [], [], [])
    assert all(train["finished"] for train in result["trains"])
    assert len(result["calls"]) == calls
    assert max(call["late_s"] for call in result["calls"]) < 5


def test_in_the_scissors_example_one_train_waits_for_the_diamond():
    scenario = examples.find("scissors").scenario
    outcome = run_on(scenario["line"], *scenario["actions"], trains=[], timetable="peak", duration_s=450)
    keys = [(e["kind"], e["train"]) for e in outcome.events if e["subject"] == "X1" and e["kind"] != "key_requested"]
    assert keys[:3] == [("key_granted", "302"), ("key_released", "302"), ("key_granted", "301")]
    assert any("crossing X1, which train 302 holds" in event["message"] for event in outcome.events)
    assert (outcome.hazards, outcome.alarms) == ([], [])


@pytest.mark.parametrize("slug", ["single-track", "scissors-terminus", "yizhuang"])
def test_the_admins_run_this_takes_the_line_and_each_of_its_platforms(slug):
    line = line_of(slug)
    for platform in (None, *(each.slug for each in line.platforms)):
        setup = prepare(trial_of(line, platform).model_copy(update={"line": line}))
        assert setup.scenario.trains or setup.scenario.fleet or setup.scenario.timetable
