"""An OPC UA server with an object for each platform, and a variable for each signal. No client can change them."""

import logging
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from datetime import UTC

from asyncua import ua
from asyncua.server.server import Server
from asyncua.ua.status_codes import StatusCodes

from simulation.field.point_map import PointMap
from simulation.links.address import Address
from simulation.links.default_map import NAMESPACE_INDEX
from simulation.links.emulator.playing import Change, Outlet
from simulation.links.points import points_of

NAMESPACE = "urn:station-twin:simulated"
# The others are on or off.
TYPES = {
    "sensor_code": ua.VariantType.Byte,
    "laser_mm": ua.VariantType.Double,
    "car_type": ua.VariantType.String,
    "verdict": ua.VariantType.String,
    "heartbeat": ua.VariantType.UInt16,
}
NO_READINGS = {ua.VariantType.Double: float("nan"), ua.VariantType.String: ""}

logging.getLogger("asyncua").setLevel(logging.CRITICAL + 1)


@asynccontextmanager
async def serving(address: Address, maps: Mapping[str, PointMap]) -> AsyncIterator[Outlet]:
    server = Server()
    server.set_server_name("Station Twin (simulated)")
    await server.init()
    server.set_endpoint(address.url)
    server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
    server.set_identity_tokens([ua.AnonymousIdentityToken])
    # Else anyone who logs in as "admin" may write.
    server.allow_remote_admin(False)
    await server.set_application_uri("urn:station-twin:emulator")
    index = await server.register_namespace(NAMESPACE)
    assert index == NAMESPACE_INDEX
    nodes = {}
    for slug, point_map in maps.items():
        platform = await server.nodes.objects.add_object(f"ns={index};s={slug}", f"{index}:{slug}")
        for name, point in points_of(point_map).items():
            kind = TYPES.get(name, ua.VariantType.Boolean)
            variable = await platform.add_variable(str(point.node), f"{index}:{name}", ua.get_default_value(kind), kind)
            nodes[slug, name] = variable.nodeid, kind
    waiting = ua.DataValue(StatusCode=ua.StatusCode(ua.UInt32(StatusCodes.BadWaitingForInitialData)))
    for node, _ in nodes.values():
        await server.write_attribute_value(node, waiting)

    async def outlet(change: Change) -> None:
        at = ua.DateTime.fromtimestamp(change.at_s, UTC)
        for name, value in change.values.items():
            node, kind = nodes[change.platform, name]
            plain = NO_READINGS[kind] if value is None else float(value) if name == "laser_mm" else value
            variant = ua.Variant(str(plain) if isinstance(plain, str) else plain, kind)
            await server.write_attribute_value(node, ua.DataValue(variant, SourceTimestamp=at, ServerTimestamp=at))

    async with server:
        yield outlet
