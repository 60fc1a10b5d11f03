from importlib import import_module

from django.apps import AppConfig


class TwinConfig(AppConfig):
    name = "twin"

    def ready(self) -> None:
        # Makes ours the current Celery app, through which runs are queued.
        import_module("twin.celery")
