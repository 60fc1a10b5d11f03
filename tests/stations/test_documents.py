import re

import pytest

from simulation.scenario.schema import Scenario
from simulation.studies.schema import StudySpec
from stations.documents import read_document, read_file
from stations.spec import InvalidInputError, TrackSpec
from stations.spec.line import ServiceSpec
from tests.imports import CASES

TEXT = "name: 합정\nid: 0201\nday: 2024-01-02\n"
BOMB = "a: &a [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{new}: &{new} [{', '.join([f'*{old}'] * 9)}]\n" for old, new in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_file_reads_the_same_however_it_was_saved(encoding, newline):
    assert read_document(TEXT.replace("\n", newline).encode(encoding)) == {
        "name": "합정",
        "id": "0201",
        "day": "2024-01-02",
    }


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (TEXT.encode("cp949"), "line 1: is not UTF-8 text"),
        (b"a: 1\na: 2", "duplicate key"),
        (b'{"a": 1, "a": 2}', "has the key 'a' twice"),
        (b"a: !!python/object/apply:print [1]", "line 1, column 4"),
        (b"[" * 100_000, "nested more than 20 deep"),
        (b"&a [*a]", "nested more than 20 deep"),
        (BOMB.encode(), "holds more than 500,000 values"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_refused_with_its_cause(content, message):
    with pytest.raises(InvalidInputError, match=message):
        read_document(content)


def test_train_ids_stay_as_typed():
    scenario = Scenario.parse(read_file(CASES / "train-ids.yaml"))
    assert [train.id for train in scenario.trains] == re.findall(r"id: (.+?),", (CASES / "train-ids.yaml").read_text())


@pytest.mark.parametrize("text", ["1E03", "1_000", "0x3E8", "0o1750", "1e3"])
def test_one_spelling_is_a_name_or_a_plain_number_as_its_field_says(text):
    track = TrackSpec.parse(read_document(f"{{slug: {text}, from_node: a, to_node: b, length_m: {text}}}".encode()))
    service = ServiceSpec.parse(read_document(f"{{slug: s, origin: a, destination: b, stops: [{text}]}}".encode()))
    assert (track.slug, service.stops, track.length_m, type(track.length_m)) == (text, (text,), 1_000, float)


def test_names_stay_as_typed_in_json_and_among_a_studys_settings():
    action = '{"at_s": 1.50, "do": "bypass", "target": 1.10}'
    scenario = f'{{"line": "hapjeong", "duration_s": 9, "actions": [{action}]}}'
    text = f'{{"scenario": {scenario}, "vary": {{"speed": [0.50], "actions": {{"a": [{action}]}}}}}}'
    study = StudySpec.parse(read_document(text.encode()))
    assert (study.scenario.actions[0].target, study.scenario.actions[0].at_s) == ("1.10", 1.5)
    assert study.vary == {"speed": [0.5], "actions": {"a": [{"at_s": 1.5, "do": "bypass", "target": "1.10"}]}}
