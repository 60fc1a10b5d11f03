"""Adds a demand to a line in the database, the same way for the command, the admin and the API."""

from django.db import transaction

from stations import history, store
from stations.importers.demands import ImportedDemand, read_demand
from stations.importers.demands.options import DemandOptions
from stations.models import Line
from stations.spec import DemandSpec, LineSpec
from stations.spec.problems import raise_any, refusal
from stations.spec.references import reference_problems


def import_demand(
    content: bytes, transfers: bytes | None, line: Line, options: DemandOptions, author: history.Author, preview: bool
) -> ImportedDemand:
    """A preview saves too, and then takes it back: so it is refused exactly where the import would be."""
    imported = read_demand(content, transfers, store.bare_line_spec(line), options)
    with transaction.atomic():
        with history.recorded(author, [line.slug]):
            if not options.replace and line.demands.filter(slug=options.slug).exists():
                raise refusal(
                    "", f"the line already has a demand {options.slug!r}; choose another --slug, or give --replace"
                )
            save_demand(line, imported.demand)
        transaction.set_rollback(preview)
    return imported


@transaction.atomic
def save_demand(line: Line, demand: DemandSpec) -> None:
    """Adds or replaces it, if the line has room for it and every station that it names."""
    others = [DemandSpec(slug=slug) for slug in line.demands.exclude(slug=demand.slug).values_list("slug", flat=True)]
    whole = LineSpec.parse(dict(store.bare_line_spec(line)) | {"demands": [*others, demand]})
    raise_any(problem for problem in reference_problems(whole) if problem.field.startswith("demands"))
    store.write_demand(line, demand)
    store.refuse_if_too_large(line)
