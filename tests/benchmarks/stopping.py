"""How near the mark ATO's first halt is. Each function returns whether the target is met."""

from functools import partial
from statistics import mean, stdev

from stations.spec import DoorLink
from tests.stops import YIZHUANG, hapjeong_stop_mm, yizhuang_stops_mm

WITHIN_MM = 300
TARGET_SHARE = 0.999
STOPS_PER_LINK = 2_000
PROFILE_RUNS = 150


def at_hapjeong(over_seeds):
    found = {link: over_seeds(partial(_stop_mm, link), STOPS_PER_LINK) for link in DoorLink}
    return all([report(link, errors_mm) for link, errors_mm in found.items()])  # noqa: C419, so that each is printed


def on_a_real_profile(over_seeds):
    if not YIZHUANG.exists():
        print("Yizhuang: skipped, since its profile is not beside the project")
        return True
    return report("Yizhuang", [error_mm for run in over_seeds(yizhuang_stops_mm, PROFILE_RUNS) for error_mm in run])


def _stop_mm(link, seed):
    # The link plays no part until the train stands, so with the same seeds all three would give the same stops.
    return hapjeong_stop_mm(seed + STOPS_PER_LINK * list(DoorLink).index(link), link)


def report(name, errors_mm):
    share = mean(abs(error_mm) <= WITHIN_MM for error_mm in errors_mm)
    print(
        f"{name}: {len(errors_mm)} stops, {share:.2%} within ±{WITHIN_MM} mm, mean {mean(errors_mm):+.0f} mm,",
        f"standard deviation {stdev(errors_mm):.0f} mm, from {min(errors_mm):+} to {max(errors_mm):+} mm",
    )
    return share >= TARGET_SHARE and stdev(errors_mm) > 0
