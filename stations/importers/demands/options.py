"""The command, the admin and the API take the same options."""

from pydantic import Field

from stations.spec.base import Name, Prose, Slug, Spec


class DemandOptions(Spec):
    slug: Slug = Field(description="The new demand's slug.")
    name: Name | None = Field(None, description="The demand's name.")
    route: Name | None = Field(
        None, description="Which routes, of a file with several, as A or A,B. By default those with these stations."
    )
    month: Name | None = Field(None, description="Which month, of a file with several, as YYYY-MM.")
    days: float | None = Field(
        None, ge=1, le=10_000, description="The days that the file's figures add up. They are divided by it."
    )
    working_days: float | None = Field(
        None, ge=1, le=10_000, description="How many of those days are working days. The others' hours are taken out."
    )
    day: Name | None = Field(None, description="Which kind of day, of a file with several.")
    sheet: Name | None = Field(None, description="Reads only this sheet of a workbook.")
    aliases: Prose | None = Field(None, description="Stations that the file names otherwise, as OLD=NEW,OLD=NEW.")
    encoding: Name | None = Field(None, description="Of a text file, such as cp949.")
    replace: bool = Field(False, description="Overwrites the line's demand that has this slug.")
