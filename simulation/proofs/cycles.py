"""The radio cycles of some trains and points, and all that may befall their messages.

A cycle has two halves: the trains act, then the OCs and the relay. The clock stands still at NOW_MS, and each cycle
makes every remembered time older. Of times beyond all timeouts, only the order is kept.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import chain, groupby, permutations, product
from math import inf
from operator import getitem
from typing import Any, NamedTuple

from simulation.engine.common.messages import RELAY
from simulation.proofs.freezer import Freezer
from simulation.proofs.junction import CYCLE_MS, NOT_BEGUN, NOW_MS, OLD_MS, Junction, Mail, OcStep, Reach
from simulation.proofs.search import Move
from simulation.proofs.site import inject
from simulation.scenario.schema import Action
from stations.spec import LineSpec

STAGED_SEEDS = 12
NO_TIMES = frozenset[int]()
FATES = {"hold": "is held back", "copy": "is copied", "lose": "is lost", "deliver": "arrives late"}


class State(NamedTuple):
    trains: tuple[int | None, ...]
    ocs: tuple[int, ...]
    # The relay's last report of each train.
    reports: tuple[int | None, ...]
    in_the_air: tuple[Mail, ...]
    held: tuple[Mail, ...]
    is_trains_turn: bool
    # How many are still to come: cycles in which what is held may arrive, disturbances, and orders.
    late_cycles: float
    disturbances: int
    orders: int
    # Otherwise a train moves on as soon as it may.
    may_wait: bool = False


class Memo(dict[Any, Any]):
    """A function's results by its argument. It is quicker to read than `functools.cache`."""

    def __init__(self, work: Callable[[Any], Any], known: dict[Any, Any] | None = None) -> None:
        super().__init__(known or {})
        self._work = work

    def __missing__(self, key: Any) -> Any:
        value = self[key] = self._work(key)
        return value


class Cycles:
    """A rig lacks only its claims, and the two methods that judge them."""

    progress_claim: str | None = None
    # Otherwise reports and bulletins are only lost, and the relay hears the trains in one order.
    upsets_reports = False
    latest_cycles: float = inf

    def __init__(
        self,
        line: LineSpec,
        junction: Junction,
        disturbances: int,
        mishaps: Sequence[Action] = (),
        orders: int = 0,
        choices: Sequence[Action] = (),
    ) -> None:
        """A disturbance befalls a message, or is one of the `mishaps`. Besides, so many `orders` from the `choices`."""
        self._line, self._junction, self._budgets = line, junction, (disturbances, orders)
        self._mishaps, self._choices = mishaps, choices
        self._units: list[Freezer] = [junction.units[name] for name in (*junction.names, *junction.slugs)]
        self._units += [junction.freezer] * len(junction.names)
        self._unit_times = [Memo(unit.times_of.__getitem__, {None: (), NOT_BEGUN: ()}) for unit in self._units]
        self._mail_times = Memo(lambda mail: junction.freezer.times_of[mail.message])
        self._ageing, self._oc_choices = Memo(self._older), cache(self._all_oc_steps)

    def broken_by_trains(self, state: State, reaches: tuple[Reach, ...]) -> tuple[str, ...]:
        return ()

    def broken_by_ocs(self, state: State, steps: tuple[OcStep, ...]) -> tuple[str, ...]:
        return ()

    def at_start(self) -> State:
        return State(*self._junction.at_start(), (), (), True, 0, *self._budgets)

    def starts(self) -> Iterator[Move]:
        yield ("start",), self.at_start(), (), False

    def moves(self, state: State) -> Iterator[Move]:
        if self.is_goal(state):
            return
        yield from self._trains_turn(state) if state.is_trains_turn else self._ocs_turn(state)
        for mail in state.held:
            if self._junction.is_train(mail.to) == state.is_trains_turn:
                rest = tuple(other for other in state.held if other is not mail)
                arriving, left = (*state.in_the_air, mail._replace(sender="")), state.late_cycles if rest else 0
                yield ("deliver", mail), state._replace(in_the_air=arriving, held=rest, late_cycles=left), (), True
        if state.disturbances:
            less = state._replace(disturbances=state.disturbances - 1)
            yield from self._disturbed(less)
            yield from self._ordered(less, self._mishaps)
        if state.orders:
            yield from self._ordered(state._replace(orders=state.orders - 1), self._choices)

    def is_goal(self, state: State) -> bool:
        return state.trains.count(None) == len(state.trains)

    def in_words(self, labels: list[Any]) -> list[str]:
        words = ["the trains stand before the points"]
        for what, *details in labels[1:]:
            if what == "trains":
                words.append("; ".join(["a cycle passes", *details]))
            elif what == "order":
                words.append(" ".join(map(str, details[0].model_dump(mode="json", exclude_none=True).values())))
            elif what in FATES:
                mail = details[0]
                kind = type(self._junction.freezer.thaw(mail.message)).__name__
                words.append(f"{kind} from {mail.sender} to {mail.to} {FATES[what]}".replace(RELAY, "the relay"))
        return words

    def scenarios(self, labels: list[Any]) -> Iterator[dict[str, Any]]:
        """A scenario cannot aim at one message, so it disturbs that train's radio in the same way, and tries seeds."""
        junction, cycle, begins, orders, faults = self._junction, 0, dict[str, int](), [], []
        for what, *details in labels[1:]:
            if what == "trains":
                begins |= {name: cycle for name in junction.names if f"train {name} begins" in details}
                cycle += 1
            elif what == "order":
                orders.append((cycle, details[0].model_dump(mode="json", exclude_none=True)))
            elif what in ("hold", "copy", "lose"):
                train = details[0].to if junction.is_train(details[0].to) else details[0].sender
                faults.append(
                    inject("radio_loss", train, rate=0.3) if what == "lose" else inject("radio_delay", train, delay_s=2)
                )
                faults += [inject("radio_repeats", train, rate=1)] if what == "copy" else []
        for seed in range(1, STAGED_SEEDS + 1):
            # Messages keep the radio's pace, and points and trains a slower one.
            cycle_s = self._line.radio_cycle_ms / 1000 if seed % 2 else seed / 4
            yield {
                "line": self._line,
                "seed": seed,
                "duration_s": 150,
                "trains": [plan | {"depart_s": begins.get(str(plan["id"]), 0) * cycle_s} for plan in junction.plans],
                "actions": [*faults, *(order | {"at_s": at * cycle_s} for at, order in orders)],
            }

    def _trains_turn(self, state: State) -> Iterator[Move]:
        junction, choices = self._junction, []
        for name, train in zip(junction.names, state.trains, strict=True):
            inbox = tuple([mail.message for mail in state.in_the_air if mail.to == name])
            choices.append(junction.train_steps(name, train, inbox, state.may_wait))
        for steps in product(*choices):
            trains, sent, reaches, news = zip(*steps, strict=True)
            reports = state.reports
            if None in trains:
                reports = tuple([None if own is None else report for own, report in zip(trains, reports, strict=True)])
            following = State(trains, state.ocs, reports, sum(sent, ()), state.held, False, *state[6:])
            yield ("trains", *sum(news, ())), following, self.broken_by_trains(state, reaches), False

    def _ocs_turn(self, state: State) -> Iterator[Move]:
        junction = self._junction
        mails: dict[str, list[Mail]] = {to: [] for to in (*junction.slugs, RELAY)}
        # A train hears its neighbours in its next turn.
        direct: list[Mail] = []
        for mail in state.in_the_air:
            mails.get(mail.to, direct).append(mail)
        choices = [
            self._oc_choices(slug, oc, tuple(mails[slug])) for slug, oc in zip(junction.slugs, state.ocs, strict=True)
        ]
        told = tuple([mail.message for mail in mails[RELAY]])
        for inbox in permutations(told) if self.upsets_reports else (told,):
            reports, bulletins = junction.relay(state.reports, inbox)
            for steps in product(*choices):
                sent = (*direct, *chain.from_iterable([step.sent for step in steps]), *sorted(bulletins))
                following = State(
                    state.trains, tuple([step.oc for step in steps]), reports, sent, state.held, True, *state[6:]
                )
                yield ("ocs",), self._aged(following), self.broken_by_ocs(state, steps), False

    def _all_oc_steps(self, slug: str, oc: int, mails: tuple[Mail, ...]) -> list[OcStep]:
        """It hears the trains in any order."""
        batches = [tuple([mail.message for mail in batch]) for _, batch in groupby(mails, lambda mail: mail.sender)]
        return list(
            dict.fromkeys([self._junction.oc_step(slug, oc, sum(order, ())) for order in permutations(batches)])
        )

    def _disturbed(self, state: State) -> Iterator[Move]:
        junction = self._junction
        for place, mail in enumerate(state.in_the_air):
            if junction.is_train(mail.to) != state.is_trains_turn:
                continue
            without = state.in_the_air[:place] + state.in_the_air[place + 1 :]
            yield ("lose", mail), state._replace(in_the_air=without), (), True
            if mail.sender and (self.upsets_reports or mail.to in junction.slugs or mail.sender in junction.slugs):
                copied = state._replace(held=tuple(sorted((*state.held, mail))), late_cycles=self.latest_cycles)
                yield ("hold", mail), copied._replace(in_the_air=without), (), True
                yield ("copy", mail), copied, (), True

    def _ordered(self, state: State, orders: Sequence[Action]) -> Iterator[Move]:
        """Each comes just before its target's turn."""
        junction = self._junction
        field, names = ("trains", junction.names) if state.is_trains_turn else ("ocs", junction.slugs)
        units = getattr(state, field)
        for order in orders:
            place = names.index(order.target) if order.target in names else None
            if place is None or units[place] in (None, NOT_BEGUN):
                continue
            if (after := junction.ordered(units[place], order)) is not None:
                changed: Any = {field: (*units[:place], after, *units[place + 1 :])}
                yield ("order", order), state._replace(**changed), (), True

    def _aged(self, state: State) -> State:
        """After the OCs' turn."""
        units, held = (*state.trains, *state.ocs, *state.reports), state.held if state.late_cycles else ()
        times = *map(getitem, self._unit_times, units), *map(self._mail_times.__getitem__, state.in_the_air + held)
        older_units, older_mails = self._ageing[NO_TIMES.union(*times)]
        aged, older, trains = tuple(map(getitem, older_units, units)), older_mails.__getitem__, len(state.trains)
        return State(
            aged[:trains],
            aged[trains:-trains],
            aged[-trains:],
            tuple(map(older, state.in_the_air)),
            tuple(sorted(map(older, held))),
            True,
            max(0, state.late_cycles - 1),
            state.disturbances,
            state.orders,
            state.may_wait,
        )

    def _older(self, times_ms: frozenset[int]) -> tuple[list[Memo], Memo]:
        """What each unit and each mail becomes, in a state that remembers just these times."""
        new_times, freezer = _new_times(times_ms), self._junction.freezer
        units = [
            Memo(partial(unit.retimed, new_times=new_times), {None: None, NOT_BEGUN: NOT_BEGUN}) for unit in self._units
        ]
        return units, Memo(lambda mail: mail._replace(message=freezer.retimed(mail.message, new_times)))


def _new_times(times_ms: frozenset[int]) -> dict[int, int]:
    old_ms = sorted((at_ms for at_ms in times_ms if NOW_MS - at_ms + CYCLE_MS >= OLD_MS), reverse=True)
    ranked = {at_ms: NOW_MS - OLD_MS - rank * CYCLE_MS for rank, at_ms in enumerate(old_ms)}
    return {at_ms: ranked.get(at_ms, at_ms - CYCLE_MS) for at_ms in times_ms}
