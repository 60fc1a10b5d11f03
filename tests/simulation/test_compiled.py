"""The compiled engine against the plain one."""

import json
import os
import subprocess
import sys

import pytest

from simulation.loading import compiled
from tests.runs import IS_COMPILED, example_digests

needs_both = pytest.mark.skipif(not IS_COMPILED and "CI" not in os.environ, reason="the engine is not compiled")


def in_plain_python(*arguments):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST")}
    done = subprocess.run(
        [sys.executable, *arguments],
        env=environment | {"TWIN_COMPILE": "0"},
        cwd=compiled.ROOT,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@needs_both
def test_every_example_gives_the_same_digest_in_both():
    script = "import json; from tests.runs import *; print(json.dumps([IS_COMPILED, example_digests()]))"
    assert (IS_COMPILED, json.loads(in_plain_python("-c", script))) == (True, [False, example_digests()])


@needs_both
@pytest.mark.long
def test_the_tests_that_patch_the_engine_pass_in_plain_python():
    assert " passed" in in_plain_python(
        "-m", "pytest", "-q", "-m", "plain", "tests/simulation/engine", "tests/simulation/proofs"
    )


def test_an_edit_of_the_engine_leaves_the_compiled_copy_unused(tmp_path, monkeypatch):
    monkeypatch.delenv("TWIN_COMPILE", raising=False)
    monkeypatch.setattr(compiled, "ROOT", tmp_path)
    monkeypatch.setattr(compiled, "BUILD", tmp_path / "build")
    source = tmp_path / "simulation/engine/clock.py"
    source.parent.mkdir(parents=True)
    source.write_text("TICK_MS = 50")
    (tmp_path / "compile_engine.py").touch()
    compiled.folder().mkdir(parents=True)
    assert compiled.find() == [str(compiled.folder())]
    source.write_text("TICK_MS = 25")
    assert compiled.find() == []
