"""Random lines. Each function returns whether every train finished, with nothing wrong."""

from collections import Counter
from functools import partial

from tests.random_lines import try_line

# Enough for 2,000 to pass the checks.
SEEDS = 2_200
SEEDS_WITH_MASS = 100


def random_lines(over_seeds):
    return _report(over_seeds(try_line, SEEDS))


def with_mass(over_seeds):
    return _report(over_seeds(partial(try_line, has_mass=True), SEEDS_WITH_MASS))


def _report(tried):
    ran = [each for each in tried if not each["refused"]]
    trains, calls = (sum(each[key] for each in ran) for key in ("trains", "calls"))
    wrong = [each for each in ran if each["wrong"]]
    print(
        f"Random lines: {len(ran)} of {len(tried)} ran, with {trains} trains and {calls} calls; {len(wrong)} went wrong"
    )
    print("  Parts:", dict(Counter(part for each in ran for part in each["parts"])))
    for reason, count in Counter(each["refused"] for each in tried if each["refused"]).most_common():
        print(f"  {count:5} refused: {reason}")
    for each in wrong:
        print(f"  seed {each['seed']}: {each['wrong'][0]}")
    return not wrong
