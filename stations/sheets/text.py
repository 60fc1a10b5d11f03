"""Works out the encoding of a text file."""

import codecs
import re
from collections.abc import Callable

from stations.spec.problems import quoted, refusal

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
SAMPLE_BYTES = 4_096
SAMPLE_WORDS = 5_000
# Text in another code page may decode too, but then it does not make words like these.
CODE_PAGES = (("cp949", re.compile("[가-힣]{2,}")), ("cp1252", re.compile("(?<=[ -~])[À-ÿŒœŠšŽž–—’·°](?=[ -~\r\n])")))
LEAST_SHARE_IN_WORDS = 0.7


def decode(content: bytes, encoding: str | None = None, is_known: Callable[[str], object] | None = None) -> str:
    """A known word shows the code page where headings of one syllable, such as 착 and 발, make too few words."""
    encoding = encoding or _marked(content) or _unmarked(content, is_known)
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise refusal(f"line {line}", f"is not {encoding} text; name its encoding with --encoding") from None
    except (LookupError, ValueError):
        raise refusal("--encoding", f"{quoted(encoding)} is no encoding; try utf-8, cp949 or cp1252") from None


def _marked(content: bytes) -> str | None:
    return next((name for mark, name in BYTE_ORDER_MARKS if content.startswith(mark)), None)


def _unmarked(content: bytes, is_known: Callable[[str], object] | None) -> str:
    sample = content[:SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    if _decoded(content, "utf-8") is None:
        for name, word in CODE_PAGES:
            if text := _decoded(content, name):
                foreign = len(text) - len(text.encode("ascii", "ignore"))
                words = word.findall(text)
                if sum(map(len, words)) >= foreign * LEAST_SHARE_IN_WORDS:
                    return name
                if is_known and any(len(each) > 1 and is_known(each) for each in words[:SAMPLE_WORDS]):
                    return name
    return "utf-8"


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None
