"""Whether a sample is good, by the cell of a quality column."""

import re
from collections import Counter

from simulation.field.forms.listing import listed
from simulation.field.values import is_bad_sample, whole_number_in
from stations.sheets.table import key_of

# OPC DA's quality has these two bits set when it is good. OPC UA's status has its top two clear.
DA_GOOD = 0xC0
UA_NOT_GOOD = 0xC000_0000
_GOOD = re.compile(r"good.*|g|ok|okay|normal|valid|online|true|yes|y|정상|양호|좋음|유효|참|통신정상")
_BAD = re.compile(r"b|u|ng|nok|false|no|n|fault|suspect|doubtful|substituted|forced|비정상|이상|나쁨|무효|고장|거짓")


def word_quality(cell: str) -> bool | None:
    """None for a number, or a word that says nothing of quality."""
    key = key_of(cell)
    return True if _GOOD.fullmatch(key) else False if _BAD.fullmatch(key) or is_bad_sample(cell) else None


def qualities_of(counts: Counter[str], heading: str, is_batch: bool, warnings: list[str]) -> dict[str, bool]:
    """Of each cell that is not blank. 0 is bad in OPC DA and good in OPC UA, so the other cells settle it."""
    numbers = {cell: number for cell in counts if (number := whole_number_in(cell)) is not None}
    words = {cell: word_quality(cell) for cell in counts if cell and cell not in numbers}
    if odd := [cell for cell, is_good in words.items() if is_good is None]:
        warnings.append(f"These qualities are not known, and count as bad: {listed(odd)}.")
    found, is_status = set(numbers.values()), bool(re.search("status|상태", heading.lower()))
    zeros = sum(counts[cell] for cell, number in numbers.items() if number == 0)
    if any(number & UA_NOT_GOOD and number not in range(-0xFFFF, 0) for number in found):
        good = {number for number in found if not number & UA_NOT_GOOD}
    elif any(number & DA_GOOD == DA_GOOD and number > 0 for number in found):
        good = {number for number in found if number & DA_GOOD == DA_GOOD and number > 0}
    # A batch is too short to go by its commonest value.
    elif is_status if is_batch else zeros * 2 > counts.total() - counts[""]:
        good = {0}
        if not is_status and not is_batch:
            warnings.append("The quality 0 is taken for good, since most rows have it.")
    else:
        good = {1, 100}
    return {cell: bool(is_good) for cell, is_good in words.items()} | {cell: n in good for cell, n in numbers.items()}
