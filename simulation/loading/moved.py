"""A module that has moved still imports under its released name, as the very same module."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Final

MOVED: Final = {
    "simulation.compiled": "simulation.loading.compiled",
    "simulation.engine.alarm_kinds": "simulation.engine.common.alarm_kinds",
    "simulation.engine.annunciator": "simulation.engine.wiring.annunciator",
    "simulation.engine.calls": "simulation.engine.readout.calls",
    "simulation.engine.chance": "simulation.engine.common.chance",
    "simulation.engine.clock": "simulation.engine.common.clock",
    "simulation.engine.dispatch": "simulation.engine.control.dispatch",
    "simulation.engine.driverless_cab": "simulation.engine.wiring.driverless_cab",
    "simulation.engine.dynamics": "simulation.engine.common.dynamics",
    "simulation.engine.event_kinds": "simulation.engine.common.event_kinds",
    "simulation.engine.events": "simulation.engine.common.events",
    "simulation.engine.lineside": "simulation.engine.wiring.lineside",
    "simulation.engine.manual_cab": "simulation.engine.wiring.manual_cab",
    "simulation.engine.messages": "simulation.engine.common.messages",
    "simulation.engine.onboard": "simulation.engine.wiring.onboard",
    "simulation.engine.picture": "simulation.engine.readout.picture",
    "simulation.engine.result": "simulation.engine.readout.result",
    "simulation.engine.shadow.reading": "simulation.engine.common.reading",
    "simulation.engine.signal_logger": "simulation.engine.readout.signal_logger",
    "simulation.engine.signals": "simulation.engine.common.signals",
    "simulation.engine.surroundings": "simulation.engine.wiring.surroundings",
    "simulation.engine.visit": "simulation.engine.wiring.visit",
    "simulation.engine.way": "simulation.engine.common.way",
    "simulation.engine.wayside": "simulation.engine.wiring.wayside",
    "simulation.field.listener": "simulation.workers.listener",
    "simulation.field.pages": "simulation.runs.reading_pages",
    "simulation.layout": "simulation.reports.layout",
    "simulation.metrics": "simulation.streaming.metrics",
    "simulation.published": "simulation.api.published",
    "simulation.report": "simulation.reports.terminal",
    "simulation.runs.runner": "simulation.workers.runner",
}


class MovedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        # The import statement hands out whatever it finds here afterwards.
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
