from stations.admin import car_type, line, platform, service, track

__all__ = ["car_type", "line", "platform", "service", "track"]
