"""Copies the engine to a folder, and compiles it there with mypyc: `python compile_engine.py FOLDER`."""

import os
import shutil
import sys
from pathlib import Path

from mypyc.build import mypycify
from setuptools import setup

# These gain nothing: they run seldom, or look at objects by their fields' names.
LEFT_PLAIN = {"__init__", "snapshot", "alarm_kinds", "event_kinds", "result", "calls"}
LEFT_PLAIN_FOLDERS = {"actions", "shadow"}
# A fused multiply-add rounds once where Python rounds twice, and would change the digest.
C_FLAGS = ["-ffp-contract=off", "-g0", "-w"]


def compile_in(folder: Path) -> None:
    for package in ("simulation", "stations"):
        shutil.copytree(Path(__file__).parent / package, folder / package, dirs_exist_ok=True)
    os.chdir(folder)
    sources = [
        str(path)
        for path in sorted(Path("simulation/engine").rglob("*.py"))
        if path.stem not in LEFT_PLAIN and path.parent.name not in LEFT_PLAIN_FOLDERS
    ]
    flags = ["--ignore-missing-imports", "--follow-imports=silent"]
    modules = mypycify([*flags, *sources], opt_level="2", debug_level="0", group_name="simulation.engine.compiled")
    for module in modules:
        module.extra_compile_args += C_FLAGS
    setup(name="engine", packages=[], ext_modules=modules, script_args=["--quiet", "build_ext", "--inplace"])


if __name__ == "__main__":
    compile_in(Path(sys.argv[1]).resolve())
