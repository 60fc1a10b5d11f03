from stations.admin import car_type, line, platform, service

__all__ = ["car_type", "line", "platform", "service"]
