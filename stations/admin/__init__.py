from stations.admin import car_type, change, demand, line, platform, service, timetable, track

__all__ = ["car_type", "change", "demand", "line", "platform", "service", "timetable", "track"]
