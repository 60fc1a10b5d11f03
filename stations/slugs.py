import re
from collections.abc import Collection
from itertools import count

from anyascii import anyascii
from django.utils.text import slugify


def free_slug(name: str, taken: Collection[str], length: int = 40) -> str:
    """From a name in any script, without its second name in brackets."""
    stem = slugify(anyascii(re.sub(r"(?<=.)\(.*", "", name)))[:length].strip("-_") or "station"
    return next(slug for n in count(1) if (slug := stem if n == 1 else f"{stem}-{n}") not in taken)
