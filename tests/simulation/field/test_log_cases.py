"""One simulated log in the forms that historians export. Each must give the same calls and the same finding."""

import pytest

from simulation.field.findings import judge
from simulation.field.log_reader import read_log
from tests.field_logs import kinds_in
from tests.log_forms import CASES
from tests.runs import CAR_TYPES, line_of

TO_THE_SECOND = ("korean-times", "newest-first")


def judged(name):
    line = line_of("hapjeong")
    return judge(read_log((CASES / f"{name}.csv").read_bytes(), CAR_TYPES), line, line.platforms[0], 900)


@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.csv") if "polled" not in path.stem))
def test_every_form_gives_the_two_calls_and_the_one_finding(name):
    result = judged(name)
    open_s = [call["train_doors_closed_s"] - call["train_doors_opened_s"] for call in result["calls"]]
    assert [call["verdict"] for call in result["calls"]] == ["good", "good"]
    assert open_s == pytest.approx([32.9, 32.9], abs=1 if name in TO_THE_SECOND else 0.002)
    assert kinds_in(result) == ["feed_silent"] * (name == "date-column") + ["departed_psd_unopened"]
    assert result["calls"][0]["time"].startswith("2026-03-16T14:03:43")
    assert (result["late_rows"], result["warnings"]) == (0, [])


@pytest.mark.parametrize("name", ["polled-position", "polled-verdict"])
def test_a_healthy_call_that_is_polled_gives_no_finding(name):
    result = judged(name)
    assert kinds_in(result) == []
    assert [call["verdict"] for call in result["calls"]] in (["good"], ["unknown"])
