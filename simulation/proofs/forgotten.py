"""What no search keeps from one step to the next: logs, monitors, chance, and timers that only raise an alarm."""

from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.events import EventLog
from simulation.engine.control.ats import Ats, Duty
from simulation.engine.control.braking_curves import Descents
from simulation.engine.control.regulator import Regulator
from simulation.engine.control.routes import Route
from simulation.engine.control.schedule import Schedule
from simulation.engine.control.start_interlock import StartInterlock
from simulation.engine.control.waits import Waits
from simulation.engine.monitors.doors import CallMonitor, OpenTrackMonitor
from simulation.engine.monitors.movement import MovementMonitor
from simulation.engine.plant.balise_reader import BaliseReader
from simulation.engine.plant.traffic import Traffic
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.proofs.rewinder import EVERY_FIELD, Forgotten

# The start interlock works these out anew at the start of each tick, as it does all of its own.
TRAIN_LINES: Final = ("may_go_forward", "may_go_back")
ALWAYS: Final[Forgotten] = {
    **dict.fromkeys((EventLog, CallMonitor, OpenTrackMonitor, MovementMonitor, Traffic, Waits), EVERY_FIELD),
    # Every rate is 0 or 1, the lines have no balise, and no train has a timetable or a headway.
    **dict.fromkeys((Stream, BaliseReader, Ats, Regulator), EVERY_FIELD),
    Duty: ("nominal_due_s", "lost_s", "late_s", "headway_s"),
    Route: ("queued_ms",),
    Schedule: ("nominal_due_s",),
    StartInterlock: ("forward", "back", "not_forward", "not_back"),
    Descents: ("by_permille",),
    ManualCab: ("logged_relays", "logged_contacts"),
}
