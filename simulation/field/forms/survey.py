"""A first pass over a log: its layout, its rows, and where each signal is. The preview needs no more."""

from collections.abc import Collection
from dataclasses import dataclass

from simulation.field.forms.headings import meaning_of
from simulation.field.forms.hints import Hints
from simulation.field.forms.layout import Layout, layout_of
from simulation.field.forms.log_table import LogTable, table_in
from simulation.field.forms.rows import Rows, rows_of
from simulation.field.forms.sources import Sources, sources_in
from stations.sheets.table import key_of

MOST_SAMPLES = 20


@dataclass(slots=True)
class Survey:
    table: LogTable
    layout: Layout
    # The tags, or the headings; blank for a column that holds the time or a quality.
    names: list[str]
    samples: list[list[str]]
    sources: Sources
    # The table's columns that make a row's cells.
    columns: list[int]
    rows: Rows
    warnings: list[str]

    @property
    def has_tags(self) -> bool:
        return "tag" in self.layout.roles

    @property
    def unused(self) -> list[str]:
        used = {source.at for source in self.sources.by_signal.values()}
        return [name for at, name in enumerate(self.names) if name and at not in used]


def survey_of(content: bytes, car_types: Collection[str], encoding: str | None, hints: Hints) -> Survey:
    table = table_in(content, encoding, hints)
    layout, warnings = layout_of(table, hints), list[str]()
    roles = layout.roles
    if "tag" in roles:
        columns = [roles[role] for role in ("tag", "value", "quality") if role in roles]
        rows = rows_of(table, layout, columns, hints, warnings)
        _spell_alike(rows, hints)
        values: dict[str, dict[str, None]] = {}
        for tag, value, *_ in dict.fromkeys(rows.cells):
            if len(own := values.setdefault(tag, {})) < MOST_SAMPLES and value:
                own[value] = None
        names, samples = list(values), [list(own) for own in values.values()]
        sources = sources_in(names, samples.__getitem__, car_types, hints)
    else:
        taken = layout.taken
        names = ["" if at in taken else name for at, name in enumerate(table.header)]
        samples = [table.samples(at)[:MOST_SAMPLES] for at in range(len(names))]
        sources = sources_in(names, samples.__getitem__, car_types, hints)
        used = {source.at for source in sources.by_signal.values()}
        flags = {layout.qualities.get(at, roles.get("quality")) for at in used}
        columns = sorted(used | {at for at in flags if at is not None})
        rows = rows_of(table, layout, columns, hints, warnings) if columns else Rows()
    sources.is_remembered |= layout.is_remembered
    return Survey(table, layout, names, samples, sources, columns, rows, warnings + sources.warnings)


def _spell_alike(rows: Rows, hints: Hints) -> None:
    """`Ma` and `MA` are one tag."""
    firsts: dict[object, str] = {}
    tags = dict.fromkeys(cells[0] for cells in rows.cells)
    usual = {tag: firsts.setdefault((key_of(tag), known), tag) for tag in tags if (known := meaning_of(tag, hints))}
    if len(firsts) < len(usual):
        rows.cells = [(usual.get(tag, tag), *rest) for tag, *rest in rows.cells]
