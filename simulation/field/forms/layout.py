"""Which columns hold the time, the tag and its value, and the qualities."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from simulation.field.clock import Kind
from simulation.field.forms import numeric_times
from simulation.field.forms.guesses import guess_of
from simulation.field.forms.headings import ROLES, meaning_of, own_signals, quality_subject, role_of
from simulation.field.forms.hints import Hints
from simulation.field.forms.log_table import LogTable
from simulation.field.forms.quality import word_quality
from simulation.field.forms.stamps import is_date, kind_of
from simulation.field.point_map import Columns
from simulation.field.signals import lacking
from simulation.field.values import DOOR_WORDS, TRUTHS, whole_number_in
from stations.sheets.table import key_of
from stations.spec.problems import refusal, unknown

MOST_QUALITY_CODES = 8
_RANKS = {word: rank for rank, word in enumerate(ROLES)}


@dataclass(slots=True)
class Layout:
    # The column of each role that the log has. With a `tag`, there is a `value` too.
    roles: dict[str, int] = field(default_factory=dict)
    # The column of one column's own quality.
    qualities: dict[int, int] = field(default_factory=dict)
    # The platform's remembered map named one of them.
    is_remembered: bool = False

    @property
    def taken(self) -> set[int]:
        return {*self.roles.values(), *self.qualities.values()}


def layout_of(table: LogTable, hints: Hints) -> Layout:
    finder = _Finder(table, hints)
    finder.find_time()
    finder.find_tags()
    finder.find_qualities()
    for role in ("source", "platform"):
        finder.take(role, finder.named(role))
    return finder.layout


def index_of(name: str, names: list[str]) -> int | None:
    """Case and punctuation count only where they tell two names apart."""
    if name in names:
        return names.index(name)
    alike = [at for at, other in enumerate(names) if _loosely(other) == _loosely(name)]
    return alike[0] if len(alike) == 1 else None


def _loosely(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]|\d+", name.casefold())


class _Finder:
    def __init__(self, table: LogTable, hints: Hints) -> None:
        self.layout, self._table, self._hints, header = Layout(), table, hints, table.header
        point_map = hints.any_map
        self._mapped = {point.name_in_file or "" for point in point_map.signals.values()} if point_map else set()
        self._signals = {at: meaning for at, name in enumerate(header) if (meaning := meaning_of(name, hints))}
        if not hints.point_map:
            # A remembered map takes nothing from a log in our own names.
            self._mapped -= {name for name in header if key_of(name) in ("time", "date", "tag", "value")}
        self._roles = [None if name in self._mapped else role_of(name) for name in header]
        if point_map and point_map.columns:
            self._take_mapped(point_map.columns)

    def _take_mapped(self, columns: Columns) -> None:
        header, is_remembered = self._table.header, not self._hints.point_map
        if is_remembered and "time" in header and not lacking(own_signals(header, self._hints).values()):
            return
        for role, heading in columns.model_dump(exclude_none=True).items():
            if (at := index_of(heading, header)) is not None:
                self.layout.roles[role] = at
                self.layout.is_remembered |= is_remembered and self._roles[at] != role
            elif not is_remembered and role not in self._roles:
                raise refusal(f"columns.{role}", unknown("column", heading, header))

    def named(self, role: str) -> list[int]:
        own = [at for at, found in enumerate(self._roles) if found == role]
        return sorted(own, key=lambda at: _RANKS.get(key_of(self._table.header[at]), len(_RANKS)))

    def take(self, role: str, columns: list[int]) -> None:
        if free := [at for at in columns if at not in self.layout.taken]:
            self.layout.roles.setdefault(role, free[0])

    def find_time(self) -> None:
        named, header = self.named("time"), self._table.header
        if len(named) > 1 and header[named[0]] == header[named[1]] and "time" not in self.layout.roles:
            raise refusal("header", "has two columns for time; rename or remove one")
        others = [*self.named("date"), *self._others()]
        dates = self._holding(lambda cell: is_date(numeric_times.date_text(cell)), self.named("date"))
        dates += self._holding(_is_written_date, [*named, *others])
        self.take("time", [at for at in named if at not in dates])
        self.take("time", self._holding(_is_timestamp, others))
        self.take("time", self._holding(lambda cell: kind_of(cell) is Kind.SECONDS, self.named("date")) + named)
        if (time := self.layout.roles.get("time")) is None:
            return
        if self._holding(_lacks_date, [time]):
            is_number = self._holding(lambda cell: kind_of(cell) is Kind.SECONDS, [time])
            # Seconds that count from the log's start are no time of day.
            if not is_number or not re.search(r"elapsed|\bt_s", header[time].lower()):
                self.take("date", [at for at in dates if not is_number or at in self.named("date")])
        for role in ("milliseconds", "half"):
            self.take(role, self.named(role))

    def find_tags(self) -> None:
        roles, header = self.layout.roles, self._table.header
        is_wide = not lacking({each.signal for each in self._signals.values()}) or self._mapped & {*header} - {""}
        if not is_wide:
            self.take("tag", [at for at in [*self.named("tag"), *self._others()] if self._has_signals(at)])
            self.take("tag", self.named("tag") if self.named("value") or "value" in roles else [])
        if "tag" in roles:
            self.take("value", self.named("value"))
            rest = [*self._others(), *(at for at in self.named("quality") if not self._is_quality(at, False))]
            self.take("value", sorted(rest, key=self._unlike_values))
            self.take("value", self.named("quality"))
        if "tag" not in roles or "value" not in roles:
            self.layout.roles = {role: at for role, at in roles.items() if role not in ("tag", "value")}

    def find_qualities(self) -> None:
        header, has_tags = self._table.header, "tag" in self.layout.roles
        named = [at for at in self.named("quality") if at not in self.layout.taken]
        if not has_tags:
            for at, heading in enumerate(header):
                subject = None if heading in self._mapped else quality_subject(heading)
                if subject and self._is_quality(at, "status" not in heading.lower()):
                    found = [index_of(f"{subject} {end}", header) for end in ("", "value", "pv", "값")]
                    self.layout.qualities |= {column: at for column in found if column is not None}
            # Historians also repeat one heading after each column.
            if len(named) > 1 and len({re.sub(r"[\d\W_]", "", header[at]) for at in named}) == 1:
                self.layout.qualities |= {at - 1: at for at in named if self._is_quality(at, True)}
        for at in named:
            is_vague = key_of(header[at]) in ("status", "상태", "q")
            self.take("quality", [at] if self._is_quality(at, has_tags or not is_vague) else [])
        if has_tags:
            self.take("quality", [at for at in self._others() if self._is_quality(at, False)])

    def _is_quality(self, column: int, may_be_numbers: bool) -> bool:
        samples = self._table.samples(column)
        if may_be_numbers and all(whole_number_in(cell) is not None for cell in samples):
            return True
        said = [word_quality(cell) for cell in samples]
        if may_be_numbers:
            return "192" in samples or set(said) != {None}
        # Under a heading such as `status`, every value must be a quality.
        are_codes = "192" in samples and len(samples) <= MOST_QUALITY_CODES and all(map(str.isdigit, samples))
        return bool(samples) and (None not in said or are_codes)

    def _unlike_values(self, column: int) -> tuple[bool, bool]:
        """Values are bits and numbers, and stand after their tags. A row's own number stands before."""
        samples = self._table.samples(column)
        are_values = any(whole_number_in(cell) is not None or key_of(cell) in TRUTHS | DOOR_WORDS for cell in samples)
        return not are_values, column < self.layout.roles["tag"]

    def _has_signals(self, column: int) -> bool:
        names, hints = self._table.samples(column), self._hints
        if any(name in self._mapped or meaning_of(name, hints) for name in names):
            # A column of remarks may name a signal too, but not in every row.
            return self._roles[column] == "tag" or all(cells[column] for cells in self._table.top[:-1])
        return not self._signals and sum(guess_of(name, hints) is not None for name in names) > 1

    def _others(self) -> list[int]:
        """The columns whose headings say nothing to us."""
        return [
            at
            for at, name in enumerate(self._table.header)
            if not self._roles[at] and at not in self._signals and (not name or name not in self._mapped)
        ]

    def _holding(self, test: Callable[[str], bool], columns: list[int]) -> list[int]:
        """Those of whose first values most pass."""
        tops = {at: [cells[at] for cells in self._table.top[:20] if cells[at]] for at in columns}
        return [at for at, top in tops.items() if sum(map(test, top)) * 2 > len(top)]


def _is_written_date(cell: str) -> bool:
    text = re.sub(r"[ T]00:00:00$", "", cell)
    return is_date(text) and not re.fullmatch(r"\d{6}([.,]\d+)?", text)


def _is_timestamp(cell: str) -> bool:
    if (kind := kind_of(cell)) is Kind.SECONDS:
        is_serial = re.fullmatch(r"[3-7]\d{4}[.,]\d{5,}", cell)
        return bool(is_serial or re.fullmatch(r"[12]\d{9}(\d{3}){0,3}([.,]\d+)?", cell))
    return kind is not None and not _is_written_date(cell)


def _lacks_date(cell: str) -> bool:
    return kind_of(cell) is Kind.CLOCK or (kind_of(cell) is Kind.SECONDS and not _is_timestamp(cell))
