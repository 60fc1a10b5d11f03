"""The base of every document that users write: immutable, and strict about names."""

import re
from enum import Enum
from types import NoneType
from typing import Annotated, Any, NoReturn, Self, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from stations.spec.numerals import settled
from stations.spec.problems import InvalidInputError, from_pydantic, quoted, unknown


def refuse(message: str, key: str | None = None) -> NoReturn:
    """Fails a validator. `key` names the field at fault when the validator covers a whole model."""
    raise PydanticCustomError("refused", "{message}", {"message": message} | ({"key": key} if key else {}))


def one_of(what: str, choices: type[Enum]) -> BeforeValidator:
    values = [choice.value for choice in choices]

    def check(given: object) -> object:
        return next((v for v in values if str(v) == str(given)), None) or refuse(unknown(what, given, values))

    return BeforeValidator(check)


def _slug(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_-]+", text):
        refuse(f"{quoted(text)} should hold only Latin letters, digits, hyphens and underscores")
    return text


def _one_line(text: str) -> str:
    if re.search(r"[\x00-\x1f\x7f-\x9f]", text):
        refuse(f"{quoted(text)} should be one line of text, without control characters")
    return text


def _paragraphs(text: str) -> str:
    _one_line(re.sub(r"[\t\r\n]", " ", text))
    return text


Slug = Annotated[str, Field(max_length=50), AfterValidator(_slug)]
Name = Annotated[str, Field(max_length=120), AfterValidator(_one_line)]
Prose = Annotated[str, Field(max_length=2000), AfterValidator(_paragraphs)]


def number(default: float | None, low: float, high: float, description: str) -> Any:
    """A bounded quantity; a default of None makes it required."""
    return Field(... if default is None else default, ge=low, le=high, description=description)


def optional(low: float, high: float, description: str) -> Any:
    """A bounded quantity that may be left out."""
    return Field(None, ge=low, le=high, description=description)


class Spec(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, str_strip_whitespace=True
    )

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        fields = cls.model_fields
        for key, value in given.items():
            if key not in fields:
                refuse(unknown("key", key, fields), quoted(key).strip("'"))
            # Left alone, pydantic reads `true` as the number 1.
            entries = value if isinstance(value, list) else [value]
            if fields[key].annotation not in (bool, bool | None) and any(isinstance(entry, bool) for entry in entries):
                refuse("cannot be true or false", key)
        # `trains:` or `options:` with nothing after it means the default; `laser: null` means no laser.
        return {
            key: settled(value, fields[key].annotation)
            for key, value in given.items()
            if value is not None or fields[key].is_required() or NoneType in get_args(fields[key].annotation)
        }

    @classmethod
    def parse(cls, given: object) -> Self:
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            raise InvalidInputError(from_pydantic(error.errors())) from None


class Named(Spec):
    slug: Slug = Field(description="The name that scenarios and the API use.")
    name: Name = Field("", description="In English.")
    name_ko: Name = Field("", description="In Korean.")
