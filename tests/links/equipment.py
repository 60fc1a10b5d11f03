"""A stock pymodbus or asyncua server, as a program. It knows nothing of the product, and would accept a write.

The first line of its input is its settings and values; each later one is a list of changes. It notes every request.
"""

import asyncio
import json
import logging
import sys
from datetime import UTC, datetime

TABLES = {"coil": 1, "discrete": 2, "holding": 3, "input": 4}


async def modbus(settings, note):
    """A key is such as `holding:40`. Registers that are not named at the start do not exist."""
    from pymodbus.server import ModbusTcpServer
    from pymodbus.simulator import DataType, SimData, SimDevice

    def block(table):
        named = [int(key.partition(":")[2]) for key in settings["values"] if key.startswith(table)]
        return [SimData(address, datatype=DataType.REGISTERS) for address in named or [0]]

    def trace(is_sent, pdu):
        if not is_sent:
            note(f"{pdu.function_code} {pdu.address} {pdu.count}")
        return pdu

    async def put(key, value, at):
        table, address = key.split(":")
        await server.async_setValues(unit, TABLES[table], int(address), [value])

    unit, bits = settings.get("unit", 1), lambda: [SimData(0, values=[False] * 64, datatype=DataType.BITS)]
    device = SimDevice(unit, (bits(), bits(), block("holding"), block("input")))
    server = ModbusTcpServer(device, address=("127.0.0.1", settings["port"]), trace_pdu=trace)
    return put, server.listen


async def opcua(settings, note):
    """A key is a name in namespace 2. A value that names a status is that status."""
    from asyncua import Server, ua
    from asyncua.crypto.permission_rules import User, UserRole
    from asyncua.server.uaprocessor import UaProcessor

    class Users:
        def get_user(self, iserver, username=None, password=None, certificate=None):
            return User(UserRole.User) if [username, password] == settings.get("login", [None, None]) else None

    async def noted(self, kind, *rest, process=UaProcessor._process_message):
        note(ua.ObjectIdNames[kind.Identifier].removesuffix("Request_Encoding_DefaultBinary"))
        return await process(self, kind, *rest)

    async def put(key, value, at):
        status = getattr(ua.StatusCodes, value, 0) if isinstance(value, str) else 0
        variant = ua.Variant(settings["values"][key] if status else value)
        stamp = datetime.fromtimestamp(at + settings.get("clock_error_s", 0), UTC)
        data = ua.DataValue(variant, ua.StatusCode(status), SourceTimestamp=stamp)
        await server.write_attribute_value(ua.NodeId(key, 2), data)

    UaProcessor._process_message = noted
    server = Server(user_manager=Users())
    await server.init()
    server.set_endpoint(f"opc.tcp://127.0.0.1:{settings['port']}")
    server.set_security_policy([ua.SecurityPolicyType[settings.get("policy", "NoSecurity")]])
    if "certificate" in settings:
        await server.load_certificate(settings["certificate"])
        await server.load_private_key(settings["key"])
    await server.register_namespace("urn:site")
    for key, value in settings["values"].items():
        await (await server.nodes.objects.add_variable(ua.NodeId(key, 2), f"2:{key}", value)).set_writable()
    return put, server.start


async def main():
    logging.disable()
    settings = json.loads(input())
    with open(settings["requests"], "a", buffering=1) as file:  # noqa: PTH123
        put, start = await globals()[sys.argv[1]](settings, lambda text: print(text, file=file))
        for key, value in settings["values"].items():
            await put(key, value, 1e9)
        await start()
        print(flush=True)
        while line := await asyncio.to_thread(sys.stdin.readline):
            for at, values in json.loads(line):
                for key, value in values.items():
                    await put(key, value, at)
            print(flush=True)


if __name__ == "__main__":
    asyncio.run(main())
