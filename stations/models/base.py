"""Models take each field's type, default, bounds and help from the line spec, so that the two cannot drift apart."""

from enum import Enum
from functools import cache
from types import NoneType
from typing import Any, ClassVar, get_args, get_origin

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from stations.spec.base import Named, Spec

UNITS = {
    "mm": "mm",
    "m": "m",
    "s": "s",
    "ms": "ms",
    "kmh": "km/h",
    "kmhps": "km/h/s",
    "mps3": "m/s³",
    "permille": "‰",
    "percent": "%",
    "m2": "m²",
    "km": "km",
    "t": "t",
    "kg": "kg",
    "kw": "kW",
    "kn": "kN",
    "ko": "Korean",
}
RATES = {"_per_km": "per km", "_per_m2": "per m²"}
ABBREVIATIONS = {"psd": "PSD", "psc": "PSC", "atp": "ATP", "k2t": "K2T", "sd": "SD", "a": "A", "b": "B", "c": "C"}
SLUG_LENGTH = 50
ONE_LINE_LENGTH = 120


def label(name: str) -> str:
    """`psd_open_s` gives "PSD open (s)"."""
    if rate := next((ending for ending in RATES if name.endswith(ending)), None):
        return f"{label(name.removesuffix(rate))} ({RATES[rate]})"
    *words, last = (ABBREVIATIONS.get(word, word) for word in name.split("_"))
    return " ".join([*words, f"({UNITS[last]})" if words and last in UNITS else last])


def spec_field(spec: type[Spec], name: str, **options: Any) -> Any:
    info = spec.model_fields[name]
    kind, *rest = get_args(info.annotation) or (info.annotation,)
    limits = {
        key: getattr(rule, key) for rule in info.metadata for key in ("ge", "le", "max_length") if hasattr(rule, key)
    }
    options |= {"verbose_name": label(name), "help_text": info.description or ""}
    if get_origin(info.annotation) is tuple:
        options |= {} if info.is_required() else {"default": list, "blank": True}
        return models.JSONField(**options)
    if NoneType in rest:
        options |= {"null": True, "blank": True}
    elif not info.is_required():
        options["default"] = info.default.value if isinstance(info.default, Enum) else info.default

    if issubclass(kind, Enum):
        options["choices"] = [(choice.value, str(choice.value).replace("_", " ")) for choice in kind]
        return models.IntegerField(**options) if issubclass(kind, int) else models.CharField(max_length=30, **options)
    if kind is bool:
        return models.BooleanField(**options)
    if kind is str:
        length = limits["max_length"]
        if length == SLUG_LENGTH:
            return models.SlugField(max_length=length, **options)
        text = models.CharField if length <= ONE_LINE_LENGTH else models.TextField
        return text(max_length=length, blank=not info.is_required(), **options)
    options["validators"] = [MinValueValidator(limits["ge"]), MaxValueValidator(limits["le"])]
    return (models.IntegerField if kind is int else models.FloatField)(**options)


def spec_link(spec: type[Spec], name: str) -> dict[str, Any]:
    """The options of a foreign key that the spec holds as a slug."""
    return {"help_text": spec.model_fields[name].description or "", "related_name": "+"}


def _as_stored(value: Any) -> Any:
    """JSON has no tuples."""
    return [_as_stored(entry) for entry in value] if isinstance(value, tuple) else value


class SpecModel(models.Model):
    spec_class: ClassVar[type[Spec]]

    class Meta:
        abstract = True

    @classmethod
    @cache
    def plain_fields(cls) -> list[str]:
        """The fields that the model and its spec hold alike."""
        return [f.name for f in cls._meta.fields if f.name in cls.spec_class.model_fields and not f.is_relation]

    @classmethod
    @cache
    def links(cls) -> list[str]:
        """The foreign keys that its spec holds as slugs."""
        return [f.name for f in cls._meta.fields if f.name in cls.spec_class.model_fields and f.is_relation]

    @classmethod
    def values_of(cls, spec: Spec) -> dict[str, Any]:
        return {name: _as_stored(getattr(spec, name)) for name in cls.plain_fields()}

    def spec_data(self) -> dict[str, Any]:
        """The object and its parts as plain, unchecked data."""
        plain = {name: getattr(self, name) for name in self.plain_fields()}
        return plain | {name: getattr(getattr(self, name), "slug", None) for name in self.links()}


class NamedModel(SpecModel):
    slug = spec_field(Named, "slug")
    name = spec_field(Named, "name")
    name_ko = spec_field(Named, "name_ko")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        both = self.name_ko if self.name in self.name_ko else f"{self.name} {self.name_ko}"
        return str(both.strip() or self.slug)
