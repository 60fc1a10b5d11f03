"""The cab's controls while a person at a screen has them: the master controller, the reverser and the door desk."""

from dataclasses import dataclass, field

from simulation.engine.common.signals import Desk, DoorCommand
from simulation.engine.plant.driver import CREEP_EFFORT_MPS2
from simulation.engine.plant.train import Train
from simulation.scenario.catalogue import BRAKE_NOTCHES, POWER_NOTCHES


@dataclass(slots=True, eq=False)
class HandControls:
    train: Train
    # Power is positive and the brake negative.
    notch: int = 0
    desk: Desk = field(default_factory=Desk)
    # After an emergency brake, the controller must come out of power before it gives any.
    needs_reset: bool = False
    # Why the train would not pull if it were asked to.
    no_power: str | None = None

    @staticmethod
    def of(train: Train) -> "HandControls":
        """A moving train coasts, and a standing one keeps its brake on."""
        controls = HandControls(train, 0 if train.motion.speed_mps else -BRAKE_NOTCHES)
        if train.door_command is DoorCommand.OPEN and train.alongside:
            controls.desk = Desk(train.alongside.side, open_button=True)
        return controls

    def why_not_hand_back(self) -> str | None:
        train = self.train
        if train.doors_unlocked or train.door_command is DoorCommand.OPEN:
            return "its doors are open"
        return "the reverser is set back" if train.motion.reverser < 0 else None

    def why_not_press(self, command: DoorCommand) -> str | None:
        """The open button is fed through the side selector and the holding brake's switch."""
        if command is DoorCommand.OPEN and self.desk.selector is None:
            return "no side is selected"
        return "the train is moving" if command is DoorCommand.OPEN and not self.train.brake_switch else None

    def press(self, command: DoorCommand) -> None:
        self.desk = Desk(self.desk.selector, command is DoorCommand.OPEN, command is DoorCommand.CLOSE)

    def set_reverser(self, direction: int) -> str | None:
        """Returns why not, if it cannot move."""
        motion = self.train.motion
        if motion.speed_mps or self.notch > 0:
            return "the reverser moves only at a standstill, out of power"
        motion.face(direction)
        return None

    def drive(self, interlock: str | None) -> None:
        """Works the train for a tick. `interlock` is what the cab shows while it allows no traction."""
        motion = self.train.motion
        self.needs_reset = self.notch > 0 and (self.needs_reset or motion.emergency_brake)
        self.no_power = self._cut_off() or interlock
        if self.notch < 0:
            demand_mps2 = motion.dynamics.service_brake_mps2 * self.notch / BRAKE_NOTCHES
        else:
            full_mps2 = 0.0 if self.no_power else motion.dynamics.pull_mps2(motion.speed_mps)
            demand_mps2 = full_mps2 * self.notch / POWER_NOTCHES
        if motion.reverser < 0:
            # In reverse the motors give a creep and no more.
            demand_mps2 = min(demand_mps2, CREEP_EFFORT_MPS2 + max(0.0, motion.drag_mps2))
        if motion.speed_mps or demand_mps2 > 0:
            motion.step(demand_mps2)
        if motion.speed_mps and (self.desk.open_button or self.desk.close_button):
            # The buttons are let go, so that none is still pressed at the next stop.
            self.desk = Desk(self.desk.selector)
        if not motion.speed_mps and demand_mps2 <= 0 and motion.demand_mps2:
            # The holding brake takes over.
            motion.face(motion.reverser)

    def _cut_off(self) -> str | None:
        if self.train.motion.emergency_brake:
            return "the emergency brake is on"
        return "the controller has not been out of power since the emergency brake" if self.needs_reset else None
