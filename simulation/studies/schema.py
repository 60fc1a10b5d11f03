"""The layout of a study."""

from enum import StrEnum
from math import prod
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from simulation.scenario.schema import Scenario, listed_in
from simulation.studies.measures import MEASURES
from stations.spec.base import Name, Prose, Slug, Spec, number, one_of, refuse

MOST_CASES = 200_000
MOST_CELLS = 500
LONGEST_CASE_S = 86_400


class Kind(StrEnum):
    SWEEP = "sweep"
    HEADWAY = "headway"
    FAULT_MATRIX = "fault_matrix"
    CAMPAIGN = "campaign"


class Until(StrEnum):
    END = "end"
    FIRST_HALT = "first_halt"


KEYS_OF_KIND = {
    Kind.SWEEP: {"scenario", "seeds", "vary", "measures", "platforms", "until"},
    Kind.HEADWAY: {"scenario", "seeds", "vary", "measures", "allowed_delay_s"},
    Kind.FAULT_MATRIX: {"scenarios", "platforms", "allowed_delay_s"},
    Kind.CAMPAIGN: {"scenario", "scenarios", "seeds", "vary", "most_actions", "with_passengers"},
}


class StudySpec(Spec):
    format: Literal[1] = Field(1, description="The version of this layout.")
    name: Name = "Untitled study"
    description: Prose = ""
    kind: Annotated[Kind, one_of("kind of study", Kind)] = Kind.SWEEP
    scenario: Scenario | None = Field(None, description="What a sweep or a headway search starts from.")
    scenarios: tuple[Scenario, ...] = Field((), max_length=10, description="Those that a matrix or campaign disturbs.")
    seeds: int = Field(1, ge=1, le=MOST_CASES, description="How many for each cell, from the scenario's seed on.")
    vary: dict[Name, Any] = Field(
        {}, max_length=10, description="Each setting with a list of its values, or with a name for each value."
    )
    measures: tuple[Annotated[str, listed_in("measure", MEASURES)], ...] = Field(
        (), max_length=len(MEASURES), description="By default all.", json_schema_extra={"items": {"enum": [*MEASURES]}}
    )
    platforms: tuple[Slug, ...] = Field(
        (), max_length=1_000, description="A sweep measures only their calls. A fault matrix examines a call at each."
    )
    until: Annotated[Until, one_of("end", Until)] = Field(Until.END, description="Where each case stops.")
    allowed_delay_s: float = number(1, 0.5, 600, "A train that loses no more than this counts as not delayed.")
    most_actions: int = number(12, 1, 100, "How many orders and faults a campaign draws for one case, at most.")
    with_passengers: bool = Field(False, description="A campaign also draws a demand's size, and regulation.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in sorted(set().union(*KEYS_OF_KIND.values()) - KEYS_OF_KIND[self.kind]):
            if getattr(self, key) != type(self).model_fields[key].default:
                refuse(f"does not apply to {self.kind.value!r}", key)
        if not self.bases:
            refuse("is required", "scenarios" if self.kind is Kind.FAULT_MATRIX else "scenario")
        if self.scenario and self.scenarios:
            refuse("cannot stand beside `scenario`", "scenarios")
        if "lost_minutes" in self.measures and not self.can_measure_loss:
            refuse("`lost_minutes` needs a sweep whose cases run to their end", "measures")
        for name, values in self.vary.items():
            if not (values and isinstance(values, list | dict)):
                refuse("should be a list of values, or a name for each value", f"vary.{name}")
            if len(self.choices(name)) < len(values):
                refuse("has a value twice", f"vary.{name}")
        # A campaign draws each case's settings, and does not combine them all.
        cells = len(self.bases) if self.kind is Kind.CAMPAIGN else prod(map(len, self.vary.values()))
        if cells > MOST_CELLS:
            refuse(f"makes {cells:,} combinations; a study takes at most {MOST_CELLS:,}", "vary")
        if cells * self.seeds > MOST_CASES:
            refuse(f"makes {cells * self.seeds:,} cases; a study takes at most {MOST_CASES:,}", "seeds")
        return self

    @property
    def bases(self) -> dict[str, Scenario]:
        """Each scenario, by its place in the file."""
        listed = {f"scenarios[{index}]": scenario for index, scenario in enumerate(self.scenarios)}
        return {"scenario": self.scenario} if self.scenario else listed

    @property
    def can_measure_loss(self) -> bool:
        """Only runs of one length can be subtracted."""
        return self.kind is Kind.SWEEP and self.until is Until.END

    def choices(self, setting: str) -> dict[str, Any]:
        """Its values, by the names that tables show."""
        values = self.vary[setting]
        pairs = values.items() if isinstance(values, dict) else ((value, value) for value in values)
        return {str(label): value for label, value in pairs}
