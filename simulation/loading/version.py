"""Names this version of the engine by its sources, so that no correction can forget to raise a number."""

from hashlib import sha256
from typing import Final

from simulation.loading.compiled import ROOT, SOURCES

# Read at the start, since an upgrade may replace the files under a process that still runs.
_PATHS: Final = sorted(path for name in (*SOURCES, "simulation/studies") for path in (ROOT / name).rglob("*.py"))
_VERSION: Final = sha256(b"".join(path.read_bytes() for path in _PATHS)).hexdigest()[:16]


def engine_version() -> str:
    return _VERSION
