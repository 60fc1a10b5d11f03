"""Reads a field log: CSV or xlsx as people save them, or a JSON list of rows."""

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise

from simulation.engine.common.reading import Reading
from simulation.field.forms import checks, sequence, tags
from simulation.field.forms.checks import REQUIRED as REQUIRED
from simulation.field.forms.clock_steps import without_steps
from simulation.field.forms.headings import unit_of
from simulation.field.forms.hints import Hints
from simulation.field.forms.rows import Interpreter
from simulation.field.forms.samples import Changes, Sample, folded
from simulation.field.forms.sources import Source
from simulation.field.forms.survey import Survey, survey_of
from simulation.field.ordering import merged
from simulation.field.signals import SIMULATED as SIMULATED
from simulation.field.signals import lacking
from simulation.field.times import Clock, TimeReader
from simulation.field.values import OPTIONAL

COLUMNS = (*REQUIRED, *OPTIONAL, "source")


@dataclass(slots=True)
class Log:
    clock: Clock | None = None
    # In the file's order, turned round if that is newest first. Those made of tags are in the order of their times.
    readings: list[Reading] = field(default_factory=list)
    is_simulated: bool = False
    warnings: list[str] = field(default_factory=list)
    # The signals that it has, and the rows behind the readings.
    signals: list[str] = field(default_factory=list)
    samples: list[Sample] = field(default_factory=list)
    # Some of its rows leave signals out, and so build on those before.
    is_partial: bool = False


def read_log(
    content: bytes,
    car_types: Collection[str],
    encoding: str | None = None,
    clock: Clock | None = None,
    near_ms: int | None = None,
    hints: Hints | None = None,
) -> Log:
    """`clock` and `near_ms` are those of the rows that came before. Raises InvalidInputError."""
    hints = hints or Hints()
    return log_of(survey_of(content, car_types, encoding, hints), content, car_types, hints, clock, near_ms)


def log_of(
    survey: Survey,
    content: bytes,
    car_types: Collection[str],
    hints: Hints,
    clock: Clock | None = None,
    near_ms: int | None = None,
) -> Log:
    if not survey.table.top and (survey.table.is_json or survey.has_tags):
        return Log(clock)
    checks.drop_cut_row(survey, content)
    checks.drop_empty_columns(survey, hints)
    checks.check_signals(survey, hints)
    checks.name_the_unused(survey, hints)
    log = Log(clock, [], survey.rows.is_simulated, survey.warnings, list(survey.sources.by_signal))
    changes = _changes(survey, car_types, hints, log)
    if not changes:
        return log
    checks.name_the_bad(changes, log.warnings)
    log.clock, times_ms = _times(survey, hints, clock, near_ms)
    samples = list(map(Sample, times_ms, changes))
    if sequence.is_newest_first(times_ms):
        samples = sequence.oldest_first(samples, survey.has_tags)
    is_grouped = survey.has_tags and tags.is_grouped(samples)
    if is_grouped and tags.goes_back(samples):
        log.warnings.append(
            "The time goes back within a tag. Its rows are sorted, which is wrong if the clock stepped."
        )
    # A live feed's rows may be late by design, and a batch is too short to tell that from a step.
    if not is_grouped and not hints.is_batch:
        samples, log.clock = without_steps(samples, log.clock, log.warnings)
    log.samples = tags.gathered(merged([], samples).readings, is_grouped) if survey.has_tags else samples
    log.readings = _readings(log.samples, log.signals)
    return log


def _times(
    survey: Survey, hints: Hints, clock: Clock | None = None, near_ms: int | None = None
) -> tuple[Clock, list[int]]:
    table, rows, column = survey.table, survey.rows, survey.layout.roles["time"]
    unit = unit_of(table.header[column]) or unit_of(table.units[column])
    reader = TimeReader(
        lambda at: table.place(rows.numbers[at]),
        clock,
        near_ms,
        hints.date_order,
        hints.time_zone,
        unit,
        survey.warnings,
    )
    return reader.read(rows.times, rows.dates, rows.milliseconds)


def _readings(samples: list[Sample], names: list[str]) -> list[Reading]:
    if all(a.at_ms <= b.at_ms for a, b in pairwise(samples)):
        return folded(samples, names)
    order = sorted(range(len(samples)), key=lambda at: samples[at].at_ms)
    by_place = dict(zip(order, folded((samples[at] for at in order), names), strict=True))
    return [by_place[at] for at in range(len(samples))]


def _changes(survey: Survey, car_types: Collection[str], hints: Hints, log: Log) -> list[Changes]:
    rows, layout, header, sources = survey.rows, survey.layout, survey.table.header, survey.sources.by_signal
    is_partial = hints.was_partial or bool(lacking(sources))
    interpreter = Interpreter(survey.table, rows, car_types, hints, log.warnings, is_partial)
    quality = layout.roles.get("quality")
    if survey.has_tags:
        by_tag: dict[str, list[tuple[str, Source]]] = {}
        for name, source in sources.items():
            by_tag.setdefault(survey.names[source.at], []).append((name, source))
        # The rows of one moment may share a merged cell.
        above = ""
        rows.times = [above := own or above for own in rows.times]
        rows.keep([at for at, cells in enumerate(rows.cells) if cells[0] in by_tag])
        changes = interpreter.tagged(by_tag, None if quality is None else header[quality])
    else:
        places = {column: at for at, column in enumerate(survey.columns)}
        flags = {name: at for name, s in sources.items() if (at := layout.qualities.get(s.at, quality)) is not None}
        changes = interpreter.wide(
            {name: source._replace(at=places[source.at]) for name, source in sources.items()},
            {name: places[column] for name, column in flags.items()},
            next((header[column] for column in flags.values()), ""),
        )
    log.is_partial = interpreter.is_partial
    return changes
