"""What may explain a hazard: an override, or a stated limit of the design. docs/studies.md lists both."""

from dataclasses import dataclass

from simulation.engine.common.events import Event
from stations.spec import DoorLampCircuit, DoorTable, LineSpec, StopDetection

UNOPENED = ("departed_psd_unopened", "departed_train_doors_unopened")
OPEN_AND_MOVING = ("moved_with_doors_open", "psd_open_without_train")
MISPLACED = ("doors_opened_out_of_position", "doors_opened_onto_track")
ENTRAPMENT = "psd_locked_at_open_door"
AT_THE_DOORS = (*UNOPENED, *OPEN_AND_MOVING, *MISPLACED, ENTRAPMENT, "door_opened_against_dmc")
ON_THE_TRACK = ("authority_overrun", "ran_through_points", "points_moved_under_train", "collision", "ran_off_track")
# By then a train has heard of a fault, or has found its radio silent.
WARNING_S = 6

OVERRIDDEN = {
    "bypass": (*AT_THE_DOORS, "moved_with_person_trapped"),
    "wcc_open": (*AT_THE_DOORS, "moved_with_person_trapped"),
    "wcc_close": (ENTRAPMENT, "departed_psd_unopened"),
    "drive_restricted": (*ON_THE_TRACK, *OPEN_AND_MOVING, "moved_with_person_trapped"),
}


@dataclass(frozen=True, slots=True)
class Limit:
    reason: str
    hazards: tuple[str, ...]
    # One of each group must have come before the hazard: a fault, an order, a hazard, or a word of `circumstances`.
    needs: tuple[str, ...]


def _limit(reason: str, hazards: tuple[str, ...], *needs: str) -> Limit:
    return Limit(reason, hazards, needs)


LIMITS = (
    _limit(
        "No control logic makes up for a brake that has failed",
        (*ON_THE_TRACK, *OPEN_AND_MOVING, *UNOPENED, *MISPLACED, ENTRAPMENT, "rolled_away", "overspeed"),
        "brakes_weak wheel_slide",
    ),
    _limit(
        "Points can fail too near a moving train for it to stop",
        ON_THE_TRACK[:2],
        "points_run_away points_detection_lost",
        "unwarned",
    ),
    _limit("A key cannot hold blades that move without a command", ("points_moved_under_train",), "points_run_away"),
    _limit(
        "The odometer's error can exceed what ATP allows for",
        ("position_outside_bounds",),
        "wheel_wear wheel_slide wheel_slip tachometer_noisy tachometer_dead balise_misplaced",
    ),
    _limit(
        "ATP is no better than the position that it is given", (*ON_THE_TRACK, "overspeed"), "position_outside_bounds"
    ),
    _limit(
        "A PSD can be forced open at any time",
        (*OPEN_AND_MOVING, "door_opened_against_dmc", "doors_opened_out_of_position"),
        "psd_forced_open",
        "unwarned",
    ),
    _limit(
        "A bridged switch or a welded relay proves a door closed that is not",
        (*OPEN_AND_MOVING, *UNOPENED, ENTRAPMENT),
        "door_switch_bridged relay_stuck_up",
    ),
    _limit(
        "The lamp circuit is content with one PSD that opens",
        ("departed_psd_unopened",),
        "manual",
        "psd_fails_to_open psd_only_one_opens psd_forced_open door_switch_open car_type_radio_lost",
    ),
    _limit(
        "Nothing proves that a train's own doors have opened",
        ("departed_train_doors_unopened",),
        "train_doors_fail_to_open",
    ),
    _limit(
        "A crew closes both kinds of door with one button",
        (ENTRAPMENT,),
        "manual",
        "door_obstacle door_fails_to_close doors_slow",
    ),
    _limit("The board only advises a crew", (*MISPLACED, "departed_psd_unopened"), "crew_ignores_board"),
    _limit(
        "Without platform protection nothing watches the gap",
        ("moved_with_person_trapped",),
        "person_trapped",
        "unprotected",
    ),
    _limit(
        "The legacy lamp circuit does not prove that the PSDs opened", (*UNOPENED, *OPEN_AND_MOVING), "legacy", "manual"
    ),
    _limit("The printed door table opens a PSD against DMC", AT_THE_DOORS, "as_printed", "driverless"),
    _limit("The older detection methods misjudge some stops", AT_THE_DOORS, "untracked", "manual"),
)


def circumstances(line: LineSpec) -> set[str]:
    words = {
        "legacy": line.door_lamp_circuit is DoorLampCircuit.LEGACY,
        "as_printed": line.door_table is DoorTable.AS_PRINTED,
        "untracked": any(platform.stop_detection is not StopDetection.TRACKED for platform in line.platforms),
        "unprotected": not line.platform_protection,
    }
    return {word for word, is_so in words.items() if is_so}


def explanation(hazard: Event, before: list[Event], of_line: set[str]) -> str | None:
    words = of_line | {hazard.get("driving", "")} | _bearing_on(hazard, before)
    if not _was_warned(hazard, before):
        words.add("unwarned")
    for order, hazards in OVERRIDDEN.items():
        if order in words and hazard["kind"] in hazards:
            return order
    for limit in LIMITS:
        if hazard["kind"] in limit.hazards and all(words.intersection(group.split()) for group in limit.needs):
            return limit.reason
    return None


def _bearing_on(hazard: Event, before: list[Event]) -> set[str]:
    """The faults, orders and hazards before it, less other trains' and platforms', and less overrides that ended."""
    trains = {event["subject"] for event in before if event["kind"] == "train_entered"}
    platforms = {event["platform"] for event in before if event["kind"] == "platform_entered"}
    keys = ("subject", "other", "train", "for_train", "platform", "at_platform", "opposite")
    named = {hazard.get(key) for key in keys}
    others = (trains - named if trains & named else set()) | (platforms - named)
    found = set()
    for event in before:
        owner = event["subject"].partition("/")[0]
        if owner in others:
            continue
        if event["kind"] in ("fault_injected", "action"):
            found.add((owner, event.get("fault") or event["do"]))
        elif event["level"] == "hazard":
            found.add((owner, event["kind"]))
        elif event["kind"] == "platform_left":
            found.discard((owner, "bypass"))
        elif event["kind"] == "alarm_cleared" and event["alarm"] == "restricted_manual":
            found.discard((owner, "drive_restricted"))
    return {word for _, word in found}


def _was_warned(hazard: Event, before: list[Event]) -> bool:
    """Whether the train started from rest, or from its call, well after the equipment had reported the trouble."""
    if "stood_s" in hazard:
        alarm, started_s = "points_not_detected", hazard["stood_s"]
    else:
        steps = ("platform_entered", "train_doors_opened", "departed")
        own = [event for event in before if event["subject"] == hazard["subject"] and event["kind"] in steps]
        if [event["kind"] for event in own[-2:]] != list(steps[1:]) or own[-1]["t_s"] < hazard["t_s"]:
            return False
        alarm, started_s = "psd_not_closed", hazard["t_s"]
    raised_s = [event["t_s"] for event in before if event["kind"] == alarm]
    return bool(raised_s) and raised_s[-1] + WARNING_S < started_s
