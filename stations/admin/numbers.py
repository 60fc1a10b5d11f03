"""Form fields for a list of figures: typed with spaces between, or in a box for each hour."""

import json
from math import isfinite
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from languages.phrasebook import say
from stations.spec.demand import HOURS
from stations.spec.problems import quoted


class NumbersField(forms.CharField):
    def __init__(self, encoder: object = None, decoder: object = None, **options: Any) -> None:
        """Django hands the form field of a JSON column its encoder and decoder."""
        options["widget"] = forms.TextInput(attrs={"class": "vLargeTextField"})
        super().__init__(**options)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return " ".join(map(_text, value))

    def to_python(self, value: Any) -> Any:
        return [_number(word) for word in (super().to_python(self.prepare_value(value)) or "").split()]

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return bool(self.to_python(initial) != self.to_python(data))
        except forms.ValidationError:
            return True


class HourlyBoxes(forms.Widget):
    """Its value is 25 texts: one for each hour, and then one for those that are left empty."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> tuple[str, ...]:
        return tuple(data.get(f"{name}_{box}", "").strip() for box in range(HOURS + 1))

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False

    def id_for_label(self, id_: str) -> str:
        return f"{id_}_0"

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        labels = [*(f"{hour:02}:00" for hour in range(HOURS)), say("empty hours")]
        boxes = format_html_join(
            "",
            '<span>{2}<input type="text" inputmode="decimal" name="{0}_{1}" id="id_{0}_{1}" aria-label="{2}" '
            'value="{3}"></span>',
            ((name, box, label, text) for box, (label, text) in enumerate(zip(labels, value, strict=True))),
        )
        return format_html('<div class="hourly">{}</div>', boxes)


class HourlyField(NumbersField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.widget = HourlyBoxes()
        self.help_text = say("People in each hour. The last box stands for the hours that are left empty.")

    def prepare_value(self, value: Any) -> tuple[str, ...]:
        if isinstance(value, tuple):
            return value
        texts = [_text(figure) for figure in value or ()]
        return (*texts, "") if len(texts) == HOURS else (*[""] * HOURS, "".join(texts[:1]))

    def to_python(self, value: Any) -> Any:
        *hours, other = self.prepare_value(value)
        if not any(hours):
            return [_number(other)] if other else []
        return [_number(text or other or "0") for text in hours]


def _text(figure: float) -> str:
    return json.dumps(figure).removesuffix(".0")


def _number(word: str) -> float:
    """A comma may follow a figure. Within one it could mean thousands or tenths, so it is refused."""
    try:
        figure = float(word.removesuffix(","))
    except ValueError:
        figure = float("nan")
    if not isfinite(figure):
        raise forms.ValidationError(say(f"{quoted(word)} is not a number. Write it without commas, as 1234.5."))
    return figure
