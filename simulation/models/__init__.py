from simulation.models import health, link, saved_map  # noqa: F401
from simulation.models.alarm import Alarm, AlarmState
from simulation.models.audit import AuditEntry, Deed
from simulation.models.feed import Feed, FeedPage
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
from simulation.models.study import Study, StudyCase, StudyPart

__all__ = [
    "ENDED",
    "RECORD_FORMAT",
    "Alarm",
    "AlarmState",
    "AuditEntry",
    "Checkpoint",
    "Deed",
    "Feed",
    "FeedPage",
    "FollowUp",
    "Keyframe",
    "LiveAction",
    "Outdated",
    "Record",
    "Reel",
    "Run",
    "SignalPage",
    "Status",
    "StoredEvent",
    "Study",
    "StudyCase",
    "StudyPart",
    "Wanted",
]
