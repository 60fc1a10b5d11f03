"""The campaign at full length, and its search for faults that are put back. Each function returns whether it passed."""

import json
import os
import subprocess
import sys
from functools import cache

from tests.mended_faults import MENDED, campaign, first_finding

CASES = 20_000
SEARCHED = 3_000


def at_full_length(over_seeds):
    cases = over_seeds(_case, CASES)
    result = _campaign().summary(cases)
    print(
        f"Campaign: {len(cases)} cases;",
        *(f"{key} {result[key]};" for key in ("actions_drawn", "never_drawn", "unexplained")),
    )
    print(f"  {sum(bool(case['explained']) for case in cases):5} have a hazard that is explained")
    for each in result["explained"]:
        print(f"  {each['cases']:5} {each['reason']}")
    for each in result["findings"]:
        print(f"  case {each['case']}: {each['message']}; {json.dumps(each['actions'])}")
    return not result["unexplained"]


def with_faults_put_back(_):
    """In another process, since a compiled engine cannot be patched."""
    return not subprocess.call([sys.executable, "-m", __name__], env=os.environ | {"TWIN_COMPILE": "0"})


@cache
def _campaign():
    return campaign(seeds=CASES // 4)[1]


def _case(number):
    return _campaign().case(number) | _campaign().run(number, lambda: None)


def _search():
    missed = []
    for plant in MENDED:
        case = first_finding(plant, range(SEARCHED))
        print(plant.__name__, f"case {case['case']}: {case['finding']}" if case else "not found", flush=True)
        missed += [] if case else [plant.__name__]
    return f"Not found: {', '.join(missed)}" if missed else 0


if __name__ == "__main__":
    sys.exit(_search())
