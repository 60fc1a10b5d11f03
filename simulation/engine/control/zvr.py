"""ZVR, the zero-velocity relay: its back contact holds DMC high while the wheels turn, whatever the ATC says."""

from simulation.engine.common.signals import DoorSignals


def through_zvr(signals: DoorSignals, zvr: bool, doc_stuck_on: bool) -> DoorSignals:
    """The signals as they are in the train's wiring."""
    if (zvr or signals.dmc) and not doc_stuck_on:
        return signals
    return DoorSignals(signals.doa, signals.dmc or not zvr, signals.doc or doc_stuck_on, signals.dcc)
