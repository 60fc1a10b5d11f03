from simulation.models import Outdated, Run


class OrderRefusedError(Exception):
    """The order is sound, but not for a run or an alarm in this state."""


class OutdatedError(OrderRefusedError):
    """The run has been found to be another engine's."""

    def __init__(self, run: Run) -> None:
        super().__init__(Outdated(run.outdated).label)
        self.run = run
