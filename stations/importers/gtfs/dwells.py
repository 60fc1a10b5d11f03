"""The least dwell at each station. A hold that only some trips make is no dwell: it stays in their own times."""

from collections import defaultdict
from statistics import median_low

from stations.importers.gtfs.stops import Stop
from stations.importers.gtfs.trips import Trip

LEAST_DWELL_S = 5
# Anything longer is a hold, however many trips make it.
MOST_DWELL_S = 180
# In a feed that gives no dwells as a rule, one station's counts if it has this share of at least so many calls.
OWN_SHARE, OWN_CALLS = 0.9, 3


def dwells_s_of(trips: list[Trip], warnings: list[str]) -> dict[Stop, float]:
    """Without the stations that take the default. A trip's ends are left aside, since a layover is no dwell."""
    seen_s = defaultdict[Stop, list[int]](list)
    for call in (call for trip in trips for call in trip.calls[1:-1]):
        if call.arrives_s is not None and call.leaves_s is not None:
            seen_s[call.stop].append(call.leaves_s - call.arrives_s)
    every_s = [dwell_s for own_s in seen_s.values() for dwell_s in own_s]
    by_station_s = {stop: dwell_s for stop, own_s in seen_s.items() if (dwell_s := _usual_s(own_s, 0.5))}
    if 2 * len(by_station_s) > len(seen_s):
        usual_s = median_low(by_station_s.values())
        return {stop: by_station_s.get(stop, usual_s) for trip in trips for stop in trip.stops}
    if any(dwell_s > 0 for dwell_s in every_s):
        warnings.append("Most dwells in the feed are 0, so the default dwell applies. A trip keeps its own holds.")
    else:
        warnings.append("Every dwell in the feed is 0, so the default dwell applies.")
    steady = (stop for stop, own_s in seen_s.items() if len(own_s) >= OWN_CALLS and _usual_s(own_s, OWN_SHARE))
    return {stop: by_station_s[stop] for stop in steady}


def _usual_s(seen_s: list[int], share: float) -> float | None:
    """None unless more than that share of the calls have a dwell."""
    dwells_s = [dwell_s for dwell_s in seen_s if 0 < dwell_s <= MOST_DWELL_S]
    return max(LEAST_DWELL_S, median_low(dwells_s)) if len(dwells_s) > share * len(seen_s) else None
