"""Compiles the engine with mypyc, unless that is done, and prints the folder. Exit status 1 leaves it plain Python."""

import os
import shutil
import sys
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from simulation.loading import compiled

# These gain nothing: they run seldom, or go by the names and types of fields, which compiling erases.
LEFT_PLAIN = {"__init__", "snapshot", "alarm_kinds", "remedies", "result", "reading"}
LEFT_PLAIN_FOLDERS = {"actions"}
# A fused multiply-add rounds once where Python rounds twice, and would change the digest.
SAME_ROUNDING = ["-ffp-contract=off"]
# Hidden symbols and no PLT make calls direct, within the engine and into Python.
C_FLAGS = [*SAME_ROUNDING, "-fvisibility=hidden", "-fno-plt", "-g0", "-w"]


def compile_here() -> None:
    from mypyc.build import mypycify
    from setuptools import setup

    sources = [
        str(path)
        for path in sorted(Path("simulation/engine").rglob("*.py"))
        if path.stem not in LEFT_PLAIN and path.parent.name not in LEFT_PLAIN_FOLDERS
    ]
    flags = ["--ignore-missing-imports", "--follow-imports=silent"]
    modules = mypycify([*flags, *sources], opt_level="1", debug_level="0", group_name="simulation.engine.compiled")
    for module in modules:
        module.extra_compile_args += C_FLAGS
    setup(name="engine", packages=[], ext_modules=modules, script_args=["--quiet", "build_ext", "--inplace"])


def main() -> None:
    folder = compiled.folder().resolve()
    if not folder.is_dir():
        print("Compiling the engine. That takes a minute or two.", file=sys.stderr)
        with TemporaryDirectory() as work, redirect_stdout(sys.stderr):
            for package in ("simulation", "stations"):
                shutil.copytree(
                    compiled.ROOT / package, Path(work, package), ignore=shutil.ignore_patterns("__pycache__")
                )
            os.chdir(work)
            compile_here()
            for older in folder.parent.glob("[0-9a-f]" * len(folder.name)):
                shutil.rmtree(older)
            # By way of another name, so that nobody finds half of it.
            shutil.copytree("simulation/engine", folder.with_suffix(".new") / "engine", dirs_exist_ok=True)
            folder.with_suffix(".new").rename(folder)
    print(folder)


if __name__ == "__main__":
    main()
