from simulation.models.alarm import Alarm, AlarmState
from simulation.models.audit import AuditEntry, Deed
from simulation.models.record import RECORD_FORMAT, Checkpoint, Keyframe, LiveAction, Record, Reel, StoredEvent
from simulation.models.run import ENDED, Run, Status, Wanted

__all__ = [
    "ENDED",
    "RECORD_FORMAT",
    "Alarm",
    "AlarmState",
    "AuditEntry",
    "Checkpoint",
    "Deed",
    "Keyframe",
    "LiveAction",
    "Record",
    "Reel",
    "Run",
    "Status",
    "StoredEvent",
    "Wanted",
]
