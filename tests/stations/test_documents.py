import pytest

from stations.documents import read_document
from stations.spec import InvalidInputError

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
