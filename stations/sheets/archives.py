"""Opens zip files, which workbooks also are, within limits."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol
from zipfile import BadZipFile, ZipFile

from stations.spec.problems import refusal

MOST_FILE_BYTES = 200_000_000
MOST_UNPACKED_BYTES = 500_000_000
MOST_ENTRIES = 1_000


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


def read_path(path: Path, most_bytes: int = MOST_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            return read_stream(file, most_bytes)
    except OSError as error:
        raise refusal("", f"cannot be read: {error.strerror}") from None


def read_stream(file: Readable, most_bytes: int = MOST_FILE_BYTES) -> bytes:
    content = file.read(most_bytes + 1)
    if len(content) > most_bytes:
        raise refusal("", f"is larger than {most_bytes // 1_000_000} MB")
    return content


def is_zip(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


@contextmanager
def opened(content: bytes, most_unpacked_bytes: int = MOST_UNPACKED_BYTES) -> Iterator[ZipFile]:
    """Nothing is written to disk, and no entry is read past the size that it declares."""
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            entries = archive.infolist()
            if len(entries) > MOST_ENTRIES:
                raise refusal("", f"holds more than {MOST_ENTRIES:,} files")
            if sum(entry.file_size for entry in entries) > most_unpacked_bytes:
                raise refusal("", f"unpacks to more than {most_unpacked_bytes // 1_000_000} MB")
            if any(entry.flag_bits & 1 for entry in entries):
                raise refusal("", "is protected by a password")
            yield archive
    except (BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError) as error:
        raise refusal("", f"is a damaged zip file: {error}") from None
