"""What a screen needs once, to draw any frame of a run."""

from typing import Any

from simulation.scenario.roster import start_time_s
from simulation.scenario.setup import Setup
from stations.schematic import schematic_of
from stations.spec import CarTypeSpec, CrossingSpec, PlatformSpec, PointsSpec, SlipSpec
from stations.spec.network import Junction, Network
from stations.spec.platform import MIDDLE_GROUP, SENSOR_NAMES


def layout_of(setup: Setup) -> dict[str, Any]:
    line, scenario = setup.line, setup.scenario
    junctions = setup.network.junction_at.values()
    return line.model_dump(mode="json", exclude={"stations", "car_types", "points", "timetables", "demands"}) | {
        "description": scenario.description,
        "expected_hazards": scenario.expect.hazards,
        "demand": scenario.demand,
        "start_time_s": start_time_s(line, scenario),
        "stations": [
            station.model_dump(exclude={"platforms"}) | {"platforms": [_platform(p) for p in station.platforms]}
            for station in line.stations
        ],
        "points": [_points(junction) for junction in junctions if isinstance(junction.spec, PointsSpec)],
        "slips": [_points(junction) for junction in junctions if isinstance(junction.spec, SlipSpec)],
        "crossings": [_crossing(crossing, setup.network) for crossing in line.crossings],
        "schematic": schematic_of(setup.network),
        "car_types": {car_type.slug: _car_type(car_type) for car_type in line.car_types},
    }


def _platform(platform: PlatformSpec) -> dict[str, Any]:
    sensors = zip(SENSOR_NAMES, platform.sensor_positions_mm, platform.sensor_offsets_mm, strict=True)
    return platform.model_dump(mode="json") | {
        "start_mm": platform.start_mm,
        "end_mm": platform.end_mm,
        "sensors": [{"name": name, "position_mm": at_mm, "offset_mm": offset_mm} for name, at_mm, offset_mm in sensors],
        "deciding_bits": platform.deciding_pair(MIDDLE_GROUP),
    }


def _points(junction: Junction) -> dict[str, Any]:
    return junction.spec.model_dump() | {"node": junction.node, "toe_mm": junction.toe_mm, "leg_mm": junction.leg_mm}


def _crossing(crossing: CrossingSpec, network: Network) -> dict[str, Any]:
    places_m = {
        key: next(each.at_mm for each in network.diamonds_on[track] if each.spec == crossing) / 1000
        for key, track in (("position_m", crossing.track), ("other_position_m", crossing.other_track))
    }
    return crossing.model_dump() | places_m


def _car_type(car_type: CarTypeSpec) -> dict[str, Any]:
    shape = {"door_positions_mm": car_type.door_positions_mm, "body_ends_mm": car_type.body_ends_mm}
    return car_type.model_dump() | shape
