"""Where a train stands when it enters the line. Each function gives its nose's place along a survey."""

from itertools import chain

from stations.spec import CarTypeSpec
from stations.spec.survey import JOINING_ROOM_MM, Stretch, Survey

SEARCH_STEP_MM = 10_000
# So that it can enter while another train still stands in the platform.
BEHIND_ANOTHER_MM = 30_000
# Its safe ends must be clear too.
DOUBT_MM = 1_000


def at_origin(survey: Survey, car: CarTypeSpec) -> int:
    """With its tail at the origin; or at the mark, if that puts it beside its first stop."""
    first = next(iter(survey.calls), None)
    if first and first.start_mm <= car.length_mm and first.mark_mm + car.nose_mm < survey.first_run_mm:
        return max(car.length_mm, first.mark_mm + car.nose_mm)
    return car.length_mm


def before_first_call(survey: Survey, car: CarTypeSpec, from_mm: int = 0, wished_mm: float | None = None) -> int:
    """The nearest place to the wished one, by default just before the platform, with the tail no further back than
    `from_mm`. Failing that, at the mark."""
    first = survey.calls[0]
    berthed_mm, outside_mm = first.mark_mm + car.nose_mm, first.start_mm - JOINING_ROOM_MM
    wished_mm = outside_mm - BEHIND_ANOTHER_MM if wished_mm is None else wished_mm
    places_mm = sorted(
        chain([berthed_mm], range(outside_mm, from_mm + car.length_mm - 1, -SEARCH_STEP_MM)),
        key=lambda nose_mm: abs(nose_mm - wished_mm),
    )
    near = [passed for passed in survey.platforms if passed.start_mm <= berthed_mm]
    return next((at_mm for at_mm in places_mm if _is_free(survey, near, car, at_mm, at_mm == berthed_mm)), berthed_mm)


def _is_free(survey: Survey, platforms: list[Stretch], car: CarTypeSpec, nose_mm: int, is_berthed: bool) -> bool:
    tail_mm = nose_mm - car.length_mm
    is_beside = any(passed.start_mm <= nose_mm and tail_mm <= passed.end_mm for passed in platforms)
    return (
        tail_mm >= 0
        and (is_berthed or not is_beside)
        and survey.is_clear_of_areas(tail_mm - DOUBT_MM, nose_mm + DOUBT_MM)
    )
