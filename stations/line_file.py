"""Writes a line as YAML for git: an entry a line, and without what is the default."""

import io
import re
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel
from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from stations.spec import CarTypeSpec, LineSpec, PlatformSpec
from stations.spec.equipment import FITTED, equipped
from stations.spec.track import standard_balises

# Whatever else could pass for a number, a time or a truth value in some version of YAML is quoted.
_PLAIN = re.compile(r"(?!(?:y|n|yes|no|on|off|true|false|null)$)[^\W\d_][\w ().-]*", re.IGNORECASE)


def line_file(line: LineSpec) -> str:
    document = {"format": line.format} | _without_defaults(line, line.car_types)
    if list(line.balises) == [balise for track in line.tracks for balise in standard_balises(track)]:
        document.pop("balises", None)
    else:
        document.setdefault("balises", [])
    return as_yaml(document)


def as_yaml(document: dict[str, Any]) -> str:
    yaml, text = YAML(), io.StringIO()
    yaml.width = 1_000_000
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.representer.add_representer(
        type(None), lambda writer, _: writer.represent_scalar("tag:yaml.org,2002:null", "null")
    )
    yaml.dump(_styled(document), text)
    return text.getvalue()


def _without_defaults(spec: BaseModel, stock: Sequence[CarTypeSpec]) -> dict[str, Any]:
    kept = {name: value for name, value in spec if value != type(spec).model_fields[name].default}
    if isinstance(spec, PlatformSpec):
        # Their default depends on the tolerance.
        is_standard = (
            spec.sensors == PlatformSpec(slug="a", track="a", stop_mark_m=0, tolerance_mm=spec.tolerance_mm).sensors
        )
        kept = {name: value for name, value in kept.items() if name != "sensors"}
        kept |= {} if is_standard else {"sensors": spec.sensors}
        # Where the reader would fit equipment to the stock, all of it is written out.
        if equipped(kept, stock).keys() != kept.keys():
            kept |= {name: getattr(spec, name) for name in FITTED}
    plain = spec.model_dump(mode="json", include={name for name, value in kept.items() if not _has_parts(value)})
    return {name: plain[name] if name in plain else _parts(value, stock) for name, value in kept.items()}


def _has_parts(value: object) -> bool:
    return isinstance(value[0] if isinstance(value, tuple) and value else value, BaseModel)


def _parts(value: Any, stock: Sequence[CarTypeSpec]) -> Any:
    return [_parts(part, stock) for part in value] if isinstance(value, tuple) else _without_defaults(value, stock)


def _styled(value: Any) -> Any:
    if isinstance(value, dict | list):
        entries = list(value.values()) if isinstance(value, dict) else value
        styled = (
            CommentedMap({key: _styled(entry) for key, entry in value.items()})
            if isinstance(value, dict)
            else CommentedSeq(map(_styled, value))
        )
        if not any(
            isinstance(e, dict) or (isinstance(e, list) and any(isinstance(i, dict) for i in e)) for e in entries
        ):
            styled.fa.set_flow_style()
        return styled
    if isinstance(value, str) and not _PLAIN.fullmatch(value):
        return DoubleQuotedScalarString(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
