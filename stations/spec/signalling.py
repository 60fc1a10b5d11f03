"""The settings of a line's train control: odometry, protection, the train radio and the door link."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Self

from pydantic import Field, model_validator

from stations.spec.base import Spec, number, one_of, refuse


class DoorLink(StrEnum):
    TRANSPONDER = "transponder"
    LOOP = "loop"
    RADIO = "radio"


class DoorTable(StrEnum):
    CORRECTED = "corrected"
    AS_PRINTED = "as_printed"


class RadioPreset(StrEnum):
    WIFI = "wifi"
    BLUETOOTH = "bluetooth"
    UWB = "uwb"


DoorLinkChoice = Annotated[DoorLink, one_of("door link", DoorLink)]
DoorTableChoice = Annotated[DoorTable, one_of("door table", DoorTable)]

# Bits a second and reach in metres. Where the paper gives a range, this is its lowest rate and its longest reach.
RADIO_PRESETS = {
    RadioPreset.WIFI: (2_000_000, 200),
    RadioPreset.BLUETOOTH: (1_000_000, 10),
    RadioPreset.UWB: (100_000_000, 1_000),
}


@dataclass(frozen=True, slots=True)
class LinkFigures:
    bits_per_s: int
    cycle_ms: int
    # None where the link works only in the platform's own stop zone.
    reach_mm: int | None = None
    interference_rate: float = 0.0


class SignallingSpec(Spec):
    odometry_growth_percent: float = number(5, 0.5, 20, "How fast the confidence interval grows, of the distance run.")
    slide_growth_percent: float = number(10, 0, 100, "How much faster while a slip or a slide is detected.")
    balise_accuracy_mm: int = number(300, 100, 5_000, "Half the interval just after a balise.")
    missed_balise_mm: int = number(1_000, 0, 50_000, "How much a missed balise widens each end.")
    tachometer_fault_s: float = number(1.5, 0.3, 10, "How long the tachometers may disagree.")
    slide_s: float = number(3, 0.3, 60, "How long an injected slip or slide lasts each time.")
    creep_kmh: float = number(15, 3, 40, "Top speed while the position is invalid.")

    atp_reaction_s: float = number(0.5, 0.3, 5, "From passing the safe braking curve to the brake command.")
    atp_margin_kmh: float = number(3, 1, 5, "How far over a limit ATP brakes. Trains are driven as far under it.")
    set_back_m: float = number(10, 1, 30, "How far a train may set back within a platform, in all.")
    set_back_kmh: float = number(5, 2, 15, "Top speed when setting back.")
    roll_mm: int = number(300, 100, 1_000, "How far a train may roll before ATP applies the emergency brake.")
    restricted_kmh: float = number(25, 5, 40, "Top speed in restricted manual driving.")
    standing_alarm_s: float = number(120, 10, 3_600, "How long a train may stand with nothing to explain it.")
    separation_m: float = number(20, 5, 500, "From an end of authority to the safe end of the next train.")

    radio_delay_ms: int = number(150, 50, 5_000, "A message of the train radio takes from 50 ms up to this.")
    radio_loss_percent: float = number(0, 0, 90, "Of its messages, with no fault.")
    radio_repeat_percent: float = number(0, 0, 90, "Of its messages that arrive twice, with no fault.")
    silence_s: float = number(5, 2, 60, "After this long, a train or an OC counts as silent.")

    transponder_cycle_ms: int = number(50, 10, 50, "Between frames of the transponder link, at 64 kbit/s.")
    loop_cycle_ms: int = number(250, 200, 250, "Between frames of the loop link, at 2,400 bit/s.")
    link_radio_cycle_ms: int = number(100, 10, 1_000, "Between frames of the radio link.")
    link_radio: Annotated[RadioPreset, one_of("radio", RadioPreset)] = Field(
        RadioPreset.WIFI, description="Wi-Fi: 2 Mbit/s, 200 m. Bluetooth: 1 Mbit/s, 10 m. UWB: 100 Mbit/s, 1 km."
    )
    interference_percent: float = number(2, 0, 90, "Of the radio link's frames that other users of its band corrupt.")
    link_timeout_ms: int = number(1_500, 200, 10_000, "Age at which a frame is stale, and the link counts as lost.")
    psc_wait_s: float = number(3, 1, 60, "How long one try waits for the WPCS's answer.")
    psc_tries: int = number(3, 1, 10, "Tries without PSC before the emergency brake.")
    door_lead_s: float = number(1, 0, 10, "How long the PSDs have been opening before the train doors open.")

    @model_validator(mode="after")
    def _check_timeout(self) -> Self:
        if self.link_timeout_ms < 2 * max(self.loop_cycle_ms, self.link_radio_cycle_ms):
            refuse("should be at least two cycles of the slowest link", "link_timeout_ms")
        return self

    def link(self, kind: DoorLink) -> LinkFigures:
        if kind is DoorLink.RADIO:
            bits_per_s, reach_m = RADIO_PRESETS[self.link_radio]
            return LinkFigures(bits_per_s, self.link_radio_cycle_ms, reach_m * 1000, self.interference_percent / 100)
        return (
            LinkFigures(2_400, self.loop_cycle_ms)
            if kind is DoorLink.LOOP
            else LinkFigures(64_000, self.transponder_cycle_ms)
        )
