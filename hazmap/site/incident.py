"""The `incident` part of a site file: what a duty officer knows of an accident that is happening."""

from datetime import datetime
from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import KEYWORD, Name, Number, Spec
from hazmap.site.weather import WindSpeed

Container = Literal["cylinder", "drum", "road_tanker", "rail_tanker"]
Assumption = Literal["time", "mass", "wind_direction", "wind_speed", "temperature", "sky"]
_YEARS = range(1900, 2200)


def _read_moment(value: object) -> str:
    """Return a moment as ISO 8601, in whole seconds.

    >>> _read_moment("2025-03-01 05:40+03")
    '2025-03-01T05:40:00+03:00'
    """
    try:
        moment = value if isinstance(value, datetime) else datetime.fromisoformat(str(value).strip())
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo is None or moment.year not in _YEARS:
        raise refuse("incident.not_a_moment", value=str(value)[:80])
    return moment.isoformat(timespec="seconds")


Moment = Annotated[str, BeforeValidator(_read_moment)]
Tonnes = Annotated[Number, Field(ge=1e-4, le=1e4)]
Bearing = Annotated[Number, Field(ge=0, le=360)]


class LaterWind(Spec):
    """A wind that has replaced the one before it."""

    since: Moment
    wind_from_deg: Bearing
    wind_speed_m_s: WindSpeed


class Load(Spec):
    """What was reported to have escaped. The source's scenarios were made from it."""

    substance: Name
    container: Annotated[Container, KEYWORD]
    mass_t: Tonnes


class FormDetails(Spec):
    """What form 1/ЧС asks and no calculation knows. Each replaces what the town says."""

    federal_district: Name | None = None
    region: Name | None = None
    municipality: Name | None = None
    facility: Name | None = None
    ownership: Name | None = None
    affiliation: Name | None = None
    forecaster: Name | None = None


class Incident(Spec):
    """The site's `weather`, with its sky and snow, is that at the moment of the release."""

    starter: ClassVar = {"time": None, "place": None}

    time: Moment
    as_of: Moment | None = None
    """The moment for which the forecast is made. By default it is that of the release."""
    place: Name | None = None
    scenario: Name | None = None
    load: Load | None = None
    assumed: tuple[Annotated[Assumption, KEYWORD], ...] = Field((), max_length=6)
    later_winds: tuple[LaterWind, ...] = Field((), max_length=12)
    form: FormDetails | None = None

    @model_validator(mode="after")
    def _winds_are_in_order(self) -> Self:
        previous = self.released
        for index, wind in enumerate(self.later_winds):
            if (since := datetime.fromisoformat(wind.since)) <= previous:
                raise refuse("incident.wind_out_of_order", "later_winds", index, "since", after=f"{previous:%H:%M}")
            previous = since
        return self

    @property
    def released(self) -> datetime:
        return datetime.fromisoformat(self.time)

    def hours_to(self, moment: str) -> float:
        """Return the time from the release to a moment, which is negative for an earlier one."""
        return (datetime.fromisoformat(moment) - self.released).total_seconds() / 3600
