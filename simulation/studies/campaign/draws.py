"""Draws a case's orders and faults while it runs, aimed at the moments when something changes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from simulation.engine.common.chance import Stream
from simulation.engine.common.events import Event
from simulation.engine.simulation import Simulation
from simulation.scenario.catalogue import ACTIONS, BRAKE_NOTCHES, FAULTS, OVERRIDES, POWER_NOTCHES, Device
from simulation.scenario.schema import Action
from simulation.scenario.setup import action_problems
from simulation.scenario.targets import BASE_STATION, platform_devices, train_devices
from stations.spec.units import KMH_PER_MPS

# An action with its `at_s`, as a scenario has it.
Timed = dict[str, Any]
Choice = TypeVar("Choice")

NEARING = "nearing_points"
AT_A_CALL = (Device.PLATFORM, Device.PSD, Device.TRAIN_DOOR)
# Each with the devices whose faults bear on it most. Any alarm is a moment too.
MOMENTS: dict[str, tuple[Device, ...]] = {
    **dict.fromkeys(("train_entered", "platform_entered", "verdict", "halted", "correcting", "psc_requested"), ()),
    **dict.fromkeys(("waiting", "changed_ends"), ()),
    **dict.fromkeys(("door_command", "psd_opened", "train_doors_opened", "door_reopened"), AT_A_CALL),
    **dict.fromkeys(("train_doors_closed", "psd_closed", "departed"), AT_A_CALL),
    **dict.fromkeys(("key_granted", "points_ordered", "route_set", "key_released", NEARING), (Device.POINTS,)),
}
PAUSES_S = (0, 0, 0.05, 0.1, 0.25, 0.5, 1, 2, 3, 5, 8, 13, 20)
SEVERITIES: dict[str, tuple[float, ...]] = {
    "rate": (0.3, 0.7, 1),
    "percent": (3, 15, 50, 85, 100),
    "offset_mm": (-30_000, -300, 20, 300, 5_000, 30_000),
    "delay_s": (0.5, 2, 8),
}
# Orders that mean little alone. Each is "do", or "do field=value", to one train or platform; or any fault or order.
GAMBITS = (
    "take_over; set_notch notch=4",
    "take_over; set_notch notch=-7; set_reverser direction=back; set_notch notch=3",
    "set_notch notch=0; set_reverser direction=forward; hand_back",
    "take_over; select_side; open_doors",
    "select_side side=off; close_doors; set_notch notch=2",
    "emergency_brake; release_brake",
    "emergency_brake; FAULT; release_brake",
    "emergency_brake; FAULT; ORDER; ORDER; release_brake",
    "hold; release_hold",
    "hold; FAULT; ORDER; release_hold",
    "take_over; select_side; open_doors; set_notch notch=3",
    "wcc_takeover; wcc_hand_back",
    "wcc_takeover; wcc_open; wcc_close",
    "emergency_brake; drive_restricted; release_brake",
)
ORDERS = tuple(do for do in ACTIONS if do not in ("inject", "clear"))


def pick(chance: Stream, choices: Sequence[Choice]) -> Choice:
    return choices[int(chance.uniform() * len(choices))]


@dataclass(slots=True)
class Draws:
    chance: Stream
    left: int
    from_s: float
    until_s: float
    # Many cases have no fault or no override, so that neither can explain a hazard away.
    fault_share: float
    has_overrides: bool
    drawn: list[Timed] = field(default_factory=list)
    added: int = 0
    neared: set[tuple[str, float, float]] = field(default_factory=set)

    @staticmethod
    def of(chance: Stream, most_actions: int, duration_s: float) -> "Draws":
        left, from_s = 1 + int(chance.uniform() * most_actions), max(0.0, (chance.uniform() - 0.1) * duration_s)
        return Draws(chance, left, from_s, duration_s, pick(chance, (0, 0.2, 0.5, 0.8)), chance.happens(0.3))

    def is_done(self, now_s: float) -> bool:
        return self.left <= 0 or now_s > self.until_s

    def react(self, simulation: Simulation, events: list[Event]) -> list[Timed]:
        """What follows from those events, in the order of its times."""
        now_s, chance = simulation.now_ms / 1000, self.chance
        if now_s < self.from_s or self.is_done(now_s):
            return []
        moments = [event for event in events if event["kind"] in MOMENTS or event["level"] == "alarm"]
        moments += self._nearing_points(simulation)
        if not (moments and chance.happens(0.5)):
            return []
        moment = pick(chance, moments)
        devices, focus, at_s, burst = self._devices(simulation, moment), MOMENTS.get(moment["kind"], ()), now_s, []
        for _ in range(pick(chance, (1, 1, 2, 3))):
            for action in self._sequence(simulation, devices, focus)[: self.left]:
                at_s = round(at_s + pick(chance, PAUSES_S), 2)
                burst.append({"at_s": at_s} | action)
                self.left -= 1
        self.drawn += burst
        return burst

    def _nearing_points(self, simulation: Simulation) -> list[Event]:
        """No event marks the last instant at which each brake could stop a train short of a switching area."""
        found: list[Event] = []
        for name, onboard in simulation.world.trains.items():
            motion = onboard.train.motion
            ahead_mm = [points.start_mm for points in motion.way.points if points.start_mm > motion.nose_mm]
            if not (ahead_mm and motion.speed_mps):
                continue
            speed_mps, car = motion.speed_mps, motion.car_type
            for rate_kmhps in (car.service_brake_kmhps, car.emergency_brake_kmhps):
                braking_s = car.traction_cutoff_s + car.brake_buildup_s + speed_mps * KMH_PER_MPS / rate_kmhps / 2
                key = name, ahead_mm[0], rate_kmhps
                if ahead_mm[0] < motion.nose_mm + speed_mps * braking_s * 1000 and key not in self.neared:
                    self.neared.add(key)
                    found.append({"kind": NEARING, "subject": name})
        return found

    def _devices(self, simulation: Simulation, event: Event) -> dict[Device, list[str]]:
        """Mostly those of the event's train and of what lies about it, and now and then another train's."""
        world, chance, owner = simulation.world, self.chance, event["subject"].partition("/")[0]
        named = [name for name in (owner, event.get("train"), event.get("for_train")) if name in world.trains]
        found: dict[Device, list[str]] = {Device.BASE_STATION: [BASE_STATION]}
        if not world.trains:
            return found
        train = world.trains[named[0] if named and chance.happens(0.85) else pick(chance, list(world.trains))].train
        way, tail_mm = train.motion.way, train.motion.tail_mm
        platforms = [passed.platform for passed in way.platforms if passed.end_mm > tail_mm][:1]
        for name, kind in (*train_devices(train.working), *(each for p in platforms for each in platform_devices(p))):
            found.setdefault(kind, []).append(name)
        if platforms and chance.happens(0.8):
            found[Device.TRAIN_DOOR] = [name for name in found[Device.TRAIN_DOOR] if f"-{platforms[0].side}-" in name]
        found[Device.BALISE] = [balise.id for balise in way.balises if balise.at_mm > train.motion.position_mm][:3]
        keyed = [points for points in way.points if points.end_mm > tail_mm][: pick(chance, (1, 3))]
        found[Device.POINTS] = [points.slug for points in keyed if not points.is_crossing]
        found[Device.CROSSING] = [points.slug for points in keyed if points.is_crossing]
        found[Device.TRACK] = [leg.slug for leg in way.legs if leg.end_mm > tail_mm][:2]
        return {kind: names for kind, names in found.items() if names}

    def _sequence(
        self, simulation: Simulation, devices: dict[Device, list[str]], focus: tuple[Device, ...]
    ) -> list[dict[str, Any]]:
        chance, actions = self.chance, []
        is_fault, is_gambit = chance.happens(self.fault_share), chance.happens(0.4)
        for step in ("FAULT" if is_fault else pick(chance, GAMBITS) if is_gambit else "ORDER").split("; "):
            if step == "FAULT":
                actions += self._fault(devices, focus) if self.fault_share else []
            elif order := self._order(simulation, devices, *step.replace("ORDER", pick(chance, ORDERS)).split(" ")):
                actions += [order] if self.has_overrides or order["do"] not in OVERRIDES else []
        return actions

    def _fault(self, devices: dict[Device, list[str]], focus: tuple[Device, ...]) -> list[dict[str, Any]]:
        chance = self.chance
        if (focused := [kind for kind in focus if kind in devices]) and chance.happens(0.5):
            kind = pick(chance, focused)
            devices = {kind: devices[kind]}
        name = pick(chance, [name for name, entry in FAULTS.items() if any(kind in devices for kind in entry.devices)])
        entry = FAULTS[name]
        fault: dict[str, Any] = {"fault": name, "target": self._target(devices, entry.devices)}
        more: dict[str, Any] = {"for_s": pick(chance, (1, 5, 15, 60))} if chance.happens(0.3) else {}
        if entry.parameter and chance.happens(0.6):
            more[entry.parameter] = pick(chance, SEVERITIES[entry.parameter])
        return [{"do": "inject"} | fault | more, *([{"do": "clear"} | fault] if chance.happens(0.1) else [])]

    def _order(
        self, simulation: Simulation, devices: dict[Device, list[str]], do: str, given: str = ""
    ) -> dict[str, Any] | None:
        chance, setup, entry = self.chance, simulation.world.setup, ACTIONS[do]
        line = setup.line
        self.added += do == "add_train"
        target = f"added-{self.added}" if do == "add_train" else self._target(devices, entry.devices)
        choices: dict[str, Sequence[Any]] = {
            "notch": range(-BRAKE_NOTCHES, POWER_NOTCHES + 1),
            "direction": ("forward", "back"),
            "side": ("left", "right", "right", "off"),
            "limit_kmh": (5, 15, 25, 40),
            "for_s": (None, 3, 20, 60),
            "service": [service.slug for service in line.services],
            "route": [None, *(route.slug for route in line.routes)],
            "car_type": [car.slug for car in line.car_types],
            "driving": ("manual", "driverless"),
            "start_m": (None, None, 400, 600, 900),
        }
        fields = {name: pick(chance, choices[name]) for name in (*entry.needs, *entry.takes)}
        if given:
            name, _, value = given.partition("=")
            fields[name] = int(value) if name == "notch" else value
        if fields.get("route") or (do == "turn_back" and chance.happens(0.5)):
            fields["service"] = None
        order = {"do": do, "target": target} | {name: value for name, value in fields.items() if value is not None}
        is_refused = do == "add_train" and action_problems(Action.parse(order), setup, setup.roster)
        return None if target is None or is_refused else order

    def _target(self, devices: dict[Device, list[str]], kinds: tuple[Device, ...]) -> str | None:
        present = [kind for kind in kinds if kind in devices]
        return pick(self.chance, devices[pick(self.chance, present)]) if present else None
