from simulation.models.alarm import Alarm, AlarmState
from simulation.models.audit import AuditEntry, Deed
from simulation.models.feed import Feed, FeedPage
from simulation.models.health import HealthCall, HealthDay, HealthLog, HealthPlatform, Repair
from simulation.models.link import NEEDS_WORKER, Link, LinkLease, held_lines
from simulation.models.record import (
    RECORD_FORMAT,
    Checkpoint,
    FollowUp,
    Keyframe,
    LiveAction,
    Record,
    Reel,
    SignalPage,
    StoredEvent,
)
from simulation.models.run import ENDED, Outdated, Run, Status, Wanted
from simulation.models.saved_map import SavedMap
from simulation.models.study import Study, StudyCase, StudyPart

__all__ = [
    "ENDED",
    "NEEDS_WORKER",
    "RECORD_FORMAT",
    "Alarm",
    "AlarmState",
    "AuditEntry",
    "Checkpoint",
    "Deed",
    "Feed",
    "FeedPage",
    "FollowUp",
    "HealthCall",
    "HealthDay",
    "HealthLog",
    "HealthPlatform",
    "Keyframe",
    "Link",
    "LinkLease",
    "LiveAction",
    "Outdated",
    "Record",
    "Reel",
    "Repair",
    "Run",
    "SavedMap",
    "SignalPage",
    "Status",
    "StoredEvent",
    "Study",
    "StudyCase",
    "StudyPart",
    "Wanted",
    "held_lines",
]
