"""The line spec: an immutable description of a line, free of Django, that the engine runs on."""

from stations.spec.car_type import CarTypeSpec
from stations.spec.line import CrewSpec, DoorLampCircuit, LineSpec, ServiceSpec, StationSpec
from stations.spec.platform import (
    LaserSpec,
    MarkerSpec,
    PlatformSpec,
    PsdSpec,
    SensorSpec,
    Side,
    StopDetection,
    StopMarkSpec,
    Tolerance,
)
from stations.spec.problems import InvalidInputError, Problem
from stations.spec.signalling import DoorLink, DoorTable, SignallingSpec
from stations.spec.timetable import Driving, TimetableSpec, TripSpec
from stations.spec.track import BaliseSpec, CrossingSpec, Lie, PointsSpec, RouteSpec, SettingSpec, SlipSpec, TrackSpec

__all__ = [
    "BaliseSpec",
    "CarTypeSpec",
    "CrewSpec",
    "CrossingSpec",
    "DoorLampCircuit",
    "DoorLink",
    "DoorTable",
    "Driving",
    "InvalidInputError",
    "LaserSpec",
    "Lie",
    "LineSpec",
    "MarkerSpec",
    "PlatformSpec",
    "PointsSpec",
    "Problem",
    "PsdSpec",
    "RouteSpec",
    "SensorSpec",
    "ServiceSpec",
    "SettingSpec",
    "Side",
    "SignallingSpec",
    "SlipSpec",
    "StationSpec",
    "StopDetection",
    "StopMarkSpec",
    "TimetableSpec",
    "Tolerance",
    "TrackSpec",
    "TripSpec",
]
