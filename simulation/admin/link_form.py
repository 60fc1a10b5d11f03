"""A link's settings. A password or a certificate goes in, and never comes out again."""

import re
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.core.files.uploadedfile import UploadedFile

from languages.phrasebook import say, say_later
from simulation.links.address import BadUrlError, address_of
from simulation.links.certificates import as_pem
from simulation.links.map_files import map_in, text_of
from simulation.links.points import code_problems
from simulation.links.spec import LinkSpec
from simulation.models import Link
from simulation.runs.sealing import sealed
from simulation.workers.links.settings import SECRETS, spec_of
from stations import store
from stations.documents import read_document
from stations.models import Line, Platform
from stations.spec.problems import InvalidInputError, Problem, raise_any, refusal, unknown, within

MOST_PEM_BYTES = 100_000
MOST_PROBLEMS = 10
EXAMPLE_MAP = """poll_ms: 100
signals:
  sensor_code: {holding: 40}
  psd_closed: {discrete: 8}
  train_doors_closed: {discrete: 9, invert: true}"""


def without_login(url: str) -> str:
    return re.sub(r"^(\s*[\w.+-]+://)?.*@", r"\1", url, flags=re.DOTALL)


def password_field(help_text: str) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password", "class": "vTextField"})
    return forms.CharField(
        label=say_later("Password"), help_text=help_text, required=False, strip=False, max_length=1_000, widget=widget
    )


class PemField(forms.FileField):
    def __init__(self, label: str, help_text: str) -> None:
        super().__init__(label=label, help_text=help_text, required=False, widget=forms.FileInput)

    def clean(self, data: Any, initial: Any = None) -> str:
        file: UploadedFile[bytes] | None = super().clean(data, initial)
        content = file.read(MOST_PEM_BYTES + 1) if file else b""
        text = as_pem(content)
        if file and (len(content) > MOST_PEM_BYTES or "-----BEGIN " not in text):
            raise forms.ValidationError(say("This should be a PEM file, which is text with a BEGIN line."))
        return text


class LinkForm(forms.ModelForm[Link]):
    platform = forms.ChoiceField(label=say_later("Platform"))
    password = password_field(say_later("Leave it empty to keep the stored one. Another URL needs it again."))
    trusted_certificate = PemField(
        say_later("Trusted certificate"), say_later("The server's own, or its authority's, as PEM or DER.")
    )
    client_certificate = PemField(say_later("Client certificate"), say_later("If the server asks for one."))
    client_key = PemField(say_later("Client key"), say_later("That certificate's key, with no passphrase."))
    forget = forms.MultipleChoiceField(label=say_later("Remove"), required=False, widget=forms.CheckboxSelectMultiple)

    class Meta:
        model = Link
        fields = ("is_enabled", "url", "point_map", "time_zone", "username")
        help_texts = {"url": say_later("Such as modbus://HOST:502, opc.tcp://HOST:4840 or mqtts://HOST:8883.")}
        widgets = {
            "url": forms.TextInput({"class": "vLargeTextField", "spellcheck": "false"}),
            "username": forms.TextInput({"class": "vTextField", "autocomplete": "off"}),
            "point_map": forms.Textarea(
                {"rows": 12, "class": "code", "placeholder": EXAMPLE_MAP, "spellcheck": "false"}
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        link: Link = self.instance
        self.spec: LinkSpec | None = None
        self.car_types: list[str] = []
        self._has_login_in_url = "@" in self.data.get("url", "")
        if self._has_login_in_url:
            # The form would show it again.
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["url"] = without_login(self.data["url"])
        fields: dict[str, Any] = self.fields
        fields["forget"].choices = [(name, fields[name].label) for name in SECRETS if name in link.sealed]
        fields["platform"].choices = _platform_choices(link)
        if link.pk:
            self.initial["platform"] = f"{link.line_slug}/{link.platform_slug}"
            # Its worker may be writing that platform's rows.
            fields["platform"].disabled = link.is_enabled or link.run_id is not None
        elif newest := Link.objects.order_by("pk").last():
            self.initial["time_zone"] = newest.time_zone

    def clean_url(self) -> str:
        if self._has_login_in_url:
            raise forms.ValidationError(say("Give the username and the password in their own fields."))
        return str(self.cleaned_data["url"])

    def clean_time_zone(self) -> str:
        if (name := str(self.cleaned_data["time_zone"])) not in (zones := available_timezones()):
            raise forms.ValidationError(say(unknown("time zone", name, zones)))
        return name

    def clean(self) -> dict[str, Any]:
        given, link = self.cleaned_data, self.instance
        typed = {name: sealed(given[name]) for name in SECRETS if given.get(name)}
        kept = {name: text for name, text in link.sealed.items() if name not in given.get("forget", ())}
        if "password" in kept.keys() - typed.keys() and given.get("url", link.url) != link.url:
            self.add_error("password", say("The URL has changed. Type the password again, or remove it."))
        elif {"platform", "url", "point_map", "username"} <= given.keys():
            line_slug, slug = given["platform"].split("/")
            line = Line.objects.filter(slug=line_slug).first()
            self.car_types = [car.slug for car in (store.stock_of(line) if line else store.car_types())]
            try:
                given["point_map"] = _own_map(given["point_map"], slug, given["url"])
                settings = {name: given[name] for name in ("url", "point_map", "username")}
                self.spec = spec_of(Link(sealed=kept | typed, **settings))
                raise_any(within("point_map", code_problems(self.spec.point_map, self.car_types)))
            except InvalidInputError as error:
                self._refuse(error.problems)
        if not self.errors:
            link.sealed = kept | typed
            link.line_slug, link.platform_slug = given["platform"].split("/")
        return given

    @property
    def has_lost_secrets(self) -> bool:
        """A page that comes back with errors has these fields empty."""
        return bool(self.errors and (self.data.get("password") or self.files))

    def _refuse(self, problems: tuple[Problem, ...]) -> None:
        for problem in problems[:MOST_PROBLEMS]:
            name, _, place = problem.field.partition(".")
            if name not in self.fields:
                name, place = "", problem.field
            self.add_error(name or None, ": ".join(filter(None, [place, say(problem.message)])))


def _own_map(text: str, slug: str, url: str) -> str:
    """`emulate` prints the maps of several platforms as one document."""
    try:
        document = read_document(text.encode())
        if isinstance(document, dict) and "platforms" in document:
            return text_of({slug: {"": map_in(document, slug, address_of(url).protocol)}})
    except InvalidInputError as error:
        raise InvalidInputError(within("point_map", error.problems)) from None
    except BadUrlError as error:
        raise refusal("url", str(error)) from None
    return text


def _platform_choices(link: Link) -> list[Any]:
    """Those that have no link, and this link's own even if it has gone."""
    free = set(Platform.objects.values_list("station__line__slug", "slug"))
    free -= set(Link.objects.values_list("line_slug", "platform_slug"))
    by_line: dict[str, list[tuple[str, str]]] = {}
    for line, slug in sorted(free | ({(link.line_slug, link.platform_slug)} if link.pk else set())):
        by_line.setdefault(line, []).append((f"{line}/{slug}", f"{slug} ({line})"))
    return [("", "—"), *by_line.items()]
