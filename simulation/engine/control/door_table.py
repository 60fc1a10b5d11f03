"""The driverless-door paper's table: what a door does for each state of its four signals.

    DOA  DMC  DOC  DCC
     1    0    1    any   opens
    any   1   any    1    closes
     0    0    0     1    closes, when driven by hand
    any other             stays as it is

As printed, the row 0 1 1 0 also opens a closed PSD, against the paper's own rule that DMC outranks the rest.
"""

from simulation.engine.common.signals import DoorCommand, DoorSignals


def door_order(signals: DoorSignals, by_hand: bool, misprint: bool = False) -> DoorCommand | None:
    """None leaves the door as it is. `misprint` is for a PSD under the table as printed."""
    doa, dmc, doc, dcc = signals.doa, signals.dmc, signals.doc, signals.dcc
    if dmc:
        if dcc:
            return DoorCommand.CLOSE
        return DoorCommand.OPEN if misprint and doc and not doa else None
    if doa and doc:
        return DoorCommand.OPEN
    return DoorCommand.CLOSE if by_hand and dcc and not (doa or doc) else None
