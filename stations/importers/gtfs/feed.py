"""The files of a feed, in a folder or a zip."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from zipfile import ZipFile

from stations.sheets.archives import MOST_UNPACKED_BYTES, read_path
from stations.sheets.table import Row, key_of, tables_in
from stations.spec import InvalidInputError, Problem
from stations.spec.problems import refusal

MOST_ROWS = 10_000_000
ENDINGS = (".txt", ".csv")


@dataclass(frozen=True, slots=True)
class Feed:
    # By the file's name in lower case, without its ending.
    readers: dict[str, Callable[[], bytes]]
    encoding: str | None

    @staticmethod
    def in_folder(folder: Path, encoding: str | None) -> "Feed":
        paths = [path for path in (*folder.glob("*"), *folder.glob("*/*")) if path.is_file()]
        return Feed._of({path.as_posix(): partial(read_path, path, MOST_UNPACKED_BYTES) for path in paths}, encoding)

    @staticmethod
    def in_zip(archive: ZipFile, encoding: str | None) -> "Feed":
        return Feed._of({name.replace("\\", "/"): partial(archive.read, name) for name in archive.namelist()}, encoding)

    @staticmethod
    def _of(files: dict[str, Callable[[], bytes]], encoding: str | None) -> "Feed":
        paths = {PurePosixPath(name): read for name, read in files.items() if name.lower().endswith(ENDINGS)}
        homes = {path.parent for path in paths if path.stem.lower() == "stop_times" and "__MACOSX" not in path.parts}
        if not homes:
            raise refusal("", "is no GTFS feed: it has no stop_times.txt")
        if len(homes) > 1:
            raise refusal("", "holds several GTFS feeds; give one of them")
        return Feed({path.stem.lower(): read for path, read in paths.items() if path.parent in homes}, encoding)

    def rows(
        self, name: str, needed: Sequence[str], optional: Sequence[str] = (), may_lack: bool = False
    ) -> Iterator[Row]:
        """Those columns of each row. An optional one that is not there is empty."""
        try:
            content = self.readers[name]() if name in self.readers else b""
            if not content.strip(b"\xef\xbb\xbf \r\n"):
                if may_lack:
                    return
                raise refusal("", "is missing or empty")
            keys = [key_of(column) for column in (*needed, *optional)]
            table = tables_in(content, lambda heading: key_of(heading) in keys, self.encoding, MOST_ROWS)[0]
            header = [key_of(heading) for heading in table.header]
            if lacking := [column for column in needed if key_of(column) not in header]:
                raise refusal("", f"has no column {lacking[0]}")
            places = [header.index(key) if key in header else None for key in keys]
            for number, cells in table.rows:
                yield number, ["" if place is None else cells[place] for place in places]
        except InvalidInputError as error:
            named = (Problem(f"{name}.txt, {p.field}".removesuffix(", "), p.message) for p in error.problems)
            raise InvalidInputError(named) from None
