"""Where a checkout keeps its compiled engine. The folder is named after the sources, so a stale one is never used."""

import os
import sys
from hashlib import sha256
from pathlib import Path

ROOT = Path(__file__).parents[2]
BUILD = Path(os.environ.get("TWIN_BUILD_DIR") or ROOT / "build" / "engine")
# mypyc copies constants from the last two into the engine.
SOURCES = ("simulation/engine", "simulation/scenario", "stations/spec")


def folder() -> Path:
    fingerprint = sha256(sys.version.encode() + (ROOT / "compile_engine.py").read_bytes())
    for path in sorted(path for name in SOURCES for path in (ROOT / name).rglob("*.py")):
        fingerprint.update(path.read_bytes())
    return BUILD / fingerprint.hexdigest()[:16]


def find() -> list[str]:
    """What to search before the sources. A wheel has its compiled modules beside them, and needs nothing."""
    is_wanted = BUILD.is_dir() and os.environ.get("TWIN_COMPILE") != "0"
    return [str(found)] if is_wanted and (found := folder()).is_dir() else []
