"""Opens the servers, and plays a scenario through them."""

import os
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from importlib import import_module

from simulation.field.point_map import PointMap
from simulation.links.address import Address
from simulation.links.default_map import default_map
from simulation.links.emulator.playing import Player
from simulation.links.samples import LinkError
from simulation.links.spec import Connection
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import refusal

# By platform, and then by protocol.
Maps = Mapping[str, Mapping[str, PointMap]]


def maps_for(line: LineSpec, platforms: Sequence[PlatformSpec], protocols: Sequence[str]) -> Maps:
    return {
        platform.slug: {protocol: default_map(protocol, line, platform, len(platforms) == 1) for protocol in protocols}
        for platform in platforms
    }


@asynccontextmanager
async def serving(player: Player, maps: Maps, places: Mapping[str, Address | Connection]) -> AsyncIterator[None]:
    """`places` has where to listen, or the broker to publish at, by protocol. On entry the state at 0 s is served."""
    async with AsyncExitStack() as stack:
        outlets = []
        for protocol, place in places.items():
            server = import_module(f"simulation.links.emulator.{protocol}").serving
            try:
                own = {slug: each[protocol] for slug, each in maps.items()}
                outlets.append(await stack.enter_async_context(server(place, own)))
            except LinkError as error:
                raise refusal(f"--{protocol}", str(error)) from None
            except OSError as error:
                cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address here"
                raise refusal(f"--{protocol}", f"cannot listen at {place.url}: {cause}") from None
        player.outlets = outlets
        await player.rewind()
        yield
