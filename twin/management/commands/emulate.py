from argparse import ArgumentParser
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from simulation import examples
from simulation.field.options import platform_on
from simulation.links.address import Address, BadUrlError, address_of
from simulation.links.emulator.playing import Player
from simulation.links.emulator.serving import Maps, maps_for, serving
from simulation.links.map_files import text_of
from simulation.links.spec import Connection
from simulation.runs.lookup import setup_for
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import Setup
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import refusal
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, naming, written
from twin.management.files import read_scenario
from twin.management.linking import CREDENTIALS, add_credentials, connection_from, flag_of, note, run_until_stopped

LOOPBACK = "127.0.0.1"
NOTICEABLY_BEHIND_S = 1


class Command(TwinCommand):
    help = "Serves a simulated platform's signals over Modbus TCP, OPC UA or MQTT, and prints their point map."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add, names = parser.add_argument, ", ".join(examples.slugs())
        add("scenario", metavar="SCENARIO", help=f"a YAML or JSON file, or an example: {names}")
        add("--platform", metavar="SLUG", action="append", required=True, help="may be repeated, or be `all`")
        add("--modbus", metavar="PORT", type=int, help="serve Modbus TCP")
        add("--opcua", metavar="PORT", type=int, help="serve OPC UA")
        add("--mqtt", metavar="URL", help="publish at this broker, such as mqtt://127.0.0.1:1883")
        add("--host", help=f"the address to listen at; by default {LOOPBACK}")
        add("--speed", type=float, help="a multiple of real time; by default the scenario's, or 1")
        add("--at-end", choices=("hold", "repeat", "exit"), default="hold", help="by default, hold the last state")
        add("--write-map", metavar="FILE", type=Path, help="also write the point map to FILE")
        add_credentials(parser)

    def handle(self, scenario: str, speed: float | None, write_map: Path | None, **given: Any) -> None:
        places = _places(given)
        if speed is not None and not 0.01 <= speed <= 1_000:
            raise refusal("--speed", "should be from 0.01 to 1000")
        if write_map and write_map.exists() and Path(scenario).exists() and write_map.samefile(scenario):
            raise refusal("--write-map", "would overwrite the scenario")
        with naming(scenario):
            setup = _load(Path(scenario))
        maps = maps_for(setup.line, _platforms(setup.line, given["platform"]), list(places))
        player = Player(setup, maps.keys(), speed or setup.scenario.speed or 1)
        run_until_stopped(self._serve(player, maps, places, write_map, given["at_end"]))
        if player.behind_s > NOTICEABLY_BEHIND_S:
            note(f"WARNING The simulation fell up to {player.behind_s:.1f} s behind the clock.")

    async def _serve(
        self, player: Player, maps: Maps, places: Mapping[str, Address | Connection], file: Path | None, at_end: str
    ) -> None:
        async with serving(player, maps, places):
            text = text_of(maps)
            if file:
                with written("--write-map", file) as opened:
                    opened.write(text)
            self.stdout.write(text)
            self.stdout.flush()
            what = next(iter(maps)) if len(maps) == 1 else f"{len(maps)} platforms"
            note(f"SIMULATED signals of {what} at {', '.join(place.url for place in places.values())}. Ctrl-C stops.")
            if player.speed != 1:
                note(f"WARNING At {player.speed:g} times real time, a shadow's times and findings are not true ones.")
            await player.play()
            while at_end == "repeat" and player.setup.scenario.duration_s:
                note("The scenario has ended, and begins again.")
                await player.rewind()
                await player.play()
            if at_end != "exit":
                note("The scenario has ended. Its last state is served until Ctrl-C.")
                await player.hold()


def _places(given: Mapping[str, Any]) -> dict[str, Address | Connection]:
    places: dict[str, Address | Connection] = {}
    for protocol, scheme in (("modbus", "modbus"), ("opcua", "opc.tcp")):
        if (port := given[protocol]) is not None:
            if not 0 < port < 65_536:
                raise refusal(f"--{protocol}", "should be a port from 1 to 65535")
            try:
                places[protocol] = address_of(Address(scheme, given["host"] or LOOPBACK, port).url)
            except BadUrlError:
                raise refusal("--host", "should be a name or an IP address") from None
    if given["host"] and not places:
        raise refusal("--host", "has no meaning without --modbus or --opcua")
    if given["mqtt"] is not None:
        if not given["mqtt"].lower().startswith(("mqtt://", "mqtts://")):
            raise refusal("--mqtt", "should be a broker's URL, such as mqtt://127.0.0.1:1883")
        places["mqtt"] = connection_from(given["mqtt"], "--mqtt", given)
    elif name := next((name for name in CREDENTIALS if given[name]), None):
        raise refusal(flag_of(name), "has no meaning without --mqtt")
    if not places:
        raise refusal("", "give --modbus PORT, --opcua PORT or --mqtt URL")
    return places


def _load(path: Path) -> Setup:
    document = read_scenario(path)
    if isinstance(document, dict):
        document = document | {"speed": document.get("speed") or 1}
    scenario = Scenario.parse(document)
    prepare_database()
    return setup_for(scenario)


def _platforms(line: LineSpec, slugs: list[str]) -> list[PlatformSpec]:
    if "all" in slugs and line.platforms and all(platform.slug != "all" for platform in line.platforms):
        return list(line.platforms)
    return [platform_on(line, slug, "--platform") for slug in dict.fromkeys(slugs)]
