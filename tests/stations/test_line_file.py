"""Our own files: lossless, and true to their published schemas."""

import json
from pathlib import Path

import jsonschema
import pytest

from simulation import examples
from simulation.api.published import DOCUMENTS, schema_of
from stations import bundled, store
from stations.documents import read_document
from stations.line_file import line_file
from stations.spec import LineSpec
from tests.imports import LIST, feed, imported, zipped
from tests.runs import hapjeong, line_of, run

ODD = hapjeong(
    {"name": "no", "name_ko": "=1+1: #", "laser": None, "tolerance_mm": 500}, notes="12:30\n\t'x'", balises=[]
)
LINES = {
    **{slug: lambda slug=slug: line_of(slug) for slug in bundled.line_slugs()},
    "list": lambda: imported(LIST).line,
    "gtfs": lambda: imported(zipped(feed())).line,
    "odd": lambda: LineSpec.parse(ODD),
}


@pytest.mark.parametrize("name", LINES)
def test_export_import_and_export_give_the_same_file_and_the_same_digest(bundled_lines, name):
    line = LINES[name]()
    text = line_file(line)
    jsonschema.validate(read_document(text.encode()), schema_of("line"))
    store.save_line(imported(text, slug=None).line, replace=True)
    again = store.find_line(line.slug)
    assert (again, line_file(again)) == (line, text)
    fleet = {"trains": [], "fleet": [{"service": line.services[0].slug, "count": 1}], "duration_s": 60}
    assert run(line=again, **fleet).result["digest"] == run(line=line, **fleet).result["digest"]


@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_published_schema_is_todays(name):
    published = Path(__file__).parents[2] / f"docs/schemas/{name}.json"
    assert json.loads(published.read_text()) == schema_of(name), f"run: station-twin schema {name} > {published}"


def test_the_scenario_schema_takes_every_example_and_no_unknown_key():
    validator = jsonschema.Draft202012Validator(schema_of("scenario"))
    for example in examples.all_examples():
        validator.validate(example.scenario)
    assert not validator.is_valid({"line": "hapjeong", "duration": 10})
