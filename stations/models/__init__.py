from stations.models.bundled_part import BundledPart
from stations.models.car_type import CarType
from stations.models.change import Change, Means
from stations.models.line import Crew, Line, Signalling, Station
from stations.models.platform import Laser, PhotoSensor, Platform, Psd, StopMark, StopMarker
from stations.models.service import Service, Stop
from stations.models.timetable import Timetable, Trip
from stations.models.track import Balise, Crossing, PointMachine, Route, Setting, Slip, Track

__all__ = [
    "Balise",
    "BundledPart",
    "CarType",
    "Change",
    "Crew",
    "Crossing",
    "Laser",
    "Line",
    "Means",
    "PhotoSensor",
    "Platform",
    "PointMachine",
    "Psd",
    "Route",
    "Service",
    "Setting",
    "Signalling",
    "Slip",
    "Station",
    "Stop",
    "StopMark",
    "StopMarker",
    "Timetable",
    "Track",
    "Trip",
]
