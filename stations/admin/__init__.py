from stations.admin import car_type, change, line, platform, service, timetable, track

__all__ = ["car_type", "change", "line", "platform", "service", "timetable", "track"]
