"""Refuses a log that lacks what a shadow needs, and says what is left out of one that does not."""

from simulation.field.forms.hints import Hints
from simulation.field.forms.listing import listed
from simulation.field.forms.samples import QUALITY, Changes
from simulation.field.forms.survey import Survey
from simulation.field.signals import NAMES, lacking
from simulation.field.values import OPTIONAL
from stations.sheets import workbook
from stations.spec.problems import Problem, raise_any, refusal, unknown

REQUIRED = ("time", "sensor_code", "psd_closed", "train_doors_closed")
NEEDS = (
    "time, train_doors_closed, the PSDs (psd_closed, or psd_1_closed and so on) "
    "and the position (sensor_code, Ma to F3, or in_position)"
)
MOST_LINE_BYTES = 20_000


def drop_cut_row(survey: Survey, content: bytes) -> None:
    """A file that is copied while the logger writes may end in the middle of a value."""
    rows, lines = survey.rows, content[-MOST_LINE_BYTES:].rstrip(b"\0").splitlines(keepends=True)
    if survey.table.is_json or min(len(rows.cells), len(lines)) < 3 or lines[-1].endswith((b"\n", b"\r")):
        return
    marks = len(survey.table.header) - 1
    is_short = any(lines[-1].count(mark) < marks <= lines[-2].count(mark) for mark in (b",", b";", b"\t"))
    needed = [1] if survey.has_tags else list(_needed_cells(survey).values())
    with_blanks = [cells for cells in dict.fromkeys(rows.cells) if not all(cells[at] for at in needed)]
    if is_short and with_blanks == rows.cells[-1:] and not workbook.is_workbook(content):
        survey.warnings.append(f"Row {rows.numbers[-1]} is cut short, and is left out.")
        rows.keep(list(range(len(rows.cells) - 1)))


def _needed_cells(survey: Survey) -> dict[str, int]:
    sources = survey.sources.by_signal
    return {name: survey.columns.index(source.at) for name, source in sources.items() if name not in OPTIONAL}


def drop_empty_columns(survey: Survey, hints: Hints) -> None:
    sources, rows = survey.sources.by_signal, set(survey.rows.cells)
    if survey.has_tags or hints.is_batch or not rows:
        return
    for name in [name for name, at in _needed_cells(survey).items() if not any(cells[at] for cells in rows)]:
        heading, lacked = survey.names[sources[name].at], lacking(sources)
        del sources[name]
        if lacking(sources) != lacked:
            raise refusal(heading, "has no values")


def check_signals(survey: Survey, hints: Hints) -> None:
    sources, table = survey.sources, survey.table
    if table.is_json and not survey.has_tags and not hints.any_map and (odd := survey.unused):
        raise refusal(
            "rows[0]" if table.top[0][table.header.index(odd[0])] else "rows", unknown("key", odd[0], ("time", *NAMES))
        )
    needs = lacking({*sources.by_signal, *hints.earlier_signals})
    # A feed's tags come as they change.
    if hints.is_batch and survey.has_tags and (sources.by_signal or hints.earlier_signals):
        needs = []
    for name, wish in sources.absent.items():
        if needs and hints.point_map and name not in OPTIONAL:
            names = [each for each in survey.names if each]
            raise refusal(f"signals.{name}", unknown("tag" if survey.has_tags else "column", wish, names))
    missing = [name for name in REQUIRED[1:] if any(name in need for need in needs)]
    hint = (
        [Problem("", f"a point map (--map) can say what these are: {listed(survey.unused)}")] if survey.unused else []
    )
    if "time" not in survey.layout.roles or (missing and not survey.has_tags):
        missing = ([] if "time" in survey.layout.roles else ["time"]) + ([] if survey.has_tags else missing)
        raise_any([Problem("header", f"has no column {', '.join(missing)}; a field log needs {NEEDS}"), *hint])
    if missing:
        raise_any([Problem("", f"has no tag {', '.join(missing)}; a field log needs {NEEDS}"), *hint])
    if not sources.by_signal and not survey.has_tags:
        raise refusal("header", "has no column for any signal")


def name_the_unused(survey: Survey, hints: Hints) -> None:
    warnings, taken, table = survey.warnings, survey.layout.taken, survey.table
    if survey.sources.is_remembered:
        warnings.append("The log is read by the platform's remembered map.")
    columns = (
        [name for at, name in enumerate(table.header) if name and at not in taken] if survey.has_tags else survey.unused
    )
    columns += [
        f"#{at + 1}" for at, name in enumerate(table.header) if not name and at not in taken and table.samples(at)
    ]
    if columns:
        warnings.append(f"These columns are not used: {listed(columns)}.")
    if survey.has_tags and survey.unused:
        warnings.append(f"These tags are not used: {listed(survey.unused)}.")
    if survey.sources.absent and not hints.is_batch:
        warnings.append(f"The map names these, but the log lacks them: {listed(survey.sources.absent.values())}.")


def name_the_bad(changes: list[Changes], warnings: list[str]) -> None:
    by_identity = {id(each): each for each in changes}
    bad = {
        name.removesuffix(QUALITY): None
        for each in by_identity.values()
        for name, value in each
        if (value is False if name.endswith(QUALITY) else value is None and name not in OPTIONAL)
    }
    if bad:
        warnings.append(f"These signals have bad samples, which count as unknown: {listed(bad)}.")
