"""The command, the admin and the API take the same options."""

from pydantic import Field

from stations.spec.base import Name, Prose, Slug, Spec
from stations.spec.timetable import DrivingChoice


class TimetableOptions(Spec):
    slug: Slug = Field(description="The new timetable's slug.")
    name: Name | None = Field(None, description="The timetable's name.")
    day: Name | None = Field(None, description="Which kind of day, of a file with several.")
    route: Name | None = Field(None, description="Which route or line, of a file with several.")
    sheet: Name | None = Field(None, description="Reads only this sheet of a workbook.")
    aliases: Prose | None = Field(None, description="Stations that the file names otherwise, as OLD=NEW,OLD=NEW.")
    service: Slug | None = Field(None, description="The service of every trip, where their stations do not show it.")
    car_type: Slug | None = Field(
        None, description="Of every train. By default the file's, or the first real car type."
    )
    driving: DrivingChoice | None = Field(
        None, description="Of every train: driverless, or manual. By default the file's, or driverless."
    )
    encoding: Name | None = Field(None, description="Of a text file, such as cp949.")
    replace: bool = Field(False, description="Overwrites the line's timetable that has this slug.")
