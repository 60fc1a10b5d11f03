"""Turns an hour's counts at the gates into flows between stations, by iterative proportional fitting."""

from math import exp, fsum, inf
from operator import mul

from stations.spec.demand import HOURS, DemandSpec, in_hour

MOST_ROUNDS = 200
CLOSE_ENOUGH = 1e-4


def hourly_flows(demand: DemandSpec, hour: int, stations: list[str], km: list[list[float]]) -> list[list[float]]:
    """People by origin and destination. Those who enter where no train leads anywhere are from there to there."""
    index = {slug: n for n, slug in enumerate(stations)}
    entering, leaving = [0.0] * len(stations), [0.0] * len(stations)
    # People change lines at the hours when they use the gates.
    gates = [_at_the_gates(demand, each) for each in range(HOURS)]
    share = gates[hour % HOURS] / fsum(gates) if any(gates) else 1 / HOURS
    joining = _joining_share(demand, hour, share)
    for count in demand.counts:
        entering[index[count.station]] += in_hour(count.entering, hour) + count.transfers * share * joining
        leaving[index[count.station]] += in_hour(count.leaving, hour) + count.transfers * share * (1 - joining)
    flows = _fitted(entering, leaving, [_pulls(row, n, demand.deterrence_per_km) for n, row in enumerate(km)])
    for flow in demand.flows:
        flows[index[flow.origin]][index[flow.destination]] += in_hour(flow.people, hour)
    return flows


def busiest_hour(demand: DemandSpec) -> int:
    def people(hour: int) -> float:
        return _at_the_gates(demand, hour) / 2 + fsum(in_hour(flow.people, hour) for flow in demand.flows)

    return max(range(HOURS), key=people)


def _joining_share(demand: DemandSpec, hour: int, share: float) -> float:
    """Of those who change, the share that comes to this line. Who leaves by the gates and did not enter, came so."""
    changing = fsum(count.transfers for count in demand.counts) * share
    surplus = fsum(in_hour(count.leaving, hour) - in_hour(count.entering, hour) for count in demand.counts)
    is_counted = any(any(count.leaving) for count in demand.counts)
    return min(1, max(0, (1 + surplus / changing) / 2)) if changing and is_counted else 1 / 2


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
