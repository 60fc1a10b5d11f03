"""The faults in force. Devices read theirs from here whenever the table changes."""

from dataclasses import dataclass, field

from simulation.scenario.targets import is_part


@dataclass(frozen=True, slots=True)
class Fault:
    name: str
    target: str
    value: float
    until_ms: int | None
    # Of a device that each cab has for itself: a bit for each cab that led when the fault came.
    cabs: int = 3


@dataclass(slots=True)
class Faults:
    active: dict[tuple[str, str], Fault] = field(default_factory=dict)
    version: int = 0

    def add(self, fault: Fault) -> None:
        if before := self.active.get((fault.name, fault.target)):
            fault = Fault(fault.name, fault.target, fault.value, fault.until_ms, fault.cabs | before.cabs)
        self.remove(fault.name, fault.target)
        self.active[fault.name, fault.target] = fault

    def remove(self, name: str, target: str) -> bool:
        """Returns whether it was in force."""
        self.version += 1
        return self.active.pop((name, target), None) is not None

    def has(self, name: str, *targets: str) -> bool:
        return any((name, target) in self.active for target in targets)

    def value(self, name: str, target: str) -> float:
        fault = self.active.get((name, target))
        return fault.value if fault else 0.0

    def in_cab(self, name: str, target: str, cab: int) -> Fault | None:
        fault = self.active.get((name, target))
        return fault if fault and fault.cabs >> cab & 1 else None

    def stuck(self, high: str, low: str, target: str) -> bool | None:
        """The state at which one of two opposite faults holds a device. The later one wins."""
        states = [name == high for name, faulty in self.active if faulty == target and name in (high, low)]
        return states[-1] if states else None

    def forget(self, owner: str) -> None:
        self.active = {key: fault for key, fault in self.active.items() if not is_part(fault.target, owner)}
