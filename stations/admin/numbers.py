"""A form field for a list of figures, which people type with spaces between."""

import json
from math import isfinite
from typing import Any

from django import forms

from languages.phrasebook import say
from stations.spec.problems import quoted


class NumbersField(forms.CharField):
    def __init__(self, encoder: object = None, decoder: object = None, **options: Any) -> None:
        """Django hands the form field of a JSON column its encoder and decoder."""
        super().__init__(**options | {"widget": forms.TextInput(attrs={"class": "vLargeTextField"})})

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return " ".join(json.dumps(figure).removesuffix(".0") for figure in value)

    def to_python(self, value: Any) -> Any:
        return [_number(word) for word in (super().to_python(self.prepare_value(value)) or "").split()]

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return bool(self.to_python(initial) != self.to_python(data))
        except forms.ValidationError:
            return True


def _number(word: str) -> float:
    """A comma may follow a figure. Within one it could mean thousands or tenths, so it is refused."""
    try:
        figure = float(word.removesuffix(","))
    except ValueError:
        figure = float("nan")
    if not isfinite(figure):
        raise forms.ValidationError(say(f"{quoted(word)} is not a number. Put spaces between the figures."))
    return figure
