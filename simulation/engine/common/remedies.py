"""Each alarm's remedies as data: the orders that apply to that device, and to that kind of stock.

A target names details of the alarm. `owner` is its subject's train, platform or points. A remedy that names a detail
which the alarm lacks is not offered, but an order marked with `?` is only left out.
"""

from dataclasses import dataclass, replace
from string import Formatter
from typing import Any, Final

from simulation.engine.common.alarm_kinds import ALARM_KINDS

MANUAL: Final = "manual"
DRIVERLESS: Final = "driverless"
# With more PSDs shut than this, isolating them is no remedy.
MOST_TO_ISOLATE: Final = 4


@dataclass(frozen=True, slots=True)
class Remedy:
    label: str
    # Each is "do target", and may end in the seconds after the first order at which it is given.
    orders: tuple[str, ...]
    stock: str | None = None
    # The causes or places that it suits, if not all.
    causes: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()


def _remedy(label: str, orders: str, stock: str | None = None, causes: tuple[str, ...] = ()) -> Remedy:
    return Remedy(label, tuple(orders.split("; ")), stock, causes)


_BOTH: Final = "repair {owner}; repair {at_platform}?"
_REPAIR: Final = _remedy("Repair it", "repair {subject}")
_REPAIR_BOTH: Final = _remedy("Repair the train and the platform", _BOTH)
_ISOLATE: Final = _remedy("Isolate it", "isolate {subject}")
_ISOLATE_DOOR: Final = _remedy("Isolate the open door", "isolate {owner}/{open_door}")
_RESET: Final = "repair {owner}; reset_tcu {owner}"
_RESTRICT: Final = _remedy("Drive in restricted manual", "drive_restricted {owner}")
_REMOVE: Final = _remedy("Remove the train", "remove_train {owner}")
_REPAIR_AND_RELEASE: Final = _remedy("Repair it, and release the brake", "repair {owner}; release_brake {owner} 1")
_REPAIR_RADIO: Final = _remedy("Repair the radio", "repair {owner}; repair radio/base-station")
_BYPASS: Final = _remedy("Bypass", "bypass {owner}")
_PSDS_SHUT: Final = "the PSDs have not opened"
_OWN_SHUT: Final = "its own doors have not opened"
_MOVED: Final = "the train has moved off the mark"
_NO_PSC: Final = "PSC is lost"

REMEDIES: Final[dict[str, tuple[Remedy, ...]]] = {
    "psd_not_opened": (
        _remedy("Repair it", "repair {owner}"),
        _remedy("Isolate them", "isolate {owner}/psd-{each_psd}"),
        _remedy("Skip the stop", "skip_stop {for_train}", DRIVERLESS),
        _remedy("Bypass", "bypass {for_train}", MANUAL),
    ),
    "psd_not_closed": (_REPAIR, _remedy("Isolate it", "isolate {owner}/psd-{first}")),
    "door_blocked": (_remedy("Remove the obstacle", "repair {subject}"), _ISOLATE),
    "door_isolated": (_remedy("Repair and restore it", "repair {subject}; restore {subject}"),),
    "door_lamp_dark": (
        _remedy("Repair, and cycle the doors", f"{_BOTH}; cycle_doors {{owner}} 2", causes=("at the mark",)),
        # Beside a platform only a cycle of the PSDs or DIRM restores DIR, and no PSD opens off the mark.
        _remedy("Repair, and bypass", f"{_BOTH}; bypass {{owner}} 2", causes=("off the mark",)),
        replace(_REPAIR, causes=("between platforms",)),
        replace(_ISOLATE_DOOR, causes=("at the mark", "between platforms")),
        _remedy(
            "Isolate the open door, and bypass",
            "isolate {owner}/{open_door}; bypass {owner} 4",
            causes=("off the mark",),
        ),
        replace(_BYPASS, causes=("at the mark", "off the mark")),
    ),
    "radio_lost": (_REPAIR_BOTH, _BYPASS),
    "train_held": (
        _remedy("Repair the platform", "repair {platform}; reset_tcu {platform}"),
        _remedy("Skip the stop", "skip_stop {owner}"),
    ),
    "emergency_brake": (
        _remedy("Release the brake", "release_brake {owner}", causes=("the operator's order",)),
        replace(_REPAIR_AND_RELEASE, causes=("rolling", "a tachometer fault", "an invalid position")),
    ),
    "atp_intervention": (_remedy("Repair it", "repair {owner}"),),
    "tachometer_fault": (
        _REPAIR_AND_RELEASE,
        _remedy("Isolate it, and release the brake", "isolate {subject}; release_brake {owner} 1"),
    ),
    "position_invalid": (
        _remedy("Confirm the position, and release the brake", "confirm_position {owner}; release_brake {owner} 1"),
        _remedy("Release the brake, and creep on", "release_brake {owner}"),
    ),
    "psc_failed": (
        _remedy(
            "Repair, confirm the position, and try again",
            "repair {owner}; repair {platform}; confirm_position {owner}; release_brake {owner} 1",
            causes=("the odometer",),
        ),
        _remedy("Repair, and try again", "repair {owner}; repair {platform}; release_brake {owner} 1"),
        _remedy("Skip the stop", "skip_stop {owner}; release_brake {owner} 1"),
    ),
    "doors_waiting": (
        _remedy("Repair, and bypass", f"{_BOTH}; skip_stop {{opening}}?; bypass {{owner}} 6", causes=(_MOVED,)),
        replace(_REPAIR_BOTH, unless=(_MOVED,)),
        _remedy("Skip the stop", "skip_stop {owner}", causes=(_PSDS_SHUT, _OWN_SHUT)),
        _remedy(
            "Work the PSDs from the WCC",
            "wcc_takeover {at_platform}; wcc_open {at_platform}; skip_stop {owner} 20; wcc_close {at_platform} 27; "
            "wcc_hand_back {at_platform} 35",
            causes=(_PSDS_SHUT,),
        ),
        _remedy(
            "Close the PSDs from the WCC, and bypass",
            "skip_stop {opening}?; wcc_takeover {at_platform} 6; wcc_close {at_platform} 6; bypass {owner} 12; "
            "wcc_hand_back {at_platform} 12",
            causes=(_NO_PSC,),
        ),
        _ISOLATE_DOOR,
    ),
    "train_radio_lost": (
        _REPAIR_RADIO,
        _RESTRICT,
        _remedy("Confirm it clear, and remove it", "confirm_clear {owner}; remove_train {owner}"),
    ),
    "order_not_delivered": (_REPAIR_RADIO, _RESTRICT),
    "confirmed_clear": (_REPAIR_RADIO, _REMOVE),
    "restricted_manual": (_remedy("Repair the radio, and end it", "repair {owner}; end_restricted {owner}"),),
    "force_release_unanswered": (_remedy("Confirm it clear", "confirm_clear {train}"),),
    "route_cancelled": (_remedy("Set the route", "set_route {owner}"),),
    "points_not_detected": (_REPAIR,),
    "oc_down": (_REPAIR,),
    "sensor_fault": (
        _remedy("Repair it, and reset the TCU", _RESET),
        _remedy("Skip the stop", "skip_stop {for_train}", MANUAL),
    ),
    "unit_failed": (_REPAIR,),
    "car_type_unknown": (_remedy("Repair the train", "repair {for_train}"),),
    "platform_sensor_fault": (_REPAIR,),
    "platform_stopped": (_remedy("Reset the emergency stop", "reset_platform_stop {owner}"),),
    "gap_occupied": (_remedy("Clear the gap", "repair {owner}"),),
    "wcc_in_control": (_remedy("Hand the PSDs back", "wcc_hand_back {owner}"),),
    "train_standing": (_REPAIR_BOTH, _REMOVE),
    "psd_open_without_train": (_REPAIR,),
    "rolled_away": (_remedy(_REPAIR_AND_RELEASE.label, "repair {owner}; release_brake {owner} 30"),),
    "collision": (_remedy("Remove both trains", "remove_train {owner}; remove_train {other}"),),
    "ran_through_points": (_remedy("Remove it, and repair the points", "remove_train {owner}; repair {points}"),),
    "points_moved_under_train": (_REPAIR,),
    "ran_off_track": (_REMOVE,),
    "deadlock": (_REMOVE,),
}
# In place of the sentence of `ALARM_KINDS`, which is for manual stock.
DRIVERLESS_SENTENCES: Final = {"psd_not_opened": "Repair or isolate them, or let the train skip the stop."}


def sentence_of(alarm: dict[str, Any]) -> str:
    sentence = ALARM_KINDS[alarm["kind"]].remedy
    return DRIVERLESS_SENTENCES.get(alarm["kind"], sentence) if alarm.get("driving") == DRIVERLESS else sentence


def remedies_of(alarm: dict[str, Any]) -> list[dict[str, Any]]:
    """For the event that raised it, the best first. Each has a `label`, and `orders` with `do`, `target`, `after_s`."""
    owner = alarm["subject"].partition("/")[0]
    # Only a train that is still opening its doors has this stop to skip. Any other would skip the next.
    details = alarm | {"owner": owner, "opening": owner if alarm.get("stage") == "opening" else None}
    offered, cause = [], alarm.get("cause") or alarm.get("place")
    for remedy in REMEDIES.get(alarm["kind"], ()):
        suits = remedy.stock in (None, alarm.get("driving")) and (not remedy.causes or cause in remedy.causes)
        if suits and cause not in remedy.unless and (orders := _orders(remedy, details)):
            offered.append({"label": remedy.label, "orders": orders})
    return offered


def _orders(remedy: Remedy, details: dict[str, Any]) -> list[dict[str, Any]]:
    orders = []
    for order in remedy.orders:
        do, target, *after = order.split(" ")
        psds = details.get("psds", "").split() if "each_psd" in target else [""]
        known = details | {"each_psd": ""} if 0 < len(psds) <= MOST_TO_ISOLATE else details
        if all(known.get(name) is not None for _, name, _, _ in Formatter().parse(target) if name):
            targets = [target.rstrip("?").format_map(known | {"each_psd": psd}) for psd in psds]
            orders += [{"do": do, "target": each, "after_s": int(after[0]) if after else 0} for each in targets]
        elif not target.endswith("?"):
            return []
    return orders
