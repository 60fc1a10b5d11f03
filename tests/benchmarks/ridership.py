"""Line 2's passengers: their loads against the published ones, their dwells, and what they cost the engine."""

from collections import Counter
from statistics import median, quantiles
from time import process_time

from tests.ridership import CONGESTION, HALF_HOUR_S, imported, loads_at
from tests.runs import run_on

LEAST_R = {"08:00": 0.85, "13:00": None, "18:00": 0.8}
MOST_POINTS_APART = 15
MOST_ADDED = 0.15
ROUNDS = 3
VARIANTS = {
    "no transfers": {"with_transfers": False},
    "the month over 24 days": {"working_days": None},
    "the month over 17 days": {"days": 17, "working_days": None},
}


def loads(_):
    if not CONGESTION.exists():
        print("Loads: left out, since ../shared/data is absent")
        return True
    is_met = True
    for time, least_r in LEAST_R.items():
        found = loads_at(time)
        print(f"Loads at {time}: {_figures(found)}\n  {_extremes(found)}\n  {_dwells(found.result)}")
        simulated, published = found.means
        is_met &= least_r is None or (found.r >= least_r and abs(simulated - published) <= MOST_POINTS_APART)
    return is_met


def other_demands(_):
    if CONGESTION.exists():
        for name, options in VARIANTS.items():
            for time in LEAST_R:
                print(f"Loads at {time}, {name}: {_figures(loads_at(time, imported(**options)))}")
    return True


def cost(_):
    """In turn, so that a machine whose speed wanders treats both alike."""
    hour = {"trains": [], "timetable": "weekday", "start_time": "08:00", "warm_start": True, "duration_s": 3_600}
    took_s = {None: [], "weekday": []}
    for demand in [*took_s] * ROUNDS:
        began_s = process_time()
        people = run_on("seoul-line-2", demand=demand, **hour).result["passengers"]
        took_s[demand].append(process_time() - began_s)
    empty_s, full_s = map(median, took_s.values())
    print(
        f"An hour of Line 2: {empty_s:.1f} s empty and {full_s:.1f} s with {people['entered']:,} people, "
        f"or {full_s / empty_s - 1:+.0%}; each run {[round(s, 1) for each in took_s.values() for s in each]}"
    )
    return full_s / empty_s - 1 <= MOST_ADDED


def _figures(found):
    simulated, published = found.means
    return f"r = {found.r:.2f} over {len(found.published)}; mean {simulated:.0f}% against {published:.0f}%"


def _extremes(found):
    simulated, published = found.simulated, found.published
    apart = sorted(published, key=lambda slug: simulated[slug] - published[slug])
    named = {
        "fullest simulated": [max(simulated, key=simulated.get)],
        "fullest published": [max(published, key=published.get)],
        "lowest": apart[:3],
        "highest": apart[:-4:-1],
    }
    return "; ".join(
        f"{what} " + ", ".join(f"{slug} {simulated[slug]:.0f} against {published[slug]:.0f}" for slug in slugs)
        for what, slugs in named.items()
    )


def _dwells(result):
    calls = [call for call in result["calls"] if (call["arrived_s"] or 0) > HALF_HOUR_S and call["departed_s"]]
    late_s, stood_s = [call["late_s"] for call in calls], [call["departed_s"] - call["arrived_s"] for call in calls]
    return (
        f"late by {median(late_s):.0f} s at the median and {quantiles(late_s, n=20)[-1]:.0f} s at the 95th percentile; "
        f"stood {median(stood_s):.0f} s at the median; {result['passengers']['left_behind']} left behind; "
        f"alarms {dict(Counter(alarm['kind'] for alarm in result['alarms'] + result['hazards']))}"
    )
