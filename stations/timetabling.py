"""Adds a timetable to a line in the database, the same way for the command, the admin and the API."""

from django.db import transaction

from stations import history, store
from stations.importers.timetables import ImportedTimetable, read_timetable
from stations.importers.timetables.options import TimetableOptions
from stations.models import Line, Trip
from stations.spec import LineSpec, TimetableSpec
from stations.spec.checks import line_problems
from stations.spec.problems import raise_any, refusal, within
from stations.spec.references import reference_problems

# So that the line's file stays within what can be read again.
MOST_CALLS_OF_LINE = 300_000


def import_timetable(
    content: bytes, line: Line, options: TimetableOptions, author: history.Author, preview: bool
) -> ImportedTimetable:
    """A preview saves too, and then takes it back: so it is refused exactly where the import would be."""
    spec = store.bare_line_spec(line)
    raise_any(within(f"lines[{line.slug}]", line_problems(spec)))
    imported = read_timetable(content, spec, options)
    with transaction.atomic():
        with history.recorded(author, [line.slug]):
            if not options.replace and line.timetables.filter(slug=options.slug).exists():
                raise refusal(
                    "", f"the line already has a timetable {options.slug!r}; choose another --slug, or give --replace"
                )
            save_timetable(line, imported.timetable)
        transaction.set_rollback(preview)
    return imported


@transaction.atomic
def save_timetable(line: Line, timetable: TimetableSpec) -> None:
    """Adds or replaces it, if the line has room for it and all that it names."""
    spec = store.bare_line_spec(line)
    others = [
        TimetableSpec(slug=slug) for slug in line.timetables.exclude(slug=timetable.slug).values_list("slug", flat=True)
    ]
    whole = LineSpec.parse(dict(spec) | {"timetables": [*others, timetable]})
    raise_any(problem for problem in reference_problems(whole) if problem.field.startswith("timetables"))
    store.write_timetable(line, timetable)
    if sum(len(trip.departures) for trip in Trip.objects.filter(timetable__line=line)) > MOST_CALLS_OF_LINE:
        raise refusal("", f"the line's timetables would have more than {MOST_CALLS_OF_LINE:,} calls; delete one first")
    store.refuse_if_too_large(line)
