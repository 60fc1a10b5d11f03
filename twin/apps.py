import atexit
import gc
from importlib import import_module

from django.apps import AppConfig

COLLECT_AFTER_OBJECTS = 50_000


class TwinConfig(AppConfig):
    name = "twin"

    def ready(self) -> None:
        # The engine makes millions of short-lived objects and few cycles. At the default, collecting takes a tenth.
        gc.set_threshold(COLLECT_AFTER_OBJECTS)
        # Spares every command a last collection of all that it has imported.
        atexit.register(gc.freeze)
        # Makes ours the current Celery app, through which runs are queued.
        import_module("twin.celery")
