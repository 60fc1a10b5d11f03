"""A platform's TCU and DMU, with a train that moves either way at will, and a sensor that sticks at any moment."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import DARK_BOARD, DoorCommand, TrainMessage, Verdict
from simulation.engine.control.edge_tracker import Fix
from simulation.engine.monitors.doors import GRACE_MM
from simulation.engine.plant.sensors import Laser, PhotoSensors
from simulation.engine.wiring.wayside import Wayside
from simulation.proofs.freezer import Freezer
from simulation.proofs.search import Move
from simulation.proofs.site import Site, inject
from stations.spec import CarTypeSpec
from stations.spec.platform import SENSOR_NAMES

# A driver meets a scripted halt within 5 mm, so a staged one keeps this far from an edge where it can.
CLEAR_OF_EDGE_MM = 20
EXACT = {"mounting_error_mm": 0, "response_ms": 0, "laser_noise_mm": 0}


class State(NamedTuple):
    tcu: int
    car: int
    place: int
    has_laser: bool
    has_radio: bool
    # The sensor's bit, and whether it is stuck on.
    stuck: tuple[int, bool] | None = None


class TcuRig:
    progress_claim = None

    def __init__(self, site: Site, with_stuck_sensor: bool) -> None:
        self._may_stick = with_stuck_sensor
        self._claim = "tcu_good_with_a_stuck_sensor" if with_stuck_sensor else "tcu_good_only_within_tolerance"
        claim = f"The TCU never gives `good` with the train more than {GRACE_MM} mm outside the tolerance"
        self.claims = {
            self._claim: f"{claim}{', also with one stuck sensor where the laser works' * with_stuck_sensor}."
        }
        self.bounds = (
            "One train of each car type, with and without its type by radio, which halts or turns 1 mm either side of "
            "any edge of a sensor, the tolerance or the laser's range. The sensors and the laser are exact, and "
            "the TCU is set for exact ones. "
        ) + (
            "Any one sensor sticks on or off, at any of those places. The train goes no further than the gap behind "
            "car 2."
            if with_stuck_sensor
            else "Over its whole passage, with and without the laser."
        )
        self._site, self._cars = site, site.setup.line.car_types
        # How long it waits before it names a suspect changes no verdict.
        self._spec = site.platform.model_copy(update={"diagnosis_s": 0, **EXACT})
        self._wayside = Wayside.of(self._spec, 1, site.setup.line, 0)
        self._start, self._wayside.stirred = self._wayside.tcu, False
        self._freezer = Freezer([self._start.tracker.edges_mm, self._start.rear.length.edges_mm, self._cars], [Fix])
        self._places_mm = [self._places_of(car) for car in self._cars]
        self._step, self._sensed = cache(self._stepped), cache(self._sense)

    def starts(self) -> Iterator[Move]:
        tcu = self._freezer.freeze(self._start)
        for car in range(len(self._cars)):
            for has_laser in [True] * (self._spec.laser is not None) + [False] * (not self._may_stick):
                for has_radio in (True, False):
                    state = State(tcu, car, 0, has_laser, has_radio)
                    yield state, state, (), False

    def moves(self, state: State) -> Iterator[Move]:
        places_mm = self._places_mm[state.car]
        following = [
            state._replace(place=place)
            for place in (state.place + 1, state.place - 1)
            # A train that has gone does not back in again.
            if 0 <= place < len(places_mm) and (self._may_stick or state.place < len(places_mm) - 1)
        ]
        if self._may_stick and not state.stuck:
            following += [state._replace(stuck=(bit, on)) for bit in range(len(SENSOR_NAMES)) for on in (True, False)]
        for now in following:
            blocked, range_mm = self._sensed(now.car, state.place, now.place)
            if now.stuck:
                bit, on = now.stuck
                blocked = tuple(signal | 1 << bit if on else signal & ~(1 << bit) for signal in blocked)
            radio_type = self._cars[now.car].slug if now.has_radio else None
            tcu, is_good = self._step(
                state.tcu, blocked, now.has_laser, range_mm if now.has_laser else None, radio_type
            )
            is_outside = abs(places_mm[now.place]) > self._spec.tolerance_mm + GRACE_MM
            yield now, now._replace(tcu=tcu), (self._claim,) if is_good and is_outside else (), False

    def is_goal(self, state: State) -> bool:
        return False

    def in_words(self, labels: list[State]) -> list[str]:
        first = labels[0]
        lacking = [name for name, has in (("laser", first.has_laser), ("radio", first.has_radio)) if not has]
        words = [f"a {self._cars[first.car].slug} train comes" + "".join(f", with no {name}" for name in lacking)]
        for way, steps in groupby(pairwise(labels), lambda pair: pair[1].place - pair[0].place):
            *_, (_, last) = steps
            if way:
                words.append(
                    f"it {'moves up' if way > 0 else 'sets back'} to {self._places_mm[last.car][last.place]:+} mm"
                )
            elif last.stuck:
                words.append(f"{SENSOR_NAMES[last.stuck[0]]} sticks {'on' if last.stuck[1] else 'off'}")
        return words

    def scenarios(self, labels: list[State]) -> Iterator[dict[str, Any]]:
        site, first, slug = self._site, labels[0], self._spec.slug
        faults = [] if first.has_laser or self._spec.laser is None else [inject("laser_failed", slug)]
        faults += [] if first.has_radio else [inject("car_type_radio_lost", site.train)]
        places = [place for place, _ in groupby(label.place for label in labels)]
        turns = [b for a, b, c in zip(places, places[1:], places[2:], strict=False) if a == c]
        train = {"car_type": self._cars[first.car].slug}
        halts_mm = [self._staged_mm(first.car, place) for place in (*turns, places[-1])]
        stuck = next((label for label in labels if label.stuck), None)
        if stuck is None or stuck.stuck is None:
            yield site.call(*faults, **train, halts_mm=halts_mm)
            return
        bit, on = stuck.stuck
        fault, target = f"sensor_stuck_{'on' if on else 'off'}", f"{slug}/{SENSOR_NAMES[bit]}"
        for halts in (halts_mm, [self._staged_mm(first.car, stuck.place), *halts_mm]):
            halted_s = site.time_s("halted", site.call(*faults, **train, halts_mm=halts))
            for at_s in (halted_s, 0, *(halted_s - tenths / 10 for tenths in range(5, 70, 5))):
                yield site.call(*faults, inject(fault, target, at_s), **train, halts_mm=halts)

    def _staged_mm(self, car: int, place: int) -> float:
        """Places come in pairs round an edge, so the same signals last from an odd one to the next."""
        places_mm = self._places_mm[car]
        other_mm = places_mm[min(len(places_mm) - 1, max(0, place + (1 if place % 2 else -1)))]
        return places_mm[place] + max(-CLEAR_OF_EDGE_MM, min(CLEAR_OF_EDGE_MM, (other_mm - places_mm[place]) / 2))

    def _places_of(self, car: CarTypeSpec) -> list[int]:
        spec, limit_mm = self._spec, self._spec.tolerance_mm + GRACE_MM
        edges_mm = {at_mm - end_mm for at_mm in spec.sensor_positions_mm for end_mm in car.body_ends_mm}
        edges_mm |= {-limit_mm, limit_mm, *((spec.laser.first_mm, spec.laser.last_mm) if spec.laser else ())}
        if self._may_stick:
            first_mm, last_mm = (
                spec.sensor_positions_mm[0] - car.nose_mm,
                spec.sensor_positions_mm[3] - car.body_ends_mm[:5][-1],
            )
            # Before the first sensor only C changes, and once is enough.
            early_mm = sorted(edge_mm for edge_mm in edges_mm if edge_mm < first_mm - car.car_pitch_mm)
            edges_mm = {edge_mm for edge_mm in edges_mm if edge_mm <= last_mm} - {*early_mm[1:]}
        return [edge_mm + side for edge_mm in sorted(edges_mm) for side in (-1, 1)]

    def _sense(self, car: int, from_place: int, to_place: int) -> tuple[tuple[int, ...], float | None]:
        """The signals on the way, at least the last; and the laser's range there."""
        sensors, laser, places_mm = PhotoSensors(self._spec), Laser(self._spec.laser, True), self._places_mm[car]
        sensors.expect(self._cars[car])
        sensors.sweep(places_mm[from_place])
        sensors.changes.clear()
        sensors.sweep(places_mm[to_place])
        laser.measure(places_mm[to_place], self._cars[car].nose_mm)
        return tuple(sensors.changes or [sensors.signal]), laser.range_mm

    def _stepped(
        self, number: int, signals: tuple[int, ...], has_laser: bool, range_mm: float | None, radio_type: str | None
    ) -> tuple[int, bool]:
        """Of the platform only the TCU remembers anything, since the laser is exact and the radio speaks each time."""
        wayside, platform = self._wayside, self._wayside.platform
        tcu = wayside.tcu = self._freezer.thaw(number)
        platform.sensors.changes, platform.laser.working, platform.laser.range_mm = list(signals), has_laser, range_mm
        wayside.answer(TrainMessage(radio_type, DoorCommand.CLOSE))
        wayside.step(EventLog())
        is_good = wayside.verdict is Verdict.GOOD
        # Outputs, which the next step works out anew; and what only decides whom an alarm names.
        tcu.verdict, tcu.face, tcu.distance_mm, tcu.car_types = None, DARK_BOARD, None, []
        tcu.lost_ms, tcu.named_suspects, tcu.tracker.last_changed_bit = 0, [], 0
        # What only decides between `entry` and no verdict.
        tcu.rear.train_coming, tcu.rear.backing_out, tcu.rear.empty_in_ms = False, False, 0
        tcu.tracker.fixes = [] if tcu.tracker.lost else sorted(tcu.tracker.fixes)
        return self._freezer.freeze(tcu), is_good
