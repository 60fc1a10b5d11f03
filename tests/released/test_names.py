"""Every module, class and function of a release still imports under the name that it had."""

from importlib import import_module
from pathlib import Path

from simulation.loading.moved import MOVED

RELEASED = [line.split() for line in Path(__file__).with_name("names.txt").read_text().splitlines()]


def test_every_released_name_imports():
    assert len(RELEASED) > 250
    lacking = [
        (module, name) for module, *names in RELEASED for name in names if not hasattr(import_module(module), name)
    ]
    assert lacking == []


def test_an_old_name_gives_the_very_same_module():
    for old, new in MOVED.items():
        assert import_module(old) is import_module(new)
        assert import_module(old).__name__ == new
