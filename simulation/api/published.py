"""The JSON Schemas of the files that users write."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from simulation.field.point_map import PointMap
from simulation.scenario.schema import Scenario
from simulation.studies.schema import StudySpec
from stations.spec import LineSpec
from stations.spec.base import Spec

DOCUMENTS: dict[str, type[Spec]] = {"line": LineSpec, "scenario": Scenario, "study": StudySpec, "point-map": PointMap}


class _AsWeRead(GenerateJsonSchema):
    def str_schema(self, schema: Any) -> JsonSchemaValue:
        # Points 23 and train 2001 need no quotes.
        return super().str_schema(schema) | {"type": ["string", "number"]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        found = super().default_schema(schema)
        is_bulky = isinstance(found.get("default"), dict | list) and found["default"]
        return {key: value for key, value in found.items() if key != "default" or not is_bulky}


def schema_of(name: str) -> dict[str, Any]:
    schema = DOCUMENTS[name].model_json_schema(schema_generator=_AsWeRead)
    if fleet := schema["properties"].get("fleet"):
        schema["properties"]["fleet"] = {"anyOf": [fleet, fleet["items"]]}
    return {"$schema": _AsWeRead.schema_dialect, **schema, "title": f"Station Twin {name}"}
