"""What users stored with each release still opens, whole. An answer may gain fields, and lose or change none."""

import json
import shutil
from pathlib import Path

import pytest

from tests.service_process import Service

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.json"))


def narrowed(now, then):
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: narrowed(now[key], then[key]) for key in then if key in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(narrowed, now, then))
    return now


def test_the_first_release_is_among_them():
    assert RELEASES[0].name == "0.1.0"


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_its_data_folder_opens_replays_and_runs_again(release, tmp_path):
    answers = json.loads((release / "answers.json").read_text())
    with Service(shutil.copytree(release / "data", tmp_path / "data"), "--no-demo") as service:
        for path, then in answers.items():
            assert narrowed(service.api.get(path).json(), then) == then, path

        [paused] = [run["id"] for run in answers["/runs"]["runs"] if run["status"] == "paused"]
        service.api.post(f"/runs/{paused}/speed", json={"speed": 1000})
        service.api.post(f"/runs/{paused}/resume")
        again = [service.begin(then) for path, then in answers.items() if path.endswith("/scenario")]
        assert [service.ended(run_id)["status"] for run_id in (paused, *again)] == ["finished"] * 4
        assert service.api.post("/imports?slug=again", content=(release / "line.yaml").read_bytes()).is_success
