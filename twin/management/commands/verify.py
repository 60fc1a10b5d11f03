import sys
from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from typing import Any

from rich.console import Console

from simulation.field.options import ShadowOptions, find_platform
from simulation.proofs.verify import Property, rigs, verify
from simulation.reports.terminal import print_properties
from simulation.scenario.schema import Options
from stations.line_file import as_yaml
from stations.spec import InvalidInputError
from stations.spec.problems import quoted, refusal, within
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, written
from twin.management.cores import on_all_cores

PLATFORM = "hapjeong-inner"


class Command(TwinCommand):
    help = "Searches every state of the controllers for a breach of their safety properties."

    def add_arguments(self, parser: ArgumentParser) -> None:
        names = ", ".join(Options.model_fields)
        parser.add_argument("--option", metavar="NAME=VALUE", action="append", default=[], help=f"any of {names}")
        parser.add_argument("--platform", metavar="SLUG", default=PLATFORM, help=f"by default {PLATFORM}")
        parser.add_argument("--line", metavar="SLUG", help="where several lines have a platform of that name")
        parser.add_argument("--save", metavar="FOLDER", type=Path, help="write each counterexample's scenario there")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print one JSON document")

    def handle(self, option: list[str], platform: str, line: str | None, as_json: bool, **more: Any) -> None:
        options = _options(option)
        if more["save"] and not more["save"].is_dir():
            raise refusal("--save", f"there is no folder {more['save']}")
        prepare_database()
        spec, _ = find_platform(ShadowOptions.parse({"platform": platform, "line": line}))
        with on_all_cores("Searching") as mapped:
            properties = verify(rigs(spec, platform, options), mapped)
        if more["save"]:
            _save(properties, more["save"])
        if as_json:
            found = [asdict(each) for each in properties]
            self.print_json({"line": spec.slug, "platform": platform, "options": options, "properties": found})
        else:
            print_properties(Console(), properties, more["save"])
        if not all(each.holds for each in properties):
            sys.exit(1)


def _options(given: list[str]) -> dict[str, Any]:
    pairs = [text.partition("=") for text in given]
    for name, equals, _ in pairs:
        if not equals:
            raise refusal("--option", f"should be NAME=VALUE, such as door_lamp_circuit=legacy, not {quoted(name)}")
    try:
        options = Options.parse({name.strip(): value.strip() for name, _, value in pairs})
    except InvalidInputError as error:
        raise InvalidInputError(within("--option", error.problems)) from None
    return options.model_dump(mode="json", exclude_none=True)


def _save(properties: list[Property], folder: Path) -> None:
    for each in properties:
        if each.scenario:
            with written("--save", folder / f"{each.name}.yaml") as file:
                file.write(as_yaml(each.scenario))
