"""The line spec: an immutable description of a line, free of Django, that the engine runs on."""

from stations.spec.car_type import CarTypeSpec
from stations.spec.line import CrewSpec, DoorLampCircuit, LineSpec, ServiceSpec, StationSpec, TrackSpec
from stations.spec.platform import LaserSpec, PlatformSpec, PsdSpec, SensorSpec, Side, StopDetection, Tolerance
from stations.spec.problems import InvalidInputError, Problem

__all__ = [
    "CarTypeSpec",
    "CrewSpec",
    "DoorLampCircuit",
    "InvalidInputError",
    "LaserSpec",
    "LineSpec",
    "PlatformSpec",
    "Problem",
    "PsdSpec",
    "SensorSpec",
    "ServiceSpec",
    "Side",
    "StationSpec",
    "StopDetection",
    "Tolerance",
    "TrackSpec",
]
