"""Why a check could not be made at a call, wholly or in part. A call's events hold the names of its limits."""

from typing import Final

_DEPARTURES: Final = ("departed_psd_unopened", "departed_train_doors_unopened")
_SENSORS: Final = ("sensor_stuck", "sensor_chattering", "sensor_fault")

# The kinds of finding that each one touches, and its reason.
LIMITS: Final[dict[str, tuple[tuple[str, ...], str]]] = {
    "position_open": (
        ("doors_opened_out_of_position", "tcu_disagrees"),
        "What the log shows does not settle where the train stood",
    ),
    "psds_unseen": (
        ("departed_psd_unopened", "moved_with_doors_open", "doors_slowing"),
        "The PSDs were not seen for a part of the call",
    ),
    "psd_unseen": (("departed_psd_unopened",), "A PSD was not seen for long enough to say that it stayed shut"),
    "doors_unseen": (
        (*_DEPARTURES, "moved_with_doors_open", "doors_slowing"),
        "The train's doors were not seen for a part of the call",
    ),
    "position_unseen": (("moved_with_doors_open",), "The train's position was not seen for a part of the call"),
    "too_brief": (_DEPARTURES, "The doors were open for too few polls to say that the others stayed shut"),
    "not_left": (_DEPARTURES, "The log does not show the train's whole departure"),
    "may_be_short": (("departed_psd_unopened",), "The PSDs of the last cars stayed shut, but the train may be short"),
    "clock_stepped": (("doors_slowing",), "The logger's clock stepped while the doors were open"),
    "no_sensors": (_SENSORS, "The log does not show every photo sensor"),
    "polled": (("sensor_chattering", "sensor_fault"), "The log misses short pulses, and the order of the edges"),
    "coarse": (("doors_slowing",), "The log's resolution hides a small change in the doors' times"),
    "psds_together": (("departed_psd_unopened",), "The log tells of all PSDs at once, so it hides one that stays shut"),
    "no_verdict": (("tcu_disagrees",), "The log does not show the real TCU's verdict"),
}
