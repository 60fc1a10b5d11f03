from stations.models.car_type import CarType
from stations.models.line import Crew, Line, Station, Track
from stations.models.platform import Laser, PhotoSensor, Platform, Psd
from stations.models.service import Service, Stop

__all__ = ["CarType", "Crew", "Laser", "Line", "PhotoSensor", "Platform", "Psd", "Service", "Station", "Stop", "Track"]
