"""Lays a line out from its track graph: each piece of track gets a place along the line, and a lane across it."""

from typing import Any

from stations.schematic.chains import Chains
from stations.schematic.lanes import lanes_of
from stations.schematic.places import places_of
from stations.schematic.shapes import Corner, shapes_of, spot_on
from stations.spec.network import Network

__all__ = ["Corner", "schematic_of", "spot_on"]


def schematic_of(network: Network) -> dict[str, Any]:
    """Each track as corners of [metres along the track, metres along the line, lane]."""
    if not network.tracks:
        return {"loop_m": None, "tracks": {}}
    places = places_of(network)
    chains = Chains.of(network, places)
    return {"loop_m": places.loop_mm and places.loop_mm / 1000, "tracks": shapes_of(chains, lanes_of(chains))}
