"""Copies of one link for the other platforms of its line."""

import re
from collections.abc import Iterator
from typing import Any

from django import forms

from languages.phrasebook import say, say_later
from simulation.admin.link_form import MOST_PROBLEMS, password_field, without_login
from simulation.field.point_map import MODBUS_TABLES, PointMap
from simulation.links.map_files import text_of
from simulation.models import Link
from simulation.runs.sealing import sealed
from simulation.workers.links.settings import spec_of
from stations import store
from stations.documents import read_document
from stations.models import Line
from stations.spec.problems import InvalidInputError, quoted, refusal, unknown

ADDRESS = re.compile(rf"""(\b(?:{"|".join(MODBUS_TABLES)})["']?\s*:\s*)(0x[0-9a-fA-F]+|[0-9]+)""")
UNIT = re.compile(r"""(^\s*["']?unit["']?\s*:\s*)([0-9]+)""", re.MULTILINE)


class CopiesForm(forms.Form):
    rows = forms.CharField(
        label=say_later("Platforms"),
        help_text=say_later(
            "A row for each copy: its platform and its URL. After them, unit=7 sets the Modbus unit, +100 is added to "
            "each address, and OLD>NEW replaces text in the point map. This platform's slug becomes the copy's."
        ),
        widget=forms.Textarea({"rows": 16, "class": "code", "spellcheck": "false", "wrap": "off"}),
    )
    password = password_field(say_later("The stored one is copied only where the URL is the same."))
    is_enabled = forms.BooleanField(label=say_later("Switch them on"), required=False, initial=True)

    def __init__(self, model: Link, data: Any) -> None:
        self._model, self.copies = model, list[Link]()
        self._links = list(Link.objects.filter(line_slug=model.line_slug))
        line = Line.objects.filter(slug=model.line_slug).first()
        self._slugs = [platform.slug for platform in store.bare_line_spec(line).platforms] if line else []
        self._has_login_in_url = False
        if data:
            data = data.copy()
            data["rows"] = re.sub(r"\S+://\S*@\S*", self._without_login, data.get("rows", ""))
        super().__init__(data, initial={"rows": "\n".join(self._suggested_rows())})

    def clean(self) -> dict[str, Any]:
        given, problems = self.cleaned_data, []
        if self._has_login_in_url:
            problems.append(say("Give the username and the password in their own fields."))
        for number, row in enumerate(given.get("rows", "").splitlines(), 1):
            try:
                self.copies += [self._copy(*row.split())] if row.strip() else []
            except InvalidInputError as error:
                first = error.problems[0]
                problems.append(": ".join(filter(None, [say(f"Row {number}"), first.field, say(first.message)])))
        if problems:
            self.add_error("rows", forms.ValidationError(problems[:MOST_PROBLEMS]))
        return given

    def _suggested_rows(self) -> Iterator[str]:
        model, taken = self._model, {link.platform_slug for link in self._links}
        places = {slug: str(place) for place, slug in enumerate(self._slugs, 1)}
        # As the emulator numbers them.
        has_units = (unit := UNIT.search(model.point_map)) and unit[2] == places.get(model.platform_slug)
        for slug in (slug for slug in self._slugs if slug not in taken):
            yield f"{slug} {model.url.replace(model.platform_slug, slug)}" + f" unit={places[slug]}" * bool(has_units)

    def _without_login(self, url: re.Match[str]) -> str:
        self._has_login_in_url = True
        return without_login(url[0])

    def _copy(self, slug: str, url: str = "", *changes: str) -> Link:
        model, others, password = self._model, [*self._links, *self.copies], self.cleaned_data.get("password")
        if slug not in self._slugs:
            raise refusal("", unknown("platform", slug, self._slugs))
        if any(other.platform_slug == slug for other in others):
            raise refusal("", f"{slug} already has a link")
        if "password" in model.sealed and not password and url != model.url:
            raise refusal("", "has another URL, so type the password again")
        point_map = model.point_map.replace(model.platform_slug, slug)
        for change in changes:
            point_map = _changed(point_map, change)
        if twin := next((other for other in others if (other.url, other.point_map) == (url, point_map)), None):
            raise refusal("", f"would read the same signals as {twin.platform_slug}")
        copy = Link(
            line_slug=model.line_slug,
            platform_slug=slug,
            is_enabled=self.cleaned_data["is_enabled"],
            url=url,
            point_map=point_map,
            time_zone=model.time_zone,
            username=model.username,
            sealed=model.sealed | ({"password": sealed(password)} if password else {}),
        )
        spec_of(copy)
        return copy


def _with_unit(point_map: str, unit: int) -> str:
    """The text is kept, with its comments, where the map's own unit has a line to itself."""
    edited = UNIT.sub(lambda at: f"{at[1]}{unit}", point_map, count=1)
    before, after = (PointMap.parse(read_document(text.encode())) for text in (point_map, edited))
    wanted = before.model_copy(update={"unit": unit})
    return edited if after == wanted else text_of({"": {"": wanted}})


def _changed(point_map: str, change: str) -> str:
    if re.fullmatch(r"[+-][0-9]{1,5}", change):
        return ADDRESS.sub(lambda at: f"{at[1]}{int(at[2], 16 if 'x' in at[2] else 10) + int(change)}", point_map)
    if unit := re.fullmatch("unit=([0-9]{1,3})", change):
        return _with_unit(point_map, int(unit[1]))
    old, arrow, new = change.partition(">")
    if not (old and arrow):
        raise refusal("", f"{quoted(change)} should be such as unit=7, +100 or OLD>NEW")
    if old not in point_map:
        raise refusal("", f"the point map does not have {quoted(old)}")
    return point_map.replace(old, new)
