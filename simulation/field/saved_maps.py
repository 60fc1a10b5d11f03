"""The point map that a platform remembers for its logs."""

import io
from typing import Any

from ruamel.yaml import YAML

from accounts.models import User
from simulation.field.point_map import PointMap
from simulation.models import SavedMap


def remembered(line: str, platform: str) -> PointMap | None:
    saved = SavedMap.objects.filter(line=line, platform=platform).first()
    return PointMap.parse(saved.point_map) if saved else None


def remember(line: str, platform: str, point_map: PointMap, user: User) -> SavedMap:
    given = {"point_map": as_written(point_map), "saved_by": user.username}
    return SavedMap.objects.update_or_create(given, line=line, platform=platform)[0]


def as_written(point_map: PointMap) -> dict[str, Any]:
    return point_map.model_dump(mode="json", exclude_defaults=True)


def yaml_of(point_map: PointMap) -> str:
    """With a line for each signal."""
    writer, text = YAML(), io.StringIO()
    writer.default_flow_style, writer.width = None, 4_096
    writer.dump(as_written(point_map), text)
    return text.getvalue()
