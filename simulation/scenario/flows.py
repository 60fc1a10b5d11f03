"""Turns an hour's counts at the gates into flows between stations, by iterative proportional fitting."""

from math import exp, fsum, inf
from operator import mul

from stations.spec.demand import HOURS, DemandSpec, in_hour

MOST_ROUNDS = 200
CLOSE_ENOUGH = 1e-4
# A metro's usual speed with its stops, and the time from the gate to the train and from the train to the gate.
JOURNEY_KMH = 33
IN_STATIONS_H = 0.1


def hourly_flows(demand: DemandSpec, hour: int, stations: list[str], km: list[list[float]]) -> list[list[float]]:
    """People by origin and destination. Those who enter where no train leads anywhere are from there to there."""
    index = {slug: n for n, slug in enumerate(stations)}
    pulls = [_pulls(row, n, demand.deterrence_per_km) for n, row in enumerate(km)]
    later = _journey_h(pulls, km)
    entering, leaving, transfers = ([0.0] * len(stations) for _ in range(3))
    for count in demand.counts:
        n = index[count.station]
        entering[n] += in_hour(count.entering, hour)
        # Those who enter in this hour leave a journey later.
        leaving[n] += (1 - later) * in_hour(count.leaving, hour) + later * in_hour(count.leaving, hour + 1)
        transfers[n] += count.transfers
    # People change lines at the hours when they use the gates.
    day = fsum(_at_the_gates(demand, each) for each in range(HOURS))
    share = fsum([*entering, *leaving]) / day if day else 1 / HOURS
    joining = _joining_share(fsum(entering), fsum(leaving), fsum(transfers) * share)
    entering = [people + more * share * joining for people, more in zip(entering, transfers, strict=True)]
    leaving = [people + more * share * (1 - joining) for people, more in zip(leaving, transfers, strict=True)]
    flows = _fitted(entering, leaving, pulls)
    for flow in demand.flows:
        flows[index[flow.origin]][index[flow.destination]] += in_hour(flow.people, hour)
    return flows


def within_hour(before: float, now: float, after: float, share: float) -> float:
    """The rate at a share of an hour. It leans towards the neighbouring hours, passes neither, and keeps the total."""
    rise, more = now - before, after - now
    if rise * more <= 0:
        return now
    return now + min(2 * rise, 2 * more, (rise + more) / 2, key=abs) * (share - 0.5)


def busiest_hour(demand: DemandSpec) -> int:
    def people(hour: int) -> float:
        return _at_the_gates(demand, hour) / 2 + fsum(in_hour(flow.people, hour) for flow in demand.flows)

    return max(range(HOURS), key=people)


def _journey_h(pulls: list[list[float]], km: list[list[float]]) -> float:
    """From gate to gate, of the mean journey between stations that are all alike. It is at most an hour."""
    ways = [(pull, far_km) for row in zip(pulls, km, strict=True) for pull, far_km in zip(*row, strict=True) if pull]
    mean_km = fsum(pull * far_km for pull, far_km in ways) / (fsum(pull for pull, _ in ways) or 1)
    return min(1, IN_STATIONS_H + mean_km / JOURNEY_KMH)


def _joining_share(entering: float, leaving: float, changing: float) -> float:
    """Of those who change, the share that comes to this line. Who leaves by the gates and did not enter, came so."""
    return min(1, max(0, (1 + (leaving - entering) / changing) / 2)) if changing and leaving else 1 / 2


def _at_the_gates(demand: DemandSpec, hour: int) -> float:
    return fsum(in_hour(count.entering, hour) + in_hour(count.leaving, hour) for count in demand.counts)


def _pulls(km: list[float], origin: int, per_km: float) -> list[float]:
    nearest_km = min((far_km for n, far_km in enumerate(km) if n != origin), default=0)
    # Nine digits hide the last-bit differences between the exponentials of different machines.
    return [
        0.0 if n == origin or far_km == inf else float(f"{exp(max(-50, per_km * (nearest_km - far_km))):.9g}")
        for n, far_km in enumerate(km)
    ]


def _fitted(entering: list[float], leaving: list[float], pulls: list[list[float]]) -> list[list[float]]:
    """Each row comes to those who enter; each column, as nearly as it can, to its share of those who leave."""
    scale = fsum(entering) / (fsum(leaving) or 1)
    wanted = [people * scale for people in leaving]
    columns, draws = list(zip(*pulls, strict=True)), [float(people > 0) for people in wanted]
    for _ in range(MOST_ROUNDS):
        sends = [people / (fsum(map(mul, row, draws)) or inf) for people, row in zip(entering, pulls, strict=True)]
        fitted = [
            people / (fsum(map(mul, column, sends)) or inf) for people, column in zip(wanted, columns, strict=True)
        ]
        # Where the counts cannot all be met, the factors would drift until they overflow or vanish.
        most = max(fitted, default=0) or 1
        was, draws = draws, [max(1e-12, draw / most) if draw else 0.0 for draw in fitted]
        if all(abs(now - before) <= CLOSE_ENOUGH * now for now, before in zip(draws, was, strict=True)):
            break
    return [_shared(people, n, pulls[n], draws) for n, people in enumerate(entering)]


def _shared(people: float, origin: int, pulls: list[float], draws: list[float]) -> list[float]:
    """With nobody counted out wherever they can go, distance alone shares them out."""
    stranded = [float(n == origin) for n in range(len(pulls))]
    weights = next(each for each in (list(map(mul, pulls, draws)), pulls, stranded) if any(each))
    total = fsum(weights)
    return [people * weight / total for weight in weights]
