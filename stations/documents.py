"""Reads the YAML and JSON that users write. Every file and request body comes through here."""

import json
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, SequenceNode

from stations.sheets.text import BYTE_ORDER_MARKS
from stations.spec.numerals import spelt
from stations.spec.problems import InvalidInputError, quoted, refusal

MOST_BYTES = 5_000_000
MOST_VALUES = 500_000
MOST_DEPTH = 20
TOO_LARGE = f"is larger than {MOST_BYTES // 1_000_000} MB"


class _PlainConstructor(SafeConstructor):
    """Keeps as text what only looks like a date, or like a number with a leading zero, such as train 0201.

    Any other number remembers its spelling, since 1E03 or 1.10 may turn out to be a name.
    """

    def construct_document(self, node: Node) -> Any:
        # Before anything is built, since building copies what a merge key names.
        _check_size(node, _parts_of_node)
        return super().construct_document(node)

    def construct_whole_number(self, node: Any) -> object:
        text = str(node.value)
        is_padded = len(text) > 1 and text.startswith("0") and text.isdigit()
        return text if is_padded else spelt(self.construct_yaml_int(node), text)

    def construct_fraction(self, node: Any) -> object:
        return spelt(self.construct_yaml_float(node), str(node.value))


_PlainConstructor.add_constructor("tag:yaml.org,2002:int", _PlainConstructor.construct_whole_number)
_PlainConstructor.add_constructor("tag:yaml.org,2002:float", _PlainConstructor.construct_fraction)
_PlainConstructor.add_constructor("tag:yaml.org,2002:timestamp", SafeConstructor.construct_yaml_str)


def read_file(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            return read_document(file.read(MOST_BYTES + 1))
    except OSError as error:
        raise refusal("", f"cannot be read: {error.strerror}") from None


def read_document(content: bytes) -> Any:
    if len(content) > MOST_BYTES:
        raise refusal("", TOO_LARGE)
    text = _decode(content)
    try:
        document = _parse(text)
    except RecursionError:
        raise refusal("", f"is nested more than {MOST_DEPTH} deep") from None
    if document is None:
        raise refusal("", "is empty")
    _check_size(document, _parts_of)
    return document


def _decode(content: bytes) -> str:
    encoding = next((name for mark, name in BYTE_ORDER_MARKS if content.startswith(mark)), "utf-8-sig")
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise refusal(f"line {line}", "is not UTF-8 text; save the file as UTF-8") from None


def _parse(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=lambda own: spelt(float(own), own))
    except ValueError:
        pass
    yaml = YAML(typ="safe", pure=True)
    yaml.Constructor = _PlainConstructor
    try:
        return yaml.load(text)
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        place = f"line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        raise refusal(place, f"is not valid YAML or JSON: {error.problem or error.context}") from None
    except InvalidInputError:
        raise
    except (YAMLError, ValueError, TypeError, KeyError) as error:
        raise refusal("", f"is not valid YAML or JSON: {str(error).splitlines()[0]}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = {}
    for key, value in pairs:
        if key in mapping:
            raise refusal("", f"has the key {quoted(key)} twice")
        mapping[key] = value
    return mapping


def _parts_of(value: Any) -> Collection[Any]:
    return value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ()


def _parts_of_node(node: Node) -> Collection[Any]:
    if isinstance(node, MappingNode):
        return [*(value for _, value in node.value), *(key for key, _ in node.value if key.id != "scalar")]
    return node.value if isinstance(node, SequenceNode) else ()


def _check_size(document: Any, parts_of: Callable[[Any], Collection[Any]]) -> None:
    # YAML aliases let a small file stand for an enormous or endless one.
    level = [document]
    count = 0
    for _ in range(MOST_DEPTH):
        parents = list(map(parts_of, level))
        count += sum(map(len, parents))
        if count > MOST_VALUES:
            raise refusal("", f"holds more than {MOST_VALUES:,} values")
        if not (level := [child for parent in parents for child in parent]):
            return
    raise refusal("", f"is nested more than {MOST_DEPTH} deep")
