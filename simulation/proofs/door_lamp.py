"""A manual cab's door lamp circuit and door radio, with doors, PSDs, messages and the bypass in any order."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.proofs.call import Call
from simulation.proofs.scaled import scaled
from simulation.proofs.search import Move
from simulation.proofs.site import Site, inject
from simulation.scenario.schema import Action
from stations.spec import Driving

DARK, LIT = "lamp_dark_without_psds", "lamp_lit_after_a_cycle"
HEARD = {
    None: "the radio is silent",
    True: "the radio says that the PSDs are closed",
    False: "the radio says that a PSD is open",
}


class State(NamedTuple):
    units: int
    alongside: bool = False
    door_open: str | None = None
    # For how many more ticks the doors must stay open, or the train between platforms.
    wait: int = 0
    # What has happened in this call.
    doors_opened: bool = False
    psds_opened: bool = False
    bypassed: bool = False
    # No door has opened since the radio last told of an open PSD.
    has_cycled: bool = True


class LampRig:
    claims = {
        DARK: "The door lamp is never lit after the train's doors opened and the PSDs did not, unless bypassed.",
        LIT: "It is always lit again once the radio has told of the PSDs' cycle, and both kinds of door are closed.",
    }
    bounds = (
        "Any number of calls. In each tick any one input changes, and the radio gives nothing or any word of this "
        "call. A door stays open, and the train between platforms, for longer than K2T's delay. No relay is faulty."
    )
    progress_claim = None

    def __init__(self, site: Site) -> None:
        line = site.setup.line
        delay_s = max(car.k2t_delay_s for car in line.car_types)
        self._site, self._step, self._delay_ms = site, cache(self._stepped), to_tick_ms(delay_s)
        self._call = Call(scaled(site, Driving.MANUAL, k2t_delay_s=delay_s, radio_timeout_ms=line.radio_timeout_ms))
        self._platform = self._call.train.alongside

    def starts(self) -> Iterator[Move]:
        yield ("the train runs between platforms", None), State(self._call.arrived[0]), (), False

    def moves(self, state: State) -> Iterator[Move]:
        for change, changed in self._changes(state._replace(wait=max(0, state.wait - 1))):
            for heard in (True, None, False)[: 2 + changed.psds_opened] if changed.alongside else (None,):
                bypass = change == "the bypass is switched on"
                units, lit = self._step(state.units, changed.door_open, heard, changed.alongside, bypass)
                now = changed._replace(units=units, has_cycled=changed.has_cycled or heard is False)
                is_unsafe = lit and now.doors_opened and not (now.psds_opened or now.bypassed)
                is_due = not now.door_open and now.has_cycled and (heard or not now.alongside)
                yield (change, heard), now, (DARK,) if is_unsafe else (LIT,) if is_due and not lit else (), False

    def is_goal(self, state: State) -> bool:
        return False

    def in_words(self, labels: list[Any]) -> list[str]:
        return [change or HEARD[heard] for change, heard in labels]

    def scenarios(self, labels: list[Any]) -> Iterator[dict[str, Any]]:
        site, changes = self._site, [change for change, _ in labels]
        actions = []
        if any("doors open" in change for change in changes) and "the PSDs open" not in changes:
            actions.append(inject("psd_fails_to_open", site.platform.slug))
        yield site.call(*actions)
        opened_s = site.time_s("train_doors_opened", site.call())
        yield site.call(*actions, inject("radio_loss", site.train, opened_s + 1, for_s=5))

    def _changes(self, state: State) -> Iterator[tuple[str, State]]:
        yield "", state
        wait = self._delay_ms // TICK_MS + 2
        if not state.alongside:
            if not state.wait:
                yield "the train comes alongside", state._replace(alongside=True)
            return
        if not state.psds_opened:
            yield "the PSDs open", state._replace(psds_opened=True)
        if not state.bypassed:
            yield "the bypass is switched on", state._replace(bypassed=True)
        if not state.door_open:
            for side in ("left", "right"):
                yield (
                    f"the {side} doors open",
                    state._replace(door_open=side, wait=wait, doors_opened=True, has_cycled=False),
                )
            yield "the train leaves", State(state.units, wait=wait)
        elif not state.wait:
            yield "the train's doors close", state._replace(door_open=None)

    def _stepped(
        self, units: int, door_open: str | None, heard: bool | None, alongside: bool, bypass: bool
    ) -> tuple[int, bool]:
        call, cab, train = self._call, self._call.cab, self._call.train
        assert isinstance(cab, ManualCab)
        call.trains.restore(units)
        if bypass:
            call.give(Action(do="bypass", target=train.id))
        train.left_doors.proved_closed, train.right_doors.proved_closed = door_open != "left", door_open != "right"
        train.alongside, train.radio_loss_rate = self._platform if alongside else None, float(heard is None)
        call.psds.proved_closed = bool(heard)
        cab.work_doors(call.wayside if alongside else None, False, call.around)
        return call.trains.save(), train.lamp_lit
