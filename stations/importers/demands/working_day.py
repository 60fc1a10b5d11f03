"""Takes the days of rest out of a demand that was counted over both kinds of day."""

from stations.spec import DemandSpec
from stations.spec.demand import HOURS, in_hour

# The hours between the commuters' peaks.
BETWEEN_PEAKS = range(10, 17)


def working_day(demand: DemandSpec, days: float, working_days: float) -> DemandSpec:
    """The demand is a total divided by `days`, of which all but the working days are days of rest.

    A day of rest has the shape of the counts with their peaks cut off. The day's total stays, and its peaks grow.
    """
    rows = [*(count.entering for count in demand.counts), *(flow.people for flow in demand.flows)]
    everyone = sum(in_hour(figures, hour) for figures in rows for hour in range(HOURS))
    off_peak = sum(sum(_without_peaks(figures)) for figures in rows)
    # Counts that are nearly all peak cannot hold that many days of rest.
    share = min(1 - working_days / days, off_peak / everyone / 2)

    def at_work(figures: tuple[float, ...]) -> tuple[float, ...]:
        if len(figures) == 1 or not share:
            return figures
        resting = [people * share * everyone / off_peak for people in _without_peaks(figures)]
        return tuple((people - rest) / (1 - share) for people, rest in zip(figures, resting, strict=True))

    counts = [
        c.model_copy(update={"entering": at_work(c.entering), "leaving": at_work(c.leaving)}) for c in demand.counts
    ]
    flows = [flow.model_copy(update={"people": at_work(flow.people)}) for flow in demand.flows]
    return demand.model_copy(update={"counts": tuple(counts), "flows": tuple(flows)})


def _without_peaks(figures: tuple[float, ...]) -> list[float]:
    most = max(in_hour(figures, hour) for hour in BETWEEN_PEAKS)
    return [min(most, in_hour(figures, hour)) for hour in range(HOURS)]
