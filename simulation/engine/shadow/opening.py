"""Judges where a train stood as its doors opened."""

from simulation.engine.common.events import EventLog
from simulation.engine.common.reading import Reading
from simulation.engine.common.signals import Verdict
from simulation.engine.shadow.logged_tcu import LASER_SLACK_MM, LoggedTcu, is_blind
from simulation.engine.shadow.stay import Stay


def our_verdict(units: LoggedTcu, reading: Reading, has_train: bool) -> Verdict | None:
    """With no sensors to go by, it takes the word of `in_position`, which tells neither short nor over."""
    if not is_blind(reading.unknown):
        return units.tcu.verdict
    if reading.in_position:
        return Verdict.GOOD
    error_mm = units.tcu.distance_mm
    if reading.in_position is False and error_mm is not None and abs(error_mm) > units.tcu.spec.tolerance_mm:
        return Verdict.OVER if error_mm > 0 else Verdict.SHORT
    return Verdict.UNKNOWN if has_train else None


def judge_opening(stay: Stay, units: LoggedTcu, reading: Reading, log: EventLog, limits: str) -> None:
    tcu, blind = units.tcu, is_blind(reading.unknown)
    error_mm, tolerance_mm = tcu.distance_mm, int(tcu.spec.tolerance_mm)
    car_type = tcu.car_types[0].slug if len(tcu.car_types) == 1 else None
    verdict = our_verdict(units, reading, True) or Verdict.ENTRY
    is_trusted = blind or (bool(tcu.tracker.fixes) and not tcu.tracker.lost)
    by_laser = error_mm is not None and abs(error_mm) > tolerance_mm + LASER_SLACK_MM and is_trusted
    is_out = verdict not in (Verdict.GOOD, Verdict.UNKNOWN) or (by_laser and car_type is not None)
    if verdict is Verdict.UNKNOWN and is_trusted and not is_out:
        is_out = _is_out_by_their_word([] if blind else units.verdicts(), reading)
    if verdict is Verdict.UNKNOWN and not is_out:
        stay.limit("position_open")
        limits += " position_open"
    log.emit(
        "opening_judged",
        stay.platform,
        verdict=verdict,
        real_verdict=reading.verdict,
        error_mm=error_mm,
        sensor_code=None if blind else reading.sensor_code,
        car_type=car_type,
        resolution_s=units.resolution.ms / 1000,
        limits=limits,
    )
    if is_out:
        stay.find("doors_opened_out_of_position", log, error_mm=error_mm, tolerance_mm=tolerance_mm)


def _is_out_by_their_word(ours: list[Verdict], reading: Reading) -> bool:
    """The real TCU saw every edge, so it may choose among the verdicts that our places leave open."""
    if ours and Verdict.GOOD not in ours:
        return True
    if reading.verdict in (Verdict.SHORT, Verdict.OVER):
        return not ours or reading.verdict in ours
    return reading.in_position is False
