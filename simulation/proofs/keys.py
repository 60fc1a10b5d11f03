"""The trains' EISs and the OCs of the junction's three PMs, with their messages.

A radio cycle has two halves: the trains act, then the OCs and the relay. The clock stands still at NOW_MS, and each
cycle makes every remembered time older. Of times beyond all timeouts, only the order is kept.
"""

from collections.abc import Iterator
from functools import cache
from itertools import chain, groupby, permutations, product
from typing import Any, NamedTuple

from simulation.proofs.freezer import Freezer
from simulation.proofs.junction import CYCLE_MS, NOW_MS, OLD_MS, Junction, Mail
from simulation.proofs.search import Move
from simulation.proofs.site import inject
from stations.spec import LineSpec

HOLDER, THROW, DEADLOCK = "keys_one_holder", "keys_no_throw_without_one", "keys_no_deadlock"
STAGED_SEEDS = 12


class State(NamedTuple):
    trains: tuple[int | None, ...]
    ocs: tuple[int, ...]
    # The relay's last report of each train.
    reports: tuple[int | None, ...]
    in_the_air: tuple[Mail, ...]
    held: tuple[Mail, ...]
    is_trains_turn: bool
    disturbances: int


class KeysRig:
    def __init__(self, line: LineSpec, services: str, disturbances: int) -> None:
        self._line, self._disturbances = line, disturbances
        self._junction = Junction(line, services)
        self._freezer: Freezer = self._junction.freezer
        self._suffix = suffix = f"_{len(services)}_trains"
        self.claims = {
            HOLDER + suffix: "At most one train holds the key of a PM.",
            THROW + suffix: "A PM is thrown only with its current key, which a train holds for all of its authority.",
            DEADLOCK + suffix: "From every state, all the trains can still get through.",
        }
        self.progress_claim = DEADLOCK + suffix
        self.bounds = (
            f"{len(services)} trains and 3 PMs, each train once through the junction. The first train of each approach "
            f"begins to ask in any cycle, and an OC hears the trains in any order. Up to {disturbances} of these in "
            "all: a message is lost, or delayed or repeated by any time; an OC restarts; the operator forces a "
            "release. Trains move a switching area at a time, as soon as they may. "
            f"The radio cycle is {CYCLE_MS // 1000} s."
        )
        self._new_times = cache(_new_times)

    def starts(self) -> Iterator[Move]:
        junction = self._junction
        yield ("start",), State(*junction.at_start(), (), (), True, self._disturbances), (), False

    def moves(self, state: State) -> Iterator[Move]:
        if self.is_goal(state):
            return
        yield from self._trains_turn(state) if state.is_trains_turn else self._ocs_turn(state)
        for mail in state.held:
            if self._junction.is_train(mail.to) == state.is_trains_turn:
                rest = tuple(other for other in state.held if other is not mail)
                late = mail._replace(sender="")
                yield ("deliver", mail), state._replace(in_the_air=(*state.in_the_air, late), held=rest), (), True
        if state.disturbances:
            yield from self._disturbed(state._replace(disturbances=state.disturbances - 1))

    def is_goal(self, state: State) -> bool:
        return all(train is None for train in state.trains)

    def in_words(self, labels: list[Any]) -> list[str]:
        words = ["the trains stand before the junction"]
        for what, *details in labels[1:]:
            if what == "trains":
                words.append("a cycle passes" + "".join(f"; train {name} begins to ask" for name in details))
            elif what in ("restart", "force"):
                words.append(
                    f"the OC of {details[0]} {'restarts' if what == 'restart' else 'is told to force a release'}"
                )
            elif what != "ocs":
                fate = {"hold": "is held back", "copy": "is copied", "lose": "is lost", "deliver": "arrives late"}[what]
                mail = details[0]
                words.append(
                    f"{type(self._freezer.thaw(mail.message)).__name__} from {mail.sender} to {mail.to} {fate}"
                )
        return words

    def scenarios(self, labels: list[Any]) -> Iterator[dict[str, Any]]:
        """A scenario cannot aim at one message, so it disturbs that train's radio in the same way, and tries seeds."""
        junction, cycle, begins_s, actions = self._junction, 0, dict[str, float](), []
        for what, *details in labels[1:]:
            at_s = cycle * self._line.radio_cycle_ms / 1000
            if what == "trains":
                cycle += 1
                begins_s |= dict.fromkeys(details, at_s)
            elif what == "restart":
                actions.append(inject("oc_restart", details[0], at_s, for_s=1))
            elif what == "force":
                actions.append({"at_s": at_s, "do": "force_release", "target": details[0]})
            elif what in ("hold", "copy", "lose"):
                train = details[0].to if junction.is_train(details[0].to) else details[0].sender
                actions.append(
                    inject("radio_loss", train, rate=0.3) if what == "lose" else inject("radio_delay", train, delay_s=2)
                )
                actions += [inject("radio_repeats", train, rate=1)] if what == "copy" else []
        trains = [plan | {"depart_s": begins_s.get(plan["id"], 0)} for plan in junction.plans]
        for seed in range(1, STAGED_SEEDS + 1):
            yield {"line": self._line, "seed": seed, "duration_s": 150, "trains": trains, "actions": actions}

    def _trains_turn(self, state: State) -> Iterator[Move]:
        junction, choices = self._junction, []
        for name, train in zip(junction.names, state.trains, strict=True):
            inbox = tuple([mail.message for mail in state.in_the_air if mail.to == name])
            choices.append(junction.train_steps(train, inbox))
        for steps in product(*choices):
            trains = tuple([step.train for step in steps])
            reports = tuple(
                [None if train is None else report for train, report in zip(trains, state.reports, strict=True)]
            )
            keys = [slug for step in steps for slug in step.keys]
            sent = tuple(chain.from_iterable([step.sent for step in steps]))
            label = ("trains", *[name for name, step in zip(junction.names, steps, strict=True) if step.begins])
            following = State(trains, state.ocs, reports, sent, state.held, False, state.disturbances)
            breaks = [HOLDER + self._suffix] * (len(keys) > len(set(keys)))
            if not all(slug in step.keys for step in steps for slug in junction.within_authority(step.train)):
                breaks.append(THROW + self._suffix)
            yield label, following, tuple(breaks), False

    def _ocs_turn(self, state: State) -> Iterator[Move]:
        junction, choices = self._junction, []
        for slug, oc in zip(junction.slugs, state.ocs, strict=True):
            mails = [mail for mail in state.in_the_air if mail.to == slug]
            batches = [tuple([mail.message for mail in batch]) for _, batch in groupby(mails, lambda mail: mail.sender)]
            choices.append(dict.fromkeys([junction.oc_step(oc, sum(order, ())) for order in permutations(batches)]))
        reports, bulletins = junction.relay(
            state.reports, tuple([mail for mail in state.in_the_air if mail.to not in junction.slugs])
        )
        for steps in product(*choices):
            is_unsafe = any(
                step.is_thrown
                and (not step.had_key or any(slug in junction.within_authority(train) for train in state.trains))
                for slug, step in zip(junction.slugs, steps, strict=True)
            )
            sent = (*chain.from_iterable([step.sent for step in steps]), *bulletins)
            following = State(
                state.trains, tuple([step.oc for step in steps]), reports, sent, state.held, True, state.disturbances
            )
            yield ("ocs",), self._aged(following), (THROW + self._suffix,) if is_unsafe else (), False

    def _disturbed(self, state: State) -> Iterator[Move]:
        for place, mail in enumerate(state.in_the_air):
            without = state.in_the_air[:place] + state.in_the_air[place + 1 :]
            yield ("lose", mail), state._replace(in_the_air=without), (), True
            # The relay and the trains drop an overtaken report or bulletin, so a late one is as good as lost.
            if mail.sender and (mail.to in self._junction.slugs or mail.sender in self._junction.slugs):
                held = tuple(sorted((*state.held, mail)))
                yield ("hold", mail), state._replace(in_the_air=without, held=held), (), True
                yield ("copy", mail), state._replace(held=held), (), True
        for place, slug in enumerate(self._junction.slugs) if not state.is_trains_turn else ():
            for what in ("restart", "force"):
                if (oc := self._junction.disturbed_oc(state.ocs[place], what)) is not None:
                    yield (what, slug), state._replace(ocs=(*state.ocs[:place], oc, *state.ocs[place + 1 :])), (), True

    def _aged(self, state: State) -> State:
        times_of, retimed = self._freezer.times_of, self._freezer.retimed
        mails = (*state.in_the_air, *state.held)
        numbers = [n for n in (*state.trains, *state.ocs, *state.reports, *[m.message for m in mails]) if n is not None]
        new_times = self._new_times(frozenset(chain.from_iterable([times_of[number] for number in numbers])))

        def aged(units: tuple[Any, ...]) -> tuple[Any, ...]:
            return tuple([unit if unit is None else retimed(unit, new_times) for unit in units])

        posted = [Mail(to, sender, retimed(message, new_times)) for to, sender, message in mails]
        in_the_air, held = tuple(posted[: len(state.in_the_air)]), tuple(sorted(posted[len(state.in_the_air) :]))
        return State(
            aged(state.trains), aged(state.ocs), aged(state.reports), in_the_air, held, True, state.disturbances
        )


def _new_times(times_ms: frozenset[int]) -> dict[int, int]:
    old_ms = sorted((at_ms for at_ms in times_ms if NOW_MS - at_ms + CYCLE_MS >= OLD_MS), reverse=True)
    ranked = {at_ms: NOW_MS - OLD_MS - rank * CYCLE_MS for rank, at_ms in enumerate(old_ms)}
    return {at_ms: ranked.get(at_ms, at_ms - CYCLE_MS) for at_ms in times_ms}
