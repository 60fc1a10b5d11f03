from django.apps import AppConfig, apps
from django.db.models import Field, Model

from languages.phrasebook import say_later

OWN_APPS = ("accounts", "simulation", "stations")


class LanguagesConfig(AppConfig):
    name = "languages"

    def ready(self) -> None:
        # In one place, since most labels and help texts come from the line spec, which knows nothing of Django.
        for config in map(apps.get_app_config, OWN_APPS):
            config.verbose_name = say_later(str(config.verbose_name))
            for model in config.get_models():
                _translate_labels(model)


def _translate_labels(model: type[Model]) -> None:
    options = model._meta
    name, plural = str(options.verbose_name), str(options.verbose_name_plural)
    options.verbose_name, options.verbose_name_plural = say_later(name), say_later(plural)
    field: Field[object, object]
    for field in (*options.fields, *options.many_to_many):
        for label in ("verbose_name", "help_text"):
            # Django's own are already translated.
            if isinstance(text := getattr(field, label), str) and text:
                setattr(field, label, say_later(text))
        if field.choices:
            field.choices = [(value, say_later(str(label))) for value, label in field.choices]
