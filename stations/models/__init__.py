from stations.models.bundled_part import BundledPart
from stations.models.car_type import CarType
from stations.models.change import Change, Means
from stations.models.demand import Count, Demand, Flow
from stations.models.line import Crew, Line, Passengers, Signalling, Station
from stations.models.platform import Laser, PhotoSensor, Platform, Psd, StopMark, StopMarker
from stations.models.service import Service, Stop
from stations.models.timetable import Timetable, Trip
from stations.models.track import Balise, Crossing, PointMachine, Route, Setting, Slip, Track

__all__ = [
    "Balise",
    "BundledPart",
    "CarType",
    "Change",
    "Count",
    "Crew",
    "Crossing",
    "Demand",
    "Flow",
    "Laser",
    "Line",
    "Means",
    "Passengers",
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
