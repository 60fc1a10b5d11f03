"""The cab's door lamp circuit. The train may leave only while the lamp is lit.

DOR1, DOR2  door open relays: drop while a door on the left or the right is open
K2          up while the platform's radio says "all PSDs closed"
K2T         timer relay: picks up on a received "a PSD is open", and drops a moment after the lamp lights
DIR         door interlock relay: holds itself
DIRM        the bypass switch: resets when the train has left the platform

    bridged = DIRM or no PSD platform alongside

    legacy      lamp = DOR1 and DOR2 and (K2 or bridged)

    improved    DIR  = DOR1 and DOR2 and (DIR or (K2 and K2T) or bridged)
                lamp = DIR and (K2 or bridged)

A lost radio drops K2 without picking up K2T, so a dropout cannot pass for a PSD cycle. Each opening of the train's
doors drops K2T, so an earlier cycle cannot either.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.signals import Notice
from stations.spec import DoorLampCircuit

IMPROVED: Final = DoorLampCircuit.IMPROVED


@dataclass(slots=True, eq=False)
class DoorLamp:
    circuit: DoorLampCircuit
    k2t_delay_ms: int
    # As at power-up with the doors closed, away from a platform.
    dor1: bool = True
    dor2: bool = True
    k2: bool = False
    k2t: bool = False
    dir: bool = True
    dirm: bool = False
    alongside: bool = False
    lit: bool = True
    k2t_left_ms: int | None = None
    notices: list[Notice] = field(default_factory=list)

    def relays(self) -> dict[str, bool]:
        """The relays that this circuit has, and the bypass switch."""
        relays = {"DOR1": self.dor1, "DOR2": self.dor2, "K2": self.k2}
        if self.circuit is IMPROVED:
            relays |= {"K2T": self.k2t, "DIR": self.dir}
        return relays | {"DIRM": self.dirm}

    @property
    def contacts(self) -> int:
        """The same as one number, which is quick to compare."""
        return self.dor1 | self.dor2 << 1 | self.k2 << 2 | self.k2t << 3 | self.dir << 4 | self.dirm << 5

    def bypass(self) -> str | None:
        """Returns why not, if that changes nothing."""
        if self.dirm:
            return "DIRM is already on"
        self.dirm = True
        self.notices.append(Notice("bypass_on"))
        return None

    def step(
        self, left_closed: bool, right_closed: bool, psds_closed: bool | None, alongside: bool, stuck: dict[str, bool]
    ) -> None:
        """Settles the relays for one tick. `psds_closed` is None with no radio; `stuck` relays ignore their coils."""
        if self.alongside and not alongside:
            self.dirm = False
        self.alongside = alongside
        bridged = self.dirm or not alongside

        # Each coil depends only on those before it, or on its own last state, so one pass settles them all.
        was_proved = self.dor1 and self.dor2
        self.dor1 = _relay(stuck, "DOR1", left_closed)
        self.dor2 = _relay(stuck, "DOR2", right_closed)
        self.k2 = _relay(stuck, "K2", psds_closed is True)
        proved = self.dor1 and self.dor2
        if self.circuit is IMPROVED:
            self._time_k2t(psds_closed, was_proved and not proved)
            self.k2t = _relay(stuck, "K2T", self.k2t)
            self.dir = proved = _relay(stuck, "DIR", proved and (self.dir or (self.k2 and self.k2t) or bridged))
        self.lit = proved and (self.k2 or bridged)

        if self.lit and self.k2t and self.k2t_left_ms is None:
            self.k2t_left_ms = self.k2t_delay_ms

    def _time_k2t(self, psds_closed: bool | None, has_opened: bool) -> None:
        if psds_closed is False:
            self.k2t, self.k2t_left_ms = True, None
        elif has_opened:
            self.k2t, self.k2t_left_ms = False, None
        elif self.k2t_left_ms is not None:
            self.k2t_left_ms -= TICK_MS
            if self.k2t_left_ms <= 0:
                self.k2t, self.k2t_left_ms = False, None


def _relay(stuck: dict[str, bool], name: str, coil: bool) -> bool:
    return stuck.get(name, coil) if stuck else coil
