"""A platform as it really is."""

from dataclasses import dataclass, field

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import DARK_BOARD, BoardFace
from simulation.engine.plant.door_link import Link
from simulation.engine.plant.doors import Door, DoorSet
from simulation.engine.plant.faults import Faults
from simulation.engine.plant.sensors import Laser, PhotoSensors
from simulation.engine.plant.train import Train
from simulation.scenario.targets import psd_name
from stations.spec import PlatformSpec

# The units that can fail outright, with the fault that does it and the part of the platform that it names.
UNIT_FAULTS = {
    "laser": ("laser_failed", ""),
    "DMU": ("dmu_failed", ""),
    "TCU": ("tcu_failed", ""),
    "LMCU": ("lmcu_failed", ""),
    "platform radio": ("platform_radio_failed", ""),
    "driver's board": ("board_failed", "/driver-board"),
    "conductor's board": ("board_failed", "/conductor-board"),
}


@dataclass(slots=True, eq=False)
class Platform:
    spec: PlatformSpec
    psds: DoorSet
    sensors: PhotoSensors
    laser: Laser
    link: Link
    # Whether the sensors or the laser can change while the train stands.
    is_restless: bool = False
    # In order of arrival. There is more than one only when a train cannot stop outside.
    visitors: list[Train] = field(default_factory=list)
    # Those that the platform on the other side of the track serves, each with this one as it lies on its way.
    passing: list[tuple[Train, PlatformOnWay]] = field(default_factory=list)
    driver_board: BoardFace = DARK_BOARD
    conductor_board: BoardFace = DARK_BOARD
    wpcs_stuck: bool = False
    # Someone will be left between the train and the PSDs when they lock; and someone has been.
    will_trap: bool = False
    has_trapped: bool = False
    gap_detector_failed: bool = False
    failed_units: list[str] = field(default_factory=list)

    @staticmethod
    def of(spec: PlatformSpec, link: Link, seed: int = 0) -> "Platform":
        psds = DoorSet(
            [Door(psd_name(psd.number), psd.number, psd.position_mm, psd.isolated) for psd in spec.psds],
            open_ms=to_tick_ms(spec.psd_open_s),
            close_ms=to_tick_ms(spec.psd_close_s),
            retries=spec.psd_retries,
            retry_pause_ms=to_tick_ms(spec.psd_retry_pause_s),
        )
        is_restless = spec.response_ms > 0 or spec.laser_noise_mm > 0
        return Platform(spec, psds, PhotoSensors.of(spec, seed), Laser.of(spec, seed), link, is_restless)

    @property
    def train(self) -> Train | None:
        """The train that the sensors see and the radio talks to."""
        return self.visitors[0] if self.visitors else None

    @property
    def gap_detector(self) -> bool:
        """Its beam runs between the train and the PSDs. A failed one reads as broken."""
        return self.has_trapped or self.gap_detector_failed

    def covered_mm(self) -> list[tuple[float, float]]:
        """From where to where each train stands before the PSDs."""
        beside = [(train, train.alongside) for train in self.visitors if train.alongside]
        return [train.ends_on(passed) for train, passed in beside + self.passing]

    def move_psds(self) -> None:
        was_unlocked = self.psds.unlocked
        self.psds.step()
        if was_unlocked and not self.psds.unlocked:
            self.has_trapped = self.will_trap and self.train is not None

    def admit(self, train: Train) -> None:
        self.visitors.append(train)
        if self.train is train:
            self.sensors.expect(train.working.car_type)

    def release(self, train: Train) -> None:
        was_sensed = self.train is train
        if was_sensed:
            self.sense()
        self.visitors.remove(train)
        self.has_trapped = self.has_trapped and not was_sensed
        if was_sensed:
            self.sensors.expect(self.train.working.car_type if self.train else None)

    def sense(self) -> None:
        if train := self.train:
            self.sensors.sweep(train.error_mm)
            self.laser.measure(train.error_mm, train.motion.nose_offset_mm, self.sensors.travel_mm)
        else:
            self.laser.measure(None, 0)

    def show(self, face: BoardFace) -> None:
        self.driver_board = DARK_BOARD if "driver's board" in self.failed_units else face
        self.conductor_board = DARK_BOARD if "conductor's board" in self.failed_units else face

    def read_faults(self, faults: Faults) -> None:
        slug = self.spec.slug
        targets = [f"{slug}/{door.name}" for door in self.psds.doors]
        spared = [target for target in targets if faults.has("psd_only_one_opens", target)]
        for door, target in zip(self.psds.doors, targets, strict=True):
            door.read_faults(faults, target)
            door.fails_to_open = faults.has("psd_fails_to_open", slug, target) or (
                bool(spared) and target not in spared
            )
            door.forced_open = faults.has("psd_forced_open", target)
        self.psds.slower_percent = round(faults.value("doors_slow", slug))
        self.psds.wake()
        self.sensors.read_faults(faults)
        self.laser.read_faults(faults, slug)
        self.link.read_faults(faults)
        self.wpcs_stuck = faults.has("wpcs_stuck", slug)
        self.will_trap = faults.has("person_trapped", slug)
        self.has_trapped = self.has_trapped and self.will_trap
        self.gap_detector_failed = faults.has("gap_detector_failed", slug)
        self.failed_units = [unit for unit, (fault, part) in UNIT_FAULTS.items() if faults.has(fault, slug + part)]
