"""The line spec: an immutable description of a line, free of Django, that the engine runs on."""

from stations.spec.car_type import CarTypeSpec
from stations.spec.demand import CountSpec, DemandSpec, FlowSpec, PassengerSpec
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
    "CountSpec",
    "CrewSpec",
    "CrossingSpec",
    "DemandSpec",
    "DoorLampCircuit",
    "DoorLink",
    "DoorTable",
    "Driving",
    "FlowSpec",
    "InvalidInputError",
    "LaserSpec",
    "Lie",
    "LineSpec",
    "MarkerSpec",
    "PassengerSpec",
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
