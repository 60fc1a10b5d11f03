"""What users stored with each release still opens, whole. An answer may gain fields, and lose or change none."""

import json
import shutil
from pathlib import Path

import pytest

from tests.runs import INNER
from tests.service_process import Service

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.json"))

# Today's advice on an alarm, which is no part of its record.
WORDED_ANEW = ("remedy",)


def narrowed(now, then):
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: then[key] if key in WORDED_ANEW else narrowed(now[key], then[key]) for key in then if key in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(narrowed, now, then))
    return now


def apart_from_its_end(answer):
    """A run and its frames say that it has ended, and why."""
    ending = ("status", "error", "ended_at")
    return {key: value for key, value in answer.items() if key not in ending} if isinstance(answer, dict) else answer


def exports_of(service, run_id):
    names = ("events.csv", "calls.csv", "signals.vcd", f"field-log.csv?platform={INNER}")
    return [service.api.get(f"/runs/{run_id}/{name}").raise_for_status().content for name in names]


def test_the_first_release_is_among_them():
    assert RELEASES[0].name == "0.1.0"


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_its_data_folder_opens_and_its_paused_run_keeps_its_record_and_runs_afresh(release, tmp_path):
    answers = json.loads((release / "answers.json").read_text())
    with Service(shutil.copytree(release / "data", tmp_path / "data"), "--no-demo") as service:
        for path, then in answers.items():
            assert narrowed(service.api.get(path).json(), then) == then, path

        [paused] = [run["id"] for run in answers["/runs"]["runs"] if run["status"] == "paused"]
        exports = exports_of(service, paused)
        service.api.post(f"/runs/{paused}/resume")
        told = service.ended(paused)
        assert (told["status"], told["error"]) == ("failed", told["afresh"]["reason"])
        assert told["error"].startswith("Another version of the engine began this run")
        assert exports_of(service, paused) == exports
        record = {path: then for path, then in answers.items() if path.startswith(f"/runs/{paused}")}
        assert len(record) > 10
        for path, then in record.items():
            now = narrowed(service.api.get(path).json(), then)
            assert apart_from_its_end(now) == apart_from_its_end(then), path

        afresh = service.api.post(service.url + told["afresh"]["url"]).raise_for_status().json()["id"]
        service.api.post(f"/runs/{afresh}/speed", json={"speed": 1000})
        again = [service.begin(then) for path, then in answers.items() if path.endswith("/scenario")]
        assert [service.ended(run_id)["status"] for run_id in (afresh, *again)] == ["finished"] * 4
        given = record[f"/runs/{paused}/scenario"]
        assert narrowed(service.api.get(f"/runs/{afresh}/scenario").json(), given) == given
        assert service.api.post("/imports?slug=again", content=(release / "line.yaml").read_bytes()).is_success
