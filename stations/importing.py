"""Imports a line into the database, the same way for the command, the admin and the API."""

from collections.abc import Callable

from django.db import transaction

from stations import history, store
from stations.importers import Imported, Stock
from stations.importers.options import ImportOptions
from stations.models import CarType


def import_line(
    read: Callable[[ImportOptions, Stock], Imported], options: ImportOptions, author: history.Author, preview: bool
) -> Imported:
    """A preview saves too, and then takes it back: so it is refused exactly where the import would be."""
    imported = read(options, Stock(store.car_types(CarType.objects.all()), store.car_types()))
    with transaction.atomic():
        with history.recorded(author, [imported.line.slug]):
            store.save_line(imported.line, options.replace, options.replace_car_types)
        transaction.set_rollback(preview)
    return imported
