"""Mass, running times and energy, against measurements. Each function returns whether its target is met."""

import random
from functools import partial
from statistics import correlation

from tests import stock
from tests.benchmarks.stopping import report

WITHIN_S = 3
LEAST_R = 0.9
ENERGY_SHARE = 0.1
FLAT_OUT_SHARE = 0.015
TIMED_RUNS = 50
STOPS = 500
YIZHUANG_RUNS = 36


def against_the_meter(over_seeds):
    trips = {"mean": stock.MEAN_TRIP} | (stock.metered_trips() if stock.METERED.exists() else {})
    met = [_compare(f"Yizhuang, {name}", trip) for name, trip in trips.items()]
    _compare("  with the default driving", stock.MEAN_TRIP, options={"coasting_percent": 20, "traction_easing": 0})
    _compare("  with no easing", stock.MEAN_TRIP, options={"traction_easing": 0})
    _compare("  driven by a crew", stock.MEAN_TRIP, driving="manual")
    for driving in ("driverless", "manual"):
        errors_s = [error_s for run in over_seeds(partial(_errors_s, driving), TIMED_RUNS) for error_s in run]
        print(f"Random times, {driving}: {len(errors_s)} runs, from {min(errors_s):+.1f} to {max(errors_s):+.1f} s")
        met.append(max(map(abs, errors_s)) <= WITHIN_S)
    return all(met)


def flat_out(over_seeds):
    if not stock.PATHS.exists():
        print("Flat out: skipped, since the files of TrainRuns.jl are not beside the project")
        return True
    shares = []
    for path, published_s in stock.FLAT_OUT_S.items():
        time_s = stock.trainruns_s(path)
        shares.append(time_s / published_s - 1)
        print(f"Flat out, {path}: {time_s:.1f} s against {published_s} s, {shares[-1]:+.2%}")
    return max(map(abs, shares)) <= FLAT_OUT_SHARE


def stops_under_load(over_seeds):
    places = {"Hapjeong": (stock.loaded_stop_mm, STOPS), "Yizhuang": (stock.loaded_yizhuang_stops_mm, YIZHUANG_RUNS)}
    met = [
        report(f"{place} at {load}%", [error_mm for run in over_seeds(partial(stops, load), count) for error_mm in run])
        for place, (stops, count) in places.items()
        for load in (0, 200)
    ]
    return all(met)


def _compare(name, metered, **fields):
    ours = stock.on_yizhuang(metered["run_s"], **fields)
    worst_s = max(abs(own - given) for own, given in zip(ours["run_s"], metered["run_s"], strict=True))
    print(f"{name}: each time within {worst_s:.1f} s")
    found = {}
    for key in ("traction_kwh", "regenerated_kwh"):
        r, share = found[key] = correlation(ours[key], metered[key]), sum(ours[key]) / sum(metered[key]) - 1
        print(f"    {key}: {sum(ours[key]):.1f} against {sum(metered[key]):g}, {share:+.1%}, r = {r:.3f}")
        print("     ", *(f"{kwh:.1f}" for kwh in ours[key]))
    r, share = found["traction_kwh"]
    return worst_s <= WITHIN_S and r >= LEAST_R and abs(share) <= ENERGY_SHARE


def _errors_s(driving, seed):
    """Either way, with from 1 s to half as much again over the flat-out time."""
    chance, service = random.Random(seed), ("down", "up")[seed % 2]
    least_s = stock.on_yizhuang([], service, driving, seed=seed)["run_s"]
    given_s = [time_s + 1 + time_s / 2 * chance.random() ** 2 for time_s in least_s]
    ours_s = stock.on_yizhuang(given_s, service, driving, seed=seed)["run_s"]
    return [own - given for own, given in zip(ours_s, given_s, strict=True)]
