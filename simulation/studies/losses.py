"""What a disturbance costs passengers. Two runs with one seed get the same people, so they can be subtracted."""

from dataclasses import dataclass, field

from simulation.engine.simulation import Simulation


@dataclass(slots=True)
class Timesheet:
    """A run's passengers, noted every second."""

    # How many had reached their destination by each second.
    arrived: list[int] = field(default_factory=list)
    stranded_s: int = 0
    minutes: float = 0

    def note(self, simulation: Simulation) -> None:
        if people := simulation.world.around.passengers:
            self.arrived.append(people.arrived)
            # The stranded still count, or putting people down where no train goes would pass for a saving.
            self.stranded_s += people.stranded
            self.minutes = (people.waiting_s + people.riding_s + self.stranded_s) / 60

    def minutes_behind(self, undisturbed: "Timesheet") -> float:
        """Up to the end of that run, and for only as many people as it delivers.

        A last train that is late takes some whom no train would have taken, and that is no merit of its fault.
        """
        most = max(undisturbed.arrived, default=0)
        pairs = zip(undisturbed.arrived, self.arrived, strict=False)
        return round(sum(due - min(most, arrived) for due, arrived in pairs) / 60, 1) + 0.0
